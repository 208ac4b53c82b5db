package reconcile

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/model/result"
	"navtrial/sensors/nmea"
)

const (
	// MidshipsDeg is how far off the rudder may be in an approach.
	MidshipsDeg = 5
	// RudderSpikeDeg from both neighbours is more than any gear can travel and come back.
	RudderSpikeDeg = 12
	// Two witnesses of a rudder's zero agree within zeroSlackDeg. It is taken out from leastZeroDeg to mostZeroDeg.
	zeroSlackDeg, leastZeroDeg, mostZeroDeg = 1.5, 0.7, 10
)

// Helm is the rudder's angle, without the errors that two witnesses agree on.
type Helm struct {
	history.Signal
	Witness
	Sensor history.Description
	// NeutralDeg is the angle that kept the vessel straight on the approach; NaN if it was not straight.
	NeutralDeg float64
	ZeroDeg    float64 // that was taken out
	Sign       float64 // -1 if the signal was reversed
	Against    bool    // the vessel turned against it, and no compass tells which of the two is wrong
}

// Helm holds the rudder, from the approach to a start up to now, against its order and the turn that it causes.
func (v *View) Helm(startS float64) *Helm {
	const straightDegMin, straightS = 3, 25
	raw, rate := v.Rudder(startS-LeadS, v.Now), v.Rate(startS)
	h := &Helm{Signal: history.Signal{Source: raw.Source, Series: raw.Despiked(RudderSpikeDeg)}, Witness: newWitness(RudderAngle), NeutralDeg: math.NaN(), Sign: 1}
	if rate.Between(startS-straightS, startS).Smoothed(4).Peak() < straightDegMin {
		h.NeutralDeg = h.Between(startS-straightS, startS).Mean().Value
	}
	if s := v.RudderStream(startS-LeadS, v.Now); s != nil {
		h.Sensor = s.Describe(startS-LeadS, v.Now)
	}
	h.noteMixed(v, v.Serving(nmea.Rudder, startS-LeadS, v.Now), startS)
	h.holdAgainstOrder(v, startS)
	// Astern, and with no way on, a rudder does what it likes.
	if answer := HelmAnswer(h.Series, rate.Series); answer > 0 {
		h.becomes(result.Agreed)
		h.Figures.Note("rudder-answered", "neutral_deg", h.NeutralDeg)
	} else if azimuth := v.Serving(nmea.Azimuth, startS-LeadS, v.Now); answer < 0 && v.steers(startS) && (rate.SignChecked || azimuth != nil && azimuth.Source == h.Source) {
		h.Series, h.NeutralDeg, h.Sign = h.Scaled(-1), -h.NeutralDeg, -1
		if h.becomes(result.Corrected); azimuth != nil && azimuth.Source == h.Source { // makers count it either way
			h.Note("azimuth-reversed", "source", h.Source)
		} else {
			h.Note("rudder-reversed", "source", h.Source)
		}
	} else if answer < 0 && v.steers(startS) {
		h.Against = true
		h.becomes(result.Contradicted)
		h.Repeat("rate-against-rudder", "source", h.Source, "key", "instruments.invert_rate_of_turn")
	}
	if h.State == result.Unchecked {
		h.Figures.Note("rudder-unchecked", "neutral_deg", h.NeutralDeg)
	}
	return h
}

// steers reports whether the vessel has had way on ahead from a time until now.
func (v *View) steers(startS float64) bool {
	const leastKmh = 5
	for _, t := range [2]float64{startS, v.Now} {
		if max(v.WaterSpeedKmh(t-ApproachS, t), v.ReversedSpeedKmh(t-ApproachS, t)) < leastKmh {
			return false
		}
	}
	for _, order := range v.Streams(nmea.EngineOrder) {
		if low, _ := order.Between(startS-LeadS, v.Now).Range(); low < -StopOrder {
			return false
		}
	}
	for _, d := range v.Drives(startS) {
		if low, _ := d.Range(); low < StoppedShare {
			return false
		}
	}
	return true
}

func (h *Helm) holdAgainstOrder(v *View, startS float64) {
	// The gear has followed an order that has stood within standsDeg for standsS, once the rudder rests too.
	const standsS, standsDeg, mostScale = 2, 1, 0.1
	orders := v.Signal(nmea.RudderOrder, startS-LeadS, v.Now).Series
	if len(orders) == 0 || len(v.Signal(nmea.Rudder, startS-LeadS, v.Now).Series) == 0 {
		return
	}
	var rows fit.Rows
	var apart []float64
	smooth := h.Smoothed(0.5)
	for t := max(orders[0].T, h.First().T) + standsS; t < h.Last().T; t++ {
		if order := orders.At(t); math.Abs(order-orders.At(t-standsS)) < standsDeg && math.Abs(smooth.At(t)-smooth.At(t-standsS)) < standsDeg {
			rows.Add(smooth.At(t), order, 1)
			apart = append(apart, smooth.At(t)-order)
		}
	}
	if len(apart) < 5 {
		return
	}
	terms, zeroDeg := rows.Solve(2, standsS).Terms, fit.Quantile(apart, 0.5)
	if scale := terms[0]; scale.Uncertainty < mostScale && math.Abs(scale.Value-1) > mostScale+scale.Uncertainty {
		h.becomes(result.Contradicted)
		h.Note("rudder-against-order", "source", h.Source, "scale", scale.Value)
		return
	}
	h.becomes(result.Agreed)
	h.Figures.Note("rudder-follows-order", "zero_deg", zeroDeg)
	h.Centre(zeroDeg)
}

// Centre takes out a zero that a witness gives, if the approach shows the same. Weather helm shows only in the approach.
func (h *Helm) Centre(zeroDeg float64) (tookOut bool) {
	if size := math.Abs(zeroDeg); !(size >= leastZeroDeg && size <= mostZeroDeg && math.Abs(zeroDeg-h.NeutralDeg) <= min(zeroSlackDeg, size/2)) {
		return false
	}
	h.Series, h.NeutralDeg, h.ZeroDeg = h.Shifted(0, -zeroDeg), h.NeutralDeg-zeroDeg, h.ZeroDeg+zeroDeg
	h.becomes(result.Corrected)
	h.Note("rudder-zero", "source", h.Source, "zero_deg", zeroDeg*h.Sign)
	return true
}

// HelmAnswer is 1 if the rate of turn followed each large movement of the rudder, -1 if it ran against
// each, and 0 if there was none or they differ.
func HelmAnswer(rudder, rate fit.Series) (answer float64) {
	const overDeg, heldS, answerDegMin = 10, 4, 2
	if !(rudder.Peak() > overDeg) {
		return 0
	}
	rate, rudder = rate.Smoothed(2), rudder.Smoothed(0.3)
	for _, side := range [2]float64{1, -1} {
		for _, over := range Stretches(rudder, func(deg float64) bool { return deg*side > overDeg }) {
			change := side * (rate.At(min(over.To, over.From+20)) - rate.At(over.From))
			if over.From < rudder[0].T+1 || over.LengthS() < heldS || !(math.Abs(change) > answerDegMin) {
				continue
			}
			if answer*change < 0 {
				return 0
			}
			answer = math.Copysign(1, change)
		}
	}
	return answer
}
