package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

func euProgramme(p *plan) {
	v, attest := p.trial.Vessel, p.entries.Attest
	if v.Type == trial.Unpowered {
		p.exempt.Note("unpowered")
		return
	}
	limits := EvasiveLimitsFor(p.trial)
	for _, setting := range limits.Settings {
		for _, side := range []string{result.Starboard, result.Port} {
			task := p.task(result.KindEvasive)
			task.Title, task.Side, task.RudderDeg = EvasiveTitle(side, setting.RudderDeg), side, setting.RudderDeg
			p.latest(task, required(atMost(limits.LimitT4S), "s"))
		}
	}
	stop := p.stopOrTurn()
	if stop.Run == nil && Standing(p.trial) || stop.Run != nil && stop.Run.Kind == result.KindStopping && Standing(stop.Trial) {
		p.latest(p.task(result.KindAstern), required(atLeast(minAsternKmh), "km/h"))
	}
	if v.Type != trial.Pusher {
		p.speed()
	}
	p.steeringGear()
	if p.entries.Vessel.NeedsSteerageway {
		p.latest(p.task(result.KindSteerageway), finding.Phrase("steerageway-limits", "least_kmh", minSteeragewayKmh, "least_deg_min", minSteeragewayDegMin))
	}
	if v.Formation != trial.MotorVessel {
		p.couplings()
		p.attested(rigid, "convoy_rigid", attest.ConvoyRigid)
	}
	p.attested(manoeuvrable, "manoeuvrable", attest.Manoeuvrable)
	p.waive()
	p.permitLoads(stop)
	if slices.ContainsFunc(p.sailed, func(s Sailed) bool {
		d, is := s.Run.Detail.(*result.Passage)
		return is && s.Run.Counts() && maybe.Above(d.WaterSpeedKmh, fastCraftKmh).Met()
	}) {
		p.Entries.Note("fast-craft")
	}
}

// stopOrTurn is the stop, or for a small craft a turn that does better (Instruction 1, 3).
func (p *plan) stopOrTurn() Sailed {
	item, stop := p.latest(p.task(result.KindStopping), required(atMost(StoppingLimitM(p.trial)), "m"))
	if !mayTurn(p.trial.Vessel) || item.State == result.Pass {
		return stop
	}
	if len(item.Findings) == 0 {
		item.Findings.Note("turn-may-replace")
	}
	if turns := p.valid(p.task(result.KindTurning)); len(turns) > 0 {
		if turn := turns[len(turns)-1]; stop.Run == nil || turn.Run.Verdict == result.Pass {
			item.Title, item.Clause = finding.Phrase("turn-instead"), p.set.clauses[result.KindTurning]
			item.decideBy(turn.Run)
			return turn
		}
	}
	return stop
}

// speed is the latest run's, or the mean of a pair of opposite runs, which no wrong current can bias.
func (p *plan) speed() {
	const pairDoubtKmh = 0.1 // the wind, and a current that differs between the two
	task := p.task(result.KindSpeed)
	item, _ := p.latest(task, required(atLeast(minSpeedKmh), "km/h"))
	valid := p.valid(task)
	if speedKmh, _, paired := oppositeRuns(valid); paired {
		item.RunIDs, item.Findings = []string{valid[len(valid)-2].Run.ID, valid[len(valid)-1].Run.ID}, finding.List{finding.New(finding.Note, "mean-of-opposite-runs")}
		item.State, item.Marginal = verdictOf(maybe.AtLeast(speedKmh, minSpeedKmh)), maybe.Below(math.Abs(speedKmh-minSpeedKmh), pairDoubtKmh).Met()
		item.Result = finding.List{about(finding.Phrase("check-measured"), requirement{name: "water-speed", unit: "km/h"}.check(exact(speedKmh)))}
	}
}

