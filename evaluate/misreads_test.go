package evaluate_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/nmea"
)

// echo adds what a second sender on the same port makes of each sentence with a formatter, so many ms later.
func echo(lines []sensors.Line, formatter string, laterMs int64, copied func(fields []string) []string) []sensors.Line {
	all := slices.Clone(lines)
	for _, line := range lines {
		body, _, _ := strings.Cut(string(line.Text[1:]), "*")
		if body[2:5] != formatter {
			continue
		}
		if fields := copied(strings.Split(body, ",")); fields != nil {
			all = append(all, sensors.Line{UnixMs: line.UnixMs + laterMs, Source: line.Source, Text: []byte(sim.Checksummed(strings.Join(fields, ",")))})
		}
	}
	slices.SortStableFunc(all, func(a, b sensors.Line) int { return cmp.Compare(a.UnixMs, b.UnixMs) })
	return all
}

func same(fields []string) []string { return fields }

func with(values map[int]string) func([]string) []string {
	return func(fields []string) []string {
		for i, value := range values {
			fields[i] = value
		}
		return fields
	}
}

// plotter sends each second's fix again, rounded, by its own clock.
func plotter(talker string, fast time.Duration) func([]string) []string {
	return func(f []string) []string {
		at, _ := time.Parse("150405.00", f[1])
		if at.Nanosecond() != 0 {
			return nil
		}
		f[0], f[1], f[3], f[5] = talker+"RMC", at.Add(fast).Format("150405"), f[3][:8], f[5][:9]
		return f
	}
}

func without(lines []sensors.Line, formatters ...string) []sensors.Line {
	return slices.DeleteFunc(slices.Clone(lines), func(l sensors.Line) bool { return slices.Contains(formatters, string(l.Text[3:6])) })
}

func (s sailed) isRight(t *testing.T, withinS, withinM float64) {
	t.Helper()
	if len(s.runs) != 2 {
		t.Fatalf("%d runs", len(s.runs))
	}
	swerve, stop := s.runs[0].Detail.(*result.Evasive), s.runs[1].Detail.(*result.Stopping)
	if s.runs[0].Verdict != result.Pass || s.runs[1].Verdict != result.Pass || swerve.Side != result.Starboard ||
		!(math.Abs(float64(swerve.T4S)-s.truths[0].Values["t4_s"]) <= withinS) || !(math.Abs(float64(stop.SMeasuredM)-s.truths[1].Values["D.s_m"]) <= withinM) ||
		s.runs[1].Start.Sub(time.UnixMilli(s.lines[0].UnixMs)).Abs() > time.Hour {
		t.Errorf("t4 %v, D %v at %v, truly %v; %q %q", swerve.T4S, stop.SMeasuredM, s.runs[1].Start, s.truths, s.runs[0].Reasons, s.runs[1].Reasons)
	}
}

