package reconcile

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/result"
)

// This file says what the witnesses of the rate of turn have shown.

func (r *Rate) testify(v *View, best *sender, startS float64) {
	// Errors below these are taken out without a word.
	const slightZeroDegMin, slightScale, slightLagS, slightNoiseDegMin = 0.5, 0.03, 0.5, 1.5
	c, source := best.correction(), best.name
	zeroDoubt := approvedZeroDegMin
	if best.zero.Known() {
		if r.sharesCompass(best) {
			r.Figures.Note("rate-one-device", "source", source, "late_s", r.compass.LateS)
		} else {
			r.becomes(result.Agreed)
		}
		r.Figures.Note("rate-compared", "source", source, "zero_deg_min", best.zero.Value, "scale", best.scale.Value, "lag_s", best.lag.Value, "noise_deg_min", best.Noise)
		_, zeroDoubt = takenOut(best.zero, 0)
		zeroDoubt /= math.Abs(c.scale)
	} else if r.State == result.Unchecked && !best.disagree {
		r.Figures.Note("rate-unchecked", "source", source, "noise_deg_min", best.Noise)
	}
	r.ZeroDoubtDegMin, r.LagDoubtS = fit.Combined(r.ZeroDoubtDegMin, zeroDoubt), r.lagDoubtS(best)
	if !best.lag.Known() && !best.disagree {
		r.Figures.Note("rate-damping-open", "source", source, "uncertainty_s", r.LagDoubtS, "key", dampingKey)
	}
	corrected := len(r.List)
	if math.Abs(c.zero/c.scale) > slightZeroDegMin {
		r.Note("rate-zero", "source", source, "zero_deg_min", c.zero)
	}
	if c.scale < 0 {
		r.Note("rate-reversed", "source", source, "key", "instruments.invert_rate_of_turn")
	}
	if size := math.Abs(c.scale); math.Abs(size-1) > approvedScale {
		r.Note("rate-scale-beyond-approval", "source", source, "scale", size, "factor", 1/size)
	} else if math.Abs(size-1) > slightScale {
		r.Note("rate-scale", "source", source, "scale", size)
	}
	if c.lagS() > slightLagS && (r.compassRates == nil || best.byRudder) {
		r.Note("rate-damped", "source", source, "lag_s", best.lag.Value, "uncertainty_s", best.lag.Uncertainty)
	} else if c.lagS() > slightLagS {
		r.Note("rate-lag", "source", source, "lag_s", best.lag.Value)
	}
	if noise := best.Noise / math.Abs(c.scale); noise > slightNoiseDegMin {
		r.Note("rate-noisy", "source", source, "noise_deg_min", noise)
	}
	r.noteMixed(v, best.stream, startS)
	if best.frozenS > 0 {
		r.Note("rate-frozen", "source", source, "for_s", best.frozenS)
	}
	if !best.zero.Known() {
		r.holdAgainstCourse(v, startS)
	}
	if len(r.List) > corrected {
		r.becomes(result.Corrected)
	}
	for _, other := range r.senders[1:] {
		if lagS := other.correction().lagS(); lagS > c.lagS()+slightLagS {
			r.Note("rate-rival-late", "source", other.name, "lag_s", other.lag.Value, "other", source)
		} else if other.disagree && !best.disagree {
			r.Note("rate-rival-unsound", "source", other.name, "other", source)
		}
	}
	if best.disagree {
		r.becomes(result.Contradicted)
		r.Repeat("rate-against-compass", "source", source)
	}
}

// holdAgainstCourse finds a plain error of the zero where there is no compass: on the approach the
// course through the water turns as the heading does.
func (r *Rate) holdAgainstCourse(v *View, startS float64) {
	// A helmsman's corrections and the eddies turn the course by up to slackDegMin against the heading.
	const leastS, leastMps, slackDegMin = 25, 2, 0.6
	_, fixes := v.Fixes(startS-LeadS, startS)
	if len(fixes) < 10 || len(r.Series) == 0 {
		return
	}
	current, turned := v.CurrentAt(startS), r.Scaled(1.0/60).Integral()
	var apart fit.Series
	for i, f := range fixes {
		if through := meanSent(fixes[i : i+1]).Minus(current); through.Length() > leastMps && f.ArrivalS >= turned[0].T {
			apart = append(apart, fit.Point{T: f.ArrivalS, V: turned.At(f.ArrivalS) - through.BearingDeg()})
		}
	}
	low, high := r.Between(startS-LeadS, startS).Smoothed(3).Range()
	if !(apart.Last().T-apart.First().T >= leastS && high-low < 4*leastTurnDegMin) {
		return
	}
	var rows fit.Rows
	for _, p := range apart.Unwrapped() {
		rows.Add(p.V, (p.T-startS)/60, 1)
	}
	zero := rows.Solve(2, 2).Terms[0]
	if zero.Uncertainty = fit.Combined(zero.Uncertainty, slackDegMin, (high-low)/2); math.Abs(zero.Value) > 1.5*zero.Uncertainty {
		r.Series, r.ZeroDoubtDegMin = r.Shifted(0, -zero.Value), zero.Uncertainty
		r.Note("rate-zero-by-course", "source", r.Source, "zero_deg_min", zero.Value)
	}
}
