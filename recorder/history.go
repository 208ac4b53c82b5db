package recorder

import (
	"context"
	"slices"
	"sync"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
	"navtrial/storage"
)

const loadPatience = 3 * time.Second

// history owns the trials: their runs, the turns between them, and the set-up in force. People alter it only through
// Recorder.change, and the evaluation only adds to it. It is read from the store in the background, so that recording starts at once.
type history struct {
	changing chan struct{} // holds one token for the length of a change, across the disk
	loaded   chan struct{}
	opened   chan struct{} // closed once it also has the set-up that the recording began under

	mu        sync.Mutex // never held across the disk
	state     state
	turnCount int
	stampedMs int64
}

// state is the history at one moment. Its slices are never changed in place.
type state struct {
	logbook.History
	file    configs.TrialFile
	problem error // why no run can be judged under the file
	whole   bool  // all that is stored has been read
}

// newHistory lets no change through until release is called.
func newHistory(file configs.TrialFile, problem error) *history {
	h := &history{changing: make(chan struct{}, 1), loaded: make(chan struct{}), opened: make(chan struct{}), state: state{file: file, problem: problem}}
	h.changing <- struct{}{}
	return h
}

func (h *history) release() { <-h.changing }

// now is the state as far as it has been read.
func (h *history) now() state {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.state
}

// read is now, once the store has been read or that has taken too long.
func (h *history) read() state {
	await(h.loaded)
	return h.now()
}

// await waits for a step of the start, unless the disk keeps it too long.
func await(done <-chan struct{}) {
	select {
	case <-done:
	case <-time.After(loadPatience):
	}
}

// stamp dates what people enter later than what they entered before, since only the stamp orders it.
func (h *history) stamp(nowMs int64) int64 {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.stampedMs = max(nowMs, h.stampedMs+1)
	return h.stampedMs
}

// number makes a turn one of this recording's. That of a change which fails is not used again.
func (h *history) number(turn logbook.Turn) logbook.Turn {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.turnCount++
	turn.Number = h.turnCount
	return turn
}

// apply shows a change in one step. A nil set-up stays as it is.
func (h *history) apply(entries []logbook.Entry, turns []logbook.Turn, setUp *setUp) {
	h.mu.Lock()
	defer h.mu.Unlock()
	s := &h.state
	s.Entries, s.Turns = slices.Clone(s.Entries), slices.Concat(s.Turns, turns)
	for _, e := range entries {
		if i := logbook.Find(s.Entries, e.Run().ID); i >= 0 {
			s.Entries[i] = e
		} else {
			s.Entries = append(s.Entries, e)
		}
	}
	logbook.Sort(s.Entries)
	if logbook.SortTurns(s.Turns); setUp != nil {
		s.file, s.problem = setUp.file, setUp.problem
	}
}

// load puts what earlier recordings have stored before what this one has added.
func (h *history) load(store storage.Store, recording int64) error {
	stored, err := logbook.LoadHistory(store)
	if err != nil {
		return err
	}
	stored.Entries = slices.DeleteFunc(stored.Entries, func(e logbook.Entry) bool { return e[0].Recording == recording })
	stored.Turns = slices.DeleteFunc(stored.Turns, func(turn logbook.Turn) bool { return turn.Recording == recording })
	h.mu.Lock()
	defer h.mu.Unlock()
	s := &h.state
	s.History, s.whole = logbook.History{Entries: append(stored.Entries, s.Entries...), Turns: append(stored.Turns, s.Turns...), Losses: stored.Losses}, true
	return nil
}

func (h *history) setLosses(losses []storage.Loss) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.state.Losses = losses
}

func (s state) entry(id string) (logbook.Entry, error) {
	if i := logbook.Find(s.Entries, id); i >= 0 {
		return s.Entries[i], nil
	}
	return nil, refusal.NotFound.Error("run-not-found", "id", id)
}

// Runs is every run, in the order in which they were recorded.
func (r *Recorder) Runs() []logbook.Entry { return slices.Clone(r.history.read().Entries) }

// Trial is the trial file, and why it cannot be used if it cannot.
func (r *Recorder) Trial() (configs.TrialFile, error) {
	now := r.history.now()
	return now.file, now.problem
}

// Shelf is the store's trials under the set-up in force, with the state of the vessel that it was sorted at.
func (r *Recorder) Shelf(ctx context.Context) (*logbook.Shelf, result.Live, error) {
	now, err := r.present(ctx)
	if err != nil {
		return nil, now.live, err
	}
	shelf, err := now.shelf()
	return shelf, now.live, err
}

// present is what a change is decided on.
type present struct {
	state
	live result.Live
}

func (r *Recorder) present(ctx context.Context) (present, error) {
	live, err := r.Live(ctx)
	return present{r.history.read(), live}, err
}

func (p present) shelf() (*logbook.Shelf, error) { return p.Shelve(p.file, p.live.UTC.Time) }
