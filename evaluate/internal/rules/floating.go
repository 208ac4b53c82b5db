package rules

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

const (
	angles           topic = "heel-and-trim"
	clearance        topic = "clearance"
	freeboard        topic = "freeboard"
	reducedFreeboard topic = "reduced-freeboard"
	fixedGear        topic = "fixed-gear"
)

const (
	maxAnglesDeg                          = 10               // 17-7.1
	leastFreeboardM, leastReducedM        = 0.30, 0.05       // 17-5; 17-8
	leastMetacentricM, leastRangeDeg      = 0.15, 20         // 17-8
	fixedFreeboardM                       = 0.15             // 17-10
	weathertightM, openM, fixedGearsOpenM = 0.30, 0.40, 0.50 // 17-4; 17-10
	// marksM is how well a draught is read.
	marksM = 0.01
)

// formulaHoldsDeg is how far 17-7.5 holds, by the float's sides. For others it never does.
var formulaHoldsDeg = map[string]float64{"vertical": 10, "slanting": 5}

func floatingStability(j *judgement) {
	t, d := j.trial, j.run.Detail.(*result.Floating)
	d.SideHeightM = result.Number(j.entry(maybe.Entered(t.Floating.SideHeightM), "floating.side_height_m"))
	d.BreadthM = maybe.Entered(t.Vessel.BreadthM).Number()
	cases := t.Cases
	if t.Floating.FixedGear {
		j.entry(maybe.Entered(t.Vessel.MaxDraughtM), "vessel.max_draught_m")
		cases = append(slices.Clone(cases), trial.Case{Name: "T_max"})[:max(1, len(cases))]
	} else if j.entry(maybe.Of(d.BreadthM), "vessel.breadth_m"); len(cases) == 0 {
		j.misses("floating_case")
	} else {
		j.entry(maybe.Entered(t.Vessel.LengthM), "vessel.length_m")
	}
	if len(j.List) > 0 {
		return
	}
	judged, heeling := make([]*floatingCase, len(cases)), Calculate(t, result.KindHeelingTest).Detail.(*result.HeelingTest)
	for i, c := range cases {
		judged[i] = &floatingCase{judgement: j, Case: c}
		judged[i].judge(heeling)
	}
	var told finding.List
	reduced := slices.ContainsFunc(judged, func(c *floatingCase) bool { return c.reduced })
	for _, c := range judged {
		if reduced { // 17-8 is then to be proven "for all operating conditions"
			c.leverCurves()
		}
		d.Cases, told = append(d.Cases, c.concluded()), append(told, c.found...)
	}
	j.worstOf(told)
	j.reading("box")
	if len(t.WindAreas) == 0 && !t.Floating.FixedGear {
		j.Note("no-wind-area", "key", "wind_area")
	}
	if len(t.Openings) == 0 {
		j.Note("no-opening", "key", "opening")
	}
	if t.Floating.Sides == "other" && t.Expert.ResidualFreeboardM == 0 {
		j.Note("freeboard-of-a-pontoon", "key", "expert.residual_freeboard_m")
	}
}

// floatingCase judges one operating condition.
type floatingCase struct {
	*judgement
	trial.Case
	out     result.FloatingCase
	found   finding.List
	reduced bool // it has only the freeboard of 17-8
}

func (c *floatingCase) keeps(r requirement, value, doubt float64) {
	c.found = append(c.found, c.partOf(c.Name, r, fit.Estimate{Value: value, Uncertainty: doubt}))
}

func (c *floatingCase) lacks(key string) {
	c.found.Undecided("part-misses-entry", "name", c.Name, "key", key)
}

func (c *floatingCase) judge(heeling *result.HeelingTest) {
	unknown := result.Unknown
	c.out = result.FloatingCase{Name: c.Name, DraughtM: result.Number(c.DraughtM), HeelDeg: unknown, TrimDeg: unknown, ResidualFreeboardM: unknown, BottomImmersionM: unknown,
		RequiredLeverM: unknown, RequiredResidualLeverM: unknown, Openings: []result.Clearance{}}
	if t := c.trial; t.Floating.FixedGear {
		c.out.DraughtM = result.Number(t.Vessel.MaxDraughtM)
		c.afloat(attitude{draughtM: t.Vessel.MaxDraughtM})
	} else if a, floats := c.attitude(); floats {
		c.afloat(a)
	}
	c.holdEntries(heeling)
}

