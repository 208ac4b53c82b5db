package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/river"
	"navtrial/internal/trial"
	"navtrial/sensors/nmea"
)

// Current is the entered current, in the direction that it has where the vessel was at a time.
func Current(h *history.History, t float64) Vector {
	water := h.Trial.Water
	if at, found := Locate(h, t); found {
		return Bearing(at.DownstreamDeg).Times(water.CurrentMps)
	}
	if water.CurrentMps == 0 {
		return Vector{}
	}
	return Bearing(trial.Or(water.DownstreamDeg, math.NaN())).Times(water.CurrentMps)
}

// Locate is the antenna's place on the river by the last fix before a time.
func Locate(h *history.History, t float64) (_ river.Location, found bool) {
	if h.Trial.Reach == nil {
		return river.Location{}, false
	}
	_, fixes := h.Fixes(t-60, t+1)
	if len(fixes) == 0 {
		return river.Location{}, false
	}
	return h.Trial.Reach.Locate(fixes[len(fixes)-1].LatitudeDeg, fixes[len(fixes)-1].LongitudeDeg)
}

// currents is the current along a track, every few seconds.
func (tr *track) currents(h *history.History) (currents path) {
	const stepS = 5
	if h.Trial.Reach == nil || len(tr.position.east) == 0 {
		currents.add(0, Current(h, h.Now))
		return currents
	}
	for t := tr.position.east[0].T; t < tr.position.east.Last().T+stepS; t += stepS {
		if at, found := tr.locate(h, tr.position.at(t)); found {
			currents.add(t, Bearing(at.DownstreamDeg).Times(h.Trial.Water.CurrentMps))
		} else {
			currents.add(t, Current(h, t))
		}
	}
	return currents
}

func (tr *track) locate(h *history.History, position Vector) (river.Location, bool) {
	return h.Trial.Reach.Locate(tr.plane.coordinates(position))
}

// kmAt is the midships point's river kilometre, or NaN.
func (tr *track) kmAt(h *history.History, t float64) float64 {
	if at, found := tr.locate(h, tr.position.at(t)); found {
		return at.Km
	}
	return math.NaN()
}

// riverFrame gives a position as metres downstream and across. Without a line, the river runs straight
// along the current, or in standing water along the approach.
func (tr *track) riverFrame(h *history.History, t float64, approach Vector) func(Vector) (downstreamM, acrossM float64) {
	if _, found := tr.locate(h, tr.position.at(t)); found {
		return func(position Vector) (float64, float64) {
			at, _ := tr.locate(h, position)
			return at.DownstreamM, at.AcrossM
		}
	}
	along := approach
	if current := tr.current.at(t); current.Length() >= StandingBelowMps {
		along = current.Unit()
	}
	return func(position Vector) (float64, float64) { return position.Dot(along), position.Dot(along.Starboard()) }
}

// StandingBelowMps of current makes water count as standing.
const StandingBelowMps = 0.2

// throughWater is the midships point's velocity through the water.
func (tr *track) throughWater() (through path) {
	for i, p := range tr.velocity.east {
		through.add(p.T, tr.velocity.index(i).Minus(tr.current.at(p.T)))
	}
	return through
}

// waterSpeeds is the speed through the water in km/h, as a mean over ± halfS.
func (tr *track) waterSpeeds(h *history.History, from, to, halfS float64) fit.Series {
	if h.Trial.Instruments.WaterSpeedFrom == "log" {
		speeds := h.Signal(nmea.WaterSpeed, from, to).Smoothed(halfS)
		for i := range speeds {
			speeds[i].V = math.Abs(speeds[i].V) * KmhPerMps
		}
		return speeds
	}
	// Noise is taken out before the length is taken, which it would add to; but only briefly, as in a turn.
	return tr.throughWater().between(from, to).smoothed(1).lengths().Despiked(0.5).Smoothed(halfS).Scaled(KmhPerMps)
}

// windMps is the mean true wind between two times, or NaN.
func windMps(h *history.History, tr *track, from, to float64) float64 {
	if wind := h.Signal(nmea.TrueWindSpeed, from, to).Mean(); wind.Known() || len(tr.heading) == 0 {
		return wind.Value
	}
	angles := h.Signal(nmea.ApparentWindAngle, from, to).Unwrapped()
	var wind path
	for _, p := range h.Signal(nmea.ApparentWindSpeed, from, to).Series {
		wind.add(p.T, tr.velocity.at(p.T).Minus(Bearing(tr.heading.At(p.T)+angles.At(p.T)).Times(p.V)))
	}
	return wind.mean().Length()
}

// MakesSternway reports whether a compass shows the vessel moving stern first just before a time.
func MakesSternway(h *history.History, t float64) bool {
	through := GroundVelocity(h, t-approachS, t).Minus(Current(h, t)).Unit()
	return through.Dot(Bearing(h.Heading(t-approachS, t).Last().V)) < -0.8
}
