package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
)

// StopSettleS is how far the fit of the velocity reaches beyond D or E.
const StopSettleS = 4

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
	// Budgets is what the uncertainty of each point's distance is made of.
	Budgets [5]fit.Budget
	Engine  *reconcile.Engine // nil unless the stop was measured
	// Meant is set if the crew armed or marked it as a test.
	Meant bool
	// ToGoMps is the speed that the vessel has still to lose by the newest fixes.
	ToGoMps       float64
	RudderPeakDeg float64
	// FullAsternS is from A until the last shaft had nearly its greatest speed astern.
	FullAsternS float64
	// GapToES is the longest time without a fix from A to E.
	GapToES float64
	// OnlyNeared is set if the velocity came within its noise of a stop but was not seen beyond it.
	OnlyNeared bool
}

// NewStop is a stop of which nothing is known yet.
func NewStop(r Run) *Stop {
	s := &Stop{Run: r, GroundSpeedMps: fit.Unknown, WaterDistanceM: fit.Unknown,
		CurrentAheadMps: math.NaN(), RudderPeakDeg: math.NaN(), FullAsternS: math.NaN()}
	for i := range s.Points {
		s.Points[i] = StopPoint{TimeS: fit.Unknown, DistanceM: fit.Unknown}
	}
	return s
}

// Complete reports whether both D and E were seen.
func (s *Stop) Complete() bool { return s.Points[D].TimeS.Known() && s.Points[E].TimeS.Known() }

// order is point A, and how it was found.
type order struct {
	fit.Estimate
	byHand, byShaft bool
	pulledS         float64 // that the lever took to reach stop
}

// findOrder finds point A near a rough time: the order, else the hand mark or the fall of shaft speed.
func findOrder(h *reconcile.View, roughS float64) order {
	const earlierS, slowestPullS, engineDelayS, easedS = 3, 45, 0.3, 3
	given, pulledS := h.FirstStopOrder(roughS-earlierS-h.HeldS(), roughS+approachS+slowestPullS)
	// An order that comes once the shafts have stopped is not the one that stopped them.
	if given.Value > max(roughS+approachS, fit.FirstKnown(reconcile.LastToPass(h.Drives(roughS), reconcile.FallenShare, roughS).Value, roughS)) {
		given = fit.Unknown
	}
	nearS := min(roughS, fit.FirstKnown(given.Value, roughS))
	fall := reconcile.FallStart(h.Drives(nearS), nearS)
	// The shaft cannot answer before the order: a telegraph that reports later than that was slow.
	if given.Known() && (!(fall.Value+fall.Uncertainty < given.Value-engineDelayS) || fall.Value < given.Value-given.Uncertainty-easedS) {
		return order{Estimate: given, pulledS: pulledS}
	}
	if hand := handMark(h, "A", roughS-earlierS); hand.Known() && !(hand.Value > fall.Value) && !given.Known() {
		return order{Estimate: hand, byHand: true}
	}
	if fall.Known() {
		return order{Estimate: fit.Estimate{Value: fall.Value, Uncertainty: fit.Combined(fall.Uncertainty, engineDelayS)}, byShaft: true}
	}
	return order{Estimate: fit.Estimate{Value: roughS, Uncertainty: 2}, byShaft: true}
}

// handMark is the first press of a point's button after a time.
func handMark(h *reconcile.View, point string, after float64) fit.Estimate {
	for _, a := range h.Actions {
		if a.Do == crew.Mark && a.Point == point && a.T >= after {
			return fit.Estimate{Value: a.T, Uncertainty: handUncertaintyS}
		}
	}
	return fit.Unknown
}

// MeasureStop measures the stop that began at about roughS, up to the newest line.
func MeasureStop(h *reconcile.View, roughS float64) *Stop {
	order := findOrder(h, roughS)
	r, tr := newRun(h, order.Value, h.Now)
	s := NewStop(r)
	s.Points[A] = StopPoint{ByHand: order.byHand}
	if order.byShaft {
		s.Note("point-a-from-shaft")
	}
	const slowPullS = 6
	if order.pulledS > slowPullS {
		s.Note("lever-slow", "pulled_s", order.pulledS)
	}
	times := [5]fit.Estimate{order.Estimate, fit.Unknown, fit.Unknown, fit.Unknown, fit.Unknown}
	s.Engine = h.Engine(s.StartS, !order.byShaft)
	s.findReversal(h, &times)

	var distance, along fit.Series
	if approach := tr.Velocity.Between(s.StartS-approachS, s.StartS); len(approach.East) >= leastSamples {
		distance = s.followTrack(h, tr, approach.Mean().Unit(), &times)
		along = tr.Velocity.Along(approach.Mean().Unit()).Despiked(spikeMps).Smoothed(1)
	} else {
		s.Repeat("no-fix-in-approach")
	}
	for i := B; i <= E; i++ {
		s.Points[i].TimeS = fit.Estimate{Value: times[i].Value - s.StartS, Uncertainty: fit.Combined(times[i].Uncertainty, order.Uncertainty, s.stampsS)}
	}
	s.pointsAsMoments()
	s.FullAsternS = fullAsternS(s.Engine.Drives, s.StartS, fit.FirstKnown(times[E].Value, h.Now)) - s.StartS
	s.WashS = fit.FirstKnown(times[B].Value, s.StartS+approachS/2)
	s.Engine.HoldPower(h, s.StartS, times[C].Value, min(fit.FirstKnown(times[D].Value, h.Now), fit.FirstKnown(times[E].Value, h.Now)))
	s.hear(s.Engine.Witness)
	s.RudderPeakDeg = h.Rudder(s.StartS, fit.FirstKnown(times[E].Value, h.Now)).Despiked(reconcile.MidshipsDeg).Smoothed(peakSmoothS).Peak()
	s.Trace = func() *result.Trace {
		trace := newTrace(h, s.StartS, tr, distance)
		for i, atS := range trace.TS {
			// D and E are defined along the approach, so a stop's diagram shows that speed.
			if trace.GroundSpeedMps[i].Known() && len(along) > 0 {
				trace.GroundSpeedMps[i] = result.Number(along.At(s.StartS + float64(atS)))
			}
		}
		return trace
	}
	return s
}

