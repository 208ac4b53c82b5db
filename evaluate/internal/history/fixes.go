package history

import (
	"cmp"
	"math"
	"sort"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/sensors/nmea"
)

// Fix is one position of a receiver's antenna, with the velocity that came with it.
type Fix struct {
	ArrivalS, TimeOfDayS      float64
	LatitudeDeg, LongitudeDeg float64
	SpeedMps, CourseDeg       float64 // NaN where they were not sent
	DateS                     float64 // likewise
	Untagged                  bool    // it came with no time, and is taken to be as old as a fix usually is

	ownVelocity bool // it came in the position's sentence
}

const (
	dayS = 86400
	// UsualDelayS lies between a fix's time and its arrival.
	UsualDelayS = 0.25
)

// lagS is the fix's arrival less its tag, against that of another.
func (f *Fix) lagS(other *Fix) float64 {
	return plane.Wrapped(f.ArrivalS-f.TimeOfDayS-other.ArrivalS+other.TimeOfDayS, dayS)
}

// Receiver is the fixes from one device, in order of arrival.
type Receiver struct {
	Source, Port string
	Fixes        []Fix

	sender      string
	talker      [2]byte // empty for those of GNSS, between which one receiver may switch
	untagged    bool
	dates       fit.Series // the UTC of its time messages, if its fixes have none
	velocityAtS float64    // when it last sent a velocity in a sentence of its own
	copiedS     float64    // when it last gave a fix that another port had given before
	early       Fix        // a VTG that came ahead of its position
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
	if r := h.Receiver(from, to); r != nil {
		return r.Source, r.Between(from, to)
	}
	return "", nil
}

func (h *History) addFix(p *port, t float64, s *nmea.Sentence) {
	nan := math.NaN()
	fix := Fix{ArrivalS: t, TimeOfDayS: s.TimeOfDayS, LatitudeDeg: nan, LongitudeDeg: nan, SpeedMps: nan, CourseDeg: nan, DateS: s.DateS}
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
	if math.IsNaN(fix.LatitudeDeg) {
		if r := h.velocityReceiver(p, s); r != nil {
			r.addVelocity(fix)
		}
		return
	}
	if fix.ownVelocity, fix.Untagged = !math.IsNaN(fix.SpeedMps), math.IsNaN(fix.TimeOfDayS); fix.Untagged {
		fix.TimeOfDayS, fix.DateS = math.Mod(t-UsualDelayS+dayS, dayS), nan
		if dateS := math.Floor((t-UsualDelayS)/dayS) * dayS; dateS > 365*dayS {
			fix.DateS = cmp.Or(fit.FirstKnown(s.DateS, 0), dateS)
		}
	}
	if r := h.receiverOf(p, s, &fix); r != nil && r.addPosition(&fix) {
		h.took(p, nil, r)
		h.noteCopy(p, r)
	}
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

func (r *Receiver) addPosition(fix *Fix) (isNew bool) {
	// No receiver sends floodFixes in floodS.
	const floodFixes, floodS = 50, 0.5
	if f := r.repeatedBy(fix); f != nil {
		if fix.ownVelocity && !f.ownVelocity {
			f.SpeedMps, f.CourseDeg, f.ownVelocity = fix.SpeedMps, fix.CourseDeg, true
		}
		f.DateS = fit.FirstKnown(f.DateS, fix.DateS)
		return false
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
	r.Fixes = append(r.Fixes, *fix)
	return true
}

// repeatedBy is the recent fix that another sentence gives again, or nil. RMC, GGA and GLL round it differently.
func (r *Receiver) repeatedBy(fix *Fix) *Fix {
	const sameDeg, repeatsWithin = 2e-5, 3
	// With no time to tell, the same digits within sameS are one fix. A bus sends each fix once.
	const sameDigitsDeg, sameS = 1e-6, 0.6
	for i := len(r.Fixes) - 1; i >= max(0, len(r.Fixes)-repeatsWithin); i-- {
		f := &r.Fixes[i]
		if f.TimeOfDayS != fix.TimeOfDayS && !fix.Untagged {
			continue
		}
		apartDeg := max(math.Abs(f.LatitudeDeg-fix.LatitudeDeg), math.Abs(f.LongitudeDeg-fix.LongitudeDeg))
		if f.TimeOfDayS == fix.TimeOfDayS && apartDeg < sameDeg || fix.Untagged && apartDeg < sameDigitsDeg && fix.ArrivalS-f.ArrivalS < sameS && !(fix.ownVelocity && f.ownVelocity) && r.sender == "" {
			return f
		}
	}
	return nil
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

// Repeats reports whether a fix has the very place and speed of another.
func (f Fix) Repeats(other Fix) bool {
	return f.LatitudeDeg == other.LatitudeDeg && f.LongitudeDeg == other.LongitudeDeg && f.SpeedMps == other.SpeedMps
}
