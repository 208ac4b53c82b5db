package reconcile

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/result"
)

// sentVelocities is the receiver's own velocities, if it sends them with most fixes and throughout.
func sentVelocities(fixes []fix) (_ plane.Path, sends bool) {
	const spikeMps = 0.5
	sent := plane.NewPath(len(fixes))
	for i, f := range fixes {
		spike := i > 0 && i < len(fixes)-1 && fixes[i+1].velocity.Minus(fixes[i-1].velocity).Length() < spikeMps/2 &&
			f.velocity.Minus(fixes[i-1].velocity).Length() > spikeMps
		if f.velocity.Known() && !spike {
			sent.Add(f.t, f.velocity)
		}
	}
	// Some receivers send no course at low speed, which is just where D and E lie.
	from, to := fixes[0].t, fixes[len(fixes)-1].t
	return sent, len(sent.East)*2 > len(fixes) && sent.East.LongestGap(from, to) <= positionsOf(fixes).East.LongestGap(from, to)+3
}

// leaps reports whether a velocity changes faster than any vessel's can.
func leaps(velocity plane.Path) bool {
	const leastMps, mostMps2 = 0.4, 0.6
	boundMps := max(leastMps, 10*max(velocity.East.Noise(), velocity.North.Noise()))
	for i := 1; i < len(velocity.East); i++ {
		if velocity.Index(i).Minus(velocity.Index(i-1)).Length() > boundMps+mostMps2*(velocity.East[i].T-velocity.East[i-1].T) {
			return true
		}
	}
	return false
}

// speedError is how sent velocities read against the positions: scale times the truth, dampingS late.
type speedError struct {
	scale, dampingS fit.Estimate
	misfitMps       float64 // that these two leave
}

const (
	// No receiver's speed is out by less than scaleTolerance for a reason that lasts.
	scaleTolerance = 0.02
	// Up to slightDampingS, damping is told from the positions' wander only by the stop as a whole.
	slightDampingS = 1.5
)

// compareSpeed regresses the travel over each few seconds on the velocities' integral and on their change.
func compareSpeed(positions, velocity plane.Path) speedError {
	const spanS, strideS, wildM = 8, 4, 1.5
	reckoned, smooth := velocity.Integral(), velocity.Smoothed(1.5)
	var rows fit.Rows
	var ratios []float64
	for t := velocity.East.First().T + 2; t+spanS+2 <= velocity.East.Last().T; t += strideS {
		moved, sailed := positions.SmoothAt(t+spanS, 1).Minus(positions.SmoothAt(t, 1)), reckoned.At(t+spanS).Minus(reckoned.At(t))
		change := smooth.At(t + spanS).Minus(smooth.At(t))
		rows.Add(moved.East, sailed.East, change.East)
		rows.Add(moved.North, sailed.North, change.North)
		if moved.Length() > spanS && sailed.Length() > 0 {
			ratios = append(ratios, moved.Length()/sailed.Length())
		}
	}
	e := speedError{fit.Unknown, fit.Unknown, math.NaN()}
	if len(ratios) < 3 {
		return e
	}
	// The median starts it off, since one jump would draw least squares along.
	ratio, residuals := fit.Quantile(ratios, 0.5), make([]float64, len(rows.Y))
	for i, moved := range rows.Y {
		residuals[i] = moved - ratio*rows.Columns[0][i]
	}
	fitted := rows.Without(residuals, 2*wildM).Solve(2, spanS/strideS)
	for i, moved := range rows.Y {
		residuals[i] = moved - fitted.Terms[0].Value*rows.Columns[0][i] - fitted.Terms[1].Value*rows.Columns[1][i]
	}
	kept := rows.Without(residuals, wildM)
	fitted = kept.Solve(2, spanS/strideS)
	share, lead := fitted.Terms[0], fitted.Terms[1]
	e.scale, e.misfitMps = fit.Estimate{Value: 1 / share.Value, Uncertainty: max(scaleTolerance, share.Uncertainty/share.Value/share.Value)}, fitted.RMS/spanS
	e.dampingS = fit.Estimate{Value: lead.Value / share.Value, Uncertainty: lead.Uncertainty / share.Value}
	if scale, _ := takenOut(e.scale, 1); e.scale.Known() {
		e.scale.Value = nearestUnit(scale, scaleTolerance/2)
		var rest fit.Rows // with the scale settled, the damping is known far better
		for i, moved := range kept.Y {
			rest.Add(moved*e.scale.Value-kept.Columns[0][i], kept.Columns[1][i])
		}
		e.dampingS = rest.Solve(1, spanS/strideS).Terms[0]
	}
	return e
}

// nearestUnit is the factor between two units of speed that a scale stands for, or else the scale.
func nearestUnit(scale, withinShare float64) float64 {
	const knot, kmh, mph = 1852.0 / 3600, 1 / 3.6, 0.44704
	for _, factor := range [...]float64{knot, knot / kmh, knot / mph, 1 / kmh} {
		for _, own := range [2]float64{factor, 1 / factor} {
			if math.Abs(scale/own-1) < withinShare {
				return own
			}
		}
	}
	return scale
}

