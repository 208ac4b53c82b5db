// Package rules holds the regulations' tables and formulae, and judges measured manoeuvres by them.
// Comments cite the administrative instructions of Directive 2008/126/EC unless they name another text.
package rules

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/result"
	"navtrial/internal/trial"
)

// none is a bound or value that does not exist.
var none = math.NaN()

// tiny keeps a value that is exactly on a bound, such as 4.2 / 3.0, from falling off it in binary.
const tiny = 1e-9

// judgement collects what speaks for and against one run.
type judgement struct {
	trial *trial.Trial
	set   *Set
	run   *result.Run

	repeats, undecideds, fails, passes []string
	nearLimit, nearCondition           []string
}

func newJudgement(t *trial.Trial, kind, title string) *judgement {
	j := &judgement{trial: t, set: For(t), run: result.NewRun(kind, title)}
	j.run.Rules, j.run.Formation = j.set.Name, t.State.Name
	return j
}

// take copies what every measurement has, and checks the set's conditions of all tests.
func (j *judgement) take(m *measure.Run) {
	r := j.run
	r.Start, r.Simulated, r.ByHand, r.Trace = result.UnixS(m.UTC), m.Simulated, m.ByHand, m.Trace
	r.StartKm, r.EndKm = result.Number(m.StartKm), result.Number(m.EndKm)
	r.Notes, r.Moments = append(append(r.Notes, m.Notes...), j.trial.Doubts...), append(r.Moments, m.Moments...)
	r.Quality, r.Marks = append(r.Quality, m.Quality...), append(r.Marks, m.Marks...)
	r.Span = result.Span{StartMs: int64(m.StartS * 1000), EndMs: int64(m.EndS * 1000)}
	if m.OffCurrentDeg <= 90 {
		r.Direction = result.Downstream
	} else if m.OffCurrentDeg > 90 {
		r.Direction = result.Upstream
	}
	if j.repeats = append(j.repeats, m.Faults...); r.Kind != result.KindCurrent {
		j.set.conditions(j, m)
	}
}

// number is an estimate's value for a result.
func number(e fit.Estimate) result.Number { return result.Number(e.Value) }

func (j *judgement) notef(format string, args ...any) {
	j.run.Notes = append(j.run.Notes, fmt.Sprintf(format, args...))
}

func (j *judgement) repeatf(format string, args ...any) {
	j.repeats = append(j.repeats, fmt.Sprintf(format, args...))
}

func (j *judgement) undecidedf(format string, args ...any) {
	j.undecideds = append(j.undecideds, fmt.Sprintf(format, args...))
}

// reading records that a choice between readings of the texts affected this run.
func (j *judgement) reading(text string) {
	if !slices.Contains(j.run.Readings, text) {
		j.run.Readings = append(j.run.Readings, text)
	}
}

// requirement is a quantity with its bounds; either may be none.
type requirement struct {
	name, unit string
	min, max   float64
	topic      topic
}

// hold compares a value with a requirement, and words the outcome.
func (j *judgement) hold(r requirement, value fit.Estimate, condition bool) (met, near bool, sentence string) {
	margin := math.Inf(1)
	if !math.IsNaN(r.min) {
		margin = value.Value - r.min
	}
	if !math.IsNaN(r.max) {
		margin = min(margin, r.max-value.Value)
	}
	check := result.Check{Name: r.name, Condition: condition, Value: result.Number(value.Value), Uncertainty: result.Number(value.Uncertainty),
		Unit: r.unit, Min: result.Number(r.min), Max: result.Number(r.max), Margin: result.Number(margin), Clause: j.set.clauses[r.topic]}
	j.run.Checks = append(j.run.Checks, check)
	met = margin >= -tiny
	sentence = fmt.Sprintf("%s is %s; it must be %s.", r.name, check.Measured(), check.Bounds())
	if met {
		sentence = fmt.Sprintf("%s is %s, which meets the requirement of %s.", r.name, check.Measured(), check.Bounds())
	}
	return met, math.Abs(margin) < value.Uncertainty, sentence
}

// condition is a requirement of the test itself: missing it, or not knowing, gives repeat.
func (j *judgement) condition(r requirement, value fit.Estimate) {
	switch met, near, sentence := j.hold(r, value, true); {
	case !value.Known():
		j.repeatf("%s could not be measured.", r.name)
	case !met:
		j.repeats = append(j.repeats, sentence)
	case near:
		j.nearCondition = append(j.nearCondition, r.name)
	}
}

// limit is a requirement on the craft: missing it gives fail. An unknown value never passes.
func (j *judgement) limit(r requirement, value fit.Estimate) {
	if !j.set.Has(j.run.Kind) {
		r.min, r.max = none, none
	}
	met, near, sentence := j.hold(r, value, false)
	switch {
	case !value.Known():
		if len(j.repeats) == 0 {
			j.repeatf("%s could not be measured.", r.name)
		}
		return
	case math.IsNaN(r.min) && math.IsNaN(r.max):
		if len(j.repeats)+len(j.undecideds) == 0 {
			j.undecidedf("%s has no limit under these rules.", r.name)
		}
	case met:
		j.passes = append(j.passes, sentence)
	default:
		j.fails = append(j.fails, sentence)
	}
	if near {
		j.nearLimit = append(j.nearLimit, r.name)
	}
}

// valid reports whether nothing so far calls for a repeat.
func (j *judgement) valid() bool { return len(j.repeats) == 0 }

// conclude gives the verdict: repeat outranks undecided, and both outrank fail and pass.
func (j *judgement) conclude() *result.Run {
	r := j.run
	switch {
	case len(j.repeats) > 0:
		r.Verdict, r.Reasons = result.Repeat, j.repeats
	case len(j.undecideds) > 0:
		r.Verdict, r.Reasons = result.Undecided, j.undecideds
	case len(j.fails) > 0:
		r.Verdict, r.Reasons = result.Fail, j.fails
	case len(j.passes) > 0:
		r.Verdict, r.Reasons = result.Pass, j.passes
	default:
		r.Verdict, r.Reasons = result.Repeat, []string{"Nothing could be measured."}
	}
	if near := append(j.nearLimit, j.nearCondition...); len(near) > 0 && (r.Verdict == result.Pass || r.Verdict == result.Fail) {
		r.Marginal = true
		j.notef("Marginal: the bound lies within the measurement's uncertainty for: %s.", strings.Join(near, "; "))
	}
	r.ID = "undated-" + r.Kind
	if !r.Start.IsZero() {
		r.ID = r.Start.Format("20060102T150405Z-") + r.Kind
	}
	return r
}

func exact(value float64) fit.Estimate { return fit.Estimate{Value: value} }
