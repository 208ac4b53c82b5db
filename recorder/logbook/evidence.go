package logbook

import (
	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/files/settings"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/sensors"
	"navtrial/storage"
)

// Evidence is a run with all that is needed to report and to check it.
type Evidence struct {
	Entry
	Trial    *trial.Trial
	Lines    []sensors.Line
	Replayed result.Run // what the lines give now, with its trace
}

// Gather reads a stored run's lines and evaluates them again.
func Gather(store storage.Store, e Entry) (Evidence, error) {
	lines, err := readLines(store, e.Latest().Lines())
	if err != nil {
		return Evidence{}, err
	}
	return NewEvidence(e, lines)
}

// NewEvidence evaluates a run's lines again.
func NewEvidence(e Entry, lines []sensors.Line) (Evidence, error) {
	t, err := e.Latest().Trial()
	if err != nil {
		return Evidence{}, err
	}
	return Evidence{e, t, lines, *replay(t, lines, e.Latest().Span.ToMs, e.Run())}, nil
}

// furtherMs of lines are read when a run is judged again, since other settings can move its end.
const furtherMs = 60_000

// JudgeAgain makes the revision that of the same lines under other settings.
func (r *Revision) JudgeAgain(store storage.Store, file configs.TrialFile) error {
	span := r.Lines()
	span.FromMs, span.ToMs = span.FromMs-sameRunMs, span.ToMs+furtherMs
	lines, err := readLines(store, span)
	if err != nil {
		return err
	}
	if len(lines) == 0 {
		return refusal.Storage.Error("lines-missing")
	}
	r.judgeAgain(lines, file)
	return nil
}

func (r *Revision) judgeAgain(lines []sensors.Line, file configs.TrialFile) {
	r.Change, r.Settings, r.Software = judgedAgain, words.Each(settings.Differences(r.TrialText, file.Text), settings.Difference.String), version.String()
	r.Run = asStored(replay(file.Trial, lines, r.Span.ToMs, r.Run))
	r.Span, r.TrialText = r.Run.Span, file.Text
}

// Accept makes the revision that of the run as its author has accepted it, for a reason.
func (r *Revision) Accept(why string) error {
	run, err := evaluate.Accept(r.Run, r.By, why)
	if err == nil {
		r.Change, r.Run = accepted, asStored(run)
	}
	return err
}
