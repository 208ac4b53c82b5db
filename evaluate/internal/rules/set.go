package rules

import (
	"cmp"
	"slices"

	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// topic is a requirement that each text numbers in its own way. A kind of run is a topic too.
type topic = string

const (
	testConditions     topic = "conditions"
	evasiveProcedure   topic = "evasive-procedure"
	stoppingConditions topic = "stopping-conditions"
	standingWater      topic = "standing-water"
	testDraught        topic = "draught"
	calmWeather        topic = "calm"
	fullPower          topic = "full-power"
	couplings          topic = "couplings"
	couplingPoints     topic = "coupling-points"
	couplingWindings   topic = "coupling-windings"
	manualGear         topic = "manual-gear"
	wind               topic = "wind"
	bowThrust          topic = "bow-thrust"
	manoeuvrable       topic = "manoeuvrable"
	rigid              topic = "rigid"
	sideways           topic = "sideways"
	// ownReading is a threshold that no text has.
	ownReading topic = ""
)

// Set is one text's rules: tables and small functions over measured manoeuvres.
type Set struct {
	Name string
	// ApproachKmh is the band that a run must start in; unknown where runs start at full speed.
	ApproachKmh [2]maybe.Value

	// alternative is the set's number in UNECE's appendix 4.
	alternative int
	clauses     map[topic]string
	tests       []test
	byPower     bool // runs are told apart by the engine's power
	conditions  func(*judgement, *measure.Run)
	stop        func(*judgement, *measure.Stop, *result.Stopping)
	stopMeters  func(*trial.Trial, StopSoFar) []result.Meter
	programme   func(*plan)
}

// test is one kind of run under one set. Evasive action and stopping are found unprompted and have no judge.
type test struct {
	kind, guide string // the guide is in the catalogue
	judge       func(*judgement, measure.Window)
	goals       []Goal
}

// Quantity is something that can be followed while a declared run is under way.
type Quantity int

// The quantities.
const (
	Elapsed Quantity = iota
	WaterSpeed
	Turned
	RateOfTurn
	RudderAngle
	RudderMoved // since the start; at its bound the drive is to be cut
	Swung       // Turned, where the helm is to be reversed at the bound
	Heeled
)

// Goal is a bound that a quantity must reach, or with Limit must not pass.
type Goal struct {
	Quantity Quantity
	Bound    float64 // NaN if it is only to be watched
	Limit    bool
}

// StopSoFar is a stop under way. What is not known yet is NaN.
type StopSoFar struct {
	ApproachMps, CurrentAheadMps float64
	ElapsedS, ReversalS          float64
	// The time and the distance over the ground to D and to E, or to now if the point is still to come.
	ToDS, ToDM, ToEM float64
	ForecastToDM     float64
}

var sets = []*Set{&eu, &prs, &rs, &rrr, &danube}

// For is the set that a trial has chosen.
func For(t *trial.Trial) *Set {
	return sets[max(0, slices.IndexFunc(sets, func(s *Set) bool { return s.Name == t.Heading.Rules }))]
}

func (s *Set) test(kind string) (test, bool) {
	if i := slices.IndexFunc(s.tests, func(t test) bool { return t.kind == kind }); i >= 0 {
		return s.tests[i], true
	}
	own, is := furtherOf(kind)
	return own.test, is
}

// Has reports whether the set asks for a kind of run.
func (s *Set) Has(kind string) bool {
	_, has := s.test(kind)
	return has
}

// anyTest is the set's own test of a kind, or else another set's.
func (s *Set) anyTest(kind string) test {
	for _, set := range append([]*Set{s}, sets...) {
		if found, has := set.test(kind); has {
			return found
		}
	}
	return test{}
}

// Guide is how to sail a declared run, and what to watch meanwhile.
func (s *Set) Guide(meant crew.Action) (string, []Goal) {
	t := s.anyTest(meant.Kind)
	if meant.Kind == result.KindRegulator && meant.SetRateDegMin != 0 {
		t = regulatorBend
	}
	return t.guide, t.goals
}

// clause is where the set's text, or else the one that a further test is from, has a topic.
func (s *Set) clause(own topic) string { return cmp.Or(s.clauses[own], furtherClauses[own]) }

// StopMeters is what to watch during a stop.
func (s *Set) StopMeters(t *trial.Trial, soFar StopSoFar) []result.Meter {
	return s.stopMeters(t, soFar)
}

// JudgeDeclared measures and judges a declared run. One that the set does not ask for has no limit.
func JudgeDeclared(kind string, w measure.Window) *result.Run {
	return weigh(w.H, func(v *reconcile.View) *judgement {
		w.H = v
		return judgeDeclared(kind, w)
	})
}

func judgeDeclared(kind string, w measure.Window) *judgement {
	j := newJudgement(w.H.Trial, kind)
	_, isFurther := furtherOf(kind)
	if isFurther && j.set == &rrr {
		j.set = &eu // they need its keel clearance, and not the Register's still water
	}
	if w.Meant.SteeringDrive == result.SecondDrive {
		j.onTheSecondDrive()
	}
	if j.set.anyTest(kind).judge(j, w); j.set.byPower && !isFurther {
		j.run.PowerPercent = result.Number(cmp.Or(w.Meant.PowerPercent, trial.AssumedPowerPercent))
	}
	return j
}

// JudgeStop judges the stop that measured gives under any entries.
func JudgeStop(v *reconcile.View, measured func(*reconcile.View) *measure.Stop) *result.Run {
	return weigh(v, func(v *reconcile.View) *judgement { return judgeStop(v.Trial, measured(v)) })
}

// JudgeByHand judges readings that were taken by hand, or refuses them.
func JudgeByHand(t *trial.Trial, r crew.Readings) (_ *result.Run, refusal finding.List) {
	switch r.Kind {
	case result.KindStopping:
		m, refusal := measure.StopByHand(t, r)
		if refusal != nil {
			return nil, refusal
		}
		return judgeStop(t, m).conclude(), nil
	case result.KindEvasive:
		m, refusal := measure.EvasiveByHand(t, r, EvasiveLimitsFor(t).Settings, RudderToleranceDeg)
		if refusal != nil {
			return nil, refusal
		}
		return judgeEvasive(t, m).conclude(), nil
	}
	return judgeDeclared(r.Kind, measure.Window{H: &reconcile.View{History: &history.History{Trial: t}}, Meant: crew.Action{Readings: &r}}).conclude(), nil
}

func judgeStop(t *trial.Trial, m *measure.Stop) *judgement {
	j := newJudgement(t, result.KindStopping)
	j.take(&m.Run)
	j.set.stop(j, m, j.describeStop(m))
	j.asternPower(m)
	j.awaitControlDelay(m)
	return j
}

// entriesAlone is the checks of any run that need no measurement.
func entriesAlone(t *trial.Trial) []result.Check {
	j := newJudgement(t, result.KindSpeed)
	j.set.conditions(j, &measure.Run{WindMps: maybe.None.Float()})
	return j.run.Checks
}

// Unmet lists the conditions that the entries alone already miss, for any run.
func Unmet(t *trial.Trial) (unmet finding.List) {
	for _, c := range entriesAlone(t) {
		if maybe.Below(c.Margin, 0).Met() {
			unmet = append(unmet, about(finding.New(finding.Repeat, "entries-miss"), c))
		}
	}
	return unmet
}

// needs is the signals that each declared kind is measured on throughout.
var needs = map[string][]string{
	result.KindSpeed:            {reconcile.Fix},
	result.KindLightSpeed:       {reconcile.Fix},
	result.KindAstern:           {reconcile.Fix},
	result.KindCurrent:          {reconcile.Fix},
	result.KindSteeringGear:     {reconcile.RudderAngle},
	result.KindChangeover:       {reconcile.RudderAngle},
	result.KindCourseKeeping:    {reconcile.RudderAngle},
	result.KindRegulator:        {reconcile.Heading},
	result.KindAsternSteering:   {reconcile.Heading},
	result.KindHeel:             {reconcile.HeelAngle, reconcile.Heading},
	result.KindTurning:          {reconcile.Fix, reconcile.Heading},
	result.KindTurningCircle:    {reconcile.Fix, reconcile.Heading},
	result.KindSteerageway:      {reconcile.Fix, reconcile.Heading},
	result.KindSecondPropulsion: {reconcile.Fix, reconcile.Heading},
	result.KindStability:        {reconcile.Fix, reconcile.Heading, reconcile.RudderAngle},
	result.KindPullOut:          {reconcile.Fix, reconcile.Heading, reconcile.RudderAngle},
	result.KindCourseChange:     {reconcile.Fix, reconcile.Heading, reconcile.RudderAngle},
	result.KindZigzag:           {reconcile.Fix, reconcile.Heading, reconcile.RudderAngle},
}

// Needs is the signals that a declared run cannot do without.
func Needs(kind string) []string { return needs[kind] }
