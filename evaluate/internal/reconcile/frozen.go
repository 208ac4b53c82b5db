package reconcile

import (
	"math"

	"navtrial/evaluate/internal/fit"
)

// withoutFrozen drops the samples in which an instrument only repeated its last value. A steady value
// is frozen if it lasts for mostS, if it ends in a jump, or if the signal was
// lively or on the move until then and is not in a dead band at zero.
func withoutFrozen(s fit.Series, leastS, mostS, leastJump float64) (kept fit.Series, longestS float64) {
	const leastSamples, livelyShare = 8, 0.6
	copied := 0
	for start, end := 0, 0; start < len(s); start = end {
		for end = start + 1; end < len(s) && s[end].V == s[start].V; {
			end++
		}
		heldS := s[end-1].T - s[start].T
		if heldS < leastS || end-start < 3 {
			continue
		}
		before, changes, largest := s[max(0, start-min(end-start, 4*leastSamples)):start+1], 0.0, 0.0
		for i := 1; i < len(before); i++ {
			if step := math.Abs(before[i].V - before[i-1].V); step > 0 {
				changes, largest = changes+1, max(largest, step)
			}
		}
		jumps := end < len(s) && s[end].T-s[end-1].T < bridgedS && math.Abs(s[end].V-s[start].V) > max(leastJump, 2*largest)
		lively := len(before) > leastSamples && changes > livelyShare*float64(len(before))
		moving := math.Abs(s[start].V-s.At(s[start].T-leastS))/leastS*heldS > leastJump
		if heldS >= mostS || jumps || (lively || moving) && end-start >= leastSamples && s[start].V != 0 {
			kept, copied, longestS = append(kept, s[copied:start+1]...), end, max(longestS, heldS)
		}
	}
	if copied == 0 {
		return s, 0
	}
	return append(kept, s[copied:]...), longestS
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
