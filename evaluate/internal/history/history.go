// Package history keeps the last minutes of every signal. Times are the lines' stamps in Unix seconds,
// so that the same lines give the same numbers wherever a replay begins.
package history

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

const (
	// LeadInS is how much before its start a run depends on.
	LeadInS = 120

	maxChannels = 32
	// These bound memory against a flood of talkers or lines.
	maxStreamsPerChannel = 16
	maxPorts             = 64
	minStepS             = 0.015
)

// Stream is one quantity from one instrument.
type Stream struct {
	Source string
	Talker [2]byte
	Number uint8
	Points fit.Series

	isOrder bool // it may be sent only once, so the newest value must never be dropped
	line    int  // of the port, that gave its last point
}

// Action is a crew's action with its time.
type Action struct {
	T float64
	crew.Action
}

// History is the signals up to Now.
type History struct {
	Trial *trial.Trial
	Now   float64
	// DelayS is the longest by which an instrument's samples are dated back.
	DelayS float64

	streams   [maxChannels][]*Stream
	receivers []*Receiver
	dates     fit.Series // the UTC of dated sentences
	ports     []*port
	clumped   bool // a port's latest lines may turn out to be a burst

	Actions    []Action
	Holds      []Hold
	Spreads    fit.Series // of estimated stamps, in seconds
	Artificial fit.Series // fixes that are no evidence
	Simulated  fit.Series // the simulator's labels
}

// Changed is a set of channels.
type Changed uint32

// Has reports whether the channel is in the set.
func (c Changed) Has(channel nmea.Channel) bool { return c&(1<<channel) != 0 }

// Fresh reports whether a sample can be the one that has just arrived.
func (h *History) Fresh(t float64) bool {
	const disorderS = 0.5 // between the lines of different ports
	return t > h.Now-disorderS-h.DelayS
}

// Add takes a sentence that arrived at t. delaysS, which may be nil, dates each reading back.
func (h *History) Add(source string, t float64, s *nmea.Sentence, delaysS []float64) (changed Changed) {
	if s.Simulated {
		h.Simulated = sparse(h.Simulated, t, 1)
	}
	if s.Artificial {
		if len(s.Readings) > 0 && s.Readings[0].Channel != nmea.Heading {
			h.Artificial = sparse(h.Artificial, t, 1)
		}
		return 0
	}
	if utc := s.DateS + s.TimeOfDayS; !math.IsNaN(utc) {
		h.dates = sparse(h.dates, t, utc)
	}
	if len(s.Readings) == 0 {
		return 0
	}
	p := h.arrive(source, t)
	for i, r := range s.Readings {
		switch r.Channel {
		case nmea.Latitude, nmea.Longitude, nmea.GroundSpeed, nmea.Course:
			if !changed.Has(nmea.Latitude) && (r.Channel == nmea.Latitude || r.Channel == nmea.GroundSpeed) {
				h.addFix(p, t, s)
				changed |= 1 << nmea.Latitude
			}
			continue
		case nmea.Rudder, nmea.RudderOrder:
			if changed.Has(r.Channel) {
				continue
			}
			r = h.ofTwins(r, s.Readings[i+1:])
		case nmea.RateOfTurn:
			if h.Trial.Instruments.InvertRateOfTurn {
				r.Value = -r.Value
			}
		}
		if delaysS != nil {
			changed |= h.add(p, s.Talker, t-delaysS[i], r)
		} else {
			changed |= h.add(p, s.Talker, t, r)
		}
	}
	return changed
}

// ofTwins is the one angle that stands for a sentence's rudders: the first, unless the trial says otherwise.
func (h *History) ofTwins(first nmea.Reading, later []nmea.Reading) nmea.Reading {
	first.Number = 0
	for _, port := range later {
		if port.Channel == first.Channel && h.Trial.Instruments.Rudder == "port" {
			first.Value = port.Value
		} else if port.Channel == first.Channel && h.Trial.Instruments.Rudder == "mean" {
			first.Value = (first.Value + port.Value) / 2
		}
	}
	return first
}

// AddSpread notes that the stamp t is an estimate.
func (h *History) AddSpread(t, spreadS float64) {
	if last := len(h.Spreads) - 1; last >= 0 && math.Floor(h.Spreads[last].T) == math.Floor(t) {
		h.Spreads[last].V = max(h.Spreads[last].V, spreadS)
		return
	}
	h.Spreads = sparse(h.Spreads, t, spreadS)
}

// sparse appends the first sample of each second.
func sparse(s fit.Series, t, value float64) fit.Series {
	if len(s) > 0 && math.Floor(t) <= math.Floor(s[len(s)-1].T) {
		return s
	}
	return append(s, fit.Point{T: t, V: value})
}

func (h *History) add(p *port, talker [2]byte, t float64, r nmea.Reading) Changed {
	stream := h.stream(p.source, talker, r)
	if stream == nil {
		return 0
	}
	if last := len(stream.Points) - 1; last >= 0 && t < stream.Points[last].T+minStepS {
		switch {
		case p.hasRoom() && stream.Points[last].T >= p.firstS-h.DelayS && stream.line != p.lines:
			t, p.closerThanUsual = max(t, stream.Points[last].T), true
		case stream.isOrder:
			stream.Points[last].V = r.Value
			return 1 << r.Channel
		default:
			return 0
		}
	}
	stream.Points, stream.line = append(stream.Points, fit.Point{T: t, V: r.Value}), p.lines
	h.took(p, stream, nil)
	return 1 << r.Channel
}

func (h *History) stream(source string, talker [2]byte, r nmea.Reading) *Stream {
	streams := h.streams[r.Channel]
	for _, s := range streams {
		if s.Talker == talker && s.Number == r.Number && s.Source == source {
			return s
		}
	}
	if len(streams) == maxStreamsPerChannel {
		return nil
	}
	stream := &Stream{Source: source, Talker: talker, Number: r.Number, isOrder: r.Channel == nmea.EngineOrder}
	streams = append(streams, stream)
	slices.SortFunc(streams, func(a, b *Stream) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), slices.Compare(a.Talker[:], b.Talker[:]), cmp.Compare(a.Number, b.Number))
	})
	h.streams[r.Channel] = streams
	return stream
}

// Forget drops what is older than a time.
func (h *History) Forget(before float64) {
	trim := func(s *fit.Series) { *s = slices.Delete(*s, 0, s.Index(before)) }
	for channel, streams := range h.streams {
		h.streams[channel] = slices.DeleteFunc(streams, func(s *Stream) bool {
			trim(&s.Points)
			return len(s.Points) == 0
		})
	}
	h.receivers = slices.DeleteFunc(h.receivers, func(r *Receiver) bool {
		r.Fixes = slices.Delete(r.Fixes, 0, r.index(before))
		return len(r.Fixes) == 0
	})
	for _, s := range []*fit.Series{&h.dates, &h.Spreads, &h.Artificial, &h.Simulated} {
		trim(s)
	}
	h.ports = slices.DeleteFunc(h.ports, func(p *port) bool { return p.lastS < before })
	h.Holds = slices.DeleteFunc(h.Holds, func(hold Hold) bool { return hold.T < before })
	h.Actions = slices.DeleteFunc(h.Actions, func(a Action) bool { return a.T < before })
}

// Streams is every instrument that sends a channel.
func (h *History) Streams(channel nmea.Channel) []*Stream { return h.streams[channel] }

// Dates is the UTC that dated sentences gave between two times.
func (h *History) Dates(from, to float64) fit.Series { return h.dates.Between(from, to) }
