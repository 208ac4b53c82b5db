package rules

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// The Danube Commission's recommendations, part III, as ECE/TRANS/SC.3/2006/1, appendix 4 prints them.
const (
	danubeSpeedKmh     = 12  // 3.1
	danubeMaxWindMps   = 3.3 // force 2
	danubeMaxRudderDeg = 5

	hardOverFromDeg, hardOverToDeg, hardOverS = 40, 35, 28 // 3.3

	keepingSpanS, maxCorrections, minWithoutRudderS = 300, 5, 60 // 3.3.1
	straightDeg                                     = 5

	changeDeg, changeRudderDeg, changeS, changeLengths = 10, 20, 300, 0.4 // 3.3.2

	leastSternwayKmh = 1.5
	fullPowerPercent = 100

	turnS, turnAcrossLengths, turnDownstreamLengths = 600, 1.5, 3 // 3.6
)

// danubeStops is 3.2.
var danubeStops = map[string]struct{ metres, lengths, seconds float64 }{result.Downstream: {600, 3, 360}, result.Upstream: {200, 1, 180}}

var danube = Set{Name: "danube", alternative: 3, byPower: true,
	clauses: map[topic]string{calmWeather: "Methods, A", fullPower: "Methods, C.1 and C.2", result.KindSpeed: "3.1", result.KindStopping: "3.2", result.KindSteeringGear: "3.3",
		result.KindCourseKeeping: "3.3.1; Methods, C.3 (a)", result.KindCourseChange: "3.3.2", result.KindZigzag: "3.3.2; Methods, C.3 (b)",
		result.KindAsternSteering: "3.4; Methods, C.4", sideways: "3.5", result.KindTurning: "3.6; Methods, C.5"},
	conditions: danubeConditions,
	stop:       danubeStop, stopMeters: danubeStopMeters, programme: danubeProgramme,
	tests: []test{
		{result.KindSpeed, "danube-speed", danubeSpeed,
			[]Goal{{WaterSpeed, danubeSpeedKmh, false}, {RudderAngle, danubeMaxRudderDeg, true}, {Elapsed, speedOverS, false}}},
		{kind: result.KindStopping, guide: "danube-stopping"},
		{result.KindSteeringGear, "danube-steering-gear", danubeGear, []Goal{{RudderAngle, hardOverFromDeg, false}}},
		{result.KindCourseKeeping, "danube-course-keeping", danubeKeeping,
			[]Goal{{Turned, straightDeg, true}, {Elapsed, keepingSpanS, false}}},
		{result.KindCourseChange, "danube-course-change", danubeCourseChange,
			[]Goal{{Swung, changeDeg, false}, {Elapsed, changeS, true}}},
		{result.KindTurning, "danube-turning", danubeTurning, []Goal{{Turned, aboutDeg, false}, {Elapsed, turnS, true}}},
		{result.KindZigzag, "danube-zigzag", danubeZigzag, []Goal{{Swung, changeDeg, false}, {Elapsed, maybe.None.Float(), false}}},
		{result.KindAsternSteering, "danube-astern-steering", danubeAsternSteering, []Goal{{Turned, straightDeg, true}, {WaterSpeed, leastSternwayKmh, false}, {Elapsed, maybe.None.Float(), false}}},
		currentTest,
	}}

// danubeConditions asks for little wind only "as far as possible" (Methods, A).
func danubeConditions(j *judgement, m *measure.Run) {
	if windMps := j.windMps(m.WindMps, danubeMaxWindMps); maybe.Above(windMps, danubeMaxWindMps).Met() {
		j.Note("wind-above-force-2", "wind_mps", windMps.Float())
	}
}

// onTheRiver names the run by its direction, which standing water does not have.
func (j *judgement) onTheRiver() {
	if j.run.Direction != "" {
		j.run.Named = Title(j.run.Kind, j.run.Direction)
	} else if Standing(j.trial) {
		j.Repeat("needs-a-river", "current_mps", j.trial.Water.CurrentMps, "key", "water.current_mps")
	}
}

func (j *judgement) littleRudder(peakDeg float64) {
	if !maybe.Of(peakDeg).Known() {
		j.Note("rudder-unseen")
		return
	}
	j.condition(requirement{"rudder-angle", "°", atMost(danubeMaxRudderDeg), fullPower}, fit.Estimate{Value: peakDeg, Uncertainty: measure.RudderDoubtDeg})
}

func danubeSpeed(j *judgement, w measure.Window) {
	j.littleRudder(j.passage(w, 1, danubeSpeedKmh, speedOverS).RudderPeakDeg)
	j.onTheRiver()
}

// danubeStoppingLimitsM is the stricter and the laxer limit; they are one once the expert has picked.
func danubeStoppingLimitsM(t *trial.Trial, direction string) (strictM, laxM float64) {
	metres, lengths := danubeStops[direction].metres, danubeStops[direction].lengths*t.Vessel.LengthM
	switch t.Expert.StoppingLimit {
	case "metres":
		lengths = metres
	case "lengths":
		metres = lengths
	}
	return min(metres, lengths), max(metres, lengths)
}

