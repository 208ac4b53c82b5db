package evaluate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	sim "navtrial/internal/simulate"
)

// loadStates sails each of some days as a load state of its own.
func loadStates(t fataler, common day, displacementsM3 []int, runs [][]string) (result.Programme, []*result.Run) {
	for i, m3 := range displacementsM3 {
		common = common.with(fmt.Sprintf("formation[%d].name=S%[1]d formation[%[1]d].displacement_m3=%[2]d formation[%[1]d].load_t=%[3]d formation[%[1]d].draught_m=%.2[4]f", i, m3, m3-831, float64(m3)/1066))
	}
	under := common.trial(t)
	var all []*result.Run
	var states []*trial.Trial
	for i, own := range runs {
		for _, run := range (day{runs: own}).judged(t, under.States[i]) {
			run.ID, all, states = fmt.Sprint(len(all)), append(all, run), append(states, under.States[i])
		}
	}
	return evaluate.Programme(under, all, states), all
}

func rows(p result.Programme) (all []string) {
	for _, c := range p.Configurations {
		all = append(all, fmt.Sprintf("%s %v/%v", c.Admission, c.UpstreamLoadT, c.DownstreamLoadT))
	}
	return all
}

func TestAFailureAtOneLoadBoundsTheOthers(t *testing.T) {
	failing := func(run string) []string { return honest.with("", run).runs }
	bothAs := func(displacementM3 int) string { // the failed stop alone permits
		p, _ := loadStates(t, day{honest.entries, nil}.with("attest.rudder_immersed=yes"), []int{displacementM3}, [][]string{failing("stopping distance=490")})
		return fmt.Sprintf("restricted [restricted 2900/%v restricted 2900/%[1]v]", p.Configurations[0].DownstreamLoadT)
	}
	for name, c := range map[string]struct {
		entries     string
		full, light []string
		want        string
	}{
		"neither fails":            {"", honest.runs, honest.runs, "full [full 2900/2900 full 2900/2900]"},
		"a swerve when full":       {"", failing("evasive port t4=170"), honest.runs, "restricted [none –/– restricted 2100/2100]"},
		"and that state withdrawn": {"formation[0].withdrawn=slow", failing("evasive port t4=170"), honest.runs, "restricted [none –/– restricted 2100/2100]"},
		"a stop when full":         {"", failing("stopping distance=490"), honest.runs, bothAs(3731)},
		"a swerve when lighter":    {"", honest.runs, failing("evasive port t4=170"), "none [none –/– none –/–]"},
		"a stop when lighter":      {"", honest.runs, failing("stopping distance=490"), bothAs(2931)},
	} {
		p, _ := loadStates(t, day{honest.entries, nil}.with("attest.rudder_immersed=yes "+c.entries), []int{3731, 2931}, [][]string{c.full, c.light})
		if got := fmt.Sprint(p.Admission, " ", rows(p)); got != c.want {
			t.Errorf("%s: %s\n%s", name, got, told(p))
		}
	}
}

func TestNoRowPermitsWhatARunOfItsFormationFailedAt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		displacementsM3 := rapid.SliceOfN(rapid.IntRange(1500, 3731), 2, 3).Draw(t, "displacements")
		var runs [][]string
		for range displacementsM3 {
			more := rapid.SliceOfN(rapid.SampledFrom([]string{"stopping distance=470", "stopping distance=500", "stopping distance=600", "stopping", "evasive port t4=300", "evasive port", "speed time=130", "steering-gear sweep=30"}), 0, 2).Draw(t, "more")
			runs = append(runs, honest.with("", more...).runs)
		}
		p, all := loadStates(t, day{honest.entries, nil}, displacementsM3, runs)
		for _, run := range all {
			failedM3 := result.Number(displacementsM3[run.Formation[1]-'0'])
			for _, c := range p.Configurations {
				up, down := c.UpstreamDisplacementM3 >= failedM3 || c.UpstreamLoadT >= failedM3-831, c.DownstreamDisplacementM3 >= failedM3 || c.DownstreamLoadT >= failedM3-831
				if run.Verdict == result.Fail && p.Counts(run.ID) && (down || up && run.Kind != result.KindStopping || c.Certified && run.Kind == result.KindSteeringGear) {
					t.Fatalf("%s failed at %v m³: %v", run.Title, failedM3, rows(p))
				}
				if (c.Admission == result.NotAdmitted) == c.Certified || c.Refused && len(c.Restrictions) > 0 {
					t.Fatalf("%+v", c)
				}
			}
		}
	})
}

