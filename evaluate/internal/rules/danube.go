package rules

import (
	"fmt"
	"math"

	"navtrial/evaluate/internal/fit"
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

	turnS, turnAcrossLengths, turnDownstreamLengths = 600, 1.5, 3 // 3.6
)

// danubeStops is 3.2.
var danubeStops = map[string]struct{ metres, lengths, seconds float64 }{result.Downstream: {600, 3, 360}, result.Upstream: {200, 1, 180}}

var danube = Set{Name: "danube", Title: "Danube Commission, recommendations on pushed convoys (ECE/TRANS/SC.3/2006/1, appendix 4)", ApproachKmh: fullSpeed,
	clauses: map[topic]string{testConditions: "Methods, A and C", result.KindSpeed: "3.1", result.KindStopping: "3.2", result.KindSteeringGear: "3.3",
		result.KindCourseKeeping: "3.3.1", result.KindCourseChange: "3.3.2", result.KindAstern: "3.4", sideways: "3.5", result.KindTurning: "3.6"},
	conditions: func(j *judgement, m *measure.Run) { j.calm(m.WindMps, danubeMaxWindMps) },
	stop:       danubeStop, stopMeters: danubeStopMeters, programme: danubeProgramme,
	tests: []test{
		{result.KindSpeed, "After 1 km at full power, hold the course with 5° of rudder at most, for 60 s or more.", danubeSpeed,
			[]Goal{{WaterSpeed, danubeSpeedKmh, false}, {RudderAngle, danubeMaxRudderDeg, true}, {Elapsed, speedOverS, false}}},
		{kind: result.KindStopping, guide: "After 1 km at full power, go full astern until the convoy stands. Use 5° of rudder at most."},
		{result.KindSteeringGear, "At full speed, put the helm to 40°, then to 40° the other way, and back.", danubeGear, []Goal{{RudderAngle, hardOverFromDeg, false}}},
		{result.KindCourseKeeping, "Hold a straight course for 5 min with as few corrections as you can.", danubeKeeping,
			[]Goal{{Turned, straightDeg, true}, {Elapsed, keepingSpanS, false}}},
		{result.KindCourseChange, "Upstream: helm 20° until 10° off the course, then 20° the other way until back on it.", danubeCourseChange,
			[]Goal{{Turned, changeDeg, false}, {Elapsed, changeS, true}}},
		{result.KindTurning, "Turn the convoy beyond 180° by every means.", danubeTurning, []Goal{{Turned, 180, false}, {Elapsed, turnS, true}}},
		currentTest,
	}}

// onTheRiver names the run by its direction, which standing water does not have.
func (j *judgement) onTheRiver() {
	if j.run.Direction != "" {
		j.run.Title += " " + j.run.Direction
	} else if Standing(j.trial) {
		j.Repeat("needs-a-river", "current_mps", j.trial.Water.CurrentMps, "key", "water.current_mps")
	}
}

func (j *judgement) littleRudder(peakDeg float64) {
	if math.IsNaN(peakDeg) {
		j.Note("rudder-unseen")
		return
	}
	j.condition(requirement{"Rudder angle", "°", none, danubeMaxRudderDeg, testConditions}, fit.Estimate{Value: peakDeg, Uncertainty: 0.2})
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
		j.condition(requirement{"Approach speed", "km/h", underWayKmh, none, testConditions}, m.ApproachKmh)
		j.littleRudder(m.RudderPeakDeg)
		j.stoppingProcedure(m, measure.E)
	}
	if m.GapToES > measure.MaxFixGapS && m.Valid() {
		j.Repeat("fix-gap-to-e", "gap_s", m.GapToES, "most_s", measure.MaxFixGapS)
	}
	if j.run.Direction == "" {
		return
	}
	strictM, laxM := danubeStoppingLimitsM(j.trial, j.run.Direction)
	detail.LimitM = result.Number(strictM)
	j.limit(requirement{"Stopping distance", "m", none, strictM, result.KindStopping}, e.DistanceM, m.Budgets[measure.E]...)
	if laxM > strictM {
		j.reading(readingEitherLimit)
		j.run.Checks[len(j.run.Checks)-1].OrMax = result.Number(laxM)
	}
	j.limit(requirement{"Stopping time", "s", none, danubeStops[j.run.Direction].seconds, result.KindStopping}, e.TimeS)
	if e.DistanceM.Value > strictM+tiny && e.DistanceM.Value <= laxM+tiny {
		j.Undecided("between-two-limits", "distance_m", e.DistanceM.Value, "strict_m", strictM, "lax_m", laxM, "key", "expert.stopping_limit")
	}
}

func danubeStopMeters(t *trial.Trial, s StopSoFar) []result.Meter {
	direction := result.Downstream
	if s.CurrentAheadMps < 0 {
		direction = result.Upstream
	}
	strictM, _ := danubeStoppingLimitsM(t, direction)
	return []result.Meter{
		{Label: "Distance from A to E", Value: result.Number(s.ToEM), Bound: result.Number(strictM), Unit: "m", Limit: true},
		{Label: "Time to E", Value: result.Number(s.ElapsedS), Bound: result.Number(danubeStops[direction].seconds), Unit: "s", Limit: true},
	}
}

