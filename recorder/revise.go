package recorder

import (
	"context"
	"errors"
	"strings"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
)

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
	r.put(arrival{Entry: e.With(revision)})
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

// Accept lets a run count that missed only tolerances of our own reading. The report's first page says so.
func (r *Recorder) Accept(ctx context.Context, id, by, why string) error {
	return r.revise(ctx, id, by, why, func(revision *logbook.Revision) error { return revision.Accept(strings.TrimSpace(why)) })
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
			return refusal.Conflict.Errorf("the run was sailed by %q, and the set-up describes another vessel; continue that vessel's trial, or say that only its name or number is corrected",
				strings.TrimSpace(was.Vessel.Name+" "+was.Vessel.Number))
		}
	}
	return r.JudgeAsThisVessel(ctx, id, by, why)
}

// JudgeAsThisVessel is JudgeAgain after a correction of the vessel's name or number.
func (r *Recorder) JudgeAsThisVessel(ctx context.Context, id, by, why string) error {
	file, err := r.Trial()
	if err != nil {
		return refusal.SetUpIncomplete.Errorf("complete the set-up first: %w", err)
	}
	return r.judgeUnder(ctx, id, file, by, why)
}

func (r *Recorder) judgeUnder(ctx context.Context, id string, file configs.TrialFile, by, why string) error {
	return r.revise(ctx, id, by, why, func(revision *logbook.Revision) error {
		if !r.spool.flush(loadPatience) {
			return errUnstored
		}
		return revision.JudgeAgain(r.store, file)
	})
}
