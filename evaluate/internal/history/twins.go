package history

import (
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/sensors/nmea"
)

// twins is what a sender has lately said of its first rudder, and of its second.
type twins struct {
	sender  string
	talker  [2]byte
	channel nmea.Channel
	last    [2]fit.Point
}

// has reports whether the sender has lately given one of the two.
func (w twins) has(number int, t float64) bool {
	return w.last[number].T != 0 && t-w.last[number].T < StaleS
}

// ofTwins is the one angle that stands for twin rudders: the first, unless the trial says otherwise.
// They may come in one sentence or in two, and from a sensor each.
func (h *History) ofTwins(p *port, t float64, s *nmea.Sentence, i int) (_ nmea.Reading, serves bool) {
	r := s.Readings[i]
	at := slices.IndexFunc(p.twins, func(own twins) bool {
		return own.channel == r.Channel && own.talker == s.Talker && own.sender == s.Sender
	})
	if at < 0 {
		at, p.twins = min(len(p.twins), maxStreamsPerChannel), append(p.twins[:min(len(p.twins), maxStreamsPerChannel)], twins{sender: s.Sender, talker: s.Talker, channel: r.Channel})
	}
	for _, own := range s.Readings {
		if own.Channel == r.Channel {
			p.twins[at].last[min(own.Number, 1)] = fit.Point{T: t, V: own.Value}
		}
	}
	pair, number := p.twins[at], int(min(r.Number, 1))
	for _, port := range h.ports {
		for _, other := range port.twins {
			if !pair.has(1-number, t) && other.channel == r.Channel && other.has(1-number, t) && !other.has(number, t) {
				pair.last[1-number] = other.last[1-number]
			}
		}
	}
	both := pair.has(1-number, t)
	if r.Number = 0; both && h.Trial.Instruments.Rudder == "mean" {
		r.Value = (pair.last[0].V + pair.last[1].V) / 2
	}
	return r, !both || (number == 0) != (h.Trial.Instruments.Rudder == "port")
}
