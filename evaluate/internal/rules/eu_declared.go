package rules

import (
	"cmp"
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/result"
	"navtrial/internal/trial"
)

const (
	minSpeedKmh, speedOverS   = 13, 60  // Instruction 2, 1
	fastCraftKmh              = 40      // the same
	minAsternKmh, asternOverS = 6.5, 30 // Instruction 2, 2.1 (b)

	maxTurningLengthM, maxTurningBreadthM = 86, 22.90 // Instruction 1, 3

	minGearDegS, gearAngleDeg, minPerTurnDeg = 4, 35, 3 // Instruction 1, 4.1
	gearHeldS                                = 4
	fullSpeedKmh                             = 12

	minSteeragewayKmh, minSteeragewayDegMin, steeragewayKeptS = 6.5, 20, 30 // Instruction 15, 1

	driftOverS = 60
)

var currentTest = test{result.KindCurrent, "Stop in the water, then drift with the engines stopped for 60 s or more.", current, []Goal{{Elapsed, driftOverS, false}}}

// passage judges a steady speed, ahead (1) or astern (-1).
func (j *judgement) passage(w measure.Window, way, leastKmh, overS float64) *measure.Passage {
	m := measure.MeasurePassage(w, overS)
	j.take(&m.Run)
	j.reading(readingSteady)
	j.condition(requirement{"Time measured over", "s", overS, none, j.run.Kind}, exact(math.Round(m.DurationS*10)/10))
	if m.Ahead == -way {
		j.repeatf("The vessel moved %s first through the water; sail the run the other way.", map[float64]string{1: "bow", -1: "stern"}[m.Ahead])
	}
	if !m.Steady && j.valid() && m.WaterSpeedKmh.Value < leastKmh {
		j.repeatf("The speed was never steady for %g s, and its mean is below %g km/h; let it settle.", overS, leastKmh)
	} else if !m.Steady && j.valid() {
		j.notef("The speed was never steady for %g s, so the mean is over the whole run.", overS)
	}
	j.limit(requirement{"Speed through the water", "km/h", leastKmh, none, j.run.Kind}, m.WaterSpeedKmh)
	j.run.Detail = &result.Passage{WaterSpeedKmh: number(m.WaterSpeedKmh), GroundSpeedKmh: result.Number(m.Ground.Length() * measure.KmhPerMps),
		CourseDeg: result.Number(m.Ground.BearingDeg()), DurationS: result.Number(m.DurationS),
		DistanceM: result.Number(m.Ground.Length() * m.DurationS), ShaftRPM: result.Number(m.ShaftRPM)}
	return m
}

func euSpeed(j *judgement, w measure.Window) {
	if j.passage(w, 1, minSpeedKmh, speedOverS); j.trial.Vessel.Type == trial.Pusher {
		j.notef("This speed is not required of a pusher alone.")
	}
}

func euAstern(j *judgement, w measure.Window) {
	switch m := j.passage(w, -1, minAsternKmh, asternOverS); {
	case m.Ahead == 0 && j.trial.Attest.Sternway == "yes":
		j.notef("That the vessel moved stern first is the surveyor's attestation.")
	case m.Ahead == 0:
		j.undecidedf("No compass, log or telegraph shows that the vessel moved stern first; the surveyor may set attest.sternway.")
	}
}

// mayTurn reports whether turning may replace stopping.
func mayTurn(v trial.Vessel) bool {
	return v.LengthM <= maxTurningLengthM+tiny && v.BreadthM <= maxTurningBreadthM+tiny
}

func (j *judgement) describeTurn(m *measure.Turn, limitM float64) {
	j.run.Detail = &result.Turning{ApproachSpeedKmh: number(m.ApproachKmh), RudderDeg: result.Number(m.RudderPeakDeg), DurationS: number(m.DurationS),
		DownstreamReachM: number(m.ReachM), LimitM: result.Number(limitM), SweptWidthM: number(m.SweptWidthM)}
	j.reading(readingReach)
}

func euTurning(j *judgement, w measure.Window) {
	m, limitM := measure.MeasureTurn(w), StoppingLimitM(j.trial)
	j.take(&m.Run)
	if v := j.trial.Vessel; !mayTurn(v) {
		j.repeatf("A craft of %g × %g m must stop; turning may replace that only up to 86 × 22.90 m.", v.LengthM, v.BreadthM)
	}
	j.testCurrent()
	j.approach(m.ApproachKmh, result.KindTurning)
	j.headsDownstream(m.OffCurrentDeg)
	j.lightlyLoaded("downstream")
	j.describeTurn(m, limitM)
	j.limit(requirement{"Reach downstream", "m", none, limitM, result.KindTurning}, m.ReachM)
}

// gear takes what both texts ask of a test of the steering gear.
func (j *judgement) gear(w measure.Window) (*measure.Gear, *result.SteeringGear) {
	m, d := measure.MeasureGear(w), j.run.Detail.(*result.SteeringGear)
	j.take(&m.Run)
	d.PortDeg, d.StarboardDeg, d.HeldS, d.ApproachSpeedKmh = result.Number(m.PortDeg), result.Number(m.StarboardDeg), result.Number(m.HeldS), number(m.ApproachKmh)
	d.RudderRateDegS, d.WholeRangeRateDegS = number(m.RateDegS(gearAngleDeg, gearAngleDeg)), number(m.WholeRangeRateDegS())
	return m, d
}

