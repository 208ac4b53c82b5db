// Package wiring turns lines into readings as the trial's [[signal]] entries say: it calibrates what
// sentences give, maps named values to channels, and derives orders and shaft speeds from contacts.
package wiring

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"navtrial/internal/files/textfile"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

// Contacts are channels that only this package knows.
const (
	orderAhead nmea.Channel = 200 + iota
	orderStop
	orderAstern
	gearAhead
	gearAstern
)

// channels gives each name its channel, and what that quantity can be.
var channels = map[string]struct {
	channel   nmea.Channel
	low, high float64
}{
	"rate_of_turn_deg_min": {nmea.RateOfTurn, -9999, 9999}, "rudder_deg": {nmea.Rudder, -180, 180}, "rudder_order_deg": {nmea.RudderOrder, -180, 180},
	"heading_deg": {nmea.Heading, -360, 720}, "latitude_deg": {nmea.Latitude, -90, 90}, "longitude_deg": {nmea.Longitude, -180, 180},
	"ground_speed_mps": {nmea.GroundSpeed, 0, 400}, "course_deg": {nmea.Course, -360, 720}, "water_speed_mps": {nmea.WaterSpeed, -400, 400},
	"depth_m": {nmea.Depth, 0, 12000}, "shaft_rpm": {nmea.ShaftSpeed, -20000, 20000}, "engine_rpm": {nmea.EngineSpeed, -20000, 20000},
	"pitch_percent": {nmea.Pitch, -120, 120}, "engine_order": {nmea.EngineOrder, -1.2, 1.2}, "azimuth_deg": {nmea.Azimuth, -720, 720},
	"true_wind_mps": {nmea.TrueWindSpeed, 0, 100}, "heel_deg": {nmea.Heel, -90, 90}, "steering_fault": {nmea.SteeringFault, -1e9, 1e9},
	"order_ahead": {orderAhead, -1e9, 1e9}, "order_stop": {orderStop, -1e9, 1e9}, "order_astern": {orderAstern, -1e9, 1e9},
	"gear_ahead": {gearAhead, -1e9, 1e9}, "gear_astern": {gearAstern, -1e9, 1e9},
}

// ChannelOf is the channel that a named value feeds, or empty. A field with a channel's name needs no [[signal]].
func ChannelOf(t *trial.Trial, field string) string {
	for _, s := range t.Signals {
		if field != "" && textfile.FieldName(s.Field) == field {
			return s.Channel
		}
	}
	if _, is := channels[field]; is {
		return field
	}
	return ""
}

type signal struct {
	trial.Signal
	channel nmea.Channel
	field   string
}

// hears takes a port's name for all the senders on it.
func (s signal) hears(port string, from *nmea.Sentence) bool {
	return (s.Source == "" || strings.EqualFold(s.Source, port) || from.Sender != "" && (strings.EqualFold(s.Source, from.Sender) || strings.EqualFold(s.Source, nmea.Source(port, from.Sender)))) &&
		(s.Talker == "" || strings.EqualFold(s.Talker, string(from.Talker[:])))
}

func (s signal) calibrated(raw float64) float64 { return (raw - s.Zero) * trial.Or(s.Scale, 1) }

func (s signal) number() uint8 {
	if s.Number == nil {
		return 0
	}
	return uint8(*s.Number)
}

// Wiring reads lines. It does not allocate for a sentence that no signal concerns.
type Wiring struct {
	take       func(*nmea.Sentence, []float64)
	signals    []signal
	mapsFields bool
	noChecksum []string
	decoder    nmea.Decoder
	drives     drives
	bestFits   map[string]transducer // of each XDR name that a signal reads
	Unused     *Unused
	Devices    []result.Device // on NMEA 2000
	HeardMs    []int64         // when each signal's source last spoke

	out     nmea.Sentence
	delaysS []float64
	// DelayS is the longest delay of any signal.
	DelayS float64
}

// New wires up a trial's signals. What a line holds is passed to take, with each reading's delay or nil.
func New(t *trial.Trial, take func(s *nmea.Sentence, delaysS []float64)) *Wiring {
	w := &Wiring{take: take, bestFits: map[string]transducer{}, Unused: new(Unused), noChecksum: t.Instruments.NoChecksum}
	for _, s := range t.Signals {
		w.signals = append(w.signals, signal{s, channels[s.Channel].channel, textfile.FieldName(s.Field)})
		w.mapsFields, w.DelayS = w.mapsFields || s.Field != "", max(w.DelayS, s.DelayS)
	}
	w.drives, w.HeardMs = newDrives(w.signals), make([]int64, len(w.signals))
	return w
}

