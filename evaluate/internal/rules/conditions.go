package rules

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/trial"
)

// The approach speed through the water, in km/h (Instruction 2, 2.3).
const (
	minApproachKmh = 12
	maxApproachKmh = 14
)

// fullLoadShare of the maximum deadweight lets a test stand for any load (Instruction 1, 2.5; 2, 2.2).
const fullLoadShare = 0.70

// keelClearance is Instruction 1, 1.1.
func keelClearance(j *judgement, _ *measure.Run) {
	t := j.trial
	j.condition(requirement{"Keel clearance", "m", max(0.2*t.Load.DraughtM, 0.5), none, testConditions}, exact(t.Water.DepthM-t.Load.DraughtM))
}

// calm requires little wind, where it is entered or measured.
func (j *judgement) calm(windMps, mostMps float64) {
	if windMps = trial.Or(j.trial.Wind.SpeedMps, windMps); math.IsNaN(windMps) {
		j.notef("The wind, which may be %g m/s at most, was neither entered nor measured.", mostMps)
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
		j.notef("No maximum deadweight and load are entered, so approval is restricted to the tested load %s.", directions)
	case share < fullLoadShare-tiny:
		j.notef("The load is %.1f %% of the maximum deadweight, under 70 %%: approval is restricted to %.0f t %s.",
			math.Floor(share*1000)/10, LoadT(j.trial), directions)
	default:
		return false
	}
	return true
}
