package recorder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"navtrial/internal/logbook"
	"navtrial/internal/result"
)

const (
	// commitPatience is how long a verdict waits for the disk before it is shown all the same.
	commitPatience = time.Second
	loadPatience   = 3 * time.Second
	// keptTraces lets the latest diagrams be shown without the disk.
	keptTraces = 12
)

// book is the runs. It is filled from the store in the background, so that recording starts at once.
type book struct {
	arrived chan logbook.Entry
	loaded  chan struct{}
	writing sync.Mutex // held across a change
	overrun bool       // only the loop touches it

	mu      sync.Mutex
	entries []logbook.Entry
	traces  []trace
	partial bool // the stored runs could not all be read
}

type trace struct {
	run *result.Run
	*result.Trace
}

func newBook() *book {
	return &book{arrived: make(chan logbook.Entry, 1024), loaded: make(chan struct{}), partial: true}
}

// Runs is every run, oldest first.
func (r *Recorder) Runs() []logbook.Entry {
	select {
	case <-r.book.loaded:
	case <-time.After(loadPatience):
	}
	r.book.mu.Lock()
	defer r.book.mu.Unlock()
	return slices.Clone(r.book.entries)
}

func (r *Recorder) loadRuns() {
	defer close(r.book.loaded)
	stored, err := logbook.Load(r.store, "")
	if err != nil {
		r.alarms.set("runs", fmt.Sprintf("The earlier runs cannot be read: %v.", err))
		return
	}
	r.book.mu.Lock()
	defer r.book.mu.Unlock()
	stored = slices.DeleteFunc(stored, func(e logbook.Entry) bool { return e[0].Recording == r.recording })
	r.book.entries, r.book.partial = append(stored, r.book.entries...), false
}

// file hands a new run over from the loop.
func (r *Recorder) file(e logbook.Entry) {
	r.spool.hold(e[0].Lines())
	select {
	case r.book.arrived <- e:
	default: // its lines stay held as unjudged, so the next start finds it
		r.book.overrun = true
		r.alarms.set("runs", "More runs arrive than can be stored; restart the daemon to find the rest.")
	}
}

func (r *Recorder) fileRuns() {
	go r.loadRuns()
	for {
		select {
		case e := <-r.book.arrived:
			r.enter(e)
		case <-r.stopped:
			for range len(r.book.arrived) {
				r.enter(<-r.book.arrived)
			}
			return
		}
	}
}

func (r *Recorder) enter(e logbook.Entry) {
	r.book.writing.Lock()
	defer r.book.writing.Unlock()
	run := e.Run()
	logbook.GiveFreeID(r.Runs(), run)
	r.put(e)
	r.log.Info().Str("run", run.ID).Msgf("%s: %s. %s", run.Title, run.Outcome(), strings.Join(run.Reasons, " "))
	r.hub.publish(result.EventRun, run)
}

// put stores an entry's latest revision, and then shows it.
func (r *Recorder) put(e logbook.Entry) {
	revision, b := e.Latest(), r.book
	fresh := trace{revision.Run, revision.Run.Trace}
	revision.Run.Trace = nil
	document, err := revision.Document()
	if err != nil {
		r.evaluationFailed(err)
		return
	}
	lines := revision.Lines()
	r.spool.addDocument(document, &lines)
	r.spool.flush(commitPatience)

	b.mu.Lock()
	defer b.mu.Unlock()
	if i := logbook.Find(b.entries, revision.Run.ID); i >= 0 {
		b.entries[i] = e
	} else {
		b.entries = append(b.entries, e)
		logbook.Sort(b.entries)
	}
	if fresh.Trace != nil {
		b.traces = append(b.traces[max(0, len(b.traces)-keptTraces):], fresh)
	}
}

func (r *Recorder) entry(id string) (logbook.Entry, error) {
	entries := r.Runs()
	if i := logbook.Find(entries, id); i >= 0 {
		return entries[i], nil
	}
	return nil, fmt.Errorf("there is no run %.60q; reload the list", id)
}

// Trace is a run's signals, for diagrams. It is nil if the raw lines no longer give the run.
func (r *Recorder) Trace(id string) (*result.Trace, error) {
	e, err := r.entry(id)
	if err != nil {
		return nil, err
	}
	r.book.mu.Lock()
	traces := slices.Clone(r.book.traces)
	r.book.mu.Unlock()
	if i := slices.IndexFunc(traces, func(t trace) bool { return t.run == e.Run() }); i >= 0 {
		return traces[i].Trace, nil
	}
	evidence, err := logbook.Gather(r.store, e)
	return evidence.Replayed.Trace, err
}

// revise adds the revision that change makes of a run's latest.
func (r *Recorder) revise(ctx context.Context, id, by, why string, change func(*logbook.Revision) error) error {
	if by, why = strings.TrimSpace(by), strings.TrimSpace(why); by == "" || why == "" || len(by) > 200 || len(why) > 1000 {
		return errors.New("a change needs a name (200 bytes at most) and a reason (1000 at most); enter both")
	}
	live, err := r.Live(ctx)
	if err != nil {
		return err
	}
	r.book.writing.Lock()
	defer r.book.writing.Unlock()
	e, err := r.entry(id)
	if err != nil {
		return err
	}
	revision, run := e.Latest(), *e.Run()
	revision.Run, revision.At, revision.By, revision.Why, revision.Settings = &run, live.UTC, by, why, []string{}
	if revision.At.IsZero() {
		revision.At, revision.Why = result.Time{Time: time.Now().UTC()}, why+" (timed by the PC's clock, for want of a fix)"
	}
	if err := change(&revision); err != nil {
		return err
	}
	r.put(e.With(revision))
	r.hub.publish(result.EventChanged, "runs")
	return nil
}

// SetAside keeps a run from counting, or lets it count again. It stays in every list.
func (r *Recorder) SetAside(ctx context.Context, id string, aside bool, by, why string) error {
	return r.revise(ctx, id, by, why, func(revision *logbook.Revision) error {
		if revision.Change, revision.Run.SetAside = logbook.Restored, ""; aside {
			revision.Change, revision.Run.SetAside = logbook.SetAside, strings.TrimSpace(why)
		}
		return nil
	})
}

// JudgeAgain evaluates a run's raw lines under the trial file as it is now. The earlier result is kept.
func (r *Recorder) JudgeAgain(ctx context.Context, id, by, why string) error {
	file, err := r.Trial()
	if err != nil {
		return fmt.Errorf("complete the set-up first: %w", err)
	}
	return r.revise(ctx, id, by, why, func(revision *logbook.Revision) error {
		if !r.spool.flush(loadPatience) {
			return errors.New("the disk takes nothing, so the run's lines cannot be read; try again when the alarm has ended")
		}
		return revision.JudgeAgain(r.store, file)
	})
}
