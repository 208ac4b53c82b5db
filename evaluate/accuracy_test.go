package evaluate_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
)

var (
	accuracyRuns = flag.Int("runs", 120, "seeded runs in TestAccuracy")
	firstSeed    = flag.Int("first-seed", 0, "first seed of TestAccuracy")
)

type errorsOf struct {
	sizes  []float64
	inside int
}

func (e *errorsOf) add(miss, uncertainty float64) {
	e.sizes = append(e.sizes, math.Abs(miss))
	if math.Abs(miss) <= uncertainty {
		e.inside++
	}
}

func (e *errorsOf) at(share float64) float64 {
	slices.Sort(e.sizes)
	return e.sizes[int(share*float64(len(e.sizes)-1))]
}

// trueVerdict judges the simulator's truth.
func trueVerdict(s sailed, run *result.Run) string {
	truth := s.truths[0].Values
	if speed := truth["approach_speed_kmh"]; speed < 12 || speed > 14 {
		return result.Repeat
	}
	if detail, ok := run.Detail.(*result.Evasive); ok {
		if truth["rate_at_start"] > float64(detail.RequiredRateDegMin)/4 {
			return result.Repeat
		}
		if truth["t4_s"] > float64(detail.LimitT4S) {
			return result.Fail
		}
		return result.Pass
	}
	exact := evaluate.JudgeStopwatchStop(s.trial, truth["ground_speed_mps"], truth["C.t_s"], truth["D.s_m"]).Detail.(*result.Stopping)
	if exact.SStandardM > exact.LimitM {
		return result.Fail
	}
	return result.Pass
}

func TestAccuracy(t *testing.T) {
	measured := map[string]*errorsOf{}
	tally := func(name string, miss, uncertainty float64) {
		if measured[name] == nil {
			measured[name] = new(errorsOf)
		}
		measured[name].add(miss, uncertainty)
	}
	verdicts := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*accuracyRuns; seed++ {
		scenario := simulate.Varied(uint64(seed))
		s := record(t, scenario)
		s.trial.Instruments.ControlDelayS = new(float64) // these drives answer at once; TestRiverDays has those that do not
		if s = s.evaluate(); len(s.truths) == 0 {
			verdicts["never completed"]++
			for _, run := range s.runs {
				if run.Verdict == result.Pass && !run.Marginal && !cameToRest(run) {
					t.Errorf("seed %d: a run that was never completed passes", seed)
				}
			}
			continue
		}
		if len(s.runs) != 1 {
			t.Errorf("seed %d: %d runs found, want 1 (%+v)", seed, len(s.runs), scenario.Instruments)
			continue
		}
		run, truth := s.runs[0], s.truths[0].Values
		verdicts[run.Outcome()]++
		if run.Verdict == result.Repeat {
			if trueVerdict(s, run) != result.Repeat && !hasLongDropout(scenario) && math.Abs(math.Abs(truth["approach_speed_kmh"]-13)-1) > 0.1 {
				verdicts["needless repeat"]++
				t.Logf("seed %d: needless repeat: %q", seed, run.Reasons)
			}
			continue
		}
		if want := trueVerdict(s, run); run.Verdict != want && !run.Marginal && run.Verdict != result.Undecided {
			t.Errorf("seed %d: %s, but the truth is %s: %q", seed, run.Verdict, want, run.Reasons)
		}
		class := instrumentClass(scenario.Instruments, run.Kind)
		switch d := run.Detail.(type) {
		case *result.Evasive:
			miss := float64(d.T4S) - truth["t4_s"]
			tally("t4 in s, "+class, miss, float64(d.T4UncertaintyS))
			if class == "good" && math.Abs(miss) > 0.3 {
				t.Errorf("seed %d: t4 is %.2f s out (± %.2f)", seed, miss, d.T4UncertaintyS)
			}
		case *result.Stopping:
			miss := float64(d.SMeasuredM) - truth["D.s_m"]
			tally("distance in m, "+class, miss, float64(d.SUncertaintyM))
			if class == "good" && math.Abs(miss) > 2 {
				t.Errorf("seed %d: the distance is %.2f m out (± %.2f)", seed, miss, d.SUncertaintyM)
			}
		}
	}
	var rows []string
	inside, count := 0, 0
	for name, e := range measured {
		rows = append(rows, fmt.Sprintf("%-40s n=%-4d median %.2f  95%% %.2f  99%% %.2f  worst %.2f  inside %.1f%%",
			name, len(e.sizes), e.at(0.5), e.at(0.95), e.at(0.99), e.at(1), 100*float64(e.inside)/float64(len(e.sizes))))
		inside, count = inside+e.inside, count+len(e.sizes)
	}
	slices.Sort(rows)
	for _, row := range rows {
		t.Log(row)
	}
	t.Log(verdicts)
	if inside*100 < count*95 {
		t.Errorf("the truth lies inside the uncertainty in only %d of %d runs", inside, count)
	}
	if verdicts["needless repeat"]*100 > *accuracyRuns {
		t.Errorf("%d valid runs were refused", verdicts["needless repeat"])
	}
}

// instrumentClass is good or noisy for a 10 Hz rate of turn with 5 Hz GNSS, and otherwise slow.
func instrumentClass(i simulate.Instruments, kind string) string {
	switch {
	case i.RateHz < 10:
		return "slow"
	case kind == result.KindEvasive && i.RateNoiseDegMin > 0.25, kind == result.KindStopping && i.WanderM > 0.3:
		return "noisy"
	}
	return "good"
}

func hasLongDropout(s simulate.Scenario) bool {
	return slices.ContainsFunc(s.Instruments.Dropouts, func(d simulate.Dropout) bool { return d.ToS-d.FromS > 1.5 })
}

// cameToRest is a stop in which the craft could just stem the current: it stood over the ground, but never went astern.
func cameToRest(run *result.Run) bool {
	return run.Kind == result.KindStopping && slices.ContainsFunc(run.Trace.GroundSpeedMps, func(mps result.Number) bool { return mps < 0.03 })
}
