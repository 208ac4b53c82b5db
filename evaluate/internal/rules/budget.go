package rules

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// An entry's share of an uncertainty is found by judging the run again with that entry moved a little.
const (
	currentStepMps = 0.05
	// unevenShare is how far a river's current changes over the length of a stop, which no entry tells.
	unevenShare = 0.04
	// displacementShare is how well a displacement is known from the draught marks.
	displacementShare = 0.02
)

// judging measures and judges one manoeuvre under a view's entries.
type judging func(*reconcile.View) *judgement

// widen adds to each check's budget how far its value differs in another judgement, times a factor.
func (j *judgement) widen(term string, other *judgement, factor float64) {
	for i, c := range j.run.Checks {
		if theirs, found := other.check(c.Code, c.Condition); found {
			j.widenCheck(i, term, factor*float64(theirs.Value-c.Value))
		}
	}
}

func (j *judgement) widenCheck(i int, term string, size float64) {
	const negligible = 1e-3
	if maybe.AtLeast(math.Abs(size), negligible).Met() {
		j.budgets[i] = j.budgets[i].With(term, size)
		j.run.Checks[i].Uncertainty = result.Number(j.budgets[i].Total())
	}
}

func (j *judgement) check(name string, condition bool) (result.Check, bool) {
	for _, c := range j.run.Checks {
		if c.Code == name && c.Condition == condition {
			return c, true
		}
	}
	return result.Check{}, false
}

// allowForEntries adds the uncertainties of the current, its bearing and the displacement.
func (j *judgement) allowForEntries(v *reconcile.View, judge judging, currentMps float64) {
	moved := func(term string, factor float64, change func(*trial.Trial)) *judgement {
		own := *j.trial
		change(&own)
		other := judge(v.Under(&own))
		j.widen(term, other, factor)
		return other
	}
	water := j.trial.Water
	if maybe.Above(currentMps, 0).Met() {
		other := moved("entered-current", currentMps/currentStepMps, func(t *trial.Trial) {
			// The step must not carry the current into another class of water.
			if t.Water.CurrentMps += currentStepMps; Standing(t) != Standing(j.trial) || maybe.Above(water.CurrentMps, (minFlowingMps+maxFlowingMps)/2).Met() {
				t.Water.CurrentMps = water.CurrentMps - currentStepMps
			}
			if water.CurrentMps == 0 { // then it might set any way, and counts most along the course
				courseDeg := fit.FirstKnown(j.measured.Track.Velocity.At(j.measured.StartS).BearingDeg(), 0)
				t.Water.DownstreamDeg = &courseDeg
			}
		})
		if j.run.Kind == result.KindStopping && !Standing(j.trial) {
			j.widen("uneven-current", other, unevenShare*water.CurrentMps/currentStepMps)
		}
	}
	if water.DownstreamDeg != nil && j.trial.Reach == nil && !Standing(j.trial) && j.run.Kind != result.KindEvasive {
		moved("entered-bearing", 1, func(t *trial.Trial) {
			turnedDeg := *water.DownstreamDeg + reconcile.TypedBearingDeg
			t.Water.DownstreamDeg = &turnedDeg
		})
	}
	if stop, is := j.run.Detail.(*result.Stopping); is && stop.Correction != nil {
		moved("entered-displacement", 1, func(t *trial.Trial) { t.Load.DisplacementM3 *= 1 + displacementShare })
	}
}

// allowForDepth adds the depth's uncertainty to the conditions on it, and to the choice of the column of t4.
func (j *judgement) allowForDepth(depthM float64) {
	for i, c := range j.run.Checks {
		if c.Code == keelClearanceName || c.Code == depthName {
			j.widenCheck(i, "entered-depth", depthM)
		}
	}
	swerve, is := j.run.Detail.(*result.Evasive)
	for _, side := range [2]float64{-1, 1} {
		own := *j.trial
		own.Water.DepthM += side * depthM
		if is && maybe.AtMost(swerve.T4S, EvasiveLimitsFor(&own).LimitT4S).Met() != maybe.AtMost(swerve.T4S, swerve.LimitT4S).Met() {
			j.near = append(j.near, "column-of-depth")
			return
		}
	}
}

// closeBudgets writes each budget into its check, and the judged value's uncertainty into the kind's own field.
func (j *judgement) closeBudgets() {
	for i, budget := range j.budgets {
		c := &j.run.Checks[i]
		for _, term := range slices.SortedStableFunc(slices.Values(budget), func(a, b fit.Term) int { return cmp.Compare(b.Size, a.Size) }) {
			if size := result.Number(term.Size); size.Known() && size.Rounded(3) != 0 && c.Value.Known() {
				c.Budget = append(c.Budget, result.Term{Name: term.Name, Uncertainty: size})
			}
		}
		if stop, is := j.run.Detail.(*result.Stopping); is && c.Code == standardDistanceName {
			stop.SStandardUncertaintyM = c.Uncertainty
		}
	}
}
