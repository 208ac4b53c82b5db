package evaluate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
)

// further has the passenger vessel sail one manoeuvre.
func further(manoeuvre sim.Manoeuvre, changes ...change) sim.Scenario {
	return under("eu", manoeuvre, append([]change{sim.Further, func(s *sim.Scenario) { s.Plan = []sim.Manoeuvre{sim.Steady(30), manoeuvre} }}, changes...)...)
}

func TestTheFurtherTestsUnderWay(t *testing.T) {
	const pass, fail, repeat, undecided = result.Pass, result.Fail, result.Repeat, result.Undecided
	noAlarm := func(s *sim.Scenario) { s.Instruments.AlarmHz = 0 }
	lost := func(source string, fromS, toS float64) change {
		return func(s *sim.Scenario) {
			s.Instruments.Dropouts = []sim.Dropout{{Source: source, FromS: fromS, ToS: toS}}
		}
	}
	nimble := func(s *sim.Scenario) { s.Craft.TurnLagS, s.Craft.TurnGain = 8, 1.8 }
	bowThruster := func(s *sim.Scenario) { s.Craft.ThrusterDegMin = 20 }
	const alarm = "signal[0].channel=steering_fault signal[0].field=steering_fault "
	const example = "vessel.length_m=50 vessel.breadth_m=8 vessel.max_speed_kmh=18 vessel.block_coefficient= vessel.propulsion=rudder-propeller-open load.displacement_m3=400 load.load_t= " +
		"load.draught_m=1.2 load.kg_m=2.5 load.gm_m=1.8 passengers.count=250 passengers.displacement_t=430 passengers.draught_m=1.28 passengers.kg_m=2.7 passengers.gm_m=1.5"
	for i, c := range []struct {
		scenario                          sim.Scenario
		entries, verdict, values, mention string
	}{
		{further(sim.Changeover(40, 3.5, 3)), alarm, pass, "changeover_s=3.5±0.2 limit_s=5 rudder_rate_deg_s=3±0.1 steering_drive=main", ""},
		{further(sim.Changeover(-40, 3.5, 3), noAlarm), "", pass, "changeover_s=3.5±0.2", ""},
		{further(sim.Changeover(40, 5.5, 3)), alarm, fail, "changeover_s=5.5±0.2", ""},
		{further(sim.Changeover(40, 0, 3)), alarm, pass, "changeover_s=0.0", ""},
		{further(sim.Changeover(40, 99, 3)), alarm, fail, "", "still at rest"},
		{further(sim.Changeover(40, 0, 3), noAlarm), "", repeat, "", "No failure"},
		{further(sim.Changeover(40, 99, 3), noAlarm), "", repeat, "", ""},
		{further(sim.Changeover(40, 3.5, 3), lost("rudder", 38, 39.5)), alarm, repeat, "", "missing"},

		{further(sim.Regulator(30, 65, 1.8)), "", pass, "set_rate_deg_min=30 rate_error_deg_min=1.8±0.6 heading_error_deg=<nil>", ""},
		{further(sim.Regulator(30, 65, 1.8)), "expert.regulator_rate_deg_min=", undecided, "", "expert.regulator_rate_deg_min"},
		{further(sim.Regulator(-30, 65, 5)), "", fail, "rate_of_turn_deg_min=-30±2", ""},
		{further(sim.Regulator(30, 58, 1)), "", repeat, "", "60 s"},
		{further(sim.Regulator(0, 302, 2)), "", pass, "heading_error_deg=0.8±0.3 rate_error_deg_min=<nil>", ""},
		{further(sim.Regulator(0, 302, 10)), "", fail, "", ""},
		{further(sim.Regulator(0, 297, 2)), "", repeat, "", "300 s"},

		{further(sim.SecondPropulsion(150), thruster(7.8, 22)), "", pass, "rate_of_turn_deg_min=22±1", ""},
		{further(sim.SecondPropulsion(150), thruster(7.8, 19)), "", fail, "", "20 °/min"},
		{further(sim.SecondPropulsion(150), thruster(7.8, 22)), "vessel.main_shafts=", repeat, "", "vessel.main_shafts"},
		{further(sim.SecondPropulsion(150), thruster(7.8, 22)), "vessel.main_shafts= attest.main_propulsion_off=yes", pass, "", "attests"},
		{further(sim.SecondPropulsion(150), thruster(7.8, 22)), "vessel.main_shafts=7", undecided, "", "main shaft 7"},
		{further(sim.SecondPropulsion(150), thruster(7.8, 22)), "attest.main_propulsion_off=no", repeat, "", "denied"},

		{further(sim.LightSpeed(62)), "load.load_t=0 vessel.max_speed_kmh=48", repeat, "", "full speed is 48"},
		{further(sim.LightSpeed(62), at(42.84)), "load.load_t=0", pass, "water_speed_kmh=42.84±0.1 exceeds_40_kmh=true", ""},
		{further(sim.LightSpeed(62), at(42.84)), "", pass, "exceeds_40_kmh=true", ""},
		{further(sim.LightSpeed(62)), "load.load_t=0", pass, "exceeds_40_kmh=false", ""},
		{further(sim.LightSpeed(62)), "", repeat, "", ""},

		{further(sim.HeelingTurn(45, 100), at(18), func(s *sim.Scenario) { s.Craft.HeelDegPerMps2 = 10 }), example, pass,
			"side=starboard heel_deg=2.0±0.02 turning_moment_knm=246.5±2.5 formula_moment_knm=171.0 crowding_moment_knm=809.3 total_heel_deg=9.93±0.03 limit_deg=12", "only the heel"},
		{further(sim.HeelingTurn(-45, 100)), "passengers.count=600", fail, "side=port", ""},
		{further(sim.HeelingTurn(45, 80)), "", repeat, "", "90°"},
		{further(sim.HeelingTurn(45, 100), at(14.5)), "", repeat, "", "km/h"},
		{further(sim.HeelingTurn(45, 100), lost("compass", 50, 51.6)), "", repeat, "", "heel"},
		{further(sim.HeelingTurn(45, 100), func(s *sim.Scenario) { s.Instruments.HeelHz = 0 }), "", repeat, "", "heel"},
		{further(sim.HeelingTurn(45, 100)), "load.gm_m=", undecided, "", "load.gm_m"},

		{under("danube", sim.Zigzag(20), upstream, nimble), "", pass, "rudder_deg=20 side=starboard", ""},
		{under("danube", sim.Zigzag(-40), nimble), "", pass, "rudder_deg=40 side=port", ""},
		{under("danube", sim.Zigzag(20), upstream, func(s *sim.Scenario) { s.Craft = sim.LongConvoy }), "", fail, "", "74 m"},
		{under("danube", sim.Zigzag(30), upstream, nimble), "", repeat, "", "22°"},
		{under("danube", sim.AsternSteering(250), bowThruster), "expert.astern_held_s=240", pass, "", ""},
		{under("danube", sim.AsternSteering(250), bowThruster), "", undecided, "", "expert.astern_held_s"},
		{under("danube", sim.AsternSteering(150), bowThruster), "expert.astern_held_s=240", fail, "", ""},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			s := record(t, c.scenario)
			s.trial = parseTrial(t, edited(t, c.scenario.TrialFile(), strings.Fields(c.entries)...))
			s = s.evaluate().ofLastKind()
			run := s.only(t, c.verdict, c.mention)
			holds(t, run, c.values)
			for key, truth := range s.truths[0].Values {
				if c.verdict == pass && key != "downstream_reach_m" {
					holds(t, run, fmt.Sprintf("%s=%.3f±%.3f", key, truth, 0.015*max(truth, -truth)+max(tolerance(key), 0.2)))
				}
			}
		})
	}
}

