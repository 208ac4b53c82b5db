package evaluate_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
)

type change = func(*sim.Scenario)

func under(rules string, manoeuvre sim.Manoeuvre, changes ...change) sim.Scenario {
	s := sim.Standard(sim.Steady(30), manoeuvre)
	s.Rules, s.Craft, s.Instruments.AntennaForwardM = rules, sim.SmallVessel, -18
	switch rules {
	case "rrr":
		s.Water = sim.Water{DepthM: 9, DownstreamDeg: 275}
		s.Craft.TurnGain = 9
	case "danube":
		s.Craft = sim.LongConvoy
		s.Craft.TurnGain, s.Craft.TurnLagS = 4, 12
	}
	for _, change := range changes {
		change(&s)
	}
	return s
}

func at(kmh float64) change      { return func(s *sim.Scenario) { s.SpeedKmh = kmh } }
func gain(gain float64) change   { return func(s *sim.Scenario) { s.Craft.TurnGain = gain } }
func gear(degS float64) change   { return func(s *sim.Scenario) { s.Craft.RudderDegS = degS } }
func pull(kn float64) change     { return func(s *sim.Scenario) { s.Craft.AsternKN = kn } }
func bias(degMin float64) change { return func(s *sim.Scenario) { s.Craft.BiasDegMin = degMin } }
func upstream(s *sim.Scenario)   { s.Upstream = true }
func still(s *sim.Scenario)      { s.Water.CurrentMps = 0 }
func noCompass(s *sim.Scenario)  { s.Instruments.CompassHz = 0 }
func thruster(kmh, degMin float64) change {
	return func(s *sim.Scenario) { s.Craft.ThrusterKmh, s.Craft.ThrusterDegMin = kmh, degMin }
}

// ofLastKind keeps the runs of the kind that was sailed last.
func (s sailed) ofLastKind() sailed {
	all := s.runs
	s.runs, s.truths = nil, s.truths[len(s.truths)-1:]
	for _, run := range all {
		if run.Kind == s.truths[0].Kind {
			s.runs = append(s.runs, run)
		}
	}
	return s
}

