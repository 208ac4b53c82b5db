package recorder

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"navtrial/configs"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
)

// Shelf is the store's trials under the set-up in force, with the state of the vessel that it was sorted at.
func (r *Recorder) Shelf(ctx context.Context) (*logbook.Shelf, result.Live, error) {
	live, err := r.Live(ctx)
	if err != nil {
		return nil, live, err
	}
	entries := r.Runs()
	file, _ := r.Trial()
	shelf, err := logbook.Shelve(entries, r.turns(), file, live.UTC.Time)
	return shelf, live, err
}

func (r *Recorder) turns() []logbook.Turn {
	r.book.mu.Lock()
	defer r.book.mu.Unlock()
	return slices.Clone(r.book.turns)
}

// whole reports whether all the stored runs and turns were read.
func (r *Recorder) whole() bool {
	r.Runs() // waits for them
	r.book.mu.Lock()
	defer r.book.mu.Unlock()
	return !r.book.partial
}

// addTurn dates a turn and queues it for the disk. The caller holds the set-up, and has seen that the book is whole.
func (r *Recorder) addTurn(turn logbook.Turn, utc result.Time) {
	r.book.mu.Lock()
	defer r.book.mu.Unlock()
	turn.Recording, turn.Number, turn.StampMs, turn.At = r.recording, len(r.book.turns)+1, r.book.stamp(r.nowMs()), utc
	r.book.turns = append(r.book.turns, turn)
	r.spool.addDocument(turn.Document(), nil)
}

func turnFrom(change string, file configs.TrialFile) logbook.Turn {
	name, number := configs.VesselIn(file.Text)
	return logbook.Turn{Change: change, TrialText: file.Text, VesselName: name, VesselNumber: number}
}

// noteSetUp keeps what is entered after a trial's last run, such as its attestations.
func (r *Recorder) noteSetUp(ctx context.Context) {
	file, _ := r.Trial()
	if !r.whole() {
		return
	}
	if turns := r.turns(); file.Trial != nil && (len(turns) == 0 || turns[len(turns)-1].TrialText != file.Text || turns[len(turns)-1].Change != logbook.Edited) {
		live, _ := r.Live(ctx)
		r.addTurn(turnFrom(logbook.Edited, file), live.UTC)
	}
}

// StartTrial begins a trial with no runs: with an empty set-up, or with that of the trial with a number.
func (r *Recorder) StartTrial(ctx context.Context, from string) error {
	return r.changeTrial(ctx, logbook.Started, func(shelf *logbook.Shelf, turn *logbook.Turn) (string, error) {
		if len(shelf.Current.Entries) == 0 && shelf.Current.Unasked && from == strconv.Itoa(shelf.Current.Number) {
			turn.TrialText = "" // it is that very set-up which gets its trial
		}
		if from == "" {
			return "", nil
		}
		earlier, err := shelf.Numbered(from)
		if err != nil {
			return "", err
		}
		return configs.ForNewTrial(shelf.SetUp(earlier).Text)
	})
}

// ContinueTrial takes the trial with a number up again, with the set-up that it was left with.
func (r *Recorder) ContinueTrial(ctx context.Context, number string) error {
	return r.changeTrial(ctx, logbook.Continued, func(shelf *logbook.Shelf, turn *logbook.Turn) (string, error) {
		t, err := shelf.Numbered(number)
		if err != nil {
			return "", err
		} else if t == shelf.Current {
			return "", refusal.Conflict.Error("trial-is-current", "number", t.Number)
		}
		text, now := shelf.SetUp(t).Text, shelf.Current
		if turn.Trial = t.Key; len(now.Entries) == 0 && now.Unasked && now.Vessel.Is(t.Vessel) { // only the pause had parted them
			text, turn.TrialText = shelf.SetUp(now).Text, ""
		}
		return configs.WithoutRiverLine(text), nil
	})
}

// changeTrial stores the set-up that is left before it writes the next one.
func (r *Recorder) changeTrial(ctx context.Context, change string, next func(*logbook.Shelf, *logbook.Turn) (string, error)) error {
	r.setup.reading.Lock()
	defer r.setup.reading.Unlock()
	if err := r.refreshTrial(ctx); err != nil {
		return err
	}
	shelf, live, err := r.Shelf(ctx)
	switch {
	case err != nil:
		return err
	case !r.whole():
		return refusal.Storage.Error("runs-unreadable")
	case live.Run != nil || live.Armed != "":
		return refusal.Conflict.Error("end-the-run-first")
	case !r.spool.flush(loadPatience):
		return refusal.Storage.Error("set-up-unstored")
	}
	file, _ := r.Trial()
	turn := turnFrom(change, file)
	if strings.TrimSpace(file.Text) == "" || file.Text == configs.ExampleTrial && len(shelf.Current.Entries) == 0 {
		turn.TrialText = ""
	}
	text, err := next(shelf, &turn)
	if err != nil {
		return err
	}
	defer r.hub.publish(result.EventChanged, "trial")
	return r.editTrial(ctx, func(string) (string, error) {
		// With a line stored, no later recording can get this one's number, whatever the clock says.
		r.onLoop(ctx, func() {
			r.note("a trial was " + change)
		})
		r.addTurn(turn, live.UTC)
		r.spool.flush(loadPatience)
		return text, nil
	})
}

// NewLoadState says that the load which is now entered is another one than that of the trial's earlier runs. Each gets a name and its own programme.
func (r *Recorder) NewLoadState(ctx context.Context, earlierName, name string) error {
	shelf, live, err := r.Shelf(ctx)
	if err != nil {
		return err
	}
	survey, err := shelf.Survey(shelf.Current, live.Formation)
	if err != nil {
		return err
	}
	for _, e := range slices.Backward(survey.Entries) {
		if own := e.Run().Formation; !slices.Contains(survey.Programme.Outdated, e.Run().ID) || own != "" && own != survey.Trial.State.Name {
			continue
		}
		earlier, err := e.Latest().Trial()
		if err != nil {
			return err
		}
		return r.EditTrial(ctx, func(text string) (string, error) {
			return configs.WithNewLoadState(text, survey.Trial, earlier, earlierName, name, cmp.Or(e[0].At.Time, live.UTC.Time))
		})
	}
	return refusal.Conflict.Error("load-unchanged")
}
