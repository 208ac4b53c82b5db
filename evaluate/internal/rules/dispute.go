package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// weigh judges a measured manoeuvre, holds its entries against the instruments, and completes its budgets.
func weigh(v *reconcile.View, judge judging) *result.Run {
	j := judge(v)
	m := j.measured
	if !m.Begun || j.run.Kind == result.KindCurrent {
		return j.conclude()
	}
	current := v.Current(m.Track, m.Straight)
	depth := v.Depth(reconcile.Stretch{From: m.StartS - 2*reconcile.ApproachS, To: m.EndS}, m.WashS, LeastDepthM(j.trial))
	j.suspectReversal(v, &current)
	j.allowForEntries(v, judge, current.Uncertainty)
	j.allowForDepth(depth.Uncertainty)
	j.settle(v, judge, []reconcile.Entry{current, depth})
	j.voidIfTooWide()
	if !current.Disputed() && !depth.Disputed() {
		j.offerAcceptance()
	}
	j.noteUnchecked()
	return j.conclude()
}

// settle judges the run again under what the instruments give for the disputed entries. If that matters,
// the run waits for the surveyor; if not, its uncertainty covers both.
func (j *judgement) settle(v *reconcile.View, judge judging, entries []reconcile.Entry) {
	asMeasured := j.trial
	var disputes finding.List
	for _, e := range entries {
		j.run.Witnesses = append(j.run.Witnesses, e.Result())
		if told := e.List; e.Disputed() {
			// The contradiction is the last of an entry's findings.
			asMeasured, disputes, j.List = e.AsMeasured(asMeasured), append(disputes, told[len(told)-1]), append(j.List, told[:len(told)-1]...)
		} else if j.List = append(j.List, told...); e.Confirmed {
			j.Note("entry-confirmed", "quantity", e.Quantity, "key", told[len(told)-1].Key)
		}
	}
	if len(disputes) == 0 {
		return
	}
	other := judge(v.Frozen().Under(asMeasured))
	severity, entered, measured := finding.Note, j.verdict(), other.verdict()
	switch {
	case entered == finding.Repeat && measured == finding.Repeat:
		if !slices.EqualFunc(j.Of(finding.Repeat), other.Of(finding.Repeat), func(a, b finding.Finding) bool { return a.Code == b.Code }) {
			severity = finding.Repeat
		}
	case entered != measured || j.dependsOnDispute(other):
		severity = finding.Undecided
		j.dropRepeats()
	default:
		j.widen("contradicted-entry", other, 1)
	}
	for _, f := range disputes {
		j.List = append(j.List, f.As(severity))
	}
	ours, _ := j.run.Deciding()
	theirs, _ := other.run.Deciding()
	if severity == finding.Undecided {
		j.Undecided("entry-decides", "entered_verdict", string(entered), "measured_verdict", string(measured), "check", ours.Code, "symbol", ours.Unit,
			"entered", ours.Value, "measured", theirs.Value, "entered_limit", fit.FirstKnown(float64(ours.Max), float64(ours.Min)),
			"measured_limit", fit.FirstKnown(float64(theirs.Max), float64(theirs.Min)), "key", disputes[0].Key)
	} else if entered != finding.Repeat {
		j.Note("entry-decides-nothing")
	}
}

// dependsOnDispute reports whether the same verdict would still certify something else, or could not be relied on.
func (j *judgement) dependsOnDispute(other *judgement) bool {
	// An uncertainty above mostShare of the value is of no use on a certificate.
	const mostShare = 0.03
	if ours, is := j.run.Detail.(*result.Stopping); is {
		theirs := other.run.Detail.(*result.Stopping)
		if ours.LimitM != theirs.LimitM || maybe.AtLeast(math.Abs(float64(ours.PermittedDisplacementM3-theirs.PermittedDisplacementM3)), 1).Met() {
			return true
		}
	}
	return slices.ContainsFunc(j.run.Checks, func(c result.Check) bool {
		theirs, _ := other.check(c.Code, c.Condition)
		shift := math.Abs(float64(theirs.Value - c.Value))
		return !c.Condition && maybe.Above(shift, c.Uncertainty/2).Met() &&
			(maybe.Above(shift, mostShare*math.Abs(float64(c.Value))).Met() || maybe.Below(math.Abs(float64(c.Margin)), math.Hypot(shift, float64(c.Uncertainty))).Met())
	})
}

