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

// dropAll leaves a withheld formation only its runs and its reason.
func (p *plan) dropAll() {
	p.Items, p.Restrictions, p.Entries, p.Couplings, p.Calculated, p.exempt = nil, nil, nil, nil, []*result.Run{}, nil
	p.Reservations = finding.List{p.withheld}
	p.permit(allowance{}, allowance{})
}

// denials lets the surveyor's "no" stand where this programme has not asked the question.
func (p *plan) denials() {
	attest := p.attest()
	asked := func(key string) bool {
		return slices.ContainsFunc(p.Items, func(item *Item) bool { return item.attests == key })
	}
	deny := func(own topic, key, answer string) {
		if answer == "no" && !asked(key) {
			p.attested(own, key, answer)
		}
	}
	if p.trial.Vessel.Type != trial.Unpowered {
		deny(manoeuvrable, "manoeuvrable", attest.Manoeuvrable)
	}
	if p.trial.Vessel.Formation != trial.MotorVessel {
		deny(rigid, "convoy_rigid", attest.ConvoyRigid)
	}
	p.askOfTheVessel(func() {
		deny(result.KindSteeringGear, "rudder_holds", attest.RudderHolds)
		deny(singleAction, "single_action", attest.SingleAction)
		deny(sameManoeuvres, "second_drive_manoeuvres", attest.SecondDriveManoeuvres)
		deny(articulation, "articulation_returns", attest.ArticulationReturns)
		deny(handsOver, "regulator_hands_over", attest.RegulatorHandsOver)
	})
	// Only the Danube's text asks for these.
	for _, own := range [][2]string{{"steering_astern", attest.SteeringAstern}, {"moving_sideways", attest.MovingSideways}} {
		if own[1] == "no" && !asked(own[0]) {
			p.Reservations.Note("denied-but-not-required", "what", finding.Phrase("attestation", "what", own[0]))
		}
	}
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
	if first, firstRestriction := len(p.Items), len(p.Restrictions); p.ofVessel {
		ask()
		p.vesselRestrictions = append(p.vesselRestrictions, p.Restrictions[firstRestriction:]...)
		for _, item := range p.Items[first:] {
			item.ofVessel = true
		}
	}
}

func (p *plan) failsTheVessel() bool {
	return slices.ContainsFunc(p.Items, func(item *Item) bool { return item.ofVessel && item.State == result.Fail })
}
