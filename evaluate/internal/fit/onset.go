package fit

import "math"

// shape is a way for a movement to begin: its speed builds up over rampS, and then stays or, if bent, changes evenly.
type shape struct {
	rampS float64
	bent  bool
	odds  float64 // before the samples are seen
}

// A valve opens at once, and a servo gently.
var shapes = []shape{{0, true, 0.01}, {0, false, 1}, {0.3, false, 0.1}, {0.6, false, 0.1}, {0.9, false, 0.06}, {1.3, false, 0.04}, {1.8, false, 0.02}, {2.5, false, 0.01}}

// Onset is when a signal leaves its level. The series holds the level and then the first part of the
// movement. Each shape is tried at each time, and counts by how likely it makes the samples.
func (s Series) Onset() Estimate {
	const bendsFrom = 6 // samples; a parabola would fit fewer from any start
	if len(s) < 3 {
		return Unknown
	}
	const movingShare, stepShare = 0.12, 0.9
	level := s[:max(1, len(s)/3)].Median()
	rise := s.Last().V - level
	moving := len(s) - 1 // the first sample of the final stretch away from the level
	for moving > 1 && (s[moving-1].V-level)/rise > movingShare {
		moving--
	}
	if len(s)-moving < 2 || (s[moving].V-level)/rise > stepShare {
		return Estimate{(s[moving-1].T + s[moving].T) / 2, (s[moving].T - s[moving-1].T) / 2}
	}
	const steps, earliestS = 60, 1.2
	from := max(s[0].T, s[moving-1].T-max(earliestS, (s.Last().T-s[moving-1].T)/2))
	step := (s[moving].T - from) / steps
	tried := shapes
	if len(s)-moving < bendsFrom {
		tried = shapes[1:]
	}
	misfits, least, about := make([][steps + 1]float64, len(tried)), math.Inf(1), s.Shifted(0, -s.Mean().Value)
	total := 0.0
	for _, p := range about {
		total += p.V * p.V
	}
	for k, own := range tried {
		for i := range steps + 1 {
			misfits[k][i] = max(0, total-about.explained(own, from+float64(i)*step))
			least = min(least, misfits[k][i])
		}
	}
	var weights, first, second, ramps float64
	for k, own := range tried {
		for i, misfit := range misfits[k] {
			// With the noise unknown, the likelihood is a power of the misfit.
			weight, at := own.odds*math.Pow((least+1e-12)/(misfit+1e-12), float64(max(2, len(s)-3))/2), float64(i)*step
			weights, first, second, ramps = weights+weight, first+weight*at, second+weight*at*at, ramps+weight*own.rampS
		}
	}
	mean := first / weights
	// No gear starts exactly like one of the shapes.
	const shapeShare = 0.25
	return Estimate{from + mean, Combined(coverage(len(s)-3)*math.Sqrt(max(0, second/weights-mean*mean)), step, shapeShare*ramps/weights)}
}

// explained is the sum of squares that a shape accounts for if it begins at a time, in a series with a mean of 0.
func (s Series) explained(own shape, startS float64) float64 {
	var x1, x2, x3, x4, xy, xxy float64
	for i := len(s) - 1; i >= 0 && s[i].T > startS; i-- {
		x := s[i].T - startS
		if x < own.rampS {
			x = x * x / (2 * own.rampS)
		} else {
			x -= own.rampS / 2
		}
		xx := x * x
		x1, x2, x3, x4, xy, xxy = x1+x, x2+xx, x3+xx*x, x4+xx*xx, xy+x*s[i].V, xxy+xx*s[i].V
	}
	n := float64(len(s))
	line, shared, bend := x2-x1*x1/n, x3-x1*x2/n, x4-x2*x2/n
	if line <= 0 {
		return 0
	} else if rest := bend - shared*shared/line; own.bent && rest > 1e-9*bend {
		return xy*xy/line + (xxy-xy*shared/line)*(xxy-xy*shared/line)/rest
	}
	return xy * xy / line
}
