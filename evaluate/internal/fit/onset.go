package fit

import "math"

// Onset is when a signal leaves its level. The series holds the level and then the first part of the
// movement. It fits a hinge: flat, then a line, or a parabola where that fits clearly better.
func (s Series) Onset() Estimate {
	if len(s) < 3 {
		return Unknown
	}
	level := s[:max(1, len(s)/3)].Median()
	rise := s.Last().V - level
	moving := len(s) - 1 // the first sample of the final stretch away from the level
	for moving > 1 && (s[moving-1].V-level)/rise > 0.12 {
		moving--
	}
	between := Estimate{(s[moving-1].T + s[moving].T) / 2, (s[moving].T - s[moving-1].T) / 2}
	if len(s)-moving < 2 || (s[moving].V-level)/rise > 0.9 {
		return between // a step
	}
	from, to := max(s[0].T, s[moving-1].T-(s.Last().T-s[moving-1].T)/2), s[moving].T
	straight, straightMisfit := s.hinge(from, to, false)
	if len(s)-moving < 6 {
		return straight
	}
	bent, bentMisfit := s.hinge(from, to, true)
	if straightMisfit-bentMisfit > 12*bentMisfit/float64(len(s)-4) {
		return Estimate{bent.Value, Combined(bent.Uncertainty, (bent.Value-straight.Value)/2)}
	}
	return Estimate{straight.Value, Combined(straight.Uncertainty, (bent.Value-straight.Value)/2)}
}

// hinge tries each place for the hinge, and returns the best with the range that fits almost as well.
func (s Series) hinge(from, to float64, bent bool) (_ Estimate, misfit float64) {
	const steps = 80
	step := (to - from) / steps
	var misfits [steps + 1]float64
	best, moved := 0, make(Series, len(s))
	for i := range misfits {
		for j, p := range s {
			moved[j] = Point{max(0, p.T-from-float64(i)*step), p.V}
		}
		degree := 1
		if bent {
			degree = 2
		}
		curve := Fit(moved, degree)
		for _, p := range moved {
			residual := p.V - curve.At(p.T)
			misfits[i] += residual * residual
		}
		if misfits[i] < misfits[best] {
			best = i
		}
	}
	freedom, reach := max(1, len(s)-3), 1
	for i, m := range misfits {
		if m <= misfits[best]*(1+math.Pow(coverage(freedom), 2)/float64(freedom)) {
			reach = max(reach, i-best, best-i)
		}
	}
	return Estimate{from + float64(best)*step, float64(reach) * step}, misfits[best]
}
