package evaluate_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/result"
)

func calculated(t *testing.T, kind string, entries ...string) *result.Run {
	t.Helper()
	text, _ := os.ReadFile("testdata/entries.toml")
	file, err := configs.CheckEntries("entries.toml", edited(t, string(text), entries...))
	if err != nil {
		t.Fatal(err)
	}
	run, _ := evaluate.Calculate(file.Trial, kind)
	return run
}

// holds compares a run's JSON with values such as "cases.0.heel_deg=3.683", each to its last digit.
func holds(t *testing.T, run *result.Run, wanted string) {
	t.Helper()
	text, _ := json.Marshal(run)
	for pair := range strings.FieldsSeq(wanted) {
		path, want, _ := strings.Cut(pair, "=")
		var got any
		json.Unmarshal(text, &got)
		for key := range strings.SplitSeq(path, ".") {
			if i, err := strconv.Atoi(key); err == nil {
				got = got.([]any)[i]
			} else if value, has := got.(map[string]any)[key]; has {
				got = value
			} else {
				t.Fatalf("there is no %s", path)
			}
		}
		want, slack, _ := strings.Cut(want, "±")
		_, decimals, _ := strings.Cut(want, ".")
		within, _ := strconv.ParseFloat(slack, 64)
		number, err := strconv.ParseFloat(want, 64)
		if own, is := got.(float64); is && err == nil && math.Abs(own-number) <= max(within, 0.51*math.Pow(10, -float64(len(decimals)))) {
			continue
		} else if fmt.Sprint(got) != want {
			t.Errorf("%s is %v, want %s", path, got, want)
		}
	}
}

