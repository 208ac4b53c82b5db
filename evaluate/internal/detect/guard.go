package detect

import (
	"math"

	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
)

// Nothing is ordered on a signal that has stopped. A short gap is ridden through with every forecast blank.
// A longer one ends the run, and gives the helm back.

// releasedS is how long the helmsman is told so: long enough to look up and to steady the vessel.
const releasedS = 20

// Release is a run that ended for the loss of a signal.
type Release struct {
	Signal string
	AtS    float64
}

// worstLack is the signal of a run that is furthest overdue.
func (w *Watch) worstLack(d detector, now float64) (worst reconcile.Lack) {
	if math.IsNaN(d.since()) {
		return worst
	}
	for _, signal := range d.needs() {
		if l := w.h.Lack(signal, now); l.Overdue() && (worst.Signal == "" || l.ForS-l.MostS > worst.ForS-worst.MostS) {
			worst = l
		}
	}
	return worst
}

func (w *Watch) guard(d detector, now float64) {
	if l := w.worstLack(d, now); l.Lost() && (d != w.declared || w.declared.byButton) {
		w.release(d, l.Signal, Because("signal-lost", "quantity", l.Signal, "most_s", math.Round(max(l.MostS, history.StaleS))))
	}
}

func (w *Watch) release(d detector, signal string, reason finding.List) {
	if d.orders() {
		w.released = Release{signal, w.h.Now}
	}
	d.lose(reason)
}

// Released is the loss that has lately given the helm back, if there was one. It counts from when the signal is
// lost, though the run may be ended only by the next line or tick.
func (w *Watch) Released(now float64) (_ Release, lately bool) {
	for _, d := range w.detectors {
		if l := w.worstLack(d, now); l.Lost() && d.orders() {
			return Release{l.Signal, now}, true
		}
	}
	return w.released, w.justReleased() && now < w.released.AtS+releasedS
}

// justReleased reports whether the helmsman may still be steadying the vessel, and nobody has asked for another run.
func (w *Watch) justReleased() bool {
	return w.released.Signal != "" && w.h.Now < w.released.AtS+releasedS && w.armed == nil && !w.declared.active()
}

// withoutWhatLacks takes out of a run's progress all that rests on an overdue signal.
func (w *Watch) withoutWhatLacks(p *Progress, d detector, now float64) *Progress {
	l := w.worstLack(d, now)
	if !l.Overdue() {
		return p
	} else if l.Lost() {
		return nil
	}
	p.Gap, p.NextCueS = l.Signal, result.Unknown
	for i, m := range p.Meters {
		if m.Unit != "s" {
			p.Meters[i].Value = result.Unknown
		}
	}
	return p
}
