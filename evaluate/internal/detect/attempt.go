package detect

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/evaluate/internal/rules"
	"navtrial/internal/model/finding"
)

// conclude measures the attempt, and publishes it unless it was ordinary steering.
func (d *evasive) conclude(interruption finding.List) {
	d.active = false
	h, meant := d.w.h, d.meant() || d.ordered
	linedUp := d.next == toT1 && d.lastOverS-d.t0 < idleHelmS
	switch {
	case d.quiet && d.leg < 2:
		return
	case d.leg == 0 && interruption == nil && (linedUp || !meant):
		if meant {
			d.w.armedFault = Because("helm-came-back")
		}
		d.w.missed(begunOnly, d.t0, finding.New(finding.Note, "swerve-not-reversed", "rudder_deg", d.peakDeg, "held_s", d.lastOverS-d.t0))
		return
	}
	frozen := h.Frozen()
	m := measure.MeasureEvasive(frozen, d.Swerve, d.limits.Settings)
	if d.waitsForT4(m, interruption) {
		return
	}
	if d.leg == 2 && m.Times[3].Known() && !d.ordered {
		interruption = nil
	}
	if why, ordinary := d.isOrdinary(m, interruption != nil); ordinary && !meant {
		if !d.quiet {
			d.w.missed(carriedOut, d.t0, why)
		}
		return
	}
	if interruption == nil && d.leg < 2 {
		interruption = Because("helm-incomplete")
	}
	d.w.publish(rules.JudgeEvasive(frozen, func(v *reconcile.View) *measure.Evasive {
		own := *m
		if v != frozen {
			own = m.Under(v)
		}
		own.Interrupt(interruption)
		return &own
	}), reconcile.Shown{})
}

// waitsForT4 goes on following a run whose rate, as measured, has not been zero for long enough yet. The
// cue's rate can be ahead of it while an indicator's errors are unknown.
func (d *evasive) waitsForT4(m *measure.Evasive, interruption finding.List) bool {
	const againS, leastAfterS, patienceS = 3, 1.5, 30
	h := d.w.h
	if interruption != nil || d.next < pastT4 || d.leg < 2 || m.Times[3].Value < m.RateUntilS-leastAfterS || h.Now > min(d.lastOverS, d.t0+m.RateUntilS)+patienceS ||
		h.Now > d.legOverS+longestLegS {
		return false
	}
	d.active, d.deadlineS = true, h.Now+againS
	return true
}

// isOrdinary tells ordinary steering from a test, even a spoilt one, and says why. A test shows in the
// programme's angle, and in a helm that goes when the rate reaches r1.
func (d *evasive) isOrdinary(m *measure.Evasive, cutShort bool) (why finding.Finding, ordinary bool) {
	// With all else as in a test, the helm may be laxerTimes as late. A sluggish craft may reach only nearlyShare of r1.
	const laxerTimes, nearlyShare = 1.5, 0.85
	// A helm that goes within onCueS of r1 was steering by it; one that is later than ignoredS was not.
	const onCueS, ignoredS = 5, 20
	nominalLegs, otherLegs := 0, 0
	for _, deg := range m.LegsDeg {
		if math.Abs(deg-m.Setting.RudderDeg) <= nominalDeg {
			nominalLegs++
		} else if !math.IsNaN(deg) {
			otherLegs++
		}
	}
	first, second := m.ReversalLags[0].Value, m.ReversalLags[1].Value
	nominal, atSpeed := nominalLegs > 0 && otherLegs == 0, nearTestSpeed(d.approachKmh)
	onCue := math.Abs(first) <= onCueS && !(math.Abs(second) > onCueS)
	lateS, mostLateS := max(fit.FirstKnown(first, 0), fit.FirstKnown(second, 0)), float64(ignoredS)
	if nominalLegs == len(m.LegsDeg) && atSpeed {
		mostLateS *= laxerTimes
	}
	switch {
	case lateS > mostLateS:
		return finding.New(finding.Note, "swerve-by-heading", "late_s", lateS), true
	case d.quiet || math.IsNaN(d.approachKmh):
		ordinary = !(nominal && onCue && (cutShort || !math.IsNaN(second)))
	case cutShort:
		ordinary = !nominal && !(d.leg > 0 && d.next > toT1)
	case d.leg < 2:
		ordinary = !(nominalLegs == 2 && onCue && atSpeed)
	case m.Times[0].Known() && m.Times[2].Known():
	case !m.Valid():
		ordinary = nominalLegs == 0 && otherLegs > 0
	default:
		ordinary = !(nominalLegs >= 2 && (atSpeed || min(m.PeakRates[0], m.PeakRates[1]) >= nearlyShare*m.Setting.RateDegMin))
	}
	return finding.New(finding.Note, "swerve-unlike-a-test", "reversals", d.leg, "rudder_deg", fit.FirstKnown(m.HeldDeg.Value, m.PeakDeg), "peak_deg_min", m.PeakRates[0],
		"nominal_deg", m.Setting.RudderDeg, "least_deg_min", m.Setting.RateDegMin, "speed_kmh", d.approachKmh), ordinary
}
