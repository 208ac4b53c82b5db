package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/crew"
	"navtrial/internal/result"
)

const (
	// MaxFixGapS is the longest time without a fix that a measurement may span.
	MaxFixGapS = 5
	// StopSettleS is how far the fit of the velocity reaches beyond D or E.
	StopSettleS = 4
)

// The points of a stop, as indexes.
const (
	A = iota
	B
	C
	D
	E
)

// StopPoint is one of A to E, counted from A.
type StopPoint struct {
	TimeS, DistanceM fit.Estimate
	ByHand           bool
}

// Stop is a measured stopping run.
type Stop struct {
	Run
	Points         [5]StopPoint
	GroundSpeedMps fit.Estimate // at A
	// CurrentAheadMps is the current's component along the approach; negative heading upstream.
	CurrentAheadMps float64
	// WaterDistanceM runs from A to D through the water.
	WaterDistanceM fit.Estimate
	// ShaftShareAtA is the shafts' speed at A against that a little earlier.
	ShaftShareAtA float64
	RudderPeakDeg float64
	// GapToES is the longest time without a fix from A to E.
	GapToES float64
	// OnlyNeared is set if the velocity came within its noise of a stop but was not seen beyond it.
	OnlyNeared bool
}

// NewStop is a stop of which nothing is known yet.
func NewStop(r Run) *Stop {
	s := &Stop{Run: r, GroundSpeedMps: fit.Unknown, WaterDistanceM: fit.Unknown,
		CurrentAheadMps: math.NaN(), ShaftShareAtA: math.NaN(), RudderPeakDeg: math.NaN()}
	for i := range s.Points {
		s.Points[i] = StopPoint{TimeS: fit.Unknown, DistanceM: fit.Unknown}
	}
	return s
}

// Order is point A, and how it was found.
type Order struct {
	fit.Estimate
	ByHand, ByShaft bool
	Source          string
}

// FindOrder finds point A near a rough time: the order, else the hand mark or the fall of shaft speed.
func FindOrder(h *history.History, roughS float64) Order {
	fall := fallStart(Drives(h, roughS), roughS)
	order, source := stopOrder(h, roughS-3, min(h.Now, roughS+approachS))
	// The shaft cannot answer before the order: a telegraph that reports later than that was slow.
	if order.Known() && (!(fall.Value+fall.Uncertainty < order.Value-0.3) || fall.Value < order.Value-order.Uncertainty-3) {
		return Order{Estimate: order, Source: source}
	}
	if hand := handMark(h, "A", roughS-3); hand.Known() && !(hand.Value > fall.Value) && !order.Known() {
		return Order{Estimate: hand, ByHand: true}
	}
	if fall.Known() {
		const engineDelayS = 0.3
		return Order{Estimate: fit.Estimate{Value: fall.Value, Uncertainty: fit.Combined(fall.Uncertainty, engineDelayS)}, ByShaft: true}
	}
	return Order{Estimate: fit.Estimate{Value: roughS, Uncertainty: 2}, ByShaft: true}
}

// handMark is the first press of a point's button after a time.
func handMark(h *history.History, point string, after float64) fit.Estimate {
	for _, a := range h.Actions {
		if a.Do == crew.Mark && a.Point == point && a.T >= after {
			return fit.Estimate{Value: a.T, Uncertainty: handUncertaintyS}
		}
	}
	return fit.Unknown
}

// MeasureStop measures the stop that began at about roughS, up to the newest line.
func MeasureStop(h *history.History, roughS float64) *Stop {
	order := FindOrder(h, roughS)
	r, tr := newRun(h, order.Value, h.Now)
	s := NewStop(r)
	s.Points[A] = StopPoint{ByHand: order.ByHand}
	if order.ByShaft {
		s.Notef("No order was received in time, so A is the start of the fall in shaft speed.")
	}
	times := [5]fit.Estimate{order.Estimate, fit.Unknown, fit.Unknown, fit.Unknown, fit.Unknown}
	s.findReversal(h, &times)

	var distance, along fit.Series
	if approach := tr.velocity.between(s.StartS-approachS, s.StartS); len(approach.east) >= 3 {
		distance = s.followTrack(h, tr, approach.mean().Unit(), &times)
		along = tr.velocity.along(approach.mean().Unit()).Despiked(0.5).Smoothed(1)
	} else {
		s.Faultf("There was no fix during the approach.")
	}
	for i := B; i <= E; i++ {
		s.Points[i].TimeS = fit.Estimate{Value: times[i].Value - s.StartS, Uncertainty: fit.Combined(times[i].Uncertainty, order.Uncertainty, s.stampsS)}
	}
	for i, p := range s.Points {
		s.moment(string(rune('A'+i)), p.TimeS.Value)
	}
	s.RudderPeakDeg = peak(h.Rudder(s.StartS, fit.FirstKnown(times[E].Value, h.Now)).Despiked(5).Smoothed(0.5))
	s.Trace = newTrace(h, &s.Run, tr, distance)
	for i, atS := range s.Trace.TS {
		// D and E are defined along the approach, so a stop's diagram shows that speed.
		if s.Trace.GroundSpeedMps[i].Known() && len(along) > 0 {
			s.Trace.GroundSpeedMps[i] = result.Number(along.At(s.StartS + float64(atS)))
		}
	}
	return s
}

