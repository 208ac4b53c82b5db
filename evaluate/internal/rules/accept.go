package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
)

// The texts leave it to the expert whether a run was sailed well enough. The tolerances on the helm are our own
// reading, so the surveyor may accept a run that misses only those, unless the miss could have made the verdict.

// ownTolerances names the checks and findings that rest on our reading alone.
var ownTolerances = []string{"rate-at-t0", "rudder-on-approach", "rudder-angle", "rudder-overshoot", "helm-early", "helm-too-late", "helm-misled"}

// deviation is what a helm that was not by the book did to t4, in seconds.
type deviation struct {
	likelyS float64
	// The most that it may have done each way, before any doubt of the estimate.
	shortenedS, lengthenedS float64
	gross                   bool // it is no longer the run that the texts describe
}

// add takes an effect as it likely is, and as it may be.
func (d *deviation) add(likelyS, mostS float64) {
	likelyS, mostS = fit.FirstKnown(likelyS, 0), fit.FirstKnown(mostS, 0)
	d.likelyS, d.shortenedS, d.lengthenedS = d.likelyS+likelyS, d.shortenedS+max(0, -mostS, -likelyS), d.lengthenedS+max(0, mostS, likelyS)
}

// deviationOf estimates it by Nomoto's law, from the run's own times.
func deviationOf(m *measure.Evasive) (d deviation) {
	// A second of early helm saves up to earlyPerS, and a late one costs latePerS beyond a helmsman's reactionS.
	const earlyPerS, latePerS, reactionS, gearDegS = 2, 1.5, 1, 5
	// A rudder that is held mostShare off or passes mostOverShare beyond, or mostRateShare of r1 at t0, makes another manoeuvre.
	const mostShare, mostOverShare, mostRateShare, mostSlowing = 0.25, 0.35, 0.5, 4
	nominal, r1 := m.Setting.RudderDeg, m.Setting.RateDegMin
	t1, t3, t4 := m.Times[0].Value, m.Times[2].Value, m.Times[3].Value
	// The nearer r1 lies to the most that the rudder can give, the more its angle counts. But a larger angle also
	// takes longer to put on, which costs each leg some of its travel.
	weight := min(max(fit.FirstKnown(m.Slowing, mostSlowing), 1), mostSlowing)
	for i, lastedS := range [3]float64{t1, t3 - t1, t4 - t3} {
		share, travelS := m.LegsDeg[i]/nominal-1, min(lastedS, [3]float64{0.5, 1.6, 1.6}[i]*nominal/gearDegS)
		d.add(share*(travelS-weight*(lastedS-travelS)), -share*weight*lastedS)
		d.gross = d.gross || maybe.Above(math.Abs(share), mostShare).Met()
	}
	if over := m.PeakDeg/nominal - 1; maybe.Above(m.PeakDeg, nominal+overshootDeg).Met() {
		d.add(-over*measure.SettleRudderS, -over*measure.SettleRudderS*float64(len(m.LegsDeg)))
		d.gross = d.gross || maybe.Above(over, mostOverShare).Met()
	}
	// Whichever way the vessel or the rudder stood at t0, it may have helped. Beyond its tolerance it is taken to have.
	d.add(-max(0, m.RateAtStart.Value/r1-SteadyShare)*t1, -m.RateAtStart.Value/r1*t1)
	d.add(-max(0, m.ApproachDeg.Value-reconcile.MidshipsDeg)/gearDegS, -m.ApproachDeg.Value/gearDegS)
	d.gross = d.gross || maybe.Above(m.RateAtStart, mostRateShare*r1).Met() || maybe.Above(m.ApproachDeg, nominal/2).Met()
	for _, lag := range m.ReversalLags {
		effectS := earlyPerS*min(0, lag.Value) + latePerS*max(0, lag.Value-reactionS)
		d.add(effectS, effectS)
	}
	return d
}

// missesOnlyOwnTolerances reports whether a run is to be repeated for nothing else.
func (j *judgement) missesOnlyOwnTolerances() bool {
	for at, f := range j.List {
		name := f.Code
		if check, is := j.worded[at]; is {
			name = j.run.Checks[check].Code
		}
		if f.Severity == finding.Undecided || f.Severity == finding.Repeat && !slices.Contains(ownTolerances, name) {
			return false
		}
	}
	return !j.Valid()
}

// offerAcceptance says what the run would be if the surveyor accepted it, where that may be done.
func (j *judgement) offerAcceptance() {
	// The estimate of an effect may be out by doubtShare of it.
	const doubtShare = 0.5
	t4, _ := j.run.Deciding()
	if j.deviation == nil || j.deviation.gross || !t4.Margin.Known() || !j.missesOnlyOwnTolerances() {
		return
	}
	d, verdict, helpedS := j.deviation, finding.Pass, j.deviation.shortenedS
	if maybe.Below(t4.Margin, 0).Met() {
		verdict, helpedS = finding.Fail, d.lengthenedS
	}
	effectS, doubtS := d.likelyS, doubtShare*(d.lengthenedS+d.shortenedS)
	if !maybe.Above(math.Abs(float64(t4.Margin)), (1+doubtShare)*helpedS+float64(t4.Uncertainty)).Met() {
		j.Note("deviation-may-decide", "effect_s", effectS, "uncertainty_s", doubtS)
		return
	}
	a := &result.Acceptance{Verdict: string(verdict), EffectS: result.Number(effectS), EffectUncertaintyS: result.Number(doubtS)}
	j.Note("deviation-effect", "effect_s", effectS, "uncertainty_s", doubtS)
	j.run.Acceptance = a
}

// completeAcceptance gives the offer the findings of its verdict, once the checks are worded.
func (j *judgement) completeAcceptance() {
	a := j.run.Acceptance
	a.Grounds = j.Of(finding.Severity(a.Verdict))
	if near := slices.DeleteFunc(j.nearBounds(), func(name string) bool { return slices.Contains(ownTolerances, name) }); len(near) > 0 {
		a.Marginal = true
		a.Grounds.Note("marginal", "checks", near)
	}
}

// Accept is the run as the surveyor has accepted it, or nil if that may not be done.
func Accept(run *result.Run, by, why string) *result.Run {
	if !run.MayBeAccepted() {
		return nil
	}
	own, a := *run, *run.Acceptance
	a.By, a.Why = by, why
	own.Verdict, own.Marginal, own.Acceptance = a.Verdict, a.Marginal, &a
	own.Findings = slices.Clone(a.Grounds)
	own.Findings.Note("accepted", "name", by, "why", why)
	for _, f := range run.Findings {
		if f.Severity == finding.Repeat {
			f.Cure = ""
		}
		own.Findings = append(own.Findings, f.As(finding.Note))
	}
	return &own
}
