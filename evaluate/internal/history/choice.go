package history

import (
	"cmp"
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/sensors/nmea"
)

// Signal is one instrument's samples over a time.
type Signal struct {
	Source string
	fit.Series
}

// compareGaps is positive if the first of two signals has clearly the shorter gaps. Like the comparisons
// that follow, it is 0 for near equals, so that the choice does not flicker.
func compareGaps(oneS, otherS float64) int {
	if max(oneS, otherS) > StaleS && math.Abs(oneS-otherS) > 1 {
		return cmp.Compare(otherS, oneS)
	}
	return 0
}

func clearlyMore(one, other int) int {
	if 2*max(one, other) > 3*min(one, other) {
		return cmp.Compare(one, other)
	}
	return 0
}

func compareTruths(one, other bool) int {
	switch {
	case one == other:
		return 0
	case one:
		return 1
	}
	return -1
}

// compareMotion is positive if the first of two signals moves while the other stands, or is ahead of it.
// A change within the swing is no motion.
func compareMotion(one, other fit.Series, swing float64) int {
	const standingShare, leastLeadS, steps = 0.1, 0.25, 64
	from, to := max(one.First().T, other.First().T), min(one.Last().T, other.Last().T)
	if swing == 0 || !(to > from) {
		return 0
	}
	low, high := one.Range()
	otherLow, otherHigh := other.Range()
	moved, otherMoved := high-low, otherHigh-otherLow
	switch {
	case max(moved, otherMoved) < 2*swing: // a dummy is a plain zero
		return compareTruths(max(-low, high) > swing && otherLow == 0 && otherHigh == 0, max(-otherLow, otherHigh) > swing && low == 0 && high == 0)
	case min(moved, otherMoved) < standingShare*max(moved, otherMoved):
		return cmp.Compare(moved, otherMoved)
	}
	// The area that one's value sweeps against the other's is their lag times the motion.
	stepS, area, motion := (to-from)/steps, 0.0, 0.0
	first, otherFirst := one.At(from), other.At(from)
	for i, a, b := 1, 0.0, 0.0; i <= steps; i++ {
		t := min(to, from+float64(i)*stepS)
		nextA, nextB := one.At(t)-first, other.At(t)-otherFirst
		area, motion = area+a*nextB-b*nextA, motion+((nextA-a)*(nextA-a)+(nextB-b)*(nextB-b))/stepS
		a, b = nextA, nextB
	}
	if math.Abs(area) > leastLeadS*motion {
		return cmp.Compare(area, 0)
	}
	return 0
}

// Serving is the instrument that serves for a channel between two times, or nil: one without gaps, then
// one that is no dummy and no late copy, then a clearly faster one.
func (h *History) Serving(channel nmea.Channel, from, to float64) (best *Stream) {
	for _, s := range h.streams[channel] {
		if s.Speaks(from, to) && (best == nil || s.beats(best, from, to)) {
			best = s
		}
	}
	return best
}

// Speaks reports whether the stream has a reading between two times.
func (s *Stream) Speaks(from, to float64) bool { return len(s.arrivals(from, to)) > 0 }

// arrivals is Between, less the cost of parting two senders.
func (s *Stream) arrivals(from, to float64) fit.Series {
	if s.pace == OnChange {
		return s.Between(from, to)
	}
	return s.Points.Between(from, to)
}

func (s *Stream) beats(other *Stream, from, to float64) bool {
	own, others := s.arrivals(from, to), other.arrivals(from, to)
	if order := compareGaps(own.LongestGap(from, to), others.LongestGap(from, to)); order != 0 {
		return order > 0
	}
	since := min(from, to-contextS)
	motion, othersMotion := s.Points.Between(since, to), other.Points.Between(since, to)
	if s.isBearing() {
		motion, othersMotion = motion.Unwrapped(), othersMotion.Unwrapped()
	}
	return cmp.Or(compareMotion(motion, othersMotion, ordinary[s.channel].Swing), clearlyMore(len(own), len(others))) > 0
}

// Signal is what the Serving instrument sent.
func (h *History) Signal(channel nmea.Channel, from, to float64) Signal {
	return h.Serving(channel, from, to).signal(from, to)
}

func (s *Stream) signal(from, to float64) Signal {
	if s == nil {
		return Signal{}
	}
	return Signal{s.Source, s.Between(from, to)}
}

// The channels that can give a rudder angle or a heading, the best first.
var (
	RudderChannels  = []nmea.Channel{nmea.Rudder, nmea.RudderOrder}
	HeadingChannels = []nmea.Channel{nmea.Heading, nmea.MagneticHeading, nmea.Yaw}
)

// RudderStream serves for the rudder's angle, or for its order where no angle is sent. It may be nil.
func (h *History) RudderStream(from, to float64) *Stream {
	return h.firstServing(from, to, RudderChannels...)
}

// Compass serves for the true heading, or else for one from another north. It may be nil.
func (h *History) Compass(from, to float64) *Stream {
	return h.firstServing(from, to, HeadingChannels...)
}

func (h *History) firstServing(from, to float64, channels ...nmea.Channel) *Stream {
	for _, channel := range channels {
		if s := h.Serving(channel, from, to); s != nil {
			return s
		}
	}
	return nil
}

// Rudder is what the RudderStream sent.
func (h *History) Rudder(from, to float64) Signal { return h.RudderStream(from, to).signal(from, to) }

// Heading is what the Compass sent, without jumps at north.
func (h *History) Heading(from, to float64) Signal {
	heading := h.Compass(from, to).signal(from, to)
	return Signal{heading.Source, heading.Unwrapped()}
}

// Shafts is the streams that tell how the propellers turn: the shafts', or else the engines'.
func (h *History) Shafts() []*Stream {
	if shafts := h.streams[nmea.ShaftSpeed]; len(shafts) > 0 {
		return shafts
	}
	return h.streams[nmea.EngineSpeed]
}