func (s *Stop) findReversal(h *history.History, times *[5]fit.Estimate) {
	drives := Drives(h, s.StartS)
	for i, point := range []string{B: "B", C: "C"} {
		if point == "" {
			continue
		}
		share := StoppedShare
		if i == C {
			share = -StoppedShare
		}
		if times[i] = lastToPass(drives, share, s.StartS); !times[i].Known() {
			times[i] = handMark(h, point, s.StartS)
			s.Points[i].ByHand = times[i].Known()
		}
	}
	for _, d := range drives {
		s.describe("shaft", d.Signal)
		earlier := d.Between(s.StartS-2*approachS, s.StartS-approachS).Median()
		if share := d.Between(s.StartS-2, s.StartS).Median() / earlier; !(share >= s.ShaftShareAtA) {
			s.ShaftShareAtA = share
		}
	}
	for i, p := range s.Points {
		if p.ByHand {
			s.Notef("%c was marked by hand, which adds ± %.0f s.", 'A'+i, handUncertaintyS)
		}
	}
}

// followTrack finds D and E and the distance to each point, and returns the distance over time.
func (s *Stop) followTrack(h *history.History, tr *track, ahead Vector, times *[5]fit.Estimate) fit.Series {
	along := tr.velocity.along(ahead).Despiked(0.5)
	s.CurrentAheadMps = tr.current.at(s.StartS).Dot(ahead)
	s.GroundSpeedMps = along.Between(s.StartS-5, s.StartS+0.5).Mean()
	if !s.GroundSpeedMps.Known() {
		s.GroundSpeedMps = along.Between(s.StartS-approachS, s.StartS).Mean()
	}
	s.GroundSpeedMps.Uncertainty = fit.Combined(s.GroundSpeedMps.Uncertainty, 0.01)
	times[D], times[E] = s.fallsTo(tr, along, s.CurrentAheadMps), s.fallsTo(tr, along, 0)
	if h.Trial.Reach != nil && times[D].Known() { // on a bend the current has turned by then
		times[D] = s.fallsTo(tr, along, tr.current.at(times[D].Value).Dot(ahead))
	}
	s.checkTrack(h, tr, times)
	slowest, _ := along.Smoothed(1).Range()
	s.OnlyNeared = slowest > min(0, s.CurrentAheadMps)-0.01

	d := tr.distancesFrom(s.StartS, min(h.Now, along.Last().T), ahead)
	if len(d.byPosition) < 2 {
		return nil
	}
	reference := fit.FirstKnown(times[D].Value, d.byPosition.Last().T)
	noiseM := tr.position.along(ahead).Noise() * math.Sqrt(min(1, tr.position.east.Period()))
	velocityShare, trackM := d.weigh(reference, tr.doppler, noiseM)
	distance := make(fit.Series, len(d.byPosition))
	for i, p := range d.byPosition {
		distance[i] = fit.Point{T: p.T, V: p.V + velocityShare*(d.byVelocity[i].V-p.V)}
	}
	// What the velocities ran ahead of the distance is their damping, and it made D and E late too.
	if slowed := s.GroundSpeedMps.Value - along.Smoothed(1).At(reference); slowed > 1 && tr.doppler {
		if dampingS := (d.byVelocity.At(reference) - distance.At(reference)) / slowed; dampingS > 0 {
			times[D].Value, times[E].Value = times[D].Value-dampingS, times[E].Value-dampingS
			if dampingS > 1.5 {
				s.Notef("The receiver's speed lags its positions by %.1f s; this was taken out. Turn its damping off.", dampingS)
			}
		}
	}

	startM := s.GroundSpeedMps.Value * fit.Combined(times[A].Uncertainty, tr.clock.uncertaintyS, s.stampsS)
	for i := B; i <= E; i++ {
		if t := times[i]; t.Known() && t.Value <= distance.Last().T+1 {
			endM := t.Uncertainty * distance.Around(t.Value, 2, 1).Slope(t.Value)
			s.Points[i].DistanceM = fit.Estimate{Value: distance.At(t.Value),
				Uncertainty: fit.Combined(startM, endM, trackM, tr.jumpM/2, unknownSwingM(h, tr))}
		}
	}
	s.WaterDistanceM = s.Points[D].DistanceM
	if times[E].Value < times[D].Value { // heading upstream, the track has doubled back since E
		s.WaterDistanceM.Value = tr.position.smoothAt(times[D].Value, 3).Minus(tr.position.smoothAt(s.StartS, 3)).Dot(ahead)
	}
	s.WaterDistanceM.Value -= s.CurrentAheadMps * (times[D].Value - s.StartS)
	return distance
}

