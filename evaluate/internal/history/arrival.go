package history

import (
	"math"
	"slices"
)

// A multiplexer may hold lines back and hand them over in a burst. Their order and their number still
// tell when they were sent, so a burst is spread over the silence before it.
const (
	// A clump of lines begins after a silence of at least leastSilenceS. One longer than mostHeldS is a break.
	leastSilenceS, mostHeldS = 0.25, 30
	// A clump ends at a pause of this share of its silence, or once it has lasted half as long.
	pauseShare = 0.125
	// An instrument that speaks this often within one clump was held back; twice may be two sentences for one reading.
	leastRepeats = 3
	// mostPerS of silence bounds a clump's samples against a flood.
	mostPerS = 600
)

// Hold is a burst that was spread out.
type Hold struct {
	T      float64
	Source string
	HeldS  float64 // how long its first line had waited
	DoubtS float64 // of the stamps that its lines were given
}

// port follows the arrivals from one source.
type port struct {
	source          string
	firstS, lastS   float64 // of the clump; lastS also while there is none
	silenceS        float64 // before the clump; 0 while there is none
	copiedS         float64 // when it last gave a fix that another port had given before
	lines           int
	samples         []sample
	twins           []twins
	closerThanUsual bool // some samples were let in that are less than minStepS apart
}

// sample is a point of a stream, or a fix, that came in a clump.
type sample struct {
	stream   *Stream
	receiver *Receiver
	line     int
	arrivalS float64
}

func (p *port) endsBy(t float64) bool {
	return t-p.lastS > p.silenceS*pauseShare || t-p.firstS > p.silenceS/2 || !p.hasRoom()
}

func (p *port) hasRoom() bool { return float64(len(p.samples)) < p.silenceS*mostPerS }

func (h *History) took(p *port, stream *Stream, receiver *Receiver) {
	if p.silenceS > 0 {
		p.samples = append(p.samples, sample{stream, receiver, p.lines, p.lastS})
		h.clumped = h.clumped || len(p.samples) >= leastRepeats || p.closerThanUsual
	}
}

// arrive notes a sentence from a source.
func (h *History) arrive(source string, t float64) *port {
	var p *port
	for _, own := range h.ports {
		if own.source == source {
			p = own
			break
		}
	}
	if p == nil {
		if p = (&port{source: source, lastS: t}); len(h.ports) < maxPorts {
			h.ports = append(h.ports, p)
		}
	}
	if p.silenceS > 0 && p.endsBy(t) {
		h.closeClump(p)
	}
	if silenceS := t - p.lastS; p.silenceS == 0 && silenceS >= leastSilenceS && silenceS <= mostHeldS {
		p.firstS, p.silenceS, p.lines = t, silenceS, 0
	}
	if p.lines++; t > p.lastS {
		p.lastS = t
	}
	return p
}

// Settle dates the bursts that have ended by a time, and reports whether none may still be arriving.
func (h *History) Settle(t float64) bool {
	if h.clumped {
		h.clumped = false
		for _, p := range h.ports {
			if p.silenceS > 0 && p.endsBy(t) {
				h.closeClump(p)
			}
			h.clumped = h.clumped || len(p.samples) >= leastRepeats || p.closerThanUsual
		}
	}
	return !h.clumped
}

func (h *History) closeClump(p *port) {
	// A silence this many times what the clump accounts for was in part a real gap.
	const gapTimes = 1.5
	lastedS := p.lastS - p.firstS
	if coveredS := p.coveredS(); coveredS > 2*lastedS+leastSilenceS/2 {
		spanS := p.silenceS + lastedS
		if spanS > gapTimes*coveredS {
			spanS = coveredS
		}
		p.spread(spanS)
		h.Holds = append(h.Holds, Hold{p.lastS, p.source, spanS - lastedS, math.Hypot(lastedS, 2*spanS/float64(p.lines))})
	} else if p.closerThanUsual {
		p.thin()
	}
	p.silenceS, p.samples, p.closerThanUsual = 0, p.samples[:0], false
}

// coveredS is how long the clump's most frequent instrument usually takes to say as much; 0 if none repeats.
func (p *port) coveredS() float64 {
	if len(p.samples) < leastRepeats {
		return 0
	}
	var most sample
	mostCount := 0
	for i, first := range p.samples[:min(len(p.samples), maxChannels)] {
		count := 0
		for _, s := range p.samples[i:] {
			if s.stream == first.stream && s.receiver == first.receiver {
				count++
			}
		}
		// A sender on change is quick after a silence by its nature.
		if count > mostCount && (first.stream == nil || first.stream.pace != OnChange) {
			most, mostCount = first, count
		}
	}
	if mostCount < leastRepeats {
		return 0
	}
	from := p.firstS - p.silenceS - mostHeldS
	if r := most.receiver; r != nil {
		own := r.Fixes[r.index(from):]
		return float64(mostCount) * (own[len(own)-1].ArrivalS - own[0].ArrivalS) / float64(len(own)-1)
	}
	own := most.stream.Points.Between(from, math.Inf(1))
	return float64(mostCount) * (own.Last().T - own.First().T) / float64(len(own)-1)
}

// spread dates the clump's lines evenly over a span that ends with the last of them.
func (p *port) spread(spanS float64) {
	later := map[sample]int{} // how many samples of each instrument follow
	for _, s := range slices.Backward(p.samples) {
		key := sample{stream: s.stream, receiver: s.receiver}
		later[key]++
		earlyS := max(0, s.arrivalS-p.lastS+spanS*float64(p.lines-s.line)/float64(p.lines))
		if s.receiver != nil {
			s.receiver.Fixes[len(s.receiver.Fixes)-later[key]].ArrivalS -= earlyS
		} else {
			s.stream.Points[len(s.stream.Points)-later[key]].T -= earlyS
		}
	}
}

// thin drops what a clump that was no burst let in: the same reading in a second sentence.
func (p *port) thin() {
	for _, s := range p.samples {
		if s.stream == nil {
			continue
		}
		points := s.stream.Points
		kept := max(1, len(points)-len(p.samples))
		for _, point := range points[kept:] {
			if point.T >= points[kept-1].T+minStepS {
				points[kept], kept = point, kept+1
			} else if s.stream.isOrder() {
				points[kept-1].V = point.V
			}
		}
		s.stream.Points = points[:kept]
	}
}

// HeldS is the longest that lines have lately been held back.
func (h *History) HeldS() (longestS float64) {
	for _, hold := range slices.Backward(h.Holds) {
		if hold.T < h.Now-mostHeldS {
			break
		}
		longestS = max(longestS, hold.HeldS)
	}
	return longestS
}

// SettledS is the time up to which no stamp will change.
func (h *History) SettledS() float64 {
	settledS := h.Now
	for i := 0; len(h.Holds) > 0 && i < len(h.ports); i++ {
		if p := h.ports[i]; p.silenceS > 0 && p.source == h.Holds[len(h.Holds)-1].Source {
			settledS = min(settledS, p.firstS-p.silenceS)
		}
	}
	return settledS
}