func TestARunOnTheSecondDriveIsListedApart(t *testing.T) {
	scenario := under("eu", sim.Speed(62), at(14))
	scenario.Plan = slices.Insert(scenario.Plan, 0, sim.Meaning(crew.Action{SteeringDrive: "second"}))
	s := sail(t, scenario)
	holds(t, s.only(t, result.Pass), "steering_drive=second")
	var listed []string
	for _, item := range programme(s.trial, s.runs...).Configurations[0].Items {
		if strings.HasPrefix(item.Title, "Speed") {
			listed = append(listed, item.Title+": "+item.State)
		}
	}
	if got := strings.Join(listed, "; "); !strings.Contains(got, "open") || !strings.Contains(got, "second drive: pass") {
		t.Error(got)
	}
}

func TestAFurtherTestJoinsTheProgrammeOnlyWhenItIsListed(t *testing.T) {
	scenario := sim.Standard()
	sim.Further(&scenario)
	s := sail(t, scenario)
	passed := func(entries ...string) (n, of int) {
		for _, item := range programme(parseTrial(t, edited(t, scenario.TrialFile(), entries...)), s.runs...).Configurations[0].Items {
			if of++; item.State == result.Pass {
				n++
			}
		}
		return n, of
	}
	if n, of := passed("trial.extra_tests="); n != 0 || of > 12 {
		t.Errorf("%d of %d with none listed", n, of)
	}
	if n, _ := passed(); n != 7 {
		t.Errorf("%d passed of %d runs", n, len(s.runs))
	}
}

func TestAHeelingTurnCountsOnlyFromTheSpeedThatTheTrialHasShown(t *testing.T) {
	s := sail(t, further(sim.HeelingTurn(45, 100)))
	for distanceM, want := range map[int]string{0: "starboard (UNECE 15-3.3 (v); 15-3.6): pass", 200: "starboard (UNECE 15-3.3 (v); 15-3.6): open. Sailed at 16.0"} {
		speed := day{runs: []string{fmt.Sprint("speed distance=", 100*(4.4+s.trial.Water.CurrentMps)+float64(distanceM))}}.judged(t, s.trial)
		if got := told(programme(s.trial, append(speed, s.runs...)...)); !strings.Contains(got, want) {
			t.Error(got)
		}
	}
}

func TestWindIsOnlyToldOnTheDanube(t *testing.T) {
	scenario := under("danube", sim.Speed(62))
	scenario.Entries = map[string]string{"wind": "speed_mps = 6"}
	sail(t, scenario).only(t, result.Pass, "as far as possible")
}
