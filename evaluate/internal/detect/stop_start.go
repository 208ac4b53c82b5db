package detect

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/sensors/nmea"
)

// This file finds where a stop may have begun: at an order, or at the fall of a shaft.

func (d *stop) lookForStart(changed history.Changed) {
	h := d.w.h
	if changed.Has(nmea.EngineOrder) {
		for _, s := range h.Streams(nmea.EngineOrder) {
			if h.Fresh(s.Points.Last().T) && reconcile.IsStopOrder(s.Points) {
				// An order astern that follows one ahead is a stop, wherever a compass points.
				d.consider(reconcile.OrderTime(s.Points).Value, len(s.Points) == 1 || s.Points[len(s.Points)-2].V > reconcile.StopOrder)
				return
			}
		}
	}
	for _, streams := range [2][]*history.Stream{h.Shafts(), h.Streams(nmea.Pitch)} {
		for _, s := range streams {
			if d.active || !h.Fresh(s.Points.Last().T) {
				continue
			}
			if fell := fallStart(s.Points, h.Now, reconcile.FallenShare); !math.IsNaN(fell) {
				d.consider(fell, false)
			} else if len(h.Streams(nmea.EngineOrder)) == 0 { // a freewheeling shaft never falls that far
				if fell := fallStart(s.Points, h.Now, reconcile.IdleShare); !math.IsNaN(fell) {
					d.consider(fell, false)
					d.quiet = !d.w.armedFor(result.KindStopping)
				}
			}
		}
	}
}

// fallsS is how long a slow, a usual and a declutched shaft may take to fall.
var fallsS = [...]float64{45, 15, 3}

// fallStart is roughly when a signal left its level, if its newest two samples have just fallen to a share of it.
func fallStart(s fit.Series, now, share float64) float64 {
	n := len(s)
	if n < 4 || s[n-1].V/s[n-3].V >= 1 || s[n-2].V/s[n-3].V >= 1 {
		return math.NaN()
	}
	for _, agoS := range fallsS {
		i := s.Index(now - agoS)
		if i >= n-3 {
			continue
		}
		level := s[i].V
		fallen := func(back int) bool { return s[n-back].V/level <= share }
		// The level is noisy, so a sample on the bound may be on either side of it from one look to the next.
		if math.Abs(level) < leastLevel || !fallen(1) || !fallen(2) || fallen(3) && fallen(4) {
			continue
		}
		for last := n - 1; last > i; last-- {
			if s[last].V/level > levelShare {
				return s[last].T
			}
		}
	}
	return math.NaN()
}

func (d *stop) consider(roughS float64, wentAhead bool) {
	const creepingKmh = 3 // slower than this is a manoeuvre in port, and not worth a word
	if !d.w.looksFor(result.KindStopping) || d.overUntilS != 0 && roughS < d.overUntilS {
		return
	}
	switch kmh := d.w.approachKmh(roughS); {
	case d.w.armedFor(result.KindStopping) || kmh >= underWayKmh && (wentAhead || !d.w.h.MakesSternway(roughS)):
		d.begin(roughS)
	case kmh >= underWayKmh:
		d.w.missed(begunOnly, roughS, finding.New(finding.Note, "stop-stern-first", "speed_kmh", kmh))
	case roughS < d.lastAsternS+maxCoastS: // the end of the last stop's astern power
	case math.IsNaN(kmh):
		d.w.missed(begunOnly, roughS, finding.New(finding.Note, "stop-without-fix"))
	case kmh < underWayKmh && (kmh > creepingKmh || d.w.h.ReversedSpeedKmh(roughS-reconcile.ApproachS, roughS) >= underWayKmh && d.w.lookout.rank < begunOnly):
		d.w.missed(begunOnly, roughS, finding.New(finding.Note, "stop-too-slow", "speed_kmh", kmh, "least_kmh", underWayKmh))
	}
}
