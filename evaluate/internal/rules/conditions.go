package rules

import (
	"math"

	"navtrial/evaluate/internal/fit"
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
const keelClearanceName, depthName = "Keel clearance", "Depth"

// leastClearanceM is Instruction 1, 1.1.
func leastClearanceM(t *trial.Trial) float64 { return max(0.2*t.Load.DraughtM, 0.5) }

func keelClearance(j *judgement, _ *measure.Run) {
	t := j.trial
	j.condition(requirement{keelClearanceName, "m", leastClearanceM(t), none, testConditions}, exact(t.Water.DepthM-t.Load.DraughtM))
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

// calm requires little wind, where it is entered or measured.
func (j *judgement) calm(windMps, mostMps float64) {
	if windMps = trial.Or(j.trial.Wind.SpeedMps, windMps); math.IsNaN(windMps) {
		j.Note("wind-unknown", "most_mps", mostMps, "key", "wind.speed_mps")
		return
	}
	j.condition(requirement{"Wind", "m/s", none, mostMps, testConditions}, exact(windMps))
}

func (j *judgement) approach(speedKmh fit.Estimate, topic topic) {
	j.reading(readingApproach)
	j.condition(requirement{"Approach speed", "km/h", minApproachKmh, maxApproachKmh, topic}, speedKmh)
}

// LoadT is the load at the test: as entered, or else what the displacements leave. It may be NaN.
func LoadT(t *trial.Trial) float64 {
	if t.Load.LoadT == nil && t.Vessel.MaxDeadweightT > 0 && t.Vessel.MaxDisplacementM3 > 0 {
		return max(0, t.Vessel.MaxDeadweightT-(t.Vessel.MaxDisplacementM3-t.Load.DisplacementM3))
	}
	return trial.Or(t.Load.LoadT, none)
}

// LoadShare is the load's share of the maximum deadweight, or NaN.
func LoadShare(t *trial.Trial) float64 {
	if t.Vessel.MaxDeadweightT == 0 {
		return none
	}
	return LoadT(t) / t.Vessel.MaxDeadweightT
}

// lightlyLoaded reports whether approval must be restricted to the load of the test, and notes it.
func (j *judgement) lightlyLoaded(directions string) bool {
	switch share := LoadShare(j.trial); {
	case !j.trial.Vessel.CarriesGoods():
		return false
	case math.IsNaN(share):
		j.Note("load-unknown", "directions", directions, "key", "vessel.max_deadweight_t")
	case share < fullLoadShare-tiny:
		j.Note("load-light", "share_percent", math.Floor(share*1000)/10, "load_t", LoadT(j.trial), "directions", directions)
	default:
		return false
	}
	return true
}