func TestASurveyorsNoAlwaysStands(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		key := rapid.SampledFrom(strings.Fields("manoeuvrable convoy_rigid rudder_holds single_action second_drive_manoeuvres articulation_returns regulator_hands_over")).Draw(t, "key")
		waived := rapid.SampledFrom([]string{"steering-gear", "steering-changeover", "rate-regulator"}).Draw(t, "waived")
		listed := rapid.SampledFrom([]string{"", "trial.extra_tests=steering-changeover", "trial.extra_tests=rate-regulator"}).Draw(t, "listed")
		d := anyDay(t)
		d = d.with("attest." + key + "=no " + listed + waiver(len(d.trial(t).Waivers), waived))
		p := d.programme(t)
		if c := p.Configurations[0]; c.Trial.Vessel.Type == trial.Unpowered && key == "manoeuvrable" {
			return // no such craft is
		} else if c.Certified && (key != "convoy_rigid" || c.Trial.Vessel.Formation != trial.MotorVessel) {
			t.Fatalf("%s is denied:\n%s", key, told(p))
		}
	})
}

// pontoon is floating equipment that passes.
var pontoon = day{strings.Fields(`vessel.type=unpowered vessel.formation=motor-vessel vessel.length_m=30 vessel.breadth_m=12 vessel.max_draught_m=1.3 load.draught_m=1.2 load.displacement_m3=430
	water.depth_m=5 water.current_mps=0 trial.extra_tests=floating-stability floating.side_height_m=2.2 floating.sides=vertical
	wind_area[0].shape=solid wind_area[0].area_m2=40 wind_area[0].height_m=2 floating_moment[0].cause=load floating_moment[0].heeling_knm=1800
	floating_case[0].name=Lift floating_case[0].displacement_t=430 floating_case[0].draught_m=1.2 floating_case[0].gm_m=8 floating_case[0].gm_long_m=70
	heeling_shift[0].mass_t=8.6 heeling_shift[0].starboard_m=6 heeling_shift[0].heel_deg=0.86 heeling_shift[1].mass_t=8.6 heeling_shift[1].starboard_m=-6 heeling_shift[1].heel_deg=-0.86`), nil}

func TestAnEnteredAngleCannotImproveOnTheFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := pontoon.with(fmt.Sprintf("floating_moment[0].heeling_knm=%d floating_moment[0].trimming_knm=%d", rapid.IntRange(-5500, 5500).Draw(t, "heeling"), rapid.IntRange(-25000, 25000).Draw(t, "trimming")))
		entered := d.with(rapid.SampledFrom([]string{"", "floating_case[0].heel_deg=0", "floating_case[0].heel_deg=2.7", "floating_case[0].heel_deg=-9"}).Draw(t, "heel") + " " +
			rapid.SampledFrom([]string{"", "floating_case[0].trim_deg=0", "floating_case[0].trim_deg=-1", "floating_case[0].trim_deg=4"}).Draw(t, "trim"))
		var cases [2]result.FloatingCase
		for i, own := range []day{d, entered} {
			run, _ := evaluate.Calculate(own.trial(t), result.KindFloating)
			cases[i] = run.Detail.(*result.Floating).Cases[0]
		}
		if cases[1].ResidualFreeboardM > cases[0].ResidualFreeboardM+1e-9 || cases[1].Verdict == result.Pass && cases[0].Verdict != result.Pass {
			t.Fatalf("%+v", cases)
		}
	})
}

