package recorder

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"navtrial/configs"
	"navtrial/recorder/logbook"
	"navtrial/storage"
)

// These documents are empty. Each says that some lines have been searched.
const (
	judgedPrefix   = "judged/"   // the end of a recording
	searchedPrefix = "searched/" // a backlog, or all before a loss
)

func judgedDocument(recording int64) storage.Document {
	return storage.Document{Name: fmt.Sprintf("%s%012d", judgedPrefix, recording)}
}

// searcher knows which lines have been searched for runs. One goroutine searches.
type searcher struct {
	woken chan struct{}
	first chan struct{} // closed after the first round

	mu   sync.Mutex
	done map[string]bool // by the names of the documents
}

func newSearcher() *searcher {
	return &searcher{woken: make(chan struct{}, 1), first: make(chan struct{}), done: map[string]bool{}}
}

func (s *searcher) wake() { nudge(s.woken) }

func (s *searcher) has(name string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.done[name]
}

func (s *searcher) hasSearched(key string) bool { return s.has(searchedPrefix + key) }

func (s *searcher) add(documents ...storage.Document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, d := range documents {
		s.done[d.Name] = true
	}
}

func (r *Recorder) markSearched(d storage.Document) {
	r.searcher.add(d)
	r.spool.addDocuments([]storage.Document{d})
}

func (r *Recorder) loadSearched() error {
	for _, prefix := range []string{judgedPrefix, searchedPrefix} {
		documents, err := r.store.Documents(prefix)
		if err != nil {
			return err
		}
		r.searcher.add(documents...)
	}
	return nil
}

// CaughtUp waits until the lines that were there at the start have been searched for runs, as far as the set-up allows.
func (r *Recorder) CaughtUp(ctx context.Context) error {
	select {
	case <-r.searcher.first:
		return nil
	case <-r.stopped:
		return errStopped
	case <-ctx.Done():
		return ctx.Err()
	}
}

// keepSearching finds the runs in lines that were never judged, at the start and after each new set-up.
func (r *Recorder) keepSearching() {
	<-r.history.opened
	for first := true; ; first = false {
		if err := r.catchUp(); err != nil && err != errStopped {
			r.alarms.raise("search", "search-failed", "cause", err)
		}
		if first {
			r.alarmOfLosses()
			close(r.searcher.first)
		}
		select {
		case <-r.searcher.woken:
		case <-r.stopped:
			return
		}
	}
}

func (r *Recorder) catchUp() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			r.evaluationFailed(cause)
		}
	}()
	now := r.history.now()
	if !now.whole { // or runs would be found twice
		return nil
	}
	shelf, err := now.Shelve(now.file, time.Time{})
	if err != nil {
		return err
	}
	for _, step := range []func(state, []logbook.Backlog) error{r.searchBacklogs, r.searchAfterLosses, r.searchEnds, r.searchDeclared} {
		if err := step(now, shelf.Backlogs()); err != nil {
			return err
		}
	}
	return nil
}

// usable is a stored set-up. Its Trial is nil if it has problems.
func usable(text string) configs.TrialFile {
	t, _ := configs.ParseTrial("", text)
	return configs.TrialFile{Trial: t, Text: text}
}

// awaitLines returns once all that has been read is stored.
func (r *Recorder) awaitLines() error {
	for {
		if err := r.Ping(context.Background()); err != nil || r.spool.flush(loadPatience) {
			return err
		}
	}
}

// searchBacklogs takes the lines that came while no set-up was usable, once their own trial has one.
func (r *Recorder) searchBacklogs(_ state, backlogs []logbook.Backlog) error {
	for _, backlog := range backlogs {
		if backlog.Text == "" || r.searcher.hasSearched(backlog.Key) {
			continue
		}
		if _, has := backlog.In(r.recording); has {
			if err := r.awaitLines(); err != nil {
				return err
			}
		}
		recordings, err := r.store.Recordings()
		for i := 0; i < len(recordings) && err == nil; i++ {
			if span, has := backlog.In(recordings[i]); has {
				err = (&search{Recorder: r, span: span, file: usable(backlog.Text)}).run()
			}
		}
		if err != nil {
			return err
		}
		r.markSearched(storage.Document{Name: searchedPrefix + backlog.Key})
	}
	return nil
}

