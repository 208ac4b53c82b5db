package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/sensors/nmea"
)

// overSlackS around the moment when the rudder was well over covers its stamp being moved later.
const overSlackS = 0.5

// RudderOnset is when the rudder began the movement to a side (1 is starboard) that had taken it well
// over by overS; or the order for it, where that is sent.
func RudderOnset(h *reconcile.View, side, overS float64) fit.Estimate {
	const answersS = 4 // an earlier order is not the one that the gear obeyed
	onset := leavesMidships(h.Rudder(overS-leadS, overS+overSlackS).Scaled(side), overS)
	orders := h.Signal(nmea.RudderOrder, overS-leadS, overS+overSlackS).Scaled(side)
	if order := leavesMidships(orders, overS); order.Value > onset.Value-answersS && order.Value-order.Uncertainty < onset.Value+onset.Uncertainty {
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
	if low, high := before.Smoothed(RudderSmoothS).Range(); high-low <= steadyDeg && math.Abs(before.Median()) > offDeg {
		return before.Median()
	}
	return 0
}

func leavesMidships(rudder fit.Series, overS float64) fit.Estimate {
	// The fit takes the level for levelS more than the movement lasts, and the movement up to enoughDeg or, for the sake
	// of fitSamples, to slowsDeg. A rudder that falls back by backDeg has stopped.
	const travelledS, levelS, longestS, enoughDeg, slowsDeg, backDeg, fitSamples = 4, 2.5, 6, 10, 16, 2, 4
	// Weather helm, or a wrong zero, moves midships, unless the rudder came back there before it went over.
	levelDeg := ApproachRudderDeg(rudder, overS)
	if lowest, _ := rudder.Between(overS-approachS, overS).Smoothed(RudderSmoothS).Range(); levelDeg > 0 || levelDeg < 0 && rudder.At(overS-travelledS) < levelDeg/2 {
		rudder = rudder.Shifted(0, -max(lowest, min(levelDeg, lowest+1)))
	}
	last := min(rudder.Index(overS), len(rudder)-1)
	if last < 0 || rudder[last].V <= reconcile.MidshipsDeg {
		return fit.Unknown
	}
	for last > 0 && rudder[last].V > reconcile.MidshipsDeg {
		last--
	}
	end := last + 1
	for end+1 < len(rudder) && rudder[end+1].V < slowsDeg && (rudder[end].V < enoughDeg || end-last < fitSamples) && rudder[end+1].V > rudder[end].V-backDeg {
		end++
	}
	travelS := min(rudder[end].T-rudder[last].T, longestS)
	first := min(rudder.Index(rudder[last].T-travelS-levelS), max(0, last-fitSamples))
	return rudder[first : end+1].Onset()
}
