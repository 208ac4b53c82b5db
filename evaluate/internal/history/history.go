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

var indicator = [2]byte{'T', 'I'}

// Stream is one quantity from one instrument.
type Stream struct {
	Source string // the sender's name
	Device
	Number uint8
	Points fit.Series // as they came; Between gives the readings
	// ByGear is set on a shaft speed that a gearbox's position gives: times the engine's speed or, as a StandIn, alone.
	ByGear, StandIn bool

	channel nmea.Channel
	nowS    *float64
	line    int        // of the port, that gave its last point
	swings  fit.Series // that may show a second sender
	pacing
}

// isOrder: an order may be sent only once, so the newest value must never be dropped.
func (s *Stream) isOrder() bool { return s.channel == nmea.EngineOrder }

// Name tells the stream from others of its channel, by its talker where they share a source.
func (h *History) Name(s *Stream) string {
	if slices.ContainsFunc(h.streams[s.channel], func(other *Stream) bool { return other.Source == s.Source && other.Talker != s.Talker }) && s.Talker[0] != 0 {
		return s.Source + " (" + string(s.Talker[:]) + ")"
	}
	return s.Source
}

// Action is a crew's action with its time.
type Action struct {
	T float64
	crew.Action
}

// Note is a remark of the recording, with its time.
type Note struct {
	T    float64
	Text string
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
	// paceSinceS is where the evidence of a pace begins: late enough for a replay to have it too.
	paceSinceS float64
	clumped    bool // a port's latest lines may turn out to be a burst

	Actions         []Action
	Holds           []Hold
	UncheckedClocks []Note     // the merged files whose clocks could not be compared
	Spreads         fit.Series // of estimated stamps, in seconds
	Artificial      fit.Series // fixes that are no evidence
	Simulated       fit.Series // the simulator's labels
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
	if len(s.Readings) > 1 && s.Readings[0] == (nmea.Reading{Channel: nmea.Latitude}) && s.Readings[1].Value == 0 {
		return 0 // 0° N 0° E is what a device sends that has no fix
	}
	if utc := s.DateS + s.TimeOfDayS; !math.IsNaN(utc) {
		h.dates = sparse(h.dates, t, utc)
		for _, r := range h.receivers {
			if r.untagged && r.Port == source && r.sender == s.Sender {
				r.dates = sparse(r.dates, t, utc)
			}
		}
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
		case nmea.Gear: // the wiring has made a shaft speed of it
			continue
		case nmea.Rudder, nmea.RudderOrder:
			var serves bool
			if r, serves = h.ofTwins(p, t, s, i); !serves {
				continue
			}
		case nmea.RateOfTurn:
			if h.Trial.Instruments.InvertRateOfTurn {
				r.Value = -r.Value
			}
		}
		if delaysS != nil {
			changed |= h.add(p, s, t-delaysS[i], r)
		} else {
			changed |= h.add(p, s, t, r)
		}
	}
	return changed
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

func (h *History) add(p *port, s *nmea.Sentence, t float64, r nmea.Reading) Changed {
	stream := h.stream(p, s, r)
	if stream == nil {
		return 0
	}
	if last := len(stream.Points) - 1; last >= 0 && t < stream.Points[last].T+minStepS {
		switch {
		case p.hasRoom() && stream.Points[last].T >= p.firstS-h.DelayS && stream.line != p.lines:
			t, p.closerThanUsual = max(t, stream.Points[last].T), true
		case stream.isOrder():
			stream.Points[last].V = r.Value
			return 1 << r.Channel
		default:
			return 0
		}
	}
	stream.Points, stream.line = append(stream.Points, fit.Point{T: t, V: r.Value}), p.lines
	stream.watchSwings()
	stream.watchPace(h.paceSinceS)
	h.took(p, stream, nil)
	return 1 << r.Channel
}