func TestWhatIsEnteredIsUsedOrNamed(t *testing.T) {
	const second = "floating_case[1].name=Stowed floating_case[1].displacement_t=430 floating_case[1].draught_m=1.2 floating_case[1].gm_m=8 floating_case[1].gm_long_m=70 "
	const reduced = "floating_moment[0].case=Lift floating_moment[0].heeling_knm=4300 floating_case[0].range_deg=25 floating_case[0].lever_m=0.3 floating_case[0].residual_lever_m=0.2 "
	const noShifts = "heeling_shift[0].starboard_m=0 heeling_shift[1].starboard_m=0 "
	const meter = ` noise.date=2026-05-12 noise.meter_class=1 noise.meter_checked=2026-01-01 noise.calibrator_checked=2026-01-01 noise.calibration_before_db=94 noise.calibration_after_db=94
		noise.engine_room_closed=yes noise_point[0].name=Helm noise_point[0].place=wheelhouse noise_point[0].level_db=68 noise_point[1].name=Other `
	noise := meter + "trial.extra_tests=noise " + waiver(0, "noise")
	single := strings.Replace(inLine, "P;A;B", "P;A", 1) + "coupling[0].joint=motor-vessel coupling[0].lever_arm_m=10 coupling[0].cable_strength_kn=150 "
	for name, c := range map[string]struct {
		day
		want string
	}{
		"an honest pontoon":              {pontoon, "pass|Heeling test (UNECE draft 17-6.1): pass"},
		"no heeling test":                {pontoon.with(noShifts), "incomplete|Heeling test (UNECE draft 17-6.1): open"},
		"shifts that disagree":           {pontoon.with("heeling_shift[1].heel_deg=-0.6"), "incomplete|The shifts disagree"},
		"more MG than was measured":      {pontoon.with("floating_case[0].gm_m=9.5"), "incomplete|the heeling test gave 7.99 m"},
		"a lighter case may have more":   {pontoon.with("floating_case[0].gm_m=11 floating_case[0].draught_m=0.9 floating_case[0].displacement_t=322"), "pass"},
		"a case beyond the hull":         {pontoon.with("floating_case[0].displacement_t=470"), "incomplete|does not fit in L × B × T"},
		"a case without wind":            {pontoon.with(second + "wind_area[0].case=Stowed"), "incomplete|no wind moment"},
		"fixed gear with a load":         {pontoon.with("floating.fixed_gear=true"), "incomplete|entered as fixed"},
		"17-8 for one case":              {pontoon.with(reduced), "pass"},
		"asks it of every other":         {pontoon.with(reduced + second), "incomplete|Stowed"},
		"curves far below the formula":   {pontoon.with("floating_moment[0].heeling_knm=8000 floating_case[0].heel_deg=2 floating_case[0].trim_deg=0"), "incomplete|An angle of 2° is entered"},
		"never under way":                {pontoon.with("vessel.type=floating-equipment vessel.power_kw=500 vessel.propulsion=old-nozzle"), "incomplete|no case is under way"},
		"an alarm below the noise":       {honest.with(noise + "noise_point[1].place=wheelhouse-alarm noise_point[1].level_db=70 noise_point[1].ambient_db=52"), "fail –/–"},
		"and above it":                   {honest.with(noise + "noise_point[1].place=wheelhouse-alarm noise_point[1].level_db=71 noise_point[1].ambient_db=52"), "pass 2900"},
		"only with the gear running":     {pontoon.with(meter + "trial.extra_tests=noise noise_point[1].place=stationary noise_point[1].level_db=88 noise_point[1].working_gear=true"), "incomplete|with the gear at rest"},
		"the derogation":                 {pontoon.with(noise + "expert.noise_derogation=true noise_point[1].place=sleeping noise_point[1].level_db=88 noise_point[1].working_gear=true"), "pass|Nobody may sleep aboard"},
		"noise that is not listed":       {honest.with(meter + "noise_point[1].place=living noise_point[1].level_db=84"), "pass|no part of this trial. Its verdict: a fail. Other"},
		"an emergency wheel":             {honest.with("steering.second_drive=manual steering.wheel_force_n=210"), "pass 2900|210 N. It is reported"},
		"a main wheel":                   {honest.with("steering.operation=manual steering.rudder_per_turn_deg=4 steering.wheel_force_n=210"), "fail –/–"},
		"an entered speed above 40":      {honest.with("trial.rules=prs attest.exceeds_40_kmh=no vessel.max_speed_kmh=48"), "incomplete|capable of exceeding|cannot exceed 40"},
		"one lighter by formula 2.2":     {honest.with(single), "incomplete|only if the pusher is authorised"},
		"which may be attested":          {honest.with(single + "attest.several_lighters=yes"), "pass|sized by the formula for a pushing motor vessel"},
		"or denied":                      {honest.with(single + "attest.several_lighters=no"), "fail –/–"},
		"sizes that the craft belie":     {honest.with(inLine + secondJoint + "coupling[0].distance_m=11.4 coupling[0].pusher_breadth_m=30"), "incomplete|where the craft give 33 m"},
		"a joint that is not there":      {honest.with(strings.Replace(inLine, "P;A;B", "P;A", 1) + secondJoint + "coupling[1].strength_kn=10"), "pass|no formation has, and is left out"},
		"a waterline under the Register": {day{honest.entries, nil}.with("trial.rules=rrr water.current_mps=0 vessel.max_draught_m=3.1 vessel.waterline_length_m=100 wind.bow_thrust_kn=9.4"), "incomplete|Bow thrust (15.9.3): pass"},
	} {
		got := told(c.programme(t))
		for i, words := range strings.Split(c.want, "|") {
			if i == 0 && !strings.HasPrefix(got, words) || !strings.Contains(got, words) {
				t.Errorf("%s: %q is not in:\n%s", name, words, got)
			}
		}
	}
}

func TestAStopThatOnlyRestrictsTheLoadAdmitsTheCraft(t *testing.T) {
	for run, want := range map[string]string{"stopping": "pass full", "stopping distance=480": "fail restricted", "evasive port t4=111": "fail none"} {
		p := honest.with("", run).programme(t)
		if got := p.Outcome + " " + p.Configurations[0].Admission; got != want || !slices.Equal(p.NotTested, []string{result.KindChangeover, result.KindNoise}) {
			t.Errorf("%s: %s, %v", run, got, p.NotTested)
		}
	}
	if p := honest.with("vessel.type=passenger").programme(t); !slices.Contains(p.NotTested, result.KindSecondPropulsion) {
		t.Error(p.NotTested)
	}
}

func TestTheTurningCircleIsHeldToTheWaterline(t *testing.T) {
	scenario := sim.Standard()
	sim.Plans["rrr"](&scenario)
	scenario.Plan, scenario.Entries = []sim.Manoeuvre{sim.Steady(30), sim.Circle(45, 600)}, map[string]string{"vessel": "waterline_length_m = 60"}
	if limitM := sail(t, scenario).only(t, result.Fail).Detail.(*result.TurningCircle).LimitM; limitM != 120 {
		t.Error(limitM)
	}
}
