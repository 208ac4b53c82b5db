package recorder

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
	"navtrial/storage"
)

// runUpMs is replayed ahead of the unjudged lines, so that no run is entered in its middle.
const runUpMs = (trial.MaxRunS + 300) * 1000

// judgedDocument says that every run of a recording is stored.
func judgedDocument(recording int64) storage.Document {
	return storage.Document{Name: fmt.Sprintf("judged/%012d", recording)}
}

func trialPrefix(recording int64) string { return fmt.Sprintf("trial/%012d/", recording) }

// trialDocument keeps the settings in force, for the runs that a kill leaves unjudged.
func trialDocument(recording int64, number int, file configs.TrialFile) storage.Document {
	return storage.Document{Name: fmt.Sprintf("%s%06d", trialPrefix(recording), number), Text: []byte(file.Text)}
}

// catchUp finds the runs in lines that were never judged: those at the end of a recording that was cut
// off, and those that came while the trial file was unusable.
func (r *Recorder) catchUp(file configs.TrialFile, backlogFromMs, nowMs int64, adopted int) {
	r.catching.Lock()
	defer r.catching.Unlock()
	defer func() {
		if cause := recover(); cause != nil {
			r.evaluationFailed(cause)
		}
	}()
	<-r.book.loaded
	err := r.catchUpEarlier(file)
	if err == nil && backlogFromMs != 0 && file.Trial != nil {
		for !r.spool.flush(loadPatience) {
			if r.Ping(context.Background()) != nil {
				return
			}
		}
		if err = r.search(storage.Span{Recording: r.recording, FromMs: backlogFromMs, ToMs: nowMs}, file); err == nil {
			r.onLoop(context.Background(), func() {
				if r.judge.adopted == adopted {
					r.judge.backlogFromMs = 0
				}
			})
		}
	}
	if err != nil && err != errStopped {
		r.alarms.raise("search", "search-failed", "cause", err)
	}
}

// unjudgedRecordings lists the earlier recordings that may hold a run that is not stored.
func (r *Recorder) unjudgedRecordings() ([]int64, error) {
	recordings, err := r.store.Recordings()
	if err != nil {
		return nil, err
	}
	judged, err := r.store.Documents("judged/")
	return slices.DeleteFunc(recordings, func(recording int64) bool {
		_, done := slices.BinarySearchFunc(judged, judgedDocument(recording), func(a, b storage.Document) int { return strings.Compare(a.Name, b.Name) })
		return done || recording == r.recording
	}), err
}

func (r *Recorder) catchUpEarlier(current configs.TrialFile) error {
	recordings, err := r.unjudgedRecordings()
	if err != nil {
		return err
	}
	for _, recording := range recordings {
		file := current
		if kept, _ := r.store.Documents(trialPrefix(recording)); len(kept) > 0 {
			text := string(kept[len(kept)-1].Text)
			if t, err := configs.ParseTrial("", text); err == nil {
				file = configs.TrialFile{Trial: t, Text: text}
			}
		}
		if file.Trial == nil {
			continue
		}
		span, err := r.store.Unjudged(recording)
		if err == nil {
			err = r.search(span, file)
		}
		if err != nil {
			return err
		}
		r.spool.addDocument(judgedDocument(recording), nil)
	}
	return nil
}

// search enters the runs of a span that are not in the book.
func (r *Recorder) search(span storage.Span, file configs.TrialFile) error {
	unjudgedFromMs := span.FromMs
	span.FromMs -= runUpMs
	engine := evaluate.New(file.Trial, func(event result.Event) {
		run, ok := event.Data.(*result.Run)
		if ok && run.Span.ToMs >= unjudgedFromMs && !slices.ContainsFunc(r.Runs(), func(e logbook.Entry) bool {
			return e[0].Recording == span.Recording && logbook.SameRun(e[0].Run, run)
		}) {
			e := logbook.First(run, span.Recording, file.Text)
			e[0].Because(finding.Phrase("found-afterwards"))
			r.enter(arrival{Entry: e})
		}
	})
	err := r.store.Lines(span, func(line sensors.Line) error {
		engine.Feed(line)
		select {
		case <-r.stopped:
			return errStopped
		default:
			return nil
		}
	})
	if err == nil && span.Recording != r.recording { // the live evaluation has the run that is under way now
		engine.Close()
	}
	return err
}
