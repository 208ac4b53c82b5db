package simulate

import "math"

// LightSpeed holds the course for a time.
func LightSpeed(seconds float64) Manoeuvre { return passage("light-speed", seconds) }

// Changeover puts the helm over, loses the drive at 8° for a time, and goes on at another rate.
func Changeover(rudderDeg, lostS, secondDegS float64) Manoeuvre {
	return func(v *Voyage) {
		mainDegS, courseDeg := v.craft.RudderDegS, v.courseDeg
		v.turn("steering-changeover", rudderDeg, func(_ func() float64, truth map[string]float64) {
			v.until(30, func() bool { return math.Abs(v.rudderDeg) >= 8 })
			v.driveFailed, v.alarm = true, true
			v.wait(min(lostS, 12))
			v.driveFailed, v.craft.RudderDegS, truth["changeover_s"] = lostS > 12, secondDegS, lostS
			v.until(45, func() bool { return v.driveFailed || math.Abs(v.rudderDeg-rudderDeg) < 0.5 })
			v.wait(3)
		})
		v.driveFailed, v.alarm, v.craft.RudderDegS, v.courseDeg = false, false, mainDegS, courseDeg
	}
}

// Regulator lets a regulator settle on a rate, and then keep it for a time. It hunts by some °/min.
func Regulator(setDegMin, seconds, huntDegMin float64) Manoeuvre {
	return func(v *Voyage) {
		const huntS = 80
		trimDeg, startS := setDegMin/v.craft.TurnGain, v.NowS()
		regulate := func() bool {
			offDegMin := setDegMin + huntDegMin*math.Sin(2*math.Pi*(v.NowS()-startS)/huntS) - v.rateDegMin
			trimDeg += stepS * offDegMin / v.craft.TurnGain / 4
			v.helmDeg = max(-40, min(40, trimDeg+4*offDegMin/v.craft.TurnGain))
			return false
		}
		v.until(huntS, regulate)
		v.meant.SetRateDegMin = setDegMin
		v.declare("rate-regulator", func(truth map[string]float64) {
			startDeg := v.headingDeg
			v.until(seconds, regulate)
			truth["rate_of_turn_deg_min"] = 60 * (v.headingDeg - startDeg) / seconds
		})
		v.meant.SetRateDegMin, v.courseDeg = 0, v.headingDeg
	}
}

// SecondPropulsion is Steerageway, on a system with a shaft of its own.
func SecondPropulsion(seconds float64) Manoeuvre {
	return func(v *Voyage) {
		v.secondRPM = 900
		onTheThruster("second-propulsion", seconds)(v)
		v.secondRPM = 0
	}
}

// HeelingTurn holds the helm over through an angle.
func HeelingTurn(rudderDeg, throughDeg float64) Manoeuvre {
	return func(v *Voyage) {
		v.turn("turning-heel", rudderDeg, func(turnedDeg func() float64, truth map[string]float64) {
			v.until(900, func() bool {
				truth["heel_deg"] = max(truth["heel_deg"], math.Abs(v.heelDeg()))
				return turnedDeg() >= throughDeg
			})
		})
	}
}

// Further is a passenger vessel with the instruments and entries for every further test under way.
func Further(s *Scenario) {
	s.Craft, s.SpeedKmh = SmallVessel, 16
	s.Craft.HeelDegPerMps2, s.Instruments.HeelHz, s.Instruments.AlarmHz = 12, 5, 10
	s.Entries = map[string]string{
		"trial":      `extra_tests = ["steering-changeover", "rate-regulator", "second-propulsion", "light-speed", "turning-heel"]`,
		"vessel":     "type = \"passenger\"\nmax_speed_kmh = 16\nmain_shafts = [0]\nblock_coefficient = 0.85",
		"load":       "gm_m = 1.6\nkg_m = 2.3",
		"passengers": "count = 200\nservice = \"day-trip\"\ndisplacement_t = 730\ndraught_m = 2.3\nkg_m = 2.5\ngm_m = 1.3",
		"expert":     "regulator_heading_deg = 3\nregulator_rate_deg_min = 3",
	}
	s.Plan = []Manoeuvre{Steady(30), Changeover(40, 3, 4), Settle, Regulator(0, 305, 1), Regulator(25, 65, 1), Regulator(-25, 65, 1), Settle,
		HeelingTurn(45, 100), Settle, HeelingTurn(-45, 100), Settle, SecondPropulsion(120)}
}
