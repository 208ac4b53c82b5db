package rules

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// plan is the checklist of one formation in one load state, as a set's programme fills it.
type plan struct {
	result.Configuration
	set     *Set
	trial   *trial.Trial
	entries *trial.Trial // the file in force, for what is entered after the runs
	sailed  []Sailed
	exempt  string // why the rules ask nothing of this craft
}

func (p *plan) task(kind string) *result.Task {
	own, _ := p.set.test(kind)
	return &result.Task{Kind: kind, Title: result.Title(kind), Guide: own.guide, Declared: !result.Unprompted(kind)}
}

// valid is the runs of a task that can count, oldest first.
func (p *plan) valid(task *result.Task) (valid []Sailed) {
	for _, s := range p.sailed {
		e, evasive := s.Run.Detail.(*result.Evasive)
		if s.Run.Counts() && s.Run.Kind == task.Kind && (!evasive || e.Side == task.Side && float64(e.RudderDeg) == task.RudderDeg) {
			valid = append(valid, s)
		}
	}
	return valid
}

// add puts an open requirement on the list, and returns it to be filled in.
func (p *plan) add(test topic, title, required string, task *result.Task) *result.Item {
	p.Items = append(p.Items, result.Item{Test: test, Title: title, Clause: p.set.clauses[test], State: result.Open,
		Result: "–", Required: required, RunIDs: []string{}, Task: task})
	return &p.Items[len(p.Items)-1]
}

// latest is a requirement that the latest valid run decides. It returns that run, if there is one.
func (p *plan) latest(task *result.Task, required string) (counting Sailed) {
	item := p.add(task.Kind, task.Title, required, task)
	if valid := p.valid(task); len(valid) > 0 {
		counting = valid[len(valid)-1]
		decide(item, counting.Run)
	}
	return counting
}

func decide(item *result.Item, run *result.Run) {
	item.State, item.Marginal, item.RunIDs, item.Note = run.Verdict, run.Marginal, []string{run.ID}, ""
	if item.Result, item.Required = run.Headline(); run.Verdict == result.Undecided {
		item.Note = run.Reasons[0]
	} else if run.ByHand {
		item.Note = "Taken by hand."
	}
}

// mean is a requirement that the mean of all valid runs decides, once there are two.
func (p *plan) mean(kind, direction, required string) {
	task := p.task(kind)
	task.Title = strings.TrimSpace(task.Title + " " + direction)
	item := p.add(kind, task.Title, required, task)
	runs := slices.DeleteFunc(p.valid(task), func(s Sailed) bool { return direction != "" && s.Run.Direction != direction })
	for _, s := range runs {
		item.RunIDs = append(item.RunIDs, s.Run.ID)
	}
	if len(runs) < 2 {
		item.Note = fmt.Sprintf("%d of two runs sailed.", len(runs))
		return
	}
	item.State, item.Note = result.Pass, fmt.Sprintf("The mean of %d runs.", len(runs))
	var means []string
	for _, check := range runs[len(runs)-1].Run.Checks {
		if check.Condition {
			continue
		}
		mean := meanOf(check, runs)
		means = append(means, mean.Name+" "+mean.Measured())
		item.Marginal = item.Marginal || math.Abs(float64(mean.Margin)) < float64(mean.Uncertainty)
		switch {
		case mean.Margin >= -tiny:
		case !(mean.Value <= mean.OrMax+tiny) || mean.OrMax == 0:
			item.State = result.Fail
		case item.State != result.Fail:
			item.State, item.Note = result.Undecided, "The mean is between the two limits; pick one in expert.stopping_limit and judge the runs again."
		}
	}
	item.Result = strings.Join(means, "; ")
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
	if check.Margin = check.Max - check.Value; check.Min.Known() {
		check.Margin = check.Value - check.Min
	}
	return check
}

// attested is a requirement that the surveyor answers under [attest].
func (p *plan) attested(test topic, title, answer, key string) *result.Item {
	item := p.add(test, title, "the surveyor attests it", nil)
	switch item.Test = key; answer {
	case "yes":
		item.State, item.Result = result.Pass, "attested"
	case "no":
		item.State, item.Result = result.Fail, "denied"
	default:
		item.Note = "Attest it in the set-up (attest." + key + ")."
	}
	return item
}

// entered is a requirement that an entry decides.
func (p *plan) entered(test topic, title string, value, least float64, unit, keys string) {
	check := result.Check{Value: result.Number(value), Unit: unit, Min: result.Number(least), Max: result.Unknown}
	item := p.add(test, title, check.Bounds(), nil)
	switch item.Result, item.Note = check.Measured(), "Entered, not measured."; {
	case value >= least-tiny:
		item.State = result.Pass
	case value < least:
		item.State = result.Fail
	default:
		item.Note = "Enter " + keys + "."
	}
}

// waive applies the waivers to what has not passed. What a waived run showed stays on the list.
func (p *plan) waive() {
	for _, w := range p.entries.Waivers {
		for i := range p.Items {
			if item := &p.Items[i]; item.Test == w.Test && item.State != result.Pass && item.State != result.Waived {
				item.State, item.Marginal, item.Note = result.Waived, false, fmt.Sprintf("Waived by %s: %s", w.By, w.Reason)
				p.Entries = append(p.Entries, item.Title+". "+item.Note)
			}
		}
	}
}

// passed reports whether every item of a test has passed or is waived.
func (p *plan) passed(test topic) bool {
	return !slices.ContainsFunc(p.Items, func(i result.Item) bool { return i.Test == test && i.State != result.Pass && i.State != result.Waived })
}

func (p *plan) restrictf(format string, args ...any) {
	p.Restrictions = append(p.Restrictions, fmt.Sprintf(format, args...))
}