// unknownSwingM is what a swing of 15° could hide where nothing gives the heading.
func unknownSwingM(h *history.History, tr *track) float64 {
	if tr.headingBy != byAssumption {
		return 0
	}
	return 0.1*math.Abs(h.Trial.Instruments.AntennaForwardM) + 0.3*math.Abs(h.Trial.Instruments.AntennaStarboardM)
}

// fallsTo is when the velocity along the approach fell to a level.
func (s *Stop) fallsTo(tr *track, along fit.Series, levelMps float64) fit.Estimate {
	noise := along.Noise()
	reachS := 8.0
	if noise*math.Sqrt(along.Period()) > 0.015 {
		reachS = 16
	}
	// A vessel that is held at rest only nears the level.
	const nearMps = 0.02
	rough := along.Smoothed(reachS/6).FirstBelow(levelMps+nearMps, s.StartS)
	if math.IsNaN(rough) || rough > tr.frozenAt-2 {
		return fit.Unknown
	}
	if along.GapAt(rough) > MaxFixGapS {
		return fit.Estimate{Value: rough, Uncertainty: min(along.GapAt(rough), 600)}
	}
	if !math.IsNaN(tr.frozenAt) {
		along = along.Between(s.StartS, tr.frozenAt-1)
	}
	// Beyond the stop over the ground the helmsman may do anything.
	afterS := reachS
	if math.Abs(levelMps) < 0.3 {
		afterS = StopSettleS
	}
	return along.Cross(levelMps, rough, reachS, afterS, noise).Estimate
}

func (s *Stop) checkTrack(h *history.History, tr *track, times *[5]fit.Estimate) {
	endS := fit.FirstKnown(times[D].Value, fit.FirstKnown(times[E].Value, h.Now))
	fixes := tr.position.east
	gap := max(fixes.LongestGap(s.StartS, endS), min(fixes.GapAt(s.StartS), leadS))
	if atEnd := fixes.GapAt(endS); !math.IsInf(atEnd, 1) {
		gap = max(gap, atEnd)
	}
	switch {
	case !math.IsNaN(tr.frozenAt) && tr.frozenAt > s.StartS && !(times[D].Known() && times[E].Known()):
		s.Faultf("The receiver froze its position %.0f s after A (static navigation), so the stop was not seen; turn static navigation off.",
			tr.frozenAt-s.StartS)
	case gap > MaxFixGapS:
		s.Faultf("There was no fix for %.1f s between A and D; at most %d s is allowed.", gap, MaxFixGapS)
	}
	if last := max(fit.FirstKnown(times[D].Value, times[E].Value), fit.FirstKnown(times[E].Value, times[D].Value)); !math.IsNaN(last) {
		s.endAt(h, tr, last)
	}
	if times[E].Known() {
		s.GapToES = max(fixes.LongestGap(s.StartS, times[E].Value), min(fixes.GapAt(times[E].Value), leadS))
	}
	if tr.otherFixes > len(fixes)/10 {
		s.Notef("%s carries the fixes of more than one receiver; those of one were used.", tr.source)
	}
	if tr.jumpM > 0 {
		s.Notef("The position jumped by %.1f m; the jump was not counted as travel.", tr.jumpM)
	}
	if unknownSwingM(h, tr) > 0 {
		s.Notef("With neither compass nor rate of turn, the antenna's offset could not be corrected for a swing.")
	}
}
