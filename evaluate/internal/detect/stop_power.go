package detect

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/sensors/nmea"
)

// This file tells whether a stopping vessel has power astern.

// driveGauge reads a shaft or pitch against its approach value.
type driveGauge struct {
	stream   *history.Stream
	approach float64
	lowest   float64 // share so far
}

// power reads the orders and the drives.
func (d *stop) power() (astern, orderedAhead bool, lowest, highest float64) {
	const risesShare = 0.2
	lowest, highest = math.NaN(), math.NaN()
	for i, g := range d.gauges {
		last := g.stream.Points.Last()
		share := last.V / g.approach
		d.signed = d.signed || share < -reconcile.StoppedShare
		d.gauges[i].lowest, d.quiet = min(g.lowest, share), d.quiet && share > reconcile.FallenShare
		if g.lowest < reconcile.IdleShare && share > max(reconcile.FallenShare, g.lowest+risesShare) && d.mayBeUnsigned(share) {
			share = -share
		}
		if last.T > d.w.h.Now-history.LeadInS {
			lowest, highest = min(share, fit.FirstKnown(lowest, share)), max(share, fit.FirstKnown(highest, share))
		}
	}
	astern = lowest < -reconcile.StoppedShare
	orders := d.w.h.Streams(nmea.EngineOrder)
	orderedAhead = len(orders) > 0
	for _, s := range orders {
		order := s.Points.Last()
		astern = astern || order.V < -reconcile.StopOrder
		orderedAhead = orderedAhead && order.V > reconcile.StopOrder && order.T > d.roughS+measure.StopSettleS
	}
	return astern, orderedAhead, lowest, highest
}

// mayBeUnsigned reports whether a shaft that turns again as it did ahead may be going astern: the telegraph
// says so, or there is none and the vessel has not shown otherwise.
func (d *stop) mayBeUnsigned(share float64) bool {
	// Ahead, a vessel settles at about its shaft's share of the approach speed; it does not fall to belowShare of that.
	const slowingMps2, slowerMps, belowShare = 0.004, 0.25, 0.6
	if orders := d.w.h.Streams(nmea.EngineOrder); len(orders) > 0 {
		return slices.ContainsFunc(orders, func(s *history.Stream) bool { return s.Points.Last().V < -reconcile.StopOrder })
	}
	if d.signed || d.firstAsternS == 0 || d.w.h.Now < d.firstAsternS+answersS {
		return !d.signed
	}
	// Its speed is held against that of a while ago, since the latest trend is too noisy.
	last := d.along.Last()
	lostMps := d.along.At(last.T-answersS) - last.V
	tooSlowForAhead := last.V-d.currentMps < belowShare*share*(d.approachMps-d.currentMps) && lostMps > -slowingMps2*answersS
	return tooSlowForAhead || lostMps > slowingMps2*answersS && last.V < d.approachMps-slowerMps
}

func (d *stop) noteAstern(now float64) {
	d.firstAsternS, d.lastAsternS = cmp.Or(d.firstAsternS, now), now
	d.quiet = d.quiet && now < d.firstAsternS+answersS+asternPauseS
}

func (d *stop) followDrive() {
	// A shaft that is above runningShare after answerS has not obeyed.
	const runningShare, answerS = 0.8, 15
	astern, orderedAhead, lowest, highest := d.power()
	if highest > levelShare && len(d.w.h.Streams(nmea.Pitch)) > 0 {
		highest = lowest // with variable pitch the shaft keeps turning, or the pitch is a constant
	}
	if highest <= reconcile.StoppedShare {
		d.pass("B")
	}
	if highest < -reconcile.StoppedShare {
		d.pass("C")
	}
	if astern {
		d.noteAstern(d.w.h.Now)
	} else if d.lastAsternS == 0 && !d.byHand && lowest > runningShare && d.w.h.Now > d.roughS+answerS || d.lastAsternS == 0 && orderedAhead {
		d.active = false // the order was taken back
	}
}
