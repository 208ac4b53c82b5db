// Package evaluate turns stamped lines into judged runs. It has no goroutine, clock, file or logger:
// the daemon, a replay and a verification feed it the same lines and get the same result.
package evaluate

import (
	"math"
	"time"

	"navtrial/evaluate/internal/detect"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/wiring"
	"navtrial/internal/crew"
	"navtrial/internal/result"
	"navtrial/internal/trial"
	"navtrial/sensors"
	"navtrial/sensors/nmea"
)

const (
	// silenceS without any line is a break in the recording.
	silenceS = 30
	// Lines of different ports finish out of order by up to disorderS; a larger step back is a new clock.
	disorderS    = 5
	forgetEveryS = 10

	cutShort = "The recording broke off before the run had ended."
)

// Engine evaluates one stream of lines. It is not safe for concurrent use.
type Engine struct {
	trial   *trial.Trial
	emit    func(result.Event)
	wiring  *wiring.Wiring
	history *history.History
	watch   *detect.Watch // nil without a trial

	latestMs   int64 // of any line or tick
	forgetAtS  float64
	inventory  inventory
	agenda     agenda
	suspicions map[string]string // of the instruments, until later lines clear them
}

// New makes an Engine that calls emit with each cue, point and run. With a nil trial it only reads
// the instruments.
func New(t *trial.Trial, emit func(result.Event)) *Engine {
	e := &Engine{trial: t}
	e.emit = func(event result.Event) {
		if run, ok := event.Data.(*result.Run); ok {
			run.Span.ToMs = e.latestMs
		}
		emit(event)
	}
	e.reset()
	return e
}

func (e *Engine) reset() {
	e.history, e.latestMs, e.forgetAtS = &history.History{Trial: e.trial}, 0, 0
	if e.trial == nil {
		e.history.Trial = new(trial.Trial)
	} else {
		e.history.Trial = e.trial.At(time.Time{})
		e.watch = detect.NewWatch(e.history, e.emit)
	}
	e.wiring = wiring.New(e.history.Trial)
	e.history.DelayS, e.agenda = e.wiring.DelayS, agenda{offsetS: math.NaN(), begun: e.agenda.begun}
}

// Feed takes the next line, and reports whether any of it was damaged.
func (e *Engine) Feed(line sensors.Line) (damaged bool) {
	own := line.IsOwn()
	if own && line.Source == sensors.NoteSource {
		return false
	}
	t, timed := float64(line.UnixMs)/1000, line.UnixMs != 0
	if timed {
		e.advance(line.UnixMs)
		if line.SpreadMs > 0 {
			e.history.AddSpread(t, float64(line.SpreadMs)/1000)
		}
	}
	if own {
		return !e.act(t, line.Text)
	}
	var changed history.Changed
	damaged = e.wiring.Read(line, func(s *nmea.Sentence, delaysS []float64) {
		if e.inventory.add(s); timed {
			changed |= e.history.Add(line.Source, t, s, delaysS)
		}
	})
	if changed != 0 && e.watch != nil {
		e.watch.Observe(changed)
	}
	e.inventory.count(timed, damaged)
	return damaged
}

func (e *Engine) act(t float64, text []byte) bool {
	action, err := crew.Parse(text)
	if err == nil && e.watch != nil {
		e.history.Actions = append(e.history.Actions, history.Action{T: t, Action: action})
		e.watch.Act(history.Action{T: t, Action: action})
	}
	return err == nil
}

func (e *Engine) advance(unixMs int64) {
	t := float64(unixMs) / 1000
	if t < e.history.Now-disorderS {
		e.Close()
	}
	e.latestMs = max(e.latestMs, unixMs)
	e.expire(t)
	e.history.Now = max(e.history.Now, t)
	if e.trial != nil && len(e.trial.Runs)+len(e.trial.States) > 0 {
		e.followAgenda()
	}
	if t >= e.forgetAtS {
		// On the tens of the clock, so that a replay forgets at the same lines.
		e.forgetAtS = (math.Floor(t/forgetEveryS) + 1) * forgetEveryS
		e.history.Forget(e.neededFromS())
	}
}

func (e *Engine) expire(t float64) {
	if e.watch == nil {
		return
	}
	if t > e.history.Now+silenceS && e.watch.Running() {
		e.watch.Interrupt(cutShort)
	}
	e.watch.Expire(t)
}

// Tick tells the engine that no line stamped before unixMs is still to come, so that a run ends even
// if every instrument has fallen silent.
func (e *Engine) Tick(unixMs int64) {
	if t := float64(unixMs) / 1000; t > e.history.Now {
		e.latestMs = max(e.latestMs, unixMs)
		e.expire(t)
	}
}

// Close ends the recording: a run under way is judged as far as it got. The engine can be fed again.
func (e *Engine) Close() {
	if e.watch != nil {
		e.watch.Interrupt(cutShort)
	}
	e.reset()
}

// Running reports whether a run may be under way.
func (e *Engine) Running() bool { return e.watch != nil && e.watch.Running() }

// NeededFromMs is the stamp of the oldest line that a run not yet reported can depend on.
func (e *Engine) NeededFromMs() int64 { return int64(e.neededFromS() * 1000) }

func (e *Engine) neededFromS() float64 {
	if e.watch == nil {
		return e.history.Now - history.LeadInS
	}
	return e.watch.NeededFrom()
}
