package recorder

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"time"

	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
)

const (
	// commitPatience is how long a verdict waits for the disk before it is shown all the same.
	commitPatience = time.Second
	loadPatience   = 3 * time.Second
	// keptTraces lets the latest diagrams be shown without the disk.
	keptTraces = 12
	// keptUnstored runs can be exported and copied while the disk takes nothing.
	keptUnstored = 6
)

// book is the runs. It is filled from the store in the background, so that recording starts at once.
type book struct {
	arrived chan arrival
	loaded  chan struct{}
	writing sync.Mutex // held across a change
	overrun bool       // only the loop touches it

	mu        sync.Mutex
	entries   []logbook.Entry
	turns     []logbook.Turn
	traces    []trace
	unstored  []arrival
	partial   bool  // the stored runs could not all be read
	enteredMs int64 // the latest stamp given by stamp
}

// stamp dates a turn or a run by hand later than the one before, since only the stamp orders them. The caller holds mu.
func (b *book) stamp(nowMs int64) int64 {
	b.enteredMs = max(nowMs, b.enteredMs+1)
	return b.enteredMs
}

// arrival is a new run, with its lines if they are at hand.
type arrival struct {
	logbook.Entry
	lines []sensors.Line
}

type trace struct {
	run *result.Run
	*result.Trace
}

func newBook() *book {
	return &book{arrived: make(chan arrival, 1024), loaded: make(chan struct{}), partial: true}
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
	turns, turnsErr := logbook.LoadTurns(r.store)
	if err = cmp.Or(err, turnsErr); err != nil {
		r.alarms.raise("runs", "earlier-runs-unreadable", "cause", err)
		return
	}
	r.book.mu.Lock()
	defer r.book.mu.Unlock()
	stored = slices.DeleteFunc(stored, func(e logbook.Entry) bool { return e[0].Recording == r.recording })
	r.book.turns = turns
	r.book.entries, r.book.partial = append(stored, r.book.entries...), false
}

// file hands a new run over from the loop.
func (r *Recorder) file(e arrival) {
	r.spool.hold(e.Latest().Lines())
	if len(r.book.arrived) >= keptUnstored {
		e.lines = nil
	}
	select {
	case r.book.arrived <- e:
	default: // its lines stay held as unjudged, so the next start finds it
		r.book.overrun = true
		r.alarms.raise("runs", "too-many-runs")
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

func (r *Recorder) enter(e arrival) {
	r.book.writing.Lock()
	defer r.book.writing.Unlock()
	run := e.Run()
	logbook.GiveFreeID(r.Runs(), run)
	r.put(e)
	r.log.Info().Str("run", run.ID).Msgf("%s: %s. %s", run.Title, run.Outcome(), strings.Join(run.Reasons, " "))
	r.hub.publish(result.EventRun, run)
}

// put stores an entry's latest revision, and then shows it.
func (r *Recorder) put(e arrival) {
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
	stored := r.spool.flush(commitPatience)

	b.mu.Lock()
	defer b.mu.Unlock()
	if stored {
		b.unstored = nil
	} else if e.lines != nil {
		b.unstored = append(b.unstored[max(0, len(b.unstored)+1-keptUnstored):], e)
	}
	if i := logbook.Find(b.entries, revision.Run.ID); i >= 0 {
		b.entries[i] = e.Entry
	} else {
		b.entries = append(b.entries, e.Entry)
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
	return nil, refusal.NotFound.Error("run-not-found", "id", id)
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
	evidence, err := r.Gather(e)
	return evidence.Replayed.Trace, err
}

var errUnstored = refusal.Storage.Error("lines-unstored")

// Gather gives a run with its lines, from memory if the disk has not taken them.
func (r *Recorder) Gather(e logbook.Entry) (logbook.Evidence, error) {
	r.book.mu.Lock()
	unstored := slices.Clone(r.book.unstored)
	r.book.mu.Unlock()
	if i := slices.IndexFunc(unstored, func(a arrival) bool { return a.Latest().Lines() == e.Latest().Lines() }); i >= 0 {
		return logbook.NewEvidence(e, unstored[i].lines)
	}
	if r.spool.holds(e.Latest().Lines()) {
		return logbook.Evidence{}, errUnstored
	}
	return logbook.Gather(r.store, e)
}