func (p *plan) steeringGear() {
	task, steering := p.task(result.KindSteeringGear), p.entries.Steering
	// A run counts only for the kind of gear that it was judged as.
	p.sailed = slices.DeleteFunc(slices.Clone(p.sailed), func(s Sailed) bool {
		return s.Run.Kind == task.Kind && s.Trial.Steering.Manual() != steering.Manual()
	})
	switch {
	case steering.Manual() && steering.RudderPerTurnDeg != 0:
		p.entered(requirement{"rudder-per-wheel-turn", "°", atLeast(minPerTurnDeg), task.Kind}, maybe.Of(steering.RudderPerTurnDeg), "steering.rudder_per_turn_deg")
	case steering.Manual():
		p.latest(task, finding.Phrase("per-turn-limit", "least_deg", minPerTurnDeg))
	default:
		_, counting := p.latest(task, required(atLeast(minGearDegS), "°/s"))
		item := p.attested(task.Kind, "rudder_holds", p.entries.Attest.RudderHolds)
		if item.Test = task.Kind; item.State == result.Open && counting.Run != nil {
			if held := counting.Run.Detail.(*result.SteeringGear).HeldS; maybe.AtLeast(held, gearHeldS).Met() {
				item.State, item.Result, item.Findings, item.RunIDs = result.Pass, finding.List{finding.Phrase("held-for", "held_s", held)}, nil, []string{counting.Run.ID}
			}
		}
		item.Required = finding.Phrase("held-or-attested", "least_s", gearHeldS)
	}
}

func (p *plan) couplings() {
	if p.Couplings = p.set.couplings(p.trial, p.entries.Couplings); len(p.Couplings) == 0 {
		p.add(couplings, finding.Phrase("couplings"), finding.Phrase("sized-for-force"), nil).Findings.Note("coupling-missing", "key", "coupling")
	}
	for _, c := range p.Couplings {
		item := p.add(couplings, finding.Phrase("coupling-title", "name", c.Name), finding.Phrase("at-least-kn", "least_kn", c.ForceKN), nil)
		if item.State = c.Verdict; c.StrengthKN.Known() {
			item.Result = finding.List{finding.Phrase("strength", "strength_kn", c.StrengthKN)}
		}
		if c.Verdict != result.Pass {
			item.Findings = c.Findings[:1]
		}
	}
}

// permitLoads lists what the load at the test and the stop allow (Instruction 1, 2.5; 2, 2.2 and 2.4).
func (p *plan) permitLoads(stop Sailed) {
	const roundingT = 0.5
	t := p.trial
	if !t.Vessel.CarriesGoods() {
		return
	}
	permittedT := LoadT(t)
	switch full := maybe.AtLeast(LoadShare(t), fullLoadShare); {
	case full.Met():
		permittedT = maybe.Entered(t.Vessel.MaxDeadweightT)
	case full.Missed():
		p.Restrictions.Note("restricted-to-load", "load_t", permittedT.Float())
	default:
		p.Restrictions.Note("restricted-to-displacement", "displacement_m3", t.Load.DisplacementM3)
	}
	if p.passed(result.KindEvasive) {
		p.UpstreamLoadT = permittedT.Number()
	}
	if stop.Run == nil || stop.Run.Verdict == result.Undecided {
		return
	}
	d, stopped := stop.Run.Detail.(*result.Stopping)
	if stop.Run.Verdict == result.Pass && (!stopped || maybe.AtLeast(d.PermittedDeadweightT+roundingT, permittedT).Met()) {
		p.DownstreamLoadT = p.UpstreamLoadT
	} else if stopped {
		stopsT := maybe.Of(d.PermittedDeadweightT)
		if stop.Run.Verdict == result.Pass { // with no maximum to scale by, it shows only the load that it was sailed with
			stopsT = stopsT.Or(LoadT(t))
		}
		p.DownstreamLoadT = maybe.Lesser(p.UpstreamLoadT, stopsT.Floor()).Number()
		p.Restrictions.Note("restricted-downstream", "displacement_m3", maybe.Of(d.PermittedDisplacementM3).Floor().Float(),
			"deadweight_t", stopsT.Floor().Float(), "mass_balance_t", maybe.Of(d.MassBalanceDeadweightT).Floor().Float())
	}
}
