package history

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/sensors/nmea"
)

// Two senders may share a port and a talker: a second instrument, a late copy, or a gateway's dummy. While
// they agree that does no harm. Where they part, the samples zigzag between two smooth curves.

const (
	// Swings more than partedS apart are of different stretches.
	partedS = 2.5
	// contextS before the present is looked at, however short a time is asked for.
	contextS = 70
)

func (s *Stream) isBearing() bool {
	return s.channel == nmea.Heading || s.channel == nmea.MagneticHeading || s.channel == nmea.Yaw
}

// watchSwings notes if the last point but one left the line of its neighbours.
func (s *Stream) watchSwings() {
	n := len(s.Points)
	if n < 3 || ordinary[s.channel].Swing == 0 {
		return
	}
	out, back := s.Points[n-2].V-s.Points[n-3].V, s.Points[n-2].V-s.Points[n-1].V
	if math.Abs(out) <= ordinary[s.channel].Swing || out*back <= 0 {
		return
	} else if s.isBearing() {
		out, back = plane.Wrapped(out, 360), plane.Wrapped(back, 360)
	}
	if swing := min(math.Abs(out), math.Abs(back)); out*back > 0 && swing > ordinary[s.channel].Swing && s.Points[n-2].T > fit.FirstKnown(s.swings.Last().T, 0) {
		s.swings = append(s.swings, fit.Point{T: s.Points[n-2].T, V: swing})
	}
}

// IsMixed reports whether a second sender's points were found between two times.
func (s *Stream) IsMixed(from, to float64) bool {
	_, is := s.unmixed(from, to)
	return is
}

func (s *Stream) unmixed(from, to float64) (_ fit.Series, mixed bool) {
	leastSwings := 5
	if s.channel == nmea.EngineOrder { // it has no noise, and may be sent only once a second
		leastSwings = 2
	}
	if len(s.swings) < leastSwings || s.swings.Last().T < from-partedS {
		return s.Points.Between(from, to), false
	}
	since := min(from, s.Points.Last().T-contextS)
	swings, rest := s.swings.Between(since, math.Inf(1)), s.Points.Between(since, math.Inf(1))
	var kept fit.Series
	for first, end := 0, 1; first < len(swings); first, end = end, end+1 {
		for end < len(swings) && swings[end].T-swings[end-1].T <= partedS {
			end++
		}
		fromS, toS := swings[first].T-partedS/2, swings[end-1].T+partedS/2
		if end-first < leastSwings || toS < from || fromS > to {
			continue
		}
		if own := s.oneSender(rest.Between(fromS, toS), swings[first:end]); own != nil {
			kept, rest, mixed = append(append(kept, rest[:rest.Index(fromS)]...), own...), rest[rest.Index(toS):], true
		}
	}
	if !mixed {
		return s.Points.Between(from, to), false
	}
	return append(kept, rest...).Between(from, to), true
}

// oneSender is the better of two senders' points, or nil if the swings are only noise.
func (s *Stream) oneSender(points, swings fit.Series) fit.Series {
	const smoother = 5 // than the swings, for both
	if s.isBearing() {
		points = points.Unwrapped()
	}
	widest := points.Index(slices.MaxFunc(swings, func(a, b fit.Point) int { return cmp.Compare(a.V, b.V) }).T)
	if widest < 1 || widest >= len(points) {
		return nil
	}
	isSecond := make([]bool, len(points))
	follow(points, isSecond, widest-1, 1, ordinary[s.channel].Swing)
	follow(points, isSecond, widest, -1, ordinary[s.channel].Swing)
	var first, second fit.Series
	for i, p := range points {
		if isSecond[i] {
			second = append(second, p)
		} else {
			first = append(first, p)
		}
	}
	if len(first) < 3 || len(second) < 3 || smoother*max(roughness(first), roughness(second)) > swings.Mean().Value {
		return nil
	}
	if cmp.Or(compareMotion(second, first, ordinary[s.channel].Swing), clearlyMore(len(second), len(first)), cmp.Compare(first.Mean().Value, second.Mean().Value)) > 0 {
		first = second
	}
	for i := 0; i < len(first) && s.isBearing(); i++ {
		first[i].V = plane.Wrapped(first[i].V-180, 360) + 180
	}
	return first
}

// roughness is how far the points lie outside their neighbours, on average.
func roughness(s fit.Series) (mean float64) {
	for i := 2; i < len(s); i++ {
		mean += 2 * max(0, s[i-1].V-max(s[i-2].V, s[i].V), min(s[i-2].V, s[i].V)-s[i-1].V) / float64(len(s)-2)
	}
	return mean
}

// follow gives each point to the sender whose value and beat it continues. It sets out from two
// neighbours of different senders, and goes forwards or backwards.
func follow(points fit.Series, isSecond []bool, start, step int, swing float64) {
	const jitterS, eased = 0.02, 0.4
	type sender struct {
		fit.Point
		slope, periodS float64
	}
	isSecond[max(start, start+step)] = true
	senders := [2]sender{{Point: points[min(start, start+step)]}, {Point: points[max(start, start+step)]}}
	for i := start + 2*step; i >= 0 && i < len(points); i += step {
		var costs [2]float64
		for n, own := range senders {
			sinceS, missed := math.Abs(points[i].T-own.T), math.Abs(points[i].V-own.V)
			costs[n] = min(missed, math.Abs(points[i].V-own.V-own.slope*(points[i].T-own.T))) / swing
			if senders[0].periodS > 0 && senders[1].periodS > 0 {
				beats := max(1, math.Round(sinceS/own.periodS))
				costs[n] += math.Abs(sinceS-beats*own.periodS) / (jitterS * (1 + 5*own.periodS))
			}
		}
		own := &senders[0]
		if isSecond[i] = costs[1] < costs[0]; isSecond[i] {
			own = &senders[1]
		}
		sinceS := math.Abs(points[i].T - own.T)
		if own.periodS == 0 {
			own.periodS = sinceS
		} else if sinceS < 1.5*own.periodS {
			own.periodS += eased * (sinceS - own.periodS)
		}
		if sinceS > 0 {
			own.slope += eased * ((points[i].V-own.V)/(points[i].T-own.T) - own.slope)
		}
		own.Point = points[i]
	}
}
