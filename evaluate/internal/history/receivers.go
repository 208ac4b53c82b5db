package history

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"navtrial/evaluate/internal/plane"
	"navtrial/sensors/nmea"
)

// One port may carry the fixes of several devices: a second receiver, a plotter that sends them again by
// its own clock, a late copy, a dummy. They are told apart by sender and talker, and then by their clocks.

func talkerOf(s *nmea.Sentence) [2]byte {
	if s.Talker[0] == 'G' || s.Talker == [2]byte{'B', 'D'} || s.Talker == [2]byte{'Q', 'Z'} {
		return [2]byte{}
	}
	return s.Talker
}

func (r *Receiver) hears(p *port, s *nmea.Sentence) bool {
	return r.Port == p.source && r.sender == s.Sender && r.talker == talkerOf(s)
}

func (r *Receiver) last() *Fix { return &r.Fixes[len(r.Fixes)-1] }

const (
	// Clocks more than otherClockS apart are two devices', once a time has run backwards.
	otherClockS = 0.3
	// No fix lies elsewhereDeg from the one before.
	elsewhereDeg = 0.005
)

// receiverOf is the device whose fixes a new one continues.
func (h *History) receiverOf(p *port, s *nmea.Sentence, fix *Fix) *Receiver {
	const olderByS = 0.1 // a receiver that has been heard for longer keeps a fix that could be either's
	var nearest *Receiver
	nearestS := math.Inf(1)
	for _, r := range h.receivers {
		if !r.hears(p, s) || r.untagged != fix.Untagged {
			continue
		}
		last := r.last()
		lagS := fix.lagS(last)
		if math.Abs(last.LatitudeDeg-fix.LatitudeDeg) > elsewhereDeg*max(1, fix.ArrivalS-last.ArrivalS) || lagS < -mostHeldS {
			continue
		} else if r.repeatedBy(fix) != nil {
			return r
		}
		if apartS := math.Abs(lagS); apartS < nearestS-olderByS {
			nearest, nearestS = r, apartS
		}
	}
	if nearest != nil && (nearestS < otherClockS || plane.Wrapped(fix.TimeOfDayS-nearest.last().TimeOfDayS, dayS) >= 0) {
		return nearest
	}
	if len(h.receivers) == maxStreamsPerChannel {
		oldest := slices.MinFunc(h.receivers, func(a, b *Receiver) int { return cmp.Compare(a.last().ArrivalS, b.last().ArrivalS) })
		h.receivers = slices.DeleteFunc(h.receivers, func(r *Receiver) bool { return r == oldest })
	}
	r := &Receiver{Source: nmea.Source(p.source, s.Sender), Port: p.source, sender: s.Sender, talker: talkerOf(s), untagged: fix.Untagged}
	h.receivers = append(h.receivers, r)
	slices.SortStableFunc(h.receivers, func(a, b *Receiver) int { return cmp.Compare(a.Source, b.Source) })
	// The stranger may have been the fix before: it ran ahead, and this one is back on the old clock.
	for back := 1; nearest != nil && back <= 2 && back < len(nearest.Fixes); back++ {
		if n := len(nearest.Fixes) - back; math.Abs(fix.lagS(&nearest.Fixes[n-1])) < otherClockS {
			p.samples = slices.DeleteFunc(p.samples, func(own sample) bool { return own.receiver == nearest })
			r.Fixes, nearest.Fixes = slices.Clone(nearest.Fixes[n:]), nearest.Fixes[:n]
			return nearest
		}
	}
	return r
}

// velocityReceiver is the receiver that a course and speed belong to: the sender's own, or else the port's only one.
func (h *History) velocityReceiver(p *port, s *nmea.Sentence) (own *Receiver) {
	var onPort []*Receiver
	for _, r := range h.receivers {
		if r.hears(p, s) && (own == nil || r.last().ArrivalS > own.last().ArrivalS) {
			own = r
		} else if r.Port == p.source && own == nil {
			onPort = append(onPort, r)
		}
	}
	const ownWithinS = 3 // a stranger's serves only while the receiver sends none itself
	switch {
	case own != nil:
		own.velocityAtS = p.lastS
	case len(onPort) == 1 && p.lastS > onPort[0].velocityAtS+ownWithinS:
		return onPort[0]
	}
	return own
}

// Receiver is the one that serves between two times, or nil.
func (h *History) Receiver(from, to float64) (best *Receiver) {
	for _, r := range h.receivers {
		if len(r.Between(from, to)) > 0 && (best == nil || r.beats(best, from, to)) {
			best = r
		}
	}
	return best
}

// beats prefers fixes without gaps, that move, have their time, are clearly faster, come from a GNSS
// receiver itself, have more digits, and are no late copy.
func (r *Receiver) beats(other *Receiver, from, to float64) bool {
	own, others := r.Between(from, to), other.Between(from, to)
	since := min(from, to-contextS)
	longer, othersLonger := r.Between(since, to), other.Between(since, to)
	return cmp.Or(compareGaps(longestGapS(own, from, to), longestGapS(others, from, to)), compareTruths(moves(longer), moves(othersLonger)), compareTruths(other.copiedS > from, r.copiedS > from),
		compareTruths(!r.untagged, !other.untagged), clearlyMore(len(longer), len(othersLonger)), compareTruths(r.talker == [2]byte{}, other.talker == [2]byte{}),
		cmp.Compare(decimals(longer), decimals(othersLonger)), compareTruths(r.Port == other.Port && leads(longer, othersLonger), r.Port == other.Port && leads(othersLonger, longer))) > 0
}

func longestGapS(fixes []Fix, from, to float64) (gapS float64) {
	for _, f := range fixes {
		gapS, from = max(gapS, f.ArrivalS-from), f.ArrivalS
	}
	return max(gapS, to-from)
}

func moves(fixes []Fix) bool {
	return slices.ContainsFunc(fixes, func(f Fix) bool {
		return f.LatitudeDeg != fixes[0].LatitudeDeg || f.LongitudeDeg != fixes[0].LongitudeDeg
	})
}

// decimals is those of the minutes, up to the number that no receiver's noise lets count.
func decimals(fixes []Fix) (most int) {
	const enough, looked = 5, 8
	for _, f := range fixes[max(0, len(fixes)-looked):] {
		for ; most < enough; most++ {
			if scale := 60 * math.Pow10(most); math.Abs(math.Remainder(f.LatitudeDeg*scale, 1))+math.Abs(math.Remainder(f.LongitudeDeg*scale, 1)) < 1e-3 {
				break
			}
		}
	}
	return most
}

// leads reports whether one device's fixes get to a place clearly before another's.
func leads(fixes, others []Fix) bool {
	const leastS, leastM = 0.15, 10
	first, last, middle := fixes[0], fixes[len(fixes)-1], others[len(others)/2]
	i := sort.Search(len(fixes), func(i int) bool { return fixes[i].ArrivalS >= middle.ArrivalS })
	m := plane.NewMap(first.LatitudeDeg, first.LongitudeDeg)
	way := m.Place(last.LatitudeDeg, last.LongitudeDeg)
	if i == len(fixes) || way.Length() < leastM {
		return false
	}
	ahead := m.Place(fixes[i].LatitudeDeg, fixes[i].LongitudeDeg).Minus(m.Place(middle.LatitudeDeg, middle.LongitudeDeg))
	return ahead.Dot(way)/way.Dot(way)*(last.ArrivalS-first.ArrivalS)-(fixes[i].ArrivalS-middle.ArrivalS) > leastS
}
