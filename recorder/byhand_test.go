package recorder

import (
	"slices"
	"strings"
	"testing"

	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
)

// A table of runs is stamped ahead of the clock, a millisecond for each.
func TestWhatFollowsRunsByHandAtOnceIsOrderedAfterThem(t *testing.T) {
	r := start(t, t.TempDir(), swerve().TrialFile(), func() int64 { return 1_780_000_000_000 })
	run := crew.Readings{Kind: result.KindEvasive, Side: result.Port, Values: map[string]float64{"rudder": 20, "speed": 13, "t4": 85}}
	if _, err := r.EnterByHand(t.Context(), slices.Repeat([]crew.Readings{run}, 3)); err != nil {
		t.Fatal(err)
	}
	const remark = "\n# entered after the runs\n"
	if err := r.EditTrial(t.Context(), func(text string) (string, error) { return text + remark, nil }); err != nil {
		t.Fatal(err)
	}
	if err := r.StartTrial(t.Context(), ""); err != nil {
		t.Fatal(err)
	}
	if shelf, _, err := r.Shelf(t.Context()); err != nil || shelf.Current.Number != 2 || len(shelf.Current.Entries) != 0 {
		t.Fatalf("%v; the new trial is %+v", err, shelf)
	}
	if err := r.ContinueTrial(t.Context(), "1"); err != nil {
		t.Fatal(err)
	}
	shelf, _, err := r.Shelf(t.Context())
	if file, _ := r.Trial(); err != nil || len(shelf.Current.Entries) != 3 || !strings.Contains(file.Text, remark) {
		t.Errorf("%v; trial %d has %d runs, under:\n%s", err, shelf.Current.Number, len(shelf.Current.Entries), file.Text)
	}
}
