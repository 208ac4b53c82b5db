package recorder

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

const toTheEnd = 1e9

func swerve() simulate.Scenario {
	return simulate.Standard(simulate.Steady(20), simulate.Evasive(20), simulate.Steady(10))
}

func (r *running) passesWhole() {
	r.Helper()
	r.eventually("the run", func() bool { return len(r.Runs()) == 1 })
	evidence, err := r.Gather(r.Runs()[0])
	if err != nil || evidence.Run().Verdict != result.Pass || len(evidence.Differences()) > 0 {
		r.Errorf("%v; %q; %q", err, r.Runs()[0].Run().Reasons, evidence.Differences())
	}
}

func TestVerdictsGoOnWhileTheDiskFailsAndNothingIsLost(t *testing.T) {
	for mention, cause := range map[string]error{"no space left": syscall.ENOSPC, "read-only": syscall.EROFS, "does not answer": nil} {
		t.Run(mention, func(t *testing.T) {
			t.Parallel()
			r, ports := aboard(t, t.TempDir(), swerve())
			mend := r.disk.hung.Unlock
			if err := error(&fs.PathError{Op: "write", Err: cause}); cause == nil {
				r.disk.hung.Lock()
			} else {
				r.disk.linesErr.Store(&err)
				mend = func() { r.disk.linesErr.Store(nil) }
			}
			events, _ := r.Subscribe()
			sent, cues := sail(ports, toTheEnd), 0
			for event := range events {
				if event.Name == result.EventCue {
					cues++
				} else if event.Name == result.EventRun {
					break
				}
			}
			r.passesWhole()
			r.eventually("the alarm", func() bool { return r.alarmed(mention) })
			mend()
			r.eventually("the alarm's end", func() bool { return !r.alarmed(mention) })
			r.stop()
			entries, _ := logbook.Load(r.store, "")
			if lines, notes := r.stored(); lines != sent || len(notes) > 0 || len(entries) != 1 || cues != 2 {
				t.Errorf("%d lines of %d, %d runs, %d cues, %q", lines, sent, len(entries), cues, notes)
			}
		})
	}
}

func TestAFullBufferLosesTheLinesOutsideRunsAndNotesTheGap(t *testing.T) {
	t.Parallel()
	scenario := swerve()
	scenario.Plan = append(scenario.Plan, simulate.Steady(6000))
	r, ports := aboard(t, t.TempDir(), scenario)
	full := error(syscall.ENOSPC)
	r.disk.linesErr.Store(&full)
	sent := sail(ports, toTheEnd)
	r.eventually("the alarm", func() bool { return r.alarmed("Lines were lost") && len(r.Runs()) == 1 })
	r.disk.linesErr.Store(nil)
	r.stop()
	evidence, _ := logbook.Gather(r.store, r.Runs()[0])
	if lines, notes := r.stored(); lines >= sent || lines*footprint(sensors.Line{}) > spoolBytes || lines < sent/2 || len(notes) == 0 ||
		!strings.Contains(notes[0], "the buffer was full") || len(evidence.Differences()) > 0 {
		t.Errorf("%d lines of %d, %q, %q", lines, sent, notes, evidence.Differences())
	}
}

func TestTheAlarmComesWellBeforeTheDiskIsFull(t *testing.T) {
	if spaceAlarm(2<<30, 64<<30) != nil || !strings.Contains(spaceAlarm(900e6, 64<<30).Error(), "less than 950 MB") || spaceAlarm(200e6, 500e6) != nil {
		t.Error("the alarm is not raised at 1 GiB, or at a quarter of a small disk")
	}
}

// A kill is stood in for by a disk that takes lines and no more documents. cmd/navtrial kills the real daemon.
func TestRunsAroundAKillAreFoundInTheLines(t *testing.T) {
	for verdict, untilS := range map[string]float64{result.Pass: toTheEnd, result.Repeat: 50} {
		t.Run(verdict, func(t *testing.T) {
			t.Parallel()
			dir, killed := t.TempDir(), error(syscall.EIO)
			r, ports := aboard(t, dir, swerve())
			r.disk.documentsErr.Store(&killed)
			sail(ports, untilS)
			r.stop()
			for range 2 { // and only once, under a clock that has gone back
				r = start(t, dir, swerve().TrialFile(), func() int64 { return 1e9 })
				r.eventually("the search", func() bool { left, _ := r.unjudgedRecordings(); return len(left) == 0 })
				if runs := r.Runs(); len(runs) != 1 || runs[0].Run().Verdict != verdict {
					t.Fatalf("%+v", runs)
				}
				r.stop()
			}
		})
	}
}

func TestADamagedFileIsSetAsideAndRecordingGoesOn(t *testing.T) {
	for name, damage := range map[string]func([]byte) []byte{
		"truncated": func(b []byte) []byte { return b[:5000] },
		"zeroed":    func(b []byte) []byte { clear(b[:6000]); return b },
		"a bit":     func(b []byte) []byte { return bytes.ReplaceAll(b, []byte("NVTR"), []byte("NVTS")) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			r, ports := aboard(t, dir, simulate.Standard(simulate.Steady(30)))
			sail(ports, toTheEnd)
			r.stop()
			files, _ := r.store.Files()
			for _, path := range files {
				content, _ := os.ReadFile(path)
				os.WriteFile(path, damage(content), 0o644)
			}
			r, ports = aboard(t, dir, swerve())
			sail(ports, toTheEnd)
			r.passesWhole()
			r.eventually("both files to be set aside", func() bool { return r.alarmed("navtrial check") && len(r.store.SetAside()) >= 2 })
		})
	}
}

