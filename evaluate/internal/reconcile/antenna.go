package reconcile

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/plane"
)

// fix is one on the map and on the lines' clock.
type fix struct {
	t        float64
	position plane.Vector
	velocity plane.Vector // NaN where none was sent
	speedMps float64
}

func byTime(a, b fix) int { return cmp.Compare(a.t, b.t) }

func placeFixes(fixes []history.Fix, c Clock, m plane.Map) []fix {
	placed := make([]fix, 0, len(fixes))
	for _, f := range fixes {
		if t := c.stamp(f); !math.IsNaN(t) {
			placed = append(placed, fix{t, m.Place(f.LatitudeDeg, f.LongitudeDeg), plane.Bearing(f.CourseDeg).Times(f.SpeedMps), f.SpeedMps})
		}
	}
	slices.SortStableFunc(placed, byTime)
	return placed
}

func positionsOf(fixes []fix) plane.Path {
	positions := plane.NewPath(len(fixes))
	for _, f := range fixes {
		positions.Add(f.t, f.position)
	}
	return positions
}

// steppedVelocities comes from the positions alone. It is the median of steps over an even number of
// fixes, which neither a jump nor two alternating receivers disturb.
func steppedVelocities(fixes []fix) (rough plane.Path) {
	const stepS, halfS = 1.9, 5
	var steps plane.Path
	for i, j := 0, 0; i < len(fixes); i++ {
		for j = i + 2; j < len(fixes) && fixes[j].t-fixes[i].t < stepS; {
			j += 2
		}
		if j < len(fixes) {
			steps.Add(fixes[i].t+1, fixes[j].position.Minus(fixes[i].position).Times(1/(fixes[j].t-fixes[i].t)))
		}
	}
	for i := 0; i < len(steps.East); i = steps.East.Index(steps.East[i].T + 1) {
		t := steps.East[i].T
		near := steps.Between(t-halfS, t+halfS)
		rough.Add(t, plane.Vector{East: near.East.Median(), North: near.North.Median()})
	}
	return rough
}

// offsets is how far each fix lies from dead reckoning on some velocities.
func offsets(fixes []fix, velocity plane.Path) plane.Path {
	reckoned, apart := velocity.Integral(), plane.NewPath(len(fixes))
	first, last := velocity.East.First().T, velocity.East.Last().T
	for _, f := range fixes {
		inside := min(max(f.t, first), last)
		expected := reckoned.At(inside)
		if inside != f.t {
			expected = expected.Plus(velocity.At(inside).Times(f.t - inside))
		}
		apart.Add(f.t, f.position.Minus(expected))
	}
	return apart
}

const (
	// leastApartM tells two antennas from one that is noisy.
	leastApartM = 3
	// sameTimeS between two fixes makes them one.
	sameTimeS = 0.005
)

// zigzags reports whether more than a stray few of the fixes leave the line between their neighbours.
func zigzags(fixes []fix) bool {
	const strayShare = 0.03
	count := 0.0
	for i := 2; i < len(fixes); i++ {
		a, b, c := fixes[i-2], fixes[i-1], fixes[i]
		if c.t-b.t < sameTimeS {
			return true
		}
		if between := a.position.Plus(c.position.Minus(a.position).Times((b.t - a.t) / (c.t - a.t))); b.position.Minus(between).Length() > leastApartM {
			count++
		}
	}
	return count > strayShare*float64(len(fixes))
}

// lane is the fixes that one antenna can have given.
type lane struct {
	fixes  []fix
	offset plane.Vector // of its recent fixes from dead reckoning
}

// oneAntenna leaves one fix for each moment, since the distance between two antennas is not travel.
// Where the main lane has a hole, as after a step of the position, the others fill it.
func oneAntenna(fixes []fix) []fix {
	if !zigzags(fixes) {
		return fixes
	}
	rough := steppedVelocities(fixes)
	if len(rough.East) < 3 {
		return fixes
	}
	lanes := sortIntoLanes(fixes, offsets(fixes, rough))
	slices.SortStableFunc(lanes, func(a, b *lane) int { return len(b.fixes) - len(a.fixes) })
	kept := lanes[0].fixes
	holeS := 0.75 * positionsOf(kept).East.Period()
	for _, l := range lanes[1:] {
		filling := slices.DeleteFunc(l.fixes, func(f fix) bool {
			i := sort.Search(len(kept), func(i int) bool { return kept[i].t >= f.t })
			return i > 0 && f.t-kept[i-1].t < holeS || i < len(kept) && kept[i].t-f.t < holeS || i > 0 && i < len(kept) && kept[i].t-kept[i-1].t < 4*holeS
		})
		if len(filling) > 0 {
			kept = append(kept, filling...)
			slices.SortStableFunc(kept, byTime)
		}
	}
	return kept
}

func sortIntoLanes(fixes []fix, apart plane.Path) (lanes []*lane) {
	const openLanes, wanderMps = 50, 0.2
	scatter := make([]float64, 0, len(fixes))
	for i := 2; i < len(fixes); i++ {
		scatter = append(scatter, min(apart.Index(i).Minus(apart.Index(i-1)).Length(), apart.Index(i).Minus(apart.Index(i-2)).Length()))
	}
	gateM := max(leastApartM, 5*fit.Quantile(scatter, 0.5))
	for i, f := range fixes {
		var nearest *lane
		nearestM := math.Inf(1)
		for _, l := range lanes[max(0, len(lanes)-openLanes):] {
			idleS := f.t - l.fixes[len(l.fixes)-1].t
			if offM := apart.Index(i).Minus(l.offset).Length(); offM < gateM+wanderMps*idleS && offM < nearestM {
				nearest, nearestM = l, offM
			}
		}
		if nearest == nil {
			nearest = &lane{offset: apart.Index(i)}
			lanes = append(lanes, nearest)
		} else if f.t-nearest.fixes[len(nearest.fixes)-1].t < sameTimeS {
			continue
		}
		nearest.fixes, nearest.offset = append(nearest.fixes, f), nearest.offset.Plus(apart.Index(i)).Times(0.5)
	}
	return lanes
}
