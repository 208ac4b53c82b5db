package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
)

// turn is a declared run that begins when the rudder is put over.
type turn struct {
	*declared
	side     float64
	turned   fit.Series   // degrees towards the side
	ahead    plane.Vector // through the water, in the approach
	startM   float64      // how well the place of the start is known
	complete bool         // there are fixes and headings to measure by
}

func (w Window) openTurn() turn {
	// A rudder that is over for less than heldS only corrects the course. In a turn of less than quarterDeg the
	// side is that of the first sideS.
	const heldS, justBeforeS, quarterDeg, sideS = 8, 0.5, 90, 30
	const overDeg = 12
	start, side := fit.Estimate{Value: w.FromS, Uncertainty: 2}, 0.0
	rudder := w.H.Rudder(w.FromS-leadS, w.ToS).Despiked(reconcile.RudderSpikeDeg)
	// The button may be pressed a little after the helm has gone.
	over := reconcile.Stretches(rudder.Between(w.FromS-approachS, w.ToS), func(deg float64) bool { return math.Abs(deg) >= overDeg })
	var onset fit.Estimate
	for i := 0; i < len(over) && side == 0; i++ {
		if over[i].To > w.FromS && over[i].LengthS() >= min(heldS, reconcile.Longest(over).LengthS()) {
			side = math.Copysign(1, rudder.At(over[i].From))
			onset = RudderOnset(w.H, side, over[i].From)
		}
	}
	late := side != 0 && !(onset.Value > w.FromS-2*approachS && math.Abs(rudder.At(onset.Value-justBeforeS)) <= reconcile.MidshipsDeg+1)
	if side != 0 && !late {
		start = onset
	}
	t := turn{declared: w.open(start.Value)}
	switch {
	case late:
		t.Repeat("rudder-over-before-start")
	case side == 0 && len(rudder) > 0:
		t.Repeat("rudder-not-over", "least_deg", overDeg)
	case side == 0:
		t.Note("turn-from-declared-start")
	}
	turned := t.declared.turned().Between(t.StartS-approachS, w.H.Now)
	low, high := turned.Range()
	if t.side = math.Copysign(1, high+low); side != 0 && turned.Peak() < quarterDeg {
		t.side = math.Copysign(1, turned.At(t.StartS+sideS))
	}
	t.turned = turned.Scaled(t.side)
	t.ahead = t.tr.throughWater().Between(t.StartS-approachS, t.StartS).Mean().Unit()
	t.startM = t.tr.Velocity.At(t.StartS).Length() * fit.Combined(start.Uncertainty, t.fixesS, t.stampsS)
	t.complete = len(turned) > 0
	return t
}

// until ends the turn at a time, and reports whether it can be measured that far.
func (t *turn) until(endS float64) bool {
	if !t.complete || !t.needsFixes(t.StartS-2, endS) || !t.needs("heading", t.turned, t.StartS, endS, MaxFixGapS) {
		return false
	}
	t.endAt(t.h, t.tr, endS)
	return true
}

// reaches is when the heading has changed by an angle; it records a fault if it never does.
func (t *turn) reaches(deg float64) float64 {
	at := t.turned.FirstAbove(deg, t.StartS)
	if _, most := t.turned.Range(); math.IsNaN(at) && t.complete {
		t.Repeat("turn-too-short", "turned_deg", most, "least_deg", deg)
	}
	return at
}

// positionDoubtM is how far positions may have wandered within a run.
func (t *turn) positionDoubtM() float64 {
	const wanderM = 1.5 // of a receiver without corrections, in some minutes
	return fit.Combined(wanderM, t.tr.Position.East.Noise(), t.tr.JumpDoubtM)
}

// sweep follows the midships point and the hull's four corners on the river.
func (t *turn) sweep(endS float64) (reachM, widthM fit.Estimate) {
	// The river's direction and the heading are each known to a degree or so, which is skewShare of the length.
	const stepS, skewShare = 0.5, 0.015
	frame, v := t.tr.riverFrame(t.h, t.StartS, t.ahead), t.h.Trial.Vessel
	startM, _ := frame(t.tr.Position.SmoothAt(t.StartS, positionSmoothS))
	// A compass may be misaligned; on the straight approach the bow points along the motion through the water.
	startDeg := t.ahead.BearingDeg()
	left, right := math.Inf(1), math.Inf(-1)
	for at := t.StartS; at < endS+stepS; at += stepS {
		position, bow := t.tr.Position.SmoothAt(min(at, endS), positionSmoothS), plane.Bearing(startDeg+t.side*t.turned.At(min(at, endS)))
		downstreamM, _ := frame(position)
		reachM.Value = max(reachM.Value, downstreamM-startM)
		for _, corner := range [4][2]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
			_, acrossM := frame(position.Plus(bow.Times(corner[0] * v.LengthM / 2)).Plus(bow.Starboard().Times(corner[1] * v.BreadthM / 2)))
			left, right = min(left, acrossM), max(right, acrossM)
		}
	}
	reachM.Uncertainty = fit.Combined(t.startM, t.positionDoubtM(), t.headingDoubt()*math.Abs(t.h.Trial.Instruments.AntennaForwardM))
	return reachM, fit.Estimate{Value: right - left, Uncertainty: fit.Combined(t.positionDoubtM(), skewShare*v.LengthM, t.headingDoubt()*(right-left))}
}

// Turn is a measured turn through 180°, or off the course and back.
type Turn struct {
	Run
	DurationS, ReachM, SweptWidthM fit.Estimate
	RudderPeakDeg, OffCourseDeg    float64
}

func (t *turn) result(endS float64) *Turn {
	m := &Turn{DurationS: fit.Unknown, ReachM: fit.Unknown, SweptWidthM: fit.Unknown}
	if !math.IsNaN(endS) && t.until(endS) {
		m.DurationS = fit.Estimate{Value: endS - t.StartS, Uncertainty: fit.Combined(1, t.headingDoubt()*(endS-t.StartS))}
		m.ReachM, m.SweptWidthM = t.sweep(endS)
	}
	m.RudderPeakDeg = t.rudder().Between(t.StartS, t.EndS).Peak()
	_, m.OffCourseDeg = t.turned.Between(t.StartS, t.EndS).Range()
	m.Run = t.Run
	return m
}

// MeasureTurn measures from putting the rudder over until the heading has changed by 180°.
func MeasureTurn(w Window) *Turn {
	t := w.openTurn()
	endS := t.reaches(180)
	t.moment("rudder", 0)
	t.moment("180°", endS-t.StartS)
	return t.result(endS)
}

// MeasureCourseChange measures from putting the rudder over until the heading, having been offDeg off, is back.
func MeasureCourseChange(w Window, offDeg float64) *Turn {
	const backDeg = 0.5
	t := w.openTurn()
	offS := t.reaches(offDeg)
	endS := t.turned.FirstBelow(backDeg, offS)
	if !math.IsNaN(offS) && math.IsNaN(endS) {
		t.Repeat("course-not-regained")
	}
	t.moment("rudder", 0)
	t.moment("off", offS-t.StartS)
	t.moment("back", endS-t.StartS)
	return t.result(endS)
}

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
	drift, driftDoubtMps := t.tr.Current.At(t.StartS), reconcile.TypedCurrentMps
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
