// Package wiring turns lines into readings as the trial's [[signal]] entries say: it calibrates what
// sentences give, maps named values to channels, and derives orders and shaft speeds from contacts.
package wiring

import (
	"math"
	"slices"
	"strings"

	"navtrial/internal/files/textfile"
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
	"true_wind_mps": {nmea.TrueWindSpeed, 0, 100},
	"order_ahead":   {orderAhead, -1e9, 1e9}, "order_stop": {orderStop, -1e9, 1e9}, "order_astern": {orderAstern, -1e9, 1e9},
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

func (s signal) hears(source string) bool {
	return s.Source == "" || strings.EqualFold(s.Source, source)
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

	out     nmea.Sentence
	delaysS []float64
	// DelayS is the longest delay of any signal.
	DelayS float64
}

// New wires up a trial's signals. What a line holds is passed to take, with each reading's delay or nil.
func New(t *trial.Trial, take func(s *nmea.Sentence, delaysS []float64)) *Wiring {
	w := &Wiring{take: take, noChecksum: t.Instruments.NoChecksum}
	for _, s := range t.Signals {
		w.signals = append(w.signals, signal{s, channels[s.Channel].channel, textfile.FieldName(s.Field)})
		w.mapsFields, w.DelayS = w.mapsFields || s.Field != "", max(w.DelayS, s.DelayS)
	}
	w.drives = newDrives(w.signals)
	return w
}

// Read takes a line, and reports whether any of it was damaged.
func (w *Wiring) Read(source string, text []byte, unixMs int64) (damaged bool) {
	w.decoder.Start(text, len(w.noChecksum) > 0 && (slices.Contains(w.noChecksum, source) || slices.Contains(w.noChecksum, "*")))
	sentences := 0
	for s := w.decoder.Next(); s != nil; s = w.decoder.Next() {
		if sentences++; len(w.signals) == 0 {
			w.take(s, nil)
			continue
		}
		w.begin(*s)
		for _, r := range s.Readings {
			w.calibrate(source, r)
		}
		if w.mapsFields {
			w.decoder.Transducers(func(name []byte, value float64) { w.named(source, name, value) })
		}
		w.finish(unixMs)
	}
	if sentences > 0 || !isPlain(text) {
		return w.decoder.Damaged()
	}
	return !w.readPlain(source, text, unixMs)
}

func isPlain(text []byte) bool {
	const stx, etx = 2, 3 // some controllers frame a line with these
	return len(text) > 0 && !slices.ContainsFunc(text, func(c byte) bool { return c == '$' || c == '*' || c < ' ' && c != '\t' && c != stx && c != etx })
}

// readPlain reads name=value pairs, or values by position, and reports whether the line made sense.
func (w *Wiring) readPlain(source string, text []byte, unixMs int64) (sound bool) {
	w.begin(nmea.Sentence{TimeOfDayS: math.NaN(), DateS: math.NaN()})
	values, unreadable := 0, false
	fields(text, func(name []byte, value float64) {
		if mapped := w.named(source, name, value); math.IsNaN(value) {
			unreadable = unreadable || mapped
		} else if mapped || slices.Contains(text, '=') {
			values++
		}
	})
	if slices.ContainsFunc(w.out.Readings, func(r nmea.Reading) bool { return r.Channel == nmea.Latitude }) {
		if !slices.ContainsFunc(w.out.Readings, func(r nmea.Reading) bool { return r.Channel == nmea.Longitude }) {
			return false
		}
		// Such a fix has no tag, so it is taken to be as old as a receiver's usually is.
		const dayMs, usualAgeMs = 86400_000, 250
		tagMs := unixMs - usualAgeMs
		if w.out.TimeOfDayS = float64(tagMs%dayMs) / 1000; tagMs > 365*dayMs {
			w.out.DateS = float64(tagMs / dayMs * 86400)
		}
	}
	w.finish(unixMs)
	return values > 0 && !unreadable
}

func (w *Wiring) begin(s nmea.Sentence) {
	s.Readings = w.out.Readings[:0]
	w.out, w.delaysS = s, w.delaysS[:0]
}

func (w *Wiring) add(r nmea.Reading, delayS float64) {
	w.out.Readings, w.delaysS = append(w.out.Readings, r), append(w.delaysS, delayS)
}

func (w *Wiring) finish(unixMs int64) {
	w.drives.derive(w, unixMs)
	w.take(&w.out, w.delaysS)
}

// calibrate adds a sentence's reading as the first signal for it says.
func (w *Wiring) calibrate(source string, r nmea.Reading) {
	for _, s := range w.signals {
		same := s.channel == r.Channel || s.channel == nmea.Azimuth && r.Channel == nmea.AzimuthOrder
		if same && s.field == "" && s.hears(source) && (s.Number == nil || s.number() == r.Number) {
			if r.Value = s.calibrated(r.Value); !s.Ignore {
				w.add(r, s.DelayS)
			}
			return
		}
	}
	w.add(r, 0)
}

// named adds a named value to each channel that it is mapped to, and reports whether there is one.
func (w *Wiring) named(source string, name []byte, raw float64) (mapped bool) {
	field := textfile.FieldName(string(name))
	add := func(s signal) {
		own := channels[s.Channel]
		if mapped = true; !s.Ignore && s.calibrated(raw) >= own.low && s.calibrated(raw) <= own.high {
			w.add(nmea.Reading{Channel: own.channel, Number: s.number(), Value: s.calibrated(raw)}, s.DelayS)
		}
	}
	for _, s := range w.signals {
		if s.field != "" && s.field == field && s.hears(source) {
			add(s)
		}
	}
	if _, isChannel := channels[field]; !mapped && isChannel {
		add(signal{Signal: trial.Signal{Channel: field}})
	}
	return mapped
}
