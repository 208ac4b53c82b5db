package reconcile

import (
	"math"

	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/river"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

// StandingBelowMps of current makes water count as standing.
const StandingBelowMps = 0.2

// CurrentAt is the entered current, in the direction that it has where the vessel was at a time.
func (v *View) CurrentAt(t float64) plane.Vector {
	water := v.Trial.Water
	if at, found := v.Locate(t); found {
		return plane.Bearing(at.DownstreamDeg).Times(water.CurrentMps)
	}
	if water.CurrentMps == 0 {
		return plane.Vector{}
	}
	return plane.Bearing(trial.Or(water.DownstreamDeg, math.NaN())).Times(water.CurrentMps)
}

// Locate is the antenna's place on the river by the last fix before a time.
func (v *View) Locate(t float64) (_ river.Location, found bool) {
	if v.Trial.Reach == nil {
		return river.Location{}, false
	}
	_, fixes := v.Fixes(t-60, t+1)
	if len(fixes) == 0 {
		return river.Location{}, false
	}
	return v.Trial.Reach.Locate(fixes[len(fixes)-1].LatitudeDeg, fixes[len(fixes)-1].LongitudeDeg)
}

// OnTheRiver places a position of a track.
func (v *View) OnTheRiver(tr *Track, position plane.Vector) (river.Location, bool) {
	return v.Trial.Reach.Locate(tr.Map.Coordinates(position))
}

// currentAlong is the entered current along a track, every few seconds.
func (v *View) currentAlong(tr *Track) (currents plane.Path) {
	const stepS = 5
	if v.Trial.Reach == nil || len(tr.Position.East) == 0 {
		currents.Add(0, v.CurrentAt(v.Now))
		return currents
	}
	for t := tr.Position.East[0].T; t < tr.Position.East.Last().T+stepS; t += stepS {
		if at, found := v.OnTheRiver(tr, tr.Position.At(t)); found {
			currents.Add(t, plane.Bearing(at.DownstreamDeg).Times(v.Trial.Water.CurrentMps))
		} else {
			currents.Add(t, v.CurrentAt(t))
		}
	}
	return currents
}

// WaterSpeedKmh is the mean speed through the water between two times as the entries give it, or NaN.
func (v *View) WaterSpeedKmh(from, to float64) float64 {
	if v.Trial.Instruments.WaterSpeedFrom == "log" {
		return v.LogSpeedKmh(from, to)
	}
	ground := v.GroundVelocity(from, to)
	through := ground.Minus(v.CurrentAt(to))
	if !through.Known() { // off the river's line: a run is still to be found, and asked to be repeated
		return (ground.Length() + v.Trial.Water.CurrentMps) * plane.KmhPerMps
	}
	return through.Length() * plane.KmhPerMps
}

// LogSpeedKmh is the speed log's mean between two times, or NaN.
func (v *View) LogSpeedKmh(from, to float64) float64 {
	return v.Signal(nmea.WaterSpeed, from, to).Mean().Value * plane.KmhPerMps
}

// ReversedSpeedKmh is WaterSpeedKmh if the current flows the other way than is entered.
func (v *View) ReversedSpeedKmh(from, to float64) float64 {
	return v.GroundVelocity(from, to).Plus(v.CurrentAt(to)).Length() * plane.KmhPerMps
}

// MakesSternway reports whether a compass shows the vessel moving stern first just before a time.
func (v *View) MakesSternway(t float64) bool {
	through := v.GroundVelocity(t-ApproachS, t).Minus(v.CurrentAt(t)).Unit()
	heading := v.Heading(t-headingStandsS, t)
	low, high := heading.Range()
	return high > low && through.Dot(plane.Bearing(heading.Last().V)) < -0.8
}
