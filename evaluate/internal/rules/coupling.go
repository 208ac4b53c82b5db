package rules

import (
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
			judged = append(judged, s.judgeCoupling(t.Vessel.PowerKW, c))
		}
	}
	return judged
}

// judgeCoupling sizes one joint.
func (s *Set) judgeCoupling(powerKW float64, c trial.Coupling) Coupling {
	factor, acrossM := pushedFactor, c.LeverArmM
	if c.Joint == trial.Pusher {
		factor, acrossM = pusherFactor, c.PusherBreadthM
	}
	formulaKN := factor * powerKW * c.DistanceM / acrossM
	forceKN, enoughKN := formulaKN, maybe.None
	if c.Joint == trial.AheadOfFirstPushed && maybe.Above(formulaKN, enoughAheadOfFirstKN).Met() {
		forceKN, enoughKN = enoughAheadOfFirstKN, maybe.Of(enoughAheadOfFirstKN)
	}
	strengthKN := maybe.Entered(c.StrengthKN).Or(maybe.Entered(c.CableStrengthKN * float64(c.Windings)))
	strong, found := maybe.AtLeast(strengthKN, forceKN), finding.List{}
	if strong.Missed() {
		found = append(found, finding.New(finding.Fail, "coupling-weak", "strength_kn", strengthKN.Float(), "force_kn", forceKN))
	}
	if c.Points == 1 && !c.Rigid {
		found = append(found, finding.New(finding.Fail, "coupling-single"))
	}
	if c.Windings > maxWindings {
		found = append(found, finding.New(finding.Fail, "coupling-overwound", "windings", c.Windings, "most", maxWindings))
	}
	switch {
	case len(found) > 0:
	case strong.Met() && c.Points > 0:
		found = append(found, finding.New(finding.Pass, "coupling-holds", "strength_kn", strengthKN.Float(), "force_kn", forceKN))
	default:
		found.Undecided("coupling-incomplete", "key", "coupling")
	}
	return Coupling{
		result.Coupling{ForceKN: result.Number(forceKN), StrengthKN: strengthKN.Number(), Verdict: string(found[0].Severity), Findings: found, Clause: s.clauses[couplings], Fitted: c},
		finding.Phrase("coupling-name", "name", c.Name, "joint", c.Joint),
		finding.Phrase("coupling-formula", "factor", factor, "power_kw", powerKW, "distance_m", c.DistanceM, "across_m", acrossM, "force_kn", formulaKN, "enough_kn", enoughKN.Float())}
}
