package history

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"navtrial/evaluate/internal/fit"
	"navtrial/sensors/nmea"
)

// sending plays a signal for 100 s. sent says whether a sample goes out, and with what value.
func sending(channel nmea.Channel, hz float64, sent func(atS float64) (float64, bool)) *Stream {
	h := empty()
	for atS := 0.0; atS < 100; atS += 1 / hz {
		h.Now = 100 + atS
		if value, goes := sent(atS); goes {
			h.hear("port", h.Now, math.NaN(), of(channel, value))
		}
	}
	h.Settle(math.Inf(1))
	return h.Streams(channel)[0]
}

func inSteps(value, step float64) float64 { return math.Round(value/step) * step }

// swung is a rudder that is put over, and later across.
var swung = fit.Series{{T: 40}, {T: 44, V: 20}, {T: 70, V: 20}, {T: 78, V: -20}}

func TestASteadyStreamsStepPeriodAndNoise(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hz, step := rapid.SampledFrom([]float64{1, 2, 5, 10}).Draw(t, "hz"), rapid.SampledFrom([]float64{0.1, 0.25, 1}).Draw(t, "step")
		noise, random := rapid.Float64Range(0, 1).Draw(t, "noise"), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
		d := sending(nmea.RateOfTurn, hz, func(atS float64) (float64, bool) {
			return inSteps(10*math.Sin(atS/25)+noise*random.NormFloat64(), step), true
		}).Describe(100, 200)
		want := math.Hypot(noise, step/math.Sqrt(12))
		if d.Pace != Steady || math.Abs(d.PeriodS*hz-1) > 0.01 || math.Abs(d.Step-step) > 1e-6 || d.Noise < want/1.6 || d.Noise > 1.6*want || d.Device.Port != "port" {
			t.Fatalf("%+v, want a noise of %.2f", d, want)
		}
	})
}

func TestThePaceOfAStream(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	noisy := func(atS float64) float64 { return inSteps(swung.At(atS)+0.15*random.NormFloat64(), 0.1) }
	last, held := math.Inf(1), 0.0
	for name, c := range map[string]struct {
		sent func(float64) (float64, bool)
		want Pace
	}{
		"every sample":  {func(atS float64) (float64, bool) { return noisy(atS), true }, Steady},
		"whole degrees": {func(atS float64) (float64, bool) { return math.Round(swung.At(atS)), true }, Steady},
		"with dropouts": {func(atS float64) (float64, bool) { return noisy(atS), math.Mod(atS, 10) < 6 }, Steady},
		"on change": {func(atS float64) (float64, bool) {
			value := noisy(atS)
			if math.Abs(value-last) < 0.5 {
				return 0, false
			}
			last = value
			return value, true
		}, OnChange},
		"held for 2 s": {func(atS float64) (float64, bool) {
			if math.Mod(atS+0.01, 2) < 0.1 {
				held = noisy(atS)
			}
			return held, true
		}, Held},
	} {
		s := sending(nmea.Rudder, 10, c.sent)
		d, points := s.Describe(100, 200), s.Between(150, 165)
		if d.Pace != c.want || math.Abs(points.Median()-20) > 0.5 || c.want == OnChange && points.LongestGap(150, 165) > 0.3 || c.want == Held && math.Abs(d.PeriodS-2) > 0.1 {
			t.Errorf("%s: %+v, %v", name, d, points)
		}
	}
}

func TestAStaircaseIsNoFreezeButAFreezeIs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hz, step := rapid.SampledFrom([]float64{1, 2, 5, 10}).Draw(t, "hz"), rapid.SampledFrom([]float64{0.1, 1}).Draw(t, "step")
		peak, frozen := rapid.Float64Range(8, 30).Draw(t, "peak"), rapid.Bool().Draw(t, "frozen")
		s := sending(nmea.RateOfTurn, hz, func(atS float64) (float64, bool) {
			if frozen && atS > 40 && atS < 55 {
				atS = 40
			}
			return inSteps(peak*math.Sin(atS/15), step), true
		})
		if _, frozenS := s.Describe(100, 200).WithoutFrozen(s.Points, math.Inf(1)); frozenS > 0 != frozen {
			t.Fatalf("frozen for %.1f s", frozenS)
		}
	})
}

func TestAStaircaseIsEvenedThroughItsEdges(t *testing.T) {
	s := sending(nmea.Heading, 5, func(atS float64) (float64, bool) { return math.Round(50 + atS/4), true })
	for _, p := range s.Describe(100, 200).Evened(s.Points).Between(105, 200) {
		if math.Abs(p.V-50-(p.T-100)/4) > 0.05 {
			t.Fatal(p)
		}
	}
}

func TestTwinRuddersArePairedAcrossTheirSensors(t *testing.T) {
	for choice, wantDeg := range map[string]float64{"starboard": 20, "port": 16, "mean": 18} {
		h := empty()
		h.Trial.Instruments.Rudder = choice
		for atS := 100.0; atS < 110; atS += 0.2 {
			for number, sender := range []string{"0", "19"} {
				h.Add("bus", atS, &nmea.Sentence{TimeOfDayS: math.NaN(), DateS: math.NaN(), Sender: sender,
					Readings: []nmea.Reading{{Channel: nmea.Rudder, Number: uint8(number), Value: 20 - 4*float64(number)}}}, nil)
			}
		}
		if low, high := h.Rudder(101, 110).Range(); low != wantDeg || high != wantDeg {
			t.Errorf("%s: %v to %v", choice, low, high)
		}
	}
}
