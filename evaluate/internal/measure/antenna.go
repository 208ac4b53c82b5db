package measure

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
)

// antennaFix is a fix on the plane and on the lines' clock.
type antennaFix struct {
	t        float64
	position Vector
	velocity Vector // NaN where none was sent
	speedMps float64
}

func placeFixes(fixes []history.Fix, c clock, p plane) []antennaFix {
	placed := make([]antennaFix, 0, len(fixes))
	for _, f := range fixes {
		if t := c.stamp(f); !math.IsNaN(t) {
			placed = append(placed, antennaFix{t, p.place(f.LatitudeDeg, f.LongitudeDeg), Bearing(f.CourseDeg).Times(f.SpeedMps), f.SpeedMps})
		}
	}
	slices.SortStableFunc(placed, func(a, b antennaFix) int { return cmp.Compare(a.t, b.t) })
	return placed
}

// sentVelocities is the receiver's own velocities, if it sends them with most fixes.
func sentVelocities(fixes []antennaFix) (path, bool) {
	var sent path
	for _, f := range fixes {
		if !math.IsNaN(f.velocity.East) {
			sent.add(f.t, f.velocity)
		}
	}
	return sent, len(sent.east)*2 > len(fixes)
}

// roughVelocities serves to tell a jump from travel. Without sent velocities it takes the median
// of steps over an even number of fixes, which two alternating receivers do not disturb.
func roughVelocities(fixes []antennaFix) path {
	rough, sent := sentVelocities(fixes)
	if sent {
		return rough
	}
	var steps path
	for i, j := 0, 0; i < len(fixes); i++ {
		for j = i + 2; j < len(fixes) && fixes[j].t-fixes[i].t < 1.9; {
			j += 2
		}
		if j < len(fixes) {
			steps.add(fixes[i].t+1, fixes[j].position.Minus(fixes[i].position).Times(1/(fixes[j].t-fixes[i].t)))
		}
	}
	rough = path{}
	for i := 0; i < len(steps.east); i = steps.east.Index(steps.east[i].T + 1) {
		t := steps.east[i].T
		near := steps.between(t-4, t+4)
		rough.add(t, Vector{near.east.Median(), near.north.Median()})
	}
	return rough
}

// lane is the fixes that one antenna can have given.
type lane struct {
	fixes  []antennaFix
	offset Vector // of its recent fixes from dead reckoning
}

// oneAntenna keeps the fixes of one antenna, since the distance between two, or to a reflection, is
// not travel. A lasting jump of the position is closed up and its size returned.
func oneAntenna(fixes []antennaFix) (kept []antennaFix, jumpM float64) {
	rough := roughVelocities(fixes)
	if len(rough.east) < 3 {
		return fixes, 0
	}
	reckoned := path{rough.east.Integral(), rough.north.Integral()}
	first, last := rough.east[0].T, rough.east.Last().T
	offsets, scatter := make([]Vector, len(fixes)), make([]float64, 0, len(fixes))
	for i, f := range fixes {
		inside := min(max(f.t, first), last)
		offsets[i] = f.position.Minus(reckoned.at(inside)).Minus(rough.at(inside).Times(f.t - inside))
		if i >= 2 {
			scatter = append(scatter, min(offsets[i].Minus(offsets[i-1]).Length(), offsets[i].Minus(offsets[i-2]).Length()))
		}
	}
	gateM := max(3, 5*fit.Quantile(scatter, 0.5))

	var lanes []*lane
	for i, f := range fixes {
		var nearest *lane
		nearestM := math.Inf(1)
		for _, l := range lanes[max(0, len(lanes)-50):] {
			idleS := f.t - l.fixes[len(l.fixes)-1].t
			if apart := offsets[i].Minus(l.offset).Length(); apart < gateM+0.2*idleS && apart < nearestM {
				nearest, nearestM = l, apart
			}
		}
		if nearest == nil {
			nearest = &lane{offset: offsets[i]}
			lanes = append(lanes, nearest)
		} else if f.t-nearest.fixes[len(nearest.fixes)-1].t < 0.005 {
			continue
		}
		nearest.fixes, nearest.offset = append(nearest.fixes, f), nearest.offset.Plus(offsets[i]).Times(0.5)
	}
	return joinLanes(lanes, rough)
}

// joinLanes takes the longest lane, and those that follow or precede it without overlap.
func joinLanes(lanes []*lane, rough path) (kept []antennaFix, jumpM float64) {
	slices.SortStableFunc(lanes, func(a, b *lane) int { return len(b.fixes) - len(a.fixes) })
	kept = lanes[0].fixes
	for _, l := range lanes[1:] {
		ours, theirs, after := kept[len(kept)-1], l.fixes[0], true
		if theirs.t <= ours.t {
			ours, theirs, after = kept[0], l.fixes[len(l.fixes)-1], false
		}
		if len(l.fixes) < 5 || !after && theirs.t >= ours.t || math.Abs(theirs.t-ours.t) > 5 {
			continue
		}
		jump := theirs.position.Minus(ours.position).Minus(rough.at((ours.t + theirs.t) / 2).Times(theirs.t - ours.t))
		for i := range l.fixes {
			l.fixes[i].position = l.fixes[i].position.Minus(jump)
		}
		if jumpM = max(jumpM, jump.Length()); after {
			kept = append(kept, l.fixes...)
		} else {
			kept = append(l.fixes, kept...)
		}
	}
	return kept, jumpM
}

// frozenAt is when a receiver in static navigation first held its position although it had been
// moving a moment before, or NaN. A vessel cannot stop that abruptly.
func frozenAt(fixes []antennaFix) float64 {
	for start, end := 1, 1; start < len(fixes); start = end {
		for end = start + 1; end < len(fixes) && fixes[end].position == fixes[start].position && !(fixes[end].speedMps > 0); {
			end++
		}
		heldS := fixes[end-1].t - fixes[start].t
		if end-start < 3 || heldS < 1.5 {
			continue
		}
		before := start
		for before > 0 && fixes[start].t-fixes[before].t < 2 {
			before--
		}
		movedMps := fixes[start].position.Minus(fixes[before].position).Length() / (fixes[start].t - fixes[before].t)
		if sent := max(fixes[start-1].speedMps, fixes[start].speedMps); sent > 0.12 || math.IsNaN(sent) && movedMps > 0.25 && heldS >= 3 {
			return fixes[start].t
		}
	}
	return math.NaN()
}

// Froze reports whether the receiver has held its position in static navigation since a time.
func Froze(h *history.History, from float64) bool {
	_, fixes := h.Fixes(from, h.Now)
	return len(fixes) > 3 && !math.IsNaN(frozenAt(placeFixes(fixes, newClock(h, fixes), newPlane(fixes[0].LatitudeDeg, fixes[0].LongitudeDeg))))
}
