package reconcile

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/result"
	"navtrial/sensors/nmea"
)

const (
	dayS      = 86400
	zoneStepS = 900
	// A fix arrives up to maxDelayS after its tag. Only a clock that is right could tell how late.
	maxDelayS                = 0.55
	usualDelayS              = history.UsualDelayS
	delayUncertaintyS        = 0.3
	enteredDelayUncertaintyS = 0.05
	// Up to longestQueueS, a lag may be a multiplexer's queue as well as a wrong clock.
	longestQueueS = 4
	// mostUnevenS of lateness that cannot be taken out still leaves a run its value.
	mostUnevenS = 1
	// serialJitterS is what the order of sentences on a sound port makes of their stamps.
	serialJitterS = 0.15
)

// Clock relates the fixes' time tags to the stamps of the other lines, over one stretch of time.
type Clock struct {
	lagS         float64 // from a tag, as a time of day, to the arrival of the quickest fixes
	delayS       float64 // the share of that which is the receiver's
	UncertaintyS float64
	driftS       float64 // of the lag, from the first fixes to the last
	untagged     bool
	toUTCS       float64 // from a stamp, where the fixes have no time but other messages do; else NaN
	unevenS      float64 // from the quickest fixes to the slowest
}

func newClock(h *history.History, fixes []history.Fix) Clock {
	if len(fixes) == 0 {
		return Clock{lagS: math.NaN(), toUTCS: math.NaN()}
	}
	middle := fixes[len(fixes)/2]
	base, lags := middle.ArrivalS-middle.TimeOfDayS, make([]float64, len(fixes))
	for i, f := range fixes {
		lags[i] = plane.Wrapped(f.ArrivalS-f.TimeOfDayS-base, dayS)
	}
	const quick, slow = 0.1, 0.9
	quarter := (len(fixes) + 3) / 4
	c := Clock{untagged: middle.Untagged, delayS: usualDelayS, UncertaintyS: delayUncertaintyS,
		driftS: fit.Quantile(slices.Clone(lags[len(lags)-quarter:]), quick) - fit.Quantile(slices.Clone(lags[:quarter]), quick)}
	c.lagS, c.unevenS = base+fit.Quantile(lags, quick), fit.Quantile(lags, slow)-fit.Quantile(lags, quick)
	if entered := h.Trial.Instruments.GNSSDelayS; entered != nil {
		c.delayS, c.UncertaintyS = *entered, enteredDelayUncertaintyS
	} else if lag := plane.Wrapped(c.lagS, zoneStepS); lag > -0.005 && lag <= maxDelayS {
		c.delayS = lag // the PC's clock is right, if perhaps in another zone
	}
	if c.UncertaintyS, c.toUTCS = fit.Combined(c.UncertaintyS, c.driftS), math.NaN(); c.untagged {
		c.toUTCS = offsetOf(h.TimeMessages(fixes[0].ArrivalS, fixes[len(fixes)-1].ArrivalS)) + c.delayS
	}
	return c
}

// offsetOf is what time messages add to their stamps. Many are cut to whole seconds or repeated, so it goes by the
// quicker ones; and it gives only the time of day, never an interval.
func offsetOf(messages fit.Series) float64 {
	const quick = 0.8
	offsetsS := make([]float64, len(messages))
	for i, m := range messages {
		offsetsS[i] = m.V - m.T
	}
	return fit.Quantile(offsetsS, quick)
}

// stamp is when a fix was valid, on the lines' clock; NaN for a tag that is far from the others.
func (c Clock) stamp(f history.Fix) float64 {
	const strayS = 10
	late := plane.Wrapped(f.ArrivalS-f.TimeOfDayS-c.lagS, dayS)
	if math.Abs(late) > strayS {
		return math.NaN()
	}
	return f.ArrivalS - late - c.delayS
}

// UTC is the Unix time at a stamp. The date is the one that most sentences give, or else the PC's.
func (c Clock) UTC(stamp float64, dates fit.Series) (unixS float64, dated bool) {
	if !math.IsNaN(c.toUTCS) {
		return stamp + c.toUTCS, true
	}
	offset := plane.Wrapped(c.lagS-c.delayS, dayS)
	if len(dates) == 0 {
		return stamp - offset, false
	}
	days := make([]float64, len(dates))
	for i, d := range dates {
		days[i] = math.Round((d.V - (d.T - offset)) / dayS)
	}
	slices.Sort(days)
	return stamp - offset + days[len(days)/2]*dayS, true
}

// ClockOffsetS is what must be added to a stamp to give GNSS time, by the fixes before a time; or NaN.
func ClockOffsetS(h *history.History, before float64) float64 {
	_, fixes := h.Fixes(before-30, before)
	utc, _ := newClock(h, fixes).UTC(before, h.Dates(before-30, before))
	return utc - before
}

