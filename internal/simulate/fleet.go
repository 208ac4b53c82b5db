package simulate

import (
	"math"
	"math/rand/v2"
	"time"

	"navtrial/internal/model/trial"
)

// The fleet's sizes are those of common Rhine craft; how they move is plausible, not measured.
var (
	SmallVessel = Craft{Name: "Simulated Kempenaar", Formation: trial.MotorVessel, Propulsion: trial.OpenPropeller,
		LengthM: 55, BreadthM: 6.6, DraughtM: 2.2, DisplacementM3: 700, MaxDisplacementM3: 800, MaxDeadweightT: 620, PowerKW: 400,
		ResistanceKns2M2: 1.6, AsternKN: 38, TurnGain: 4, TurnLagS: 12, RudderDegS: 7, ShaftRPM: 320, ShaftFallS: 5, ShaftPauseS: 2,
		SwingDegMin: 6, ThrusterKmh: 7.8, ThrusterDegMin: 26, RatesDegMin: [2]float64{20, 28}}
	LargeVessel = Craft{Name: "Simulated motor vessel", Formation: trial.MotorVessel, Propulsion: trial.ModernNozzle,
		LengthM: 110, BreadthM: 11.4, DraughtM: 2.9, DisplacementM3: 3100, MaxDisplacementM3: 3750, MaxDeadweightT: 2900, PowerKW: 1250,
		ResistanceKns2M2: 4.2, AsternKN: 140, TurnGain: 2.7, TurnLagS: 22, RudderDegS: 5.5, ShaftRPM: 260, ShaftFallS: 8, ShaftPauseS: 3,
		SwingDegMin: 4, ThrusterKmh: 7.8, ThrusterDegMin: 24, RatesDegMin: [2]float64{20, 28}}
	LongConvoy = Craft{Name: "Simulated single file", Formation: trial.SingleFile, Propulsion: trial.OldNozzle,
		LengthM: 185, BreadthM: 11.4, DraughtM: 3, DisplacementM3: 5500, MaxDisplacementM3: 6400, MaxDeadweightT: 5300, PowerKW: 1600,
		ResistanceKns2M2: 6.5, AsternKN: 175, TurnGain: 1.5, TurnLagS: 36, RudderDegS: 5, ShaftRPM: 250, ShaftFallS: 9, ShaftPauseS: 3,
		SwingDegMin: 3, RatesDegMin: [2]float64{12, 18}}
	WideConvoy = Craft{Name: "Simulated push convoy", Formation: trial.TwoAbreast, Propulsion: trial.ModernNozzle,
		LengthM: 186.5, BreadthM: 22.8, DraughtM: 3, DisplacementM3: 9700, MaxDisplacementM3: 12000, MaxDeadweightT: 10700, PowerKW: 2300,
		ResistanceKns2M2: 14, AsternKN: 240, TurnGain: 1, TurnLagS: 45, RudderDegS: 5, ShaftRPM: 240, ShaftFallS: 10, ShaftPauseS: 4,
		SwingDegMin: 3, RatesDegMin: [2]float64{8, 12}}
)

// Programme is the four evasive runs and a stop.
func Programme() []Manoeuvre {
	return []Manoeuvre{Steady(14), Evasive(20), Settle, Evasive(-20), Settle, Evasive(45), Settle, Evasive(-45), Settle, Stop}
}

// WholeProgramme is all that the EU rules ask of a large motor vessel on a river.
func WholeProgramme() []Manoeuvre { return append(Programme(), Approach(16), Speed(70), Gear(45)) }

// Standard is a large motor vessel with good instruments on a river, sailing a plan.
func Standard(plan ...Manoeuvre) Scenario {
	return Scenario{Craft: LargeVessel, Water: Water{DepthM: 5.4, CurrentMps: 1.5, DownstreamDeg: 275}, Instruments: GoodInstruments(),
		Start: time.Date(2026, 6, 15, 9, 0, 0, 0, time.UTC), SpeedKmh: 13, ReactionS: 0.8, Seed: 1, Plan: plan}
}