func TestEachKindPassesFailsAndIsRepeated(t *testing.T) {
	const pass, fail, repeat = result.Pass, result.Fail, result.Repeat
	for i, c := range []struct {
		verdict, mention string
		scenario         sim.Scenario
	}{
		{pass, "at least 13 km/h", under("eu", sim.Speed(62), at(13.08))},
		{fail, "at least 13 km/h", under("eu", sim.Speed(62), at(12.95))},
		{repeat, "at least 60 s", under("eu", sim.Speed(58), at(14))},
		{pass, "at least 6.5 km/h", under("eu", sim.Astern(32), still, pull(17.8))},
		{fail, "at least 6.5 km/h", under("eu", sim.Astern(32), still, pull(16.6))},
		{repeat, "at least 30 s", under("eu", sim.Astern(28), still)},
		{pass, "at most 480 m", under("eu", sim.Turn(45, 185))},
		{fail, "at most 480 m", under("eu", sim.Turn(-45, 185), gain(1.5))},
		{repeat, "beyond 180°", under("eu", sim.Turn(45, 170))},
		{repeat, "upstream", under("eu", sim.Turn(45, 185), upstream)},
		{pass, "at least 4 °/s", under("eu", sim.Gear(45), gear(4.06))},
		{fail, "at least 4 °/s", under("eu", sim.Gear(45), gear(3.94))},
		{repeat, "35° to 35°", under("eu", sim.Gear(30))},
		{repeat, "at least 12 km/h", under("eu", sim.Gear(45), at(11.8))},
		{pass, "at least 20 °/min", under("eu", sim.Steerageway(150), thruster(7.8, 21.5))},
		{fail, "at least 20 °/min", under("eu", sim.Steerageway(150), thruster(7.8, 19.5))},
		{pass, "at least 6.5 km/h", under("eu", sim.Steerageway(150), thruster(6.8, 24))},
		{fail, "at least 6.5 km/h", under("eu", sim.Steerageway(150), thruster(5.9, 24))},
		{repeat, "kept for 30 s", under("eu", sim.Steerageway(15))},
		{pass, "not a test", under("eu", sim.Drift(62))},
		{repeat, "at least 60 s", under("eu", sim.Drift(58))},

		{pass, "at most 110 m", under("rrr", sim.Circle(45, 600))},
		{fail, "at most 110 m", under("rrr", sim.Circle(-45, 600), gain(3))},
		{pass, "540° of turn", under("rrr", sim.Circle(45, 380))},
		{repeat, "beyond 360°", under("rrr", sim.Circle(45, 350))},
		{pass, "10 L", under("rrr", sim.Stability(120), bias(42))},
		{fail, "10 L", under("rrr", sim.Stability(120), bias(48))},
		{repeat, "at least 60 s", under("rrr", sim.Stability(55))},
		{pass, "at most 0", under("rrr", sim.PullOut(20, 35), gain(4))},
		{fail, "at most 0", under("rrr", sim.PullOut(20, 35), gain(1), bias(40))},
		{repeat, "18 to 22°", under("rrr", sim.PullOut(24, 35), gain(4))},
		{pass, "at most 342.99 m", under("rrr", sim.Stop)},
		{fail, "at most 342.99 m", under("rrr", sim.Stop, pull(7))},
		{repeat, "Depth", under("rrr", sim.Stop, func(s *sim.Scenario) { s.Water.DepthM = 6.59 })},

		{pass, "at least 12 km/h", under("danube", sim.Speed(62), at(12.08), upstream)},
		{fail, "at least 12 km/h", under("danube", sim.Speed(62), at(11.95))},
		{repeat, "up or down a river", under("danube", sim.Speed(62), still)},
		{pass, "at most 555 m", under("danube", sim.Stop)},
		{result.Undecided, "expert.stopping_limit", under("danube", sim.Stop, pull(133))},
		{fail, "at most 555 m", under("danube", sim.Stop, pull(110))},
		{pass, "at most 185 m", under("danube", sim.Stop, upstream)},
		{fail, "at most 185 m", under("danube", sim.Stop, upstream, pull(90), at(17))},
		{pass, "at most 28 s", under("danube", sim.Gear(42), gear(2.72))},
		{fail, "at most 28 s", under("danube", sim.Gear(42), gear(2.64))},
		{repeat, "40° to 35°", under("danube", sim.Gear(36))},
		{pass, "at most 5", under("danube", sim.Keeping(302, 3), bias(1))},
		{fail, "at most 5", under("danube", sim.Keeping(302, 1), bias(5))},
		{repeat, "at least 300 s", under("danube", sim.Keeping(297, 3))},
		{pass, "at most 74 m", under("danube", sim.CourseChange(20), upstream, func(s *sim.Scenario) { s.Craft.TurnLagS, s.Craft.TurnGain = 8, 1.8 })},
		{fail, "at most 74 m", under("danube", sim.CourseChange(-20), upstream, func(s *sim.Scenario) { s.Craft = sim.LongConvoy })},
		{repeat, "head upstream", under("danube", sim.CourseChange(20))},
		{pass, "at most 277.5 m", under("danube", sim.Turn(45, 185), gain(6))},
		{fail, "at most 277.5 m", under("danube", sim.Turn(45, 185), gain(1.5))},
		{repeat, "beyond 180°", under("danube", sim.Turn(45, 150))},

		{result.Undecided, "no limit under these rules", under("eu", sim.Circle(45, 600))},
	} {
		t.Run(fmt.Sprint(i, " ", c.scenario.Rules, " ", c.verdict), func(t *testing.T) {
			t.Parallel()
			s := sail(t, c.scenario).ofLastKind()
			run := s.only(t, c.verdict, c.mention)
			var values map[string]any
			text, _ := json.Marshal(run)
			json.Unmarshal(text, &values)
			for key, truth := range s.truths[0].Values {
				if got, measured := values[key].(float64); measured && c.verdict != repeat && math.Abs(got-truth) > 0.015*truth+tolerance(key) {
					t.Errorf("%s is %v, truly %.2f", key, got, truth)
				}
			}
		})
	}
}

func tolerance(key string) float64 {
	if strings.HasSuffix(key, "_m") || key == "duration_s" {
		return 2
	}
	return 0.05
}

func TestNothingMakesARunAheadPassAsOneAstern(t *testing.T) {
	astern := func(s sim.Scenario) sailed {
		r := record(t, s)
		for i, line := range r.lines {
			r.lines[i].Text = []byte(strings.Replace(string(line.Text), `"speed"`, `"astern"`, 1))
		}
		return r.evaluate()
	}
	astern(under("eu", sim.Speed(62))).only(t, result.Repeat, "bow first")
	astern(under("eu", sim.Speed(62), noCompass)).only(t, result.Undecided, "attest.sternway")
}