func TestTestsThatAreTypedIn(t *testing.T) {
	const pass, fail, repeat, undecided = result.Pass, result.Fail, result.Repeat, result.Undecided
	const lowSides, curves = "floating.side_height_m=1.85 ", "floating_case[0].range_deg=25 floating_case[0].residual_lever_m=0.11 "
	const fixedGear = "floating.fixed_gear=true -floating_moment[0] "
	for kind, cases := range map[string][]struct{ entries, verdict, values, mention string }{
		"noise": {
			{"", pass, "calibration_drift_db=0.2 levels.0.max_db=70 levels.0.min_db=<nil> levels.1.min_db=74 levels.1.verdict=pass", "ISO 2922"},
			{"noise_point[1].level_db=73.9", fail, "levels.1.verdict=fail", "Buzzer"},
			{"noise_point[2].level_db=62", fail, "levels.2.max_db=60", "Kajüte 1"},
			{"noise_point[2].level_db=62 vessel.hours_per_day=14", pass, "levels.2.max_db=<nil>", "14 hours"},
			{"noise_point[0].level_db=74 noise_point[1].level_db=77 expert.wheelhouse_75_db=true", pass, "levels.0.max_db=75", ""},
			{"noise_point[0].level_db=74 expert.wheelhouse_75_db=true vessel.type=pusher", fail, "levels.0.max_db=70", ""},
			{"noise_point[0].level_db=74 expert.wheelhouse_75_db=true vessel.length_m=30.1", fail, "", ""},
			{"noise_point[0].place=working noise_point[0].level_db=85.1", pass, "levels.0.ear_protection=true", "ear protectors"},
			{"noise_point[3].place=stationary noise_point[3].working_gear=true", fail, "levels.3.max_db=65", ""},
			{"noise_point[3].place=stationary noise_point[3].working_gear=true vessel.type=floating-equipment", pass, "levels.3.max_db=<nil>", ""},
			{"noise.meter_class=2", repeat, "", "class 1"},
			{"noise.meter_checked=2024-05-11", repeat, "", "24 months"},
			{"noise.calibrator_checked=2025-05-11", repeat, "", "12 months"},
			{"noise.engine_room_closed=no", repeat, "", "Bank"},
			{"noise_point[3].distance_m=30", repeat, "", "25 m"},
			{"noise.calibration_after_db=", undecided, "calibration_drift_db=<nil>", "noise.calibration_after_db"},
			{"noise_point[1].ambient_db=", undecided, "levels.1.verdict=undecided", "ambient_db"},
		},
		"anchor": {
			{"", pass, "reduction_percent=27.49 limit_percent=15 pairs.5.bed=sand pairs.0.reference_force_kn=9 pairs.0.special_force_kn=15 pairs.0.reference_area_kn_kmh=37 pairs.0.special_area_kn_kmh=61", ""},
			{"anchor.special_mass_kg=540", fail, "reduction_percent=13.92", "masses differ"},
			{"anchor_pull[0].bed=sand", repeat, "", "three of each"},
			{"anchor_pull[3].speeds_kmh=0;1;4.9", repeat, "", "pull 4"},
			{"anchor_pull[3].cable_m=49", repeat, "", "50 m"},
			{"anchor.reference_mass_kg=399", repeat, "", "400"},
			{"anchor.fluke_area_m2=0.14", repeat, "", "fluke"},
			{"anchor.fluke_area_m2=", undecided, "", "anchor.fluke_area_m2"},
		},
		"heeling-test": {
			{"", pass, "gm_m=7.497 mass_difference_percent=4.17", ""},
			{"load.calculated_mass_t=453.6", pass, "mass_difference_percent=5.00", ""},
			{"load.calculated_mass_t=410", fail, "mass_difference_percent=-5.09", ""},
			{"load.calculated_mass_t=", pass, "mass_difference_percent=<nil>", ""},
			{"heeling_shift[1].heel_deg=1.43", repeat, "", "shift 2"},
			{"heeling_shift[1].heel_deg=1.43 heeling_shift[1].starboard_m=10", repeat, "", "one of the sides"},
			{"load.displacement_m3=", undecided, "gm_m=<nil>", "load.displacement_m3"},
		},
		"floating-stability": {
			{"", pass, "cases.0.wind_moment_knm=119.4 cases.0.turning_moment_knm=0 cases.0.heeling_moment_knm=2081.4 cases.0.heel_deg=3.683 cases.0.trim_deg=0.269 " +
				"cases.0.residual_freeboard_m=0.542 cases.0.bottom_immersion_m=0.742 cases.0.openings.0.clearance_m=0.929 cases.0.openings.0.min_m=0.4 cases.0.required_lever_m=<nil>", "Crane abeam"},
			{"floating_moment[0].starboard_m=-10 opening[0].starboard_m=-5", pass, "cases.0.heel_deg=3.683 cases.0.openings.0.clearance_m=0.929", ""},
			{lowSides, undecided, "cases.0.residual_freeboard_m=0.193", "range_deg"},
			{lowSides + curves + "floating_case[0].lever_m=0.18", pass, "cases.0.required_lever_m=0.178 cases.0.required_residual_lever_m=0.100", ""},
			{lowSides + curves + "floating_case[0].lever_m=0.17", fail, "", "Righting lever"},
			{"opening[0].height_m=1.95", fail, "", "Hatch"},
			{"opening[0].height_m=1.95 opening[0].weathertight=true", pass, "", ""},
			{"floating_moment[0].mass_t=400", fail, "cases.0.heel_deg=<nil>", "can right"},
			{"floating.sides=slanting floating_moment[0].mass_t=28", undecided, "", "lever curves"},
			{"floating.sides=slanting floating_moment[0].mass_t=28 floating_case[0].heel_deg=5.2 floating_case[0].trim_deg=0.4", pass, "cases.0.heel_deg=5.2", ""},
			{"floating_case[0].gm_long_m=", undecided, "", "gm_long_m"},
			{"floating.clamshell=true floating_moment[0].mass_t= floating_moment[0].spoil=wet-sand floating_moment[0].spoil_m3=10", pass, "cases.0.heeling_moment_knm=2375.7", ""},
			{"floating_case[0].under_way=true floating_case[0].kg_m=2.6 vessel.max_speed_kmh=10.8", pass, "cases.0.turning_moment_knm=116.6", ""},
			{fixedGear + "floating.side_height_m=1.35", pass, "cases.0.residual_freeboard_m=0.150 cases.0.openings.0.min_m=0.5", ""},
			{"floating.fixed_gear=true", undecided, "", "entered as fixed"},
			{fixedGear + "floating.side_height_m=1.34", fail, "", ""},
		},
	} {
		for _, c := range cases {
			t.Run(kind+" "+c.entries, func(t *testing.T) {
				holds(t, sailed{runs: []*result.Run{calculated(t, kind, strings.Fields(c.entries)...)}}.only(t, c.verdict, c.mention), c.values)
			})
		}
	}
}

func TestAHeavierLoadOrLowerSidesNeverMakeAFloatPass(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		massT, sidesM := rapid.IntRange(1, 70).Draw(r, "mass"), rapid.IntRange(130, 300).Draw(r, "sides")
		passes := func(massT, sidesCm int) bool {
			return calculated(t, "floating-stability", fmt.Sprint("floating_moment[0].mass_t=", massT), fmt.Sprint("floating.side_height_m=", float64(sidesCm)/100)).Verdict == result.Pass
		}
		if !passes(massT, sidesM) && passes(massT+rapid.IntRange(0, 400).Draw(r, "more"), sidesM-rapid.IntRange(0, 5).Draw(r, "lower")) {
			r.Fatal("it passes")
		}
	})
}
