package evaluate_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
)

// These hold one right value each for what ordinary instruments, a human helm and a river do. TestRiverDays has the shares.

func aboard(kit sim.Kit, change func(*sim.Scenario), plan ...sim.Manoeuvre) sim.Scenario {
	s := sim.Standard(append([]sim.Manoeuvre{sim.Steady(60)}, plan...)...)
	if sim.OnARiver(&s, kit); change != nil {
		change(&s)
	}
	return s
}

// holds checks that the last run's measured value has the truth within an uncertainty of at most some size.
func (s sailed) holds(t *testing.T, mostUncertainty float64) {
	t.Helper()
	var value, uncertainty result.Number
	run, truth := s.runs[len(s.runs)-1], s.truths[len(s.truths)-1].Values
	want := truth["D.s_m"]
	switch d := run.Detail.(type) {
	case *result.Evasive:
		value, uncertainty, want = d.T4S, d.T4UncertaintyS, truth["t4_s"]
	case *result.Stopping:
		value, uncertainty = d.SMeasuredM, d.SUncertaintyM
	}
	if !(math.Abs(float64(value)-want) <= float64(uncertainty)) || float64(uncertainty) > mostUncertainty {
		t.Errorf("%v ± %v, truly %.2f; %q", value, uncertainty, want, run.Notes)
	}
}

func stateOf(run *result.Run, quantity string) string {
	return run.Witnesses[slices.IndexFunc(run.Witnesses, func(w result.Witness) bool { return w.Quantity == quantity })].State
}

func TestADeviceNeverVouchesForItself(t *testing.T) {
	t.Parallel()
	for seed := range uint64(8) {
		s := sail(t, aboard(sim.Modern, func(s *sim.Scenario) {
			s.Seed, s.Instruments.RateFromCompass, s.Instruments.RateDelayS, s.Instruments.CompassDelayS = seed, true, 0.4, 0.4
		}, sim.Evasive(20)))
		if s.holds(t, 0.8); stateOf(s.only(t, result.Pass), "rate-of-turn") != result.Unchecked {
			t.Errorf("%+v", s.runs[0].Witnesses)
		}
	}
}

func TestWholeDegreesOfHeadingDisplaceNoIndicator(t *testing.T) {
	t.Parallel()
	for _, hz := range []float64{1, 5, 10} {
		coarse := func(s *sim.Scenario) { s.Instruments.CompassHz, s.Instruments.HeadingStepDeg = hz, 1 }
		s := sail(t, aboard(sim.Modern, coarse, sim.Evasive(20)))
		if s.holds(t, 1); slices.ContainsFunc(codes(s.only(t, result.Pass).Findings), func(code string) bool { return strings.Contains(code, "compass") }) {
			t.Error(s.runs[0].Notes)
		}
		regulated := aboard(sim.Modern, nil, sim.Regulator(20, 65, 1))
		regulated.Entries = map[string]string{"expert": "regulator_rate_deg_min = 3"}
		fine, _ := sail(t, regulated).runs[0].Deciding()
		coarse(&regulated)
		rough, _ := sail(t, regulated).runs[0].Deciding()
		near(t, "the regulator's error", rough.Value, float64(fine.Value), 0.4)
	}
}

func TestAnIndicatorsDampingIsFoundWithoutACompassOrEntered(t *testing.T) {
	t.Parallel()
	for _, dampingS := range []float64{1.5, 3, 5} {
		scenario := aboard(sim.Old, func(s *sim.Scenario) { s.Instruments.RateDampingS = dampingS }, sim.Evasive(-20))
		s := sail(t, scenario)
		s.found(t, result.Pass, "rate-damped")
		s.holds(t, 0.6+dampingS/3)
		scenario.Entries = map[string]string{"instruments": fmt.Sprint("rate_damping_s = ", dampingS)}
		sail(t, scenario).holds(t, 0.6+dampingS/4)
	}
}

