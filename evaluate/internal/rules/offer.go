package rules

import (
	"math"

	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// offer is the latest measured current, if it differs from the entered one.
func offer(current *trial.Trial, sailed []Sailed) *Offer {
	// Less than these is not worth an entry.
	const sameMps, sameDeg = 0.03, 10
	var speeds []Sailed
	measured, by := plane.Vector{}, ""
	for _, s := range sailed {
		if d, is := s.Run.Detail.(*result.Current); is && s.Run.Counts() {
			// A hull that may have slid gives only an upper bound. That is worth entering where the entry is above it.
			if maybe.Above(d.MostSlideMps, trial.AssumedCurrentUncertaintyMps).And(maybe.AtMost(current.Water.CurrentMps, d.DriftMps)).Met() {
				continue
			}
			measured, by = plane.Bearing(float64(d.DownstreamDeg)).Times(float64(d.CurrentMps)), "by-drifting"
		} else if s.Run.Kind == result.KindSpeed && s.Run.Counts() {
			speeds = append(speeds, s)
			if _, currentMps, paired := oppositeRuns(speeds); paired {
				measured, by = currentMps, "by-opposite-runs"
			}
		}
	}
	offDeg := math.Abs(math.Remainder(measured.BearingDeg()-maybe.Optional(current.Water.DownstreamDeg).Float(), 360))
	turned := maybe.Above(offDeg, sameDeg).And(maybe.AtLeast(measured.Length(), standingBelowMps)).Met()
	if by == "" || !turned && !maybe.AtLeast(math.Abs(measured.Length()-current.Water.CurrentMps), sameMps).Met() {
		return nil
	}
	o := result.Offer{CurrentMps: result.Number(math.Round(measured.Length()*100) / 100), DownstreamDeg: result.Number(math.Round(measured.BearingDeg()))}
	return &Offer{o, finding.Phrase("current-offer", "by", by, "current_mps", o.CurrentMps, "downstream_deg", o.DownstreamDeg, "entered_mps", current.Water.CurrentMps)}
}

// oppositeRuns takes the last two speed runs apart into the speed and the current, if they are a pair.
func oppositeRuns(runs []Sailed) (speedKmh float64, currentMps plane.Vector, paired bool) {
	// A pair is sailed on opposite courses, in the same water and, as far as is known, at the same power.
	const withinDeg, withinS, shaftShare = 20, 7200, 0.05
	if len(runs) < 2 {
		return 0, currentMps, false
	}
	first, second := runs[len(runs)-2].Run, runs[len(runs)-1].Run
	a, b := first.Detail.(*result.Passage), second.Detail.(*result.Passage)
	there, back := plane.Bearing(float64(a.CourseDeg)).Times(float64(a.GroundSpeedKmh)), plane.Bearing(float64(b.CourseDeg)).Times(float64(b.GroundSpeedKmh))
	paired = maybe.AtMost(math.Abs(math.Remainder(float64(a.CourseDeg-b.CourseDeg)+180, 360)), withinDeg).
		And(maybe.AtMost(second.Start.Sub(first.Start.Time).Abs().Seconds(), withinS)).Met() &&
		!maybe.AtMost(math.Abs(float64(a.ShaftRPM/b.ShaftRPM)-1), shaftShare).Missed()
	along := there.Unit().Minus(back.Unit()).Unit()
	return float64(a.GroundSpeedKmh+b.GroundSpeedKmh) / 2, along.Times(float64(a.GroundSpeedKmh-b.GroundSpeedKmh) / 2 / plane.KmhPerMps), paired
}