func danubeGear(j *judgement, w measure.Window) {
	m, d := j.gear(w)
	rate := m.RateDegS(hardOverFromDeg, hardOverToDeg)
	j.sweptAtFullSpeed(m, rate, hardOverFromDeg, hardOverToDeg)
	timeS := (hardOverFromDeg + hardOverToDeg) / rate.Value
	d.HardOverS = result.Number(timeS)
	j.limit(requirement{"Time from 40° to 35°", "s", none, hardOverS, result.KindSteeringGear}, fit.Estimate{Value: timeS, Uncertainty: timeS * rate.Uncertainty / rate.Value})
}

func danubeKeeping(j *judgement, w measure.Window) {
	const leastKmh = 5 // the text also has it sailed at a quarter of the power
	m, kind := measure.MeasureKeeping(w, keepingSpanS), result.KindCourseKeeping
	j.take(&m.Run)
	j.reading(readingCorrection)
	if j.condition(requirement{"Time measured over", "s", keepingSpanS, none, kind}, exact(math.Round(m.DurationS))); m.Valid() {
		j.condition(requirement{"Furthest off the mean heading", "°", none, straightDeg, kind}, exact(m.HeadingSpreadDeg))
		j.condition(requirement{"Speed through the water", "km/h", leastKmh, none, kind}, exact(m.WaterSpeedKmh))
	}
	j.limit(requirement{"Corrections in five minutes", "", none, maxCorrections, kind}, exact(m.Corrections))
	j.limit(requirement{"Mean time without rudder", "s", minWithoutRudderS, none, kind}, fit.Estimate{Value: m.WithoutRudderS, Uncertainty: 1})
	j.run.Detail = &result.CourseKeeping{Corrections: result.Number(m.Corrections), WithoutRudderS: result.Number(m.WithoutRudderS),
		HeadingSpreadDeg: result.Number(m.HeadingSpreadDeg), DurationS: result.Number(m.DurationS), WaterSpeedKmh: result.Number(m.WaterSpeedKmh)}
}

func danubeCourseChange(j *judgement, w measure.Window) {
	m, kind := measure.MeasureCourseChange(w, changeDeg), result.KindCourseChange
	j.take(&m.Run)
	if j.onTheRiver(); j.run.Direction == result.Downstream {
		j.Repeat("sailed-downstream")
	}
	j.reading(readingSwept)
	j.condition(requirement{"Rudder angle", "°", changeRudderDeg - rudderToleranceDeg, changeRudderDeg + rudderToleranceDeg, kind}, fit.Estimate{Value: m.RudderPeakDeg, Uncertainty: 0.2})
	j.limit(requirement{"Time off and back", "s", none, changeS, kind}, m.DurationS)
	j.limit(requirement{"Width across the river", "m", none, changeLengths * j.trial.Vessel.LengthM, kind}, m.SweptWidthM)
	j.run.Detail = &result.CourseChange{ApproachSpeedKmh: number(m.ApproachKmh), RudderDeg: result.Number(m.RudderPeakDeg),
		OffCourseDeg: result.Number(m.OffCourseDeg), DurationS: number(m.DurationS), SweptWidthM: number(m.SweptWidthM)}
}

func danubeTurning(j *judgement, w measure.Window) {
	m, lengthM := measure.MeasureTurn(w), j.trial.Vessel.LengthM
	j.take(&m.Run)
	j.describeTurn(m, turnDownstreamLengths*lengthM)
	j.reading(readingSwept)
	j.limit(requirement{"Time to 180°", "s", none, turnS, result.KindTurning}, m.DurationS)
	j.limit(requirement{"Width across the river", "m", none, turnAcrossLengths * lengthM, result.KindTurning}, m.SweptWidthM)
	j.limit(requirement{"Reach downstream", "m", none, turnDownstreamLengths * lengthM, result.KindTurning}, m.ReachM)
}

func danubeProgramme(p *plan) {
	t := p.trial
	if t.Vessel.Formation == trial.MotorVessel {
		p.exempt = "These recommendations cover only pushed convoys."
		return
	}
	for _, direction := range []string{result.Upstream, result.Downstream} {
		p.mean(result.KindSpeed, direction, fmt.Sprintf("at least %d km/h", danubeSpeedKmh))
		strictM, laxM := danubeStoppingLimitsM(t, direction)
		limit := result.Check{Unit: "m", Min: result.Unknown, Max: result.Number(strictM)}
		if laxM > strictM {
			limit.OrMax = result.Number(laxM)
		}
		p.mean(result.KindStopping, direction, fmt.Sprintf("%s, and %g s", limit.Bounds(), danubeStops[direction].seconds))
	}
	p.mean(result.KindSteeringGear, "", fmt.Sprintf("at most %d s", hardOverS))
	p.mean(result.KindCourseKeeping, "", "at most 5 corrections; at least 60 s without rudder")
	p.mean(result.KindCourseChange, "", fmt.Sprintf("at most %d s and %.1f m", changeS, changeLengths*t.Vessel.LengthM))
	p.mean(result.KindTurning, "", fmt.Sprintf("at most %d s, %.0f m across and %.0f m downstream", turnS, turnAcrossLengths*t.Vessel.LengthM, turnDownstreamLengths*t.Vessel.LengthM))
	attest := p.entries.Attest
	p.attested(testConditions, "Runs began after 1 km at full power", attest.RunUp, "run_up")
	p.attested(result.KindAstern, "The convoy steers astern", attest.SteeringAstern, "steering_astern")
	p.attested(sideways, "The convoy can be moved sideways", attest.MovingSideways, "moving_sideways")
}
