package rules

import (
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// failure is a requirement that one load state has failed. It bears on the other states of its formation.
type failure struct {
	in       *plan
	state    *trial.Trial
	title    finding.Finding
	measured bool // and not only denied
	// A stop or a turn bears only on the way downstream, where a stop still allows something.
	downstreamOnly bool
	allows         allowance
}

func (p *plan) failures() (all []failure) {
	for _, item := range p.Items {
		if item.State != result.Fail || item.ofVessel || item.Test == couplings {
			continue
		}
		f := failure{in: p, state: p.shown(), title: item.Title, measured: len(item.RunIDs) > 0}
		if item.Test == result.KindStopping && p.set.Has(result.KindEvasive) { // the other texts permit no loads
			f.downstreamOnly, f.allows = true, allowance{maybe.Of(p.DownstreamLoadT), maybe.Of(p.DownstreamDisplacementM3)}
		}
		all = append(all, f)
	}
	return all
}

// sameFormation reports whether two states differ only in their load.
func sameFormation(a, b *trial.Trial) bool {
	const share = 0.05
	near := func(a, b float64) bool { return maybe.Between(a/b, 1-share, 1+share).Met() }
	return a.Vessel.Formation == b.Vessel.Formation && near(a.Vessel.LengthM, b.Vessel.LengthM) && near(a.Vessel.BreadthM, b.Vessel.BreadthM)
}

func (a allowance) atMost(other allowance) allowance {
	return allowance{maybe.Lesser(a.loadT, other.loadT), maybe.Lesser(a.displacementM3, other.displacementM3)}
}

// bear keeps the plan from permitting what another state of its formation has failed at (Instruction 1, 2.2 and 2.5; 2, 2.4).
func (p *plan) bear(f failure) {
	t := p.shown()
	if f.in == p || len(p.Items) == 0 || !sameFormation(t, f.state) {
		return
	}
	tested := allowance{LoadT(t).Floor(), maybe.Of(t.Load.DisplacementM3).Floor()}
	heavier := maybe.Above(f.state.Load.DisplacementM3, t.Load.DisplacementM3).Met() && !maybe.AtMost(LoadT(f.state), LoadT(t)).Met()
	switch computed := maybe.Above(f.allows.displacementM3, 0).Met(); {
	case heavier && computed: // but never less than has passed here
		p.limitTo(f, allowance{maybe.Greater(f.allows.loadT, tested.loadT), maybe.Greater(f.allows.displacementM3, tested.displacementM3)})
	case heavier:
		p.limitTo(f, tested)
	case computed:
		p.limitTo(f, f.allows)
	case f.measured && f.in.Withheld == "":
		item := p.add("other-state", finding.Phrase("lighter-state"), finding.Phrase("no-failure"), nil)
		item.State, item.binding = result.Fail, true
		item.Findings.Note("failed-when-lighter", "title", f.title, "state", nameOf(f.state))
	default:
		p.Restrictions.Note("not-when-lighter", "displacement_m3", f.state.Load.DisplacementM3, "title", f.title)
	}
}

func (p *plan) limitTo(f failure, most allowance) {
	up, down := allowance{maybe.Of(p.UpstreamLoadT), maybe.Of(p.UpstreamDisplacementM3)}, allowance{maybe.Of(p.DownstreamLoadT), maybe.Of(p.DownstreamDisplacementM3)}
	within := func(a allowance) bool {
		return maybe.AtMost(a.displacementM3, most.displacementM3).Met() && !maybe.Above(a.loadT, most.loadT).Met()
	}
	if within(down) && (f.downstreamOnly || within(up)) {
		return
	}
	if !within(down) {
		p.Restrictions = slices.DeleteFunc(p.Restrictions, func(r finding.Finding) bool { return r.Code == "restricted-downstream" })
	}
	if down = down.atMost(most); !f.downstreamOnly {
		up = up.atMost(most)
	}
	p.permit(up, down)
	p.Restrictions.Note("restricted-by-failure", "way", map[bool]string{true: result.Downstream}[f.downstreamOnly], "displacement_m3", most.displacementM3.Float(), "load_t", most.loadT.Float(), "title", f.title, "state", nameOf(f.state))
}

// ofLoads is the restrictions that name a load.
var ofLoads = []string{"restricted-to-load", "restricted-to-displacement", "restricted-downstream", "restricted-by-failure", "not-when-lighter", "limits-of-operation"}

// admit takes the permits back unless the programme is finished, and nothing has failed but a stop that still permits a smaller load.
func (p *plan) admit(finished, vesselFailed bool) {
	refused := vesselFailed || slices.ContainsFunc(p.Items, func(item *Item) bool {
		return item.State == result.Fail && !(item.Test == result.KindStopping && maybe.Above(p.DownstreamDisplacementM3, 0).Met())
	})
	if refused {
		p.Restrictions = slices.DeleteFunc(p.Restrictions, func(r finding.Finding) bool { return slices.Contains(ofLoads, r.Code) })
	}
	switch p.Certified, p.Refused = finished && len(p.Items) > 0 && !refused, refused; {
	case !p.Certified:
		p.Admission = result.NotAdmitted
		p.UpstreamLoadT, p.DownstreamLoadT, p.UpstreamDisplacementM3, p.DownstreamDisplacementM3 = result.Unknown, result.Unknown, result.Unknown, result.Unknown
	case len(p.Restrictions) > 0 || p.has(result.Fail):
		p.Admission = result.Restricted
	default:
		p.Admission = result.Admitted
	}
}

// admission is the whole trial's: full only if every formation that was asked for has that.
func admission(plans []*plan) string {
	asked := slices.DeleteFunc(slices.Clone(plans), func(p *plan) bool { return len(p.Items) == 0 })
	switch {
	case !slices.ContainsFunc(asked, func(p *plan) bool { return p.Certified }):
		return result.NotAdmitted
	case slices.ContainsFunc(asked, func(p *plan) bool { return p.Admission != result.Admitted }):
		return result.Restricted
	}
	return result.Admitted
}
