package reconcile

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

const startS = 1000 // of the turn

// turn is a hull of the first order under 20° of rudder each way, a hundred times a second.
type turn struct{ rudder, rate, heading fit.Series }

func sailed(lagS float64) (own turn) {
	const stepS, gain = 0.01, 2.5
	own.rudder = fit.Series{{T: startS}, {T: startS + 4, V: 20}, {T: startS + 20, V: 20}, {T: startS + 28, V: -20}, {T: startS + 55, V: -20}, {T: startS + 63, V: 20}}
	for t, rate := float64(startS-LeadS), 0.0; t < startS+80; t += stepS {
		rate += stepS * (gain*own.rudder.At(t) - rate) / lagS
		own.rate = append(own.rate, fit.Point{T: t, V: rate})
	}
	own.heading = own.rate.Scaled(1.0/60).Integral().Shifted(0, 90)
	return own
}

// instrument is how one stream reads a signal.
type instrument struct {
	port, talker               string
	channel                    nmea.Channel
	hz, step, noise            float64
	zero, dampingS, lateS, toS float64
}

func (i instrument) read(signal fit.Series, random *rand.Rand) (readings fit.Series) {
	const stepS = 0.01
	shown := signal[0].V
	for k := 0; float64(k)*stepS < LeadS+80; k++ {
		t := startS - LeadS + float64(k)*stepS
		if shown += (signal.At(t-i.lateS) - shown) * stepS / max(i.dampingS, stepS); k%int(1/i.hz/stepS) == 0 && (i.toS == 0 || t < i.toS) {
			readings = append(readings, fit.Point{T: t, V: math.Round((shown+i.zero+i.noise*random.NormFloat64())/i.step) * i.step})
		}
	}
	return readings
}

// seen is a turn through some instruments, with the fixes of a vessel at 13 km/h.
func (own turn) seen(instruments ...instrument) *View {
	v := &View{History: &history.History{Trial: &trial.Trial{Vessel: trial.Vessel{LengthM: 110}}, Now: startS + 80}}
	random := rand.New(rand.NewPCG(1, 1))
	for _, i := range append(instruments, instrument{port: "rudder", channel: nmea.Rudder, hz: 5, step: 0.1, noise: 0.1}) {
		for _, p := range i.read(map[nmea.Channel]fit.Series{nmea.Rudder: own.rudder, nmea.RateOfTurn: own.rate, nmea.Heading: own.heading}[i.channel], random) {
			v.Add(i.port, p.T, &nmea.Sentence{Talker: [2]byte([]byte(i.talker + "  ")), TimeOfDayS: math.NaN(), DateS: math.NaN(),
				Readings: []nmea.Reading{{Channel: i.channel, Value: p.V}}}, nil)
		}
	}
	for t := float64(startS - LeadS); t <= v.Now; t++ {
		v.Add("gnss", t, &nmea.Sentence{TimeOfDayS: t, DateS: math.NaN(), Readings: []nmea.Reading{{Channel: nmea.Latitude, Value: 51 + 3.6*t/111_250},
			{Channel: nmea.Longitude, Value: 6}, {Channel: nmea.GroundSpeed, Value: 3.6}, {Channel: nmea.Course}}}, nil)
	}
	return v
}

var (
	indicator = instrument{port: "rot", talker: "TI", channel: nmea.RateOfTurn, hz: 5, step: 0.1, noise: 0.2}
	gyro      = instrument{port: "gyro", talker: "HE", channel: nmea.Heading, hz: 5, step: 0.1, noise: 0.03}
)

func (i instrument) with(change func(*instrument)) instrument { change(&i); return i }

func has(findings finding.List, code string) bool {
	return slices.ContainsFunc(findings, func(f finding.Finding) bool { return f.Code == code })
}

func TestTheRateIsReconciledToWithinItsDoubt(t *testing.T) {
	own := sailed(25)
	damped := indicator.with(func(i *instrument) { i.dampingS, i.zero = 3, 0.4 })
	oneDevice := func(i *instrument) { i.port, i.talker, i.lateS = "compass", "GP", 0.4 }
	for name, c := range map[string]struct {
		instruments []instrument
		state, code string
		mostDoubtS  float64
	}{
		"two sound devices":              {[]instrument{indicator, gyro}, result.Agreed, "rate-compared", 0.25},
		"damped, with a compass":         {[]instrument{damped, gyro}, result.Corrected, "rate-lag", 0.5},
		"damped, with whole degrees":     {[]instrument{damped, gyro.with(func(i *instrument) { i.step = 1 })}, result.Corrected, "rate-damped", 1},
		"damped, with the rudder alone":  {[]instrument{damped}, result.Corrected, "rate-damped", 1},
		"undamped, with the rudder only": {[]instrument{indicator}, result.Unchecked, "rate-unchecked", 0.5},
		"both late from one device":      {[]instrument{indicator.with(oneDevice), gyro.with(oneDevice)}, result.Unchecked, "rate-one-device", 0.6},
		"in whole °/min":                 {[]instrument{indicator.with(func(i *instrument) { i.step, i.noise = 1, 0 }), gyro}, result.Agreed, "rate-compared", 0.25},
	} {
		r := own.seen(c.instruments...).Rate(startS)
		trueS := own.rate.FirstBelow(0, startS+10)
		crossing := r.Pass(0, trueS, 4, r.NoiseDegMin)
		doubtS := fit.Combined(crossing.Uncertainty, r.LagDoubtS, r.ZeroDoubtDegMin/crossing.Slope)
		if r.State != c.state || !has(r.Result().Findings, c.code) || r.Source != c.instruments[0].port || r.LagDoubtS > c.mostDoubtS || math.Abs(crossing.Value-trueS) > doubtS {
			t.Errorf("%s: %s by %s, %.2f s out with a doubt of %.2f (lag %.2f); %v", name, r.State, r.Source, crossing.Value-trueS, doubtS, r.LagDoubtS, r.Result().Findings)
		}
	}
}

