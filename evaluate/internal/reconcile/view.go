// Package reconcile holds each instrument and entry against whatever else knows the same quantity. It
// hands on a best value, how far that may be out, and a Witness that says what was found.
//
// What it gives for a run depends only on the lines from LeadS before the run's start, and on what the
// day had taught by then.
package reconcile

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

const (
	// LeadS is how much of the approach is read.
	LeadS = 45
	// ApproachS is the time over which the approach is averaged.
	ApproachS = 10
)

// The quantities that have witnesses.
const (
	RateOfTurn  = "rate-of-turn"
	RudderAngle = "rudder-angle"
	Position    = "position"
	GroundSpeed = "ground-speed"
	Arrival     = "arrival-times"
	Current     = "current"
	Depth       = "depth"
	EngineOrder = "engine-order"
	HeelAngle   = "heel"
)

// View is the signals so far, with what the day has taught about them.
type View struct {
	*history.History
	Known result.Learnt

	// What was reconciled for one measurement, by its start; nil while lines are still arriving.
	tracks map[float64]*Track
	rates  map[float64]*Rate
}

// Frozen is a view for measuring one run. It must not be kept beyond the next line.
func (v *View) Frozen() *View {
	return &View{v.History, v.Known, map[float64]*Track{}, map[float64]*Rate{}}
}

// Under is a frozen view with other entries. The instruments are not reconciled again.
func (v *View) Under(t *trial.Trial) *View {
	own, lines := *v, *v.History
	own.History, lines.Trial = &lines, t
	return &own
}

// Witness is the outcome of holding one quantity against the others.
type Witness struct {
	Quantity, State string
	// Figures is what the comparison gave. The embedded list is what the run must tell as well.
	Figures finding.List
	finding.List
}

func newWitness(quantity string) Witness { return Witness{Quantity: quantity, State: result.Unchecked} }

var states = []string{result.Unchecked, result.Agreed, result.Corrected, result.Contradicted}

// becomes sets the state, unless it is graver already.
func (w *Witness) becomes(state string) {
	if slices.Index(states, state) > slices.Index(states, w.State) {
		w.State = state
	}
}

// noteMixed tells of a second sender under an instrument's name, which may be nil.
func (w *Witness) noteMixed(v *View, s *history.Stream, startS float64) {
	if s != nil && s.IsMixed(startS-LeadS, v.Now) {
		w.becomes(result.Corrected)
		w.Note("two-senders", "source", s.Source, "quantity", w.Quantity)
	}
}

// Result is the witness as a run or the page shows it.
func (w Witness) Result() result.Witness {
	return result.Witness{Quantity: w.Quantity, State: w.State, Findings: slices.Concat(w.Figures, w.List)}
}

// Stretch is a time from one sample to another.
type Stretch struct{ From, To float64 }

// LengthS is how long it lasts.
func (s Stretch) LengthS() float64 { return s.To - s.From }

// MaxGapS is the longest time without a fix that a measurement may span.
const MaxGapS = 5

// Stretches is the times for which a condition holds without a break or a gap.
func Stretches(s fit.Series, holds func(value float64) bool) (found []Stretch) {
	open := false
	for i, p := range s {
		switch {
		case !holds(p.V):
			open = false
		case open && p.T-s[i-1].T <= MaxGapS:
			found[len(found)-1].To = p.T
		default:
			found, open = append(found, Stretch{p.T, p.T}), true
		}
	}
	return found
}

// Longest is the longest of some stretches.
func Longest(all []Stretch) (best Stretch) {
	for _, s := range all {
		if s.LengthS() > best.LengthS() {
			best = s
		}
	}
	return best
}

// takenOut is an error that is worth taking out, or else none; doubt is how far that may be from the truth.
func takenOut(e fit.Estimate, none float64) (value, doubt float64) {
	if e.Differs(none) {
		return e.Value, e.Uncertainty
	}
	return none, math.Hypot(e.Uncertainty, e.Value-none)
}
