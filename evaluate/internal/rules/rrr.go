package rules

import (
	"cmp"
	"math"

	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/finding"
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
	circleDeg           = 540 // a full turn after the first half, which is not yet steady
)

// courseWindMps is 15.9.2, by class.
var courseWindMps = map[string]float64{"m": 19, "o": 19, "r": 14, "l": 14}

var rrr = Set{Name: "rrr", alternative: 2,
	clauses: map[topic]string{testDraught: "15.10.2", testConditions: "15.10.3", calmWeather: "15.10.3", fullPower: "15.2.1.7", result.KindTurningCircle: "15.5.2", result.KindStability: "15.6.2",
		result.KindPullOut: "15.7.2", result.KindStopping: "15.8.2", wind: "15.9.2", bowThrust: "15.9.3"},
	conditions: rrrConditions, stop: rrrStop, stopMeters: rrrStopMeters, programme: rrrProgramme,
	tests: []test{
		{result.KindTurningCircle, "rrr-turning-circle", rrrCircle, []Goal{{Turned, circleDeg, false}}},
		{result.KindStability, "rrr-directional-stability", rrrStability,
			[]Goal{{RudderAngle, measure.NeutralDeg, true}, {Elapsed, 2 * stabilityOverS, false}}},
		{result.KindPullOut, "rrr-pull-out", rrrPullOut,
			[]Goal{{RateOfTurn, maybe.None.Float(), false}, {WaterSpeed, pullOutWayKmh, false}}},
		{kind: result.KindStopping, guide: "rrr-stopping"},
		currentTest,
	}}

// coveredByRRR is 15.1.
func coveredByRRR(v trial.Vessel) bool {
	leastM := map[string]float64{trial.Cargo: 40, trial.Passenger: 20, trial.Special: 20}[v.Type]
	return v.Formation == trial.MotorVessel && maybe.AtLeast(v.LengthM, maybe.Entered(leastM)).Met()
}

func rrrConditions(j *judgement, m *measure.Run) {
	t := j.trial
	if !coveredByRRR(t.Vessel) {
		j.Undecided("outside-rrr", "key", "vessel.type")
	}
	if full := t.Vessel.MaxDraughtM; full != 0 {
		j.condition(requirement{"draught", "m", between(full*(1-draughtTolerance), full*(1+draughtTolerance)), testDraught}, exact(t.Load.DraughtM))
	} else {
		j.Undecided("full-draught-missing", "key", "vessel.max_draught_m")
	}
	j.condition(requirement{depthName, "m", atLeast(minDepthDraughts * t.Load.DraughtM), testConditions}, exact(t.Water.DepthM))
	j.condition(requirement{"still-current", "m/s", atMost(standingBelowMps), testConditions}, exact(t.Water.CurrentMps))
	j.calm(m.WindMps, rrrMaxWindMps)
}

// waterlineM is the length at the waterline, which is never more than the whole (15.5.1; 15.9.3).
func waterlineM(v trial.Vessel) float64 {
	return min(cmp.Or(v.WaterlineLengthM, v.LengthM), cmp.Or(v.LengthM, v.WaterlineLengthM))
}

func rrrCircle(j *judgement, w measure.Window) {
	m, limitM := measure.MeasureCircle(w), maxCircleLengths*waterlineM(j.trial.Vessel)
	j.take(&m.Run)
	if m.DriftMeasured {
		j.reading("drift")
	} else if m.SteadyDiameterM.Known() {
		j.Note("drift-not-measured")
	}
	j.limit(requirement{"steady-diameter", "m", atMost(limitM), result.KindTurningCircle}, m.SteadyDiameterM)
	j.run.Detail = &result.TurningCircle{ApproachSpeedKmh: number(m.ApproachKmh), RudderDeg: result.Number(m.RudderDeg),
		SteadyDiameterM: number(m.SteadyDiameterM), LimitM: result.Number(limitM), AdvanceM: number(m.AdvanceM),
		TacticalDiameterM: number(m.TacticalDiameterM), TurnedDeg: result.Number(m.TurnedDeg), DriftMps: result.Number(m.DriftMps)}
}

