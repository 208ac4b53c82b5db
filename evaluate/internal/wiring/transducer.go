package wiring

import (
	"bytes"
	"slices"
	"strings"

	"navtrial/sensors/nmea"
)

// transducer is an XDR value's type and unit, with how well they suit a channel.
type transducer struct {
	kind, unit byte
	fit        int
}

// How well a transducer suits a channel.
const (
	unfit   = iota
	raw     // a voltage or the like, which the signal's scale makes into the quantity
	generic // its type says nothing
	native
)

// natives is the type and unit in which an XDR gives a channel's own quantity.
var natives = map[string]string{"rudder_deg": "AD", "rudder_order_deg": "AD", "heading_deg": "AD", "course_deg": "AD", "azimuth_deg": "AD", "heel_deg": "AD",
	"rate_of_turn_deg_min": "AD", "pitch_percent": "AP", "engine_order": "AP", "shaft_rpm": "TR", "engine_rpm": "TR", "depth_m": "DM"}

func fitOf(s signal, m nmea.Measurement) int {
	own, isContact := natives[s.Channel], channels[s.Channel].channel >= nmea.SteeringFault
	switch {
	case own != "" && m.Type == own[0] && (m.Unit == own[1] || m.Unit == 0) || isContact && m.Type == 'S':
		return native
	case (m.Type == 'G' || m.Type == 0) && (m.Unit == 0 || own != "" && m.Unit == own[1]):
		return generic
	// Temperatures, pressures, humidities and volumes never stand for any of ours.
	case (s.Scale != nil || isContact) && !strings.ContainsRune("CPHVLEW", rune(m.Type)):
		return raw
	}
	return unfit
}

// fits reports whether a value may feed a signal. Gateways give one name, such as ENGINE#0, to several
// quantities; only the kind that suits best is taken.
func (w *Wiring) fits(source string, s signal, m nmea.Measurement) bool {
	key, own := source+"/"+s.Channel+"/"+s.field, transducer{m.Type, m.Unit, fitOf(s, m)}
	if own.fit > w.bestFits[key].fit {
		w.bestFits[key] = own
	}
	return own.fit != unfit && own == w.bestFits[key]
}

func (w *Wiring) readTransducers(source string) {
	hasHeel := has(w.out.Readings, nmea.Heel)
	for m := range w.decoder.Measurements {
		isHeel := hasHeel && (bytes.EqualFold(m.Name, []byte("roll")) || bytes.EqualFold(m.Name, []byte("heel")))
		if isHeel && w.mapsFields && slices.ContainsFunc(w.signals, func(s signal) bool { return s.channel == nmea.Heel && s.field != "" }) {
			w.out.Readings, w.delaysS, hasHeel = w.out.Readings[1:], w.delaysS[1:], false // the signal gives it instead
		}
		if !w.named(source, m.Name, m.Value, &m) && !isHeel {
			w.Unused.count(source, m.Name, Unmapped)
		}
	}
}
