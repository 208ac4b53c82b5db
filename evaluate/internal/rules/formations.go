package rules

import (
	"slices"
	"strings"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// decided is the plan's [[formation]] as the set-up has it now, with what the surveyor has entered after its runs.
func (p *plan) decided() trial.Formation {
	if now := p.entries.Named(p.trial.State.Name).State; now.Name == p.trial.State.Name {
		return now
	}
	return trial.Formation{}
}

func (p *plan) attest() trial.Attest { return p.decided().Attested(p.entries.Attest) }

// withhold takes a formation that is withdrawn or postponed out of the programme, and reports whether this is one.
func (p *plan) withhold() bool {
	switch f := p.decided(); {
	case f.Withdrawn != "":
		p.Withheld, p.withheld = result.Withdrawn, finding.New(finding.Note, "formation-withdrawn", "why", strings.TrimSuffix(f.Withdrawn, "."))
	case f.Postponed != "":
		p.Withheld, p.withheld = result.Postponed, finding.New(finding.Note, "formation-postponed", "why", strings.TrimSuffix(f.Postponed, "."))
	}
	return p.Withheld != ""
}

// deepest is the plan that asks for the tests of the vessel itself: the first of those in which the rudder lies
// deepest (Instruction 1, 4.1 b).
func deepest(plans []*plan) (chosen *plan) {
	for _, p := range plans {
		if chosen == nil || maybe.Above(sternDraughtM(p.trial), sternDraughtM(chosen.trial)).Met() {
			chosen = p
		}
	}
	return chosen
}

// askOfTheVessel adds requirements that are asked once, and hold for every formation.
func (p *plan) askOfTheVessel(ask func()) {
	if first := len(p.Items); p.ofVessel {
		ask()
		for _, item := range p.Items[first:] {
			item.ofVessel = true
		}
	}
}

func (p *plan) failsTheVessel() bool {
	return slices.ContainsFunc(p.Items, func(item *Item) bool { return item.ofVessel && item.State == result.Fail })
}