func TestASecondSenderOnAPortChangesNoResult(t *testing.T) {
	t.Parallel()
	sound := record(t, swerveAndStop())
	for name, c := range map[string]struct {
		formatter string
		laterMs   int64
		copied    func([]string) []string
		lacking   []string
	}{
		"a plotter with a fast clock":         {"RMC", 450, plotter("EC", 7*time.Second), nil},
		"one under the receiver's talker":     {"RMC", 450, plotter("GN", 7*time.Second), nil},
		"one with a slow clock":               {"RMC", 450, plotter("GP", -3*time.Second), nil},
		"one that is a second fast":           {"RMC", 650, plotter("GP", time.Second), nil},
		"one in another zone":                 {"RMC", 250, plotter("GP", 2*time.Hour), nil},
		"late fixes":                          {"RMC", 2050, same, nil},
		"a dummy at zero":                     {"RMC", 90, with(map[int]string{1: "000000.00", 3: "0000.000", 5: "00000.000", 7: "0.0", 9: "010100"}), nil},
		"a dummy in the last harbour":         {"RMC", 90, with(map[int]string{3: "5140.000", 5: "00500.000", 7: "0.0", 9: "010100"}), nil},
		"a speed in m/s from another talker":  {"RMC", 30, func([]string) []string { return strings.Split("IIVTG,95.0,T,,M,3.7,N,,K", ",") }, nil},
		"a late rate":                         {"ROT", 2050, same, nil},
		"a late rate and no compass":          {"ROT", 3040, same, []string{"HDT"}},
		"a late rate from a compass":          {"ROT", 3040, with(map[int]string{0: "GPROT"}), []string{"HDT"}},
		"a dummy rate":                        {"ROT", 50, with(map[int]string{1: "0.0"}), []string{"HDT"}},
		"a late rudder":                       {"RSA", 1550, same, nil},
		"a late rudder from an autopilot":     {"RSA", 1550, with(map[int]string{0: "AGRSA"}), nil},
		"a dummy rudder":                      {"RSA", 50, with(map[int]string{1: "0.0"}), nil},
		"a dummy rudder from another talker":  {"RSA", 50, with(map[int]string{0: "AGRSA", 1: "0.0"}), nil},
		"a late heading":                      {"HDT", 2100, same, nil},
		"a late heading from another talker":  {"HDT", 4100, with(map[int]string{0: "AGHDT"}), nil},
		"a late shaft speed":                  {"RPM", 2100, same, nil},
		"a late shaft speed and no telegraph": {"RPM", 2100, same, []string{"ETL"}},
		"late orders":                         {"ETL", 2500, same, nil},
	} {
		t.Run(name, func(t *testing.T) {
			s := sound
			s.lines = echo(without(s.lines, c.lacking...), c.formatter, c.laterMs, c.copied)
			s.evaluate().isRight(t, 0.4, 2)
		})
	}
}

func TestFixesWithoutATimeAreDatedByTheirArrival(t *testing.T) {
	t.Parallel()
	s := record(t, swerveAndStop())
	untimed := with(map[int]string{1: ""})
	s.lines = slices.DeleteFunc(echo(echo(s.lines, "RMC", 0, untimed), "GGA", 0, untimed), func(l sensors.Line) bool { return l.Source == "gnss" && l.Text[7] != ',' })
	s = s.evaluate()
	if s.isRight(t, 0.3, 2); !strings.Contains(strings.Join(s.runs[1].Notes, " "), "have no time") {
		t.Error(s.runs[1].Notes)
	}
}

func TestThrustersAndTransducers(t *testing.T) {
	t.Parallel()
	scenario := swerveAndStop()
	rpm, rudderDeg := scenario.Craft.ShaftRPM, 0.0
	steer := func(v float64) []string { rudderDeg = v; return nil }
	byPitch := func(v float64) []string { // stern thrust to port turns the bow to starboard
		return sentences("ERTRD,1,300,R,,V,90.0|ERTRD,3,500,R,-40.0,P,|ERTRD,2,%.1f,R,%.1f,D,%.1f|RCTRC,2,80,P,%.0f,D,%[3].1f,B,C", rpm, 22*v/rpm, math.Mod(360-rudderDeg, 360), math.Copysign(22, v/rpm-0.97))
	}
	for name, c := range map[string]struct {
		settings string
		refit    refit
	}{
		"a stop by pitch, with bow thrusters": {signalEntry("azimuth_deg", "zero = 0"), refit{"RSA": steer, "RPM": byPitch, "ETL": nothing}},
		"the same with no compass":            {signalEntry("azimuth_deg", "zero = 0"), refit{"RSA": steer, "RPM": byPitch, "ETL": nothing, "HDT": nothing}},
		"its rudder angle reversed":           {signalEntry("azimuth_deg", "zero = 0") + signalEntry("rudder_deg", "scale = -1"), refit{"RSA": steer, "RPM": byPitch, "ETL": nothing}},
		"one XDR name for three quantities": {signalEntry("shaft_rpm", `field = "ENGINE#0", scale = 1`), refit{"ETL": nothing,
			"RPM": func(v float64) []string {
				return sentences("ERXDR,C,82.0,C,ENGINE#0|ERXDR,T,%.1f,R,ENGINE#0,U,27.1,V,ENGINE#0", v)
			}}},
		"a rate from a talker that is left out": {signalEntry("rate_of_turn_deg_min", `talker = "TI", ignore = true`), refit{"HDT": nothing,
			"ROT": func(v float64) []string { return sentences("TIROT,%.1f,A|HEROT,%.1f,A", 3*v, v) }}},
		"twin rudders in two sentences": {"rudder = \"mean\"\n", refit{
			"RSA": func(v float64) []string { return sentences("IIRSA,,V,%.1f,A|IIRSA,%.1f,A,,V", v*1.25, v*0.75) }}},
	} {
		t.Run(name, func(t *testing.T) {
			s := record(t, scenario)
			s.trial, s.lines = parseTrial(t, scenario.TrialFile()+c.settings), c.refit.of(s.lines)
			s.evaluate().isRight(t, 0.4, 2)
		})
	}
}

