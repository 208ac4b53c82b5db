package recorder

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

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
	Mend(path string) (storage.Finding, error)
	Prune(storage.Retention) (int, error)
	Close()
}

// spool holds what is on its way to the disk. Adding never waits; one goroutine writes.
type spool struct {
	disk   disk
	alarms *alarms
	wake   chan struct{}
	chores chan func(disk)
	ended  chan error

	mu             sync.Mutex
	queue          lineQueue
	documents      []storage.Document
	runs           []storage.Span // the lines of runs that are not stored yet
	released       []storage.Span // those whose runs are among the documents
	unjudgedFromMs int64
	flushed        chan struct{} // closed by the next commit, if it succeeds
	busySince      time.Time
	closing        bool
}

func newSpool(d disk, a *alarms) *spool {
	return &spool{disk: d, alarms: a, wake: make(chan struct{}, 1), chores: make(chan func(disk), 8), ended: make(chan error, 1)}
}

func (s *spool) nudge() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *spool) addLine(line sensors.Line, unjudgedFromMs int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	before := s.queue.bytes
	s.queue.push(line)
	if s.unjudgedFromMs = unjudgedFromMs; before < batchBytes && s.queue.bytes >= batchBytes {
		s.nudge()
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

// addDocument queues a document. For a run, it is given the lines that were held.
func (s *spool) addDocument(d storage.Document, lines *storage.Span) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.documents = append(s.documents, d); lines != nil {
		s.released = append(s.released, *lines)
	}
}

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
	s.nudge()
	select {
	case <-done:
		return true
	case <-time.After(patience):
		return false
	}
}

func (s *spool) write() {
	ticker := time.NewTicker(commitEvery)
	defer ticker.Stop()
	for closing := false; !closing; {
		select {
		case chore := <-s.chores:
			chore(s.disk)
			continue
		case <-ticker.C:
		case <-s.wake:
		}
		s.mu.Lock()
		closing, s.busySince = s.closing, time.Now()
		s.mu.Unlock()
		err := s.commit()
		s.mu.Lock()
		s.busySince = time.Time{}
		s.mu.Unlock()
		if err != nil {
			s.alarms.raise("disk", "nothing-stored", "cause", cause(err))
		} else {
			s.alarms.set("disk", nil)
		}
		if closing {
			s.disk.Close()
			s.ended <- err
		}
	}
}

// cause is the innermost error, which stays the same while a temporary file's name does not.
func cause(err error) error {
	for {
		switch wrapper := err.(type) {
		case interface{ Unwrap() error }:
			err = wrapper.Unwrap()
		case interface{ Unwrap() []error }:
			if len(wrapper.Unwrap()) == 0 {
				return err
			}
			err = wrapper.Unwrap()[0]
		default:
			return err
		}
	}
}

// commit writes the lines and then the documents. Until a run is stored its lines count as unjudged,
// so that a kill between the two leaves it to be found again.
func (s *spool) commit() (err error) {
	s.mu.Lock()
	left, documents, released, flushed := len(s.queue.lines), s.documents, s.released, s.flushed
	s.flushed = nil
	s.mu.Unlock()
	for left > 0 && err == nil {
		batch, unjudgedFromMs := s.takeBatch()
		if left -= len(batch.lines); len(batch.lines) == 0 {
			break
		}
		if err = s.disk.AddLines(batch.lines, unjudgedFromMs); err != nil {
			s.mu.Lock()
			s.queue = lineQueue{append(batch.lines, s.queue.lines...), batch.bytes + s.queue.bytes}
			s.mu.Unlock()
		}
	}
	if err == nil {
		err = s.disk.AddDocuments(documents)
	}
	if err != nil {
		return err
	}
	s.mu.Lock()
	s.documents, s.released = s.documents[len(documents):], s.released[len(released):]
	s.runs = slices.DeleteFunc(s.runs, func(run storage.Span) bool { return slices.Contains(released, run) })
	s.mu.Unlock()
	if flushed != nil {
		close(flushed)
	}
	return nil
}

func (s *spool) takeBatch() (batch lineQueue, unjudgedFromMs int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i := 0; i < len(s.queue.lines) && batch.bytes < batchBytes; i++ {
		batch.push(s.queue.lines[i])
	}
	s.queue.drop(len(batch.lines))
	unjudgedFromMs = s.unjudgedFromMs
	for _, run := range s.runs {
		unjudgedFromMs = min(unjudgedFromMs, run.FromMs)
	}
	return batch, unjudgedFromMs
}

// stalled reports whether a commit is taking far too long.
func (s *spool) stalled() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return !s.busySince.IsZero() && time.Since(s.busySince) > stalledAfter
}

func (s *spool) close() error {
	s.mu.Lock()
	s.closing = true
	s.mu.Unlock()
	s.nudge()
	select {
	case err := <-s.ended:
		if err != nil {
			return fmt.Errorf("the last lines were not stored: %w", err)
		}
		return nil
	case <-time.After(20 * time.Second):
		return errors.New("the last lines were not stored: the disk does not answer")
	}
}
