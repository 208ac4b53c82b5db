package rules

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

func euProgramme(p *plan) {
	v, attest := p.trial.Vessel, p.attest()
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
	if v.Type != trial.Pusher {
		p.speed()
	}
	if !p.ofVessel {
		p.unladenSpeed(false)
	}
	p.askOfTheVessel(func() {
		p.unladenSpeed(p.set.Name == "prs")
		p.steeringGear()
	})
	if p.entries.Vessel.NeedsSteerageway || slices.ContainsFunc(p.valid(p.task(result.KindSteerageway)), func(s Sailed) bool { return s.Trial.Vessel.NeedsSteerageway }) {
		p.latest(p.task(result.KindSteerageway), finding.Phrase("steerageway-limits", "least_kmh", minSteeragewayKmh, "least_deg_min", minSteeragewayDegMin))
	}
	if v.Formation != trial.MotorVessel {
		// The RS text has no coupling forces.
		if p.Couplings = p.ownCouplings(); p.set.Name != "rs" {
			p.couplings()
		}
		p.attested(rigid, "convoy_rigid", attest.ConvoyRigid)
	}
	p.attested(manoeuvrable, "manoeuvrable", attest.Manoeuvrable)
	p.permitLoads(stop)
}

// stopOrTurn asks for the stop, which a small craft may replace by a turn against a current (Instruction 1, 3),
// and after a stop in standing water for the run astern. Of the passes that stand, the one that permits most counts.
func (p *plan) stopOrTurn() Sailed {
	stops, astern := p.task(result.KindStopping), p.task(result.KindAstern)
	item, counting := p.latest(stops, required(atMost(StoppingLimitM(p.trial)), "m"))
	var turns []Sailed
	if mayTurn(p.trial.Vessel) {
		turns = p.countOnly(p.valid(p.task(result.KindTurning)), finding.Phrase("turn-without-current"), func(s Sailed) bool { return !Standing(s.Trial) })
	}
	passes, wentAstern := append(standingPasses(turns), standingPasses(p.valid(stops))...), len(standingPasses(p.valid(astern))) > 0
	if flowing := slices.DeleteFunc(slices.Clone(passes), func(s Sailed) bool { return Standing(s.Trial) }); len(flowing) > 0 && !wentAstern {
		passes = flowing
	}
	for i, s := range passes {
		if i == 0 || !maybe.Below(s.downstream().displacementM3, counting.downstream().displacementM3).Met() {
			counting = s
		}
	}
	if counting.Run == nil && len(turns) > 0 {
		counting = turns[len(turns)-1]
	}
	for _, s := range passes {
		if maybe.Below(s.downstream().displacementM3, counting.downstream().displacementM3).Met() {
			p.Reservations.Note("pass-permits-less", "run", s.named(), "displacement_m3", s.downstream().displacementM3.Float())
		}
	}
	if counting.Run != nil {
		if item.decideBy(counting.Run); counting.Run.Kind == result.KindTurning {
			item.Title, item.Clause = finding.Phrase("turn-instead"), p.set.clauses[result.KindTurning]
		}
	}
	if item.State != result.Pass && len(item.Findings) == 0 && len(turns) == 0 && mayTurn(p.trial.Vessel) && !Standing(p.trial) {
		item.Findings.Note("turn-may-replace")
	}
	if Standing(cmp.Or(counting.Trial, p.trial)) {
		if item, _ := p.latest(astern, required(atLeast(minAsternKmh), "km/h")); item.State == result.Pass && p.attest().Sternway == "no" {
			item.State, item.Findings = result.Open, finding.List{finding.New(finding.Note, "wrong-end-first", "end", "bow")}
		}
	}
	return counting
}

// standingPasses is the passes that no later run has put in doubt.
func standingPasses(valid []Sailed) []Sailed {
	from := len(valid)
	for from > 0 && valid[from-1].Run.Verdict == result.Pass {
		from--
	}
	return slices.Clone(valid[from:])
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
	item.binding = false // a slower craft may be exempted for estuaries and ports (PRS I.2)
}

// unladenSpeed makes the entry for a fast craft. Only PRS requires the question to be settled (I.4).
func (p *plan) unladenSpeed(required bool) {
	var settling Sailed
	enteredFast := maybe.Above(p.entries.Vessel.MaxSpeedKmh, fastCraftKmh).Met()
	exceeds := p.entries.Attest.Exceeds40Kmh == "yes" || enteredFast
	for _, s := range p.all {
		kmh := s.waterSpeedKmh()
		fast := maybe.Above(kmh, fastCraftKmh).Met()
		eased := maybe.Below(kmh.Over(p.shownSpeedKmh()), fullShare).Met()
		if s.Run.Counts() && (fast || !exceeds && !eased && s.Run.Kind == result.KindLightSpeed && s.Run.Verdict == result.Pass) {
			settling, exceeds = s, exceeds || fast
		}
	}
	if exceeds && !slices.ContainsFunc(p.Entries, func(f finding.Finding) bool { return f.Code == "fast-craft" }) {
		p.Entries.Note("fast-craft")
	}
	if !required || slices.ContainsFunc(p.Items, func(item *Item) bool { return item.Test == result.KindLightSpeed }) {
		return
	}
	task := p.task(result.KindLightSpeed)
	item := p.add(task.Kind, task.Title, finding.Phrase("exceeds-or-not", "speed_kmh", fastCraftKmh), task)
	switch {
	case settling.Run != nil:
		item.State, item.Marginal, item.RunIDs = result.Pass, settling.Run.Marginal && settling.Run.Kind == task.Kind, []string{settling.Run.ID}
		item.Result = finding.List{about(finding.Phrase("check-measured"), requirement{name: "water-speed", unit: "km/h"}.check(exact(settling.waterSpeedKmh().Float())))}
	case p.entries.Attest.Exceeds40Kmh == "no" && enteredFast:
		item.State = result.Undecided
		item.Findings.Undecided("fast-and-not", "speed_kmh", p.entries.Vessel.MaxSpeedKmh, "key", "vessel.max_speed_kmh")
	case p.entries.Attest.Exceeds40Kmh != "":
		item.State, item.Result = result.Pass, finding.List{finding.Phrase("answered", "answer", p.entries.Attest.Exceeds40Kmh)}
	default:
		item.Findings.Note("not-sailed-or-attested", "key", "attest.exceeds_40_kmh")
	}
}