// searchAfterLosses takes all the lines whose runs may have been among lost documents.
func (r *Recorder) searchAfterLosses(now state, _ []logbook.Backlog) error {
	for _, loss := range now.Losses {
		if loss.Recording == 0 || loss.Name == "" || loss.Recording >= r.recording || r.searcher.hasSearched(loss.Name) || now.file.Trial == nil {
			continue
		}
		recordings, err := r.store.Recordings()
		for i := 0; i < len(recordings) && recordings[i] <= loss.Recording && err == nil; i++ {
			err = r.searchWhole(now, recordings[i])
		}
		if err != nil {
			return err
		}
		r.markSearched(storage.Document{Name: searchedPrefix + loss.Name})
	}
	return nil
}

// searchWhole takes each part of a recording under the set-up that it had, as far as that is still known.
func (r *Recorder) searchWhole(now state, recording int64) error {
	part := &search{Recorder: r, span: storage.Whole(recording), file: now.file}
	for _, text := range slices.Backward(logbook.SetUpsOf(r.store, recording)) {
		if file := usable(text); file.Trial != nil {
			part.file = file
		}
	}
	for _, turn := range now.Turns {
		if turn.Recording != recording || turn.Change != logbook.Edited || turn.TrialText == part.file.Text {
			continue
		}
		next := &search{Recorder: r, span: part.span, file: usable(turn.TrialText)}
		part.span.ToMs, next.span.FromMs = turn.StampMs, turn.StampMs
		if err := part.run(); err != nil {
			return err
		}
		part = next
	}
	return part.run()
}

// unjudgedRecordings lists the earlier recordings whose end may hold a run that is not stored.
func (r *Recorder) unjudgedRecordings() ([]int64, error) {
	recordings, err := r.store.Recordings()
	return slices.DeleteFunc(recordings, func(recording int64) bool {
		return recording == r.recording || r.searcher.has(judgedDocument(recording).Name)
	}), err
}

// searchEnds takes the last lines of each recording that was cut off.
func (r *Recorder) searchEnds(now state, backlogs []logbook.Backlog) error {
	recordings, err := r.unjudgedRecordings()
	for i := 0; i < len(recordings) && err == nil; i++ {
		end := &search{Recorder: r, file: now.file}
		if end.span, err = r.store.Unjudged(recordings[i]); err != nil {
			break
		}
		if texts := logbook.SetUpsOf(r.store, recordings[i]); len(texts) > 0 && usable(texts[len(texts)-1]).Trial != nil {
			end.file = usable(texts[len(texts)-1])
		} else if slices.ContainsFunc(backlogs, func(b logbook.Backlog) bool {
			span, has := b.In(recordings[i])
			return has && span.ToMs >= end.span.ToMs
		}) {
			end.file = configs.TrialFile{} // its runs are the backlog's
		} else if now.file.Trial == nil {
			continue
		}
		if err = end.run(); err == nil {
			r.markSearched(judgedDocument(recordings[i]))
		}
	}
	return err
}

// searchDeclared takes the lines of runs that were declared in the set-up after they were sailed.
func (r *Recorder) searchDeclared(state, []logbook.Backlog) error {
	declared, adopted := &search{Recorder: r, late: true}, 0
	err := r.onLoop(context.Background(), func() {
		declared.span, declared.file, adopted = storage.Span{Recording: r.recording, FromMs: r.judge.declaredFromMs, ToMs: r.nowMs()}, r.judge.trial, r.judge.adopted
	})
	if err != nil || declared.span.FromMs == 0 || declared.file.Trial == nil {
		return err
	}
	if err = r.awaitLines(); err == nil {
		err = declared.run()
	}
	if err != nil {
		return err
	}
	return r.onLoop(context.Background(), func() {
		if r.judge.adopted == adopted {
			r.judge.declaredFromMs = 0
		}
	})
}
