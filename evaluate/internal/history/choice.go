package history

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/sensors/nmea"
)

// Signal is one instrument's samples over a time.
type Signal struct {
	Source string
	fit.Series
}

// merit ranks the instruments for one quantity.
type merit struct {
	gapS  float64
	count int
}

// beats prefers a signal without gaps, then a clearly faster one. Near equals keep their order by
// name, so that the choice does not flicker.
func (m merit) beats(other merit) bool {
	const clearlyFaster = 1.5
	const harmlessGapS = 3
	if max(m.gapS, other.gapS) > harmlessGapS && math.Abs(m.gapS-other.gapS) > 1 {
		return m.gapS < other.gapS
	}
	return float64(m.count) > clearlyFaster*float64(other.count)
}

// Signal is the one instrument that serves for a channel between two times.
func (h *History) Signal(channel nmea.Channel, from, to float64) Signal {
	streams := h.streams[channel]
	var best Signal
	var bestMerit merit
	for _, s := range streams {
		points := s.Points.Between(from, to)
		if len(points) == 0 {
			continue
		}
		m := merit{count: len(points)}
		if len(streams) > 1 {
			m.gapS = points.LongestGap(from, to)
		}
		if best.Series == nil || m.beats(bestMerit) {
			best, bestMerit = Signal{s.Source, points}, m
		}
	}
	return best
}

// Rudder is the rudder's angle, or its order where no angle is sent.
func (h *History) Rudder(from, to float64) Signal {
	if rudder := h.Signal(nmea.Rudder, from, to); len(rudder.Series) > 0 {
		return rudder
	}
	return h.Signal(nmea.RudderOrder, from, to)
}

// Heading is the true heading, or else the magnetic one, without jumps at north.
func (h *History) Heading(from, to float64) Signal {
	heading := h.Signal(nmea.Heading, from, to)
	if len(heading.Series) == 0 {
		heading = h.Signal(nmea.MagneticHeading, from, to)
	}
	return Signal{heading.Source, heading.Unwrapped()}
}

// Shafts is the streams that tell how the propellers turn: the shafts', or else the engines'.
func (h *History) Shafts() []*Stream {
	if shafts := h.streams[nmea.ShaftSpeed]; len(shafts) > 0 {
		return shafts
	}
	return h.streams[nmea.EngineSpeed]
}