func (c *floatingCase) concluded() result.FloatingCase {
	for _, verdict := range []finding.Severity{finding.Pass, finding.Undecided, finding.Fail} {
		if len(c.found.Of(verdict)) > 0 {
			c.out.Verdict = string(verdict)
		}
	}
	return c.out
}

// attitude is by the formula, or where that does not hold, as entered from the lever curves.
func (c *floatingCase) attitude() (_ attitude, floats bool) {
	before := c.List
	c.List = nil
	heeling, trimming := c.momentsOf(c.Case, &c.out)
	if trimming.worstKNm() != 0 && c.GMLongM == 0 && c.TrimDeg == nil {
		c.misses("floating_case.gm_long_m")
	}
	missing := c.List
	c.List, c.out.HeelingMomentKNm = before, result.Number(heeling.worstKNm())
	for _, f := range missing {
		c.found.Undecided("part-told", "name", c.Name, "told", f, "key", f.Key)
	}
	if len(missing) > 0 {
		return attitude{}, false
	}
	a := attitude{c.DraughtM, heeling.anglesDeg(c.DisplacementT, c.GMM), trimming.anglesDeg(c.DisplacementT, c.GMLongM)}
	if c.GMLongM == 0 && c.TrimDeg != nil {
		a.trimsDeg = [2]float64{*c.TrimDeg, *c.TrimDeg}
	}
	if !maybe.Of(worseDeg(a.heelsDeg) + worseDeg(a.trimsDeg)).Known() {
		c.found = append(c.found, finding.New(finding.Fail, "case-capsizes", "name", c.Name))
		return a, false
	}
	holdsDeg := maybe.Entered(formulaHoldsDeg[c.trial.Floating.Sides])
	holds := maybe.AtMost(worseDeg(a.heelsDeg), holdsDeg).Met()
	if !holds && c.HeelDeg != nil && c.TrimDeg != nil {
		c.holdAngles(a, holdsDeg)
		a.heelsDeg, a.trimsDeg = [2]float64{-*c.HeelDeg, *c.HeelDeg}, [2]float64{*c.TrimDeg, *c.TrimDeg}
		return a, true
	} else if !holds {
		c.found.Undecided("formula-does-not-hold", "name", c.Name, "key", map[bool]string{true: "floating_case.heel_deg", false: "floating_case.trim_deg"}[c.HeelDeg == nil])
	}
	// Otherwise each entered angle can only make the case worse.
	if c.HeelDeg != nil && maybe.Above(math.Abs(*c.HeelDeg), worseDeg(a.heelsDeg)).Met() {
		a.heelsDeg = [2]float64{-*c.HeelDeg, *c.HeelDeg}
	}
	if c.TrimDeg != nil {
		a.trimsDeg = [2]float64{min(a.trimsDeg[0], *c.TrimDeg), max(a.trimsDeg[1], *c.TrimDeg)}
	}
	return a, true
}

func (c *floatingCase) afloat(a attitude) {
	t := c.trial
	freeboardM, _ := a.heights(corners(t.Vessel, t.Floating.SideHeightM)...)
	_, bottomM := a.heights(corners(t.Vessel, 0)...)
	anglesDeg := worseDeg(a.heelsDeg) + worseDeg(a.trimsDeg)
	c.out.HeelDeg, c.out.TrimDeg, c.out.ResidualFreeboardM, c.out.BottomImmersionM = result.Number(worseDeg(a.heelsDeg)), result.Number(worseDeg(a.trimsDeg)), result.Number(freeboardM), result.Number(-bottomM)
	// The displacement's share of doubt is the angles' too.
	doubtM := fit.Combined(marksM, displacementShare*(t.Floating.SideHeightM-a.draughtM-freeboardM))
	leastOpenM, topic := openM, clearance
	if t.Floating.FixedGear {
		leastOpenM, topic = fixedGearsOpenM, fixedGear
		c.keeps(requirement{"residual-freeboard", "m", atLeast(fixedFreeboardM), fixedGear}, freeboardM, doubtM)
	} else {
		c.keeps(requirement{"heel-and-trim", "°", atMost(maxAnglesDeg), angles}, anglesDeg, displacementShare*anglesDeg)
		c.keeps(requirement{"bottom-immersion", "m", atLeast(0), angles}, -bottomM, doubtM)
		c.freeboard(freeboardM, doubtM)
	}
	for _, o := range t.Openings {
		heightM, _ := a.heights([3]float64{o.ForwardM, o.StarboardM, o.HeightM})
		leastM := map[bool]float64{true: weathertightM, false: leastOpenM}[o.Weathertight]
		c.out.Openings = append(c.out.Openings, result.Clearance{Name: o.Name, ClearanceM: result.Number(heightM), MinM: result.Number(leastM)})
		c.found = append(c.found, c.partOf(c.Name+", "+o.Name, requirement{"safety-clearance", "m", atLeast(leastM), topic}, fit.Estimate{Value: heightM, Uncertainty: doubtM}))
	}
}

