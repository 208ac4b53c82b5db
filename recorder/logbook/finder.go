package logbook

import (
	"bytes"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/sensors"
)

// Finder finds the runs in a log.
type Finder struct {
	*evaluate.Engine
	Entries []Entry

	file     configs.TrialFile
	lines    map[string][]sensors.Line // of each run, if they are kept
	recent   []sensors.Line
	latestMs int64
}

// NewFinder makes one that keeps each run's lines, or only its result.
func NewFinder(file configs.TrialFile, keepLines bool) *Finder {
	f, taken := &Finder{file: file}, ids{}
	if keepLines {
		f.lines = map[string][]sensors.Line{}
	}
	f.Engine = evaluate.New(file.Trial, func(e result.Event) {
		run, isRun := e.Data.(*result.Run)
		if !isRun {
			return
		}
		taken.give(run)
		if run.Trace = nil; keepLines {
			f.lines[run.ID] = Within(f.recent, run.Span)
		}
		f.Entries = append(f.Entries, First(run, 0, file.Text))
	})
	return f
}

// TakeLogs evaluates whole logs, merged by time, and ends a run that is under way at their end.
func (f *Finder) TakeLogs(logs ...*sensors.Log) error {
	err := sensors.MergeWithNotes(logs, f.Take)
	if err == nil {
		f.Close()
	}
	return err
}

// Gather evaluates again a run whose lines were kept.
func (f *Finder) Gather(e Entry) (Evidence, error) { return NewEvidence(e, f.lines[e.Run().ID]) }

// Take evaluates the next line.
func (f *Finder) Take(line sensors.Line) {
	if f.lines != nil && line.UnixMs != 0 {
		f.keep(line)
	}
	f.Feed(line)
}

func (f *Finder) keep(line sensors.Line) {
	if line.UnixMs < f.latestMs-sensors.DisorderMs {
		f.Close()
		f.recent, f.latestMs = nil, 0
	}
	for neededMs := f.NeededFromMs() - sensors.DisorderMs; len(f.recent) > 0 && f.recent[0].UnixMs < neededMs; {
		f.recent = f.recent[1:]
	}
	line.Text = bytes.Clone(line.Text)
	f.recent, f.latestMs = append(f.recent, line), max(f.latestMs, line.UnixMs)
}

// TakeByHand evaluates a run that was taken by hand, and belongs to no recording.
func (f *Finder) TakeByHand(r crew.Readings) {
	const firstMs = 946684800_000 // any fixed time gives the same files from the same readings
	f.Take(sensors.Line{UnixMs: firstMs + 1000*int64(len(f.Entries)), Source: sensors.CrewSource, Text: crew.Action{Do: crew.ByHand, Readings: &r}.Line()})
}

// TakeAgain judges the lines of an earlier run under the finder's settings. The earlier results stay in its history.
func (f *Finder) TakeAgain(earlier Evidence, by string) {
	r := earlier.Latest()
	r.By, r.Why = by, ""
	r.judgeAgain(earlier.Lines, f.file)
	if r.Run.Trace = nil; f.lines != nil {
		f.lines[r.Run.ID] = earlier.Lines
	}
	f.Entries = append(f.Entries, earlier.With(r))
}
