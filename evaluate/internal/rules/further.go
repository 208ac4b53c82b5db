package rules

import (
	"reflect"
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// further is a test that is judged alike under all rules, and joins the programme only if the trial lists it.
// Clauses such as 6-2.1 are UNECE's, and 17-x those of its draft chapter on floating equipment.
type further struct {
	test                       // with no judge if it is calculated
	calculate func(*judgement) // from the entries
	require   func(*plan)      // what it adds to the programme
	suits     func(trial.Vessel) bool
}

const (
	handDrive      topic = "hand-drive"
	singleAction   topic = "single-action"
	sameManoeuvres topic = "same-manoeuvres"
	articulation   topic = "articulation"
	handsOver      topic = "hands-over"
)

var furtherClauses = map[topic]string{
	rigid: "UNECE 16-4.1", manoeuvrable: "UNECE 5-1",
	result.KindChangeover: "UNECE 6-2.1", singleAction: "UNECE 6-2.2", sameManoeuvres: "UNECE 6-2.3", articulation: "PRS IV.3.2", handDrive: "EU Instr. 20, 2.4",
	result.KindRegulator: "UNECE 6-9.2", handsOver: "UNECE 6-8.2; 6-8.3", result.KindSecondPropulsion: "UNECE 15-7.1; EU Instr. 15, 1", result.KindLightSpeed: "UNECE 5-6.3",
	result.KindHeel: "UNECE 15-3.3 (v); 15-3.6", result.KindNoise: "EU Instr. 5", result.KindAnchor: "EU Instr. 7, part 2",
	result.KindHeelingTest: "UNECE draft 17-6.1", calculatedMass: "UNECE draft 17-6.2", result.KindFloating: "UNECE draft 17-7",
	angles: "UNECE draft 17-7.1", clearance: "UNECE draft 17-4", freeboard: "UNECE draft 17-5", reducedFreeboard: "UNECE draft 17-8", fixedGear: "UNECE draft 17-10",
}

var furthers []further

// The table's functions come back to it, so it cannot be a variable's initial value.
func init() {
	watched := maybe.None.Float()
	powered := func(v trial.Vessel) bool { return v.Type != trial.Unpowered }
	carriesPassengers := func(v trial.Vessel) bool { return v.Type == trial.Passenger }
	never := func(trial.Vessel) bool { return false }
	furthers = []further{
		{test{result.KindChangeover, "changeover", changeover, []Goal{{RudderMoved, changeoverDeg, false}, {Elapsed, watched, false}}}, nil, (*plan).changeover, powered},
		{regulatorStraight, nil, (*plan).regulator, never},
		{test{result.KindSecondPropulsion, "second-propulsion", secondPropulsion, []Goal{{WaterSpeed, minSteeragewayKmh, false}, {RateOfTurn, minSteeragewayDegMin, false}}}, nil, (*plan).secondPropulsion,
			func(v trial.Vessel) bool {
				return carriesPassengers(v) && maybe.Above(v.LengthM, secondPropulsionAboveM).Met()
			}},
		{test{result.KindLightSpeed, "light-speed", lightSpeed, []Goal{{WaterSpeed, watched, false}, {Elapsed, speedOverS, false}}}, nil, func(p *plan) { p.unladenSpeed(true) },
			func(v trial.Vessel) bool { return maybe.Above(v.MaxSpeedKmh, fastCraftKmh*fullShare*fullShare).Met() }},
		{test{result.KindHeel, "turning-heel", turningHeel, []Goal{{Turned, heelTurnDeg, false}, {Heeled, watched, false}}}, nil, (*plan).turningHeel, carriesPassengers},
		{test{kind: result.KindNoise}, noise, (*plan).noise, powered},
		{test{kind: result.KindHeelingTest}, heelingTest, (*plan).heelingTest, isFloating},
		{test{kind: result.KindFloating}, floatingStability, (*plan).floating, isFloating},
		{test{kind: result.KindAnchor}, anchor, func(p *plan) { p.calculated(result.KindAnchor, required(atLeast(leastReductionPercent), "%")) }, never},
	}
}

func isFloating(v trial.Vessel) bool {
	return v.Type == trial.FloatingEquipment || v.Type == trial.Unpowered
}

func furtherOf(kind string) (_ further, is bool) {
	if i := slices.IndexFunc(furthers, func(f further) bool { return f.kind == kind }); i >= 0 {
		return furthers[i], true
	}
	return further{}, false
}

// Suggested is the further tests that fit a vessel.
func Suggested(v trial.Vessel) (kinds []string) {
	for _, f := range furthers {
		if f.suits(v) {
			kinds = append(kinds, f.kind)
		}
	}
	return kinds
}

// Calculate gives the run of a calculated kind.
func Calculate(t *trial.Trial, kind string) *result.Run {
	j := newJudgement(t, kind)
	own, _ := furtherOf(kind)
	j.measured, j.run.Formation, j.run.ConditionsFrom = new(measure.Run), "", result.Time{}
	own.calculate(j)
	run := j.conclude()
	run.ID = kind
	return run
}

func (p *plan) further() {
	// The 160 N are asked of a main gear (Instruction 20, 1 and 2.4).
	if steering := p.entries.Steering; steering.WheelForceN != 0 && !steering.Manual() {
		p.Reservations.Note("wheel-force-reported", "force_n", steering.WheelForceN)
	}
	for _, f := range furthers {
		if slices.Contains(p.entries.Heading.ExtraTests, f.kind) {
			f.require(p)
		} else if f.calculate != nil && hasEntries(p.entries, f.kind) && !p.asksFor(f.kind) {
			p.tellUnlisted(Calculate(p.entries, f.kind))
		}
	}
}

func (p *plan) asksFor(kind string) bool {
	// Floating equipment's stability rests on a heeling test (17-6).
	return slices.ContainsFunc(p.Items, func(item *Item) bool { return item.Test == kind }) ||
		kind == result.KindHeelingTest && slices.Contains(p.entries.Heading.ExtraTests, result.KindFloating) && !p.entries.Floating.FixedGear
}

func hasEntries(t *trial.Trial, kind string) bool {
	return map[string]bool{result.KindNoise: len(t.NoisePoints) > 0, result.KindHeelingTest: len(t.Shifts) > 0 || t.Load.CalculatedMassT != 0,
		result.KindFloating: len(t.Cases) > 0, result.KindAnchor: len(t.Pulls) > 0}[kind]
}

// tellUnlisted names a test that is typed in and is no part of the programme, with each limit that it misses.
func (p *plan) tellUnlisted(run *result.Run) {
	var missed finding.List
	for _, c := range run.Checks {
		if !c.Condition && maybe.Below(c.Margin, 0).Met() {
			if missed = append(missed, about(finding.Phrase("limit-missed"), c)); c.Of != "" {
				missed[len(missed)-1] = finding.Phrase("part-told", "name", c.Of, "told", missed[len(missed)-1])
			}
		}
	}
	p.Reservations.Note("entered-but-not-listed", "kind", run.Kind, "verdict", run.Verdict, "missed", missed)
}

// notTested is the further tests that apply to such a craft, and are no part of the programme.
func (p *plan) notTested() []string {
	return slices.DeleteFunc(Suggested(p.trial.Vessel), func(kind string) bool {
		return slices.Contains(p.entries.Heading.ExtraTests, kind) || p.asksFor(kind) || kind == result.KindChangeover && p.entries.Steering.Manual()
	})
}

func (p *plan) furtherTasks() (tasks []*Task) {
	for _, item := range p.Items {
		if _, is := furtherOf(item.Test); is && item.Task != nil {
			tasks = append(tasks, item.Task)
		}
	}
	return tasks
}

func (p *plan) nextFurther() *Task {
	if next := p.next(); slices.Contains(p.furtherTasks(), next) {
		return next
	}
	return nil
}

// latestOf is a requirement that the whole trial's latest such run decides, unless entries that it rests on have changed since.
func (p *plan) latestOf(task *Task, required finding.Finding, such func(*result.Run) bool, restsOn func(*trial.Trial) any) *Item {
	item := p.add(task.Kind, task.Title, required, task)
	for _, s := range slices.Backward(p.all) {
		if s.Run.Counts() && s.Run.Kind == task.Kind && (!s.onTheSecondDrive() || task.Kind == result.KindChangeover) && such(s.Run) {
			if item.decideBy(s.Run); s.Run.Verdict == result.Pass && !reflect.DeepEqual(restsOn(s.Trial), restsOn(p.entries)) {
				item.State, item.Findings = result.Undecided, finding.List{finding.New(finding.Undecided, "judge-it-again")}
			}
			break
		}
	}
	return item
}

func anyRun(*result.Run) bool { return true }

// calculated is a requirement that a calculation decides.
func (p *plan) calculated(kind string, required finding.Finding) *result.Run {
	run := Calculate(p.entries, kind)
	p.Calculated = append(p.Calculated, run)
	item := p.add(kind, Title(kind, ""), required, nil)
	item.decideByEntries(run)
	return run
}

func (item *Item) decideByEntries(run *result.Run) {
	if item.decideBy(run); run.Verdict == result.Repeat {
		item.State, item.binding = result.Open, false
	}
	if item.Entered = run.Kind; run.Verdict != result.Pass || len(item.Result) == 0 {
		item.Findings = run.Grounds()[:1]
	}
}

// worstOf gives a run of several parts the worst part's verdict. A part that has failed outranks one that waits for an entry.
func (j *judgement) worstOf(parts finding.List) {
	for _, f := range parts {
		if f.Severity == finding.Undecided && len(parts.Of(finding.Fail)) > 0 {
			f.Severity = finding.Note
		}
		j.List = append(j.List, f)
	}
}