func rrrStability(j *judgement, w measure.Window) {
	// A rate that grows by more than both of these has not settled.
	const growthDegMin, growthShare = 0.5, 0.1
	m, leastM := measure.MeasureStability(w), minStabilityLengths*j.trial.Vessel.LengthM
	j.take(&m.Run)
	j.reading("stability")
	j.condition(requirement{"time-at-zero-rudder", "s", atLeast(stabilityOverS), ownReading}, exact(math.Round(m.DurationS)))
	if j.Valid() {
		j.condition(requirement{"water-speed", "km/h", atLeast(underWayKmh), ownReading}, exact(m.WaterSpeedKmh))
	}
	// A straight course has no diameter, so the limit is held as the rate that a circle of 10 L would have.
	diameterTimesRate := 2 * m.WaterSpeedKmh / plane.KmhPerMps * 60 * 180 / math.Pi
	mostDegMin := diameterTimesRate / leastM
	if maybe.Above(m.GrowthDegMin, max(growthDegMin, growthShare*m.RateDegMin.Value)).And(maybe.AtMost(m.RateDegMin, mostDegMin)).Met() {
		j.Repeat("rate-still-growing", "growth_deg_min", m.GrowthDegMin)
	}
	j.limit(requirement{"steady-rate", "°/min", atMost(mostDegMin), result.KindStability}, m.RateDegMin)
	d := &result.Stability{WaterSpeedKmh: result.Number(m.WaterSpeedKmh), RateOfTurnDegMin: number(m.RateDegMin),
		SteadyDiameterM: result.Number(diameterTimesRate / m.RateDegMin.Value), LimitM: result.Number(leastM), DurationS: result.Number(m.DurationS)}
	if j.run.Detail = d; maybe.Below(m.RateDegMin, m.RateDegMin.Uncertainty).Met() {
		d.SteadyDiameterM = result.Unknown
		j.Note("course-straight")
	}
}

func rrrPullOut(j *judgement, w measure.Window) {
	// A turn is steady if its rate changes by no more than changeShare in 10 s.
	const changeShare, leastDegMin = 0.15, 5
	m := measure.MeasurePullOut(w, pullOutWayKmh)
	if j.take(&m.Run); m.Valid() {
		j.reading("pull-out")
		j.condition(requirement{"rudder-angle", "°", between(pullOutRudderDeg-RudderToleranceDeg, pullOutRudderDeg+RudderToleranceDeg), result.KindPullOut}, m.RudderDeg)
		switch {
		case !maybe.AtMost(m.RateChange, changeShare).And(maybe.AtLeast(m.RateDegMin, leastDegMin)).Met():
			j.Repeat("turn-unsteady", "rate_deg_min", m.RateDegMin, "change_percent", 100*m.RateChange)
		case !maybe.Of(m.EndedS).Known() && !(m.LostWay && m.Countered):
			j.Repeat("pull-out-ended-early")
		}
	}
	j.limit(requirement{"least-rate-of-turn", "°/min", atMost(0), result.KindPullOut}, m.ResidualRateDegMin)
	j.run.Detail = &result.PullOut{RudderDeg: number(m.RudderDeg), RateOfTurnDegMin: result.Number(m.RateDegMin),
		DurationS: result.Number(m.EndedS), ResidualRateDegMin: number(m.ResidualRateDegMin)}
}

// rrrStoppingLimitM is formula 15.8.2.
func rrrStoppingLimitM(t *trial.Trial) float64 {
	return 30.7*math.Cbrt(t.Load.DisplacementM3) + 1.28*t.Vessel.LengthM
}

