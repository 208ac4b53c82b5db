package history

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
)

// Pace is when a sender speaks.
type Pace uint8

// The paces.
const (
	Steady   Pace = iota // each sample is a fresh reading
	OnChange             // it is silent while the value stands
	Held                 // it repeats a value until the next reading, as a table's cell does
)

// pacing is what a stream has shown of its pace. The three times spare a steady stream any search.
type pacing struct {
	pace      Pace
	readsS    float64 // between the readings, unless the pace is steady
	repeatedS float64 // a value last came twice in quick succession
	livelyS   float64 // it last changed twice running
	silentS   float64 // a silence last ended
}

// watchPace looks at the newest sample. Only what has come since a time is evidence.
func (s *Stream) watchPace(sinceS float64) {
	n := len(s.Points)
	if n < 3 {
		return
	}
	a, b, c := s.Points[n-3], s.Points[n-2], s.Points[n-1]
	if c.V == b.V {
		if c.T-b.T < heartbeatS {
			if s.repeatedS = c.T; s.pace == OnChange {
				s.pace = Steady
			}
		}
		return
	}
	if b.V != a.V {
		s.livelyS = a.T
	}
	if pauseS := b.T - a.T; pauseS > leastPauseS && pauseS > silenceTimes*(c.T-b.T) {
		s.silentS = b.T
	}
	s.pace = Steady
	if s.repeatedS <= sinceS && s.silentS > sinceS && ordinary[s.channel].Rests {
		s.findOnChange(s.Points[s.Points.Index(sinceS):])
	} else if s.livelyS <= sinceS && !s.isOrder() {
		s.findHeld(s.Points[s.Points.Index(sinceS):])
	}
}

// findOnChange tells a sender on change from lines that come in bursts, or that were lost: it is never quick with mere noise.
func (s *Stream) findOnChange(points fit.Series) {
	pauses := make([]float64, 0, len(points))
	for i := 1; i < len(points); i++ {
		pauses = append(pauses, points[i].T-points[i-1].T)
	}
	if len(pauses) < 2 {
		return
	}
	quickS := max(minStepS, min(fit.Quantile(slices.Clone(pauses), 0.1), pauses[len(pauses)-1]))
	var changes []float64
	var silentS, pairs, onward, last float64
	for i, pauseS := range pauses {
		change := points[i+1].V - points[i].V
		if pauseS > silenceTimes*quickS {
			silentS, last = silentS+pauseS, 0
			continue
		}
		if last != 0 {
			pairs++
		}
		if change*last > 0 {
			onward++
		}
		changes, last = append(changes, math.Abs(change)), change
	}
	if silentS > silentShare*(points.Last().T-points[0].T) && len(changes) > 0 &&
		(pairs > 0 && onward >= onwardShare*pairs || slices.Min(changes) >= bandShare*fit.Quantile(changes, 0.25)) {
		s.pace, s.readsS = OnChange, quickS
	}
}

// findHeld tells a held value from a staircase: it changes on a beat of its own, and by leaps.
func (s *Stream) findHeld(points fit.Series) {
	var dwellsS, changes []float64
	changedS := math.NaN()
	for i := 1; i < len(points); i++ {
		if change := math.Abs(s.change(points[i-1].V, points[i].V)); change > 0 {
			if changes = append(changes, change); !math.IsNaN(changedS) {
				dwellsS = append(dwellsS, points[i].T-changedS)
			}
			changedS = points[i].T
		}
	}
	if len(dwellsS) < leastRenewals {
		return
	}
	rowS, beatS := (points.Last().T-points[0].T)/float64(len(points)-1), fit.Quantile(slices.Clone(dwellsS), 0.4)
	offBeat := func(dwellS float64) bool { return math.Abs(dwellS-beatS*max(1, math.Round(dwellS/beatS))) > 1.1*rowS }
	if beatS >= leastHeldS && !slices.ContainsFunc(dwellsS, offBeat) && fit.Quantile(changes, 1-leapShare) > leapSteps*slices.Min(changes) {
		s.pace, s.readsS = Held, beatS
	}
}

// Between is the stream's readings between two times: without those of a second sender, without a held value's
// repeats, and with what a sender on change has left unsaid.
func (s *Stream) Between(from, to float64) fit.Series {
	switch {
	case s.pace == Held:
		return s.renewals(from, to)
	case s.pace == OnChange && !s.isOrder():
		return s.filledIn(from, min(to, *s.nowS))
	}
	points, _ := s.unmixed(from, to)
	return points
}

func (s *Stream) renewals(from, to float64) (fresh fit.Series) {
	const lateShare = 1.1 // of the beat, after which an unchanged value counts as read again
	first := s.Points.Index(from)
	for first > 0 && first < len(s.Points) && s.Points[first].V == s.Points[first-1].V && s.Points[first].T > from-3*s.readsS {
		first--
	}
	for _, p := range s.Points[first:s.Points.Index(to+1e-5)] {
		if last := fresh.Last(); p.V != last.V {
			fresh = append(fresh, p)
		} else if p.T >= last.T+lateShare*s.readsS {
			fresh = append(fresh, fit.Point{T: last.T + s.readsS, V: p.V})
		}
	}
	return fresh.Between(from, to)
}

// filledIn repeats each value at the sender's own pace, up to the next. A silence that ends in a leap was a real gap.
func (s *Stream) filledIn(from, to float64) (filled fit.Series) {
	const finestS, leapTimes = 0.1, 3
	stepS, largest := max(finestS, s.readsS), 0.0
	for i := 1; i < len(s.Points); i++ {
		if s.Points[i].T-s.Points[i-1].T <= silenceTimes*stepS {
			largest = max(largest, math.Abs(s.Points[i].V-s.Points[i-1].V))
		}
	}
	for i := max(0, s.Points.Index(from)-1); i < len(s.Points) && s.Points[i].T <= to+1e-5; i++ {
		p := s.Points[i]
		filled = append(filled, p)
		if i+1 == len(s.Points) {
			for n := max(1, math.Ceil((from-p.T)/stepS)); p.T+(n+1)*stepS <= to; n++ { // a change may be on its way
				filled = append(filled, fit.Point{T: p.T + n*stepS, V: p.V})
			}
		} else if next := s.Points[i+1]; math.Abs(next.V-p.V) <= leapTimes*largest {
			for n := math.Floor((next.T-p.T)/stepS - 0.5); n >= 1; n-- {
				filled = append(filled, fit.Point{T: next.T - n*stepS, V: p.V})
			}
		}
	}
	return filled.Between(from, to)
}
