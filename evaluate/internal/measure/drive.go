package measure

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/sensors/nmea"
)

const (
	// StopOrder is the largest lever position that means stop.
	StopOrder = 0.03
	// StoppedShare of its approach speed makes a shaft stopped, and astern in reverse.
	StoppedShare = 0.05

	minShaftRPM     = 20
	minPitchPercent = 10
	maxShaftGapS    = 3
)

// Drive is one propeller's speed or pitch, as a share of its approach value. Ahead is learnt from the
// approach, since a shaft's sign only tells which way it turns.
type Drive struct {
	history.Signal
	Approach float64
}

// Drives is every propeller that drove the approach ending at a time, from the approach on.
func Drives(h *history.History, approachEndS float64) []Drive {
	share := func(s *history.Stream, least float64) (Drive, bool) {
		approach := s.Points.Between(approachEndS-approachS, approachEndS-1).Median()
		points := s.Points.Between(approachEndS-leadS, h.Now).Scaled(1 / approach).Despiked(0.3)
		return Drive{history.Signal{Source: s.Source, Series: points}, approach}, math.Abs(approach) > least
	}
	var drives []Drive
	for _, shaft := range h.Shafts() {
		drive, turning := share(shaft, minShaftRPM)
		if !turning {
			continue
		}
		lowest, _ := drive.Range()
		for _, pitch := range h.Streams(nmea.Pitch) {
			if pitch.Source != shaft.Source || pitch.Number != shaft.Number || lowest < -StoppedShare {
				continue
			}
			byPitch, set := share(pitch, minPitchPercent)
			if lowestPitch, _ := byPitch.Range(); set && lowestPitch < 0.5 {
				drive = byPitch
			}
		}
		drives = append(drives, drive)
	}
	return drives
}

// lastToPass is when the last of the drives fell to a share; unknown unless every one was seen to.
func lastToPass(drives []Drive, share, after float64) fit.Estimate {
	last := fit.Unknown
	for _, d := range drives {
		smooth := d.Series
		if d.Noise() > 0.008 {
			smooth = d.Smoothed(0.5)
		}
		t := smooth.FirstBelow(share, after)
		gap := d.GapAt(t)
		if math.IsNaN(t) || gap > maxShaftGapS {
			return fit.Unknown
		}
		if !(t <= last.Value) {
			last = fit.Estimate{Value: t, Uncertainty: 0.1 + gap/2}
		}
	}
	return last
}

// fallStart is when the first of the drives began to fall, around a rough time.
func fallStart(drives []Drive, roughS float64) fit.Estimate {
	first := fit.Unknown
	for _, d := range drives {
		fallen := d.FirstBelow(0.6, roughS-approachS)
		if math.IsNaN(fallen) {
			continue
		}
		end := d.Index(fallen)
		start := end
		for start > 0 && d.Series[start].V < 0.92 {
			start--
		}
		start = min(d.Index(d.Series[start].T-max(4, fallen-d.Series[start].T)), max(0, start-4))
		if onset := d.Series[start : end+1].Onset(); !(onset.Value >= first.Value) {
			first = onset
		}
	}
	return first
}

// stopOrder is the first order to stop or go astern between two times.
func stopOrder(h *history.History, from, to float64) (_ fit.Estimate, source string) {
	first := fit.Unknown
	for _, stream := range h.Streams(nmea.EngineOrder) {
		orders := stream.Points.Between(from-history.LeadInS+leadS, to)
		for i := orders.Index(from); i < len(orders); i++ {
			if IsStopOrder(orders[:i+1]) {
				if order := orderTime(orders[:i+1]); !(order.Value >= first.Value) {
					first, source = order, stream.Source
				}
				break
			}
		}
	}
	return first, source
}

// IsStopOrder reports whether the last of some orders is a new one to stop or go astern.
func IsStopOrder(orders fit.Series) bool {
	n := len(orders)
	if n == 0 || orders[n-1].V > StopOrder {
		return false
	}
	return n == 1 || orders[n-2].V > StopOrder || orders[n-2].V >= -StopOrder && orders[n-1].V < -StopOrder
}

// orderTime is when the lever started on its way to the last of some orders.
func orderTime(orders fit.Series) fit.Estimate {
	const longestPullS, longestPauseS = 6, 1.2
	i := len(orders) - 1
	for i >= 2 && orders[i-1].V < orders[i-2].V-0.02 && orders[i].T-orders[i-1].T < longestPauseS &&
		orders.Last().T-orders[i-1].T < longestPullS {
		i--
	}
	if i < 3 {
		return fit.Estimate{Value: orders[i].T, Uncertainty: 0.05}
	}
	// A lever that reports at a steady pace was moved at some time since its last report; one that
	// reports out of turn does so because it has just been moved.
	sinceLast, pace := orders[i].T-orders[i-1].T, orders[:i].Period()
	repeats := slices.ContainsFunc(orders[max(0, i-4):i-1], func(p fit.Point) bool { return math.Abs(p.V-orders[i-1].V) < 0.02 })
	if sinceLast < 0.85*pace || !repeats {
		return fit.Estimate{Value: orders[i].T, Uncertainty: 0.05}
	}
	return fit.Estimate{Value: orders[i].T - sinceLast/2, Uncertainty: sinceLast / 2}
}
