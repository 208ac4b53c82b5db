package reconcile

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/sensors/nmea"
)

// OrdersSinceS is how long before a time an order is looked for that was sent only once.
const OrdersSinceS = history.LeadInS - LeadS

// FirstStopOrder is when the lever set out for the first order to stop or go astern between two times.
func (v *View) FirstStopOrder(from, to float64) (_ fit.Estimate, pulledS float64) {
	first := fit.Unknown
	for _, stream := range v.Streams(nmea.EngineOrder) {
		orders := stream.Between(from-OrdersSinceS, to)
		for i := orders.Index(from); i < len(orders); i++ {
			if IsStopOrder(orders[:i+1]) {
				if order := OrderTime(orders[:i+1]); !(order.Value >= first.Value) {
					first, pulledS = order, orders[i].T-order.Value
				}
				break
			}
		}
	}
	return first, pulledS
}

// IsStopOrder reports whether the last of some orders is a new one to stop or go astern.
func IsStopOrder(orders fit.Series) bool {
	n := len(orders)
	if n == 0 || orders[n-1].V > StopOrder {
		return false
	}
	return n == 1 || orders[n-2].V > StopOrder || orders[n-2].V >= -StopOrder && orders[n-1].V < -StopOrder
}

// OrderTime is when the lever started on its way to the last of some orders, however slowly it was pulled.
func OrderTime(orders fit.Series) fit.Estimate {
	// A lever that rests for longer than longestPauseS was eased, and the stop begins with its next movement.
	const longestPullS, longestPauseS, leverPlay = 45, 3, 0.02
	i := len(orders) - 1
	for j := i - 1; j >= 1 && orders[i].T-orders[j].T <= longestPauseS && orders.Last().T-orders[j].T < longestPullS; j-- {
		if orders[j-1].V > orders[i-1].V+leverPlay {
			i = j
		}
	}
	// The first of the way was too slight to tell from play, but it runs on from the rest.
	for i >= 2 && orders[i-1].V < orders[i-2].V && orders[i].T-orders[i-1].T <= longestPauseS && orders[i-1].V-orders[i].V < 4*(orders[i-2].V-orders[i-1].V) {
		i--
	}
	const stampS = 0.05
	if i < 3 {
		return fit.Estimate{Value: orders[i].T, Uncertainty: stampS}
	}
	// A lever that reports at a steady pace was moved at some time since its last report; one that
	// reports out of turn does so because it has just been moved.
	sinceLast, pace := orders[i].T-orders[i-1].T, orders[:i].Period()
	repeats := slices.ContainsFunc(orders[max(0, i-4):i-1], func(p fit.Point) bool { return math.Abs(p.V-orders[i-1].V) < leverPlay })
	if sinceLast < 0.85*pace || !repeats {
		return fit.Estimate{Value: orders[i].T, Uncertainty: stampS}
	}
	return fit.Estimate{Value: orders[i].T - sinceLast/2, Uncertainty: sinceLast / 2}
}