func TestTheRuddersEdgesShowTheDamping(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 2))
		own, dampingS := sailed(12+50*random.Float64()), 5*random.Float64()
		readings := indicator.with(func(i *instrument) { i.dampingS, i.hz = dampingS, []float64{1, 2, 10}[seed%3] }).read(own.rate, random)
		rudder := instrument{hz: 2, step: 1}.read(own.rudder, random)
		if found := dampingByRudder(readings, rudder, 110); found.Differs(dampingS) || !(found.Uncertainty < 2.5) {
			t.Errorf("seed %d: %.2f, want %.2f", seed, found, dampingS)
		}
		if found := dampingByRudder(readings.Between(0, startS), rudder, 110); found.Known() {
			t.Errorf("seed %d: a straight course shows %.2f", seed, found)
		}
	}
}

func TestASignalIsLackingOnlyIfNoSenderGivesIt(t *testing.T) {
	own, stopped := sailed(25), indicator.with(func(i *instrument) { i.toS = startS + 76 })
	dummy := instrument{port: "gateway", channel: nmea.RateOfTurn, hz: 5, step: 1000}
	for name, c := range map[string]struct {
		instruments []instrument
		lost        bool
	}{
		"sound":                     {[]instrument{indicator}, false},
		"silent, beside a compass":  {[]instrument{stopped, gyro}, true},
		"silent, beside a dummy":    {[]instrument{stopped, dummy}, true},
		"silent, beside a second":   {[]instrument{stopped, indicator.with(func(i *instrument) { i.port = "second" })}, false},
		"a compass that stands in":  {[]instrument{gyro}, false},
		"neither has ever been fit": {nil, true},
	} {
		v := own.seen(c.instruments...)
		if l := v.Lack(RateOfTurn, v.Now); l.Lost() != c.lost {
			t.Errorf("%s: %+v", name, l)
		}
	}
}

func TestAControlsDelayIsEnteredLearntOrUsual(t *testing.T) {
	v := sailed(25).seen()
	v.Add("contacts", v.Now, &nmea.Sentence{TimeOfDayS: math.NaN(), DateS: math.NaN(), Readings: []nmea.Reading{{Channel: nmea.Gear, Value: 1}, {Channel: nmea.ShaftSpeed, Value: 100}}}, nil)
	if c := v.Control(v.FirstToAnswer()); c.By != ByGearbox || c.From != DelayUsual || c.DelayS.Differs(2) || c.DelayS.Differs(7) {
		t.Errorf("%+v", c)
	}
	day := NewDay(v.Trial)
	day.LearnFrom(v, new(result.Run), Shown{Control: Control{By: ByGearbox, DelayS: fit.Estimate{Value: 6.5, Uncertainty: 1}}})
	if v.Known = day.Learnt(); v.Control(ByGearbox).From != DelayLearnt || math.Abs(v.Control(ByGearbox).DelayS.Value-6.5) > 0.3 || v.Control(ByEngine).From != DelayUsual {
		t.Errorf("%+v", v.Control(ByGearbox))
	}
	if v.Trial.Instruments.ControlDelayS = new(3.0); v.Control(ByGearbox).DelayS.Value != 3 {
		t.Errorf("%+v", v.Control(ByGearbox))
	}
}

func TestALegByTheBankOnlyBoundsTheCurrent(t *testing.T) {
	leg := func(northMps, longitudeDeg float64) result.Leg {
		return result.Leg{LatitudeDeg: 51, LongitudeDeg: longitudeDeg, NorthMps: result.Number(northMps), Drive: 250}
	}
	for acrossDeg, contradicts := range map[float64]bool{0: true, 0.003: false} {
		v := &View{Known: result.Learnt{Legs: []result.Leg{leg(-3.6+1.2, 6+acrossDeg)}}}
		var e Entry
		if _, differs := e.hear([]testimony{v.opposite(leg(3.6+1.7, 6))}, 1.7, trial.AssumedCurrentUncertaintyMps); differs != contradicts {
			t.Errorf("%g° to the side: %v", acrossDeg, differs)
		}
		if _, differs := e.hear([]testimony{v.opposite(leg(3.6+1.7, 6))}, 1.2, trial.AssumedCurrentUncertaintyMps); !differs {
			t.Errorf("%g° to the side: slack water explains an entry that is too low", acrossDeg)
		}
	}
}
