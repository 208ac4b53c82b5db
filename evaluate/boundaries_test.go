package evaluate_test

import (
	"math"
	"strings"
	"testing"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/files/settings"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// exampleWith is the example trial with entries such as "vessel.length_m=86".
func exampleWith(t *testing.T, entries ...string) *trial.Trial {
	t.Helper()
	return parseTrial(t, edited(t, configs.ExampleTrial, entries...))
}

func edited(t *testing.T, text string, entries ...string) string {
	t.Helper()
	change := settings.Change{Values: map[string]string{}}
	for _, entry := range entries {
		if table, goes := strings.CutPrefix(entry, "-"); goes {
			change.Remove = append(change.Remove, table)
			continue
		}
		key, value, _ := strings.Cut(entry, "=")
		change.Values[key] = value
	}
	text, err := settings.Edit("trial.toml", text, settings.Describe(trial.Trial{}), change)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func timed(t *testing.T, under *trial.Trial, side string, rudderDeg, kmh, t4S float64) *result.Run {
	t.Helper()
	run, err := evaluate.JudgeStopwatchEvasive(under, side, rudderDeg, kmh, [4]float64{math.NaN(), math.NaN(), math.NaN(), t4S})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestEachCellOfTheEvasiveTable(t *testing.T) {
	for _, c := range []struct {
		formation, length, breadth string
		r20, r45                   result.Number
		limitsS                    [3]float64
	}{
		{"motor-vessel", "135", "17", 20, 28, [3]float64{150, 110, 110}},
		{"single-file", "110", "11.45", 20, 28, [3]float64{150, 110, 110}},
		{"single-file", "110.01", "11.45", 12, 18, [3]float64{180, 130, 110}},
		{"single-file", "193", "11.45", 12, 18, [3]float64{180, 130, 110}},
		{"two-abreast", "110", "22.9", 12, 18, [3]float64{180, 130, 110}},
		{"two-abreast", "110.01", "22.9", 8, 12, [3]float64{180, 130, 110}},
		{"two-abreast", "193", "22.9", 8, 12, [3]float64{180, 130, 110}},
		{"two-abreast", "193.01", "22.9", 6, 8, [3]float64{240, 240, 240}},
		{"two-abreast", "270", "22.9", 6, 8, [3]float64{240, 240, 240}},
		{"three-abreast", "193", "34.35", 6, 8, [3]float64{240, 240, 240}},
		{"two-abreast", "270.01", "22.9", 5, 7, [3]float64{240, 240, 240}},
		{"two-abreast", "110", "22.91", 5, 7, [3]float64{240, 240, 240}},
		{"single-file", "193.01", "11.45", 5, 7, [3]float64{240, 240, 240}},
		{"three-abreast", "193", "34.36", 5, 7, [3]float64{240, 240, 240}},
	} {
		for depth, column := range map[string]int{"3.6": 0, "4.2": 0, "4.21": 1, "6": 1, "6.01": 2} {
			under := exampleWith(t, "vessel.formation="+c.formation, "vessel.length_m="+c.length, "vessel.breadth_m="+c.breadth, "load.draught_m=3",
				"water.depth_m="+depth, "expert.limit_t4_s=240", "expert.small_rate_deg_min=5", "expert.large_rate_deg_min=7")
			within, beyond := timed(t, under, "port", 20, 13, c.limitsS[column]), timed(t, under, "port", 45, 13, c.limitsS[column]+0.01)
			if within.Verdict != result.Pass || beyond.Verdict != result.Fail ||
				within.Detail.(*result.Evasive).RequiredRateDegMin != c.r20 || beyond.Detail.(*result.Evasive).RequiredRateDegMin != c.r45 {
				t.Errorf("%v at %s m: %+v, %+v", c, depth, within.Detail, beyond.Detail)
			}
		}
	}
}

func TestConditionsOnBothSidesOfTheirBounds(t *testing.T) {
	const rrr = "trial.rules=rrr vessel.formation=motor-vessel vessel.max_draught_m=3 water.current_mps=0 water.depth_m=12 "
	for entries, want := range map[string]string{
		"load.draught_m=3 water.depth_m=3.6": "pass", "load.draught_m=3 water.depth_m=3.59": "repeat",
		"load.draught_m=2 water.depth_m=2.5": "pass", "load.draught_m=2 water.depth_m=2.49": "repeat",
		"water.current_mps=1.3": "pass", "water.current_mps=1.29": "repeat", "water.current_mps=2.2": "pass", "water.current_mps=2.21": "repeat",
		"water.current_mps=0.19": "pass", "water.current_mps=0.2": "repeat",
		rrr + "load.draught_m=2.7": "pass", rrr + "load.draught_m=2.69": "repeat",
		rrr + "load.draught_m=3 water.depth_m=9": "pass", rrr + "load.draught_m=3 water.depth_m=8.99": "repeat",
		rrr + "wind.speed_mps=4": "pass", rrr + "wind.speed_mps=4.01": "repeat",
		rrr + "vessel.length_m=40": "pass", rrr + "vessel.length_m=39.9": "undecided",
		rrr + "vessel.type=passenger vessel.breadth_m=9 vessel.length_m=20": "pass", rrr + "vessel.type=passenger vessel.breadth_m=9 vessel.length_m=19.9": "undecided",
	} {
		under := exampleWith(t, strings.Fields(entries)...)
		if run := evaluate.JudgeStopwatchStop(under, 3.6+under.Water.CurrentMps, 16, 200); run.Verdict != want {
			t.Errorf("%s: %s, %q", entries, run.Verdict, run.Reasons)
		}
	}
	for kmh, want := range map[float64]string{11.99: "repeat", 12: "pass", 14: "pass", 14.01: "repeat"} {
		if run := timed(t, exampleWith(t), "port", 20, kmh, 100); run.Verdict != want {
			t.Errorf("%v km/h: %s", kmh, run.Verdict)
		}
	}
}

func TestStoppingLimitsOnBothSides(t *testing.T) {
	const small = "vessel.formation=motor-vessel vessel.breadth_m=11.45 water.current_mps="
	for entries, limitM := range map[string]float64{
		small + "1.5": 480, small + "1.5 vessel.length_m=110.01": 550, small + "1.5 vessel.breadth_m=11.46": 550,
		small + "0": 305, small + "0 vessel.length_m=110.01": 350, small + "0 vessel.breadth_m=11.46": 350,
		small + "0 trial.rules=rrr load.displacement_m3=1000 water.depth_m=12 vessel.max_draught_m=3": 307 + 1.28*110,
	} {
		// At the standard speed and current, nothing is corrected.
		under := exampleWith(t, strings.Fields(entries)...)
		within, beyond := evaluate.JudgeStopwatchStop(under, 3.6+under.Water.CurrentMps, 16, limitM), evaluate.JudgeStopwatchStop(under, 3.6+under.Water.CurrentMps, 16, limitM+0.01)
		if within.Verdict != result.Pass || beyond.Verdict != result.Fail {
			t.Errorf("%s: %q, %q", entries, within.Reasons, beyond.Reasons)
		}
	}
}

func TestDanubeStopsOnBothSidesOfEachLimit(t *testing.T) {
	for _, c := range []struct {
		upstream         bool
		entry            string
		distanceM, timeS float64
		want             string
	}{
		{false, "", 330, 360, "pass"}, {false, "", 330.1, 200, "undecided"}, {false, "", 600, 200, "undecided"}, {false, "", 600.1, 200, "fail"},
		{false, "", 300, 360.1, "fail"}, {false, "metres", 600, 200, "pass"}, {false, "lengths", 330.1, 200, "fail"},
		{true, "", 110, 180, "pass"}, {true, "", 110.1, 99, "undecided"}, {true, "", 200, 99, "undecided"}, {true, "", 200.1, 99, "fail"}, {true, "", 100, 180.1, "fail"},
	} {
		rows := []crew.Passing{{TimeS: -10, PositionM: -50}, {Point: "A"}, {TimeS: 30, PositionM: result.Number(c.distanceM / 2)}, {TimeS: result.Number(c.timeS), PositionM: result.Number(c.distanceM), Point: "E"}}
		run, err := evaluate.JudgeBankMarks(exampleWith(t, "trial.rules=danube", "expert.stopping_limit="+c.entry), rows, c.upstream)
		if err != nil || run.Verdict != c.want {
			t.Errorf("%+v: %+v, %v", c, run, err)
		}
	}
}

func TestCouplingsOnBothSides(t *testing.T) {
	const pusher, first = "joint=pusher distance_m=30 pusher_breadth_m=10 ", "distance_m=110 lever_arm_m=10 points=2 joint="
	for entries, want := range map[string]string{
		pusher + "points=2 windings=3 cable_strength_kn=405": "1215 pass", pusher + "points=2 windings=3 cable_strength_kn=404": "1215 fail",
		pusher + "points=2 windings=4 cable_strength_kn=405": "1215 fail", pusher + "points=1 strength_kn=1300": "1215 fail",
		pusher + "points=1 rigid=true strength_kn=1300": "1215 pass", pusher: "1215 undecided",
		first + "first-pushed strength_kn=1200": "1200 pass", first + "further-pushed strength_kn=1319": "1320 fail", first + "motor-vessel strength_kn=1320": "1320 pass",
	} {
		c := evaluate.Couplings(exampleWith(t, strings.Fields(strings.ReplaceAll(" "+strings.TrimSpace(entries), " ", " coupling[0]."))...))[0]
		if got := c.ForceKN.Text(0) + " " + c.Verdict; got != want {
			t.Errorf("%s: %s, want %s", entries, got, want)
		}
	}
}
