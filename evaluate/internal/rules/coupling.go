package rules

import (
	"cmp"
	"fmt"

	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// Instruction 3, 2.
const (
	pusherFactor, pushedFactor = 0.270, 0.080 // 2.1; 2.2 and 2.3
	enoughAheadOfFirstKN       = 1200
	maxWindings                = 3 // 2.4.1
)

// Couplings holds the force at each joint of the trial's formation against what is fitted.
func Couplings(t *trial.Trial) []result.Coupling {
	return For(t).couplings(t, t.Couplings)
}

func (s *Set) couplings(t *trial.Trial, entered []trial.Coupling) []result.Coupling {
	judged := []result.Coupling{}
	for _, c := range entered {
		if c.Formation == "" || c.Formation == t.State.Name {
			judged = append(judged, judgeCoupling(t.Vessel.PowerKW, c))
			judged[len(judged)-1].Clause = s.clauses[couplings]
		}
	}
	return judged
}

// judgeCoupling sizes one joint.
func judgeCoupling(powerKW float64, c trial.Coupling) result.Coupling {
	factor, acrossM := pushedFactor, c.LeverArmM
	if c.Joint == trial.Pusher {
		factor, acrossM = pusherFactor, c.PusherBreadthM
	}
	forceKN := factor * powerKW * c.DistanceM / acrossM
	formula := fmt.Sprintf("%.3f × %g × %g / %g = %.0f kN", factor, powerKW, c.DistanceM, acrossM, forceKN)
	if c.Joint == trial.AheadOfFirstPushed && forceKN > enoughAheadOfFirstKN {
		forceKN, formula = enoughAheadOfFirstKN, formula+"; 1200 kN is enough here"
	}
	strengthKN := cmp.Or(c.StrengthKN, c.CableStrengthKN*float64(c.Windings), none)
	j := result.Coupling{Name: cmp.Or(c.Name, "Ahead of the "+c.Joint+" craft"), Formula: formula,
		ForceKN: result.Number(forceKN), StrengthKN: result.Number(strengthKN), Verdict: result.Fail}
	if strengthKN < forceKN-tiny {
		j.Reasons = append(j.Reasons, fmt.Sprintf("A coupling point holds %.0f kN; it must hold %.0f kN.", strengthKN, forceKN))
	}
	if c.Points == 1 && !c.Rigid {
		j.Reasons = append(j.Reasons, "There is one coupling point; there must be two, unless it is rigid.")
	}
	if c.Windings > maxWindings {
		j.Reasons = append(j.Reasons, fmt.Sprintf("The cable has %d windings; it may have %d at most.", c.Windings, maxWindings))
	}
	switch {
	case len(j.Reasons) > 0:
	case !j.StrengthKN.Known() || c.Points == 0:
		j.Verdict, j.Reasons = result.Undecided, []string{"Enter the coupling points, and the cable's strength and windings or a point's strength."}
	default:
		j.Verdict, j.Reasons = result.Pass, []string{fmt.Sprintf("A coupling point holds %.0f kN, which meets the requirement of %.0f kN.", strengthKN, forceKN)}
	}
	return j
}
