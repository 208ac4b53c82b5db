package detect

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/sensors/nmea"
)

// way is a rough, causal record of a stopping vessel's progress along the river.
type way struct {
	ahead       plane.Vector
	approachMps float64
	currentMps  float64    // along the river
	along       fit.Series // ground velocity of the midships point
	distance    fit.Series
	slowestMps  float64
}

func newWay(h *reconcile.View, startS float64) way {
	const afterGapS = 60 // under a bridge, the last known velocity serves
	velocity := h.GroundVelocity(startS-reconcile.ApproachS, startS)
	if math.IsNaN(velocity.East) {
		velocity = h.GroundVelocity(startS-afterGapS, startS)
	}
	speed, current := velocity.Length(), h.CurrentAt(startS)
	currentMps := current.Dot(velocity.Unit())
	if currentMps >= reconcile.StandingBelowMps {
		currentMps = current.Length()
	}
	return way{ahead: velocity.Unit(), approachMps: speed, currentMps: currentMps,
		along: fit.Series{{T: startS, V: speed}}, distance: fit.Series{{T: startS}}, slowestMps: speed}
}

// advance takes in the newest fixes, twice a second at most, and reports whether it did.
func (w *way) advance(h *reconcile.View) bool {
	const spanS, leastStepS = 3, 0.45
	t, last := h.Now-spanS/2.0, w.along.Last()
	if t < last.T+leastStepS {
		return false
	}
	velocity := h.GroundVelocity(h.Now-spanS, h.Now)
	if i := h.Trial.Instruments; i.AntennaForwardM != 0 || i.AntennaStarboardM != 0 {
		bow := w.ahead
		if heading := h.Signal(nmea.Heading, t-1, t+1).Last().V; !math.IsNaN(heading) {
			bow = plane.Bearing(heading)
		}
		rate := h.QuickRate(h.Now-spanS-1, h.Now)
		arm := bow.Times(i.AntennaForwardM).Plus(bow.Starboard().Times(i.AntennaStarboardM))
		velocity = velocity.Minus(arm.Starboard().Times(fit.FirstKnown(rate.Mean().Value, 0) / 60 * math.Pi / 180))
	}
	// Until it has stopped in the water, a vessel goes where the river does.
	if turnedDeg := plane.Wrapped(velocity.BearingDeg()-w.ahead.BearingDeg(), 360); w.currentMps >= reconcile.StandingBelowMps && w.slowestMps > w.currentMps && math.Abs(turnedDeg) > measure.SlipDeg {
		const mostDegS = 0.5 // than any bend gives; a wild fix would give more
		w.ahead = plane.Bearing(w.ahead.BearingDeg() + math.Copysign(min(math.Abs(turnedDeg)-measure.SlipDeg, mostDegS*(t-last.T)), turnedDeg))
	}
	along := velocity.Dot(w.ahead)
	if math.IsNaN(along) {
		return false
	}
	w.along = append(w.along, fit.Point{T: t, V: along})
	w.distance = append(w.distance, fit.Point{T: t, V: w.distance.Last().V + (along+last.V)/2*(t-last.T)})
	w.slowestMps = min(w.slowestMps, max(along, last.V)) // two must agree
	return true
}

func (w *way) trend() fit.Curve {
	const overS = 8 // long for the noise, short for the curve
	return fit.Fit(w.along.Between(w.along.Last().T-overS, w.along.Last().T), 1)
}

func (w *way) alongAt(t float64) float64 { return w.trend().At(t) }

func (w *way) distanceAt(t float64) float64 {
	return w.distance.At(t) + w.along.Last().V*min(max(0, t-w.along.Last().T), asternPauseS)
}

// gathersWay reports whether the vessel is going ahead again.
func (w *way) gathersWay() bool {
	const agreeing, gainedMps = 3, 1 // more than noise or one wild fix gives
	lately, _ := w.along[max(0, len(w.along)-agreeing):].Range()
	return lately > w.slowestMps+gainedMps
}

// forecastM is the distance to D if the vessel goes on slowing as it does now, or NaN while it hardly does.
func (w *way) forecastM(now float64) float64 {
	// Before astern power has told, the forecast would be kilometres.
	const leastMps2, leastLostMps = 0.005, 0.5
	trend := w.trend()
	speed, slowing := trend.At(now), -trend.Slope(now)
	if slowing < leastMps2 || w.approachMps-speed < leastLostMps {
		return math.NaN()
	}
	return w.distanceAt(now) + (speed*speed-w.currentMps*w.currentMps)/(2*slowing)
}
