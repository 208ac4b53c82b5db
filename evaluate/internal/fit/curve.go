package fit

import "math"

// Curve is a least-squares line or parabola through some samples.
type Curve struct {
	samples      Series
	centre, span float64
	terms        [3]float64
	inverse      [3][3]float64
	count        int // of terms
}

// Fit lays a polynomial of degree 1 or 2 through the samples, or one of lower degree if they are too few.
func Fit(s Series, degree int) Curve {
	if len(s) == 0 {
		return Curve{terms: [3]float64{math.NaN(), math.NaN(), math.NaN()}, span: 1}
	}
	c := Curve{samples: s, centre: (s[0].T + s.Last().T) / 2, span: max((s.Last().T-s[0].T)/2, 1e-3)}
	var s0, s1, s2, s3, s4, y0, y1, y2 float64
	for _, p := range s {
		x := (p.T - c.centre) / c.span
		xx := x * x
		s0, s1, s2, s3, s4 = s0+1, s1+x, s2+xx, s3+xx*x, s4+xx*xx
		y0, y1, y2 = y0+p.V, y1+p.V*x, y2+p.V*xx
	}
	det3 := s0*(s2*s4-s3*s3) - s1*(s1*s4-s2*s3) + s2*(s1*s3-s2*s2)
	det2 := s0*s2 - s1*s1
	switch {
	case degree == 2 && len(s) >= 4 && det3 > 1e-6:
		a, b, d := (s2*s3-s1*s4)/det3, (s1*s3-s2*s2)/det3, (s1*s2-s0*s3)/det3
		c.count, c.inverse = 3, [3][3]float64{{(s2*s4 - s3*s3) / det3, a, b}, {a, (s0*s4 - s2*s2) / det3, d}, {b, d, det2 / det3}}
	case det2 > 1e-6:
		c.count, c.inverse = 2, [3][3]float64{{s2 / det2, -s1 / det2}, {-s1 / det2, s0 / det2}}
	default:
		c.count, c.inverse = 1, [3][3]float64{{1 / s0}}
	}
	for i, row := range c.inverse {
		c.terms[i] = row[0]*y0 + row[1]*y1 + row[2]*y2
	}
	return c
}

// Around fits across t, over ± halfS or as much more as gives each side three samples.
func (s Series) Around(t, halfS float64, degree int) Curve {
	i := s.Index(t)
	return Fit(s[min(s.Index(t-halfS), max(0, i-3)):max(s.Index(t+halfS), min(len(s), i+3))], degree)
}

// At is the curve's value.
func (c Curve) At(t float64) float64 {
	x := (t - c.centre) / c.span
	return c.terms[0] + (c.terms[1]+c.terms[2]*x)*x
}

// Slope is the curve's change per second.
func (c Curve) Slope(t float64) float64 {
	return (c.terms[1] + 2*c.terms[2]*(t-c.centre)/c.span) / c.span
}

// Uncertainty is that of At. The noise is taken as noiseFloor at least. Residuals that follow one
// another, from a damped instrument or a poor fit, count for fewer samples.
func (c Curve) Uncertainty(t, noiseFloor float64) float64 {
	// Residuals never count as fully dependent. The noise floor is known from outside, which is worth some samples.
	const mostCorrelation, floorSamples = 0.9, 6
	var squares, lagged, last float64
	for _, p := range c.samples {
		residual := p.V - c.At(p.T)
		squares, lagged, last = squares+residual*residual, lagged+residual*last, residual
	}
	freedom := len(c.samples) - c.count
	noise, correlation := max(noiseFloor, math.Sqrt(squares/float64(max(1, freedom)))), 0.0
	if squares > 0 {
		correlation = min(max(lagged/squares, 0), mostCorrelation)
	}
	x := (t - c.centre) / c.span
	powers, variance := [3]float64{1, x, x * x}, 0.0
	for i, row := range c.inverse {
		for j, element := range row {
			variance += powers[i] * element * powers[j]
		}
	}
	return coverage(freedom+floorSamples) * noise * math.Sqrt(variance*(1+correlation)/(1-correlation))
}

// Crossing is where a signal passes a level, with the signal's slope there.
type Crossing struct {
	Estimate
	Slope float64
}

// Cross refines a rough crossing by a parabola from beforeS ahead of it to afterS behind it. A fit
// across the crossing has no lag. Where the signal only grazes the level, the rough time stands.
func (s Series) Cross(level, rough, beforeS, afterS, noise float64) Crossing {
	c, _ := s.cross(level, rough, beforeS, afterS, noise, 2)
	return c
}

// Pass is Cross for a signal that goes right through the level. If the noise bends the parabola back, a line serves.
func (s Series) Pass(level, rough, reachS, noise float64) Crossing {
	c, found := s.cross(level, rough, reachS, reachS, noise, 2)
	if !found {
		c, _ = s.cross(level, rough, 2*reachS, reachS, noise, 1)
	}
	return c
}

func (s Series) cross(level, rough, beforeS, afterS, noise float64, degree int) (_ Crossing, found bool) {
	// The window follows the crossing, which Newton's method finds in a few steps.
	const windows, steps = 3, 6
	t := rough
	var curve Curve
	for range windows {
		if curve = Fit(s.Between(t-beforeS, t+afterS), degree); curve.count <= degree {
			curve = s.Around(t, 0, degree)
		}
		for range steps {
			t -= (curve.At(t) - level) / curve.Slope(t)
		}
		if !(math.Abs(t-rough) <= beforeS && math.Abs(curve.At(t)-level) < 1e-3 && curve.Slope(t)*curve.Slope(t-beforeS/2) > 0) {
			return Crossing{Estimate{rough, beforeS}, curve.Slope(rough)}, false
		}
	}
	slope := curve.Slope(t)
	return Crossing{Estimate{t, curve.Uncertainty(t, noise) / math.Abs(slope)}, slope}, true
}
