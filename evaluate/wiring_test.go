package evaluate_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
)

// refit replaces the sentences with one formatter by what other equipment would send for their value.
type refit map[string]func(value float64) []string

func sentences(format string, values ...any) []string {
	bodies := strings.Split(fmt.Sprintf(format, values...), "|")
	for i, body := range bodies {
		bodies[i] = sim.Checksummed(body)
	}
	return bodies
}

func nothing(float64) []string { return nil }

func (r refit) of(lines []sensors.Line) (refitted []sensors.Line) {
	for _, line := range lines {
		values := strings.Split(string(line.Text), ",")
		formatter := values[0][3:]
		if r[formatter] == nil {
			refitted = append(refitted, line)
			continue
		}
		value, _ := strconv.ParseFloat(values[map[string]int{"RPM": 2, "ETL": 2}[formatter]+1], 64)
		for _, text := range r[formatter](value) {
			line.Text = []byte(text)
			refitted = append(refitted, line)
		}
	}
	return refitted
}

func signalEntry(channel, more string) string {
	return fmt.Sprintf("\n[[signal]]\nchannel = %q\n%s\n", channel, strings.ReplaceAll(more, ", ", "\n"))
}

func swerveAndStop() sim.Scenario {
	scenario := sim.Standard(sim.Steady(20), sim.Evasive(20), sim.Settle, sim.Stop)
	scenario.Instruments.Telegraph = "etl"
	return scenario
}

func TestEquipmentAsFitted(t *testing.T) {
	t.Parallel()
	scenario := swerveAndStop()
	rpm, rudderDeg := scenario.Craft.ShaftRPM, 0.0
	for name, c := range map[string]struct {
		settings string
		refit    refit
	}{
		"PLC lines by name": {signalEntry("rate_of_turn_deg_min", `field = "ROT mV", scale = 0.05`) + signalEntry("rudder_deg", `field = "pot", zero = 5, scale = 10`), refit{
			"ROT": func(v float64) []string { return []string{fmt.Sprintf("ROT mV = %.0f; temp = 21", v*20)} },
			"RSA": func(v float64) []string {
				return []string{strings.Replace(fmt.Sprintf("POT:%.3f", 5+v/10), ".", ",", 1)}
			}}},
		"PLC lines by position": {signalEntry("shaft_rpm", `source = "engine", field = "2"`), refit{
			"RPM": func(v float64) []string { return []string{fmt.Sprintf("7,%.1f,0", v)} }}},
		"XDR": {signalEntry("rudder_deg", `field = "RUDDER"`), refit{
			"RSA": func(v float64) []string { return sentences("IIXDR,C,19.5,C,AIR,A,%.1f,D,RUDDER", v) }}},
		"reversed and scaled": {"invert_rate_of_turn = true\n" + signalEntry("rudder_deg", "zero = 3, scale = -2"), refit{
			"ROT": func(v float64) []string { return sentences("TIROT,%.1f,A", -v) },
			"RSA": func(v float64) []string { return sentences("IIRSA,%.2f,A,,V", 3-v/2) }}},
		"twin rudders": {"rudder = \"mean\"\n", refit{
			"RSA": func(v float64) []string { return sentences("IIRSA,%.1f,A,%.1f,A", v*1.25, v*0.75) }}},
		"twin shafts that turn opposite ways": {"", refit{
			"RPM": func(v float64) []string { return sentences("ERRPM,S,1,%.1f,,A|ERRPM,S,2,%.1f,,A", v, -v) }}},
		"variable pitch": {"", refit{
			"RPM": func(v float64) []string { return sentences("ERRPM,S,0,300,%.1f,A", 80*v/rpm) }}},
		"a rudder propeller": {signalEntry("azimuth_deg", "zero = 180"), refit{
			"RSA": func(v float64) []string { rudderDeg = v; return nil },
			"RPM": func(v float64) []string {
				if v < 0.97*rpm { // it is swung round to stop
					rudderDeg = min(179, 90*(1-v/rpm))
				}
				return sentences("ERTRD,1,%.1f,R,,V,%.1f", rpm, 180+rudderDeg)
			}}},
		"no telegraph": {"", refit{"ETL": nothing}},
	} {
		s := record(t, scenario)
		s.trial, s.lines = parseTrial(t, scenario.TrialFile()+c.settings), c.refit.of(s.lines)
		if s = s.evaluate(); len(s.runs) != 2 {
			t.Errorf("%s: %d runs", name, len(s.runs))
			continue
		}
		swerve, stop := s.runs[0].Detail.(*result.Evasive), s.runs[1].Detail.(*result.Stopping)
		if s.runs[0].Verdict != result.Pass || s.runs[1].Verdict != result.Pass || swerve.Side != result.Starboard ||
			!(math.Abs(float64(swerve.T4S)-s.truths[0].Values["t4_s"]) <= 0.3) || !(math.Abs(float64(stop.ReversalTimeS)-s.truths[1].Values["C.t_s"]) <= 0.5) ||
			!(math.Abs(float64(stop.SMeasuredM)-s.truths[1].Values["D.s_m"]) <= 2) {
			t.Errorf("%s: t4 %v, C %v, D %v, truly %v; %q %q", name, swerve.T4S, stop.ReversalTimeS, stop.SMeasuredM, s.truths, s.runs[0].Reasons, s.runs[1].Reasons)
		}
	}
}