// dropRepeats leaves out the conditions that only the disputed entry made the run miss. The checks still show them.
func (j *judgement) dropRepeats() {
	all, worded := j.List, j.worded
	j.List, j.worded = nil, map[int]int{}
	for at, f := range all {
		if f.Severity == finding.Repeat {
			continue
		}
		if check, is := worded[at]; is {
			j.worded[len(j.List)] = check
		}
		j.List = append(j.List, f)
	}
}

// suspectReversal finds a bearing that was entered as the wind's is, from where the water comes. With no
// other witness, the engine is one: it cannot give just any speed.
func (j *judgement) suspectReversal(v *reconcile.View, current *reconcile.Entry) {
	// A craft that is being tried makes leastKmh at least. No propeller turns more than efficiency of its power into thrust.
	const leastKmh, efficiency = 6, 0.8
	m := j.measured
	velocity := m.Track.Velocity.Between(max(m.Straight.From, m.Straight.To-reconcile.ApproachS), m.Straight.To).Mean()
	entered := m.Track.Current.At(m.Straight.To)
	enteredKmh, reversedKmh := velocity.Minus(entered).Length()*plane.KmhPerMps, velocity.Plus(entered).Length()*plane.KmhPerMps
	if current.State != result.Unchecked || Standing(j.trial) || j.run.Kind == result.KindSteerageway || j.run.Kind == result.KindSecondPropulsion {
		return
	}
	mostKmh := math.Cbrt(efficiency*j.trial.Vessel.PowerKW/newStoppingCraft(j.trial).resistanceKns2M2) * plane.KmhPerMps
	inBand := func(kmh float64) bool { return maybe.Between(kmh, j.set.ApproachKmh[0], j.set.ApproachKmh[1]).Met() }
	if maybe.Between(enteredKmh, leastKmh, mostKmh).Missed() && maybe.Between(reversedKmh, underWayKmh, mostKmh).Met() {
		current.DisputeCurrent(v, entered, entered.Times(-1), []string{"propulsion"})
	} else if !j.Valid() && !inBand(enteredKmh) && inBand(reversedKmh) {
		j.Repeat("bearing-perhaps-reversed", "reversed_kmh", reversedKmh, "key", reconcile.BearingKey)
	}
}

// voidIfTooWide refuses a value that its witnesses leave so open that it shows nothing.
func (j *judgement) voidIfTooWide() {
	const mostShare = 0.25 // of the limit
	if c, found := j.run.Deciding(); found && j.Valid() && result.Unprompted(j.run.Kind) && maybe.Above(c.Uncertainty, mostShare*c.Max).Met() {
		j.List = append(j.List, about(finding.New(finding.Repeat, "too-uncertain"), c))
	}
}

// noteUnchecked names what the verdict rests on with no second witness.
func (j *judgement) noteUnchecked() {
	var unchecked []string
	for _, w := range j.run.Witnesses {
		if w.State == result.Unchecked {
			unchecked = append(unchecked, w.Quantity)
		}
	}
	if len(unchecked) > 0 {
		j.Note("unchecked", "quantities", unchecked)
	}
}

// Spoils reports whether a disputed entry would keep a run that began now from a verdict.
func Spoils(t *trial.Trial, e reconcile.Entry) bool {
	// A bearing within slightDeg moves the current along the course by less than a typed one is out anyway.
	const slightDeg = 18
	if !e.Disputed() {
		return false
	}
	measured := e.AsMeasured(t)
	if e.Quantity == reconcile.Depth {
		return maybe.AtLeast(measured.Water.DepthM, LeastDepthM(t)) != maybe.AtLeast(t.Water.DepthM, LeastDepthM(t)) ||
			For(t).Has(result.KindEvasive) && EvasiveLimitsFor(measured).LimitT4S != EvasiveLimitsFor(t).LimitT4S
	}
	turnedDeg := plane.Wrapped(trial.Or(measured.Water.DownstreamDeg, 0)-trial.Or(t.Water.DownstreamDeg, 0), 360)
	return measured.Water.CurrentMps != t.Water.CurrentMps || maybe.Above(math.Abs(turnedDeg), slightDeg).Met() || measured.Reach != t.Reach
}
