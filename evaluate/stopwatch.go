package evaluate

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/rules"
	"navtrial/internal/result"
	"navtrial/internal/trial"
)

// JudgeStopwatchStop judges a stop downstream from three readings taken by hand. The reversal time
// may be NaN. The readings are taken as exact, so the run is never marginal.
func JudgeStopwatchStop(t *trial.Trial, groundSpeedMps, reversalTimeS, distanceM float64) *result.Run {
	unstated := math.NaN()
	m := measure.NewStop(measure.Run{Begun: true, ByHand: true, UTC: math.NaN(),
		ApproachKmh: fit.Estimate{Value: (groundSpeedMps - t.Water.CurrentMps) * measure.KmhPerMps}})
	m.Notef("The readings were taken by hand; their uncertainty is not known.")
	m.GroundSpeedMps, m.CurrentAheadMps = fit.Estimate{Value: groundSpeedMps}, t.Water.CurrentMps
	m.Points[measure.A] = measure.StopPoint{ByHand: true}
	m.Points[measure.C].TimeS, m.Points[measure.C].ByHand = fit.Estimate{Value: reversalTimeS}, true
	m.Points[measure.D].DistanceM, m.Points[measure.D].ByHand = fit.Estimate{Value: distanceM, Uncertainty: unstated}, true
	return rules.JudgeStop(t, m)
}
