package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/trial"
)

// Circle is a measured turning circle.
type Circle struct {
	Run
	SteadyDiameterM, AdvanceM, TacticalDiameterM fit.Estimate
	RudderDeg, TurnedDeg, DriftMps               float64
	DriftMeasured                                bool
}

// MeasureCircle measures a turn of 360° or more, for as long as the rudder stays over.
func MeasureCircle(w Window) *Circle {
	const easedDeg = 3 // more than a held rudder wanders
	t := w.openTurn()
	m := &Circle{SteadyDiameterM: fit.Unknown, AdvanceM: fit.Unknown, TacticalDiameterM: fit.Unknown, DriftMps: math.NaN()}
	endS, rudder := w.ToS, t.rudder()
	m.RudderDeg = math.Abs(rudder.Between(t.StartS, endS).Median())
	if held := reconcile.Longest(reconcile.Stretches(rudder.Between(t.StartS, endS), func(deg float64) bool { return math.Abs(deg) > m.RudderDeg-easedDeg })); held.To > 0 {
		endS = held.To
	}
	t.turned = t.turned.Between(t.StartS-approachS, endS)
	if _, m.TurnedDeg = t.turned.Range(); !math.IsNaN(t.reaches(360)) && t.until(endS) {
		m.measure(&t)
	}
	m.Run = t.Run
	return m
}

func (m *Circle) measure(t *turn) {
	// The turn is steady from steadyDeg on. The drift is a mean over the last driftDeg, good to measuredMps.
	const steadyDeg, driftDeg, stepDeg, measuredMps = 180, 90, 5, 0.02
	timeAt := func(deg float64) float64 { return t.turned.FirstAbove(deg, t.StartS) }
	position := func(at float64) plane.Vector { return t.tr.Position.SmoothAt(at, positionSmoothS) }
	last := m.TurnedDeg - 1
	// A steady turn comes round to the same place in the water, so what it has moved in 360° is drift.
	drift, driftDoubtMps := t.tr.Current.At(t.StartS), trial.AssumedCurrentUncertaintyMps
	if m.DriftMeasured = m.TurnedDeg >= steadyDeg+360 && t.tr.HeadingBy == reconcile.ByCompass; m.DriftMeasured {
		var drifts plane.Path
		for deg := last; deg >= max(last-driftDeg, steadyDeg+360-stepDeg); deg -= stepDeg {
			a, b := timeAt(deg-360), timeAt(deg)
			drifts.Add(0, position(b).Minus(position(a)).Times(1/(b-a)))
		}
		drift, driftDoubtMps = drifts.Mean(), measuredMps
	}
	origin := position(t.StartS)
	inWater := func(deg float64) plane.Vector {
		at := timeAt(deg)
		return position(at).Minus(origin).Minus(drift.Times(at - t.StartS))
	}
	var diameters fit.Series
	for deg := last; deg >= max(last-180, min(last, 360)); deg -= stepDeg {
		diameters = append(diameters, fit.Point{V: inWater(deg).Minus(inWater(deg - 180)).Length()})
	}
	low, high := diameters.Range()
	doubtM := func(deg float64) float64 {
		return fit.Combined(t.positionDoubtM(), driftDoubtMps*(timeAt(deg)-t.StartS), t.headingDoubt()*high/2)
	}
	ahead := t.tr.Velocity.Between(t.StartS-approachS, t.StartS).Mean().Minus(drift).Unit()
	m.SteadyDiameterM = fit.Estimate{Value: diameters.Mean().Value, Uncertainty: fit.Combined(doubtM(180), (high-low)/2)}
	m.AdvanceM = fit.Estimate{Value: inWater(90).Dot(ahead), Uncertainty: fit.Combined(doubtM(90), t.startM)}
	m.TacticalDiameterM = fit.Estimate{Value: math.Abs(inWater(180).Dot(ahead.Starboard())), Uncertainty: doubtM(180)}
	m.DriftMps = drift.Length()
	t.moment("rudder", 0)
	for name, deg := range [...]float64{90, 180, 360} {
		t.moment([...]string{"90°", "180°", "360°"}[name], timeAt(deg)-t.StartS)
	}
}
