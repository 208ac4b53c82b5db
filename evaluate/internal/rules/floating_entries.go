package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// doubts leaves the case undecided for an entry that cannot be true, or that would go unused.
func (c *floatingCase) doubts(why finding.Finding) {
	c.found.Undecided("part-told", "name", c.Name, "told", why, "key", why.Key)
}

// holdEntries holds a case's entries against the others.
func (c *floatingCase) holdEntries(heeling *result.HeelingTest) {
	// Appendages, and brackish water, may add boxShare to a hull's box.
	const boxShare = 0.03
	t, own := c.trial, func(name string) bool { return name == "" || name == c.Name }
	if t.Floating.FixedGear { // 17-10.1
		heeled := func(deg *float64) bool { return deg != nil && *deg != 0 }
		if t.Floating.Clamshell || heeled(c.HeelDeg) || heeled(c.TrimDeg) || slices.ContainsFunc(t.Moments, func(m trial.Moment) bool { return own(m.Case) }) {
			c.doubts(finding.Phrase("fixed-gear-heels", "key", "floating.fixed_gear"))
		} else if maybe.Above(c.DraughtM, t.Vessel.MaxDraughtM+marksM).Met() {
			c.doubts(finding.Phrase("draught-above-maximum", "draught_m", c.DraughtM, "most_m", t.Vessel.MaxDraughtM, "key", "floating_case.draught_m"))
		}
		return
	}
	if boxM3 := t.Vessel.LengthM * t.Vessel.BreadthM * c.DraughtM; maybe.Above(c.DisplacementT, (1+boxShare)*boxM3).Met() {
		c.doubts(finding.Phrase("displacement-above-box", "craft", "", "displacement_m3", c.DisplacementT, "box_m3", boxM3, "key", "floating_case.displacement_t"))
	}
	if len(t.WindAreas) > 0 && !slices.ContainsFunc(t.WindAreas, func(area trial.WindArea) bool { return own(area.Case) }) { // 17-7.4.1 (iii)
		c.doubts(finding.Phrase("case-without-wind", "key", "wind_area.case"))
	}
	if maybe.Above(c.GMM, c.mostMetacentricM(heeling)).Met() { // 17-6.1
		c.doubts(finding.Phrase("gm-above-measured", "entered_m", c.GMM, "gm_m", heeling.GMM, "key", "floating_case.gm_m"))
	}
}

// mostMetacentricM is what the heeling test allows for the case. A box's metacentre follows from its draught,
// and the centre of gravity is taken to move by no more than the displacement does.
func (c *floatingCase) mostMetacentricM(heeling *result.HeelingTest) maybe.Value {
	const stowageShare, mostDoubtShare = 0.05, 0.10
	t, gmM := c.trial, float64(heeling.GMM)
	metacentreM := func(draughtM float64) float64 { return draughtM/2 + t.Vessel.BreadthM*t.Vessel.BreadthM/(12*draughtM) }
	share := c.DisplacementT / t.Load.DisplacementM3
	// Two shifts give a wide uncertainty, however well they agree.
	doubtM := min(float64(heeling.GMUncertaintyM), mostDoubtShare*gmM) + (stowageShare+math.Abs(share-1))*gmM
	return maybe.Of(gmM + doubtM + max(0, metacentreM(c.DraughtM)-metacentreM(c.DraughtM/share)))
}

// holdAngles doubts angles from the lever curves that lie where the formula would have held, or far from what it gives.
func (c *floatingCase) holdAngles(formula attitude, holdsDeg maybe.Value) {
	const heelShare, trimShare, trimSlackDeg = 0.9, 0.5, 0.25
	if maybe.Below(maybe.Of(math.Abs(*c.HeelDeg)).Over(holdsDeg), heelShare).Met() {
		c.doubts(finding.Phrase("angle-below-formula", "entered_deg", *c.HeelDeg, "formula_deg", worseDeg(formula.heelsDeg), "key", "floating_case.heel_deg"))
	}
	if maybe.Below(math.Abs(*c.TrimDeg)+trimSlackDeg, trimShare*worseDeg(formula.trimsDeg)).Met() {
		c.doubts(finding.Phrase("angle-below-formula", "entered_deg", *c.TrimDeg, "formula_deg", worseDeg(formula.trimsDeg), "key", "floating_case.trim_deg"))
	}
}
