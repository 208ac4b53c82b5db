package detect

import (
	"fmt"
	"math"
	"strings"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/result"
)

// cues is the causal side of an evasive run: what the helmsman must be told before the samples are in.
type cues struct {
	next           int // the crossing to come: 0 is t1, 4 is none
	noise, periodS float64
	cue            *result.Cue
	points         []result.Passed
}

// level is the rate of the next crossing, and the direction in which it is passed.
func (d *evasive) level() (rateDegMin, direction float64) {
	r1 := d.setting().RateDegMin
	return [5]float64{r1, 0, -r1, 0, 0}[d.next], [5]float64{1, -1, -1, 1, 1}[d.next]
}

// trend is a parabola through the latest rates. Its value at its own end has no lag. It reaches
// back as far as the noise demands, but not to the last movement of the helm.
func (d *evasive) trend() (curve fit.Curve, fresh bool) {
	const wantedS, longestS = 0.06, 20
	h := d.w.h
	reachS := min(max(0.8*(h.Now-d.legOverS), 1.5, 4.2*d.periodS), longestS)
	signal, _ := h.Rate(h.Now-reachS-2, h.Now)
	rate := signal.Between(signal.Last().T-reachS, h.Now)
	n := len(rate)
	if n < 3 || h.Now-rate[n-1].T > 2.5 {
		return curve, false
	}
	if wild := max(5, 8*d.noise) + 10*d.periodS; math.Abs(rate[n-1].V-rate[n-2].V) > wild {
		return curve, false
	}
	slope := fit.Fit(rate[n/2:], 1).Slope(h.Now)
	samples := math.Pow(3*d.noise/(slope*wantedS), 2)
	rate = rate.Between(rate[n-1].T-max(samples*d.periodS, 1.5, 4.2*d.periodS), h.Now)
	if low, high := rate.Range(); high-low > 3*d.setting().RateDegMin {
		rate = rate.Despiked(5)
	}
	return fit.Fit(rate, 2), len(rate) >= 3
}

func (d *evasive) followRate() {
	h, sign := d.w.h, d.Side*d.Polarity
	if d.next == 4 {
		return
	}
	recent, fromCompass := h.Rate(h.Now-4, h.Now)
	latest := recent.Last().V * sign
	d.catchUp(recent.Series, sign)
	level, direction := d.level()
	if !fromCompass && (latest-level)*direction < -4*d.noise-0.5-3*d.periodS {
		return // far off yet
	}
	curve, fresh := d.trend()
	// Half a sample's lead makes the cue as often early as late.
	if !fresh || (curve.At(h.Now+min(d.periodS, 0.2)/2)*sign-level)*direction < 0 {
		return
	}
	elapsed := h.Now - d.t0
	if d.next%2 == 0 {
		d.giveCue(elapsed)
	}
	d.next++
	d.w.passed(&d.points, result.KindEvasive, fmt.Sprintf("t%d", d.next), elapsed, math.NaN())
	if d.next == 4 {
		d.deadlineS = h.Now + measure.SettleS(d.noise, curve.Slope(h.Now), d.periodS) + 0.5 + h.DelayS
		if fromCompass {
			d.deadlineS = h.Now + measure.MaxSettleS + 1
		}
	}
}

// catchUp keeps the expected crossing in step with a helm that did not wait for it.
func (d *evasive) catchUp(recent fit.Series, sign float64) {
	n := len(recent)
	if n < 2 {
		return
	}
	r1 := d.setting().RateDegMin
	low, high := min(recent[n-1].V*sign, recent[n-2].V*sign), max(recent[n-1].V*sign, recent[n-2].V*sign)
	switch {
	case d.next == 1 && d.leg == 0 && d.cue != nil && float64(d.cue.RudderDeg) < d.setting().RudderDeg:
		// The rudder has gone on past the small angle: this is the large run, and r1 is still to come.
		d.next, d.cue, d.points = 0, nil, d.points[:1]
	case d.next == 0 && d.leg > 0 && high < r1/2:
		d.next = 1
	case d.next == 2 && d.leg == 2 && low > -r1/2:
		d.next = 3
	}
}

func (d *evasive) giveCue(elapsedS float64) {
	if d.leg > d.next/2 {
		return // the helm has gone already
	}
	side, at := measure.SideName(-d.Side), "r1"
	if d.next == 2 {
		side, at = measure.SideName(d.Side), "r3"
	}
	rudderDeg := d.setting().RudderDeg
	d.cue = &result.Cue{At: at, Side: side, RudderDeg: result.Number(rudderDeg), TS: result.Number(elapsedS),
		Text: fmt.Sprintf("HELM %g° %s", rudderDeg, strings.ToUpper(side))}
	d.w.emit(result.Event{Name: result.EventCue, Data: *d.cue})
}

func (d *evasive) progress() *result.Progress {
	if !d.active {
		return nil
	}
	h, setting := d.w.h, d.setting()
	p := &result.Progress{Kind: result.KindEvasive, Title: measure.EvasiveTitle(measure.SideName(d.Side), setting.RudderDeg),
		ElapsedS: result.Number(h.Now - d.t0), Cue: d.cue, NextCueS: result.Unknown,
		Expected: []string{"t1", "t2", "t3", "t4"}, Passed: append([]result.Passed{}, d.points...)}
	towards := d.Side * [5]float64{1, -1, -1, 1, 1}[d.next]
	p.Order = fmt.Sprintf("Hold %g° %s", setting.RudderDeg, measure.SideName(towards))
	rate := result.Meter{Label: "Rate of turn to " + measure.SideName(towards), Value: result.Unknown, Bound: result.Number(setting.RateDegMin), Unit: "°/min"}
	if d.next > 0 {
		rate.From = -rate.Bound
	}
	if curve, fresh := d.trend(); fresh {
		rate.Value = result.Number(curve.At(h.Now) * towards * d.Polarity)
		if slope := curve.Slope(h.Now) * towards * d.Polarity; slope > 0 && d.next < 3 {
			p.NextCueS = result.Number(max(0, float64(rate.Bound-rate.Value)/slope))
		}
	}
	clock := result.Meter{Label: "Time to t4", Value: p.ElapsedS, Bound: result.Number(d.limits.LimitT4S), Unit: "s", Limit: true}
	if d.next >= 3 {
		rate.Bound = 0
	}
	if d.next == 4 {
		p.Order, clock.Value = "Run complete: resume course", d.points[len(d.points)-1].TS
	}
	p.Meters = []result.Meter{rate, clock}
	return p
}