func TestAnInstrumentsDelayIsTakenOut(t *testing.T) {
	t.Parallel()
	scenario := sim.Standard(sim.Steady(20), sim.Evasive(20))
	s, late := record(t, scenario), make([]float64, 8)
	s.lines = refit{"ROT": func(v float64) []string { late = append(late, v); return sentences("TIROT,%.1f,A", late[len(late)-9]) }}.of(s.lines)
	s.trial = parseTrial(t, scenario.TrialFile()+signalEntry("rate_of_turn_deg_min", "delay_s = 0.8"))
	if t4 := s.evaluate().only(t, result.Pass).Detail.(*result.Evasive).T4S; math.Abs(float64(t4)-s.truths[0].Values["t4_s"]) > 0.3 {
		t.Errorf("t4 is %v, truly %v", t4, s.truths[0].Values["t4_s"])
	}
}

func TestARateFromTheCompassNeedsTheExpert(t *testing.T) {
	t.Parallel()
	scenario := sim.Standard(sim.Steady(20), sim.Evasive(20))
	scenario.Instruments.RateHz = 0
	s := sail(t, scenario)
	s.only(t, result.Undecided, "accept_compass_rate")
	s.trial = parseTrial(t, scenario.TrialFile()+"[expert]\naccept_compass_rate = true\n")
	s.evaluate().only(t, result.Pass)
}

func TestWindComesFromMWV(t *testing.T) {
	t.Parallel()
	scenario := under("rrr", sim.Stop)
	for wind, verdict := range map[string]string{"7.7,N": result.Pass, "14.5,K": result.Repeat} {
		s := record(t, scenario)
		s.lines = refit{"HDT": func(v float64) []string { return sentences("HEHDT,%.1f,T|WIMWV,45.0,T,%s,A", v, wind) }}.of(s.lines)
		s.evaluate().only(t, verdict)
	}
}

func TestWarningsNameTheFaultAndTheCure(t *testing.T) {
	t.Parallel()
	scenario, count := swerveAndStop(), 0
	rate := func(factor float64) refit {
		return refit{"ROT": func(v float64) []string { return sentences("TIROT,%.1f,A", factor*v) }}
	}
	rudder := func(factor float64) refit {
		return refit{"RSA": func(v float64) []string { return sentences("IIRSA,%.1f,A,,V", factor*v) }}
	}
	for want, faulty := range map[string]refit{
		"": {}, "invert_rate_of_turn": rate(-1), "multiply the scale of its [[signal]] by 0.50": rate(2), "scale = -1": rudder(-1), "beyond its largest angle": rudder(6),
		"rot: the rate of turn comes": {"ROT": func(v float64) []string { count++; return sentences("TIROT,%.1f,A", v)[:1-min(1, count%20)] }},
	} {
		s := record(t, scenario)
		s.lines = faulty.of(s.lines)
		s.warnsOf(t, want)
	}
	frozenBelow(record(t, halt()), 0.8).warnsOf(t, "static navigation")
	record(t, halt()).without("GGA").rewritten("RMC", func(_ float64, f []string) []string { f[12] = "S"; return f }).warnsOf(t, "demo mode")
}

// warnsOf asks every ten seconds or so, as the daemon does.
func (s sailed) warnsOf(t *testing.T, want string) {
	t.Helper()
	engine, said := evaluate.New(s.trial, func(result.Event) {}), map[string]bool{}
	for i, line := range s.lines {
		if engine.Feed(line); i%400 == 0 {
			for _, warning := range engine.Warnings() {
				said[warning] = true
			}
		}
	}
	if all := fmt.Sprint(said); !strings.Contains(all, want) || want == "" && len(said) > 0 {
		t.Errorf("%q is not in %s", want, all)
	}
}

func FuzzEngine(f *testing.F) {
	settings := parseTrial(f, sim.Standard().TrialFile()+signalEntry("rudder_deg", `field = "2"`)+signalEntry("gear_astern", `field = "dcd"`)+signalEntry("azimuth_deg", "zero = 1"))
	f.Add("1;2,5;3\ncts=1 dcd=on\nlatitude_deg=51.1;longitude_deg=5\n$ERTRD,1,200,R,,V,10*00\n" + `{"do":"mark","point":"A"}` + "\n" + `{"do":"start","kind":"turning"}`)
	f.Fuzz(func(t *testing.T, text string) {
		engine := evaluate.New(settings, func(e result.Event) {
			if run, is := e.Data.(*result.Run); is && run.Verdict == result.Pass {
				t.Errorf("a pass: %+v", run)
			}
		})
		for i, line := range strings.Split(text, "\n") {
			engine.Feed(sensors.Line{UnixMs: 1e12 + int64(i%100)*100, Source: sensors.CrewSource, Text: []byte(line)})
		}
		engine.Warnings()
		engine.Live(1e12)
		engine.Close()
	})
}