func (h *History) stream(p *port, from *nmea.Sentence, r nmea.Reading) *Stream {
	streams, port := h.streams[r.Channel], p.source
	with := func(channel nmea.Channel) bool {
		return slices.ContainsFunc(from.Readings, func(own nmea.Reading) bool { return own.Channel == channel && own.Number == r.Number })
	}
	byGear := r.Channel == nmea.ShaftSpeed && with(nmea.Gear)
	standIn := byGear && !with(nmea.EngineSpeed)
	for _, s := range streams {
		if s.Talker == from.Talker && s.StandIn == standIn && s.Number == r.Number && s.Port == port && s.Sender == from.Sender {
			return s
		}
	}
	// A gearbox's contacts stand in only while nothing gives a speed.
	if standIn && slices.ContainsFunc(streams, func(s *Stream) bool { return !s.StandIn }) {
		return nil
	} else if !standIn {
		streams = slices.DeleteFunc(streams, func(s *Stream) bool { return s.StandIn })
		h.streams[r.Channel] = streams
	}
	if len(streams) == maxStreamsPerChannel || p.isCopy(p.lastS) && h.hasOriginal(port, r.Channel, from.Talker, r.Number) {
		return nil
	}
	stream := &Stream{Source: nmea.Source(port, from.Sender), Device: Device{port, from.Sender, from.Talker}, Number: r.Number, ByGear: byGear, StandIn: standIn,
		channel: r.Channel, nowS: &h.Now}
	streams = append(streams, stream)
	slices.SortFunc(streams, func(a, b *Stream) int {
		// Between equals the rate-of-turn indicator goes first, which is the instrument that the rules name.
		return cmp.Or(compareTruths(b.Talker == indicator, a.Talker == indicator), cmp.Compare(a.Source, b.Source), slices.Compare(a.Talker[:], b.Talker[:]), cmp.Compare(a.Number, b.Number))
	})
	h.streams[r.Channel] = streams
	return stream
}

// Forget drops what is older than a time.
func (h *History) Forget(before float64) {
	const replayLacksS = 20 // at most, of what is kept here
	h.paceSinceS = before + replayLacksS
	trim := func(s *fit.Series) { *s = slices.Delete(*s, 0, s.Index(before)) }
	for channel, streams := range h.streams {
		h.streams[channel] = slices.DeleteFunc(streams, func(s *Stream) bool {
			trim(&s.Points)
			trim(&s.swings)
			return len(s.Points) == 0
		})
	}
	h.receivers = slices.DeleteFunc(h.receivers, func(r *Receiver) bool {
		r.Fixes = slices.Delete(r.Fixes, 0, r.index(before))
		trim(&r.dates)
		return len(r.Fixes) == 0
	})
	for _, s := range []*fit.Series{&h.dates, &h.Spreads, &h.Artificial, &h.Simulated} {
		trim(s)
	}
	h.ports = slices.DeleteFunc(h.ports, func(p *port) bool { return p.lastS < before })
	h.Holds = slices.DeleteFunc(h.Holds, func(hold Hold) bool { return hold.T < before })
	h.UncheckedClocks = slices.DeleteFunc(h.UncheckedClocks, func(n Note) bool { return n.T < before })
	h.Actions = slices.DeleteFunc(h.Actions, func(a Action) bool { return a.T < before })
}

// Streams is every instrument that sends a channel.
func (h *History) Streams(channel nmea.Channel) []*Stream { return h.streams[channel] }

// Dates is the UTC that the serving receiver gave between two times, or else any dated sentence.
func (h *History) Dates(from, to float64) (dates fit.Series) {
	_, fixes := h.Fixes(from, to)
	for _, f := range fixes {
		if !math.IsNaN(f.DateS) {
			dates = sparse(dates, f.ArrivalS, f.DateS+f.TimeOfDayS)
		}
	}
	if len(dates) == 0 {
		return h.dates.Between(from, to)
	}
	return dates
}

// TimeMessages is the UTC that came apart from the fixes between two times: the serving receiver's own, or else anyone's.
func (h *History) TimeMessages(from, to float64) fit.Series {
	if r := h.Receiver(from, to); r != nil && len(r.dates.Between(from, to)) > 0 {
		return r.dates.Between(from, to)
	}
	return h.dates.Between(from, to)
}