func TestARunAcrossMidnightAndTwoFiles(t *testing.T) {
	t.Parallel()
	scenario := simulate.Standard(simulate.Steady(3570), simulate.Evasive(20), simulate.Steady(10))
	scenario.Start = time.Date(2026, 12, 31, 23, 0, 0, 0, time.UTC)
	r, ports := aboard(t, t.TempDir(), scenario)
	flushedS := 0.0
	ports.Sail(func(atS float64) bool {
		if atS > 3590 && atS > flushedS+10 {
			flushedS = atS
			r.Ping(t.Context())
			r.spool.flush(time.Minute)
		}
		return true
	})
	r.passesWhole()
	if files, _ := r.store.Files(); len(files) != 3 || !strings.HasPrefix(r.Runs()[0].Run().ID, "20261231T2359") {
		t.Error(files, r.Runs()[0].Run().ID)
	}
}

func TestASilentSourceIsOpenedAgainAndTheGapNoted(t *testing.T) {
	defer func(usual time.Duration) { reopenSilentAfter = usual }(reopenSilentAfter)
	reopenSilentAfter = 200 * time.Millisecond
	var openings atomic.Int64
	r := start(t, t.TempDir(), "", sensors.MonotonicClock(), scripted(func(_ context.Context, to sensors.Sink) {
		for i, opening := 0, openings.Add(1); i < 30 && opening <= 2; i++ {
			to.Line(sensors.Line{UnixMs: to.NowMs(), Source: "scripted", Text: []byte("$TIROT,12.0,A*08")})
		}
	}))
	r.eventually("the reopening", func() bool { return openings.Load() > 2 })
	r.stop()
	if lines, notes := r.stored(); lines != 60 || len(notes) != 1 || !strings.Contains(notes[0], "fell silent") {
		t.Error(lines, notes)
	}
}

func TestAFloodDoesNotCostTheRun(t *testing.T) {
	t.Parallel()
	ports, flooded := simulated.NewPorts(swerve()), make(chan struct{})
	junk, opened := bytes.Repeat([]byte{0xfe}, 4000), new(atomic.Bool)
	r := start(t, t.TempDir(), swerve().TrialFile(), ports.NowMs, append(ports.Sources(), scripted(func(_ context.Context, to sensors.Sink) {
		if opened.Swap(true) { // again, after its silence
			return
		}
		for i := range 100_000 {
			if to.Line(sensors.Line{UnixMs: to.NowMs(), Source: "scripted", Text: junk}); i%100 == 0 && i < 13_000 {
				time.Sleep(10 * time.Millisecond)
			}
		}
		close(flooded)
	}))...)
	<-flooded
	sail(ports, toTheEnd)
	if r.passesWhole(); !r.alarmed("Lines of scripted were dropped") {
		t.Error(r.alarms.list())
	}
}

func TestARunDeclaredAfterwardsIsFound(t *testing.T) {
	t.Parallel()
	scenario := simulate.Standard(simulate.Steady(1000))
	scenario.SpeedKmh, scenario.Instruments.ClockError = 14, -400*time.Hour
	r, ports := aboard(t, t.TempDir(), scenario)
	sail(ports, toTheEnd)
	r.Ping(t.Context())
	at := func(after time.Duration) string { return scenario.Start.Add(after).Format(time.RFC3339) }
	r.EditTrial(t.Context(), func(text string) (string, error) {
		return fmt.Sprintf("%s\n[[run]]\nkind = \"speed\"\nfrom = %s\nto = %s\n", text, at(time.Minute), at(3*time.Minute)), nil
	})
	r.passesWhole()
}

func TestCleanUpKeepsTheLinesOfRuns(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, scenario := range []simulate.Scenario{swerve(), simulate.Standard(simulate.Steady(30)), simulate.Standard(simulate.Steady(30))} {
		r, ports := aboard(t, dir, scenario)
		sail(ports, toTheEnd)
		r.stop()
	}
	r := startWith(t, configs.Logger{DataDir: dir, TrialPath: filepath.Join(dir, "trial.toml"), KeepDays: 1}, func() int64 { return 4e12 })
	r.eventually("the middle file to go", func() bool { recordings, _ := r.store.Recordings(); return len(recordings) == 2 })
	r.passesWhole()
}

func TestASaturatedOrGarbledLineIsWarnedOf(t *testing.T) {
	for mention, c := range map[string]struct {
		perS    int64
		damaged bool
	}{"": {10, false}, "saturated": {26, false}, "navtrial ports": {10, true}} {
		own := tally{bytesPerS: 480}
		for i := range 10 * c.perS {
			own.count(sensors.Line{UnixMs: 1e6 + i*1000/c.perS, Text: []byte("$TIROT,12.0,A*08")}, c.damaged)
		}
		if _, warning := own.status(1e6 + 10_000); !strings.Contains(fmt.Sprint(words.Record.Texts(warning)), mention) || mention == "" && warning != nil {
			t.Errorf("%q is not in %v", mention, warning)
		}
	}
}
