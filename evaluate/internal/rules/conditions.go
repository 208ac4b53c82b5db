package rules

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/model/trial"
)

// The approach speed through the water, in km/h (Instruction 2, 2.3).
const (
	minApproachKmh = 12
	maxApproachKmh = 14
)

// fullLoadShare of the maximum deadweight lets a test stand for any load (Instruction 1, 2.5; 2, 2.2).
const fullLoadShare = 0.70

// The checks on the depth.
const keelClearanceName, depthName = "keel-clearance", "depth"

// leastClearanceM is Instruction 1, 1.1.
func leastClearanceM(t *trial.Trial) float64 {
	const draughtShare, leastM = 0.2, 0.5
	return max(draughtShare*t.Load.DraughtM, leastM)
}

func keelClearance(j *judgement, _ *measure.Run) {
	t := j.trial
	j.condition(requirement{keelClearanceName, "m", atLeast(leastClearanceM(t)), testConditions}, exact(t.Water.DepthM-t.Load.DraughtM))
}

// LeastDepthM is the depth that a trial's rules ask for.
func LeastDepthM(t *trial.Trial) float64 {
	for _, c := range entriesAlone(t) {
		switch c.Name {
		case keelClearanceName:
			return t.Load.DraughtM + float64(c.Min)
		case depthName:
			return float64(c.Min)
		}
	}
	return t.Load.DraughtM
}

// windMps is as it is entered, or else measured. If it is neither, the run says so.
func (j *judgement) windMps(measuredMps, mostMps float64) maybe.Value {
	windMps := maybe.Optional(j.trial.Wind.SpeedMps).Or(maybe.Of(measuredMps))
	if !windMps.Known() {
		j.Note("wind-unknown", "most_mps", mostMps, "key", "wind.speed_mps")
	}
	return windMps
}

// calm requires little wind.
func (j *judgement) calm(measuredMps, mostMps float64) {
	if windMps := j.windMps(measuredMps, mostMps); windMps.Known() {
		j.condition(requirement{"wind", "m/s", atMost(mostMps), calmWeather}, exact(windMps.Float()))
	}
}

func (j *judgement) approach(speedKmh fit.Estimate, topic topic) {
	j.reading("approach")
	j.condition(requirement{"approach-speed", "km/h", between(minApproachKmh, maxApproachKmh), topic}, speedKmh)
}

// LoadT is the load at the test: as entered, or else what the displacements leave.
func LoadT(t *trial.Trial) maybe.Value { return maybe.Optional(t.Load.LoadT).Or(roomT(t)) }

func roomT(t *trial.Trial) maybe.Value {
	lightShipT := maybe.Entered(t.Vessel.MaxDisplacementM3).Minus(maybe.Entered(t.Vessel.MaxDeadweightT))
	return maybe.Greater(0, maybe.Of(t.Load.DisplacementM3).Minus(lightShipT))
}

// fullyLoaded is the 70 % rule. The displacement must bear the entered load out, as far as draught marks can.
func fullyLoaded(t *trial.Trial) maybe.Answer {
	borneOutT := roomT(t).Minus(maybe.Of(-displacementShare * t.Load.DisplacementM3))
	return maybe.AtLeast(maybe.Lesser(LoadT(t), borneOutT.Or(LoadT(t))).Over(maybe.Entered(t.Vessel.MaxDeadweightT)), fullLoadShare)
}

// heldToTestedLoad reports whether approval must be restricted to the load of the test.
func heldToTestedLoad(t *trial.Trial) bool { return t.Vessel.CarriesGoods() && !fullyLoaded(t).Met() }

// LoadShare is the load's share of the maximum deadweight.
func LoadShare(t *trial.Trial) maybe.Value {
	return LoadT(t).Over(maybe.Entered(t.Vessel.MaxDeadweightT))
}

// loadPercent is rounded down, so that 69.99 % never reads as 70.
func loadPercent(t *trial.Trial) float64 { return math.Floor(LoadShare(t).Float()*1000) / 10 }

// noteLightLoad says so if approval must be restricted to the load of the test.
func (j *judgement) noteLightLoad(directions string) {
	switch t := j.trial; {
	case !heldToTestedLoad(t) || len(t.Contradictions) > 0:
	case maybe.AtLeast(LoadShare(t), fullLoadShare).Met():
		j.Note("load-not-borne-out", "room_t", roomT(t).Floor().Float(), "load_t", LoadT(t).Floor().Float(), "directions", directions, "key", "load.load_t")
	case LoadShare(t).Known():
		j.Note("load-light", "share_percent", loadPercent(t), "load_t", LoadT(t).Floor().Float(), "directions", directions)
	default:
		j.Note("load-unknown", "directions", directions, "key", "vessel.max_deadweight_t")
	}
}