func danubeStop(j *judgement, m *measure.Stop, detail *result.Stopping) {
	e := m.Points[measure.E]
	detail.SMeasuredM, detail.SUncertaintyM = number(e.DistanceM), result.Number(e.DistanceM.Uncertainty)
	if j.onTheRiver(); m.Begun {
		j.condition(requirement{"approach-speed", "km/h", atLeast(underWayKmh), ownReading}, m.ApproachKmh)
		j.littleRudder(m.RudderPeakDeg)
		j.stoppingProcedure(m, measure.E)
	}
	if maybe.Above(m.GapToES, measure.MaxFixGapS).Met() && m.Valid() {
		j.Repeat("fix-gap-to-e", "gap_s", m.GapToES, "most_s", measure.MaxFixGapS)
	}
	if j.run.Direction == "" {
		return
	}
	strictM, laxM := danubeStoppingLimitsM(j.trial, j.run.Direction)
	detail.LimitM = result.Number(strictM)
	j.limit(requirement{"stopping-distance", "m", atMost(strictM), result.KindStopping}, e.DistanceM, m.Budgets[measure.E]...)
	if laxM != strictM {
		j.reading("either-limit")
		j.run.Checks[len(j.run.Checks)-1].OrMax = result.Number(laxM)
	}
	j.limit(requirement{"stopping-time", "s", atMost(danubeStops[j.run.Direction].seconds), result.KindStopping}, e.TimeS)
	if maybe.Above(e.DistanceM, strictM).And(maybe.AtMost(e.DistanceM, laxM)).Met() {
		j.Undecided("between-two-limits", "distance_m", e.DistanceM.Value, "strict_m", strictM, "lax_m", laxM, "key", "expert.stopping_limit")
	}
}

func danubeStopMeters(t *trial.Trial, s StopSoFar) []result.Meter {
	direction := result.Downstream
	if maybe.Below(s.CurrentAheadMps, 0).Met() {
		direction = result.Upstream
	}
	strictM, _ := danubeStoppingLimitsM(t, direction)
	return []result.Meter{
		{Label: "distance-to-e", Value: result.Number(s.ToEM), Bound: result.Number(strictM), Unit: "m", Limit: true},
		{Label: "time-to-e", Value: result.Number(s.ElapsedS), Bound: result.Number(danubeStops[direction].seconds), Unit: "s", Limit: true},
	}
}

func danubeGear(j *judgement, w measure.Window) {
	m, d := j.gear(w)
	rate := m.RateDegS(hardOverFromDeg, hardOverToDeg)
	j.sweptAtFullSpeed(m, rate, hardOverFromDeg, hardOverToDeg)
	timeS := (hardOverFromDeg + hardOverToDeg) / rate.Value
	d.HardOverS = result.Number(timeS)
	j.limit(requirement{"hard-over-time", "s", atMost(hardOverS), result.KindSteeringGear}, fit.Estimate{Value: timeS, Uncertainty: timeS * rate.Uncertainty / rate.Value})
}

func danubeKeeping(j *judgement, w measure.Window) {
	const leastKmh = 5 // the text also has it sailed at a quarter of the power
	m, kind := measure.MeasureKeeping(w, keepingSpanS), result.KindCourseKeeping
	j.take(&m.Run)
	j.reading("correction")
	if j.condition(requirement{"time-measured-over", "s", atLeast(keepingSpanS), kind}, exact(math.Round(m.DurationS))); m.Valid() {
		j.condition(requirement{"heading-spread", "°", atMost(straightDeg), ownReading}, exact(m.HeadingSpreadDeg))
		j.condition(requirement{"water-speed", "km/h", atLeast(leastKmh), ownReading}, exact(m.WaterSpeedKmh))
	}
	j.limit(requirement{"corrections", "", atMost(maxCorrections), kind}, exact(m.Corrections))
	j.limit(requirement{"time-without-rudder", "s", atLeast(minWithoutRudderS), kind}, fit.Estimate{Value: m.WithoutRudderS, Uncertainty: 1})
	j.run.Detail = &result.CourseKeeping{Corrections: result.Number(m.Corrections), WithoutRudderS: result.Number(m.WithoutRudderS),
		MeanRudderDeg: result.Number(m.MeanRudderDeg), HeadingSpreadDeg: result.Number(m.HeadingSpreadDeg), DurationS: result.Number(m.DurationS), WaterSpeedKmh: result.Number(m.WaterSpeedKmh)}
}

func danubeCourseChange(j *judgement, w measure.Window) {
	m, kind := measure.MeasureCourseChange(w, changeDeg), result.KindCourseChange
	j.take(&m.Run)
	if j.onTheRiver(); j.run.Direction == result.Downstream {
		j.Repeat("sailed-downstream")
	}
	j.reading("swept")
	j.condition(requirement{"rudder-angle", "°", between(changeRudderDeg-RudderToleranceDeg, changeRudderDeg+RudderToleranceDeg), kind}, fit.Estimate{Value: m.RudderPeakDeg, Uncertainty: measure.RudderDoubtDeg})
	j.limit(requirement{"time-off-and-back", "s", atMost(changeS), kind}, m.DurationS)
	j.limit(requirement{"swept-width", "m", atMost(changeLengths * j.trial.Vessel.LengthM), kind}, m.SweptWidthM)
	j.run.Detail = &result.CourseChange{ApproachSpeedKmh: number(m.ApproachKmh), RudderDeg: result.Number(m.RudderPeakDeg),
		OffCourseDeg: result.Number(m.OffCourseDeg), DurationS: number(m.DurationS), SweptWidthM: number(m.SweptWidthM)}
}

func danubeTurning(j *judgement, w measure.Window) {
	m, lengthM := measure.MeasureTurn(w), j.trial.Vessel.LengthM
	j.take(&m.Run)
	j.describeTurn(m, w, maybe.Of(turnDownstreamLengths*lengthM))
	j.reading("swept")
	j.limit(requirement{"time-to-180", "s", atMost(turnS), result.KindTurning}, m.DurationS)
	j.limit(requirement{"swept-width", "m", atMost(turnAcrossLengths * lengthM), result.KindTurning}, m.SweptWidthM)
	j.limit(requirement{"reach-downstream", "m", atMost(turnDownstreamLengths * lengthM), result.KindTurning}, m.ReachM)
}
