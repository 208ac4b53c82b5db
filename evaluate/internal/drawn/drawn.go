// Package drawn gives the engine's tests a noiseless vessel whose signals are drawn as straight lines
// between corners, so that the right answer can be read off the corners.
package drawn

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/river"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

// StartS is the stamp of time 0.
const StartS = 1781514000

// Line is a signal through pairs of a time and a value.
func Line(pairs ...float64) (s fit.Series) {
	for i := 0; i < len(pairs); i += 2 {
		s = append(s, fit.Point{T: pairs[i], V: pairs[i+1]})
	}
	return s
}

// Signals is what the instruments say. The ground speed carries the vessel north.
type Signals map[nmea.Channel]fit.Series

// Vessel is a loaded motor vessel on a river that flows north.
func Vessel(currentMps float64) *trial.Trial {
	return &trial.Trial{Heading: trial.Heading{Rules: "eu"},
		Vessel: trial.Vessel{Type: trial.Cargo, Formation: trial.MotorVessel, LengthM: 110, BreadthM: 11.4, MaxDraughtM: 3, MaxDeadweightT: 2900,
			MaxDisplacementM3: 3750, PowerKW: 1250, Propulsion: trial.ModernNozzle},
		Load: trial.Load{DraughtM: 2.9, DisplacementM3: 3100}, Water: trial.Water{DepthM: 9, CurrentMps: currentMps, DownstreamDeg: new(0.0)}}
}

// View has no signals yet.
func View(t *trial.Trial) *reconcile.View {
	return &reconcile.View{History: &history.History{Trial: t}}
}

// Play adds the signals at 10 Hz. It calls before and after, unless they are nil, around each line.
func (signals Signals) Play(v *reconcile.View, untilS float64, before func(stampS float64), after func(history.Changed)) *reconcile.View {
	const hz, fixAgeS = 10, 0.25
	_, metresPerDeg := river.MetresPerDeg(51)
	northM := 0.0
	for i := 0.0; i <= untilS*hz; i++ {
		t := i / hz
		for channel := range nmea.Azimuth {
			if signals[channel] == nil {
				continue
			}
			s := nmea.Sentence{TimeOfDayS: math.NaN(), DateS: math.NaN(), Readings: []nmea.Reading{{Channel: channel, Value: signals[channel].At(t)}}}
			if channel == nmea.GroundSpeed {
				speedMps := signals[channel].At(t - fixAgeS)
				northM += signals[channel].At(t-fixAgeS-0.5/hz) / hz
				s.TimeOfDayS, s.DateS = StartS%86400+t-fixAgeS, StartS/86400*86400
				s.Readings = []nmea.Reading{{Channel: nmea.Latitude, Value: 51 + northM/metresPerDeg}, {Channel: nmea.Longitude, Value: 6},
					{Channel: channel, Value: math.Abs(speedMps)}, {Channel: nmea.Course, Value: 90 - math.Copysign(90, speedMps)}}
			}
			if v.Settle(StartS + t); before != nil {
				before(StartS + t)
			}
			v.Now = StartS + t
			if changed := v.Add(channel.String(), v.Now, &s, nil); after != nil {
				after(changed)
			}
		}
	}
	return v
}

// Swerve is an evasive run from t0 = 60 s, by a gear of 5 °/s, whose rate passes r1, 0, -r1 and 0 at
// equal steps. The helm goes lateS after r1 and r3.
func Swerve(rudderDeg, rateDegMin, stepS, lateS float64) Signals {
	const t0, runsOnS = 60, 5
	overS, t1, t3 := math.Abs(rudderDeg)/5, t0+stepS, t0+3*stepS
	r1 := math.Copysign(rateDegMin, rudderDeg)
	peak := r1 * (1 + runsOnS/stepS)
	s := Signals{nmea.GroundSpeed: Line(0, 3.6),
		nmea.Rudder:     Line(t0, 0, t0+overS, rudderDeg, t1+lateS, rudderDeg, t1+lateS+2*overS, -rudderDeg, t3+lateS, -rudderDeg, t3+lateS+2*overS, rudderDeg),
		nmea.RateOfTurn: Line(t0, 0, t1+runsOnS, peak, t1+runsOnS+2, peak, t1+stepS-8, r1*8/stepS, t3+runsOnS, -peak, t3+runsOnS+2, -peak, t3+stepS-8, -r1*8/stepS, t3+2*stepS, r1)}
	// No hull turns in straight lines. A compass shows that this one does, and that its indicator is not damped.
	var rates fit.Series
	for t := 0.0; t < t3+3*stepS; t += 0.1 {
		rates = append(rates, fit.Point{T: t, V: s[nmea.RateOfTurn].At(t) / 60})
	}
	s[nmea.Heading] = rates.Integral().Shifted(0, 90)
	return s
}

// Stop is a stop from A = 60 s. The shaft reverses evenly in 20 s, and the vessel slows evenly from then on.
func Stop(groundSpeedMps, slowingMps2 float64) Signals {
	const backingS = 10
	return Signals{nmea.EngineOrder: Line(59.95, 1, 60, -1), nmea.ShaftSpeed: Line(60, 200, 80, -200), nmea.Rudder: Line(0, 0),
		nmea.GroundSpeed: Line(70, groundSpeedMps, 70+groundSpeedMps/slowingMps2+backingS, -backingS*slowingMps2)}
}
