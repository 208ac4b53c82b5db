package evaluate_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	sim "navtrial/internal/simulate"
)

func programme(current *trial.Trial, runs ...*result.Run) result.Programme {
	under := make([]*trial.Trial, len(runs))
	for i, run := range runs {
		under[i] = current.Named(run.Formation)
	}
	return evaluate.Programme(current, runs, under)
}

func states(c result.Configuration) string {
	var all []string
	for _, item := range c.Items {
		all = append(all, item.Test+":"+item.State)
	}
	return strings.Join(slices.Compact(all), " ")
}

func TestWhichTestsApply(t *testing.T) {
	const single = "vessel.formation=motor-vessel "
	for entries, want := range map[string]string{
		"":                             "evasive stopping speed steering-gear couplings convoy_rigid manoeuvrable",
		single + "water.current_mps=0": "evasive stopping astern speed steering-gear manoeuvrable",
		single + "vessel.type=pusher":  "evasive stopping steering-gear manoeuvrable",
		single + "vessel.type=passenger vessel.needs_steerageway=true": "evasive stopping speed steering-gear steerageway manoeuvrable",
		single + "vessel.type=floating-equipment":                      "evasive stopping speed steering-gear manoeuvrable",
		single + "vessel.type=unpowered vessel.power_kw=":              "",
		single + "trial.rules=rrr":                                     "turning-circle directional-stability pull-out stopping wind",
		"trial.rules=rrr":                                              "",
		"trial.rules=danube":                                           "speed stopping speed stopping steering-gear course-keeping zigzag astern-steering turning convoy_rigid run_up moving_sideways",
	} {
		p := programme(exampleWith(t, strings.Fields(entries)...))
		if got := strings.ReplaceAll(states(p.Configurations[0]), ":open", ""); got != want || (p.Outcome == result.Exempt) != (want == "") {
			t.Errorf("%s: %s: %s", entries, p.Outcome, got)
		}
	}
}

func TestEnteredCriteriaOnBothSides(t *testing.T) {
	const rrr, manual = "trial.rules=rrr vessel.formation=motor-vessel ", "steering.operation=manual steering.rudder_per_turn_deg="
	for entries, want := range map[string]string{
		rrr + "wind.class=o wind.holds_course_mps=19": "wind:pass wind:open", rrr + "wind.class=m wind.holds_course_mps=18.9": "wind:fail wind:open",
		rrr + "wind.class=r wind.holds_course_mps=14": "wind:pass wind:open", rrr + "wind.class=l wind.holds_course_mps=13.9": "wind:fail wind:open",
		rrr + "wind.bow_thrust_kn=12.21": "wind:open wind:pass", rrr + "wind.bow_thrust_kn=12.2": "wind:open wind:fail",
		rrr + "vessel.type=passenger vessel.length_m=100 wind.sail_area_m2=200 wind.bow_thrust_kn=8":   "wind:open wind:pass",
		rrr + "vessel.type=passenger vessel.length_m=100 wind.sail_area_m2=200 wind.bow_thrust_kn=7.9": "wind:open wind:fail",
		manual + "3": "steering-gear:pass", manual + "2.99": "steering-gear:fail",
	} {
		if got := states(programme(exampleWith(t, strings.Fields(entries)...)).Configurations[0]); !strings.Contains(got, want) {
			t.Errorf("%s: %s", entries, got)
		}
	}
	if got := states(programme(exampleWith(t, strings.Fields(rrr+"vessel.type=passenger vessel.length_m=100 wind.sail_area_m2=199 wind.bow_thrust_kn=0")...)).Configurations[0]); strings.Contains(got, "fail") {
		t.Error(got)
	}
}

