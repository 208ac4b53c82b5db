package rules

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/model/result"
)

// zigzagsDeg is the rudder angles of the Methods, C.3 (b).
var zigzagsDeg = map[string][]float64{result.Upstream: {changeRudderDeg}, result.Downstream: {changeRudderDeg, 30, 40}}

// danubeZigzag holds the first leg to 3.3.2, whose time is for upstream only.
func danubeZigzag(j *judgement, w measure.Window) {
	m, kind := measure.MeasureZigzag(w, changeDeg), result.KindZigzag
	j.take(&m.Run)
	j.onTheRiver()
	j.reading("swept")
	j.reading("first-leg")
	nominalDeg := float64(changeRudderDeg)
	for _, deg := range zigzagsDeg[j.run.Direction] {
		if maybe.Below(math.Abs(m.RudderPeakDeg-deg), math.Abs(m.RudderPeakDeg-nominalDeg)).Met() {
			nominalDeg = deg
		}
	}
	furthestDeg := m.RudderPeakDeg
	if maybe.Above(math.Abs(m.LesserPeakDeg-nominalDeg), math.Abs(furthestDeg-nominalDeg)).Met() {
		furthestDeg = m.LesserPeakDeg
	}
	j.condition(requirement{"rudder-angle", "°", between(nominalDeg-RudderToleranceDeg, nominalDeg+RudderToleranceDeg), kind}, fit.Estimate{Value: furthestDeg, Uncertainty: measure.RudderDoubtDeg})
	if j.run.Direction == result.Upstream {
		j.limit(requirement{"time-off-and-back", "s", atMost(changeS), kind}, m.First.DurationS)
	}
	j.limit(requirement{"swept-width", "m", atMost(changeLengths * j.trial.Vessel.LengthM), kind}, m.First.SweptWidthM)
	j.run.Detail = &result.Zigzag{ApproachSpeedKmh: number(m.ApproachKmh), RudderDeg: result.Number(nominalDeg), Side: measure.SideName(m.Side),
		OffS: result.Number(m.OffS), BackS: number(m.First.DurationS), OppositeS: result.Number(m.OppositeS), DurationS: number(m.DurationS),
		SweptWidthM: number(m.First.SweptWidthM), DistanceM: result.Number(m.DistanceM), LateralM: result.Number(m.LateralM)}
}

// danubeAsternSteering has no figure in the text (3.4), so the least time is the expert's.
func danubeAsternSteering(j *judgement, w measure.Window) {
	m, leastS := measure.MeasureAsternSteering(w, straightDeg, changeDeg), maybe.Entered(j.trial.Expert.AsternHeldS)
	j.take(&m.Run)
	j.reading("held-astern")
	if j.onTheRiver(); m.Valid() {
		j.sternway(m.Ahead)
		j.condition(requirement{"sternway", "km/h", atLeast(leastSternwayKmh), ownReading}, fit.Estimate{Value: m.LeastKmh, Uncertainty: 0.1})
	}
	if !m.Strayed && maybe.Below(m.HeldS, leastS).Met() {
		j.Repeat("ended-on-course", "lasted_s", m.HeldS.Value, "least_s", leastS.Float())
	}
	j.expertsLimit(requirement{"course-held", "s", atLeast(leastS), result.KindAsternSteering}, m.HeldS, "expert.astern_held_s")
	j.run.Detail = &result.AsternSteering{HeldS: number(m.HeldS), WaterSpeedKmh: result.Number(m.WaterSpeedKmh), ReturnS: result.Number(m.ReturnS)}
}
