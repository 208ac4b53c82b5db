package measure

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/crew"
	"navtrial/sensors/nmea"
)

// Changeover is a measured failure of the steering drive.
type Changeover struct {
	Run
	// TimeS runs from the failure until the rudder started on again; if it never did, until the run ended.
	TimeS     fit.Estimate
	Restarted bool
	RateDegS  float64 // afterwards
}

// MeasureChangeover follows a rudder that has moved by movedDeg when its drive fails, until it moves on by as much.
func MeasureChangeover(w Window, movedDeg float64) *Changeover {
	d := w.open(w.FromS)
	m := &Changeover{TimeS: fit.Unknown, RateDegS: math.NaN()}
	signal := w.H.Signal(nmea.Rudder, w.FromS-2, w.H.Now) // an order says nothing about the gear
	d.describe("rudder", signal)
	if d.rudder(); d.needs(reconcile.RudderAngle, signal.Series, w.FromS, w.ToS, secondS) {
		d.changeover(m, signal.Despiked(reconcile.RudderSpikeDeg).Smoothed(edgeSmoothS/2).Between(w.FromS-2, w.ToS), movedDeg)
	}
	m.Run = d.Run
	return m
}

func (d *declared) changeover(m *Changeover, rudder fit.Series, movedDeg float64) {
	// A pause below leastRestS cannot be told from a gear's own unevenness.
	const slackDeg, leastRestS = 1, 0.4
	startDeg := rudder.Between(rudder.First().T, rudder.First().T+1).Median()
	first := slices.IndexFunc(rudder, func(p fit.Point) bool { return math.Abs(p.V-startDeg) >= movedDeg-slackDeg })
	if first < 0 {
		d.Repeat("rudder-not-over", "least_deg", movedDeg)
		return
	}
	side := math.Copysign(1, rudder[first].V-startDeg)
	rudder = rudder.Scaled(side)
	rest := comesToRest(rudder, rudder[first].T, side*startDeg)
	failure := d.signalledFailure(rudder.First().T)
	if failure.Value < rudder.FirstAbove(side*startDeg+slackDeg, rudder.First().T) {
		d.Repeat("cut-too-soon")
		return
	}
	signalled := failure.Known()
	if !(failure.Value <= rest.T) {
		failure = fit.Estimate{Value: rest.T, Uncertainty: rudder.Period() / 2}
	}
	restartS, rateDegS := startsAgain(rudder, rest.T, movedDeg)
	order := d.h.Signal(nmea.RudderOrder, rest.T-2, rest.T+2).Scaled(side).Median()
	_, furthestDeg := rudder.Range()
	switch {
	case furthestDeg < rest.V+movedDeg-slackDeg && d.isHardOver(rest.V, movedDeg): // it never rested on its way
		if !signalled || rest.V-rudder.At(failure.Value) < movedDeg {
			d.Repeat("no-failure-seen")
			return
		}
		restartS, rateDegS = failure.Value, (rest.V-rudder.At(failure.Value))/(rest.T-failure.Value)
	case order < rest.V+movedDeg/2:
		d.Repeat("helm-not-kept")
		return
	case !signalled && !(restartS > rest.T+leastRestS):
		d.Repeat("no-failure-seen")
		return
	case restartS < rest.T+leastRestS && failure.Value < rest.T-leastRestS && rest.V-rudder.At(failure.Value) >= movedDeg:
		restartS = failure.Value
	}
	m.Restarted, m.RateDegS = !math.IsNaN(restartS), rateDegS
	m.TimeS = fit.Estimate{Value: max(0, fit.FirstKnown(restartS, d.EndS)-failure.Value), Uncertainty: fit.Combined(failure.Uncertainty, rudder.Period()/2, edgeSmoothS, d.stampsS)}
	d.moment("failure", failure.Value-d.StartS)
	d.moment("restart", restartS-d.StartS)
}

// isHardOver reports whether a rudder has no room left to move on.
func (d *declared) isHardOver(deg, movedDeg float64) bool {
	const usualDeg = 35
	return deg > cmp.Or(d.h.Trial.Steering.MaxRudderDeg, usualDeg)-movedDeg
}

// signalledFailure is the earlier of the alarm contact's closing and a mark A.
func (d *declared) signalledFailure(from float64) fit.Estimate {
	const closedAbove = 0.5
	failure, contact := fit.Unknown, d.h.Signal(nmea.SteeringFault, from, d.EndS)
	if i := slices.IndexFunc(contact.Series, func(p fit.Point) bool { return p.V > closedAbove }); i >= 0 {
		failure = fit.Estimate{Value: contact.Series[i].T, Uncertainty: min(contact.Series[i].T-contact.Series[max(0, i-1)].T, handUncertaintyS)}
	}
	for _, a := range d.h.Actions {
		if a.Do == crew.Mark && a.Point == "A" && a.T >= d.StartS && a.T <= d.EndS && !(failure.Value <= a.T) {
			failure = fit.Estimate{Value: a.T, Uncertainty: handUncertaintyS}
		}
	}
	return failure
}

// comesToRest is when and where a rising rudder first all but stops, or its last point.
func comesToRest(rudder fit.Series, movingS, startDeg float64) fit.Point {
	const stalledShare, leastS, drawnDeg = 0.25, 0.5, 1.5
	reachedDeg := rudder.At(movingS)
	rateDegS := (reachedDeg - startDeg - drawnDeg) / (movingS - rudder.FirstAbove(startDeg+drawnDeg, rudder.First().T))
	overS := max(leastS, rudder.Period(), 6*rudder.Noise()/(stalledShare*rateDegS)/2)
	for _, p := range rudder.Between(movingS, rudder.Last().T-overS) {
		if rudder.At(p.T+overS)-p.V < stalledShare*rateDegS*overS {
			// Its way up, drawn on to the level.
			_, levelDeg := rudder.Between(p.T, p.T+overS).Smoothed(edgeSmoothS).Range()
			a, b := rudder.FirstAbove(levelDeg-2*drawnDeg, rudder.First().T), rudder.FirstAbove(levelDeg-drawnDeg, rudder.First().T)
			return fit.Point{T: min(2*b-a, p.T+overS), V: levelDeg}
		}
	}
	return rudder.Last()
}

// startsAgain is when a rudder at rest began a movement of some degrees, and its rate; NaN if it never did.
// It may have been pressed back meanwhile.
func startsAgain(rudder fit.Series, restS, movedDeg float64) (atS, rateDegS float64) {
	const slackDeg = 0.5 // for the noise
	after := rudder.Between(restS, math.Inf(1))
	smooth, lowest := after.Smoothed(peakSmoothS), fit.Point{V: math.Inf(1)}
	for i, p := range after {
		if smooth[i].V < lowest.V {
			lowest = smooth[i]
		} else if p.V >= lowest.V+movedDeg {
			levelDeg := min(after.Between(lowest.T, after.FirstAbove(lowest.V+2*slackDeg, lowest.T)).Median(), lowest.V+slackDeg)
			levelDeg = fit.FirstKnown(levelDeg, lowest.V)
			a, b := after.FirstAbove(levelDeg+movedDeg/4, lowest.T), after.FirstAbove(levelDeg+movedDeg*3/4, lowest.T)
			_, furthestDeg := after.Between(a, math.Inf(1)).Range()
			untilDeg := max(levelDeg+movedDeg*3/4, min(furthestDeg-endDeg, levelDeg+4*movedDeg))
			return max(restS, a-(b-a)/2), (untilDeg - levelDeg - movedDeg/4) / (after.FirstAbove(untilDeg, a) - a)
		}
	}
	return math.NaN(), math.NaN()
}