func TestTheOutcomeIsCompleteOnlyWithTheProgramme(t *testing.T) {
	t.Parallel()
	scenario := sim.Standard()
	sim.Plans["eu"](&scenario)
	s := sail(t, scenario)
	if p := programme(s.trial, s.runs...); p.Outcome != result.Incomplete || p.Next != nil || !strings.HasSuffix(states(p.Configurations[0]), "steering-gear:pass manoeuvrable:open") {
		t.Errorf("%s: %s", p.Outcome, states(p.Configurations[0]))
	}
	attested := parseTrial(t, edited(t, scenario.TrialFile(), "attest.manoeuvrable=yes"))
	if p := programme(attested, s.runs...); p.Outcome != result.Pass || p.Configurations[0].DownstreamLoadT != 620 {
		t.Errorf("%+v", p)
	}
	failed := timed(t, attested, "port", 45, 13, 111)
	if p := programme(attested, append(s.runs, failed, timed(t, attested, "port", 45, 15, 60))...); p.Outcome != result.Fail || p.Configurations[0].UpstreamLoadT.Known() {
		t.Errorf("the latest valid run failed, yet: %s", p.Summary)
	}
	failed.SetAside, s.runs[0].SetAside = "a passing tow", "the wrong helm"
	if p := programme(attested, append(s.runs, failed)...); p.Outcome != result.Incomplete || p.Next.Title != "Evasive action, 20° to starboard" {
		t.Errorf("%s, next %+v", p.Summary, p.Next)
	}
	// A turn in standing water replaces nothing.
	s.runs[0].SetAside = ""
	turning := slices.DeleteFunc(s.runs, func(r *result.Run) bool { return r.Kind == "stopping" || r.Kind == "astern" })
	if got := states(programme(attested, turning...).Configurations[0]); !strings.Contains(got, "stopping:open astern:open") {
		t.Error(got)
	}
}

func TestOppositeRunsMeasureTheCurrentAndOutweighAWrongOne(t *testing.T) {
	scenario := sim.Standard(sim.Steady(30), sim.Speed(70), sim.About, sim.Steady(200), sim.Speed(70))
	scenario.SpeedKmh = 12.8
	s := record(t, scenario)
	s.trial.Water.CurrentMps = 1.7
	s = s.evaluate()
	p := programme(s.trial, s.runs...)
	if s.runs[1].Verdict != result.Undecided || !strings.Contains(states(p.Configurations[0]), "speed:fail") {
		t.Errorf("%s, %s", s.runs[1].Verdict, states(p.Configurations[0]))
	}
	near(t, "the current", p.Offer.CurrentMps, 1.5, 0.03)
	near(t, "its direction", p.Offer.DownstreamDeg, 275, 3)
}

func TestAFastVesselIsEntered(t *testing.T) {
	for kmh, entries := range map[float64]int{39.5: 1, 40.5: 2} {
		s := sail(t, under("eu", sim.Speed(62), at(kmh), gain(1)))
		if got := programme(s.trial, s.runs...).Configurations[0].Entries; len(got) != entries {
			t.Errorf("%v km/h: %q", kmh, got)
		}
	}
}

func TestDanubeValuesAreMeansOfTwoRuns(t *testing.T) {
	slow, fast := sail(t, under("danube", sim.Speed(62), at(11.8))), sail(t, under("danube", sim.Speed(62), at(12.4)))
	for want, runs := range map[string][]*result.Run{"open": fast.runs, "pass": {fast.runs[0], slow.runs[0]}, "fail": {slow.runs[0], slow.runs[0], slow.runs[0], fast.runs[0]}} {
		if item := programme(fast.trial, runs...).Configurations[0].Items[2]; item.State != want {
			t.Errorf("%+v, want %s", item, want)
		}
	}
}

const convoy = `
[[craft]]
name = "Pusher"
kind = "pusher"
length_m = 33
breadth_m = 11.4
draught_m = 1.8
displacement_m3 = 500
power_kw = 2000
%s
[[formation]]
name = "one lighter"
rows = ["Pusher", "A"]

[[formation]]
name = "two by two"
rows = ["pusher", "A + B", "C + D"]
from = %s

[vessel]
propulsion = "modern-nozzle"

[water]
depth_m = 5.4
current_mps = 1.5
downstream_deg = 275
`

