package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
)

const (
	dayS = 86400
	// A fix arrives up to maxDelayS after its tag. Only a clock that is right could tell how late.
	maxDelayS                = 0.55
	usualDelayS              = 0.25
	delayUncertaintyS        = 0.3
	enteredDelayUncertaintyS = 0.05
	zoneStepS                = 900
)

// clock relates the fixes' time tags to the stamps of the other lines, over one stretch of time.
type clock struct {
	lagS         float64 // from a tag, as a time of day, to the arrival of the quickest fixes
	delayS       float64 // the share of that which is the receiver's
	uncertaintyS float64
	driftS       float64 // of the lag, from the first fixes to the last
}

func newClock(h *history.History, fixes []history.Fix) clock {
	if len(fixes) == 0 {
		return clock{lagS: math.NaN()}
	}
	middle := fixes[len(fixes)/2]
	base := middle.ArrivalS - middle.TimeOfDayS
	quickest := func(fixes []history.Fix) float64 {
		lags := make([]float64, len(fixes))
		for i, f := range fixes {
			lags[i] = wrapped(f.ArrivalS-f.TimeOfDayS-base, dayS)
		}
		return base + fit.Quantile(lags, 0.1)
	}
	quarter := (len(fixes) + 3) / 4
	c := clock{lagS: quickest(fixes), delayS: usualDelayS, uncertaintyS: delayUncertaintyS,
		driftS: quickest(fixes[len(fixes)-quarter:]) - quickest(fixes[:quarter])}
	if entered := h.Trial.Instruments.GNSSDelayS; entered != nil {
		c.delayS, c.uncertaintyS = *entered, enteredDelayUncertaintyS
	} else if lag := wrapped(c.lagS, zoneStepS); lag > -0.005 && lag <= maxDelayS {
		c.delayS = lag // the PC's clock is right, if perhaps in another zone
	}
	c.uncertaintyS = fit.Combined(c.uncertaintyS, c.driftS)
	return c
}

// stamp is when a fix was valid, on the lines' clock; NaN for a tag that is far from the others.
func (c clock) stamp(f history.Fix) float64 {
	late := wrapped(f.ArrivalS-f.TimeOfDayS-c.lagS, dayS)
	if math.Abs(late) > 10 {
		return math.NaN()
	}
	return f.ArrivalS - late - c.delayS
}

// utc is the Unix time at a stamp. The date is the one that most sentences give, or else the PC's.
func (c clock) utc(stamp float64, dates fit.Series) (unixS float64, dated bool) {
	offset := wrapped(c.lagS-c.delayS, dayS)
	if len(dates) == 0 {
		return stamp - offset, false
	}
	days := make([]float64, len(dates))
	for i, d := range dates {
		days[i] = math.Round((d.V - (d.T - offset)) / dayS)
	}
	fit.Quantile(days, 0.5)
	return stamp - offset + days[len(days)/2]*dayS, true
}

// ClockOffsetS is what must be added to a stamp to give GNSS time, by the fixes before a time; or NaN.
func ClockOffsetS(h *history.History, before float64) float64 {
	_, fixes := h.Fixes(before-30, before)
	utc, _ := newClock(h, fixes).utc(before, h.Dates(before-30, before))
	return utc - before
}
