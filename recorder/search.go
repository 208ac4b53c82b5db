package recorder

import (
	"context"
	"errors"
	"slices"
	"time"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
	"navtrial/storage"
)

const (
	// runUpMs ahead of a run's end holds all of it.
	runUpMs = (trial.MaxRunS + 300) * 1000
	// dayMs is replayed ahead of the lines that are searched, for what the day had taught.
	dayMs = 6 * 3600_000
)

var foundAfterwards = finding.Phrase("found-afterwards")

// search is one pass over stored lines, for the runs and notes in them that the history lacks.
type search struct {
	*Recorder
	span storage.Span
	file configs.TrialFile
	// late is set if the set-up was written after the lines, and so may have another day's water.
	late bool

	engine *evaluate.Engine
	found  bool
}

func (s *search) run() error {
	s.engine = evaluate.New(s.file.Trial, s.emit)
	read := storage.Span{Recording: s.span.Recording, FromMs: s.span.FromMs - dayMs, ToMs: s.span.ToMs + runUpMs}
	err := s.store.Lines(read, func(line sensors.Line) error {
		if line.UnixMs > s.span.ToMs+sensors.DisorderMs && !s.engine.Running() && s.engine.NeededFromMs() > s.span.ToMs {
			return errSearched
		}
		if s.engine.Feed(line); line.Source == sensors.CrewSource && line.UnixMs >= s.span.FromMs && line.UnixMs <= s.span.ToMs {
			s.takeTyped(line)
		}
		select {
		case <-s.stopped:
			return errStopped
		default:
			return nil
		}
	})
	if err != nil && err != errSearched {
		return err
	}
	learnt := s.engine.Memory()
	if s.span.Recording != s.recording { // the live evaluation has the run that is under way now
		s.engine.Close()
	}
	if s.found && learnt != nil {
		s.onLoop(context.Background(), func() { s.remind(learnt) })
	}
	return nil
}

var errSearched = errors.New("the span has been searched")

func (s *search) emit(event result.Event) {
	run, isRun := event.Data.(*result.Run)
	if !isRun || run.ByHand || run.Span.ToMs < s.span.FromMs || run.Span.StartMs > s.span.ToMs {
		return
	}
	e := logbook.First(run, s.span.Recording, s.file.Text)
	if s.late {
		if file := s.setUpAt("", run.Start.Time); file.Text != s.file.Text && e[0].JudgeAgain(s.store, file) == nil {
			e = logbook.First(e[0].Run, s.span.Recording, file.Text)
		}
	}
	s.enterFound(e)
}

func (s *search) enterFound(e logbook.Entry) {
	e[0].Because(foundAfterwards)
	s.found = s.enterSailed(arrival{Entry: e, afterWait: !e.Run().ByHand}) || s.found
}

// setUpAt is the search's set-up, or that of the trial with a key, as it held at a time.
func (s *search) setUpAt(key string, at time.Time) configs.TrialFile {
	now, file := s.history.now(), s.file
	shelf, err := now.Shelve(file, time.Time{})
	if err != nil {
		return file
	}
	t := shelf.Current
	if other := shelf.Holding(key); key != "" && other != nil && shelf.SetUp(other).Trial != nil {
		t, file = other, shelf.SetUp(other)
	}
	if then, err := shelf.Course(t).At(file, at); err == nil && file.Trial != nil {
		return then
	}
	return file
}

// takeTyped finds what people have entered.
func (s *search) takeTyped(line sensors.Line) {
	if action, err := crew.Parse(line.Text); err == nil && action.Do == crew.ByHand {
		s.takeByHand(*action.Readings, line.UnixMs)
	}
	turn, noted := logbook.NotedIn(line, s.engine.Live)
	if turn.Recording = s.span.Recording; !noted || slices.ContainsFunc(s.history.now().Turns, func(other logbook.Turn) bool {
		return other.Change == logbook.Noted && other.Recording == turn.Recording && other.StampMs == turn.StampMs && other.Text == turn.Text
	}) {
		return
	}
	for _, other := range s.history.now().Turns {
		if other.Recording == turn.Recording {
			turn.Number = max(turn.Number, other.Number)
		}
	}
	turn.Number++
	s.addTurns([]logbook.Turn{turn}, nil)
}

// takeByHand needs no usable set-up for readings that were entered in another trial.
func (s *search) takeByHand(readings crew.Readings, stampMs int64) {
	if file := s.setUpAt(readings.Trial, readings.At.Time); file.Trial != nil {
		if e, err := logbook.ByHand(readings, file, s.span.Recording, stampMs); err == nil {
			s.enterFound(e)
		}
	}
}
