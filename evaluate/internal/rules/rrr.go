package rules

import (
	"fmt"
	"math"

	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// The Russian River Register's section 15, as ECE/TRANS/SC.3/2006/1, appendix 4 prints it.
const (
	maxCircleLengths    = 2  // 15.5.2
	minStabilityLengths = 10 // 15.6.2
	stabilityOverS      = 60
	pullOutRudderDeg    = 20 // 15.7.2
	pullOutWayKmh       = 1.5
	draughtTolerance    = 0.10 // 15.10.2
	minDepthDraughts    = 3    // 15.10.3
	rrrMaxWindMps       = 4
	underWayKmh         = 10
)

// courseWindMps is 15.9.2, by class.
var courseWindMps = map[string]float64{"m": 19, "o": 19, "r": 14, "l": 14}

var rrr = Set{Name: "rrr", Title: "Russian River Register, section 15 (ECE/TRANS/SC.3/2006/1, appendix 4)", ApproachKmh: fullSpeed,
	clauses: map[topic]string{testConditions: "15.10.2; 15.10.3", result.KindTurningCircle: "15.5.2", result.KindStability: "15.6.2",
		result.KindPullOut: "15.7.2", result.KindStopping: "15.8.2", wind: "15.9"},
	conditions: rrrConditions, stop: rrrStop, stopMeters: rrrStopMeters, programme: rrrProgramme,
	tests: []test{
		{result.KindTurningCircle, "At full speed, put the helm hard over and hold it through 540° or more.", rrrCircle, []Goal{{Turned, 540, false}}},
		{result.KindStability, "At full speed, hold the rudder at zero until the turn, if any, is steady.", rrrStability,
			[]Goal{{RudderAngle, measure.NeutralDeg, true}, {Elapsed, 2 * stabilityOverS, false}}},
		{result.KindPullOut, "Turn steadily with 20° of rudder. Stop the propellers, then end the turn with the rudder.", rrrPullOut,
			[]Goal{{RateOfTurn, none, false}, {WaterSpeed, pullOutWayKmh, false}}},
		{kind: result.KindStopping, guide: "From full speed, go full astern and hold it until the vessel stands."},
		currentTest,
	}}

// outsideRRR says why 15.1 does not cover a craft, or is empty.
func outsideRRR(v trial.Vessel) string {
	leastM := map[string]float64{trial.Cargo: 40, trial.Passenger: 20, trial.Special: 20}[v.Type]
	if leastM == 0 || v.Formation != trial.MotorVessel || v.LengthM < leastM {
		return "These rules cover only single cargo vessels from 40 m, and passenger and special-purpose vessels from 20 m (15.1)."
	}
	return ""
}

func rrrConditions(j *judgement, m *measure.Run) {
	t := j.trial
	if outsideRRR(t.Vessel) != "" {
		j.Undecided("outside-rrr", "key", "vessel.type")
	}
	if full := t.Vessel.MaxDraughtM; full > 0 {
		j.condition(requirement{"Draught", "m", full * (1 - draughtTolerance), full * (1 + draughtTolerance), testConditions}, exact(t.Load.DraughtM))
	} else {
		j.Undecided("full-draught-missing", "key", "vessel.max_draught_m")
	}
	j.condition(requirement{depthName, "m", minDepthDraughts * t.Load.DraughtM, none, testConditions}, exact(t.Water.DepthM))
	j.condition(requirement{"Current in still water", "m/s", none, standingBelowMps, testConditions}, exact(t.Water.CurrentMps))
	j.calm(m.WindMps, rrrMaxWindMps)
}

func rrrCircle(j *judgement, w measure.Window) {
	m, limitM := measure.MeasureCircle(w), maxCircleLengths*j.trial.Vessel.LengthM
	j.take(&m.Run)
	if m.DriftMeasured {
		j.reading(readingDrift)
	} else if m.SteadyDiameterM.Known() {
		j.Note("drift-not-measured")
	}
	j.limit(requirement{"Steady diameter", "m", none, limitM, result.KindTurningCircle}, m.SteadyDiameterM)
	j.run.Detail = &result.TurningCircle{ApproachSpeedKmh: number(m.ApproachKmh), RudderDeg: result.Number(m.RudderDeg),
		SteadyDiameterM: number(m.SteadyDiameterM), LimitM: result.Number(limitM), AdvanceM: number(m.AdvanceM),
		TacticalDiameterM: number(m.TacticalDiameterM), TurnedDeg: result.Number(m.TurnedDeg), DriftMps: result.Number(m.DriftMps)}
}

func rrrStability(j *judgement, w measure.Window) {
	m, leastM := measure.MeasureStability(w), minStabilityLengths*j.trial.Vessel.LengthM
	j.take(&m.Run)
	j.reading(readingStability)
	j.condition(requirement{"Time with the rudder at zero", "s", stabilityOverS, none, result.KindStability}, exact(math.Round(m.DurationS)))
	if j.Valid() {
		j.condition(requirement{"Speed through the water", "km/h", underWayKmh, none, result.KindStability}, exact(m.WaterSpeedKmh))
	}
	// A straight course has no diameter, so the limit is held as the rate that a circle of 10 L would have.
	diameterTimesRate := 2 * m.WaterSpeedKmh / plane.KmhPerMps * 60 * 180 / math.Pi
	mostDegMin := diameterTimesRate / leastM
	if m.GrowthDegMin > max(0.5, 0.1*m.RateDegMin.Value) && m.RateDegMin.Value <= mostDegMin {
		j.Repeat("rate-still-growing", "growth_deg_min", m.GrowthDegMin)
	}
	j.limit(requirement{"Steady rate of turn, against a circle of 10 L", "°/min", none, mostDegMin, result.KindStability}, m.RateDegMin)
	d := &result.Stability{WaterSpeedKmh: result.Number(m.WaterSpeedKmh), RateOfTurnDegMin: number(m.RateDegMin),
		SteadyDiameterM: result.Number(diameterTimesRate / m.RateDegMin.Value), LimitM: result.Number(leastM), DurationS: result.Number(m.DurationS)}
	if j.run.Detail = d; m.RateDegMin.Value < m.RateDegMin.Uncertainty {
		d.SteadyDiameterM = result.Unknown
		j.Note("course-straight")
	}
}

func rrrPullOut(j *judgement, w measure.Window) {
	const steadyShare, leastDegMin = 0.15, 5
	m := measure.MeasurePullOut(w, pullOutWayKmh)
	if j.take(&m.Run); m.Valid() {
		j.reading(readingPullOut)
		j.condition(requirement{"Rudder angle", "°", pullOutRudderDeg - rudderToleranceDeg, pullOutRudderDeg + rudderToleranceDeg, result.KindPullOut}, m.RudderDeg)
		switch {
		case !(m.RateChange <= steadyShare) || m.RateDegMin < leastDegMin:
			j.Repeat("turn-unsteady", "rate_deg_min", m.RateDegMin, "change_percent", 100*m.RateChange)
		case math.IsNaN(m.EndedS) && !(m.LostWay && m.Countered):
			j.Repeat("pull-out-ended-early")
		}
	}
	j.limit(requirement{"Least rate of turn", "°/min", none, 0, result.KindPullOut}, m.ResidualRateDegMin)
	j.run.Detail = &result.PullOut{RudderDeg: number(m.RudderDeg), RateOfTurnDegMin: result.Number(m.RateDegMin),
		DurationS: result.Number(m.EndedS), ResidualRateDegMin: number(m.ResidualRateDegMin)}
}

// rrrStoppingLimitM is formula 15.8.2.
func rrrStoppingLimitM(t *trial.Trial) float64 {
	return 30.7*math.Cbrt(t.Load.DisplacementM3) + 1.28*t.Vessel.LengthM
}

func rrrStop(j *judgement, m *measure.Stop, detail *result.Stopping) {
	if detail.LimitM = result.Number(rrrStoppingLimitM(j.trial)); m.Begun {
		j.condition(requirement{"Approach speed", "km/h", underWayKmh, none, result.KindStopping}, m.ApproachKmh)
		j.stoppingProcedure(m, measure.D)
	}
	j.reading(readingAtMost)
	j.limit(requirement{"Stopping distance through the water", "m", none, float64(detail.LimitM), result.KindStopping}, m.WaterDistanceM, m.Budgets[measure.D]...)
}

func rrrStopMeters(t *trial.Trial, s StopSoFar) []result.Meter {
	limit := result.Number(rrrStoppingLimitM(t))
	return []result.Meter{
		{Label: "Distance through the water", Value: result.Number(s.ToDM - s.CurrentAheadMps*s.ToDS), Bound: limit, Unit: "m", Limit: true},
		{Label: "Forecast of the distance", Value: result.Number(s.ForecastToDM), Bound: limit, Unit: "m", Limit: true},
	}
}

func rrrProgramme(p *plan) {
	t := p.trial
	if p.exempt = outsideRRR(t.Vessel); p.exempt != "" {
		return
	}
	p.latest(p.task(result.KindTurningCircle), fmt.Sprintf("at most %.1f m", maxCircleLengths*t.Vessel.LengthM))
	p.latest(p.task(result.KindStability), fmt.Sprintf("straight, or a circle of at least %.0f m", minStabilityLengths*t.Vessel.LengthM))
	p.latest(p.task(result.KindPullOut), "the rudder ends the turn")
	p.latest(p.task(result.KindStopping), fmt.Sprintf("at most %.1f m", rrrStoppingLimitM(t)))

	w := p.entries.Wind
	holds, least := w.HoldsCourseMps, courseWindMps[w.Class]
	if holds == 0 || least == 0 {
		holds, least = none, none
	}
	p.entered(wind, "Course held in wind", holds, least, "m/s", "wind.class and wind.holds_course_mps")
	// 15.9.3.
	switch thrust := trial.Or(w.BowThrustKN, none); {
	case t.Vessel.Type == trial.Cargo:
		p.entered(wind, "Bow thrust", thrust, 0.03*t.Vessel.LengthM*max(t.Vessel.MaxDraughtM, t.Load.DraughtM), "kN", "wind.bow_thrust_kn")
	case t.Vessel.Type == trial.Passenger && w.SailAreaM2 == 0:
		p.entered(wind, "Bow thrust", none, none, "kN", "wind.sail_area_m2")
	case t.Vessel.Type == trial.Passenger && w.SailAreaM2*t.Vessel.LengthM >= 20000-tiny:
		p.entered(wind, "Bow thrust", thrust, 0.04*w.SailAreaM2, "kN", "wind.bow_thrust_kn")
	}
}
