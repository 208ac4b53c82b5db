package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// plan is the checklist of one formation in one load state, as a set's programme fills it.
type plan struct {
	Configuration
	set     *Set
	trial   *trial.Trial
	entries *trial.Trial // the file in force, for what is entered after the runs
	sailed  []Sailed
	exempt  finding.List // why the rules ask nothing of this craft
}

func (p *plan) task(kind string) *Task {
	own, _ := p.set.test(kind)
	return &Task{result.Task{Kind: kind, Guide: own.guide, Declared: !result.Unprompted(kind)}, Title(kind, "")}
}

// valid is the runs of a task that can count, oldest first.
func (p *plan) valid(task *Task) (valid []Sailed) {
	for _, s := range p.sailed {
		e, evasive := s.Run.Detail.(*result.Evasive)
		if s.Run.Counts() && s.Run.Kind == task.Kind && (!evasive || e.Side == task.Side && float64(e.RudderDeg) == task.RudderDeg) {
			valid = append(valid, s)
		}
	}
	return valid
}

// add puts an open requirement on the list, and returns it to be filled in.
func (p *plan) add(test topic, title, required finding.Finding, task *Task) *Item {
	p.Items = append(p.Items, &Item{Item: result.Item{Test: test, Clause: p.set.clauses[test], State: result.Open, RunIDs: []string{}},
		Title: title, Required: required, Task: task})
	return p.Items[len(p.Items)-1]
}

// latest is a requirement that the latest valid run decides. It returns that run too, if there is one.
func (p *plan) latest(task *Task, required finding.Finding) (item *Item, counting Sailed) {
	item = p.add(task.Kind, task.Title, required, task)
	if valid := p.valid(task); len(valid) > 0 {
		counting = valid[len(valid)-1]
		item.decideBy(counting.Run)
	}
	return item, counting
}

func (item *Item) decideBy(run *result.Run) {
	item.State, item.Marginal, item.RunIDs, item.Findings, item.Result = run.Verdict, run.Marginal, []string{run.ID}, nil, nil
	if c, found := run.Deciding(); found {
		item.Result, item.Required = finding.List{about(finding.Phrase("check-measured"), c)}, about(finding.Phrase("check-bounds"), c)
	}
	if run.Verdict == result.Undecided {
		item.Findings = run.Grounds()[:1]
	} else if run.ByHand {
		item.Findings.Note("counts-by-hand")
	}
}

// mean is a requirement that the mean of all valid runs decides, once there are two.
func (p *plan) mean(kind, direction string, required finding.Finding) {
	task := p.task(kind)
	task.Title = Title(kind, direction)
	item := p.add(kind, task.Title, required, task)
	runs := slices.DeleteFunc(p.valid(task), func(s Sailed) bool { return direction != "" && s.Run.Direction != direction })
	for _, s := range runs {
		item.RunIDs = append(item.RunIDs, s.Run.ID)
	}
	if len(runs) < 2 {
		item.Findings.Note("runs-lacking", "sailed", len(runs))
		return
	}
	item.State = result.Pass
	for _, check := range runs[len(runs)-1].Run.Checks {
		if check.Condition {
			continue
		}
		mean := meanOf(check, runs)
		item.Result = append(item.Result, about(finding.Phrase("check-measured"), mean))
		item.Marginal = item.Marginal || maybe.Below(math.Abs(float64(mean.Margin)), mean.Uncertainty).Met()
		switch met := maybe.AtLeast(mean.Margin, 0); {
		case met.Met():
		case met.Missed() && !maybe.AtMost(mean.Value, maybe.Entered(float64(mean.OrMax))).Met():
			item.State = result.Fail
		case item.State != result.Fail:
			item.State = result.Undecided
		}
	}
	if item.State == result.Undecided {
		item.Findings.Undecided("mean-undecided", "key", "expert.stopping_limit")
	} else {
		item.Findings.Note("mean-of-runs", "sailed", len(runs))
	}
}

func meanOf(check result.Check, runs []Sailed) result.Check {
	check.Value, check.Uncertainty = 0, 0
	for _, s := range runs {
		own := result.Check{Value: result.Unknown}
		if i := slices.IndexFunc(s.Run.Checks, func(c result.Check) bool { return c.Name == check.Name && !c.Condition }); i >= 0 {
			own = s.Run.Checks[i]
		}
		check.Value, check.Uncertainty = check.Value+own.Value/result.Number(len(runs)), check.Uncertainty+own.Uncertainty/result.Number(len(runs))
	}
	check.Margin = between(check.Min, check.Max).margin(maybe.Of(check.Value)).Number()
	return check
}

// attested is a requirement that the surveyor answers under [attest].
func (p *plan) attested(test topic, key, answer string) *Item {
	item := p.add(test, finding.Phrase("attestation", "what", key), finding.Phrase("to-be-attested"), nil)
	switch item.Test = key; answer {
	case "yes":
		item.State, item.Result = result.Pass, finding.List{finding.Phrase("attested")}
	case "no":
		item.State, item.Result = result.Fail, finding.List{finding.Phrase("denied")}
	default:
		item.Findings.Note("not-attested", "key", "attest."+key)
	}
	return item
}

// entered is a requirement that an entry decides. Without those of some keys it stays open.
func (p *plan) entered(r requirement, value maybe.Value, keys ...string) {
	check := r.check(exact(value.Float()))
	item := p.add(r.topic, about(finding.Phrase("check-name"), check), about(finding.Phrase("check-bounds"), check), nil)
	met := maybe.AtLeast(check.Margin, 0)
	if met.Unknown() {
		item.Findings.Note("not-entered", "keys", keys, "key", keys[0])
		return
	}
	item.State, item.Result = verdictOf(met), finding.List{about(finding.Phrase("check-value"), check)}
	item.Findings.Note("entered-not-measured")
}

func verdictOf(a maybe.Answer) string {
	switch {
	case a.Met():
		return result.Pass
	case a.Missed():
		return result.Fail
	}
	return result.Undecided
}

// waive applies the waivers to what has not passed. What a waived run showed stays on the list.
func (p *plan) waive() {
	for _, w := range p.entries.Waivers {
		for _, item := range p.Items {
			if item.Test == w.Test && item.State != result.Pass && item.State != result.Waived {
				waiver := finding.New(finding.Note, "waived", "by", w.By, "reason", w.Reason)
				item.State, item.Marginal, item.Findings = result.Waived, false, finding.List{waiver}
				p.Entries.Note("waiver-entry", "title", item.Title, "waiver", waiver)
			}
		}
	}
}

// passed reports whether every item of a test has passed or is waived.
func (p *plan) passed(test topic) bool {
	return !slices.ContainsFunc(p.Items, func(i *Item) bool { return i.Test == test && i.State != result.Pass && i.State != result.Waived })
}
