package evaluate

import (
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/rules"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
)

// JudgeReadings judges a run that was taken by hand, in the formation that it names and the water of its time.
func JudgeReadings(t *trial.Trial, r crew.Readings) (*result.Run, error) {
	if r.Formation != "" {
		t = t.Named(r.Formation)
	}
	if !r.At.IsZero() {
		t = t.During(r.At.Time)
	}
	run, refusal := rules.JudgeByHand(t, r)
	if refusal != nil {
		return nil, words.Refusal(refusal)
	}
	if r.ByPCClock {
		run.Findings.Note("dated-by-the-pc")
	}
	return run.Fill(), nil
}

// JudgeStopwatchStop judges a stop downstream from three readings. The reversal time may be NaN. The
// distance runs from A to D.
func JudgeStopwatchStop(t *trial.Trial, groundSpeedMps, reversalTimeS, distanceM float64) *result.Run {
	run, _ := JudgeReadings(t, crew.Readings{Kind: result.KindStopping, // only bank marks can be refused
		Values: map[string]float64{"ground-speed": groundSpeedMps, "reversal-time": reversalTimeS, "distance": distanceM}})
	return run
}

// JudgeBankMarks judges a stop from the times at which marks on the bank were passed.
func JudgeBankMarks(t *trial.Trial, rows []crew.Passing, upstream bool) (*result.Run, error) {
	if len(rows) == 0 {
		return nil, words.Refusal(measure.Refusal("marks-without-a"))
	}
	return JudgeReadings(t, crew.Readings{Kind: result.KindStopping, Upstream: upstream, Marks: rows})
}

// JudgeStopwatchEvasive judges an evasive run from t1 to t4; the first three may be NaN.
func JudgeStopwatchEvasive(t *trial.Trial, side string, rudderDeg, approachKmh float64, timesS [4]float64) (*result.Run, error) {
	return JudgeReadings(t, crew.Readings{Kind: result.KindEvasive, Side: side,
		Values: map[string]float64{"rudder": rudderDeg, "speed": approachKmh, "t1": timesS[0], "t2": timesS[1], "t3": timesS[2], "t4": timesS[3]}})
}
