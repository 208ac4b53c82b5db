package rules

import (
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// steeringGear is Instruction 1, 4.1.
func (p *plan) steeringGear() {
	task, steering := p.task(result.KindSteeringGear), p.entries.Steering
	runs := p.countOnly(p.gearRuns(task), finding.Phrase("other-gear"), func(s Sailed) bool { return s.Trial.Steering.Manual() == steering.Manual() })
	if steering.Manual() {
		if p.manualGear(task, runs); steering.WheelForceN != 0 {
			p.entered(wheelForce, maybe.Of(steering.WheelForceN), "steering.wheel_force_n")
		}
		return
	}
	rate := p.add(task.Kind, task.Title, required(atLeast(minGearDegS), "°/s"), task)
	counting := p.decideAtFullSpeed(rate, runs)
	item := p.attested(task.Kind, "rudder_holds", p.entries.Attest.RudderHolds)
	item.Test, item.Required = task.Kind, finding.Phrase("held-or-attested", "least_s", gearHeldS)
	if counting.Run == nil {
		return
	}
	switch d := counting.Run.Detail.(*result.SteeringGear); {
	case item.State == result.Fail:
	case maybe.Above(d.FellBackDeg, 0).Met():
		// With no order on record, the helm may have been eased.
		item.State, item.Result, item.RunIDs, item.binding = result.Open, nil, []string{counting.Run.ID}, true
		item.Findings, item.Task = finding.List{finding.New(finding.Note, "rudder-fell-back", "by_deg", d.FellBackDeg)}, task
		if slices.ContainsFunc(counting.Run.Checks, func(c result.Check) bool { return !c.Condition && c.Unit == "°" }) {
			item.State = result.Fail
		}
	case maybe.AtLeast(d.HeldS, gearHeldS).Met():
		item.State, item.Result, item.Findings, item.RunIDs = result.Pass, finding.List{finding.Phrase("held-for", "held_s", d.HeldS)}, nil, []string{counting.Run.ID}
	case item.State == result.Open && d.HeldS.Known():
		item.Result = finding.List{finding.Phrase("held-for", "held_s", d.HeldS)}
	}
	if immersed := p.entries.Attest.RudderImmersed; immersed == "no" && rate.State == result.Pass {
		rate.State = result.Open
		rate.Findings.Note("immersion-not-shown", "key", "attest.rudder_immersed")
	} else if immersed == "" && immersionUnshown(counting.Trial) {
		p.Reservations.Note("immersion-not-shown", "key", "attest.rudder_immersed")
	}
}

// gearRuns is the whole trial's valid runs, less the passes of other formations whose rudder lay less deep. A failure there stands all the more.
func (p *plan) gearRuns(task *Task) []Sailed {
	const sameShare = 0.95
	return p.countOnly(validOf(p.all, task), finding.Phrase("rudder-less-deep"), func(s Sailed) bool {
		shallower := maybe.Below(sternDraughtM(s.Trial)/sternDraughtM(p.trial), sameShare).Met()
		return !shallower || s.Run.Verdict != result.Pass || p.entries.Attest.RudderImmersed == "yes" || slices.Contains(p.RunIDs, s.Run.ID)
	})
}

// sternDraughtM is the draught of the craft that has the rudder.
func sternDraughtM(t *trial.Trial) float64 {
	if len(t.State.Hulls) == 0 || t.State.DraughtM != 0 && t.State.Hulls[0][0].Kind != trial.Pusher {
		return t.Load.DraughtM
	}
	stern := t.State.Hulls[0]
	return stern[max(0, slices.IndexFunc(stern, func(c trial.Craft) bool { return c.PowerKW != 0 || c.Kind != trial.Lighter }))].DraughtM
}

// manualGear takes the entered angle only where no run has measured it.
func (p *plan) manualGear(task *Task, runs []Sailed) {
	steering := p.entries.Steering
	measured := slices.DeleteFunc(slices.Clone(runs), func(s Sailed) bool { return s.Trial.Steering.WheelTurns == 0 })
	if len(measured) == 0 && steering.RudderPerTurnDeg != 0 {
		perTurnDeg := maybe.Of(steering.RudderPerTurnDeg)
		perTurnDeg = maybe.Lesser(perTurnDeg, maybe.Entered(2*steering.MaxRudderDeg).Over(maybe.Entered(steering.WheelTurns))).Or(perTurnDeg)
		p.entered(requirement{"rudder-per-wheel-turn", "°", atLeast(minPerTurnDeg), manualGear}, perTurnDeg, "steering.rudder_per_turn_deg").Test = task.Kind
		return
	}
	item := p.add(task.Kind, task.Title, finding.Phrase("per-turn-limit", "least_deg", minPerTurnDeg), task)
	if item.Clause = p.set.clauses[manualGear]; len(measured) > 0 {
		item.decideBy(measured[len(measured)-1].Run)
	} else if len(runs) > 0 && runs[len(runs)-1].Run.Verdict == result.Undecided {
		item.decideBy(runs[len(runs)-1].Run)
	}
}
