// Package rules holds the regulations' tables and formulae, and judges measured manoeuvres by them.
// Comments cite the administrative instructions of Directive 2008/126/EC unless they name another text.
package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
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

	finding.List
	measured *measure.Run
	budgets  []fit.Budget // of each of the run's checks
	worded   map[int]int  // the findings that word a check, with its position
	near     []string     // what else may lie on the other side of a bound
}

func newJudgement(t *trial.Trial, kind, title string) *judgement {
	j := &judgement{trial: t, set: For(t), run: result.NewRun(kind, title), worded: map[int]int{}}
	j.run.Rules, j.run.Formation = j.set.Name, t.State.Name
	return j
}

// take copies what every measurement has, and checks the set's conditions of all tests.
func (j *judgement) take(m *measure.Run) {
	r := j.run
	j.measured, r.Start, r.Simulated, r.ByHand = m, result.UnixS(m.UTC), m.Simulated, m.ByHand
	r.StartKm, r.EndKm = result.Number(m.StartKm), result.Number(m.EndKm)
	r.Witnesses, r.Moments = append(r.Witnesses, m.Witnesses...), append(r.Moments, m.Moments...)
	r.Quality, r.Marks = append(r.Quality, m.Quality...), append(r.Marks, m.Marks...)
	r.Span = result.Span{StartMs: int64(m.StartS * 1000), EndMs: int64(m.EndS * 1000)}
	if m.OffCurrentDeg <= 90 {
		r.Direction = result.Downstream
	} else if m.OffCurrentDeg > 90 {
		r.Direction = result.Upstream
	}
	if j.List = slices.Concat(j.List, m.List, j.trial.Doubts); r.Kind != result.KindCurrent {
		j.set.conditions(j, m)
	}
}

// number is an estimate's value for a result.
func number(e fit.Estimate) result.Number { return result.Number(e.Value) }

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

// hold compares a value with a requirement, and reports whether it is met. Without a budget the whole
// uncertainty is the instruments'.
func (j *judgement) hold(r requirement, value fit.Estimate, condition bool, budget fit.Budget) (met bool) {
	margin := math.Inf(1)
	if !math.IsNaN(r.min) {
		margin = value.Value - r.min
	}
	if !math.IsNaN(r.max) {
		margin = min(margin, r.max-value.Value)
	}
	if budget == nil && value.Uncertainty > 0 {
		budget = budget.With("instruments", value.Uncertainty)
	}
	j.budgets = append(j.budgets, budget)
	j.run.Checks = append(j.run.Checks, result.Check{Name: r.name, Condition: condition, Value: result.Number(value.Value), Uncertainty: result.Number(value.Uncertainty),
		Unit: r.unit, Min: result.Number(r.min), Max: result.Number(r.max), Margin: result.Number(margin), Clause: j.set.clauses[r.topic]})
	return margin >= -tiny
}

// word adds a finding about the latest check. Its values are put in at the end, when the budget is complete.
func (j *judgement) word(f finding.Finding) {
	j.worded[len(j.List)], j.List = len(j.run.Checks)-1, append(j.List, f)
}

// condition is a requirement of the test itself: missing it, or not knowing, gives repeat.
func (j *judgement) condition(r requirement, value fit.Estimate) {
	if met := j.hold(r, value, true, nil); !value.Known() {
		j.Repeat("not-measured", "check", r.name)
	} else if !met {
		j.word(finding.New(finding.Repeat, "condition-missed"))
	}
}

// limit is a requirement on the craft: missing it gives fail. An unknown value never passes.
func (j *judgement) limit(r requirement, value fit.Estimate, budget ...fit.Term) {
	if !j.set.Has(j.run.Kind) {
		r.min, r.max = none, none
	}
	switch met := j.hold(r, value, false, budget); {
	case !value.Known():
		if j.Valid() {
			j.Repeat("not-measured", "check", r.name)
		}
	case math.IsNaN(r.min) && math.IsNaN(r.max):
		if j.Valid() && len(j.Of(finding.Undecided)) == 0 {
			j.Undecided("no-limit", "check", r.name)
		}
	case met:
		j.word(finding.New(finding.Pass, "limit-met"))
	default:
		j.word(finding.New(finding.Fail, "limit-missed"))
	}
}

// verdict is the gravest severity so far: repeat outranks undecided, and both outrank fail and pass.
func (j *judgement) verdict() finding.Severity {
	for _, severity := range [...]finding.Severity{finding.Repeat, finding.Undecided, finding.Fail, finding.Pass} {
		if len(j.Of(severity)) > 0 {
			return severity
		}
	}
	return finding.Note
}

// conclude gives the verdict, with the findings that bear on it.
func (j *judgement) conclude() *result.Run {
	r := j.run
	j.closeBudgets()
	for at, i := range j.worded {
		c := r.Checks[i]
		j.List[at].Values = finding.Values("check", c.Name, "value", c.Value, "uncertainty", c.Uncertainty, "min", c.Min, "max", c.Max, "unit", c.Unit)
	}
	if j.verdict() == finding.Note {
		j.Repeat("nothing-measured")
	}
	verdict, near := j.verdict(), []string{}
	for _, condition := range [2]bool{false, true} {
		for _, c := range r.Checks {
			if c.Condition == condition && c.Marginal() {
				near = append(near, c.Name)
			}
		}
	}
	if near = append(near, j.near...); len(near) > 0 && (verdict == finding.Pass || verdict == finding.Fail) {
		r.Marginal = true
		j.Note("marginal", "checks", near)
	}
	r.Verdict, r.Findings = string(verdict), append(j.Of(verdict), j.Of(finding.Note)...)
	if j.measured.Trace != nil {
		r.Trace = j.measured.Trace()
	}
	r.ID = "undated-" + r.Kind
	if !r.Start.IsZero() {
		r.ID = r.Start.Format("20060102T150405Z-") + r.Kind
	}
	return r
}

func exact(value float64) fit.Estimate { return fit.Estimate{Value: value} }
