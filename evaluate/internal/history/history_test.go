package history

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

func empty() *History { return &History{Trial: new(trial.Trial)} }

func (h *History) hear(source string, t, tagS float64, readings ...nmea.Reading) {
	h.Settle(t)
	h.Now = max(h.Now, t)
	h.Add(source, t, &nmea.Sentence{TimeOfDayS: tagS, DateS: math.NaN(), Readings: readings}, nil)
}

func of(channel nmea.Channel, value float64) nmea.Reading {
	return nmea.Reading{Channel: channel, Value: value}
}

func TestTheInstrumentThatServes(t *testing.T) {
	type sender struct{ hz, silentFromS float64 }
	for name, c := range map[string]struct {
		a, b sender
		want string
	}{
		"equals keep their order":      {sender{10, 99}, sender{12, 99}, "a"},
		"a clearly faster one wins":    {sender{1, 99}, sender{10, 99}, "b"},
		"unless it has a gap":          {sender{1, 99}, sender{10, 20}, "a"},
		"a silent one is never chosen": {sender{10, 0}, sender{1, 99}, "b"},
	} {
		h := empty()
		for source, s := range map[string]sender{"a": c.a, "b": c.b} {
			for at := 0.0; at < min(30, s.silentFromS); at += 1 / s.hz {
				h.hear(source, at, math.NaN(), of(nmea.RateOfTurn, 1))
			}
		}
		if got := h.Signal(nmea.RateOfTurn, 0, 30).Source; got != c.want {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestTwinRuddersGiveOneAngle(t *testing.T) {
	for choice, wantDeg := range map[string]float64{"starboard": 20, "port": 22, "mean": 21} {
		h := empty()
		h.Trial.Instruments.Rudder = choice
		h.hear("rsa", 1, math.NaN(), of(nmea.Rudder, 20), nmea.Reading{Channel: nmea.Rudder, Number: 1, Value: 22})
		if got := h.Rudder(0, 2).Series; len(got) != 1 || got[0].V != wantDeg {
			t.Errorf("%s: %v", choice, got)
		}
	}
}

func TestSentencesOfOneFixAreJoined(t *testing.T) {
	h, place := empty(), []nmea.Reading{of(nmea.Latitude, 51), of(nmea.Longitude, 6)}
	for second := 1.0; second <= 3; second++ {
		h.hear("gnss", second+0.10, second, place...)
		h.hear("gnss", second+0.15, second, place...)
		h.hear("gnss", second+0.20, math.NaN(), of(nmea.GroundSpeed, second), of(nmea.Course, 90))
	}
	if _, fixes := h.Fixes(0, 4); len(fixes) != 3 || fixes[1].TimeOfDayS != 2 || fixes[1].SpeedMps != 2 {
		t.Errorf("%+v", fixes)
	}
}

func TestAnArtificialFixIsNoEvidence(t *testing.T) {
	h := empty()
	h.Add("gnss", 1, &nmea.Sentence{Artificial: true, Readings: []nmea.Reading{of(nmea.Latitude, 51), of(nmea.Longitude, 6)}}, nil)
	if _, fixes := h.Fixes(0, 2); len(fixes) != 0 || len(h.Artificial) != 1 {
		t.Errorf("%+v", fixes)
	}
}

func TestABurstIsDatedBackToWhenItWasSent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const hz = 10
		each, h := rapid.IntRange(5, 40).Draw(t, "lines in a burst"), empty()
		for i := range 8 * each {
			h.hear("mux", 100+float64((i/each+1)*each-1)/hz+float64(i%each)/2000, math.NaN(), of(nmea.RateOfTurn, 100+float64(i)/hz))
		}
		h.Settle(math.Inf(1))
		// The first bursts only show the pace.
		later := h.Signal(nmea.RateOfTurn, 100+float64(4*each)/hz-0.05, 200).Series
		if len(later) != 4*each || slices.ContainsFunc(later, func(p fit.Point) bool { return math.Abs(p.T-p.V) > 1.0/hz }) {
			t.Fatalf("%v", later)
		}
	})
}

func TestWhateverArrivesStaysInOrderAndIsForgotten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h, at := empty(), 100.0
		for _, stepS := range rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0.001, 0.1, 0.1, 0.4, 3}), 1, 200).Draw(t, "steps") {
			at += stepS
			h.hear("mux", at, math.NaN(), of(rapid.SampledFrom([]nmea.Channel{nmea.Rudder, nmea.EngineOrder}).Draw(t, "channel"), at))
		}
		h.Settle(math.Inf(1))
		for _, s := range append(h.Streams(nmea.Rudder), h.Streams(nmea.EngineOrder)...) {
			for i, p := range s.Points {
				if p.T > p.V+1e-9 || i > 0 && p.T < s.Points[i-1].T {
					t.Fatalf("dated after its arrival, or out of order: %v", s.Points)
				}
			}
		}
		if h.Forget(at + 1); len(h.Streams(nmea.Rudder))+len(h.ports)+len(h.Holds) > 0 {
			t.Fatalf("%+v", h)
		}
	})
}