func rrrStop(j *judgement, m *measure.Stop, detail *result.Stopping) {
	if detail.LimitM = result.Number(rrrStoppingLimitM(j.trial)); m.Begun {
		j.condition(requirement{"approach-speed", "km/h", atLeast(max(underWayKmh, fullShare*j.trial.Vessel.MaxSpeedKmh)), fullPower}, m.ApproachKmh)
		if j.trial.Vessel.MaxSpeedKmh == 0 {
			j.Note("counts-from-full-speed")
		}
		j.stoppingProcedure(m, measure.D)
	}
	j.reading("at-most")
	j.limit(requirement{"stopping-distance-in-water", "m", atMost(detail.LimitM), result.KindStopping}, m.WaterDistanceM, m.Budgets[measure.D]...)
}

func rrrStopMeters(t *trial.Trial, s StopSoFar) []result.Meter {
	limit := result.Number(rrrStoppingLimitM(t))
	return []result.Meter{
		{Label: "distance-in-water", Value: result.Number(s.ToDM - s.CurrentAheadMps*s.ToDS), Bound: limit, Unit: "m", Limit: true},
		{Label: "forecast", Value: result.Number(s.ForecastToDM), Bound: limit, Unit: "m", Limit: true},
	}
}

func rrrProgramme(p *plan) {
	// 15.9.3: thrust in kN for each m² of L × T, or of sail area from a size in m³ on.
	const cargoThrust, passengerThrust, passengerFromM3 = 0.03, 0.04, 20000
	t, w := p.trial, p.entries.Wind
	if !coveredByRRR(t.Vessel) {
		p.exempt.Note("outside-rrr")
		return
	}
	p.latest(p.task(result.KindTurningCircle), finding.Phrase("at-most-metres", "most_m", maxCircleLengths*waterlineM(t.Vessel)))
	p.latest(p.task(result.KindStability), finding.Phrase("straight-or-circle", "least_m", minStabilityLengths*t.Vessel.LengthM))
	p.latest(p.task(result.KindPullOut), finding.Phrase("rudder-ends-turn"))
	p.rrrStop()

	p.entered(requirement{"course-in-wind", "m/s", atLeast(maybe.Entered(courseWindMps[w.Class])), wind}, maybe.Entered(w.HoldsCourseMps), "wind.class", "wind.holds_course_mps")
	thrustKN, sailM2 := maybe.Optional(w.BowThrustKN), maybe.Entered(w.SailAreaM2)
	switch large := maybe.AtLeast(sailM2.Times(maybe.Of(t.Vessel.LengthM)), passengerFromM3); {
	case t.Vessel.Type == trial.Cargo:
		p.entered(requirement{"bow-thrust", "kN", atLeast(cargoThrust * waterlineM(t.Vessel) * max(t.Vessel.MaxDraughtM, t.Load.DraughtM)), bowThrust}, thrustKN, "wind.bow_thrust_kn").Test = wind
	case t.Vessel.Type != trial.Passenger || large.Missed():
	case large.Unknown():
		p.entered(requirement{"bow-thrust", "kN", bounds{}, bowThrust}, maybe.None, "wind.sail_area_m2").Test = wind
	default:
		p.entered(requirement{"bow-thrust", "kN", atLeast(passengerThrust * w.SailAreaM2), bowThrust}, thrustKN, "wind.bow_thrust_kn").Test = wind
	}
}

// rrrStop counts only from full speed (15.2.1.7): one that other runs have shown, that is entered, or that is attested.
func (p *plan) rrrStop() {
	task := p.task(result.KindStopping)
	item := p.add(task.Kind, task.Title, finding.Phrase("at-most-metres", "most_m", rrrStoppingLimitM(p.trial)), task)
	p.decideAtFullSpeed(item, p.valid(task))
	// A pull-out is sailed at any speed, and has none.
	if kmh, _ := p.fullSpeed(task.Kind); item.State == result.Pass && (p.attest().FullSpeed == "no" || !kmh.Known() && p.attest().FullSpeed == "") {
		item.State, item.Marginal = result.Open, false
		item.Findings.Note("full-speed-unknown", "key", "vessel.max_speed_kmh")
	}
}
