package recorder

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"navtrial/internal/words"
	"navtrial/sensors"
	"navtrial/storage"
)

const (
	commitEvery = 900 * time.Millisecond
	batchBytes  = 2 << 20
	// spoolBytes holds about half an hour of a usual trial while the disk takes nothing.
	spoolBytes   = 22 << 20
	stalledAfter = 5 * time.Second
)

// disk is the part of storage.Writer that the spool uses.
type disk interface {
	AddLines(lines []sensors.Line, unjudgedFromMs int64) error
	AddDocuments([]storage.Document) error
	Heal() ([]storage.Finding, error)
	Mend(path string) (storage.Finding, error)
	Prune(storage.Retention) (int, error)
	Close()
}

// spool holds what is on its way to the disk. Adding never waits; one goroutine writes.
type spool struct {
	disk       disk
	alarms     *alarms
	wake       chan struct{}
	chores     chan func(disk)
	ended      chan error
	healed     chan struct{}
	full       chan struct{} // is nudged when the disk has no room
	memoryPath string

	mu             sync.Mutex
	queue          lineQueue
	documents      []storage.Document
	runs           []storage.Span // the lines of runs that are not stored yet
	released       []storage.Span // those whose runs are among the documents
	unjudgedFromMs int64
	flushed        chan struct{} // closed by the next commit, if it succeeds
	busySince      time.Time
	closing        bool
	memory         []byte // until it is written
}

func newSpool(d disk, a *alarms, memoryPath string) *spool {
	return &spool{disk: d, alarms: a, wake: make(chan struct{}, 1), chores: make(chan func(disk), 8), ended: make(chan error, 1),
		healed: make(chan struct{}), full: make(chan struct{}, 1), memoryPath: memoryPath}
}

// nudge wakes whoever waits on a channel with room for one, and never waits itself.
func nudge(woken chan<- struct{}) {
	select {
	case woken <- struct{}{}:
	default:
	}
}

func (s *spool) addLine(line sensors.Line, unjudgedFromMs int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	before := s.queue.bytes
	s.queue.push(line)
	if s.unjudgedFromMs = unjudgedFromMs; before < batchBytes && s.queue.bytes >= batchBytes {
		nudge(s.wake)
	}
	if s.queue.bytes > spoolBytes {
		s.shed()
	}
}

// hold keeps a run's lines marked as unjudged, and last to be dropped, until its document is stored.
func (s *spool) hold(lines storage.Span) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs = append(s.runs, lines)
}

// holds reports whether a run's lines are still on their way.
func (s *spool) holds(lines storage.Span) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Contains(s.runs, lines)
}

// addDocuments queues documents for one commit. For runs, it is given the lines that were held.
func (s *spool) addDocuments(documents []storage.Document, held ...storage.Span) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.documents, s.released = append(s.documents, documents...), append(s.released, held...)
}

// unstoredRuns counts those that are still on their way.
func (s *spool) unstoredRuns() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.runs)
}

func (s *spool) keepMemory(learnt []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.memory = learnt
}

// store commits documents after all that is queued, or else never.
func (s *spool) store(documents []storage.Document) error {
	var claimed atomic.Bool
	done, timeUp := make(chan error, 1), time.After(stalledAfter)
	select {
	case s.chores <- func(d disk) {
		if err := s.commit(); claimed.CompareAndSwap(false, true) {
			if err == nil {
				err = d.AddDocuments(documents)
			}
			done <- err
		}
	}:
	case <-timeUp:
		return errStalled
	}
	select {
	case err := <-done:
		return err
	case <-timeUp:
		if claimed.CompareAndSwap(false, true) {
			return errStalled
		}
		return <-done // only the disk can tell now
	}
}

var errStalled = words.Error("disk-is-silent")

// shed makes room by dropping the oldest lines that no waiting run needs, and notes each gap.
func (s *spool) shed() {
	for _, spareRuns := range []bool{true, false} {
		kept, excess := lineQueue{}, s.queue.bytes-spoolBytes*7/8
		var gapFromMs int64
		for _, line := range s.queue.lines {
			needed := line.Source == sensors.NoteSource || spareRuns && slices.ContainsFunc(s.runs, func(run storage.Span) bool {
				return line.UnixMs >= run.FromMs && line.UnixMs <= run.ToMs
			})
			if excess > 0 && !needed {
				if excess -= footprint(line); gapFromMs == 0 {
					gapFromMs = line.UnixMs
				}
				continue
			}
			if gapFromMs != 0 {
				kept.push(sensors.GapNote(gapFromMs, line.UnixMs, "the disk took no lines, and the buffer was full"))
				gapFromMs = 0
			}
			kept.push(line)
		}
		if gapFromMs != 0 {
			kept.push(sensors.GapNote(gapFromMs, s.queue.lines[len(s.queue.lines)-1].UnixMs, "the disk took no lines, and the buffer was full"))
		}
		if s.queue = kept; excess <= 0 {
			break
		}
	}
	s.alarms.raise("loss", "lines-lost")
}

// flush commits at once, and reports whether all that was queued reached the disk in time.
func (s *spool) flush(patience time.Duration) bool {
	s.mu.Lock()
	if s.flushed == nil {
		s.flushed = make(chan struct{})
	}
	done := s.flushed
	s.mu.Unlock()
	nudge(s.wake)
	select {
	case <-done:
		return true
	case <-time.After(patience):
		return false
	}
}