func fullAsternS(drives []reconcile.Drive, from, to float64) float64 {
	const fullShare = 0.95
	lastS := math.NaN()
	for i, d := range drives {
		astern := d.Between(from, to).Smoothed(peakSmoothS).Scaled(-1)
		if _, most := astern.Smoothed(2 * peakSmoothS).Range(); most < reconcile.StoppedShare {
			return math.NaN()
		} else if atS := astern.FirstAbove(fullShare*most, from); i == 0 || atS > lastS {
			lastS = atS
		}
	}
	return lastS
}

func (s *Stop) pointsAsMoments() {
	for i, p := range s.Points {
		s.moment(result.Letters[i], p.TimeS.Value)
	}
}

func (s *Stop) findReversal(h *reconcile.View, times *[5]fit.Estimate) {
	drives := s.Engine.Drives
	for i, point := range []string{B: "B", C: "C"} {
		if point == "" {
			continue
		}
		share := reconcile.StoppedShare
		if i == C {
			share = -reconcile.StoppedShare
		}
		if times[i] = reconcile.LastToPass(drives, share, s.StartS); !times[i].Known() {
			times[i] = handMark(h, point, s.StartS)
			s.Points[i].ByHand = times[i].Known()
		}
	}
	for _, d := range drives {
		s.describe("shaft", d.Signal)
	}
	for i, p := range s.Points {
		if p.ByHand {
			s.Note("marked-by-hand", "point", result.Letters[i], "uncertainty_s", handUncertaintyS)
		}
	}
}

// followTrack finds D and E and the distance to each point, and returns the distance over time.
func (s *Stop) followTrack(h *reconcile.View, tr track, ahead plane.Vector, times *[5]fit.Estimate) fit.Series {
	// The speed at A is a mean, and the hull has lost none of it inertS later.
	const meanS, inertS = 5, 0.5
	along := tr.Velocity.Along(ahead).Despiked(spikeMps)
	s.CurrentAheadMps = tr.Current.At(s.StartS).Dot(ahead)
	s.GroundSpeedMps = along.Between(s.StartS-meanS, s.StartS+inertS).Mean()
	if !s.GroundSpeedMps.Known() {
		s.GroundSpeedMps = along.Between(s.StartS-approachS, s.StartS).Mean()
	}
	s.GroundSpeedMps.Uncertainty = fit.Combined(s.GroundSpeedMps.Uncertainty, receiverMps)
	times[D], times[E] = s.fallsTo(tr, along, s.CurrentAheadMps), s.fallsTo(tr, along, 0)
	if h.Trial.Reach != nil && times[D].Known() { // on a bend the current has turned by then
		times[D] = s.fallsTo(tr, along, tr.Current.At(times[D].Value).Dot(ahead))
	}
	s.checkTrack(h, tr, times)
	slowest, _ := along.Smoothed(1).Range()
	s.ToGoMps = along.Smoothed(1).Last().V - min(0, s.CurrentAheadMps)
	s.OnlyNeared = slowest > min(0, s.CurrentAheadMps)-receiverMps

	d := tr.distancesFrom(s.StartS, min(h.Now, along.Last().T), ahead)
	if len(d.byPosition) < 2 {
		return nil
	}
	reference := fit.FirstKnown(times[D].Value, d.byPosition.Last().T)
	noiseM := tr.Position.Along(ahead).Noise() * math.Sqrt(min(1, tr.Position.East.Period()))
	velocityShare, trackM := d.weigh(reference, tr.Doppler, noiseM)
	distance := make(fit.Series, len(d.byPosition))
	for i, p := range d.byPosition {
		distance[i] = fit.Point{T: p.T, V: p.V + velocityShare*(d.byVelocity[i].V-p.V)}
	}
	// What the velocities ran ahead of the distance is their damping, and it made D and E late too.
	if slowed := s.GroundSpeedMps.Value - along.Smoothed(1).At(reference); slowed > 1 && tr.Doppler {
		if dampingS := (d.byVelocity.At(reference) - distance.At(reference)) / slowed; dampingS > 0 {
			times[D].Value, times[E].Value = times[D].Value-dampingS, times[E].Value-dampingS
		}
	}

	shared := fit.Budget{}.With("order-time", s.GroundSpeedMps.Value*fit.Combined(times[A].Uncertainty, s.stampsS)).With("fix-delay", s.GroundSpeedMps.Value*s.fixesS).
		With("positions", trackM).With("position-jumps", tr.JumpDoubtM).With("antenna-swing", unknownSwingM(h, tr))
	for i := B; i <= E; i++ {
		if t := times[i]; t.Known() && t.Value <= distance.Last().T+1 {
			s.Budgets[i] = shared.With("end-point", t.Uncertainty*distance.Around(t.Value, 2, 1).Slope(t.Value))
			s.Points[i].DistanceM = fit.Estimate{Value: distance.At(t.Value), Uncertainty: s.Budgets[i].Total()}
		}
	}
	s.WaterDistanceM = s.Points[D].DistanceM
	if times[E].Value < times[D].Value { // heading upstream, the track has doubled back since E
		s.WaterDistanceM.Value = tr.Position.SmoothAt(times[D].Value, positionSmoothS).Minus(tr.Position.SmoothAt(s.StartS, positionSmoothS)).Dot(ahead)
	}
	s.WaterDistanceM.Value -= s.CurrentAheadMps * (times[D].Value - s.StartS)
	return distance
}

