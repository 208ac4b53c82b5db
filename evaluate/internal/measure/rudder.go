package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/sensors/nmea"
)

// RudderOnset is when the rudder began the movement to a side (1 is starboard) that had taken it well
// over by overS; or the order for it, where that is sent.
func RudderOnset(h *reconcile.View, side, overS float64) fit.Estimate {
	onset := leavesMidships(h.Rudder(overS-leadS, overS+0.5).Scaled(side), overS)
	orders := h.Signal(nmea.RudderOrder, overS-leadS, overS+0.5).Scaled(side)
	if order := leavesMidships(orders, overS); order.Value > onset.Value-4 && order.Value-order.Uncertainty < onset.Value+onset.Uncertainty {
		// An order that is sent seldom can only be placed to within its period; it cannot follow the movement.
		return fit.Estimate{Value: min(order.Value, onset.Value), Uncertainty: order.Uncertainty}
	}
	return onset
}

// ApproachRudderDeg is where the rudder stood before a movement that had taken it well over by overS.
// It is 0 for one that stood near midships, or nowhere for long.
func ApproachRudderDeg(rudder fit.Series, overS float64) float64 {
	const travelS, offDeg, steadyDeg = 5, 2.5, 8
	before := rudder.Between(overS-3*travelS, overS-travelS)
	if low, high := before.Smoothed(0.3).Range(); high-low <= steadyDeg && math.Abs(before.Median()) > offDeg {
		return before.Median()
	}
	return 0
}

func leavesMidships(rudder fit.Series, overS float64) fit.Estimate {
	// Weather helm, or a wrong zero, moves midships, unless the rudder came back there before it went over.
	levelDeg := ApproachRudderDeg(rudder, overS)
	if lowest, _ := rudder.Between(overS-approachS, overS).Smoothed(0.3).Range(); levelDeg > 0 || levelDeg < 0 && rudder.At(overS-4) < levelDeg/2 {
		rudder = rudder.Shifted(0, -max(lowest, min(levelDeg, lowest+1)))
	}
	last := min(rudder.Index(overS), len(rudder)-1)
	if last < 0 || rudder[last].V <= reconcile.MidshipsDeg {
		return fit.Unknown
	}
	for last > 0 && rudder[last].V > reconcile.MidshipsDeg {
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
