package detect

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/rules"
	"navtrial/internal/result"
	"navtrial/sensors/nmea"
)

const (
	steadyHelmS = 5
	// idleHelmS with the rudder neither over nor travelling there ends the pattern.
	idleHelmS   = 20
	lostRudderS = 30
	// lateHelmS after r1 shows that nobody was steering by the rate of turn.
	lateHelmS = 20
)

// evasive recognises the pattern of the helm: over, to the other side, and back.
type evasive struct {
	w      *Watch
	limits rules.EvasiveLimits
	active bool
	swerve
}

// swerve is the state of one attempt.
type swerve struct {
	measure.Swerve
	t0           float64
	leg          int     // 0, 1 or 2
	legOverS     float64 // when the rudder came over in this leg
	lastOverS    float64
	lastRudderS  float64
	peakDeg      float64
	secondLegDeg float64
	deadlineS    float64
	cues
}

// overDeg is the rudder movement that can begin a run.
func (d *evasive) overDeg() float64 { return min(15, 0.75*d.limits.Settings[0].RudderDeg) }

func (d *evasive) settingFor(rudderDeg float64) measure.EvasiveSetting {
	if rudderDeg > d.limits.Settings[0].RudderDeg+4 {
		return d.limits.Settings[1]
	}
	return d.limits.Settings[0]
}

func (d *evasive) since() float64 {
	if !d.active {
		return math.NaN()
	}
	return d.t0
}

func (d *evasive) observe(changed history.Changed) {
	helm := changed.Has(nmea.Rudder) || changed.Has(nmea.RudderOrder)
	if !d.active {
		if helm && !d.w.stop.active {
			d.lookForStart()
		}
		return
	}
	if helm {
		d.followHelm()
	}
	if d.active && (changed.Has(nmea.RateOfTurn) || d.periodS > 0.3) {
		d.followRate()
	}
}

func (d *evasive) lookForStart() {
	h, over := d.w.h, d.overDeg()
	if streams := h.Streams(nmea.Rudder); len(streams) == 1 && math.Abs(streams[0].Points.Last().V) < over && h.Fresh(streams[0].Points.Last().T) {
		return // the usual case, decided without a search
	}
	rudder := h.Rudder(h.Now-40, h.Now).Series
	n := len(rudder)
	if n < 3 || math.Abs(rudder[n-1].V) < over || math.Abs(rudder[n-2].V) >= over || !h.Fresh(rudder[n-1].T) || !d.w.looksFor(result.KindEvasive) {
		return
	}
	side := math.Copysign(1, rudder[n-1].V)
	rudder = rudder.Despiked(12).Scaled(side)
	left := len(rudder) - 1
	for left > 0 && rudder[left].V > measure.MidshipsDeg {
		left--
	}
	leftS := rudder[left].T
	low, high := rudder.Between(leftS-steadyHelmS, leftS-0.5).Smoothed(0.3).Range() // noise straddles the bound as it is passed
	switch {
	case rudder[0].T > leftS-steadyHelmS+1 || max(-low, high) > measure.MidshipsDeg || h.Now-leftS > idleHelmS:
		if d.w.armedFor(result.KindEvasive) {
			d.w.armedFault = "The rudder went over without having been within 5° of midships for 5 s."
		}
	case d.w.armedFor(result.KindEvasive) || d.w.underWay(leftS):
		d.begin(side, rudder.Last().T, leftS)
	}
}

func (d *evasive) begin(side, overS, leftS float64) {
	d.active = true
	d.swerve = swerve{Swerve: measure.Swerve{Side: side, OverS: overS, Polarity: 1}, t0: leftS,
		legOverS: overS, lastOverS: overS, lastRudderS: overS, deadlineS: overS + maxRunS}
	if t0 := measure.RudderOnset(d.w.h, side, overS); t0.Known() {
		d.t0 = t0.Value
	}
	if d.w.armedFor(result.KindEvasive) {
		d.RudderDeg = d.w.armed.RudderDeg
	}
	rate, _ := d.w.h.Rate(overS-25, overS)
	d.noise, d.periodS = rate.Noise(), rate.Period()
	if len(d.w.h.Streams(nmea.RateOfTurn)) == 0 || math.IsNaN(d.periodS) {
		d.periodS = 1
	}
	d.w.passed(&d.points, result.KindEvasive, "t0", 0, math.NaN())
	d.followHelm()
}

func (d *evasive) setting() measure.EvasiveSetting {
	// What the rudder has been held at outweighs what was armed.
	if d.leg > 0 && d.w.h.Now-d.legOverS > 10 && d.lastOverS >= d.lastRudderS {
		return d.settingFor(d.peakDeg)
	}
	return d.settingFor(max(d.peakDeg, d.RudderDeg))
}

