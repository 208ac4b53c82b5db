package evaluate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/trial"
	"navtrial/sensors/nmea"
)

// slowestPeriodS between two readings still lets a crossing be timed and cued.
const slowestPeriodS = 1.1

// Warnings says what the lines show to be wrong with the instruments, each with its cure. A fault that
// only a turn or a stop can show stays listed until a later one clears it, so call this every few seconds.
func (e *Engine) Warnings() (warnings []string) {
	h := e.history
	if h.Artificial.Last().T > h.Now-staleS {
		warnings = append(warnings, "The receiver's fix is simulated, manual or dead reckoning, which is no evidence; switch its demo mode off and check its antenna.")
	}
	from := h.Now - history.LeadInS
	rate, rudder := h.Signal(nmea.RateOfTurn, from, h.Now), h.Rudder(from, h.Now)
	for _, s := range []struct {
		name string
		history.Signal
	}{{"rate of turn", rate}, {"rudder angle", rudder}, {"position", fixTimes(h, from)}} {
		if periodS := s.Period(); periodS > slowestPeriodS && len(s.Series) > 4 {
			warnings = append(warnings, fmt.Sprintf("%s: the %s comes only every %.0f s, too slowly for the tests; set the instrument to 5 Hz or more.", s.Source, s.name, math.Ceil(periodS-0.1)))
		}
	}
	if len(h.Streams(nmea.Azimuth)) > 0 && !slices.ContainsFunc(h.Trial.Signals, func(s trial.Signal) bool { return s.Channel == nmea.Azimuth.String() }) {
		warnings = append(warnings, "A rudder propeller sends its azimuth, which is not used until its zero is known; add a [[signal]] for azimuth_deg with its number and zero.")
	}
	if e.suspicions == nil {
		e.suspicions = map[string]string{}
	}
	e.suspectRate(rate, from)
	e.suspectRudder(rudder, from)
	if measure.Froze(h, from) {
		e.suspicions["fix"] = "The receiver froze its position at low speed (static navigation), so it cannot show a stop; turn that off in its settings."
	} else if speed := measure.GroundVelocity(h, h.Now-10, h.Now).Length(); speed > 0.02 && speed < 0.1 {
		delete(e.suspicions, "fix")
	}
	return append(warnings, slices.Sorted(maps.Values(e.suspicions))...)
}

func fixTimes(h *history.History, from float64) (s history.Signal) {
	source, fixes := h.Fixes(from, h.Now)
	for _, f := range fixes {
		s.Series = append(s.Series, fit.Point{T: f.ArrivalS})
	}
	s.Source = source
	return s
}

func (e *Engine) suspectRate(rate history.Signal, from float64) {
	switch scale := measure.CompareRate(rate.Series, e.history.Heading(from, e.history.Now).Series).Scale; {
	case scale < 0:
		e.suspicions["rate"] = rate.Source + ": the rate of turn runs against the compass; set instruments.invert_rate_of_turn the other way."
	case math.Abs(scale-1) > 0.15:
		e.suspicions["rate"] = fmt.Sprintf("%s: the rate of turn reads %.2f times the compass's; multiply the scale of its [[signal]] by %.2f.", rate.Source, scale, 1/scale)
	case scale > 0:
		delete(e.suspicions, "rate")
	}
}

func (e *Engine) suspectRudder(rudder history.Signal, from float64) {
	h := e.history
	largestDeg := cmp.Or(h.Trial.Steering.MaxRudderDeg, 90)
	if low, high := rudder.Despiked(12).Range(); max(-low, high) > largestDeg+5 && len(h.Streams(nmea.Azimuth)) == 0 {
		e.suspicions["rudder scale"] = fmt.Sprintf("%s: the rudder reads %.0f°, beyond its largest angle of %g°; correct the scale and zero of its [[signal]].",
			rudder.Source, max(-low, high), largestDeg)
	}
	if !(measure.WaterSpeedKmh(h, h.Now-10, h.Now) > 8) {
		return
	}
	rate := h.Heading(from, h.Now).Smoothed(1).Derivative(1.9).Scaled(60)
	if len(rate) == 0 {
		rate = h.Signal(nmea.RateOfTurn, from, h.Now).Series
	}
	if answer := measure.HelmAnswer(rudder.Series, rate); answer < 0 {
		e.suspicions["rudder"] = rudder.Source + ": the vessel turns against the rudder angle; give rudder_deg a [[signal]] with scale = -1, or with no compass check the rate of turn's sign."
	} else if answer > 0 {
		delete(e.suspicions, "rudder")
	}
}
