package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
)

// Regulator is a measured run on the rate-of-turn regulator.
type Regulator struct {
	Run
	// Error is in degrees off the course, or where a rate is set, in °/min off that.
	Error                                fit.Estimate
	RateDegMin, RudderPeakDeg, DurationS float64
}

// MeasureRegulator takes the course, and each rate, as a mean over meanS.
func MeasureRegulator(w Window, meanS float64) *Regulator {
	const compassDeg = 0.2
	d := w.open(w.FromS)
	m := &Regulator{Error: fit.Unknown, RateDegMin: math.NaN(), DurationS: w.ToS - w.FromS, RudderPeakDeg: d.rudder().Between(w.FromS, w.ToS).Peak()}
	if turned := d.turned().Between(w.FromS-1, w.ToS+1); len(turned) > 0 && d.needs("heading", turned, w.FromS, w.ToS, MaxFixGapS) {
		m.RateDegMin = 60 * (turned.At(w.ToS) - turned.At(w.FromS)) / m.DurationS
		zeroDoubtDegMin, scaleDoubt := 0.0, 0.0
		if d.tr.HeadingBy == reconcile.ByRateOfTurn {
			zeroDoubtDegMin, scaleDoubt = w.H.Rate(w.FromS).ZeroDoubtDegMin, indicatorShare
		}
		if set := w.Meant.SetRateDegMin; set == 0 {
			offDeg := turned.Between(w.FromS, w.ToS).Shifted(0, -turned.Between(w.FromS, w.FromS+meanS).Mean().Value).Peak()
			m.Error = fit.Estimate{Value: offDeg, Uncertainty: fit.Combined(compassDeg, zeroDoubtDegMin*m.DurationS/60)}
		} else {
			for t := w.FromS; t+meanS <= w.ToS+sameS; t += traceStepS {
				m.Error.Value = max(fit.FirstKnown(m.Error.Value, 0), math.Abs(60*(turned.At(t+meanS)-turned.At(t))/meanS-set))
			}
			m.Error.Uncertainty = fit.Combined(rateDoubtDegMin, zeroDoubtDegMin, scaleDoubt*set)
		}
		if rate := w.H.Rate(w.FromS); !rate.NoIndicator { // the regulator steers by it
			d.hear(rate.Witness)
		}
	}
	if d.Straight = (reconcile.Stretch{}); w.Meant.SetRateDegMin == 0 {
		d.Straight = reconcile.Stretch{From: w.FromS, To: w.ToS}
	}
	m.Run = d.Run
	return m
}
