package rules

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

func euProgramme(p *plan) {
	v, attest := p.trial.Vessel, p.entries.Attest
	if v.Type == trial.Unpowered {
		p.exempt = "Craft with no propulsion of their own are exempt."
		return
	}
	limits := EvasiveLimitsFor(p.trial)
	for _, setting := range limits.Settings {
		for _, side := range []string{result.Starboard, result.Port} {
			task := p.task(result.KindEvasive)
			task.Title, task.Side, task.RudderDeg = measure.EvasiveTitle(side, setting.RudderDeg), side, setting.RudderDeg
			p.latest(task, atMost(limits.LimitT4S, "s"))
		}
	}
	stop := p.stopOrTurn()
	if stop.Run == nil && Standing(p.trial) || stop.Run != nil && stop.Run.Kind == result.KindStopping && Standing(stop.Trial) {
		p.latest(p.task(result.KindAstern), fmt.Sprintf("at least %g km/h", minAsternKmh))
	}
	if v.Type != trial.Pusher {
		p.speed()
	}
	p.steeringGear()
	if p.entries.Vessel.NeedsSteerageway {
		p.latest(p.task(result.KindSteerageway), fmt.Sprintf("at least %g km/h and %d °/min", minSteeragewayKmh, minSteeragewayDegMin))
	}
	if v.Formation != trial.MotorVessel {
		p.couplings()
		p.attested(rigid, "The convoy stayed rigid", attest.ConvoyRigid, "convoy_rigid")
	}
	p.attested(manoeuvrable, "The craft was manoeuvrable", attest.Manoeuvrable, "manoeuvrable")
	p.waive()
	p.permitLoads(stop)
	if slices.ContainsFunc(p.sailed, func(s Sailed) bool {
		d, is := s.Run.Detail.(*result.Passage)
		return is && s.Run.Counts() && d.WaterSpeedKmh > fastCraftKmh
	}) {
		p.Entries = append(p.Entries, "Item 52: the vessel can exceed 40 km/h through the water.")
	}
}

func atMost(limit float64, unit string) string {
	return result.Check{Unit: unit, Min: result.Unknown, Max: result.Number(limit)}.Bounds()
}

// stopOrTurn is the stop, or for a small craft a turn that does better (Instruction 1, 3).
func (p *plan) stopOrTurn() Sailed {
	stop := p.latest(p.task(result.KindStopping), atMost(StoppingLimitM(p.trial), "m"))
	item, turns := &p.Items[len(p.Items)-1], p.valid(p.task(result.KindTurning))
	if !mayTurn(p.trial.Vessel) || item.State == result.Pass {
		return stop
	}
	if item.Note = cmp.Or(item.Note, "Turning into the current may replace it."); len(turns) > 0 {
		if turn := turns[len(turns)-1]; stop.Run == nil || turn.Run.Verdict == result.Pass {
			item.Title, item.Clause = "Turning, instead of stopping", p.set.clauses[result.KindTurning]
			decide(item, turn.Run)
			return turn
		}
	}
	return stop
}

// speed is the latest run's, or the mean of a pair of opposite runs, which no wrong current can bias.
func (p *plan) speed() {
	task := p.task(result.KindSpeed)
	p.latest(task, fmt.Sprintf("at least %d km/h", minSpeedKmh))
	valid := p.valid(task)
	if speedKmh, _, paired := oppositeRuns(valid); paired {
		item := &p.Items[len(p.Items)-1]
		item.RunIDs, item.Note = []string{valid[len(valid)-2].Run.ID, valid[len(valid)-1].Run.ID}, "The mean of two opposite runs, free of the entered current."
		item.State, item.Marginal, item.Result = result.Pass, math.Abs(speedKmh-minSpeedKmh) < 0.1, fmt.Sprintf("Speed through the water %.2f km/h", speedKmh)
		if speedKmh < minSpeedKmh-tiny {
			item.State = result.Fail
		}
	}
}

// oppositeRuns takes the last two speed runs apart into the speed and the current, if they are a pair.
func oppositeRuns(runs []Sailed) (speedKmh float64, currentMps plane.Vector, paired bool) {
	const withinDeg, withinS, shaftShare = 20, 7200, 0.05
	if len(runs) < 2 {
		return 0, currentMps, false
	}
	first, second := runs[len(runs)-2].Run, runs[len(runs)-1].Run
	a, b := first.Detail.(*result.Passage), second.Detail.(*result.Passage)
	there, back := plane.Bearing(float64(a.CourseDeg)).Times(float64(a.GroundSpeedKmh)), plane.Bearing(float64(b.CourseDeg)).Times(float64(b.GroundSpeedKmh))
	paired = math.Abs(math.Remainder(float64(a.CourseDeg-b.CourseDeg)+180, 360)) <= withinDeg &&
		second.Start.Sub(first.Start.Time).Abs().Seconds() <= withinS && !(math.Abs(float64(a.ShaftRPM/b.ShaftRPM)-1) > shaftShare)
	along := there.Unit().Minus(back.Unit()).Unit()
	return float64(a.GroundSpeedKmh+b.GroundSpeedKmh) / 2, along.Times(float64(a.GroundSpeedKmh-b.GroundSpeedKmh) / 2 / plane.KmhPerMps), paired
}

