package rules

import (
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
	all     []Sailed // of the whole trial
	inForce bool     // the set-up has this state
	// ofVessel is set for the one plan that asks for the tests of the vessel itself.
	ofVessel           bool
	vesselRestrictions finding.List // that those give
	// passedOver is why a valid run does not count, by its id.
	passedOver map[string]finding.Finding
	withheld   finding.Finding // why the formation is not certified in this trial
	exempt     finding.List    // why the rules ask nothing of this craft
}

func (p *plan) task(kind string) *Task {
	own, _ := p.set.test(kind)
	return &Task{result.Task{Kind: kind, Guide: own.guide, Declared: !result.Unprompted(kind)}, Title(kind, "")}
}

// valid is the runs of a task that can count, oldest first.
func (p *plan) valid(task *Task) []Sailed { return validOf(p.sailed, task) }

func validOf(sailed []Sailed, task *Task) (valid []Sailed) {
	for _, s := range sailed {
		e, evasive := s.Run.Detail.(*result.Evasive)
		if s.Run.Counts() && !s.onTheSecondDrive() && s.Run.Kind == task.Kind && (!evasive || e.Side == task.Side && float64(e.RudderDeg) == task.RudderDeg) {
			valid = append(valid, s)
		}
	}
	return valid
}

// countOnly keeps some runs, and notes why the others do not count.
func (p *plan) countOnly(runs []Sailed, why finding.Finding, counts func(Sailed) bool) []Sailed {
	return slices.DeleteFunc(runs, func(s Sailed) bool {
		if !counts(s) {
			p.passedOver[s.Run.ID] = why
		}
		return !counts(s)
	})
}

// holdUp keeps the certificate back until an entry is put right.
func (p *plan) holdUp(why finding.Finding) {
	item := p.add("entries", finding.Phrase("entries"), finding.Phrase("entries-agree"), nil)
	item.State, item.Findings = result.Undecided, finding.List{why}
	p.Reservations = append(p.Reservations, why)
}

// add puts an open requirement on the list, and returns it to be filled in.
func (p *plan) add(test topic, title, required finding.Finding, task *Task) *Item {
	p.Items = append(p.Items, &Item{Item: result.Item{Test: test, Clause: p.set.clause(test), State: result.Open, RunIDs: []string{}},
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
	item.binding = missesALimit(run)
	if c, found := run.Deciding(); found {
		item.Result, item.Required = finding.List{about(finding.Phrase("check-measured"), c)}, about(finding.Phrase("check-bounds"), c)
	}
	if run.Verdict == result.Undecided {
		item.Findings = run.Grounds()[:1]
	} else if run.ByHand {
		item.Findings.Note("counts-by-hand")
	}
}

// missesALimit is also true of a run whose failure waits for an entry to be settled.
func missesALimit(run *result.Run) bool {
	return run.Verdict == result.Fail || slices.ContainsFunc(run.Checks, func(c result.Check) bool {
		return !c.Condition && maybe.Below(c.Margin, 0).Met() && !maybe.AtMost(c.Value, maybe.Entered(float64(c.OrMax))).Met()
	})
}

// attested is a requirement that the surveyor answers under [attest].
func (p *plan) attested(test topic, key, answer string) *Item {
	item := p.add(test, finding.Phrase("attestation", "what", key), finding.Phrase("to-be-attested"), nil)
	item.Test = key
	item.answer(key, answer)
	return item
}

func (item *Item) answer(key, answer string) {
	switch item.attests = key; answer {
	case "yes":
		item.State, item.Result, item.Findings, item.RunIDs = result.Pass, finding.List{finding.Phrase("attested")}, nil, []string{}
	case "no":
		item.State, item.Result, item.Findings = result.Fail, finding.List{finding.Phrase("denied")}, nil
		item.denied = true
	default:
		item.Findings.Note("not-attested", "key", "attest."+key)
	}
}

// entered is a requirement that an entry decides. Without those of some keys it stays open.
func (p *plan) entered(r requirement, value maybe.Value, keys ...string) *Item {
	check := r.check(exact(value.Float()))
	item := p.add(r.topic, about(finding.Phrase("check-name"), check), about(finding.Phrase("check-bounds"), check), nil)
	met := maybe.AtLeast(check.Margin, 0)
	if met.Unknown() {
		item.Findings.Note("not-entered", "keys", keys, "key", keys[0])
		return item
	}
	item.State, item.Result = verdictOf(met), finding.List{about(finding.Phrase("check-value"), check)}
	item.Findings.Note("entered-not-measured")
	return item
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
		if w.Formation != "" && w.Formation != p.trial.State.Name {
			continue
		}
		waiver, titles := finding.New(finding.Note, "waived", "by", w.By, "reason", w.Reason), finding.List{}
		for _, item := range p.Items {
			switch {
			case item.Test != w.Test && item.waivedAs != w.Test || item.State == result.Pass || item.State == result.Waived:
			case item.denied: // a waiver needs compliance to be proven otherwise (UNECE 5-2.3)
				item.Findings.Note("waiver-denied")
			case item.binding:
				item.Findings.Note("waiver-outranked")
			default:
				item.State, item.Marginal, item.Findings, titles = result.Waived, false, finding.List{waiver}, append(titles, item.Title)
			}
		}
		if len(titles) > 0 {
			p.Entries.Note("waiver-entry", "titles", titles, "waiver", waiver)
			p.Reservations = append(p.Reservations, p.Entries[len(p.Entries)-1])
		}
	}
}
