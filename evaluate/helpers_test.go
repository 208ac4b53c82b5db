package evaluate_test

import (
	"strings"
	"testing"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

type sailed struct {
	trial  *trial.Trial
	truths []simulate.Truth
	lines  []sensors.Line
	runs   []*result.Run
	cuesS  []float64
}

func parseTrial(t testing.TB, text string) *trial.Trial {
	t.Helper()
	parsed, err := configs.ParseTrial("trial.toml", text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func record(t testing.TB, scenario simulate.Scenario) sailed {
	s := sailed{trial: parseTrial(t, scenario.TrialFile())}
	s.truths = simulated.Record(scenario, func(line sensors.Line) { s.lines = append(s.lines, line) })
	return s
}

func (s sailed) evaluate() sailed {
	var nowMs int64
	s.runs, s.cuesS = nil, nil
	engine := evaluate.New(s.trial, func(e result.Event) {
		if run, ok := e.Data.(*result.Run); ok {
			s.runs = append(s.runs, run)
		} else if e.Name == result.EventCue {
			s.cuesS = append(s.cuesS, float64(nowMs-s.lines[0].UnixMs)/1000+stampOffsetS)
		}
	})
	for _, line := range s.lines {
		nowMs = line.UnixMs
		engine.Feed(line)
	}
	engine.Close()
	return s
}

// The simulator's first line is stamped within this time of its start.
const stampOffsetS = 0.02

func sail(t testing.TB, scenario simulate.Scenario) sailed { return record(t, scenario).evaluate() }

// only is the one run, which must have a verdict and mention some words in its reasons or notes.
func (s sailed) only(t *testing.T, verdict string, mentions ...string) *result.Run {
	t.Helper()
	if len(s.runs) != 1 {
		t.Fatalf("%d runs, want 1: %+v", len(s.runs), s.runs)
	}
	run := s.runs[0]
	said := strings.Join(append(run.Reasons, run.Notes...), "\n")
	if run.Verdict != verdict {
		t.Fatalf("%s, want %s:\n%s", run.Verdict, verdict, said)
	}
	for _, words := range mentions {
		if !strings.Contains(said, words) {
			t.Errorf("%q is not in:\n%s", words, said)
		}
	}
	return run
}