func TestTheCrewIsToldWhatWouldNarrowARun(t *testing.T) {
	t.Parallel()
	adviceAfter := func(plan ...sim.Manoeuvre) string {
		s := record(t, aboard(sim.Old, nil, plan...))
		engine := evaluate.New(s.trial, func(result.Event) {})
		for _, line := range s.lines {
			engine.Feed(line)
		}
		return fmt.Sprint(engine.Live(0).Advice)
	}
	if advice := adviceAfter(); !strings.Contains(advice, "S-bend") || !strings.Contains(advice, "Mark A") {
		t.Error(advice)
	}
	if advice := adviceAfter(sim.SBend, sim.Settle, func(v *sim.Voyage) { v.Habits.MarksA = true }, sim.Stop); advice != "[]" {
		t.Error(advice)
	}
}

func TestAGearboxsDelayIsAllowedForLearntOrEntered(t *testing.T) {
	t.Parallel()
	gearboxAlone := func(s *sim.Scenario) { s.Instruments.ShaftHz, s.Craft.ClutchOutS = 0, 5 }
	scenario := aboard(sim.Typical, gearboxAlone, sim.Stop)
	s := sail(t, scenario)
	s.found(t, result.Pass, "point-a-answered")
	s.holds(t, 18)

	marking := func(marks bool) sim.Manoeuvre { return func(v *sim.Voyage) { v.Habits.MarksA = marks } }
	sail(t, aboard(sim.Typical, gearboxAlone, marking(true), sim.Stop, sim.Settle, marking(false), sim.Stop)).holds(t, 9)

	scenario.Seed = 16 // a craft beyond its limit
	nearItsLimit(t, &scenario, result.KindStopping)
	sail(t, scenario).found(t, result.Undecided, "control-delay-decides")
	scenario.Entries = map[string]string{"instruments": "control_delay_s = 6.4"}
	if s = sail(t, scenario); s.runs[0].Verdict == result.Undecided {
		t.Error(s.runs[0].Reasons)
	}
	s.holds(t, 8)
}

func TestAShaftThatFreewheelsOrIsDraggedRoundGivesItsStop(t *testing.T) {
	t.Parallel()
	for _, drive := range []int{sim.Geared, sim.Direct} {
		for _, unsigned := range []bool{false, true} {
			s := sail(t, aboard(sim.Modern, func(s *sim.Scenario) {
				s.Craft.Kind, s.Craft.ShaftPauseS, s.Instruments.Telegraph, s.Instruments.ShaftUnsigned = drive, 11, "", unsigned
			}, sim.Stop))
			near(t, "C", s.only(t, result.Pass).Detail.(*result.Stopping).ReversalTimeS, s.truth("C.t_s"), 1.2)
			s.holds(t, 6)
		}
	}
}

func TestDAndELieAlongTheRiver(t *testing.T) {
	t.Parallel()
	for _, radiusM := range []float64{-1200, 2000} {
		scenario := aboard(sim.Modern, func(s *sim.Scenario) {
			s.Water.BendRadiusM, s.Slips.DownstreamDeg, s.Craft.SwingDegMin = radiusM, 330/radiusM*57, math.Copysign(10, radiusM)
		}, sim.Stop)
		s := sail(t, scenario)
		s.only(t, result.Pass)
		s.holds(t, 5)
	}
}

func TestTheRiverContradictsNoEntryThatIsRight(t *testing.T) {
	t.Parallel()
	for name, scenario := range map[string]sim.Scenario{
		"squat":                   aboard(sim.Typical, func(s *sim.Scenario) { s.Water.DepthM, s.Water.SquatFactor = 3.6, 3 }, sim.Stop),
		"a compass mounted askew": aboard(sim.Typical, func(s *sim.Scenario) { s.Instruments.CompassAskewDeg = 6 }, sim.Stop),
		"a drift down the slope":  aboard(sim.Modern, nil, sim.Drift(200), sim.Settle, sim.Steady(60), sim.Stop),
	} {
		s := sail(t, scenario)
		last := s.runs[len(s.runs)-1]
		if last.Verdict != result.Pass || slices.ContainsFunc(last.Witnesses, func(w result.Witness) bool { return w.State == result.Contradicted }) {
			t.Errorf("%s: %q %q", name, last.Reasons, last.Notes)
		}
		if drift, is := s.runs[0].Detail.(*result.Current); is && (drift.DriftMps < 1.65 || drift.DriftMps-drift.MostSlideMps > 1.5 || programme(s.trial, s.runs...).Offer != nil) {
			t.Errorf("%+v is offered, or is no drift", drift)
		}
	}
}

