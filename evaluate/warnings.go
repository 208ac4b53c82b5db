package evaluate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
	"navtrial/sensors/nmea"
)

// slowestPeriodS between two readings still lets a crossing be timed and cued.
const slowestPeriodS = 1.1

// Warnings says what the lines show to be wrong with the instruments, each with its cure. A fault that
// only a turn or a stop can show stays listed until a later one clears it, so call this every few seconds.
func (e *Engine) Warnings() []string { return words.Record.Sentences(e.WarningsAsFindings()) }

// WarningsAsFindings is Warnings as data.
func (e *Engine) WarningsAsFindings() finding.List {
	h := e.view
	var found finding.List
	if h.Artificial.Last().T > h.Now-staleS {
		found.Note("fix-artificial")
	}
	from := h.Now - history.LeadInS
	rudder := h.Rudder(from, h.Now)
	for _, s := range []struct {
		quantity string
		history.Signal
	}{{reconcile.RateOfTurn, h.Signal(nmea.RateOfTurn, from, h.Now)}, {reconcile.RudderAngle, rudder}, {reconcile.Position, fixTimes(h.History, from)}} {
		if periodS := s.Period(); periodS > slowestPeriodS && len(s.Series) > 4 {
			found.Note("signal-slow", "source", s.Source, "quantity", s.quantity, "period_s", math.Ceil(periodS-0.1))
		}
	}
	if len(h.Streams(nmea.Azimuth)) > 0 && !slices.ContainsFunc(h.Trial.Signals, func(s trial.Signal) bool { return s.Channel == nmea.Azimuth.String() }) {
		found.Note("azimuth-without-zero")
	}
	const unheardS = 10
	if h.Now > e.firstS+unheardS {
		found = append(found, e.unheard(int64(h.Now-unheardS)*1000)...)
	}
	e.suspect(rudder, from)
	for _, quantity := range slices.Sorted(maps.Keys(e.suspicions)) {
		found = append(found, e.suspicions[quantity]...)
	}
	return found
}

func fixTimes(h *history.History, from float64) (s history.Signal) {
	source, fixes := h.Fixes(from, h.Now)
	for _, f := range fixes {
		s.Series = append(s.Series, fit.Point{T: f.ArrivalS})
	}
	s.Source = source
	return s
}

// grave is the findings that are worth a warning on every tab, though their error is taken out.
var grave = []string{"rate-reversed", "rate-scale-beyond-approval", "two-senders", "rudder-reversed", "rudder-against-order", "compass-unsound", "compass-frozen", "shaft-ignores-order"}

func (e *Engine) suspect(rudder history.Signal, from float64) {
	h, heard := e.view, e.hearWitnesses()
	if e.suspicions == nil {
		e.suspicions = map[string]finding.List{}
	}
	for _, w := range heard.all {
		wrong := slices.DeleteFunc(slices.Clone(w.Findings), func(f finding.Finding) bool { return f.Severity != finding.Repeat && !slices.Contains(grave, f.Code) })
		// Only a turn clears the rudder.
		if len(wrong) > 0 || w.Quantity != reconcile.RudderAngle || slices.ContainsFunc(w.Findings, func(f finding.Finding) bool { return f.Code == "rudder-answered" }) {
			e.suspicions[w.Quantity] = wrong
		}
	}
	const overshootDeg = 5
	largestDeg := cmp.Or(h.Trial.Steering.MaxRudderDeg, 90)
	if readDeg := rudder.Despiked(reconcile.RudderSpikeDeg).Peak(); readDeg > largestDeg+overshootDeg && len(h.Streams(nmea.Azimuth)) == 0 {
		e.suspicions["rudder-scale"] = finding.List{finding.New(finding.Note, "rudder-beyond-largest", "source", rudder.Source, "read_deg", readDeg, "most_deg", largestDeg)}
	}
	if reconcile.Froze(h.History, from) {
		e.suspicions["static"] = finding.List{finding.New(finding.Note, "static-navigation-seen")}
	} else if speed := h.GroundVelocity(h.Now-10, h.Now).Length(); speed > 0.02 && speed < 0.1 {
		delete(e.suspicions, "static")
	}
}