// Timing is how well the lines' stamps tell when things happened.
type Timing struct {
	Witness
	StampsS float64 // the uncertainty of an interval between two stamps
	FixesS  float64 // and that of a fix against a stamp
	// UncheckedFiles names the merged files whose clocks could not be compared, or is empty.
	UncheckedFiles string
}

// Timing holds the stamps between two times against the fixes' time tags.
func (v *View) Timing(tr *Track, from, to float64) Timing {
	const stampS = 0.05
	t := Timing{newWitness(Arrival), stampS, tr.Clock.UncertaintyS, ""}
	if spreads := v.Spreads.Between(from-1, to+1); len(spreads) > 0 {
		t.StampsS = 0.2 + spreads.Peak()/2
		t.Note("stamps-estimated", "uncertainty_s", t.StampsS)
	} else {
		t.checkQueues(v, tr, from, to)
	}
	if drift := math.Abs(tr.Clock.driftS); drift > mostUnevenS {
		t.becomes(result.Contradicted)
		t.Repeat("clock-drift", "drift_s", drift, "source", tr.Source)
	} else {
		t.StampsS = fit.Combined(t.StampsS, drift)
	}
	if i := slices.IndexFunc(v.UncheckedClocks, func(n history.Note) bool { return n.T >= from-LeadS }); i >= 0 {
		if t.UncheckedFiles = v.UncheckedClocks[i].Text; t.State == result.Agreed {
			t.State = result.Unchecked
		}
		t.Note("clocks-unchecked", "files", t.UncheckedFiles)
	} else if t.State == result.Unchecked {
		t.Figures.Note("arrival-unchecked")
	}
	return t
}

func (t *Timing) checkQueues(v *View, tr *Track, from, to float64) {
	var longest history.Hold
	doubtS := 0.0
	for _, hold := range v.Holds {
		if hold.T >= from && hold.T-hold.HeldS <= to {
			if doubtS = max(doubtS, hold.DoubtS); hold.HeldS > longest.HeldS {
				longest = hold
			}
		}
	}
	if longest.HeldS > 0 {
		t.becomes(result.Corrected)
		t.StampsS = fit.Combined(t.StampsS, doubtS)
		t.Note("lines-in-bursts", "source", longest.Source, "held_s", longest.HeldS, "uncertainty_s", doubtS)
	}
	if tr.Clock.untagged && math.IsNaN(tr.Clock.toUTCS) {
		t.Note("fixes-untagged", "source", tr.Source)
	}
	if math.IsNaN(tr.Clock.lagS) || tr.Clock.untagged {
		return
	}
	t.becomes(result.Agreed)
	t.Figures.Note("arrival-agrees", "source", tr.Source, "uneven_s", tr.Clock.unevenS)
	quickestS := tr.Clock.lagS
	for _, r := range v.Receivers() {
		if fixes := r.Between(from, to); r.Port != tr.Port && len(fixes) > 3 && !fixes[0].Untagged {
			other := newClock(v.History, fixes)
			t.checkPort(v, r.Port, plane.Wrapped(other.lagS-tr.Clock.lagS, dayS)-maxDelayS)
			if aheadS := plane.Wrapped(tr.Clock.lagS-other.lagS, dayS); aheadS > 0 && aheadS <= longestQueueS {
				quickestS = min(quickestS, tr.Clock.lagS-aheadS)
			}
		}
	}
	t.checkPort(v, tr.Port, tr.Clock.unevenS-math.Abs(tr.Clock.driftS))
	// Fixes that share their port with the other signals are late with them, which changes no interval.
	lateS := max(tr.Clock.lagS-quickestS, plane.Wrapped(tr.Clock.lagS, zoneStepS))
	if lateS > maxDelayS && lateS <= longestQueueS && v.Trial.Instruments.GNSSDelayS == nil && v.hasSignalsFrom(func(source string) bool { return source != tr.Port }) {
		t.FixesS = max(t.FixesS, lateS-usualDelayS)
		t.Note("fixes-perhaps-late", "source", tr.Source, "late_s", lateS, "key", "instruments.gnss_delay_s")
	}
}

// checkPort takes a port's fixes as witnesses of how late its other lines are.
func (t *Timing) checkPort(v *View, source string, lateS float64) {
	if !(lateS > serialJitterS && lateS < 2*longestQueueS) || !v.hasSignalsFrom(func(own string) bool { return own == source }) {
		return
	}
	t.StampsS = fit.Combined(t.StampsS, lateS)
	if lateS > mostUnevenS {
		t.becomes(result.Contradicted)
		t.Repeat("lines-late", "source", source, "late_s", lateS)
	}
}

// hasSignalsFrom reports whether a signal that times a run comes from some source.
func (v *View) hasSignalsFrom(is func(source string) bool) bool {
	for _, channel := range [...]nmea.Channel{nmea.RateOfTurn, nmea.Rudder, nmea.EngineOrder, nmea.ShaftSpeed} {
		for _, s := range v.Streams(channel) {
			if is(s.Port) && s.Points.Last().T > v.Now-history.LeadInS/2 {
				return true
			}
		}
	}
	return false
}