func (p *plan) steeringGear() {
	task, steering := p.task(result.KindSteeringGear), p.entries.Steering
	// A run counts only for the kind of gear that it was judged as.
	p.sailed = slices.DeleteFunc(slices.Clone(p.sailed), func(s Sailed) bool {
		return s.Run.Kind == task.Kind && s.Trial.Steering.Manual() != steering.Manual()
	})
	switch {
	case steering.Manual() && steering.RudderPerTurnDeg > 0:
		p.entered(task.Kind, "Rudder angle for each turn of the wheel", steering.RudderPerTurnDeg, minPerTurnDeg, "°", "")
	case steering.Manual():
		p.latest(task, fmt.Sprintf("at least %d° for each turn", minPerTurnDeg))
	default:
		counting := p.latest(task, fmt.Sprintf("at least %d °/s", minGearDegS))
		item := p.attested(task.Kind, "The rudder holds its largest angle", p.entries.Attest.RudderHolds, "rudder_holds")
		if item.Test = task.Kind; item.State == result.Open && counting.Run != nil {
			if held := counting.Run.Detail.(*result.SteeringGear).HeldS; held >= gearHeldS {
				item.State, item.Result, item.Note, item.RunIDs = result.Pass, "held for "+held.Text(0)+" s", "", []string{counting.Run.ID}
			}
		}
		item.Required = fmt.Sprintf("held for %d s, or attested", gearHeldS)
	}
}

func (p *plan) couplings() {
	if p.Couplings = p.set.couplings(p.trial, p.entries.Couplings); len(p.Couplings) == 0 {
		p.add(couplings, "Couplings", "sized for the coupling force", nil).Note = "Enter a [[coupling]] for each joint."
	}
	for _, c := range p.Couplings {
		item := p.add(couplings, "Coupling: "+c.Name, "at least "+c.ForceKN.Text(0)+" kN", nil)
		if item.State, item.Result = c.Verdict, result.WithUnit(c.StrengthKN.Text(0), "kN"); c.Verdict != result.Pass {
			item.Note = c.Reasons[0]
		}
	}
}

// permitLoads lists what the load at the test and the stop allow (Instruction 1, 2.5; 2, 2.2 and 2.4).
func (p *plan) permitLoads(stop Sailed) {
	t := p.trial
	if !t.Vessel.CarriesGoods() {
		return
	}
	permittedT := t.Vessel.MaxDeadweightT
	if share := LoadShare(t); math.IsNaN(share) {
		permittedT = LoadT(t)
		p.restrictf("With no maximum deadweight entered, approval is restricted to the tested displacement of %.0f m³.", t.Load.DisplacementM3)
	} else if share < fullLoadShare-tiny {
		permittedT = LoadT(t)
		p.restrictf("The load was under 70 %% of the maximum deadweight: approval is restricted to %.0f t upstream and downstream.", permittedT)
	}
	if p.passed(result.KindEvasive) {
		p.UpstreamLoadT = result.Number(permittedT)
	}
	if stop.Run == nil || stop.Run.Verdict == result.Undecided {
		return
	}
	d, stopped := stop.Run.Detail.(*result.Stopping)
	if stopped && (d.PermittedDeadweightT < result.Number(permittedT)-0.5 || stop.Run.Verdict == result.Fail) {
		p.DownstreamLoadT = min(p.UpstreamLoadT, result.Number(math.Floor(float64(d.PermittedDeadweightT))))
		p.restrictf("Downstream, the stop permits a displacement of %.0f m³ and a deadweight of %s (%s by mass balance).", math.Floor(float64(d.PermittedDisplacementM3)),
			wholeTonnes(d.PermittedDeadweightT), wholeTonnes(d.MassBalanceDeadweightT))
	} else if stop.Run.Verdict == result.Pass {
		p.DownstreamLoadT = p.UpstreamLoadT
	}
}

// wholeTonnes rounds down, as befits a permit.
func wholeTonnes(t result.Number) string {
	return result.WithUnit(result.Number(math.Floor(float64(t))).Text(0), "t")
}
