package rules

import (
	"math"

	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// 6-9.2 has no figure, so both limits are the expert's.
const regulatorStraightS, regulatorBendS, regulatorMeanS = 300, 60, 10

var (
	regulatorStraight = test{result.KindRegulator, "regulator-straight", regulator, []Goal{{Turned, maybe.None.Float(), false}, {Elapsed, regulatorStraightS, false}}}
	regulatorBend     = test{result.KindRegulator, "regulator-bend", regulator, []Goal{{RateOfTurn, maybe.None.Float(), false}, {Elapsed, regulatorBendS, false}}}
)

func regulator(j *judgement, w measure.Window) {
	m, expert := measure.MeasureRegulator(w, regulatorMeanS), j.trial.Expert
	j.take(&m.Run)
	j.reading("regulator")
	d := &result.Regulator{SetRateDegMin: result.Number(w.Meant.SetRateDegMin), RateOfTurnDegMin: result.Number(m.RateDegMin), HeadingErrorDeg: result.Unknown,
		RateErrorDegMin: result.Unknown, RudderPeakDeg: result.Number(m.RudderPeakDeg), DurationS: result.Number(m.DurationS)}
	lasted := func(leastS int) {
		j.condition(requirement{"time-measured-over", "s", atLeast(leastS), ownReading}, exact(math.Round(m.DurationS*10)/10))
	}
	// A regulator that lies still keeps any course.
	j.condition(requirement{"water-speed", "km/h", atLeast(leastSternwayKmh), ownReading}, m.ApproachKmh)
	if j.run.Detail, j.run.Named = d, regulatorTitle(bendOf(d)); d.SetRateDegMin == 0 {
		d.HeadingErrorDeg = number(m.Error)
		lasted(regulatorStraightS)
		j.expertsLimit(requirement{"off-the-course", "°", atMost(maybe.Entered(expert.RegulatorHeadingDeg)), j.run.Kind}, m.Error, "expert.regulator_heading_deg")
	} else {
		d.RateErrorDegMin = number(m.Error)
		lasted(regulatorBendS)
		j.expertsLimit(requirement{"off-the-set-rate", "°/min", atMost(maybe.Entered(expert.RegulatorRateDegMin)), j.run.Kind}, m.Error, "expert.regulator_rate_deg_min")
	}
}

// bendOf is the side that the rate was set to, or empty.
func bendOf(d *result.Regulator) string {
	if d.SetRateDegMin == 0 {
		return ""
	}
	return measure.SideName(math.Copysign(1, float64(d.SetRateDegMin)))
}

func regulatorTitle(side string) finding.Finding { return sideTitle(result.KindRegulator, side) }

func sideTitle(kind, side string) finding.Finding {
	return finding.Phrase("side-title", "kind", kind, "side", side)
}

func (p *plan) regulator() {
	for _, side := range []string{"", result.Starboard, result.Port} {
		task, limit, unit := p.task(result.KindRegulator), func(t *trial.Trial) float64 { return t.Expert.RegulatorHeadingDeg }, "°"
		if task.Title, task.Side = regulatorTitle(side), side; side != "" {
			task.Guide, task.Asks = regulatorBend.guide, []string{"set_rate_deg_min"}
			limit, unit = func(t *trial.Trial) float64 { return t.Expert.RegulatorRateDegMin }, "°/min"
		}
		p.latestOf(task, required(atMost(maybe.Entered(limit(p.entries))), unit), func(r *result.Run) bool { return bendOf(r.Detail.(*result.Regulator)) == side },
			func(t *trial.Trial) any { return limit(t) })
	}
	p.attested(handsOver, "regulator_hands_over", p.entries.Attest.RegulatorHandsOver).waivedAs = result.KindRegulator
}
