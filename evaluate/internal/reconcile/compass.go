package reconcile

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
)

// CompassBaseS is the time over which a heading's change gives a rate: two samples at 1 Hz, with their jitter.
const CompassBaseS = 1.9

// No vessel under way keeps its heading to a tenth of a degree for headingStandsS.
const headingStandsS = 40

// readCompass takes the heading since a time, without what was frozen, wild or rounded.
func (r *Rate) readCompass(v *View, from float64) {
	const fineStepDeg, leastNoiseDeg = 0.2, 0.03
	stream := v.Compass(from, v.Now)
	if stream == nil {
		return
	}
	d, points, stuckS := stream.Describe(from, v.Now), stream.Between(from, v.Now).Unwrapped(), math.Inf(1)
	// A compass that has never moved shows no step. The helm tells whether it should have.
	if low, high := points.Range(); (d.Step <= fineStepDeg || low == high && hasTurned(v.QuickRate(from, v.Now).Series)) && v.GroundVelocity(from+LeadS-ApproachS, from+LeadS).Length() > 1 {
		stuckS = headingStandsS
	}
	points, frozenS := d.WithoutFrozen(points, stuckS)
	if frozenS > headingStandsS/2 {
		r.Note("compass-frozen", "source", stream.Source, "for_s", frozenS)
	}
	if len(points) < 3 {
		return
	}
	if points = withoutSteps(points.Despiked(d.Spike)); d.Step > fineStepDeg {
		points, r.coarseCompass = d.Evened(points), true
	} else {
		d.Dwell, d.Noise = 1, max(d.Noise, leastNoiseDeg) // so fine a step is only noise
	}
	r.Compass, r.compass = history.Signal{Source: stream.Source, Series: points}, d
}

func (r *Rate) compassRate() fit.Series { return r.Compass.Derivative(CompassBaseS).Scaled(60) }

func (r *Rate) compassErrorDegMin() float64 {
	if len(r.Compass.Series) == 0 {
		return math.Inf(1)
	}
	return fit.FirstKnown(60*r.compass.LastingNoise()*slopeNoise(r.compass.PeriodS), math.Inf(1))
}

// BestHeading is the compass's. Between the whole degrees of a coarse one, an indicator that agrees with it gives the turn.
func (r *Rate) BestHeading() fit.Series {
	const followsS = 45 // long against a step, and short against the drift of a zero
	if !r.coarseCompass || len(r.senders) == 0 || r.senders[0].disagree ||
		r.LongestGap(r.Compass.First().T+ApproachS, r.Compass.Last().T-ApproachS) > MaxRateGapS {
		return r.Compass.Series
	}
	turned, apart := r.Scaled(1.0/60).Integral(), slices.Clone(r.Compass.Series)
	for i, p := range apart {
		apart[i].V -= turned.At(p.T)
	}
	heading := slices.Clone(apart)
	var trend fit.Curve
	for i, fittedS := 0, math.Inf(-1); i < len(heading); i++ {
		t := heading[i].T
		if t >= fittedS+1 {
			trend, fittedS = apart.Around(t, followsS, 1), t
		}
		heading[i].V = turned.At(t) + trend.At(t)
	}
	return heading
}

// withoutSteps closes up the steps of a heading, as when a satellite compass finds its solution again.
// It changes the series in place.
func withoutSteps(heading fit.Series) fit.Series {
	const leastDeg = 1.5
	shift, bound := 0.0, math.NaN()
	for i := 2; i < len(heading); i++ {
		heading[i].V -= shift
		a, b, c := heading[i-2], heading[i-1], heading[i]
		if c.T-a.T > 2*bridgedS || math.Abs(c.V-b.V) <= leastDeg {
			continue
		}
		if math.IsNaN(bound) {
			bound = max(leastDeg, 12*heading[:i].Noise())
		}
		if step := c.V - b.V - (b.V-a.V)*min(2, (c.T-b.T)/(b.T-a.T)); math.Abs(step) > max(bound, 2*math.Abs(b.V-a.V)) {
			heading[i].V, shift = c.V-step, shift+step
		}
	}
	return heading
}
