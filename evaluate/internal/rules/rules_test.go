package rules

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"navtrial/evaluate/internal/drawn"
	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

func sized(formation string, lengthM, breadthM, depthRatio, currentMps float64) *trial.Trial {
	t := drawn.Vessel(currentMps)
	t.Vessel.Formation, t.Vessel.LengthM, t.Vessel.BreadthM, t.Water.DepthM = formation, lengthM, breadthM, depthRatio*t.Load.DraughtM
	return t
}

func stopByHand(t *trial.Trial, groundSpeedMps, reversalS, distanceM float64) *result.Run {
	run, _ := JudgeByHand(t, crew.Readings{Kind: result.KindStopping, Values: map[string]float64{"ground-speed": groundSpeedMps, "reversal-time": reversalS, "distance": distanceM}})
	return run
}

func swerveByHand(t *trial.Trial, side string, rudderDeg, speedKmh, t4S float64) *result.Run {
	run, _ := JudgeByHand(t, crew.Readings{Kind: result.KindEvasive, Side: side, Values: map[string]float64{"rudder": rudderDeg, "speed": speedKmh, "t4": t4S}})
	return run
}

func TestTheTablesOfLimits(t *testing.T) {
	const none = -1
	for _, c := range []struct {
		trial                              *trial.Trial
		row                                int
		rateDegMin, limitS, stoppingLimitM float64
	}{
		{sized(trial.MotorVessel, 135, 17, 1.4, 1.3), 1, 20, 150, 550},
		{sized(trial.SingleFile, 110, 11.45, 1.41, 2.2), 1, 20, 110, 480},
		{sized(trial.SingleFile, 110.1, 11.45, 1.99, 0.19), 2, 12, 130, 350},
		{sized(trial.TwoAbreast, 110, 22.9, 2, 0.2), 2, 12, 130, none},
		{sized(trial.TwoAbreast, 110, 22.9, 2.01, 0.2), 2, 12, 110, none},
		{sized(trial.TwoAbreast, 193, 22.9, 1.2, 2.21), 3, 8, 180, none},
		{sized(trial.ThreeAbreast, 193, 34.35, 3, 1.5), 4, 6, none, 550},
		{sized(trial.TwoAbreast, 279, 22.9, 3, 1.5), 0, 6, none, 550},
		{sized(trial.MotorVessel, 55, 6.6, 3, 0), 1, 20, 110, 305},
	} {
		l := EvasiveLimitsFor(c.trial)
		if l.Row != c.row || l.Settings[0].RateDegMin != c.rateDegMin || fit.FirstKnown(l.LimitT4S.Float(), none) != c.limitS ||
			fit.FirstKnown(StoppingLimitM(c.trial).Float(), none) != c.stoppingLimitM {
			t.Errorf("%+v: %+v, %v", c.trial.Vessel, l, StoppingLimitM(c.trial))
		}
	}
}

// exampleTwo is Instruction 2, Appendix 2, Example II.
func exampleTwo() *trial.Trial {
	t := sized(trial.TwoAbreast, 186.5, 22.8, 2, 1.4)
	t.Vessel.Type, t.Vessel.PowerKW, t.Vessel.MaxDisplacementM3, t.Vessel.MaxDeadweightT = trial.Convoy, 1500, 11960, 10700
	t.Load, t.Expert.ResistanceKns2M2 = trial.Load{DraughtM: 2.96, DisplacementM3: 9568, LoadT: new(8400.0)}, 14
	return t
}

func TestTheWorkedExample(t *testing.T) {
	run := stopByHand(exampleTwo(), 4.8, 16, 580)
	d := run.Detail.(*result.Stopping)
	for got, want := range map[result.Number]float64{d.SActualM: 478.17, d.SReferenceM: 525.94, d.SStandardM: 637.94, d.PermittedDisplacementM3: 8021, d.PermittedDeadweightT: 7176} {
		if !(math.Abs(float64(got)/want-1) < 1e-4) || run.Verdict != result.Fail {
			t.Errorf("%v, want %g; %s", got, want, run.Verdict)
		}
	}
}

func TestAMissingMaximumPermitsOnlyWhatWasTested(t *testing.T) {
	convoy := exampleTwo()
	convoy.Vessel.MaxDisplacementM3 = 0
	if d := stopByHand(convoy, 4.8, 16, 300).Detail.(*result.Stopping); d.PermittedDisplacementM3 != 9568 || d.PermittedLoadT != 8400 {
		t.Errorf("%+v", d)
	}
}

func TestAtStandardConditionsNothingIsCorrected(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		currentMps, distanceM := rapid.SampledFrom([]float64{0, 1.5}).Draw(t, "current"), rapid.Float64Range(100, 900).Draw(t, "distance")
		vessel := sized(rapid.SampledFrom([]string{trial.SingleFile, trial.TwoAbreast, trial.ThreeAbreast}).Draw(t, "formation"), 110, 11.4, 3, currentMps)
		run := stopByHand(vessel, 3.6+currentMps, rapid.Float64Range(1, 40).Draw(t, "reversal"), distanceM)
		d := run.Detail.(*result.Stopping)
		if math.Abs(float64(d.SStandardM)-distanceM) > 1e-6 || (run.Verdict == result.Pass) != (distanceM <= float64(d.LimitM)) {
			t.Fatalf("%s: %+v", run.Verdict, d)
		}
	})
}

// Repeat outranks undecided, and both outrank pass and fail. An unknown value never passes.
func TestTheOrderOfVerdicts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		speedKmh := rapid.SampledFrom([]float64{11.9, 12, 14, 14.1, math.NaN()}).Draw(t, "speed")
		t4S, hasLimit := rapid.SampledFrom([]float64{80, 110, 110.1, math.NaN()}).Draw(t, "t4"), rapid.Bool().Draw(t, "has a limit")
		vessel := sized(map[bool]string{true: trial.TwoAbreast, false: trial.ThreeAbreast}[hasLimit], 190, 22.8, 3, 0)
		want := result.Fail
		switch {
		case speedKmh != 12 && speedKmh != 14 || math.IsNaN(t4S):
			want = result.Repeat
		case !hasLimit:
			want = result.Undecided
		case t4S <= 110:
			want = result.Pass
		}
		if run := swerveByHand(vessel, result.Port, 20, speedKmh, t4S); run.Verdict != want || len(run.Grounds()) == 0 {
			t.Fatalf("%s, want %s: %+v", run.Verdict, want, run.Findings)
		}
	})
}