// unknownSwingM is what a swing of 15° could hide where nothing gives the heading.
func unknownSwingM(h *reconcile.View, tr track) float64 {
	const forwardShare, sidewaysShare = 0.1, 0.3
	if tr.HeadingBy != reconcile.ByAssumption {
		return 0
	}
	return forwardShare*math.Abs(h.Trial.Instruments.AntennaForwardM) + sidewaysShare*math.Abs(h.Trial.Instruments.AntennaStarboardM)
}

// fallsTo is when the velocity along the approach fell to a level.
func (s *Stop) fallsTo(tr track, along fit.Series, levelMps float64) fit.Estimate {
	// The fit reaches twice as far in more than noisyMps at 1 Hz. A level within stopMps is the stop over the ground.
	const usualS, noisyMps, roughShare, stopMps, longestGapS = 8.0, 0.015, 1.0 / 6, 0.3, 600
	noise := along.Noise()
	reachS := usualS
	if noise*math.Sqrt(along.Period()) > noisyMps {
		reachS *= 2
	}
	rough := along.Smoothed(reachS*roughShare).FirstBelow(levelMps+RestMps, s.StartS)
	if math.IsNaN(rough) || rough > tr.FrozenAt-2 {
		return fit.Unknown
	}
	if along.GapAt(rough) > MaxFixGapS {
		return fit.Estimate{Value: rough, Uncertainty: min(along.GapAt(rough), longestGapS)}
	}
	if !math.IsNaN(tr.FrozenAt) {
		along = along.Between(s.StartS, tr.FrozenAt-1)
	}
	// Beyond the stop over the ground the helmsman may do anything.
	afterS := reachS
	if math.Abs(levelMps) < stopMps {
		afterS = StopSettleS
	}
	return along.Cross(levelMps, rough, reachS, afterS, noise).Estimate
}

func (s *Stop) checkTrack(h *reconcile.View, tr track, times *[5]fit.Estimate) {
	endS := fit.FirstKnown(times[D].Value, fit.FirstKnown(times[E].Value, h.Now))
	fixes := tr.Position.East
	gap := max(fixes.LongestGap(s.StartS, endS), min(fixes.GapAt(s.StartS), leadS))
	if atEnd := fixes.GapAt(endS); !math.IsInf(atEnd, 1) {
		gap = max(gap, atEnd)
	}
	switch {
	case !math.IsNaN(tr.FrozenAt) && tr.FrozenAt > s.StartS && !(times[D].Known() && times[E].Known()):
		s.Repeat("static-navigation-in-stop", "after_s", tr.FrozenAt-s.StartS)
	case gap > MaxFixGapS && tr.RepeatedS > MaxFixGapS/2.0:
		s.Repeat("position-frozen", "source", tr.Source, "gap_s", gap, "most_s", MaxFixGapS)
	case gap > MaxFixGapS:
		s.Repeat("fix-gap-to-d", "gap_s", gap, "most_s", MaxFixGapS)
	}
	if last := max(fit.FirstKnown(times[D].Value, times[E].Value), fit.FirstKnown(times[E].Value, times[D].Value)); !math.IsNaN(last) {
		s.endAt(h, tr, last)
	}
	if times[E].Known() {
		s.GapToES = max(fixes.LongestGap(s.StartS, times[E].Value), min(fixes.GapAt(times[E].Value), leadS))
	}
	if unknownSwingM(h, tr) > 0 {
		s.Note("swing-uncorrected")
	}
}