func TestEachFormationKeepsItsOwnRunsAndLimits(t *testing.T) {
	scenario, lighters := sim.Standard(sim.Steady(30), sim.Stop, sim.Settle, sim.Steady(400), sim.Stop), ""
	for _, name := range "ABCD" {
		lighters += fmt.Sprintf("[[craft]]\nname = \"%c\"\nlength_m = 76.5\nbreadth_m = 11.4\ndraught_m = 3\ndisplacement_m3 = 2400\nload_t = 2000\n"+
			"max_deadweight_t = 2500\nmax_displacement_m3 = 2900\n", name)
	}
	s := record(t, scenario)
	s.trial = parseTrial(t, fmt.Sprintf(convoy, lighters, scenario.Start.Add(time.Duration(s.truths[1].StartS-100)*time.Second).Format(time.RFC3339)))
	s = s.evaluate()
	p := programme(s.trial, s.runs...)
	for i, want := range []string{"one lighter: 109.5 × 11.4 m, 2900 m³ at 3 m draught, single-file, 480", "two by two: 186 × 22.8 m, 10100 m³ at 3 m draught, two-abreast, 550"} {
		c := p.Configurations[i]
		if got := fmt.Sprintf("%s, %s, %v", c.Name, c.Trial.Vessel.Formation, s.runs[i].Detail.(*result.Stopping).LimitM); got != want || !slices.Equal(c.RunIDs, []string{s.runs[i].ID}) {
			t.Errorf("%s, %q", got, c.RunIDs)
		}
	}
}

func TestRiverMarksGiveKilometresAndTheCurrentsDirection(t *testing.T) {
	scenario := halt()
	scenario.Water.DownstreamDeg = 90
	s := record(t, scenario)
	text := edited(t, scenario.TrialFile(), "water.downstream_deg=", "river.km_rise=upstream")
	// A gentle bend whose top is where the stop is sailed.
	for _, eastM := range []float64{-1700, -700, 300, 1300} {
		latitude, longitude := sim.Coordinates(eastM, -math.Pow(eastM-300, 2)/20000)
		text += fmt.Sprintf("[[river_mark]]\nkm = %g\nlatitude_deg = %.6f\nlongitude_deg = %.6f\n", 1800-eastM/1000, latitude, longitude)
	}
	s.trial = parseTrial(t, text)
	s.checkDistance(t, 2)
	run := s.evaluate().runs[0]
	near(t, "the start", run.StartKm, 1800-s.truths[0].StartS*(1.5+13/3.6)/1000, 0.005)
	near(t, "the length", run.StartKm-run.EndKm, s.truth("E.s_m")/1000, 0.005)
}

func TestTheDanubesWholeMatrixCanBeSailed(t *testing.T) {
	t.Parallel()
	scenario := sim.Standard()
	sim.Plans["danube"](&scenario)
	scenario.Craft.TurnGain, scenario.Craft.TurnLagS, scenario.Instruments.RateHz, scenario.Instruments.GNSSHz = 4, 12, 2, 1
	s := record(t, scenario)
	s.trial = parseTrial(t, edited(t, scenario.TrialFile(), "expert.astern_held_s=240", "expert.stopping_limit=metres", "attest.convoy_rigid=yes", "attest.run_up=yes", "attest.moving_sideways=no"))
	s = s.evaluate()
	items := programme(s.trial, s.runs...).Configurations[0].Items
	for _, item := range items {
		if item.State != result.Pass && item.State != result.Fail || item.Task != nil && len(item.RunIDs) < 2 {
			t.Errorf("%s: %s. %s", item.Title, item.State, item.Note)
		}
	}
	if len(items) != 23+3 || len(s.runs) != len(s.truths) {
		t.Fatalf("%d items; %d runs of %d", len(items), len(s.runs), len(s.truths))
	}
	for i, run := range s.runs {
		for tag, value := range result.Fields(run.Detail) {
			if want, known := s.truths[i].Values[tag.Get("json")]; known && (run.Kind == result.KindZigzag || run.Kind == result.KindAsternSteering) {
				near(t, run.Kind+" "+tag.Get("json"), value.(result.Number), want, 2+0.03*want)
			}
		}
	}
}