func TestWhatIsPassedOverIsNamed(t *testing.T) {
	engine := evaluate.New(parseTrial(t, sim.Standard().TrialFile()+signalEntry("shaft_rpm", `field = "ENGINE#0"`)), func(result.Event) {})
	for i, text := range append(sentences("TIROT,12.0,N|GPGSV,1,1,00|GPGSV,1,1,00|PGRME,15.0,M|ERXDR,C,82.0,C,ENGINE#0,P,1.0,B,AIR"), "pot=4.9", "10:15:00.030 R 09FD0223 01 2B BD FB FF FF FF FF") {
		if engine.Feed(sensors.Line{UnixMs: int64(1e12 + i), Source: "mux", Text: []byte(text)}) {
			t.Errorf("%s is damaged", text)
		}
	}
	said := strings.Join(engine.Unused(""), "\n")
	for _, words := range []string{"does not read: GSV × 2, PGN 130306 × 1, PGRME × 1", "not valid: ROT × 1", "no signal reads: AIR × 1, pot × 1", "ENGINE#0 (C, C) × 1"} {
		if !strings.Contains(said, words) {
			t.Errorf("%q is not in:\n%s", words, said)
		}
	}
}

// onTheBus is the simulated vessel's sentences as NMEA 2000 frames, which a gateway writes in candump's form.
func onTheBus(lines []sensors.Line, withTime bool) (frames []sensors.Line) {
	var decoder nmea.Decoder
	for _, line := range lines {
		send := func(pgn, sender int, fields ...any) {
			frames = append(frames, frame(line.UnixMs, pgn, sender, fields...))
		}
		decoder.Start(line.Text, false)
		s := decoder.Next()
		value := func(i int, step float64) float64 { return math.Round(s.Readings[i].Value / step) }
		const stepDeg = 0.0001 * 180 / math.Pi
		switch string(decoder.Kind()) {
		case "RMC":
			if withTime && s.TimeOfDayS == math.Floor(s.TimeOfDayS) {
				send(126992, 3, uint16(0xf0ff), uint16(s.DateS/86400), uint32(s.TimeOfDayS*1e4))
			}
			send(129025, 3, int32(value(0, 1e-7)), int32(value(1, 1e-7)))
			send(129026, 3, uint16(0xfcff), uint16(value(3, stepDeg)), uint16(value(2, 0.01)))
		case "ROT":
			send(127251, 27, uint8(255), int32(value(0, 3.125e-8*180/math.Pi*60)))
			send(127251, 9, uint8(255), int32(0))
		case "RSA":
			send(127245, 13, uint16(0xff00), int16(0x7fff), int16(value(0, stepDeg)))
		case "HDT":
			send(127250, 27, uint8(255), uint16(value(0, stepDeg)), int16(0x7fff), int16(0x7fff), uint8(0xfc))
		default:
			frames = append(frames, line)
		}
	}
	return frames
}

func TestATrialOverNMEA2000(t *testing.T) {
	t.Parallel()
	for _, withTime := range []bool{true, false} {
		s := record(t, swerveAndStop())
		s.lines = onTheBus(without(s.lines, "GGA", "VTG"), withTime)
		s.evaluate().isRight(t, 0.3, 2)
	}
}
