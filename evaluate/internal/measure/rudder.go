package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/sensors/nmea"
)

// MidshipsDeg is how far off the rudder may be in an approach.
const MidshipsDeg = 5

// RudderOnset is when the rudder began the movement to a side (1 is starboard) that had taken it well
// over by overS; or the order for it, where that is sent.
func RudderOnset(h *history.History, side, overS float64) fit.Estimate {
	onset := leavesMidships(h.Rudder(overS-leadS, overS+0.5).Scaled(side), overS)
	orders := h.Signal(nmea.RudderOrder, overS-leadS, overS+0.5).Scaled(side)
	if order := leavesMidships(orders, overS); order.Value > onset.Value-4 && order.Value-order.Uncertainty < onset.Value+onset.Uncertainty {
		// An order that is sent seldom can only be placed to within its period; it cannot follow the movement.
		return fit.Estimate{Value: min(order.Value, onset.Value), Uncertainty: order.Uncertainty}
	}
	return onset
}

func leavesMidships(rudder fit.Series, overS float64) fit.Estimate {
	last := min(rudder.Index(overS), len(rudder)-1)
	if last < 0 || rudder[last].V <= MidshipsDeg {
		return fit.Unknown
	}
	for last > 0 && rudder[last].V > MidshipsDeg {
		last--
	}
	// Enough of the movement to fit, but not the end of it, where the rudder slows.
	end := last + 1
	for end+1 < len(rudder) && rudder[end+1].V < 16 && (rudder[end].V < 10 || end-last < 4) && rudder[end+1].V > rudder[end].V-2 {
		end++
	}
	travelS := min(rudder[end].T-rudder[last].T, 6)
	first := min(rudder.Index(rudder[last].T-travelS-2.5), max(0, last-4))
	return rudder[first : end+1].Onset()
}

// leg is the rudder's time on one side; its angles are positive.
type leg struct {
	peakDeg float64
	heldDeg float64 // NaN if the rudder never came to rest
	leftS   float64 // when it started back
}

func newLeg(rudder fit.Series, noiseDeg float64) leg {
	l := leg{math.NaN(), math.NaN(), math.NaN()}
	if len(rudder) == 0 {
		return l
	}
	period := rudder.Period()
	smooth := rudder.Smoothed(0.25)
	_, l.peakDeg = smooth.Range()

	// The rudder is held where it stays within a band that even a slow gear would leave.
	holdS, bandDeg := max(1.5, 2*period), 1+3*noiseDeg*math.Sqrt(min(1, period/0.5))
	var held fit.Series
	for _, p := range smooth {
		window := smooth.Between(p.T, p.T+holdS+period/2)
		if low, high := window.Range(); window.Last().T-p.T >= holdS-period/2 && high-low <= bandDeg && low > MidshipsDeg {
			held = append(held, fit.Point{T: p.T, V: window.Mean().Value})
		}
	}
	_, highest := held.Range()
	var top fit.Series
	for _, p := range held {
		if p.V > highest-bandDeg {
			top = append(top, p)
		}
	}
	l.heldDeg = top.Median()

	level := l.peakDeg
	if !math.IsNaN(l.heldDeg) && l.heldDeg > l.peakDeg-5 {
		level = l.heldDeg
	}
	for _, p := range smooth {
		if p.V >= level-bandDeg {
			l.leftS = p.T
		}
	}
	return l
}
