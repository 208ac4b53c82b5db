// Package fit takes noise out of sampled signals and finds where they start to move or cross a level.
package fit

import (
	"math"
	"slices"
)

// Point is one sample; T is in seconds.
type Point struct{ T, V float64 }

// Series is samples in order of time. Its methods give NaN where there are too few.
type Series []Point

// Index is the position of the first sample at or after t.
func (s Series) Index(t float64) int {
	low, high := 0, len(s)
	for low < high {
		if middle := int(uint(low+high) / 2); s[middle].T < t {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Between is the samples from one time to another, both included.
func (s Series) Between(from, to float64) Series {
	s = s[s.Index(from):]
	return s[:s.Index(to+1e-5)]
}

// First is the oldest sample.
func (s Series) First() Point { return s[:min(len(s), 1)].Last() }

// Last is the newest sample.
func (s Series) Last() Point {
	if len(s) == 0 {
		return Point{math.NaN(), math.NaN()}
	}
	return s[len(s)-1]
}

// Scaled is a copy with every value multiplied.
func (s Series) Scaled(factor float64) Series {
	scaled := make(Series, len(s))
	for i, p := range s {
		scaled[i] = Point{p.T, p.V * factor}
	}
	return scaled
}

// Shifted is a copy with every time and value added to.
func (s Series) Shifted(byS, byValue float64) Series {
	shifted := make(Series, len(s))
	for i, p := range s {
		shifted[i] = Point{p.T + byS, p.V + byValue}
	}
	return shifted
}

// At interpolates, and holds the end values outside.
func (s Series) At(t float64) float64 {
	switch i := s.Index(t); {
	case len(s) == 0 || math.IsNaN(t):
		return math.NaN()
	case i == 0:
		return s[0].V
	case i == len(s):
		return s[i-1].V
	default:
		return s[i-1].V + (s[i].V-s[i-1].V)*(t-s[i-1].T)/(s[i].T-s[i-1].T)
	}
}

// Mean is the mean value, with the uncertainty that the scatter gives it.
func (s Series) Mean() Estimate {
	if len(s) == 0 {
		return Unknown
	}
	n, sum, squares := float64(len(s)), 0.0, 0.0
	for _, p := range s {
		sum += p.V
	}
	for _, p := range s {
		squares += (p.V - sum/n) * (p.V - sum/n)
	}
	return Estimate{sum / n, coverage(len(s)-1) * math.Sqrt(squares/max(1, n-1)/n)}
}

// Median is the median value.
func (s Series) Median() float64 {
	values := make([]float64, len(s))
	for i, p := range s {
		values[i] = p.V
	}
	return Quantile(values, 0.5)
}

// Quantile interpolates at a share of some values, and changes their order.
func Quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	at := share * float64(len(values)-1)
	i := int(at)
	if putInPlace(values, i); at == float64(i) {
		return values[i]
	}
	return values[i] + (slices.Min(values[i+1:])-values[i])*(at-float64(i))
}

// putInPlace brings the k-th smallest value to position k, with no smaller one after it. It takes a
// quarter of the time of a sort, which was the larger part of each comparison of instruments.
func putInPlace(values []float64, k int) {
	if slices.ContainsFunc(values, math.IsNaN) {
		slices.Sort(values)
		return
	}
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[k], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j], i, j = values[j], values[i], i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// Range is the smallest and the largest value.
func (s Series) Range() (low, high float64) {
	low, high = s.Last().V, s.Last().V
	for _, p := range s {
		if !(p.V >= low && p.V <= high) { // seldom, and min and max are slow
			low, high = min(low, p.V), max(high, p.V)
		}
	}
	return low, high
}

// Peak is the largest magnitude.
func (s Series) Peak() float64 {
	low, high := s.Range()
	return max(-low, high)
}

// Period is the usual time between samples.
func (s Series) Period() float64 {
	steps := make([]float64, 0, 100)
	for i := 1; i < len(s); i += 1 + len(s)/100 {
		steps = append(steps, s[i].T-s[i-1].T)
	}
	return Quantile(steps, 0.5)
}

// GapAt is the time without a sample around t; infinite outside the series.
func (s Series) GapAt(t float64) float64 {
	i := s.Index(t)
	if i == 0 || i == len(s) {
		return math.Inf(1)
	}
	return s[i].T - s[i-1].T
}

// LongestGap is the longest time without a sample between two times.
func (s Series) LongestGap(from, to float64) float64 {
	longest, last := 0.0, from
	for _, p := range s.Between(from, to) {
		longest, last = max(longest, p.T-last), p.T
	}
	return max(longest, to-last)
}

// Noise is the standard deviation of white noise on a smooth signal.
func (s Series) Noise() float64 {
	// The upper quartile of |x| is quartileSigmas; unlike the median it is not 0 on a coarsely rounded signal.
	// A sample less its neighbours' mean has bendVariance times the noise's.
	const enough, quartileSigmas, bendVariance = 300, 1.15, 1.5
	bends := make([]float64, 0, enough)
	for i := 2; i < len(s); i += 1 + len(s)/enough {
		if span := s[i].T - s[i-2].T; span > 0 {
			between := s[i-2].V + (s[i].V-s[i-2].V)*(s[i-1].T-s[i-2].T)/span
			bends = append(bends, math.Abs(s[i-1].V-between))
		}
	}
	if len(bends) == 0 {
		return 0
	}
	return Quantile(bends, 0.75) / quartileSigmas / math.Sqrt(bendVariance)
}

// Despiked drops samples that leave both neighbours by more than floor and than the noise can explain.
func (s Series) Despiked(floor float64) Series {
	const spikeSigmas = 7 // five of a difference, which noise never reaches
	isSpike := func(i int, bound float64) bool {
		up, down := s[i].V-s[i-1].V, s[i].V-s[i+1].V
		return up > bound && down > bound || up < -bound && down < -bound
	}
	first := 1
	for first < len(s)-1 && !isSpike(first, floor) {
		first++
	}
	if first >= len(s)-1 { // as nearly always, which spares estimating the noise
		return slices.Clone(s)
	}
	bound, kept := max(floor, spikeSigmas*s.Noise()), append(make(Series, 0, len(s)), s[:first]...)
	for i := first; i < len(s); i++ {
		if i == len(s)-1 || !isSpike(i, bound) {
			kept = append(kept, s[i])
		}
	}
	return kept
}

// FirstAbove is the time at which the series first rises to a level after a time, interpolated.
func (s Series) FirstAbove(level, after float64) float64 { return s.firstBeyond(1, level, after) }

// FirstBelow is FirstAbove for a falling series.
func (s Series) FirstBelow(level, after float64) float64 { return s.firstBeyond(-1, level, after) }

func (s Series) firstBeyond(side, level, after float64) float64 {
	for i := s.Index(after); i < len(s) && !math.IsNaN(after); i++ {
		if side*s[i].V < side*level {
			continue
		}
		if i == 0 || side*s[i-1].V >= side*level {
			return s[i].T
		}
		return s[i-1].T + (s[i].T-s[i-1].T)*(level-s[i-1].V)/(s[i].V-s[i-1].V)
	}
	return math.NaN()
}

// Smoothed is the moving mean over ± halfS.
func (s Series) Smoothed(halfS float64) Series {
	smooth, low, high, sum := make(Series, len(s)), 0, 0, 0.0
	for i, p := range s {
		for ; high < len(s) && s[high].T <= p.T+halfS; high++ {
			sum += s[high].V
		}
		for ; s[low].T < p.T-halfS; low++ {
			sum -= s[low].V
		}
		smooth[i] = Point{p.T, sum / float64(high-low)}
	}
	return smooth
}

// Unwrapped is a copy of a series of bearings that does not jump at north.
func (s Series) Unwrapped() Series {
	unwrapped := slices.Clone(s)
	for i := 1; i < len(s); i++ {
		unwrapped[i].V -= 360 * math.Round((unwrapped[i].V-unwrapped[i-1].V)/360)
	}
	return unwrapped
}

// Integral is the running integral over time, from the first sample.
func (s Series) Integral() Series {
	integral := make(Series, len(s))
	for i, p := range s {
		integral[i].T = p.T
		if i > 0 {
			integral[i].V = integral[i-1].V + (p.V+s[i-1].V)/2*(p.T-s[i-1].T)
		}
	}
	return integral
}

// Derivative is the change per second over at least baseS, placed at the middle of each base.
func (s Series) Derivative(baseS float64) Series {
	const gapS = 2.5 // more than a 1 Hz instrument that loses a sample
	slopes := make(Series, 0, len(s))
	for i, j := 0, 0; i < len(s); i++ {
		for j < len(s) && s[j].T-s[i].T < baseS {
			j++
		}
		// A slope across a gap would hide the gap.
		if j < len(s) && s[j].T-s[i].T < baseS+gapS {
			slopes = append(slopes, Point{(s[i].T + s[j].T) / 2, (s[j].V - s[i].V) / (s[j].T - s[i].T)})
		}
	}
	return slopes
}
