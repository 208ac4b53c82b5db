package rules

import (
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
)

// fullShare of the best that the trial has shown still counts as full speed: the depth and the entered current move it by some percent.
const fullShare = 0.9

// waterSpeedKmh is a run's steady speed ahead, or that of its approach.
func (s Sailed) waterSpeedKmh() maybe.Value {
	if s.Run.Kind == result.KindAstern || s.Run.Kind == result.KindAsternSteering {
		return maybe.None
	}
	return s.value("water_speed_kmh").Or(s.value("approach_speed_kmh"))
}

// value is one of a run's own numbers, by its name in JSON.
func (s Sailed) value(name string) maybe.Value {
	for tag, value := range result.Fields(s.Run.Detail) {
		if n, isNumber := value.(result.Number); isNumber && tag.Get("json") == name {
			return maybe.Of(n)
		}
	}
	return maybe.None
}

// fullSpeed is the most that is entered, or that a run of another kind has shown. A run that was set aside has
// still shown its speed, unless the entry says what full speed is.
func (p *plan) fullSpeed(besides string) (kmh, shaftRPM maybe.Value) {
	kmh = maybe.Entered(p.entries.Vessel.MaxSpeedKmh)
	most := func(a, b maybe.Value) maybe.Value { return maybe.Greater(a, b).Or(a).Or(b) }
	for _, s := range p.sailed {
		if s.Run.Kind != besides && s.Run.Kind != result.KindHeel && s.Run.Kind != result.KindLightSpeed && s.waterSpeedKmh().Known() && (s.Run.Counts() || s.Run.Verdict != result.Repeat && p.entries.Vessel.MaxSpeedKmh == 0) {
			kmh, shaftRPM = most(kmh, s.waterSpeedKmh()), most(shaftRPM, s.value("shaft_rpm"))
		}
	}
	return kmh, shaftRPM
}

// atFullSpeed leaves out the passes that were sailed well below it. A failure stands all the more.
func (p *plan) atFullSpeed(item *Item, runs []Sailed) []Sailed {
	kmh, shaftRPM := p.fullSpeed("")
	var kept []Sailed
	var why finding.List
	for _, s := range runs {
		slow, eased := maybe.Below(s.waterSpeedKmh().Over(kmh), fullShare), maybe.Below(s.value("shaft_rpm").Over(shaftRPM), fullShare)
		switch {
		case s.Run.Verdict == result.Fail || !slow.Met() && !eased.Met():
			kept = append(kept, s)
			continue
		case slow.Met():
			why.Note("below-full-speed", "speed_kmh", s.waterSpeedKmh().Float(), "full_kmh", kmh.Float())
		default:
			why.Note("below-full-power", "shaft_rpm", s.value("shaft_rpm").Float(), "full_rpm", shaftRPM.Float())
		}
		p.passedOver[s.Run.ID] = why[len(why)-1]
	}
	if len(kept) == 0 && len(why) > 0 {
		item.Findings = append(item.Findings, why[len(why)-1])
	}
	return kept
}

// decideAtFullSpeed lets the latest such run decide, and returns it if there is one.
func (p *plan) decideAtFullSpeed(item *Item, runs []Sailed) (counting Sailed) {
	if runs = p.atFullSpeed(item, runs); len(runs) > 0 {
		counting = runs[len(runs)-1]
		item.decideBy(counting.Run)
	}
	return counting
}

// shownSpeedKmh is the most that any valid run of the trial has shown, other than one that was sailed unladen for that purpose.
func (p *plan) shownSpeedKmh() (kmh maybe.Value) {
	for _, s := range p.all {
		if s.Run.Counts() && (s.Run.Kind != result.KindLightSpeed || slices.Contains(p.RunIDs, s.Run.ID)) {
			kmh = maybe.Greater(kmh, s.waterSpeedKmh()).Or(kmh).Or(s.waterSpeedKmh())
		}
	}
	return kmh
}

// showsMoreThan reports whether the trial has shown a speed clearly above one that stands for the maximum.
func (p *plan) showsMoreThan(kmh maybe.Value) bool {
	const currentsDoubtKmh = 0.5
	return maybe.Above(p.shownSpeedKmh().Minus(kmh), heelApproachKmh+currentsDoubtKmh).Met()
}
