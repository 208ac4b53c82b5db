package wiring

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

func sentence(body string) string {
	var sum byte
	for i := range len(body) {
		sum ^= body[i]
	}
	return fmt.Sprintf("$%s*%02X", body, sum)
}

// last is what the last of some lines gives.
func last(signals []trial.Signal, lines ...string) string {
	var said []string
	w := New(&trial.Trial{Signals: signals}, func(s *nmea.Sentence, _ []float64) {
		for _, r := range s.Readings {
			said = append(said, fmt.Sprintf("%v=%.6g", r.Channel, r.Value+0))
		}
	})
	for i, line := range lines {
		if said = nil; w.Read("plc", []byte(line), int64(1000+100*i)) {
			said = append(said, "damaged")
		}
	}
	return strings.Join(said, " ")
}

func TestLinesBecomeReadings(t *testing.T) {
	type signals = []trial.Signal
	rot, rudder := sentence("TIROT,12.0,A"), signals{{Channel: "rudder_deg", Field: "a0", Zero: 12, Scale: new(5.0)}}
	for name, c := range map[string][2]string{
		"a sentence needs no signal":        {last(nil, rot), "rate_of_turn_deg_min=12"},
		"a wrong checksum gives nothing":    {last(nil, "$TIROT,12.0,A*00"), "damaged"},
		"a signal calibrates it":            {last(signals{{Channel: "rate_of_turn_deg_min", Zero: 2, Scale: new(-1.0)}}, rot), "rate_of_turn_deg_min=-10"},
		"or leaves it out":                  {last(signals{{Channel: "rate_of_turn_deg_min", Ignore: true}}, rot), ""},
		"but not for another source":        {last(signals{{Channel: "rate_of_turn_deg_min", Source: "other", Ignore: true}}, rot), "rate_of_turn_deg_min=12"},
		"a named value is mapped":           {last(rudder, "A0 = 16,0; x=1"), "rudder_deg=20"},
		"one beyond the quantity is not":    {last(rudder, "a0=4000"), ""},
		"an unreadable one is damage":       {last(rudder, "a0=err"), "damaged"},
		"a channel's name needs no signal":  {last(nil, "depth_m=4.5"), "depth_m=4.5"},
		"half a position is none":           {last(nil, "latitude_deg=51"), "damaged"},
		"contacts give the order":           {last(nil, "order_ahead=0 order_astern=1"), "engine_order=-1 engine_order=-1"},
		"both closed give none":             {last(nil, "order_ahead=1 order_astern=1"), ""},
		"the gear signs the engine's speed": {last(nil, "gear_astern=on", "engine_rpm=900"), "engine_rpm=900 gear=-1 shaft_rpm=-900"},
		"a pod turned round drives astern":  {last(signals{{Channel: "azimuth_deg", Field: "az"}}, "az=180"), "azimuth_deg=180 shaft_rpm=100 pitch_percent=-100"},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: %q, want %q", name, c[0], c[1])
		}
	}
}

func TestEverySpellingOfAPlainLineGivesTheSameReadings(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rudderDeg, depthM := float64(rapid.IntRange(-450, 450).Draw(t, "rudder"))/10, float64(rapid.IntRange(1, 999).Draw(t, "depth"))/10
		is, and := rapid.SampledFrom([]string{"=", " = ", ":", ": "}).Draw(t, "is"), rapid.SampledFrom([]string{";", "\t", " ", ",", ", "}).Draw(t, "and")
		line := fmt.Sprintf("Rudder_Deg%s%g%sdepth_m%s%g", is, rudderDeg, and, is, depthM)
		if and[0] != ',' && rapid.Bool().Draw(t, "decimal comma") {
			line = strings.ReplaceAll(line, ".", ",")
		}
		if got, want := last(nil, line), fmt.Sprintf("rudder_deg=%g depth_m=%g", rudderDeg, depthM); got != want {
			t.Fatalf("%q gives %q", line, got)
		}
	})
}
