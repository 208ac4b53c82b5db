package rules

import (
	"math"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// permit sets what a corrected stop permits downstream (Instruction 2, 2.2 and 2.4).
func permit(t *trial.Trial, d *result.Stopping, passed bool) {
	mostM3, mostT, testedT := maybe.Entered(t.Vessel.MaxDisplacementM3), maybe.Entered(t.Vessel.MaxDeadweightT), LoadT(t)
	capM3 := mostM3
	if d.PermitBasis = result.ByCalculation; heldToTestedLoad(t) || !mostM3.Known() {
		capM3, d.PermitBasis = maybe.Of(t.Load.DisplacementM3), result.ByTestedLoad
	}
	permittedM3 := maybe.Lesser(maybe.Greater(0, d.Correction.DisplacementAtLimitM3), capM3)
	// A cubic metre of fresh water weighs a tonne.
	byRatioT, byBalanceT := permittedM3.Over(mostM3).Times(mostT), maybe.Greater(0, mostT.Minus(mostM3.Minus(permittedM3)))
	loadT := maybe.Lesser(byRatioT, byBalanceT).Or(maybe.Greater(0, testedT.Minus(maybe.Of(t.Load.DisplacementM3).Minus(permittedM3))))
	switch {
	case !passed:
		// The last whole tonne below the load that failed.
		loadT = maybe.Greater(0, maybe.Lesser(loadT, math.Ceil(testedT.Float())-1))
	case d.PermitBasis == result.ByTestedLoad:
		loadT = testedT
	default:
		loadT = maybe.Greater(loadT, testedT)
	}
	d.PermittedDisplacementM3, d.PermittedDeadweightT, d.MassBalanceDeadweightT = permittedM3.Number(), byRatioT.Number(), byBalanceT.Number()
	if d.PermittedLoadT = loadT.Number().Floor(); len(t.Contradictions) > 0 {
		d.PermittedLoadT, d.PermitBasis = result.Unknown, ""
	}
}

func permitNothing(d *result.Stopping) {
	d.PermittedDisplacementM3, d.PermittedDeadweightT, d.MassBalanceDeadweightT = result.Unknown, result.Unknown, result.Unknown
	d.PermittedLoadT, d.PermitBasis = result.Unknown, ""
}

// WithPermit is a run with what it permits worked out again from its calculation.
func WithPermit(t *trial.Trial, run *result.Run) *result.Run {
	stop, is := run.Detail.(*result.Stopping)
	if !is || stop.Correction == nil || run.Verdict != result.Pass && run.Verdict != result.Fail {
		return run
	}
	own, d := *run, *stop
	permit(t, &d, run.Verdict == result.Pass)
	own.Detail = &d
	return &own
}

// WithoutPermit is a run that permits nothing.
func WithoutPermit(run *result.Run) *result.Run {
	stop, is := run.Detail.(*result.Stopping)
	if !is {
		return run
	}
	own, d := *run, *stop
	permitNothing(&d)
	own.Detail = &d
	return &own
}

// allowance is what may be carried one way. What no text bounds, or no entry gives, is unknown.
type allowance struct{ loadT, displacementM3 maybe.Value }

// byLoad is what the load at the test allows (Instruction 1, 2.5).
func byLoad(t *trial.Trial) allowance {
	if heldToTestedLoad(t) {
		return allowance{LoadT(t).Floor(), maybe.Of(t.Load.DisplacementM3).Floor()}
	}
	return allowance{maybe.Entered(t.Vessel.MaxDeadweightT).Floor(), maybe.Entered(t.Vessel.MaxDisplacementM3).Floor()}
}

// downstream is what a stop or a turn allows.
func (s Sailed) downstream() (a allowance) {
	if stop, is := WithPermit(s.Trial, s.Run).Detail.(*result.Stopping); is && stop.PermitBasis != "" {
		return allowance{maybe.Of(stop.PermittedLoadT), maybe.Of(stop.PermittedDisplacementM3.Floor())}
	} else if !is && s.Run.Verdict == result.Pass {
		return byLoad(s.Trial)
	}
	return a
}

// permitLoads lists what the load at the test and the counting stop or turn allow.
func (p *plan) permitLoads(stop Sailed) {
	t := p.shown()
	if len(t.Contradictions) > 0 {
		return
	}
	up, down := byLoad(t), allowance{}
	if heldToTestedLoad(t) && LoadShare(t).Known() {
		p.Restrictions.Note("restricted-to-load", "load_t", up.loadT.Float())
	} else if heldToTestedLoad(t) {
		p.Restrictions.Note("restricted-to-displacement", "displacement_m3", up.displacementM3.Float())
	}
	if stop.Run != nil {
		down = stop.downstream()
	}
	if down != up && down.displacementM3.Known() && stop.Run.Kind == result.KindStopping {
		d := WithPermit(stop.Trial, stop.Run).Detail.(*result.Stopping)
		if d.PermitBasis == result.ByTestedLoad {
			d.PermittedDeadweightT = result.Unknown
		}
		p.Restrictions.Note("restricted-downstream", "displacement_m3", down.displacementM3.Float(), "load_t", down.loadT.Float(),
			"ratio_t", d.PermittedDeadweightT.Floor(), "mass_balance_t", d.MassBalanceDeadweightT.Floor(), "basis", d.PermitBasis, "verdict", stop.Run.Verdict)
	}
	p.permit(up, down)
}

func (p *plan) permit(up, down allowance) {
	p.UpstreamLoadT, p.UpstreamDisplacementM3 = up.loadT.Number(), up.displacementM3.Number()
	p.DownstreamLoadT, p.DownstreamDisplacementM3 = down.loadT.Number(), down.displacementM3.Number()
}

func (p *plan) holdSections() {
	p.holdSection(p.Forms.WettedUpstreamM2, p.UpstreamDisplacementM3, "forms.wetted_upstream_m2")
	p.holdSection(p.Forms.WettedDownstreamM2, p.DownstreamDisplacementM3, "forms.wetted_downstream_m2")
}

// holdSection keeps an entered wetted section from permitting more than the runs do (Instruction 2, 2.4).
func (p *plan) holdSection(enteredM2 float64, permittedM3 result.Number, key string) {
	// Hulls are wall-sided, but their ends take the draught a little out of step with the displacement.
	const slack = 1.05
	t := p.shown()
	mostM2 := maybe.Of(permittedM3).Times(maybe.Of(t.Vessel.BreadthM * t.Load.DraughtM / t.Load.DisplacementM3))
	if maybe.Above(enteredM2/slack, mostM2).Met() {
		p.holdUp(finding.New(finding.Undecided, "section-too-large", "entered_m2", enteredM2, "most_m2", mostM2.Float(), "key", key))
	}
}
