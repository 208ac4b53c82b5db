package rules

import (
	"cmp"
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/trial"
)

// joints is the joint ahead of each row but the last, each with the formulae that may size it.
func joints(f trial.Formation) (all [][]string) {
	for row := range max(0, len(f.Hulls)-1) {
		switch pusher := slices.ContainsFunc(f.Hulls[0], func(c trial.Craft) bool { return c.Kind == trial.Pusher }); {
		case row == 0 && !pusher:
			all = append(all, []string{trial.MotorVessel})
		case row == 0 && len(slices.Concat(f.Hulls...)) == 2: // 2.4.2
			all = append(all, []string{trial.Pusher, trial.MotorVessel})
		case row == 0:
			all = append(all, []string{trial.Pusher})
		case row == 1:
			all = append(all, []string{trial.AheadOfFirstPushed, trial.AheadOfFurtherPushed})
		default:
			all = append(all, []string{trial.AheadOfFurtherPushed})
		}
	}
	return all
}

// sizeShare allows for a coupling point that does not stand at the very end of its craft.
const sizeShare = 0.9

// distanceM is the least way from the stern to the joint ahead of a row.
func distanceM(f trial.Formation, row int) (sumM float64) {
	for _, abreast := range f.Hulls[:row+1] {
		sumM += slices.MinFunc(abreast, func(a, b trial.Craft) int { return cmp.Compare(a.LengthM, b.LengthM) }).LengthM
	}
	return sumM
}

// firstRowOf is the aftermost joint that a coupling can be, or -1.
func firstRowOf(f trial.Formation, c trial.Coupling) int {
	return slices.IndexFunc(joints(f), func(formulae []string) bool { return slices.Contains(formulae, c.Joint) })
}

// hasJoint is true too where no craft are entered, and so nothing tells.
func hasJoint(f trial.Formation, c trial.Coupling) bool {
	return len(f.Hulls) == 0 || firstRowOf(f, c) >= 0
}

// isSingleLighter reports whether a pusher's joint is sized by formula 2.2 (Instruction 3, 2.4.2).
func isSingleLighter(t *trial.Trial, c trial.Coupling) bool {
	all := joints(t.State)
	return c.Joint == trial.MotorVessel && len(all) > 0 && slices.Contains(all[0], trial.Pusher) && slices.Contains(all[0], trial.MotorVessel)
}

// borneOut is a coupling with no size or formula that is kinder than its craft bear out, and what it has had to change.
func borneOut(t *trial.Trial, c trial.Coupling) (_ trial.Coupling, doubts finding.List) {
	// A hull is entered to the centimetre, and a fender may add a little.
	const breadthShare = 1.05
	contradicts := func(enteredM *float64, trueM float64, key string) {
		doubts.Undecided("coupling-size-unfit", "entered_m", *enteredM, "craft_m", trueM, "key", "coupling."+key)
		*enteredM = trueM
	}
	pusherM := t.Vessel.BreadthM
	if row := firstRowOf(t.State, c); row >= 0 {
		if leastM := distanceM(t.State, row); maybe.Below(c.DistanceM, sizeShare*leastM).Met() {
			contradicts(&c.DistanceM, leastM, "distance_m")
		}
		if i := slices.IndexFunc(t.State.Hulls[0], func(own trial.Craft) bool { return own.Kind == trial.Pusher }); i >= 0 {
			pusherM = t.State.Hulls[0][i].BreadthM
		}
	}
	if c.Joint == trial.Pusher && maybe.Above(maybe.Of(c.PusherBreadthM).Over(maybe.Entered(pusherM)), breadthShare).Met() {
		contradicts(&c.PusherBreadthM, pusherM, "pusher_breadth_m")
	} else if c.Joint != trial.Pusher && maybe.Above(maybe.Of(c.LeverArmM).Over(maybe.Entered(t.Vessel.BreadthM)), breadthShare).Met() {
		contradicts(&c.LeverArmM, t.Vessel.BreadthM, "lever_arm_m")
	}
	switch several := t.Attest.SeveralLighters; {
	case !isSingleLighter(t, c) || several == "yes":
	case several == "no":
		c.Joint, c.PusherBreadthM = trial.Pusher, pusherM
	default:
		doubts.Undecided("several-lighters-unattested", "key", "attest.several_lighters")
	}
	return c, doubts
}

// ownCouplings is those of the joints that the plan's formation has, with the attestations as they are now.
func (p *plan) ownCouplings() []Coupling {
	t := *p.trial
	t.Attest = p.attest()
	return slices.DeleteFunc(p.set.couplings(&t, p.entries.Couplings), func(c Coupling) bool { return !hasJoint(t.State, c.Fitted) })
}

// unusedCouplings names those that are entered for a joint which no formation has.
func unusedCouplings(current *trial.Trial, plans []*plan) (told finding.List) {
	for _, c := range current.Couplings {
		if !slices.ContainsFunc(plans, func(p *plan) bool {
			return (c.Formation == "" || c.Formation == p.trial.State.Name) && p.trial.Vessel.Formation != trial.MotorVessel && hasJoint(p.trial.State, c)
		}) {
			told.Note("coupling-unused", "name", finding.Phrase("coupling-name", "name", c.Name, "joint", c.Joint))
		}
	}
	return told
}
