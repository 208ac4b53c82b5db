package measure

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
)

// backDeg off a course is back on it.
const backDeg = 0.5

// offAndBack is when the heading had gone offDeg off, and when it was back.
func (t *turn) offAndBack(offDeg float64) (offS, backS float64) {
	offS = t.reaches(offDeg)
	if backS = t.turned.FirstBelow(backDeg, offS); !math.IsNaN(offS) && math.IsNaN(backS) {
		t.Repeat("course-not-regained")
	}
	t.moment("rudder", 0)
	t.moment("off", offS-t.StartS)
	t.moment("back", backS-t.StartS)
	return offS, backS
}

// MeasureCourseChange measures from putting the rudder over until the heading, having been offDeg off, is back.
func MeasureCourseChange(w Window, offDeg float64) *Turn {
	t := w.openTurn()
	_, backS := t.offAndBack(offDeg)
	return t.result(backS)
}

// Zigzag is a measured turn off the course to each side. Its Turn is the whole run, and First that until it was first back.
type Zigzag struct {
	*Turn
	First           *Turn
	Side            float64
	OffS, OppositeS float64
	// LesserPeakDeg is the largest rudder angle on the side that got less.
	LesserPeakDeg, DistanceM float64
}

// MeasureZigzag measures from putting the rudder over until the heading has been offDeg off each way, and is back.
func MeasureZigzag(w Window, offDeg float64) *Zigzag {
	t := w.openTurn()
	offS, backS := t.offAndBack(offDeg)
	oppositeS := t.turned.FirstBelow(-offDeg, backS)
	endS := t.turned.FirstAbove(-backDeg, oppositeS)
	if !math.IsNaN(backS) && math.IsNaN(endS) {
		t.Repeat("zigzag-incomplete", "off_deg", offDeg)
	}
	t.moment("opposite", oppositeS-t.StartS)
	t.moment("on-course", endS-t.StartS)
	aside := *t.declared
	first := t
	first.declared, aside.List = &aside, nil
	z := &Zigzag{First: first.result(backS), Turn: t.result(endS), Side: t.side, OffS: offS - t.StartS, OppositeS: oppositeS - t.StartS}
	low, high := t.rudder().Between(t.StartS, t.EndS).Range()
	travelled := t.tr.Velocity.Smoothed(1).Lengths().Integral()
	z.LesserPeakDeg, z.DistanceM = min(-low, high), travelled.At(endS)-travelled.At(t.StartS)
	return z
}

// AsternSteering is a measured course held going astern.
type AsternSteering struct {
	Run
	HeldS                   fit.Estimate
	Strayed                 bool // otherwise it was still on course at the end
	WaterSpeedKmh, LeastKmh float64
	Ahead                   float64 // as in a Passage
	ReturnS                 float64
}

// MeasureAsternSteering measures until the heading is strayedDeg off, and the way back from offDeg.
func MeasureAsternSteering(w Window, strayedDeg, offDeg float64) *AsternSteering {
	const courseS, wavesS, headingDeg = 10, 5, 0.2
	d, unknown := w.open(w.FromS), math.NaN()
	m := &AsternSteering{HeldS: fit.Unknown, WaterSpeedKmh: unknown, LeastKmh: unknown, ReturnS: unknown}
	turned := d.turned().Between(w.FromS, w.ToS)
	turned = turned.Shifted(0, -turned.Between(w.FromS, w.FromS+courseS).Mean().Value)
	off := slices.Clone(turned)
	for i := range off {
		off[i].V = math.Abs(off[i].V)
	}
	strayedS := off.FirstAbove(strayedDeg, w.FromS)
	over := reconcile.Stretch{From: w.FromS, To: fit.FirstKnown(strayedS, w.ToS)}
	if len(turned) > 0 && d.needs("heading", turned, over.From, over.To, MaxFixGapS) && d.needsFixes(over.From, over.To) {
		doubtDeg := headingDeg + d.headingDoubt()*strayedDeg
		m.HeldS = fit.Estimate{Value: over.LengthS(), Uncertainty: fit.Combined(1, fit.FirstKnown(strayedS-off.FirstAbove(strayedDeg-doubtDeg, w.FromS), 0))}
		speeds := d.tr.waterSpeeds(w.H, over.From, over.To, wavesS)
		m.Strayed, m.WaterSpeedKmh, m.Ahead = !math.IsNaN(strayedS), speeds.Mean().Value, d.ahead(over)
		m.LeastKmh, _ = speeds.Range()
		offS := off.FirstAbove(offDeg, w.FromS)
		m.ReturnS = turned.Scaled(math.Copysign(1, turned.At(offS))).FirstBelow(backDeg, offS) - offS
		d.headFrom(d.tr, over.From, over.To)
		d.measuredOver(over.From, over.To)
	}
	d.Straight, d.WashS = reconcile.Stretch{}, math.Inf(-1)
	m.Run = d.Run
	return m
}
