package history

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"navtrial/sensors/nmea"
)

// Fix is one position of a receiver's antenna, with the velocity that came with it.
type Fix struct {
	ArrivalS, TimeOfDayS      float64
	LatitudeDeg, LongitudeDeg float64
	SpeedMps, CourseDeg       float64 // NaN where they were not sent
}

// Receiver is the fixes from one source, in order of arrival. Talkers are not told apart, since one
// receiver may switch between GP and GN.
type Receiver struct {
	Source string
	Fixes  []Fix
	early  Fix // a VTG that came ahead of its position
}

func (r *Receiver) index(t float64) int {
	return sort.Search(len(r.Fixes), func(i int) bool { return r.Fixes[i].ArrivalS >= t })
}

// Between is the fixes that arrived between two times.
func (r *Receiver) Between(from, to float64) []Fix { return r.Fixes[r.index(from):r.index(to+1e-5)] }

// Receivers is every source of fixes.
func (h *History) Receivers() []*Receiver { return h.receivers }

// Fixes is those of the one receiver that serves between two times.
func (h *History) Fixes(from, to float64) (source string, fixes []Fix) {
	var best merit
	for _, r := range h.receivers {
		own := r.Between(from, to)
		if len(own) == 0 {
			continue
		}
		m, last := merit{count: len(own)}, from
		for i := 0; i < len(own) && len(h.receivers) > 1; i++ {
			m.gapS, last = max(m.gapS, own[i].ArrivalS-last), own[i].ArrivalS
		}
		m.gapS = max(m.gapS, to-own[len(own)-1].ArrivalS)
		if fixes == nil || m.beats(best) {
			source, fixes, best = r.Source, own, m
		}
	}
	return source, fixes
}

func (h *History) addFix(p *port, t float64, s *nmea.Sentence) {
	nan := math.NaN()
	fix := Fix{t, s.TimeOfDayS, nan, nan, nan, nan}
	for _, r := range s.Readings {
		switch r.Channel {
		case nmea.Latitude:
			fix.LatitudeDeg = r.Value
		case nmea.Longitude:
			fix.LongitudeDeg = r.Value
		case nmea.GroundSpeed:
			fix.SpeedMps = r.Value
		case nmea.Course:
			fix.CourseDeg = r.Value
		}
	}
	r := h.receiver(p.source)
	switch {
	case r == nil:
	case math.IsNaN(fix.LatitudeDeg):
		r.addVelocity(fix)
	case !math.IsNaN(fix.TimeOfDayS) && r.addPosition(fix):
		h.took(p, nil, r)
	}
}

func (h *History) receiver(source string) *Receiver {
	for _, r := range h.receivers {
		if r.Source == source {
			return r
		}
	}
	if len(h.receivers) == maxStreamsPerChannel {
		return nil
	}
	r := &Receiver{Source: source}
	h.receivers = append(h.receivers, r)
	slices.SortFunc(h.receivers, func(a, b *Receiver) int { return cmp.Compare(a.Source, b.Source) })
	return r
}

// A VTG within trailingShare of a period after a position is that one's; a later one is the next one's.
const trailingShare = 0.6

func (r *Receiver) periodS() float64 {
	if n := len(r.Fixes); n >= 2 {
		// In a burst only the tags tell.
		return min(2, max(r.Fixes[n-1].ArrivalS-r.Fixes[n-2].ArrivalS, r.Fixes[n-1].TimeOfDayS-r.Fixes[n-2].TimeOfDayS))
	}
	return 1
}

func (r *Receiver) addPosition(fix Fix) (isNew bool) {
	// No receiver sends floodFixes in floodS.
	const floodFixes, floodS = 50, 0.5
	// RMC, GGA and GLL repeat one fix, rounded differently.
	const sameDeg, repeatsWithin = 2e-5, 3
	for i := len(r.Fixes) - 1; i >= max(0, len(r.Fixes)-repeatsWithin); i-- {
		f := &r.Fixes[i]
		if f.TimeOfDayS == fix.TimeOfDayS && math.Abs(f.LatitudeDeg-fix.LatitudeDeg) < sameDeg &&
			math.Abs(f.LongitudeDeg-fix.LongitudeDeg) < sameDeg {
			if !math.IsNaN(fix.SpeedMps) {
				f.SpeedMps, f.CourseDeg = fix.SpeedMps, fix.CourseDeg
			}
			return false
		}
	}
	if n := len(r.Fixes); n > 0 && fix.ArrivalS < r.Fixes[n-1].ArrivalS+minStepS {
		// Fixes that were held up come in a burst, and each still has its own tag; a flood does not.
		if math.Abs(fix.TimeOfDayS-r.Fixes[n-1].TimeOfDayS) < minStepS || n > floodFixes && r.Fixes[n-floodFixes].ArrivalS > fix.ArrivalS-floodS {
			return false
		}
		fix.ArrivalS = max(fix.ArrivalS, r.Fixes[n-1].ArrivalS)
	}
	if math.IsNaN(fix.SpeedMps) && fix.ArrivalS-r.early.ArrivalS < (1-trailingShare)*r.periodS() {
		fix.SpeedMps, fix.CourseDeg = r.early.SpeedMps, r.early.CourseDeg
	}
	r.Fixes = append(r.Fixes, fix)
	return true
}

// addVelocity gives a VTG, which has no time tag, to the position of its burst.
func (r *Receiver) addVelocity(velocity Fix) {
	if n := len(r.Fixes); n > 0 && velocity.ArrivalS-r.Fixes[n-1].ArrivalS < trailingShare*r.periodS() {
		if last := &r.Fixes[n-1]; math.IsNaN(last.SpeedMps) {
			last.SpeedMps, last.CourseDeg = velocity.SpeedMps, velocity.CourseDeg
		}
		return
	}
	r.early = velocity
}