func (d *evasive) followHelm() {
	h := d.w.h
	recent := h.Rudder(h.Now-steadyHelmS+0.5, h.Now).Series
	n := len(recent)
	if n < 2 {
		return
	}
	towards := d.Side
	if d.leg == 1 {
		towards = -towards
	}
	// Two samples must agree, so that one wild one decides nothing.
	a, b := recent[n-1].V*towards, recent[n-2].V*towards
	d.lastRudderS = recent[n-1].T
	if d.leg < 2 {
		d.peakDeg = max(d.peakDeg, min(a, b))
		if order := h.Signal(nmea.RudderOrder, h.Now-2, h.Now).Last().V * towards; order > d.peakDeg {
			d.peakDeg = order
		}
	}
	if d.leg == 1 {
		d.secondLegDeg = max(d.secondLegDeg, min(a, b))
	}
	switch {
	case d.leg == 0 && d.w.stop.active && len(h.Streams(nmea.Azimuth)) > 0:
		d.active = false // a rudder propeller swings round to stop
	case min(a, b) >= d.overDeg()-2:
		if d.lastOverS < recent[n-2].T {
			d.legOverS = h.Now
		}
		d.lastOverS = h.Now
	case max(a, b) < -measure.MidshipsDeg && d.leg < 2:
		d.nextLeg()
	case d.next == 4: // the run is over; the helm is free
	case h.Now-d.lastOverS > idleHelmS || atRest(recent):
		d.conclude("")
	}
}

func atRest(rudder fit.Series) bool {
	low, high := rudder.Range()
	return max(-low, high) <= measure.MidshipsDeg && high-low < 6 && rudder.Last().T-rudder[0].T > steadyHelmS-2
}

func (d *evasive) nextLeg() {
	h := d.w.h
	if d.leg == 0 {
		if rate, _ := h.Rate(h.Now-4, h.Now); rate.Median()*d.Side < -d.setting().RateDegMin/2 && d.next == 0 {
			d.Polarity = -1
		}
	} else if d.secondLegDeg < d.overDeg()-2 && !d.w.armedFor(result.KindEvasive) {
		d.active = false
		return
	}
	d.leg, d.legOverS, d.lastOverS, d.cue = d.leg+1, h.Now, h.Now, nil
}

func (d *evasive) expire(now float64) {
	switch {
	case !d.active:
	case now > d.deadlineS:
		d.conclude("")
	case now > d.lastRudderS+lostRudderS:
		d.interrupt("The rudder angle stopped arriving before the run had ended.")
	}
}

func (d *evasive) interrupt(reason string) {
	if d.active {
		d.conclude(reason)
	}
}

// conclude measures the attempt, and publishes it unless it was ordinary steering.
func (d *evasive) conclude(interruption string) {
	d.active = false
	armed := d.w.armedFor(result.KindEvasive)
	if d.leg == 0 && d.next == 0 && d.lastOverS-d.t0 < idleHelmS && interruption == "" {
		if armed { // lining up for the run
			d.w.armedFault = "The rudder went over, but came back before the rate of turn reached r1."
		}
		return
	}
	if d.leg < 2 && interruption == "" && !armed {
		return
	}
	m := measure.MeasureEvasive(d.w.h, d.Swerve, d.limits.Settings)
	complete := d.leg == 2 && m.Times[3].Known()
	if !armed && !d.isTest(m, interruption != "" && !complete) {
		return
	}
	if interruption != "" && !complete {
		m.Faults = append([]string{interruption}, m.Faults...)
	} else if d.leg < 2 {
		m.Faultf("The helm was not reversed twice, so the run is incomplete.")
	}
	d.w.publish(rules.JudgeEvasive(d.w.h.Trial, m))
}

// isTest tells a test, even a spoilt one, from ordinary steering.
func (d *evasive) isTest(m *measure.Evasive, cutShort bool) bool {
	nominal := math.Abs(m.HeldDeg.Value-m.Setting.RudderDeg) <= 3
	switch r1 := m.Setting.RateDegMin; {
	case m.ReversalLags[0] > lateHelmS || m.ReversalLags[1] > lateHelmS:
		return false
	case cutShort:
		return nominal || d.leg > 0 && d.next > 0
	case m.Times[0].Known() && m.Times[2].Known():
		return true
	case len(m.Faults) > 0:
		return nominal || !m.HeldDeg.Known()
	default:
		return nominal && min(m.PeakRates[0], m.PeakRates[1]) >= 0.85*r1
	}
}