func (j *judgement) sweptAtFullSpeed(m *measure.Gear, rate fit.Estimate, angles string) {
	j.reading(readingSweep)
	j.condition(requirement{"Speed through the water", "km/h", fullSpeedKmh, none, result.KindSteeringGear}, m.ApproachKmh)
	if !rate.Known() && len(m.Faults) == 0 {
		j.repeatf("The rudder did not go %s both ways without a pause; it reached %.0f° to port and %.0f° to starboard.", angles, m.PortDeg, m.StarboardDeg)
	}
}

func euSteeringGear(j *judgement, w measure.Window) {
	m, d := j.gear(w)
	steering := j.trial.Steering
	if largest := steering.MaxRudderDeg; largest > 0 && len(m.Faults) == 0 {
		j.condition(requirement{"Largest rudder angle", "°", largest - rudderToleranceDeg, none, result.KindSteeringGear}, exact(min(m.PortDeg, m.StarboardDeg)))
	}
	if steering.Manual() {
		perTurn := exact(cmp.Or(steering.RudderPerTurnDeg, none))
		if steering.WheelTurns > 0 {
			perTurn = fit.Estimate{Value: (m.PortDeg + m.StarboardDeg) / steering.WheelTurns, Uncertainty: 1 / steering.WheelTurns}
		} else if !perTurn.Known() {
			j.undecidedf("Count the wheel's turns from hard over to hard over, and enter steering.wheel_turns.")
			return
		}
		d.RudderPerTurnDeg = number(perTurn)
		j.limit(requirement{"Rudder angle for each turn", "°", minPerTurnDeg, none, result.KindSteeringGear}, perTurn)
		return
	}
	if steering.MaxRudderDeg == 0 {
		j.notef("No steering.max_rudder_deg is entered, so the whole range is taken as the one that was swept.")
	}
	angleDeg := min(gearAngleDeg, cmp.Or(steering.MaxRudderDeg, gearAngleDeg))
	rate := m.RateDegS(angleDeg, angleDeg)
	d.RudderRateDegS = number(rate)
	j.sweptAtFullSpeed(m, rate, "from 35° to 35°")
	j.limit(requirement{"Rudder rate from 35° to 35°", "°/s", minGearDegS, none, result.KindSteeringGear}, rate)
	j.limit(requirement{"Rudder rate over the whole range", "°/s", minGearDegS, none, result.KindSteeringGear}, m.WholeRangeRateDegS())
}

func euSteerageway(j *judgement, w measure.Window) {
	const coastingKmh = 0.7
	m := measure.MeasureSteerageway(w, steeragewayKeptS, minSteeragewayKmh, minSteeragewayDegMin)
	j.take(&m.Run)
	j.reading(readingKept)
	switch {
	case len(m.Faults) > 0:
	case m.Driven:
		j.repeatf("A main propeller was driving; sail on the bow thruster alone.")
	case m.SpeedLostKmh > coastingKmh && m.WaterSpeedKmh.Value >= minSteeragewayKmh:
		j.repeatf("The speed fell by %.1f km/h in those 30 s, and may fall by %g at most; keep the turn until it has settled.", m.SpeedLostKmh, coastingKmh)
	case m.RateBeforeDegMin > minSteeragewayDegMin/2:
		j.repeatf("The vessel was already turning at %.0f °/min; start the turn within the run.", m.RateBeforeDegMin)
	case !m.DriveKnown:
		j.notef("No engine signal shows that the main propellers were at rest.")
	}
	j.limit(requirement{"Speed through the water", "km/h", minSteeragewayKmh, none, result.KindSteerageway}, m.WaterSpeedKmh)
	j.limit(requirement{"Rate of turn", "°/min", minSteeragewayDegMin, none, result.KindSteerageway}, m.RateDegMin)
	j.run.Detail = &result.Steerageway{WaterSpeedKmh: number(m.WaterSpeedKmh), RateOfTurnDegMin: number(m.RateDegMin), DurationS: steeragewayKeptS}
}

// current is no test: it passes if it gives a value.
func current(j *judgement, w measure.Window) {
	m := measure.MeasureDrift(w)
	j.take(&m.Run)
	j.condition(requirement{"Time of settled drift", "s", driftOverS, none, result.KindCurrent}, exact(math.Round(m.DurationS)))
	if m.Driven {
		j.repeatf("A propeller was driving; drift with the engines stopped.")
	} else if !m.DriveKnown {
		j.notef("No engine signal shows that the propellers were at rest.")
	}
	if m.WindMps > 4 {
		j.notef("A wind of %.0f m/s adds its own drift.", m.WindMps)
	}
	speed := result.Number(m.Velocity.Length())
	j.run.Detail = &result.Current{CurrentMps: speed, DownstreamDeg: result.Number(m.Velocity.BearingDeg()), DurationS: result.Number(m.DurationS)}
	j.passes = append(j.passes, "The current is "+speed.Text(2)+" ± "+result.Number(m.UncertaintyMps).Text(2)+" m/s. This is a measurement, not a test; it applies only once it is entered.")
}
