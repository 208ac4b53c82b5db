package history

import (
	"slices"

	"navtrial/sensors/nmea"
)

// A plotter or a multiplexer may send everything again, late, on a port of its own. Its fixes give it away.

// noteCopy marks a port whose newest fix came earlier, digit for digit, on another.
func (h *History) noteCopy(p *port, r *Receiver) {
	fix := r.last()
	for _, other := range h.receivers {
		if other.Port == r.Port || fix.Untagged {
			continue
		}
		// Only the place at which its clock puts that fix is looked at.
		atS := fix.ArrivalS - fix.lagS(other.last())
		if atS < fix.ArrivalS-copyLateS && slices.ContainsFunc(other.Between(atS-otherClockS, fix.ArrivalS-copyLateS), fix.isCopyOf) {
			if !p.isCopy(fix.ArrivalS) {
				h.dropCopies(p)
			}
			p.copiedS, r.copiedS = fix.ArrivalS, fix.ArrivalS
		}
	}
}

func (f *Fix) isCopyOf(other Fix) bool {
	return f.TimeOfDayS == other.TimeOfDayS && f.LatitudeDeg == other.LatitudeDeg && f.LongitudeDeg == other.LongitudeDeg
}

func (p *port) isCopy(t float64) bool { return p.copiedS != 0 && t < p.copiedS+StaleS }

// hasOriginal reports whether another port has a stream under the same name.
func (h *History) hasOriginal(port string, channel nmea.Channel, talker [2]byte, number uint8) bool {
	return slices.ContainsFunc(h.streams[channel], func(s *Stream) bool { return s.Port != port && s.Talker == talker && s.Number == number })
}

func (h *History) dropCopies(p *port) {
	p.samples = slices.DeleteFunc(p.samples, func(s sample) bool { return s.stream != nil })
	for channel, streams := range h.streams {
		h.streams[channel] = slices.DeleteFunc(slices.Clone(streams), func(s *Stream) bool {
			return s.Port == p.source && h.hasOriginal(s.Port, s.channel, s.Talker, s.Number)
		})
	}
}
