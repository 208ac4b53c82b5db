package logbook

import (
	"bytes"
	"slices"
	"time"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/sensors"
)

// Finder finds the runs in a log.
type Finder struct {
	*evaluate.Engine
	Entries []Entry
	Log     []Note

	taken    ids
	noted    []Turn
	file     configs.TrialFile
	lines    map[string][]sensors.Line // of each run, if they are kept
	recent   []sensors.Line
	latestMs int64
}

// NewFinder makes one that keeps each run's lines, or only its result.
func NewFinder(file configs.TrialFile, keepLines bool) *Finder {
	f := &Finder{file: file, taken: ids{}}
	if keepLines {
		f.lines = map[string][]sensors.Line{}
	}
	f.Engine = evaluate.New(file.Trial, func(e result.Event) {
		run, isRun := e.Data.(*result.Run)
		if !isRun {
			return
		}
		f.taken.give(run)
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
	if f.Feed(line); line.Source != sensors.CrewSource {
		return
	} else if turn, noted := NotedIn(line, f.Live); noted {
		f.Log, f.noted = append(f.Log, clocks{}.noteOf(turn)), append(f.noted, turn)
	}
}

func (f *Finder) keep(line sensors.Line) {
	if line.UnixMs < f.latestMs-sensors.DisorderMs || line.IsRestart() {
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

// GiveWayTo forgets the runs that some entries have too. Those have their history, and may have been set aside.
func (f *Finder) GiveWayTo(entries []Entry) {
	f.Entries = slices.DeleteFunc(f.Entries, func(found Entry) bool {
		own := found.Run()
		twice := !own.Start.IsZero() && slices.ContainsFunc(entries, func(e Entry) bool {
			return e.Run().Kind == own.Kind && e.Run().ByHand == own.ByHand && e.Run().Start.Sub(own.Start.Time).Abs() <= sameRunMs*time.Millisecond
		})
		if twice {
			delete(f.taken, own.ID)
		}
		return twice
	})
}

// TakeAgain judges the lines of an earlier run under the finder's settings. The earlier results stay in its history.
func (f *Finder) TakeAgain(earlier Evidence, by string) { f.takeUnder(earlier, f.file, by) }

// TakeCorrected is TakeAgain for one of several runs, each of which keeps the water, load and surveyor of its own day.
func (f *Finder) TakeCorrected(earlier Evidence, among *Course, corrected []string, by string) error {
	file, err := among.Corrected(earlier.Entry, f.file, corrected)
	if err == nil {
		f.takeUnder(earlier, file, by)
	}
	return err
}

func (f *Finder) takeUnder(earlier Evidence, file configs.TrialFile, by string) {
	r := earlier.Latest()
	r.By, r.Why = by, ""
	r.judgeAgain(earlier.Lines, file)
	f.taken.give(r.Run)
	if r.Run.Trace = nil; f.lines != nil {
		f.lines[r.Run.ID] = earlier.Lines
	}
	f.Entries = append(f.Entries, earlier.With(r))
}

// Survey takes all that was found as one trial. Where logs and run files meet, the runs go by their times.
func (f *Finder) Survey(under *trial.Trial) (Survey, error) {
	entries := slices.Clone(f.Entries)
	if slices.ContainsFunc(entries, func(e Entry) bool { return len(e) > 1 }) && slices.ContainsFunc(entries, func(e Entry) bool { return len(e) == 1 }) {
		slices.SortStableFunc(entries, func(a, b Entry) int { return a.Run().Start.Compare(b.Run().Start.Time) })
	}
	return dossierOf(under, f.noted, nil).survey(under, asSailed(entries))
}
