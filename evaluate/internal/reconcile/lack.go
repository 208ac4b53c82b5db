package reconcile

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/history"
	"navtrial/sensors/nmea"
)

// The signals that a run can need, beside the quantities that have witnesses.
const (
	Fix        = "gnss-fix"
	Heading    = "heading" // from a compass, or else from the rate of turn
	ShaftSpeed = "shaft-speed"
)

// Lack is how long a signal has given no fresh reading. A frozen one gives none.
type Lack struct {
	Signal string
	ForS   float64 // infinite if it has not been heard
	// The signal is overdue after DueS, and lost after MostS.
	DueS, MostS float64
}

// Overdue reports whether a reading should have come by now.
func (l Lack) Overdue() bool { return l.ForS > l.DueS }

// Lost reports whether the gap is longer than a run may ride through.
func (l Lack) Lost() bool { return l.ForS > l.MostS }

// promptS without a reading is no gap for any instrument.
const promptS = 1.2

// Lack tells how a signal stands at a time, which may be later than the last line.
func (v *View) Lack(signal string, now float64) Lack {
	var streams []*history.Stream
	first := func(channels ...nmea.Channel) {
		for _, channel := range channels {
			if len(streams) == 0 {
				streams = v.Streams(channel)
			}
		}
	}
	switch signal {
	case Fix:
		return v.fixLack(now)
	case RateOfTurn:
		first(nmea.RateOfTurn)
		first(history.HeadingChannels...)
	case Heading:
		first(history.HeadingChannels...)
		first(nmea.RateOfTurn)
	case RudderAngle:
		first(history.RudderChannels...)
	case HeelAngle:
		first(nmea.Heel)
	case ShaftSpeed:
		streams = v.Shafts()
	}
	least := Lack{Signal: signal, ForS: math.Inf(1)}
	for _, s := range streams {
		// A dummy speaks for nobody.
		if len(streams) > 1 && isDummy(s) && slices.ContainsFunc(streams, func(other *history.Stream) bool { return !isDummy(other) }) {
			continue
		}
		if own := v.streamLack(signal, s, now); own.ForS < least.ForS {
			least = own
		}
	}
	return least
}

func isDummy(s *history.Stream) bool {
	for _, p := range slices.Backward(s.Points) {
		if p.V != 0 {
			return false
		}
	}
	return true
}

func (v *View) streamLack(signal string, s *history.Stream, now float64) Lack {
	const lookedS = 40
	last, lateS := s.Points.Last(), v.DelayS+v.HeldS()
	l := Lack{signal, now - last.T, promptS + lateS, history.StaleS + lateS}
	if l.ForS <= promptS && !s.Stands() {
		return l
	}
	d := s.Describe(last.T-lookedS, last.T)
	if d.Pace == history.OnChange {
		l.ForS = now - v.Now // it has nothing to say, as long as anything is heard
		return l
	}
	if kept, frozenS := d.WithoutFrozen(s.Between(last.T-lookedS, last.T), math.Inf(1)); frozenS > 0 {
		l.ForS = now - kept.Last().T
	}
	if d.PeriodS > 0 {
		l.DueS, l.MostS = max(promptS, 1.5*d.PeriodS)+lateS, d.StaleAfterS()+lateS
	}
	return l
}

func (v *View) fixLack(now float64) Lack {
	const movingMps, dueS = 0.5, 2.2
	l := Lack{Fix, math.Inf(1), dueS + v.HeldS(), MaxGapS + v.HeldS()}
	for _, r := range v.Receivers() {
		// A receiver that repeats a fix under way, or has never moved, has no new one.
		fixes := r.Fixes
		for n := len(fixes); n > 1 && fixes[n-1].Repeats(fixes[n-2]) && (fixes[n-1].SpeedMps > movingMps || len(v.Receivers()) > 1 && fixes[n-1].Repeats(fixes[0])); n-- {
			fixes = fixes[:n-1]
		}
		l.ForS = min(l.ForS, now-fixes[len(fixes)-1].ArrivalS)
	}
	return l
}