// reconcileSpeed holds the sent velocities against the positions, and returns them without their errors.
func (tr *Track) reconcileSpeed(fixes []fix) (velocity plane.Path, sound bool) {
	const mostMisfitMps = 0.4
	w := &tr.Speed
	velocity, sends := sentVelocities(fixes)
	if !sends {
		w.Figures.Note("speed-from-positions")
		return velocity, false
	}
	tr.findContradiction(positionsOf(fixes), velocity)
	e := compareSpeed(positionsOf(fixes), velocity)
	if scale := fit.FirstKnown(e.scale.Value, 1); scale != 1 {
		velocity = plane.Path{East: velocity.East.Scaled(1 / scale), North: velocity.North.Scaled(1 / scale)}
		w.becomes(result.Corrected)
		w.Note("speed-scaled", "source", tr.Source, "scale", scale)
	}
	if e.misfitMps > mostMisfitMps || e.scale.Value <= 0 || leaps(velocity) && math.IsNaN(tr.FrozenAt) {
		tr.distrustSpeed()
		return velocity, false
	}
	if dampingS := e.dampingS.Value; e.dampingS.Differs(0) && dampingS > slightDampingS {
		velocity = plane.Path{East: velocity.East.Shifted(-dampingS, 0), North: velocity.North.Shifted(-dampingS, 0)}
		w.becomes(result.Corrected)
		w.Note("speed-damped", "source", tr.Source, "damping_s", dampingS)
	}
	if w.State == result.Unchecked && e.scale.Known() {
		w.becomes(result.Agreed)
		w.Figures.Note("speed-agrees", "misfit_mps", e.misfitMps)
	} else if w.State == result.Unchecked {
		w.Figures.Note("speed-unchecked")
	}
	return velocity, true
}

// findContradiction voids a track whose positions and velocities tell different stories throughout. Only a speed in
// another unit, or a velocity that stands, shows which of the two is at fault.
func (tr *Track) findContradiction(positions, velocity plane.Path) {
	const spanS, leastM, mostDeg, mostShare, unitShare = 8, 12, 15, 0.1, 0.03
	var scales, anglesDeg []float64
	reckoned, courses := velocity.Integral(), map[float64]bool{}
	for t := velocity.East.First().T; t+spanS <= velocity.East.Last().T; t += spanS {
		moved, sailed := positions.At(t+spanS).Minus(positions.At(t)), reckoned.At(t+spanS).Minus(reckoned.At(t))
		if sailed.Length() > leastM && moved.Length() > 0 {
			scales, anglesDeg = append(scales, sailed.Length()/moved.Length()), append(anglesDeg, math.Abs(plane.Wrapped(moved.BearingDeg()-sailed.BearingDeg(), 360)))
			courses[math.Round(100*sailed.BearingDeg())] = true
		}
	}
	if len(scales) < 3 || stands(velocity) || leaps(velocity) {
		return
	}
	if scale := fit.Quantile(scales, 0.5); math.Abs(scale-1) > mostShare && nearestUnit(scale, unitShare) == scale {
		tr.Fixes.becomes(result.Contradicted)
		tr.Fixes.Repeat("positions-against-speed", "source", tr.Source, "share_percent", 100/scale)
	} else if offDeg := fit.Quantile(anglesDeg, 0.5); offDeg > mostDeg && len(courses) > 1 {
		tr.Fixes.becomes(result.Contradicted)
		tr.Fixes.Repeat("positions-against-course", "source", tr.Source, "off_deg", offDeg)
	}
}

func (tr *Track) distrustSpeed() {
	tr.Speed = newWitness(GroundSpeed)
	tr.Speed.becomes(result.Corrected)
	tr.Speed.Note("speed-unsound", "source", tr.Source)
}

// GroundVelocity is the antenna's mean velocity over the fixes that arrived between two times, or NaN.
// It is quick and causal; a Track has the better one.
func (v *View) GroundVelocity(from, to float64) plane.Vector {
	_, fixes := v.Fixes(from, to)
	sent := meanSent(fixes)
	switch {
	case !sent.Known():
		return meanMoved(fixes)
	case v.Known.SpeedScale > 0:
		return sent.Times(1 / float64(v.Known.SpeedScale))
	}
	return sent
}

func meanSent(fixes []history.Fix) plane.Vector {
	var sum plane.Vector
	count := 0
	for _, f := range fixes {
		if f.SpeedMps == 0 {
			count++
		} else if !math.IsNaN(f.SpeedMps + f.CourseDeg) {
			sum, count = sum.Plus(plane.Bearing(f.CourseDeg).Times(f.SpeedMps)), count+1
		}
	}
	if count*2 <= len(fixes) {
		return plane.Nowhere
	}
	return sum.Times(1 / float64(count))
}

func meanMoved(fixes []history.Fix) plane.Vector {
	// Two noisy positions a moment apart give any velocity at all.
	if len(fixes) < 2 || fixes[len(fixes)-1].ArrivalS-fixes[0].ArrivalS < 0.9 {
		return plane.Nowhere
	}
	positions, m := plane.NewPath(len(fixes)), plane.NewMap(fixes[0].LatitudeDeg, fixes[0].LongitudeDeg)
	for _, f := range fixes {
		positions.Add(plane.Wrapped(f.TimeOfDayS-fixes[0].TimeOfDayS, dayS), m.Place(f.LatitudeDeg, f.LongitudeDeg))
	}
	return plane.Vector{East: fit.Fit(positions.East, 1).Slope(0), North: fit.Fit(positions.North, 1).Slope(0)}
}
