package recorder

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/rs/zerolog"

	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/model/version"
	"navtrial/sensors"
)

const (
	tallySeconds   = 60
	rateSeconds    = 5
	silentAfterS   = 5
	shownLines     = 40
	saturatedShare = 0.9
)

// tally counts one source's lines. Only the loop touches it.
type tally struct {
	name, state, detail string
	bytesPerS           int
	stuckCTS            bool

	source sensors.Source
	added  bool // on the page
	stop   context.CancelFunc
	ended  chan struct{}

	lines, damaged int64
	seconds        [tallySeconds]second
	latest         [shownLines]sensors.Line
}

type second struct{ unixS, lines, damaged, bytes int64 }

func (t *tally) count(line sensors.Line, damaged bool) {
	unixS := line.UnixMs / 1000
	s := &t.seconds[uint64(unixS)%tallySeconds]
	if s.unixS != unixS {
		*s = second{unixS: unixS}
	}
	t.latest[t.lines%shownLines] = line
	t.lines, s.lines, s.bytes = t.lines+1, s.lines+1, s.bytes+int64(len(line.Text))+2
	if damaged {
		t.damaged, s.damaged = t.damaged+1, s.damaged+1
	}
}

func (t *tally) sum(fromS, toS int64) (total second) {
	for _, s := range t.seconds {
		if s.unixS >= fromS && s.unixS <= toS {
			total.lines, total.damaged, total.bytes = total.lines+s.lines, total.damaged+s.damaged, total.bytes+s.bytes
		}
	}
	return total
}

func (t *tally) status(nowMs int64) (s result.SourceStatus, warning string) {
	nowS := nowMs / 1000
	lately, minute := t.sum(nowS-rateSeconds, nowS-1), t.sum(nowS-tallySeconds+1, nowS)
	s = result.SourceStatus{Name: t.name, State: t.state, Detail: t.detail, Lines: t.lines, DamagedLines: t.damaged, AgeS: result.Unknown, Added: t.added,
		RateHz: result.Number(lately.lines) / rateSeconds, DamagedShare: result.Number(minute.damaged) / result.Number(minute.lines)}
	if t.lines > 0 {
		s.AgeS = result.Number(max(0, nowMs-t.latest[(t.lines-1)%shownLines].UnixMs)) / 1000
	}
	switch {
	case t.state == result.SourceFailed:
		warning = t.detail
	case !(s.AgeS < silentAfterS):
	case lately.lines >= 3 && lately.damaged == lately.lines:
		s.State, warning = result.SourceGarbled, "no valid sentence on "+t.detail+", but bytes are arriving; check the baud rate, or try `navtrial ports`"
	case t.bytesPerS > 0 && float64(lately.bytes) > saturatedShare*rateSeconds*float64(t.bytesPerS):
		s.State, warning = result.SourceReceiving, "the line is saturated, so sentences arrive late or not at all; raise the baud rate or turn unused sentences off"
	case s.DamagedShare > 0.1 && minute.damaged > 10:
		s.State, warning = result.SourceReceiving, fmt.Sprintf("%.0f %% of the lines are damaged; check the cable, its screen and the parity", 100*s.DamagedShare)
	default:
		s.State = result.SourceReceiving
	}
	return s, warning
}

// Status is the daemon's state, once each source has been opened or has failed to.
func (r *Recorder) Status(ctx context.Context) (status result.Status, err error) {
	r.opened.Wait()
	err = r.onLoop(ctx, func() { status = r.status() })
	return status, err
}

func (r *Recorder) status() result.Status {
	nowMs := r.nowMs()
	status := result.Status{Software: version.String(), Recording: true, DataDir: r.config.DataDir, FreeBytes: r.alarms.freeBytes.Load(),
		Sources: []result.SourceStatus{}, Alarms: r.alarms.list(), Warnings: []string{}}
	if r.spool.stalled() {
		status.Alarms = append(status.Alarms, "The disk does not answer. Leave the PC on: verdicts go on, and writing resumes by itself.")
	}
	if t := r.judge.trial; t.Trial == nil {
		status.Warnings = append(status.Warnings, "The set-up is incomplete or wrong. Lines are recorded, and their runs are found once it is right.")
	} else if status.Vessel = t.Trial.Vessel.Name; t.Warning != "" {
		status.Warnings = append(status.Warnings, t.Warning)
	}
	if len(r.tallies) == 0 {
		status.Warnings = append(status.Warnings, "There is no source; on the page, open Instruments and press Find instruments.")
	}
	for _, t := range r.tallies {
		source, warning := t.status(nowMs)
		if source.Unused = r.judge.engine.Unused(t.name); t.stuckCTS && r.readsCTS(t.name) {
			warning = "this kind of adapter always reports CTS as closed; wire that contact to DSR or DCD"
		}
		if status.Sources = append(status.Sources, source); warning != "" {
			status.Warnings = append(status.Warnings, t.name+": "+warning)
		}
	}
	status.Warnings = append(status.Warnings, r.judge.warnings()...)
	return status
}

func (r *Recorder) readsCTS(source string) bool {
	t := r.judge.trial.Trial
	return t != nil && slices.ContainsFunc(t.Signals, func(s trial.Signal) bool {
		return strings.EqualFold(s.Field, "cts") && !s.Ignore && (s.Source == "" || strings.EqualFold(s.Source, source))
	})
}

// LatestLines is a source's last lines, oldest first.
func (r *Recorder) LatestLines(ctx context.Context, source string) (lines []sensors.Line, err error) {
	err = r.onLoop(ctx, func() {
		for _, t := range r.tallies {
			for i := max(0, t.lines-shownLines); i < t.lines && t.name == source; i++ {
				lines = append(lines, t.latest[i%shownLines])
			}
		}
	})
	return lines, err
}

// alarms holds what puts lines or runs at risk, one text for each cause.
type alarms struct {
	log       zerolog.Logger
	freeBytes atomic.Uint64

	mu    sync.Mutex
	texts map[string]string
}

// Alarm raises the alarm with a name, or ends it if the text is empty.
func (r *Recorder) Alarm(name, text string) { r.alarms.set(name, text) }

func (a *alarms) set(name, text string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch {
	case a.texts[name] == text:
	case text == "":
		delete(a.texts, name)
		a.log.Info().Str("alarm", name).Msg("the alarm has ended")
	default:
		if a.texts == nil {
			a.texts = map[string]string{}
		}
		a.texts[name] = text
		a.log.Error().Str("alarm", name).Msg(text)
	}
}

func (a *alarms) list() []string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return append([]string{}, slices.Sorted(maps.Values(a.texts))...)
}
