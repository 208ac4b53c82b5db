package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/result"
)

const (
	traceStepS = 0.5
	// traceGapS is the longest silence that a trace draws a line across.
	traceGapS = 3
)

// newTrace samples the run from its approach to the newest line. Without distances it adds up the speed.
func newTrace(h *history.History, r *Run, tr *track, distance fit.Series) *result.Trace {
	from := r.StartS - approachS
	rate, _ := h.Rate(from-traceGapS, h.Now)
	rudder, heading := h.Rudder(from-traceGapS, h.Now), h.Heading(from-traceGapS, h.Now)
	var shaft fit.Series
	if shafts := h.Shafts(); len(shafts) > 0 {
		shaft = shafts[0].Points
	}
	velocity := tr.velocity.smoothed(1)
	speed := velocity.lengths()
	travelled, origin := speed.Integral(), tr.position.at(r.StartS)

	trace := new(result.Trace)
	for step := 0.0; from+step <= h.Now; step += traceStepS {
		t := from + step
		put := func(column *[]result.Number, sampled fit.Series, value float64) {
			if sampled.GapAt(t) > traceGapS {
				value = math.NaN()
			}
			*column = append(*column, result.Number(value))
		}
		trace.TS = append(trace.TS, result.Number(step-approachS))
		put(&trace.RateOfTurnDegMin, rate.Series, rate.At(t))
		put(&trace.RudderDeg, rudder.Series, rudder.At(t))
		put(&trace.HeadingDeg, heading.Series, wrapped(heading.At(t)-180, 360)+180)
		put(&trace.ShaftRPM, shaft, shaft.At(t))
		put(&trace.GroundSpeedMps, speed, speed.At(t))
		put(&trace.WaterSpeedKmh, speed, velocity.at(t).Minus(tr.current.at(t)).Length()*KmhPerMps)
		if len(distance) > 0 && t >= r.StartS {
			put(&trace.DistanceM, speed, distance.At(t))
		} else {
			put(&trace.DistanceM, speed, travelled.At(t)-travelled.At(r.StartS))
		}
		position := tr.position.at(t)
		if tr.position.east.GapAt(t) > traceGapS {
			position = Vector{math.NaN(), math.NaN()}
		}
		put(&trace.EastM, tr.position.east, position.East-origin.East)
		put(&trace.NorthM, tr.position.east, position.North-origin.North)
		put(&trace.RiverKm, tr.position.east, tr.kmAt(h, t))
		latitude, longitude := tr.plane.coordinates(position)
		trace.LatitudeDeg, trace.LongitudeDeg = append(trace.LatitudeDeg, latitude), append(trace.LongitudeDeg, longitude)
	}
	return trace
}