// Read takes a line, and reports whether any of it was damaged.
func (w *Wiring) Read(source string, text []byte, unixMs int64) (damaged bool) {
	w.decoder.Start(text, len(w.noChecksum) > 0 && (slices.Contains(w.noChecksum, source) || slices.Contains(w.noChecksum, "*")))
	sentences := 0
	for s := w.decoder.Next(); s != nil; s = w.decoder.Next() {
		if sentences++; s.OfBus {
			w.follow(source, s)
		}
		w.hear(source, s, unixMs)
		isXDR := !s.Unread && (len(s.Readings) == 0 || s.Readings[0].Channel == nmea.Heel) && string(w.decoder.Kind()) == "XDR"
		if len(s.Readings) == 0 && math.IsNaN(s.TimeOfDayS) && !s.Simulated && !isXDR && !s.Partial && s.Claim == 0 {
			w.Unused.count(source, w.decoder.Kind(), map[bool]string{true: Unread, false: Void}[s.Unread])
		}
		if len(w.signals) == 0 && !isXDR && !isThruster(s.Readings) && !w.drives.concern(s.Readings) {
			w.take(s, nil)
			continue
		}
		w.begin(*s)
		for _, r := range s.Readings {
			w.calibrate(source, r)
		}
		if isXDR {
			w.readTransducers(source)
		}
		w.finish(source, unixMs)
	}
	if sentences > 0 || !isPlain(text) {
		return w.decoder.Damaged()
	}
	return !w.readPlain(source, text, unixMs)
}

func (w *Wiring) hear(source string, from *nmea.Sentence, unixMs int64) {
	for i := range w.signals {
		if w.signals[i].Source != "" && w.signals[i].hears(source, from) {
			w.HeardMs[i] = max(1, unixMs)
		}
	}
}

func isPlain(text []byte) bool {
	const stx, etx = 2, 3 // some controllers frame a line with these
	return len(text) > 0 && !slices.ContainsFunc(text, func(c byte) bool { return c == '$' || c == '*' || c < ' ' && c != '\t' && c != stx && c != etx })
}

// readPlain reads name=value pairs, or values by position, and reports whether the line made sense.
func (w *Wiring) readPlain(source string, text []byte, unixMs int64) (sound bool) {
	w.begin(nmea.Sentence{TimeOfDayS: math.NaN(), DateS: math.NaN()})
	w.hear(source, &w.out, unixMs)
	values, unreadable := 0, false
	fields(text, func(name []byte, value float64) {
		if mapped := w.named(source, name, value, nil); math.IsNaN(value) {
			unreadable = unreadable || mapped
		} else if mapped {
			values++
		} else if slices.Contains(text, '=') {
			w.Unused.count(source, name, Unmapped)
			values++
		}
	})
	if has(w.out.Readings, nmea.Latitude) && !has(w.out.Readings, nmea.Longitude) {
		return false
	}
	w.finish(source, unixMs)
	return values > 0 && !unreadable
}

func has(readings []nmea.Reading, channel nmea.Channel) bool {
	return slices.ContainsFunc(readings, func(r nmea.Reading) bool { return r.Channel == channel })
}

func (w *Wiring) begin(s nmea.Sentence) {
	s.Readings = w.out.Readings[:0]
	w.out, w.delaysS = s, w.delaysS[:0]
}

func (w *Wiring) add(r nmea.Reading, delayS float64) {
	w.out.Readings, w.delaysS = append(w.out.Readings, r), append(w.delaysS, delayS)
}

func (w *Wiring) finish(source string, unixMs int64) {
	w.drives.derive(w, source, unixMs)
	w.take(&w.out, w.delaysS)
}

// calibrate adds a sentence's reading as the first signal for it says.
func (w *Wiring) calibrate(source string, r nmea.Reading) {
	for _, s := range w.signals {
		same := s.channel == r.Channel || s.channel == nmea.Azimuth && r.Channel == nmea.AzimuthOrder
		if same && s.field == "" && s.hears(source, &w.out) && (s.Number == nil || s.number() == r.Number) {
			if r.Value = s.calibrated(r.Value); !s.Ignore {
				w.add(r, s.DelayS)
			}
			return
		}
	}
	w.add(r, 0)
}

// named adds a named value to each channel that it is mapped to, and reports whether there is one.
// m is nil unless the value is an XDR's.
func (w *Wiring) named(source string, name []byte, raw float64, m *nmea.Measurement) (mapped bool) {
	field := textfile.FieldName(string(name))
	add := func(s signal) {
		own := channels[s.Channel]
		if mapped = true; m != nil && !s.Ignore && !w.fits(source, s, *m) {
			w.Unused.count(source, fmt.Appendf(nil, "%s (%c, %c)", name, cmp.Or(m.Type, '-'), cmp.Or(m.Unit, '-')), Unfit)
		} else if !s.Ignore && s.calibrated(raw) >= own.low && s.calibrated(raw) <= own.high {
			w.add(nmea.Reading{Channel: own.channel, Number: s.number(), Value: s.calibrated(raw)}, s.DelayS)
		}
	}
	for _, s := range w.signals {
		if s.field != "" && s.field == field && s.hears(source, &w.out) {
			add(s)
		}
	}
	if _, isChannel := channels[field]; !mapped && isChannel {
		add(signal{Signal: trial.Signal{Channel: field}})
	}
	return mapped
}
