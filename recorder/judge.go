package recorder

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
)

// The latest lines are kept so that new settings take over without a blind spell.
const (
	recentMs    = 600_000
	recentBytes = 6 << 20
)

// judge is the live evaluation. Only the loop touches it.
type judge struct {
	r           *Recorder
	engine      *evaluate.Engine
	trial       configs.TrialFile
	waiting     *configs.TrialFile // until the run under way has ended
	adopted     int
	recent      lineQueue
	forgottenMs int64 // the latest stamp that has left recent
	priming     bool

	// backlogFromMs is where the lines begin that came while there was no trial to judge them by; or 0.
	backlogFromMs int64
}

func (j *judge) hasBacklog() bool { return j.backlogFromMs != 0 }

func (j *judge) unjudgedFromMs() int64 {
	if j.hasBacklog() {
		return j.backlogFromMs
	}
	return j.engine.NeededFromMs()
}

// adopt puts settings into force, but never in the middle of a run.
func (j *judge) adopt(trial configs.TrialFile) {
	if j.engine != nil && j.engine.Running() {
		j.waiting = &trial
		return
	}
	switch {
	case trial.Trial == nil && !j.hasBacklog():
		j.backlogFromMs = max(1, j.engine.NeededFromMs())
	case trial.Trial != nil && j.engine == nil:
		j.backlogFromMs = 0
	case trial.Trial != nil && !j.hasBacklog():
		j.backlogFromMs = j.declaredAfterwardsMs(trial)
	}
	j.trial, j.waiting, j.adopted = trial, nil, j.adopted+1
	earlier := j.engine
	if j.engine = evaluate.New(trial.Trial, j.emit); earlier != nil {
		j.engine.TakeOver(earlier)
	}
	j.priming = true
	for _, line := range j.recent.lines {
		j.guarded(func() { j.engine.Feed(line) })
	}
	j.priming = false
	j.r.spool.addDocument(trialDocument(j.r.recording, j.adopted, trial), nil)
	go j.r.catchUp(trial, j.backlogFromMs, j.r.nowMs(), j.adopted)
}

// declaredAfterwardsMs is the stamp of the earliest [[run]] that new settings add in the past, or 0.
func (j *judge) declaredAfterwardsMs(file configs.TrialFile) (fromMs int64) {
	nowMs := j.r.nowMs()
	utc := j.live(nowMs).UTC
	for _, run := range file.Trial.Runs {
		if !utc.IsZero() && run.From.Before(utc.Time) && !slices.Contains(j.trial.Trial.Runs, run) {
			fromMs = min(cmp.Or(fromMs, nowMs), max(1, nowMs-utc.Sub(run.From).Milliseconds()))
		}
	}
	return fromMs
}

func (j *judge) emit(event result.Event) {
	if j.priming {
		return
	}
	if run, ok := event.Data.(*result.Run); ok {
		j.r.file(arrival{logbook.First(run, j.r.recording, j.trial.Text), j.linesOf(run.Span)})
		return
	}
	j.r.hub.publish(event.Name, event.Data)
}

// linesOf is a run's lines, or nil if they are not all among the recent ones.
func (j *judge) linesOf(span result.Span) []sensors.Line {
	if j.forgottenMs >= span.FromMs {
		return nil
	}
	return logbook.Within(j.recent.lines, span)
}

func (j *judge) feed(line sensors.Line) (damaged bool) {
	j.recent.push(line)
	for j.recent.bytes > recentBytes || line.UnixMs-j.recent.lines[0].UnixMs > recentMs {
		j.forgottenMs = max(j.forgottenMs, j.recent.lines[0].UnixMs)
		j.recent.drop(1)
	}
	j.guarded(func() { damaged = j.engine.Feed(line) })
	return damaged
}

func (j *judge) tick(unixMs int64) {
	j.guarded(func() { j.engine.Tick(unixMs) })
	if j.waiting != nil {
		j.adopt(*j.waiting)
	}
}

func (j *judge) live(unixMs int64) (live result.Live) {
	j.guarded(func() { live = j.engine.Live(unixMs) })
	return live
}

func (j *judge) warnings() (warnings finding.List) {
	j.guarded(func() { warnings = j.engine.WarningsAsFindings() })
	return warnings
}

func (j *judge) close() { j.guarded(j.engine.Close) }

// guarded keeps a fault in the evaluation from ending the recording.
func (j *judge) guarded(f func()) {
	defer func() {
		if cause := recover(); cause != nil {
			j.r.evaluationFailed(cause)
			j.engine = evaluate.New(j.trial.Trial, j.emit)
		}
	}()
	f()
}

func (r *Recorder) evaluationFailed(cause any) {
	r.log.Error().Bytes("stack", debug.Stack()).Msgf("the evaluation failed: %v", cause)
	r.alarms.raise("evaluation", "evaluation-failed", "cause", fmt.Sprint(cause))
}

// lineQueue is lines with the memory that they take.
type lineQueue struct {
	lines []sensors.Line
	bytes int
}

func footprint(line sensors.Line) int { return len(line.Text) + 80 }

func (q *lineQueue) push(line sensors.Line) {
	q.lines, q.bytes = append(q.lines, line), q.bytes+footprint(line)
}

func (q *lineQueue) drop(count int) {
	for _, line := range q.lines[:count] {
		q.bytes -= footprint(line)
	}
	clear(q.lines[:count])
	q.lines = q.lines[count:]
}
