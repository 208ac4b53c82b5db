package simulate

import (
	"cmp"
	"math"
)

// react is a human's delay: never the same twice.
func (v *Voyage) react() { v.wait(v.ReactionS * (0.6 + 0.8*v.random.Float64())) }

// steer holds the course as a person does: a look, and a small correction, every few seconds.
func (v *Voyage) steer(seconds, mostDeg float64) {
	c := v.Craft
	for end := v.NowS() + seconds; v.NowS() < end-stepS && !v.stopped; {
		offDeg := math.Remainder(v.courseDeg-v.headingDeg, 360)
		wantedRate := offDeg * 60 / (2*c.TurnLagS + 10)
		helm := (wantedRate + 2*(wantedRate-v.rateDegMin)) / c.TurnGain
		v.helmDeg = v.trimDeg() + max(-mostDeg, min(mostDeg, helm+0.3*v.random.NormFloat64()))
		v.wait(min(1+2*v.random.Float64(), end-v.NowS()))
	}
}

// Steady holds course and speed for a time.
func Steady(seconds float64) Manoeuvre {
	return func(v *Voyage) { v.steer(seconds, 3) }
}

// Settle brings the vessel back to its course and approach speed.
func Settle(v *Voyage) {
	v.lever = v.SpeedKmh / 3.6 / cruiseMps
	for range 200 {
		v.steer(5, 12)
		if math.Abs(math.Remainder(v.courseDeg-v.headingDeg, 360)) < 2 && math.Abs(v.rateDegMin) < 0.8 && math.Abs(v.surgeMps*3.6-v.SpeedKmh) < 0.3 {
			break
		}
	}
	v.steer(15, 3)
}

// Approach settles at another speed through the water, which later runs keep.
func Approach(kmh float64) Manoeuvre {
	return func(v *Voyage) {
		v.SpeedKmh = kmh
		Settle(v)
	}
}

// Evasive sails an evasive run. A negative angle is to port.
func Evasive(rudderDeg float64) Manoeuvre {
	return func(v *Voyage) {
		side, r1 := math.Copysign(1, rudderDeg), v.Craft.RatesDegMin[0]
		if math.Abs(rudderDeg) > 30 {
			r1 = v.Craft.RatesDegMin[1]
		}
		v.helmDeg = v.trimDeg()
		v.wait(4)
		truth := Truth{Kind: "evasive", StartS: v.NowS(), Values: map[string]float64{
			"approach_speed_kmh": v.approachKmh(), "rate_at_start": math.Abs(v.rateDegMin)}}
		// reach notes the true crossing, if there is one, and waits until the helmsman sees it.
		reach := func(name string, level, direction float64, byIndicator bool) bool {
			return v.until(600, func() bool {
				_, crossed := truth.Values[name]
				if !crossed && (v.rateDegMin*side-level)*direction >= 0 {
					truth.Values[name], crossed = v.NowS()-stepS/2-truth.StartS, true
				}
				return crossed && !byIndicator || byIndicator && (v.bridge.shownDegMin*side-level)*direction >= 0
			})
		}
		helm := func(deg float64) { v.helmDeg = deg + 0.3*v.random.NormFloat64() }
		reverse := func(name string, deg float64) {
			v.wait(v.Slips.LateS)
			v.react()
			if crossedS, crossed := truth.Values[name]; crossed {
				truth.Values["late_s"] = max(truth.Values["late_s"], v.NowS()-truth.StartS-crossedS)
			} else {
				truth.Values["early"] = 1
			}
			helm(deg)
		}
		helm(rudderDeg)
		complete := reach("t1_s", r1, 1, v.Slips.ByIndicator)
		reverse("t1_s", -rudderDeg)
		complete = complete && reach("t2_s", 0, -1, false) && reach("t3_s", -r1, -1, v.Slips.ByIndicator)
		reverse("t3_s", rudderDeg+side*v.Slips.LastLegDeg)
		if complete && reach("t4_s", 0, 1, false) {
			truth.EndS = v.NowS()
			v.truths = append(v.truths, truth)
		}
		v.react()
		v.steer(10, 12)
	}
}

// Stop goes full astern until the vessel stands over the ground and in the water.
func Stop(v *Voyage) {
	if v.Slips.EasedTo > 0 {
		v.lever *= v.Slips.EasedTo
		v.steer(11, 3)
	}
	v.helmDeg = v.trimDeg()
	v.wait(4)
	east, north := v.groundVelocity()
	speed := math.Hypot(east, north)
	aheadEast, aheadNorth := east/speed, north/speed
	along := func(east, north float64) float64 { return east*aheadEast + north*aheadNorth }
	truth := Truth{Kind: "stopping", StartS: v.NowS(), Values: map[string]float64{"approach_speed_kmh": v.approachKmh(), "ground_speed_mps": speed}}
	startM, shaft := v.trackM, v.shaft
	var behind [5]bool
	passed := func(point byte, now bool) bool {
		if now && !behind[point-'A'] {
			behind[point-'A'], truth.Values[string(point)+".t_s"], truth.Values[string(point)+".s_m"] = true, v.NowS()-truth.StartS, v.trackM-startM
		}
		return behind[point-'A']
	}
	lever := v.lever
	if v.until(1500, func() bool {
		if v.lever = fullAstern * cmp.Or(v.Slips.AsternShare, 1); v.NowS() < truth.StartS+v.Slips.PullS {
			v.lever = lever * (1 - (v.NowS()-truth.StartS)/v.Slips.PullS)
		}
		passed('B', v.shaft <= 0.05*shaft)
		passed('C', v.shaft <= -0.05*shaft)
		d, e := passed('D', along(v.groundVelocity()) <= along(v.currentEast, v.currentNorth)), passed('E', along(v.groundVelocity()) <= 0)
		return d && e
	}) {
		truth.EndS = v.NowS()
		v.truths = append(v.truths, truth)
	}
	v.wait(2)
	v.react()
	v.lever = 0
	v.wait(12)
}

// Bends is ordinary navigation on a winding river.
func Bends(count int) Manoeuvre {
	return func(v *Voyage) {
		for range count {
			v.courseDeg += 50 * (2*v.random.Float64() - 1)
			v.steer(60+120*v.random.Float64(), 10+20*v.random.Float64())
		}
	}
}

// SBend is the bend that shows the instruments' errors before the runs: 12° of rudder each way.
func SBend(v *Voyage) {
	for _, leg := range [][2]float64{{12, 1}, {-12, 2}, {12, 1}} {
		v.helmDeg = leg[0]
		v.wait(leg[1] * max(15, v.Craft.TurnLagS/2))
	}
}

// Lock slows down in stages and stops, as before a lock.
func Lock(v *Voyage) {
	v.lever = 0.35
	for v.surgeMps > 7/3.6 && !v.stopped {
		v.steer(10, 15)
	}
	v.lever = -0.7
	v.until(900, func() bool { return v.surgeMps <= 0 })
	v.lever = 0
	v.wait(20)
}
