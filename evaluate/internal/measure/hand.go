package measure

import (
	"cmp"
	"fmt"
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// Refusal is why readings taken by hand cannot be judged.
func Refusal(code string, pairs ...any) finding.List {
	return finding.List{finding.Phrase(code, pairs...)}
}

// read is a reading. Its uncertainty is not known, so a run taken by hand is never marginal.
func read(r crew.Readings, name string) fit.Estimate {
	return fit.Estimate{Value: r.Value(name), Uncertainty: math.NaN()}
}

// currentAheadMps is the entered current along a run taken by hand.
func currentAheadMps(t *trial.Trial, r crew.Readings) float64 {
	if r.Upstream {
		return -t.Water.CurrentMps
	}
	return t.Water.CurrentMps
}

func byHand(t *trial.Trial, readings crew.Readings, approachKmh float64) Run {
	unknown := math.NaN()
	r := Run{Begun: true, ByHand: true, UTC: unknown, ApproachKmh: fit.Estimate{Value: approachKmh},
		OffCurrentDeg: unknown, StartKm: unknown, EndKm: unknown, WindMps: unknown}
	if !readings.At.IsZero() {
		r.UTC = float64(readings.At.UnixMilli()) / 1000
	}
	if sheet, _ := crew.SheetOf(readings.Kind); sheet.HasDirection && t.Water.CurrentMps >= reconcile.StandingBelowMps {
		r.OffCurrentDeg = 90 - math.Copysign(90, currentAheadMps(t, readings))
	}
	r.Note("taken-by-hand", "by", readings.By)
	return r
}

func newStopByHand(t *trial.Trial, readings crew.Readings, groundSpeedMps float64) *Stop {
	currentMps := currentAheadMps(t, readings)
	m := NewStop(byHand(t, readings, (groundSpeedMps-currentMps)*plane.KmhPerMps))
	m.GroundSpeedMps, m.CurrentAheadMps, m.Points[A] = fit.Estimate{Value: groundSpeedMps}, currentMps, StopPoint{ByHand: true}
	return m
}

// StopByHand measures a stop from a stopwatch's readings, or from bank marks.
func StopByHand(t *trial.Trial, r crew.Readings) (*Stop, finding.List) {
	// A craft keeps at least keptShare of its speed while the engines reverse, which takes quickestS or more.
	const keptShare, quickestS, longestS = 0.5, 4, 20
	if len(r.Marks) > 0 {
		return stopFromMarks(t, r)
	}
	m := newStopByHand(t, r, r.Value("ground-speed"))
	m.Points[C].TimeS, m.Points[C].ByHand = fit.Estimate{Value: r.Value("reversal-time")}, true
	m.Points[D].DistanceM, m.Points[D].ByHand = read(r, "distance"), true
	m.Points[E] = StopPoint{read(r, "time-to-e"), read(r, "distance-to-e"), read(r, "distance-to-e").Known()}
	if t.Water.CurrentMps == 0 {
		m.WaterDistanceM = m.Points[D].DistanceM
	}
	leastM := keptShare * m.GroundSpeedMps.Value * min(max(fit.FirstKnown(m.Points[C].TimeS.Value, 0), quickestS), longestS)
	if toDM, toEM := r.Value("distance"), r.Value("distance-to-e"); toDM < leastM || toEM < leastM || toEM < toDM && !r.Upstream || toEM > r.Value("time-to-e")*m.GroundSpeedMps.Value {
		m.Repeat("stop-readings-impossible")
	}
	return m, nil
}

// EvasiveByHand measures an evasive run from t1 to t4, at the setting that its angle is within toleranceDeg of.
func EvasiveByHand(t *trial.Trial, r crew.Readings, settings [2]EvasiveSetting, toleranceDeg float64) (*Evasive, finding.List) {
	side, rudderDeg := 1.0, math.Abs(r.Value("rudder"))
	if r.Side == result.Port {
		side = -1
	} else if r.Value("rudder") < 0 {
		return nil, Refusal("angle-against-side", "rudder_deg", r.Value("rudder"))
	}
	for _, setting := range settings {
		if math.Abs(setting.RudderDeg-rudderDeg) > toleranceDeg {
			continue
		}
		m, lastS := NewEvasive(byHand(t, r, r.Value("speed")), side, setting), 0.0
		m.HeldDeg = fit.Estimate{Value: rudderDeg}
		for i := range m.Times {
			point := fmt.Sprint("t", i+1)
			if m.Times[i] = read(r, point); m.Times[i].Value <= lastS {
				return nil, Refusal("time-out-of-order", "point", point, "time_s", m.Times[i].Value)
			}
			lastS = fit.FirstKnown(m.Times[i].Value, lastS)
		}
		return m, nil
	}
	return nil, Refusal("angle-not-in-programme", "rudder_deg", rudderDeg, "small_deg", settings[0].RudderDeg, "large_deg", settings[1].RudderDeg)
}

func passageByHand(t *trial.Trial, r crew.Readings) *Passage {
	const fastestKmh = 120 // as the set-up allows
	groundMps := r.Value("distance") / r.Value("time")
	kmh := (groundMps - currentAheadMps(t, r)) * plane.KmhPerMps
	p := &Passage{Run: byHand(t, r, kmh), WaterSpeedKmh: fit.Estimate{Value: kmh, Uncertainty: math.NaN()}, DurationS: r.Value("time"), Steady: true,
		Ground: plane.Bearing(trial.Or(t.Water.DownstreamDeg, 0) + map[bool]float64{true: 180}[r.Upstream]).Times(groundMps),
		Ahead:  cmp.Or(map[string]float64{result.KindAstern: -1}[r.Kind], 1), ShaftRPM: math.NaN(), RudderPeakDeg: math.NaN()}
	if kmh <= 0 || kmh > fastestKmh {
		p.Repeat("speed-readings-impossible", "speed_kmh", kmh)
	}
	return p
}

func turnByHand(t *trial.Trial, r crew.Readings) *Turn {
	return &Turn{Run: byHand(t, r, r.Value("speed")), DurationS: read(r, "time"), ReachM: read(r, "reach"), SweptWidthM: read(r, "width"),
		SweptLengthM: math.NaN(), RudderPeakDeg: math.NaN()}
}

func gearByHand(t *trial.Trial, r crew.Readings) *Gear {
	g := &Gear{Run: byHand(t, r, r.Value("speed")), PortDeg: r.Value("port"), StarboardDeg: r.Value("starboard"), HeldS: r.Value("held"),
		FellBackDeg: math.NaN(), ShaftRPM: math.NaN(), readings: &r}
	if r.Value("sweep") > r.Value("whole-range") {
		g.Repeat("sweep-readings-impossible")
	}
	return g
}