// freeboard may be less than 17-5 asks for, if the lever curves meet 17-8.
func (c *floatingCase) freeboard(freeboardM, doubtM float64) {
	leastM := cmp.Or(c.trial.Expert.ResidualFreeboardM, leastFreeboardM)
	if maybe.AtLeast(freeboardM, leastM).Met() {
		c.keeps(requirement{"residual-freeboard", "m", atLeast(leastM), freeboard}, freeboardM, doubtM)
		return
	}
	c.keeps(requirement{"residual-freeboard", "m", atLeast(leastReducedM), reducedFreeboard}, freeboardM, doubtM)
	c.reduced = !maybe.Below(freeboardM, leastReducedM).Met()
}

// leverCurves is 17-8 (i), (ii) and (vi).
func (c *floatingCase) leverCurves() {
	const radiansPerDeg, mostRangeRad = 0.01745, 0.52
	c.keeps(requirement{"metacentric-height", "m", atLeast(leastMetacentricM), reducedFreeboard}, c.GMM, 0)
	rangeRad := min(radiansPerDeg*maybe.Optional(c.RangeDeg).Float(), mostRangeRad)
	c.out.RequiredLeverM, c.out.RequiredResidualLeverM = result.Number(0.30-0.28*rangeRad), result.Number(0.20-0.23*rangeRad)
	for _, own := range []struct {
		requirement
		entry *float64
		key   string
	}{
		{requirement{"range-of-stability", "°", atLeast(leastRangeDeg), reducedFreeboard}, c.RangeDeg, "floating_case.range_deg"},
		{requirement{"righting-lever", "m", atLeast(c.out.RequiredLeverM), reducedFreeboard}, c.LeverM, "floating_case.lever_m"},
		{requirement{"residual-lever", "m", atLeast(c.out.RequiredResidualLeverM), reducedFreeboard}, c.ResidualLeverM, "floating_case.residual_lever_m"},
	} {
		if own.entry == nil {
			c.lacks(own.key)
		} else if own.min.Known() {
			c.keeps(own.requirement, *own.entry, 0)
		}
	}
}

// floating names the cases that passed as the limits of operation (17-7.2).
func (p *plan) floating() {
	run := p.calculated(result.KindFloating, finding.Phrase("a-valid-measurement"))
	item, t := p.Items[len(p.Items)-1], p.entries
	underWay := slices.ContainsFunc(t.Cases, func(c trial.Case) bool { return c.UnderWay })
	switch {
	case t.Floating.FixedGear || item.State != result.Pass:
	case !underWay && t.Vessel.Type != trial.Unpowered: // 17-7.1
		item.State, item.Findings = result.Open, finding.List{finding.New(finding.Note, "no-case-under-way", "key", "floating_case.under_way")}
	case underWay && p.showsMoreThan(maybe.Entered(t.Vessel.MaxSpeedKmh)):
		item.State, item.Findings = result.Undecided, finding.List{finding.New(finding.Undecided, "faster-than-entered", "speed_kmh", p.shownSpeedKmh().Float(), "entered_kmh", t.Vessel.MaxSpeedKmh, "key", "vessel.max_speed_kmh")}
	}
	if !t.Floating.FixedGear && !slices.Contains(t.Heading.ExtraTests, result.KindHeelingTest) { // 17-6; 17-10.1
		p.heelingTest()
		p.Items[len(p.Items)-1].waivedAs = result.KindFloating
	}
	var passed []string
	for _, c := range run.Detail.(*result.Floating).Cases {
		if c.Verdict == result.Pass {
			passed = append(passed, c.Name)
		}
	}
	if len(passed) > 0 && !p.entries.Floating.FixedGear {
		p.Restrictions.Note("limits-of-operation", "cases", passed)
	}
	p.Reservations = append(p.Reservations, run.Findings.Of(finding.Note)...)
}
