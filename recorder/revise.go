package recorder

import (
	"context"
	"strings"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
)

// revise adds the revision that change makes of a run's latest.
func (r *Recorder) revise(ctx context.Context, id, by string, why finding.Finding, change func(*logbook.Revision) error) error {
	if by = strings.TrimSpace(by); by == "" || why.Code+why.Text == "" || len(by) > 200 || len(why.Text) > 1000 {
		return words.Error("change-unsigned")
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
	revision.Run, revision.At, revision.By, revision.Settings = &run, live.UTC, by, []string{}
	if revision.At.IsZero() {
		revision.At, why = result.Time{Time: time.Now().UTC()}, finding.Phrase("timed-by-the-pc", "why", why)
	}
	revision.Because(why)
	if err := change(&revision); err != nil {
		return err
	}
	r.put(arrival{Entry: e.With(revision)})
	r.hub.publish(result.EventChanged, "runs")
	return nil
}

func typed(why string) finding.Finding { return finding.Verbatim(strings.TrimSpace(why)) }

// SetAside keeps a run from counting, or lets it count again. It stays in every list.
func (r *Recorder) SetAside(ctx context.Context, id string, aside bool, by, why string) error {
	return r.revise(ctx, id, by, typed(why), func(revision *logbook.Revision) error {
		if revision.Change, revision.Run.SetAside = logbook.Restored, ""; aside {
			revision.Change, revision.Run.SetAside = logbook.SetAside, strings.TrimSpace(why)
		}
		return nil
	})
}

// Accept lets a run count that missed only tolerances of our own reading. The report's first page says so.
func (r *Recorder) Accept(ctx context.Context, id, by, why string) error {
	return r.revise(ctx, id, by, typed(why), func(revision *logbook.Revision) error { return revision.Accept(strings.TrimSpace(why)) })
}

// JudgeAgain evaluates a run's raw lines under the trial file as it is now. The earlier result is kept.
// It refuses another vessel's run.
func (r *Recorder) JudgeAgain(ctx context.Context, id, by, why string) error {
	e, err := r.entry(id)
	if err != nil {
		return err
	}
	if was, err := e.Latest().Trial(); err == nil {
		if file, _ := r.Trial(); file.Trial != nil && !was.Vessel.Is(file.Trial.Vessel) {
			return refusal.Conflict.Error("run-of-another-vessel", "vessel", strings.TrimSpace(was.Vessel.Name+" "+was.Vessel.Number))
		}
	}
	return r.JudgeAsThisVessel(ctx, id, by, why)
}

// JudgeAsThisVessel is JudgeAgain after a correction of the vessel's name or number.
func (r *Recorder) JudgeAsThisVessel(ctx context.Context, id, by, why string) error {
	file, err := r.Trial()
	if err != nil {
		return refusal.SetUpIncomplete.Error("complete-the-set-up-first", "cause", err)
	}
	return r.judgeUnder(ctx, id, file, by, typed(why))
}

func (r *Recorder) judgeUnder(ctx context.Context, id string, file configs.TrialFile, by string, why finding.Finding) error {
	return r.revise(ctx, id, by, why, func(revision *logbook.Revision) error {
		if !r.spool.flush(loadPatience) {
			return errUnstored
		}
		return revision.JudgeAgain(r.store, file)
	})
}