func TestEndingSternwayIsNoStop(t *testing.T) {
	scenario := under("eu", sim.Astern(32), still, pull(65))
	scenario.Plan = append(scenario.Plan, sim.Settle)
	if s := sail(t, scenario); len(s.runs) != 2 || s.runs[1].Detail.(*result.Passage).WaterSpeedKmh < 12 {
		t.Errorf("%+v", s.runs)
	}
}

// declaredInFile moves the buttons' times into the trial file.
func declaredInFile(t *testing.T, scenario sim.Scenario, kind string) sailed {
	s := record(t, scenario)
	truth := s.truths[len(s.truths)-1]
	utc := func(atS float64) string {
		return scenario.Start.Add(time.Duration(atS * float64(time.Second))).Format(time.RFC3339Nano)
	}
	s.trial = parseTrial(t, fmt.Sprintf("%s\n[[run]]\nkind = %q\nfrom = %s\nto = %s\n", scenario.TrialFile(), kind, utc(truth.StartS-1), utc(truth.EndS)))
	s.lines = slices.DeleteFunc(s.lines, sensors.Line.IsOwn)
	return s.evaluate()
}

func TestRunsDeclaredInTheFileGoByGNSSTime(t *testing.T) {
	wrongClock := func(s *sim.Scenario) { s.Instruments.ClockError = -1234567 * time.Second }
	declaredInFile(t, under("eu", sim.Turn(45, 185), wrongClock), "turning").only(t, result.Pass)
	declaredInFile(t, swerve(), "evasive").only(t, result.Pass)
	// Inside it, only its kind is looked for.
	if run := declaredInFile(t, swerve(), "stopping").only(t, result.Repeat, "No such manoeuvre"); run.Kind != result.KindStopping {
		t.Error(run.Kind)
	}
}

func TestADeclaredRunWithAGapOrAbandonedNeverPasses(t *testing.T) {
	gap := func(s *sim.Scenario) { s.Instruments.Dropouts = []sim.Dropout{{Source: "gnss", FromS: 60, ToS: 67}} }
	sail(t, under("eu", sim.Speed(70), at(14), gap)).only(t, result.Repeat, "for more than 5 s")
	sail(t, under("eu", sim.Turn(45, 185), gap)).only(t, result.Repeat, "for more than 5 s")
	record(t, under("eu", sim.Speed(90), at(14))).pressing(110, crew.Action{Do: crew.Abandon}).evaluate().only(t, result.Repeat, "abandoned")
	record(t, under("eu", sim.Speed(90), at(14))).until(110).evaluate().only(t, result.Repeat, "broke off")
}

func TestACircleIsCorrectedForDrift(t *testing.T) {
	scenario := under("rrr", sim.Circle(45, 600))
	calm := sail(t, scenario).only(t, result.Pass).Detail.(*result.TurningCircle)
	drifting := scenario
	drifting.Water.CurrentMps, drifting.Water.DownstreamDeg = 0.3, 275
	s := record(t, drifting)
	s.trial = parseTrial(t, scenario.TrialFile())
	d := s.evaluate().only(t, result.Pass).Detail.(*result.TurningCircle)
	near(t, "the drift", d.DriftMps, 0.3, 0.03)
	near(t, "the diameter", d.SteadyDiameterM, float64(calm.SteadyDiameterM), 1)
	near(t, "the advance", d.AdvanceM, float64(calm.AdvanceM), 1.5)
}

func TestLimitsThatFollowFromTheLengthHoldOnBothSides(t *testing.T) {
	for _, c := range []struct {
		scenario sim.Scenario
		check    string
		lengths  float64
	}{
		{under("rrr", sim.Circle(45, 600)), "Steady diameter", 2},
		{under("danube", sim.Turn(45, 185), gain(6)), "Reach downstream", 3},
		{under("danube", sim.Stop), "Stopping distance", 3},
		{under("danube", sim.Stop, upstream), "Stopping distance", 1},
	} {
		s := sail(t, c.scenario).ofLastKind()
		check := func() result.Check {
			return s.runs[0].Checks[slices.IndexFunc(s.runs[0].Checks, func(own result.Check) bool { return own.Name == c.check })]
		}
		valueM := float64(check().Value)
		for _, side := range []float64{1, -1} {
			s.trial.Vessel.LengthM = valueM/c.lengths + side*0.001
			if s = s.evaluate().ofLastKind(); float64(check().Margin)*side <= 0 || side < 0 && s.runs[0].Verdict == result.Pass {
				t.Errorf("%+v: %s", check(), s.runs[0].Verdict)
			}
		}
	}
}
