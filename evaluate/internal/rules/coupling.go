package rules

import (
	"cmp"
	"slices"
	"strings"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// Instruction 3, 2.
const (
	pusherFactor, pushedFactor = 0.270, 0.080 // 2.1; 2.2 and 2.3
	enoughAheadOfFirstKN       = 1200
	maxWindings                = 3 // 2.4.1
)

// Coupling is a judged joint, with its words still data.
type Coupling struct {
	result.Coupling
	Name, Formula finding.Finding
}

// Couplings holds the force at each joint of the trial's formation against what is fitted.
func Couplings(t *trial.Trial) []Coupling { return For(t).couplings(t, t.Couplings) }

func (s *Set) couplings(t *trial.Trial, entered []trial.Coupling) (judged []Coupling) {
	for _, c := range entered {
		if c.Formation == "" || c.Formation == t.State.Name {
			judged = append(judged, s.judgeCoupling(t, c))
		}
	}
	return judged
}

// judgeCoupling sizes one joint.
func (s *Set) judgeCoupling(t *trial.Trial, fitted trial.Coupling) Coupling {
	c, doubts := borneOut(t, fitted)
	factor, acrossM, powerKW := pushedFactor, c.LeverArmM, t.Vessel.PowerKW
	if c.Joint == trial.Pusher {
		factor, acrossM = pusherFactor, c.PusherBreadthM
	}
	formulaKN := factor * powerKW * c.DistanceM / acrossM
	forceKN, enoughKN := formulaKN, maybe.None
	if c.Joint == trial.AheadOfFirstPushed && maybe.Above(formulaKN, enoughAheadOfFirstKN).Met() {
		forceKN, enoughKN = enoughAheadOfFirstKN, maybe.Of(enoughAheadOfFirstKN)
	}
	strengthKN := maybe.Entered(c.StrengthKN).Or(maybe.Entered(c.CableStrengthKN * float64(c.Windings)))
	strong, found, broken := maybe.AtLeast(strengthKN, forceKN), finding.List{}, []string{}
	if strong.Missed() {
		broken = append(broken, s.clauses[couplings])
		found = append(found, finding.New(finding.Fail, "coupling-weak", "strength_kn", strengthKN.Float(), "force_kn", forceKN))
	}
	if c.Points == 1 && !c.Rigid {
		broken = append(broken, s.clauses[couplingPoints])
		found = append(found, finding.New(finding.Fail, "coupling-single"))
	}
	if c.Windings > maxWindings {
		broken = append(broken, s.clauses[couplingWindings])
		found = append(found, finding.New(finding.Fail, "coupling-overwound", "windings", c.Windings, "most", maxWindings))
	}
	switch {
	case len(found)+len(doubts) > 0:
		found = append(found, doubts...)
	case strong.Met() && c.Points > 0:
		found = append(found, finding.New(finding.Pass, "coupling-holds", "strength_kn", strengthKN.Float(), "force_kn", forceKN))
	default:
		found.Undecided("coupling-incomplete", "key", "coupling")
	}
	return Coupling{
		result.Coupling{ForceKN: result.Number(forceKN), StrengthKN: strengthKN.Number(), Verdict: string(found[0].Severity), Findings: found,
			Clause: cmp.Or(strings.Join(slices.Compact(broken), "; "), s.clauses[couplings]), ForceClause: s.clauses[couplings], Fitted: fitted},
		finding.Phrase("coupling-name", "name", c.Name, "joint", c.Joint),
		finding.Phrase("coupling-formula", "factor", factor, "power_kw", powerKW, "distance_m", c.DistanceM, "across_m", acrossM, "force_kn", formulaKN, "enough_kn", enoughKN.Float())}
}

// couplings asks for each joint between two rows (Instruction 3, 2). Craft side by side have none.
func (p *plan) couplings() {
	for _, c := range p.Couplings {
		if isSingleLighter(p.trial, c.Fitted) && p.entries.Attest.SeveralLighters == "yes" {
			p.Reservations.Note("sized-as-for-a-motor-vessel")
		}
		item := p.add(couplings, finding.Phrase("coupling-title", "name", c.Name), finding.Phrase("at-least-kn", "least_kn", c.ForceKN), nil)
		if item.State, item.Clause = c.Verdict, c.Clause; c.StrengthKN.Known() {
			item.Result = finding.List{finding.Phrase("strength", "strength_kn", c.StrengthKN)}
		}
		if c.Verdict != result.Pass {
			item.Findings = c.Findings
		}
	}
	spare, state := slices.Clone(p.Couplings), p.trial.State
	for row, formulae := range joints(state) {
		i := -1
		for _, joint := range slices.Backward(formulae) {
			// One that was sized for a joint further aft will not do. Where the formula has only one place, borneOut has seen to that.
			if own := slices.IndexFunc(spare, func(c Coupling) bool {
				return c.Fitted.Joint == joint && (row < 2 || !maybe.Below(c.Fitted.DistanceM, sizeShare*distanceM(state, row)).Met())
			}); own >= 0 {
				i = own
			}
		}
		if i >= 0 {
			spare = slices.Delete(spare, i, i+1)
			continue
		}
		name := finding.Phrase("joint-between", "behind", state.Rows[row], "ahead", state.Rows[row+1])
		p.add(couplings, finding.Phrase("coupling-title", "name", name), finding.Phrase("sized-for-force"), nil).Findings.Note("coupling-missing", "joint", formulae[0], "key", "coupling")
	}
	if len(state.Hulls) == 0 && len(p.Couplings) == 0 {
		p.add(couplings, finding.Phrase("couplings"), finding.Phrase("sized-for-force"), nil).Findings.Note("coupling-missing", "joint", "", "key", "coupling")
	} else if len(state.Hulls) == 0 {
		p.Reservations.Note("joints-uncounted")
	}
}