func TestWitnessesThatDisagreeGrosslyVoidTheRun(t *testing.T) {
	t.Parallel()
	stop := record(t, halt()).without("GGA")
	stop.rewritten("RMC", func(_ float64, f []string) []string { f[6] = "W"; return f }).evaluate().found(t, result.Repeat, "positions-against-course")
	stop.rewritten("RMC", func(_ float64, f []string) []string {
		for _, i := range []int{3, 5} {
			value, _ := strconv.ParseFloat(f[i], 64)
			f[i] = fmt.Sprintf("%012.7f", math.Floor(value/100)+math.Mod(value, 100)/60)
		}
		return f
	}).evaluate().found(t, result.Repeat, "positions-against-speed")

	reversed := halt()
	reversed.Instruments.CompassAskewDeg = 180
	record(t, reversed).checkDistance(t, 2, "contradicts the course")
	reversed.Instruments.AntennaForwardM = -40
	sail(t, reversed).found(t, result.Repeat, "heading-against-course")
}

func TestATillerSettlesAndEveryLegCounts(t *testing.T) {
	t.Parallel()
	for _, hz := range []float64{2, 5, 10} {
		tiller := func(s *sim.Scenario) { s.Instruments.RudderHz, s.Habits.OvershootDeg, s.Habits.JabS = hz, 4, 3 }
		near(t, "the angle", sail(t, aboard(sim.Modern, tiller, sim.Evasive(20))).only(t, result.Pass).Detail.(*result.Evasive).HeldRudderDeg, 20, 1)
		sail(t, aboard(sim.Modern, func(s *sim.Scenario) { s.Instruments.RudderHz, s.Slips.LastLegDeg = hz, 4 }, sim.Evasive(20))).only(t, result.Repeat, "Rudder angle is 2")
	}
}

func TestOnlyAMissOfOurOwnTolerancesThatMadeNoVerdictCanBeAccepted(t *testing.T) {
	t.Parallel()
	sailedWith := func(change func(*sim.Scenario), rudderDeg float64) (*result.Run, float64) {
		s := sail(t, aboard(sim.Modern, change, sim.Evasive(rudderDeg)))
		return s.only(t, result.Repeat), s.truth("t4_s") - sail(t, aboard(sim.Modern, nil, sim.Evasive(20))).truth("t4_s")
	}
	for _, rudderDeg := range []float64{17, 23.5} {
		run, effectS := sailedWith(nil, rudderDeg)
		accepted, err := evaluate.Accept(run, "Surveyor", "a stiff tiller")
		if err != nil || accepted.Verdict != result.Pass || !strings.Contains(accepted.Notes[0], "Surveyor") || run.Verdict != result.Repeat {
			t.Fatal(err, accepted)
		}
		near(t, "the effect", run.Acceptance.EffectS, effectS, float64(run.Acceptance.EffectUncertaintyS))
	}
	for why, c := range map[string]struct {
		change    func(*sim.Scenario)
		rudderDeg float64
	}{
		"the texts state the speed":      {func(s *sim.Scenario) { s.SpeedKmh = 14.6 }, 23.5},
		"it is another manoeuvre":        {func(s *sim.Scenario) { s.Slips.LastLegDeg = 10 }, 20},
		"data is missing":                {func(s *sim.Scenario) { s.Instruments.Dropouts = []sim.Dropout{{Source: "rot", FromS: 90, ToS: 96}} }, 23.5},
		"the angle may have made a pass": {func(s *sim.Scenario) { nearItsLimit(t, s, result.KindEvasive) }, 23.5},
	} {
		run, _ := sailedWith(c.change, c.rudderDeg)
		if _, err := evaluate.Accept(run, "Surveyor", "none"); err == nil {
			t.Errorf("accepted, although %s: %q", why, run.Notes)
		}
	}
}
