package recorder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
)

// setUp is the trial file as it was read, and why no run can be judged under it if none can.
type setUp struct {
	file    configs.TrialFile
	problem error
}

func (s setUp) missing() bool { return errors.Is(s.problem, fs.ErrNotExist) }

func turnFrom(change string, file configs.TrialFile) logbook.Turn {
	name, number := configs.VesselIn(file.Text)
	return logbook.Turn{Change: change, TrialText: file.Text, VesselName: name, VesselNumber: number}
}

// turns is what the set-up adds to some earlier turns: nothing if it is the last one's.
func (s setUp) turns(earlier []logbook.Turn) []logbook.Turn {
	turn := turnFrom(logbook.Edited, s.file)
	if s.file.Trial == nil {
		turn.Change = logbook.Drafted
	}
	if s.missing() {
		turn.Kind = logbook.NoFile
	}
	for _, last := range slices.Backward(earlier) {
		if last.Change == turn.Change && last.TrialText == turn.TrialText && last.Kind == turn.Kind {
			return nil
		} else if last.IsSetUp() || last.Change == logbook.Started || last.Change == logbook.Continued {
			break
		}
	}
	return append([]logbook.Turn{turn}, logbook.Removals(earlier, turn)...)
}

// refreshSetUp reads the file, and puts it into force if it has changed. The caller holds the history's token.
func (r *Recorder) refreshSetUp(ctx context.Context) error {
	err := r.setUpFile.recover()
	if r.alarms.set("undo", err); err != nil {
		return err
	}
	before, next := r.history.now(), r.setUpFile.read()
	if next.problem != nil && fmt.Sprint(before.problem) != next.problem.Error() {
		r.log.Warn().Msgf("recording without judging: %v", next.problem)
	}
	if next.file.Text == before.file.Text && (next.file.Trial == nil) == (before.file.Trial == nil) {
		r.history.apply(nil, nil, &next)
		return nil
	}
	live, _ := r.Live(ctx)
	r.addTurns(r.dated(next.turns(before.Turns), live.UTC), &next)
	r.putInForce(ctx, next.file)
	return nil
}

// putInForce has the runs from now on judged under a set-up that the history already has.
func (r *Recorder) putInForce(ctx context.Context, file configs.TrialFile) {
	r.log.Info().Bool("usable", file.Trial != nil).Msg("the trial file has changed")
	r.onLoop(ctx, func() { r.judge.adopt(file) })
	r.hub.publish(result.EventChanged, "trial")
}

// openHistory reads the store, and notes the set-up that the recording has begun under.
func (r *Recorder) openHistory(ctx context.Context, startMs int64) {
	defer close(r.history.opened)
	defer r.history.release()
	await(r.spool.healed)
	err := r.loadSearched()
	if err == nil {
		err = r.history.load(r.store, r.recording)
	}
	if close(r.history.loaded); err != nil {
		r.alarms.raise("runs", "earlier-runs-unreadable", "cause", err)
	}
	now := r.history.now()
	first := setUp{now.file, now.problem}
	turns := first.turns(now.Turns)
	for i := range turns {
		turns[i].StampMs = startMs
	}
	r.addTurns(r.dated(turns, result.Time{}), nil)
	if first.missing() {
		r.restoreSetUp(ctx, now.Turns)
	}
}

// restoreSetUp writes a lost trial file again, as the store last had it.
func (r *Recorder) restoreSetUp(ctx context.Context, turns []logbook.Turn) {
	text, kept := logbook.LastSetUp(r.store, turns)
	if !kept {
		return
	}
	if err := r.setUpFile.write([]byte(configs.WithoutRiverLine(text))); err != nil {
		r.alarms.set("restored", err)
		return
	}
	r.alarms.raise("restored", "set-up-restored", "path", r.config.TrialPath)
	r.refreshSetUp(ctx)
}

// watchSetUp reads the file when it looks changed, and now and then all the same, for the river's line.
func (r *Recorder) watchSetUp(ctx context.Context) {
	const looksPerReading = 10
	var last fs.FileInfo
	for look := 0; ctx.Err() == nil; look++ {
		info, _ := os.Stat(r.config.TrialPath)
		if info == nil || last == nil || !info.ModTime().Equal(last.ModTime()) || info.Size() != last.Size() || look%looksPerReading == 0 {
			r.change(ctx, func(present) (change, error) { return change{}, nil })
		}
		last = info
		sleep(ctx, time.Second)
	}
}

// TrialPath is where the trial file lies.
func (r *Recorder) TrialPath() string { return r.config.TrialPath }

// EditTrial replaces the trial file with what edit makes of its text, and puts it into force.
func (r *Recorder) EditTrial(ctx context.Context, edit func(text string) (string, error)) error {
	return r.change(ctx, func(present) (change, error) { return r.edited(edit) })
}

func (r *Recorder) edited(edit func(text string) (string, error)) (change, error) {
	text, err := r.setUpFile.text()
	if err == nil {
		text, err = edit(text)
	}
	return change{setUp: &text}, err
}
