package recorder

import (
	"context"
	"path/filepath"
	"strings"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/sensors"
)

const (
	retryAfter = 500 * time.Millisecond
	// A source that has given steadyLines within steadyWithinMs is an instrument, not a telegraph that
	// speaks only when it is moved. Reopening that one could lose the order that starts a run.
	steadyLines    = 20
	steadyWithinMs = 25_000

	// A source may give 10 000 lines or 1 MB a second, and a burst of 48 MB.
	floodBytesPerMs = 1000
	floodBurstBytes = 48 << 20
	leastLineBytes  = 100
)

// reopenSilentAfter: a USB adapter that has reset stays open and silent; only opening it again helps.
var reopenSilentAfter = 10 * time.Second

var errSilent = words.Error("source-fell-silent")

// feed carries one source's lines to the loop. Only that source's goroutine touches it.
type feed struct {
	r       *Recorder
	name    string
	silence *time.Timer

	lastMs   int64
	gapCause error // of the gap since lastMs, if there is one to note

	steady      bool
	countFromMs int64
	count       int

	debtBytes, debtAtMs int64
}

// supervise reads a source until ctx ends, and opens it again whenever it fails.
func (r *Recorder) supervise(ctx context.Context, t *tally, tried func()) {
	source := t.source
	defer tried()
	f, lastFault := &feed{r: r, name: source.Name()}, ""
	for ctx.Err() == nil {
		attempt, cancel := context.WithCancelCause(ctx)
		f.silence = time.AfterFunc(reopenSilentAfter, func() { cancel(errSilent) })
		if !f.steady {
			f.silence.Stop()
		}
		var described finding.Finding
		err := source.Read(attempt, sensors.Sink{NowMs: r.nowMs, Line: f.deliver, Described: func(own finding.Finding) { described = own }, Opened: func(description string, bytesPerS int) {
			detail := described
			detail.Text = description
			if lastFault != errSilent.Error() {
				r.log.Info().Str("source", f.name).Msg("opened " + description)
				lastFault = ""
			}
			// Linux's cdc-acm driver always reports CTS as set.
			stuckCTS := configs.PortOf(source).Contacts && strings.HasPrefix(filepath.Base(configs.PortOf(source).Resolved()), "ttyACM")
			r.onLoop(ctx, func() {
				t.state, t.detail, t.bytesPerS, t.stuckCTS = result.SourceSilent, detail, bytesPerS, stuckCTS
			})
			tried()
		}})
		f.silence.Stop()
		if cancel(nil); context.Cause(attempt) == errSilent {
			err = errSilent
		}
		if err != nil && ctx.Err() == nil {
			if err.Error() != lastFault {
				r.log.Warn().Str("source", f.name).Msg(err.Error())
			}
			if lastFault = err.Error(); f.gapCause == nil && f.lastMs != 0 {
				f.gapCause = err
			}
			r.onLoop(ctx, func() { t.state, t.detail = result.SourceFailed, words.Cause(err) })
		}
		if tried(); err != errSilent {
			sleep(ctx, retryAfter)
		}
	}
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

func (f *feed) deliver(line sensors.Line) {
	if f.count++; line.UnixMs-f.countFromMs > steadyWithinMs {
		f.countFromMs, f.count = line.UnixMs, 1
	}
	if f.steady = f.steady || f.count >= steadyLines; f.steady {
		f.silence.Reset(reopenSilentAfter)
	}
	if f.floods(line) {
		return
	}
	if f.gapCause != nil {
		f.send(sensors.GapNote(f.lastMs, line.UnixMs, f.name+": "+f.gapCause.Error()))
		f.gapCause = nil
	}
	f.lastMs = line.UnixMs
	f.send(line)
}

func (f *feed) send(line sensors.Line) {
	select {
	case f.r.lines <- line:
	case <-f.r.stopped:
	}
}

var errFlood = words.Error("sent-too-much")

// floods reports whether a line must go, so that one source cannot crowd out the others.
func (f *feed) floods(line sensors.Line) bool {
	if line.UnixMs > f.debtAtMs {
		f.debtBytes, f.debtAtMs = max(0, f.debtBytes-(line.UnixMs-f.debtAtMs)*floodBytesPerMs), line.UnixMs
	}
	// Once it has begun, dropping goes on for a second, so that gaps are few and can each be noted.
	if f.debtBytes > floodBurstBytes || f.gapCause == errFlood && f.debtBytes > floodBurstBytes-1000*floodBytesPerMs {
		if f.gapCause != errFlood {
			f.gapCause = errFlood
			f.r.alarms.raise("flood "+f.name, "source-flooded", "name", f.name, "cause", errFlood)
		}
		return true
	}
	f.debtBytes += int64(max(len(line.Text), leastLineBytes))
	return false
}
