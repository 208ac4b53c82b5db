package reconcile

import (
	"math"

	"navtrial/evaluate/internal/history"
	"navtrial/internal/model/result"
)

// UnderWay is every quantity as it stands over the last minutes, before any run.
type UnderWay struct {
	Rate           *Rate
	Helm           *Helm
	Timing         Timing
	Fixes, Speed   Witness
	Engine         Witness
	Current, Depth Entry
}

// UnderWay runs a run's checks on the latest lines. leastDepthM is what the rules ask for.
func (v *View) UnderWay(leastDepthM float64) UnderWay {
	const straightS = 30
	v = v.Frozen()
	startS := v.Now - history.LeadInS + LeadS + LessonS
	tr, lately := v.Track(startS), Stretch{v.Now - straightS, v.Now}
	u := UnderWay{Rate: v.Rate(startS), Helm: v.Helm(startS), Timing: v.Timing(tr, lately.From, lately.To), Fixes: tr.Fixes, Speed: tr.Speed,
		Engine: v.orders(lately.From), Current: v.Current(tr, lately), Depth: v.Depth(lately, math.Inf(1), leastDepthM)}
	if !v.steers(lately.From) { // astern or adrift, neither the log nor the sounder is a witness
		u.Current, u.Depth = v.Current(tr, Stretch{}), v.Depth(lately, lately.From, leastDepthM)
	}
	if u.Rate.FrozenS > MaxRateGapS && u.Rate.Last().T < v.Now-MaxRateGapS {
		u.Rate.becomes(result.Contradicted)
	}
	return u
}
