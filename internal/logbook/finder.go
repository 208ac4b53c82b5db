package logbook

import (
	"bytes"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/result"
	"navtrial/sensors"
)

// newClockMs back is a new clock, as the engine takes it.
const newClockMs = 5000

// Finder finds the runs in a log.
type Finder struct {
	*evaluate.Engine
	Entries []Entry
	Lines   map[string][]sensors.Line // of each run, if they are kept

	recent   []sensors.Line
	latestMs int64
}

// NewFinder makes one that keeps each run's lines, or only its result.
func NewFinder(file configs.TrialFile, keepLines bool) *Finder {
	f := new(Finder)
	if keepLines {
		f.Lines = map[string][]sensors.Line{}
	}
	f.Engine = evaluate.New(file.Trial, func(e result.Event) {
		run, isRun := e.Data.(*result.Run)
		if !isRun {
			return
		}
		GiveFreeID(f.Entries, run)
		if run.Trace = nil; keepLines {
			f.Lines[run.ID] = Within(f.recent, run.Span)
		}
		f.Entries = append(f.Entries, First(run, 0, file.Text))
	})
	return f
}

// Take evaluates the next line.
func (f *Finder) Take(line sensors.Line) {
	if f.Lines != nil && line.UnixMs != 0 {
		f.keep(line)
	}
	f.Feed(line)
}

func (f *Finder) keep(line sensors.Line) {
	if line.UnixMs < f.latestMs-newClockMs {
		f.Close()
		f.recent, f.latestMs = nil, 0
	}
	for neededMs := f.NeededFromMs() - newClockMs; len(f.recent) > 0 && f.recent[0].UnixMs < neededMs; {
		f.recent = f.recent[1:]
	}
	line.Text = bytes.Clone(line.Text)
	f.recent, f.latestMs = append(f.recent, line), max(f.latestMs, line.UnixMs)
}
