package measure

import (
	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/sensors/nmea"
)

// Heel is a measured heel in a turn.
type Heel struct {
	Run
	HeelDeg             fit.Estimate // unsigned
	Side, RudderPeakDeg float64
}

// MeasureHeel takes the largest mean over meanS in a turn through an angle, less the mean on the approach.
func MeasureHeel(w Window, throughDeg, meanS float64) *Heel {
	const sensorDeg = 0.1
	t := w.openTurn()
	m := &Heel{HeelDeg: fit.Unknown, Side: t.side, RudderPeakDeg: t.rudder().Between(t.StartS, w.ToS).Peak()}
	t.moment("rudder", 0)
	t.moment("90°", t.reaches(throughDeg)-t.StartS)
	heel := w.H.Signal(nmea.Heel, t.StartS-leadS, w.H.Now)
	if t.describe(reconcile.HeelAngle, heel); t.needs(reconcile.HeelAngle, heel.Series, t.StartS-approachS, w.ToS, secondS) {
		largest := func(s fit.Series) fit.Estimate {
			upright := s.Between(t.StartS-approachS, t.StartS).Mean()
			// The vessel's own rolling shows in the scatter of the approach.
			return fit.Estimate{Value: s.Smoothed(meanS/2).Between(t.StartS, w.ToS).Shifted(0, -upright.Value).Peak(), Uncertainty: fit.Combined(sensorDeg, 2*upright.Uncertainty)}
		}
		var witness reconcile.Witness
		m.HeelDeg, witness = w.H.Heel(reconcile.Stretch{From: t.StartS - approachS, To: w.ToS}, largest)
		t.hear(witness)
	}
	m.Run = t.Run
	return m
}
