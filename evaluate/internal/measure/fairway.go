package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
)

// SlipDeg is how far a vessel that has stopped in the water usually moves off the current's direction, by what is left of its sheer.
const SlipDeg = 3

// fairway is the river as a stop follows it. D and E lie along the river, which in a bend is not the approach's direction.
type fairway struct {
	ahead      plane.Vector // on the approach
	currentMps float64      // along the river, in the vessel's direction
	along      fit.Series   // the ground velocity along the river
	// The river's direction where the stop ends, and how far that may be out.
	end      plane.Vector
	doubtDeg float64
}

// newFairway takes the river's direction from its line. Without one the vessel shows it: stopped in the water, it moves as the river does.
func newFairway(h *reconcile.View, tr track, startS float64, ahead plane.Vector) fairway {
	const nearMps, meanS, mostSlipDeg, lineDeg = 0.1, 4, 8, 3
	current := tr.Current.At(startS)
	w := fairway{ahead: ahead, currentMps: current.Dot(ahead), end: ahead}
	direction := func(float64) plane.Vector { return ahead }
	switch sense := math.Copysign(1, w.currentMps); {
	case !(current.Length() >= reconcile.StandingBelowMps):
	case h.Trial.Reach != nil:
		direction = func(t float64) plane.Vector { return tr.Current.At(t).Unit().Times(sense) }
		w.currentMps, w.end, w.doubtDeg = sense*current.Length(), direction(h.Now), lineDeg
	case sense > 0:
		w.currentMps = current.Length()
		adriftS := fit.FirstKnown(tr.Velocity.Smoothed(2).Lengths().FirstBelow(w.currentMps+nearMps, startS), tr.Velocity.East.Last().T)
		turnedDeg := fit.FirstKnown(plane.Wrapped(tr.Velocity.Between(adriftS-meanS, adriftS+2*meanS).Mean().BearingDeg()-ahead.BearingDeg(), 360), 0)
		bendDeg := math.Copysign(max(0, math.Abs(turnedDeg)-SlipDeg), turnedDeg)
		direction = func(t float64) plane.Vector {
			return plane.Bearing(ahead.BearingDeg() + bendDeg*min(max(0, t-startS)/max(1, adriftS-2*meanS-startS), 1))
		}
		w.end, w.doubtDeg = direction(math.Inf(1)), min(math.Abs(turnedDeg), mostSlipDeg)
	}
	for i, p := range tr.Velocity.East {
		w.along = append(w.along, fit.Point{T: p.T, V: tr.Velocity.Index(i).Dot(direction(p.T))})
	}
	w.along = w.along.Despiked(spikeMps)
	return w
}

// allowForItsDirection widens D and E by what the river's direction leaves open. A vessel that slides sideways and
// is still slowing when it comes within that of a stop, and then goes ahead again, has reached E.
func (w fairway) allowForItsDirection(tr track, d, e *fit.Estimate) {
	const smoothS, slopeS, stillSlowingMps = 2, 8, 0.08
	if !d.Known() || w.currentMps <= 0 {
		return
	}
	sin, cos := math.Sincos(w.doubtDeg * plane.RadiansPerDeg)
	slowing := math.Abs(w.along.Around(d.Value, slopeS, 1).Slope(d.Value))
	openMps := func(t float64) float64 {
		return sin * math.Abs(tr.Velocity.SmoothAt(t, smoothS).Dot(w.end.Starboard()))
	}
	d.Uncertainty = fit.Combined(d.Uncertainty, min(w.currentMps*(1-cos)/slowing, slopeS))
	if !e.Known() && math.IsNaN(tr.FrozenAt) {
		slowest := fit.Point{V: math.Inf(1)}
		for _, p := range w.along.Between(d.Value, math.Inf(1)).Smoothed(smoothS) {
			if p.V < slowest.V {
				slowest = p
			}
		}
		if slowest.V <= RestMps+openMps(slowest.T) && slowest.T < w.along.Last().T-StopSettleS &&
			w.along.At(slowest.T-2*slopeS)-slowest.V > stillSlowingMps {
			*e = fit.Estimate{Value: slowest.T, Uncertainty: smoothS}
		}
	}
	e.Uncertainty = fit.Combined(e.Uncertainty, min(openMps(e.Value)/slowing, 2*slopeS))
}
