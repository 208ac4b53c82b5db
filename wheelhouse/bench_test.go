//go:build linux

package wheelhouse_test

import (
	"bufio"
	"context"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

// restamped gives a port's lines the simulation's stamps, so that runs can be sent faster than life.
type restamped struct {
	sensors.Serial
	lines []sensors.Line
	nowMs *atomic.Int64
}

func (r restamped) Read(ctx context.Context, to sensors.Sink) error {
	deliver, next := to.Line, 0
	to.NowMs = sensors.MonotonicClock()
	to.Line = func(line sensors.Line) {
		line.UnixMs, next = r.lines[next].UnixMs, next+1
		r.nowMs.Store(line.UnixMs)
		deliver(line)
	}
	return r.Serial.Read(ctx, to)
}

// BenchmarkCueLatency times each cue from the writing of its line into a pseudo-terminal until a client has the event.
func BenchmarkCueLatency(b *testing.B) {
	b.Run("quiet", func(b *testing.B) { cueLatency(b, false) })
	b.Run("exporting", func(b *testing.B) { cueLatency(b, true) })
}

func cueLatency(b *testing.B, exporting bool) {
	scenario := simulate.Standard(slices.Repeat([]simulate.Manoeuvre{simulate.Settle, simulate.Evasive(20)}, 50)...)
	file, _ := configs.CheckTrial("", scenario.TrialFile())
	var lines []sensors.Line
	var cueLines []int
	engine := evaluate.New(file.Trial, func(e result.Event) {
		if e.Name == result.EventCue {
			cueLines = append(cueLines, len(lines)-1)
		}
	})
	simulated.Record(scenario, func(line sensors.Line) { line.Source = "all"; lines = append(lines, line); engine.Feed(line) })

	for b.Loop() {
		terminal, _ := simulate.OpenTerminal()
		dir, nowMs := b.TempDir(), new(atomic.Int64)
		nowMs.Store(lines[0].UnixMs)
		os.WriteFile(filepath.Join(dir, "trial.toml"), []byte(file.Text), 0o644)
		d := serve(b, configs.Logger{DataDir: dir, Listen: "127.0.0.1:0", TrialPath: filepath.Join(dir, "trial.toml"),
			Sources: []sensors.Source{restamped{sensors.Serial{Source: "all", Device: terminal.Device, Baud: 115200}, lines, nowMs}}}, nowMs.Load)
		ctx, stop := context.WithCancel(b.Context())
		var running sync.WaitGroup

		host := d.address
		stalled, _ := net.Dial("tcp", host)
		stalled.(*net.TCPConn).SetReadBuffer(1)
		fmt.Fprintf(stalled, "GET /api/events HTTP/1.1\r\nHost: %s\r\n\r\n", host)
		heard := make([][]time.Time, 9)
		for i := range heard {
			stream, err := http.Get(d.URL() + "api/events")
			if err != nil {
				b.Fatal(err)
			}
			running.Go(func() {
				for events := bufio.NewScanner(stream.Body); events.Scan(); {
					if events.Text() == "event: cue" {
						heard[i] = append(heard[i], time.Now())
					}
				}
			})
		}

		running.Go(func() {
			for exporting && ctx.Err() == nil {
				if answer, err := http.Get(d.URL() + "api/export/all.zip"); err == nil {
					answer.Body.Close()
				}
			}
		})

		var written []time.Time
		pace := simulate.RealTime(ctx, 100)
		for i, line := range lines {
			if pace(float64(line.UnixMs-lines[0].UnixMs) / 1000); slices.Contains(cueLines, i) {
				written = append(written, time.Now())
			}
			for !terminal.Send(string(line.Text) + "\r\n") {
				time.Sleep(time.Millisecond)
			}
		}
		time.Sleep(100 * time.Millisecond)
		stop()
		d.stop()
		running.Wait()
		stalled.Close()
		terminal.Close()

		var delaysMs []float64
		for _, times := range heard {
			if len(times) != len(written) {
				b.Fatalf("%d cues of %d", len(times), len(written))
			}
			for i, at := range times {
				delaysMs = append(delaysMs, at.Sub(written[i]).Seconds()*1000)
			}
		}
		slices.Sort(delaysMs)
		b.ReportMetric(delaysMs[len(delaysMs)/2], "ms-median")
		b.ReportMetric(delaysMs[len(delaysMs)*99/100], "ms-p99")
		b.ReportMetric(float64(len(written)), "cues")
	}
}
