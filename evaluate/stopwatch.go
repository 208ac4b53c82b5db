package evaluate

import (
	"fmt"
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/rules"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
)

// Readings taken by hand count as exact, so such a run is never marginal.

// JudgeStopwatchStop judges a stop downstream from three readings. The reversal time may be NaN. The
// distance runs from A to D.
func JudgeStopwatchStop(t *trial.Trial, groundSpeedMps, reversalTimeS, distanceM float64) *result.Run {
	m := measure.StopByHand(t, groundSpeedMps, false)
	m.Points[measure.C].TimeS, m.Points[measure.C].ByHand = fit.Estimate{Value: reversalTimeS}, true
	m.Points[measure.D].DistanceM, m.Points[measure.D].ByHand = fit.Estimate{Value: distanceM, Uncertainty: math.NaN()}, true
	if t.Water.CurrentMps == 0 {
		m.WaterDistanceM = m.Points[measure.D].DistanceM
	}
	return words.Fill(rules.JudgeStopByHand(t, m))
}

// JudgeBankMarks judges a stop from the times at which marks on the bank were passed.
func JudgeBankMarks(t *trial.Trial, rows []crew.Passing, upstream bool) (*result.Run, error) {
	m, refusal := measure.StopFromMarks(t, rows, upstream)
	if refusal != nil {
		return nil, words.Error(refusal)
	}
	return words.Fill(rules.JudgeStopByHand(t, m)), nil
}

// JudgeStopwatchEvasive judges an evasive run from t1 to t4; the first three may be NaN.
func JudgeStopwatchEvasive(t *trial.Trial, side string, rudderDeg, approachKmh float64, timesS [4]float64) (*result.Run, error) {
	settings, sign := rules.EvasiveLimitsFor(t).Settings, 1.0
	if side == result.Port {
		sign = -1
	}
	for _, setting := range settings {
		if math.Abs(setting.RudderDeg-rudderDeg) > rules.RudderToleranceDeg {
			continue
		}
		m, lastS := measure.NewEvasive(measure.ByHand(approachKmh), sign, setting), 0.0
		m.HeldDeg = fit.Estimate{Value: rudderDeg}
		for i, timeS := range timesS {
			if m.Times[i] = (fit.Estimate{Value: timeS, Uncertainty: math.NaN()}); timeS <= lastS {
				return nil, words.Error(measure.Refusal("time-out-of-order", "point", fmt.Sprint("t", i+1), "time_s", timeS))
			} else if timeS > lastS {
				lastS = timeS
			}
		}
		return words.Fill(rules.JudgeEvasiveByHand(t, m)), nil
	}
	return nil, words.Error(measure.Refusal("angle-not-in-programme", "rudder_deg", rudderDeg, "small_deg", settings[0].RudderDeg, "large_deg", settings[1].RudderDeg))
}
