package reconcile

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/plane"
)

// withoutRepeats drops the fixes that a receiver only repeated while the vessel was plainly moving. A
// position that stands while its velocity lives on is left to be ridden through.
func withoutRepeats(fixes []fix) (kept []fix, longestS float64) {
	// At this speed and over this time, even a coarsely rounded position changes.
	const movingMps, leastS = 1.5, 1.5
	kept = make([]fix, 0, len(fixes))
	for start, end := 0, 0; start < len(fixes); start = end {
		stands := func(f fix) bool { return !(f.speedMps > 0) || f.velocity == fixes[start].velocity }
		for end = start + 1; end < len(fixes) && fixes[end].position == fixes[start].position && stands(fixes[end]); {
			end++
		}
		heldS := fixes[end-1].t - fixes[start].t
		if heldS >= leastS && speedBefore(fixes, start) > movingMps {
			kept, longestS = append(kept, fixes[start]), max(longestS, heldS)
			if !(fixes[start].speedMps > 0) {
				kept[len(kept)-1].velocity = plane.Nowhere
			}
		} else {
			kept = append(kept, fixes[start:end]...)
		}
	}
	return kept, longestS
}

// speedBefore is what the positions of the last two seconds up to a fix give.
func speedBefore(fixes []fix, i int) float64 {
	before := i
	for before > 0 && fixes[i].t-fixes[before].t < 2 {
		before--
	}
	return fixes[i].position.Minus(fixes[before].position).Length() / (fixes[i].t - fixes[before].t)
}

// frozenAt is when a receiver in static navigation first held its position although it had been
// moving a moment before, or NaN. A vessel cannot stop that abruptly.
func frozenAt(fixes []fix) float64 {
	const sentMps, movedMps = 0.12, 0.25
	for start, end := 1, 1; start < len(fixes); start = end {
		for end = start + 1; end < len(fixes) && fixes[end].position == fixes[start].position && !(fixes[end].speedMps > 0); {
			end++
		}
		heldS := fixes[end-1].t - fixes[start].t
		if end-start < 3 || heldS < 1.5 {
			continue
		}
		if sent := max(fixes[start-1].speedMps, fixes[start].speedMps); sent > sentMps || math.IsNaN(sent) && speedBefore(fixes, start) > movedMps && heldS >= 3 {
			return fixes[start].t
		}
	}
	return math.NaN()
}

// Froze reports whether the receiver has held its position in static navigation since a time.
func Froze(h *history.History, from float64) bool {
	_, fixes := h.Fixes(from, h.Now)
	return len(fixes) > 3 && !math.IsNaN(frozenAt(placeFixes(fixes, newClock(h, fixes), plane.NewMap(fixes[0].LatitudeDeg, fixes[0].LongitudeDeg))))
}

// disturbance is a time in which the positions left the path that the velocities give.
type disturbance struct {
	Stretch
	furthestM float64
	lasting   plane.Vector
	doubtM    float64 // of the path across it
}

// A sweep compares the fixes of spanS before each moment with those after it. The short one finds
// jumps, and the long one a position that slides away.
type sweep struct{ spanS, leastM float64 }

var sweeps = []sweep{{1.5, 1.2}, {5, 2.5}}

// closeUp replaces the positions within each disturbance by dead reckoning, and moves the later ones
// by what it has left for good. driftMps is how far the velocities may be out.
func (s sweep) closeUp(fixes []fix, velocity plane.Path, driftMps float64) (found []disturbance) {
	apart := offsets(fixes, velocity)
	n, k := len(fixes), max(2, int(math.Round(fit.FirstKnown(s.spanS/apart.East.Period(), 0))))
	if n < 4*k {
		return nil
	}
	sums := make([]plane.Vector, n+1)
	for i := range n {
		sums[i+1] = sums[i].Plus(apart.Index(i))
	}
	mean := func(from, to int) plane.Vector {
		from, to = max(from, 0), min(to, n)
		return sums[to].Minus(sums[from]).Times(1 / float64(to-from))
	}
	changes := make([]float64, n) // from before fix i to it and those after
	for i := k; i <= n-k; i++ {
		changes[i] = mean(i, i+k).Minus(mean(i-k, i)).Length()
	}
	usualM := fit.Quantile(append([]float64(nil), changes[k:n-k+1]...), 0.5)
	gateM := max(s.leastM, 5*usualM)

	var shift plane.Vector
	for i := 0; i < n; {
		first, end, wild := i, i, false
		for calm := 0; i < n && calm <= k && (i == first || end > first); i++ {
			if calm++; changes[i] > gateM/2 {
				end, calm, wild = i+1, 0, wild || changes[i] > gateM
			}
		}
		next := first
		if wild {
			before := mean(first-2*k, first)
			d := disturbance{Stretch: Stretch{fixes[first-1].t, fixes[min(end, n-1)].t}, lasting: mean(end, end+k).Minus(before)}
			d.doubtM = fit.Combined(1.5*usualM, driftMps*d.LengthS())
			for ; next < end; next++ {
				off := apart.Index(next).Minus(before)
				fixes[next].position, d.furthestM = fixes[next].position.Minus(shift).Minus(off), max(d.furthestM, off.Length())
			}
			shift, found = shift.Plus(d.lasting), append(found, d)
		}
		for ; next < i; next++ {
			fixes[next].position = fixes[next].position.Minus(shift)
		}
	}
	return found
}
