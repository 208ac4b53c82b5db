package logbook

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// A story is days and events: a run of a vessel such as "Anna" or "Anna#1", "new", or "continue" with a run's place.
func TestWhichTrialARunJoins(t *testing.T) {
	for story, want := range map[string]string{
		"1 Anna, 2 anna, 30 A-NNA":                   "1 1 1",
		"1 Anna, 2 Berta, 3 Anna":                    "1 2 1",
		"1 Anna, 40 Anna":                            "1 2",
		"1 Anna, 40 continue0, 41 Anna":              "1 1",
		"1 Anna, 2 new, 2 Anna, 3 Anna":              "1 2 2",
		"1 Anna, 2 new, 2 Anna, 3 continue0, 3 Anna": "1 2 1",
		"1 Anna, 2 Anna#1, 3 Anna#2":                 "1 1 2",
		"1 Anna#01, 2 Berta#1":                       "1 1",
		"1 Anna, 2 new, 3 Berta, 4 Clara":            "1 2 3",
	} {
		var entries []Entry
		var turns []Turn
		for i, step := range strings.Split(story, ", ") {
			var day int
			var event string
			fmt.Sscan(step, &day, &event)
			at := result.Time{Time: time.Date(2026, 1, day, 0, 0, 0, 0, time.UTC)}
			if key, continued := strings.CutPrefix(event, "continue"); continued || event == "new" {
				turns = append(turns, Turn{Change: map[bool]string{true: Continued, false: Started}[continued], Number: i, StampMs: int64(i), At: at, Trial: key})
				continue
			}
			name, number, _ := strings.Cut(event, "#")
			run := result.NewRun(result.KindSpeed, "")
			run.ID, run.Start, run.Span.StartMs = fmt.Sprint(i), at, int64(i)
			entries = append(entries, First(run, 0, strings.Replace(configs.ExampleTrial, fmt.Sprintf("%q", trial.ExampleName), fmt.Sprintf("%q\nnumber = %q", name, number), 1)))
		}
		shelf, err := Shelve(entries, turns, configs.TrialFile{}, time.Time{})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, e := range entries {
			got = append(got, fmt.Sprint(shelf.Holding(e.Run().ID).Number))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: %v", story, got)
		}
	}
}