// Varied is one evasive run or stop with craft, water, instruments and faults drawn from a seed.
// Every other pair of seeds has a 10 Hz rate of turn and 5 Hz GNSS.
func Varied(seed uint64) Scenario {
	random := dice{rand.New(rand.NewPCG(seed, 3))}
	between, oneOf := random.between, random.oneOf
	rounded := func(value, step float64) float64 { return math.Round(value/step) * step }

	s := Standard()
	s.Seed, s.SpeedKmh, s.ReactionS = seed, between(11.9, 14.1), between(0.4, 1.5)
	s.Start = s.Start.Add(time.Duration(random.IntN(86400)) * time.Second)
	c := []Craft{SmallVessel, LargeVessel, LongConvoy, WideConvoy}[random.IntN(4)]
	c.TurnGain, c.TurnLagS, c.RudderDegS = c.TurnGain*between(0.7, 1.3), c.TurnLagS*between(0.7, 1.7), between(4, 8)
	c.AsternKN, c.SwingDegMin = c.AsternKN*between(0.6, 1.2), between(-12, 12)
	c.ShaftFallS, c.ShaftPauseS = between(4, 13), between(1, 8)
	s.Craft = c
	s.Water = Water{DepthM: rounded(c.DraughtM*between(1.3, 2.6), 0.01), CurrentMps: rounded(between(1.3, 2), 0.01), DownstreamDeg: float64(random.IntN(360))}
	if random.IntN(4) == 0 {
		s.Water.CurrentMps = oneOf(0, 0, 0.1)
	}

	i := Instruments{RateHz: 10, GNSSHz: 5, RudderHz: oneOf(5, 10), CompassHz: oneOf(0, 5, 10), ShaftHz: oneOf(2, 5, 10),
		Telegraph: []string{"etl", "prc", ""}[random.IntN(3)], RateNoiseDegMin: between(0.05, 0.4), RudderNoiseDeg: between(0.05, 0.3),
		PositionNoiseM: between(0.02, 0.4), WanderM: between(0, 0.5), VelocityNoiseMps: between(0.005, 0.03), DampingS: oneOf(0, 0, 0, 0.3, 1),
		GNSSDelayS: between(0.05, 0.45), DamagedShare: oneOf(0, 0, 0.01, 0.03),
		AntennaForwardM: rounded(c.LengthM*between(-0.45, 0.1), 0.1), AntennaStarboardM: rounded(c.BreadthM*between(-0.3, 0.3), 0.1)}
	if random.IntN(2) == 0 {
		i.ClockError = time.Duration(between(-1e5, 1e5) * float64(time.Second))
	}
	if seed/2%2 == 1 {
		i.RateHz, i.GNSSHz, i.RudderHz, i.CompassHz, i.ShaftHz = oneOf(1, 2, 5), oneOf(1, 2), oneOf(1, 2, 5), oneOf(0, 1, 2), oneOf(1, 2)
		i.RateNoiseDegMin, i.PositionNoiseM, i.WanderM = between(0.1, 0.8), between(0.1, 1), between(0, 1.5)
	}
	for range random.IntN(4) {
		from := between(20, 200)
		i.Dropouts = append(i.Dropouts, Dropout{Sources[random.IntN(4)], from, from + oneOf(0.5, 1, 2, 4, 9)})
	}
	s.Instruments, s.Plan = i, []Manoeuvre{Steady(between(30, 40)), Stop}
	if seed%2 == 0 {
		s.Plan[1], s.Upstream = Evasive(oneOf(20, -20, 45, -45)), random.IntN(2) == 0
	}
	return s
}

// Cued is a varied evasive run on 10 Hz instruments with a compass. An S-bend before it shows a damped indicator's lag.
func Cued(seed uint64, dampingS float64) Scenario {
	s := Varied(4 * seed)
	i := &s.Instruments
	if i.CompassHz, i.RudderHz, i.RateDampingS, i.Dropouts = 10, 10, dampingS, nil; dampingS > 0 {
		s.Plan = append([]Manoeuvre{Steady(20), SBend, Settle}, s.Plan...)
	}
	return s
}
