//go:build linux

package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"navtrial/configs"
	"navtrial/internal/simulate"
	"navtrial/recorder"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

// trialDays is the programme again and again, with an hour's ordinary steaming in between.
func trialDays() simulate.Scenario {
	return simulate.Standard(slices.Repeat(append(simulate.Programme(), simulate.Settle, simulate.Steady(3600)), 1000)...)
}

func writeLines(to io.Writer, count int, bare bool) {
	out, scenario := bufio.NewWriter(to), trialDays()
	defer out.Flush()
	simulate.Sail(scenario, func(s simulate.Sentence) bool {
		if bare {
			out.WriteString(s.Text + "\r\n")
		} else {
			out.Write(sensors.Line{UnixMs: scenario.StampMs(s.AtS), Source: s.Source, Text: []byte(s.Text)}.AppendLog(out.AvailableBuffer()))
		}
		count--
		return count > 0
	})
}

func processorS(p *os.ProcessState) float64 { return (p.UserTime() + p.SystemTime()).Seconds() }

// peakMB is read from /proc, since a child's rusage starts at its parent's size.
func peakMB(pid int) (mb float64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	fmt.Sscan(peak, &mb)
	return mb * 1024 / 1e6
}

func BenchmarkEvaluateBesideGpsdecode(b *testing.B) {
	if _, err := exec.LookPath("gpsdecode"); err != nil {
		b.Skip("there is no gpsdecode on PATH; install gpsd-clients")
	}
	dir := b.TempDir()
	write(b, dir, "trial.toml", trialDays().TrialFile())
	for name, bare := range map[string]bool{"bare": true, "stamped": false} {
		file, _ := os.Create(filepath.Join(dir, name))
		writeLines(file, 1e6, bare)
		file.Close()
	}
	takesS := func(input string, line ...string) float64 {
		cmd := exec.Command(line[0], line[1:]...)
		file, _ := os.Open(filepath.Join(dir, input))
		defer file.Close()
		if cmd.Dir, cmd.Stdin = dir, file; cmd.Run() != nil {
			b.Fatal(line)
		}
		return processorS(cmd.ProcessState)
	}
	for b.Loop() {
		// In turns, since a shared machine's speed drifts.
		const rounds = 5
		sums := map[string]float64{}
		for range rounds {
			sums["gpsdecode"] += takesS("bare", "gpsdecode")
			for _, input := range []string{"bare", "stamped"} {
				sums[input] += takesS(input, program, "evaluate", "--trial", "trial.toml", "--json", "-")
			}
		}
		for name, sum := range sums {
			if b.ReportMetric(sum/rounds, "s-"+name); name != "gpsdecode" {
				b.ReportMetric(sums["gpsdecode"]/sum, "times-"+name)
			}
		}
	}
}

func BenchmarkEvaluatesMemory(b *testing.B) {
	dir := b.TempDir()
	write(b, dir, "trial.toml", trialDays().TrialFile())
	for b.Loop() {
		for _, millions := range []int{1, 10} {
			cmd := exec.Command(program, "evaluate", "--trial", filepath.Join(dir, "trial.toml"), "--json", "-")
			in, _ := cmd.StdinPipe()
			cmd.Start()
			writeLines(in, millions*1e6, false)
			b.ReportMetric(peakMB(cmd.Process.Pid), fmt.Sprintf("MB-%dM-lines", millions))
			in.Close()
			cmd.Wait()
		}
	}
}

func BenchmarkEightSaturatedPorts(b *testing.B) {
	for b.Loop() {
		names, sent, begun := strings.Fields("a b c d e f g h"), 0, time.Now()
		bench := newBench(b, simulate.Standard().TrialFile(), "", names...)
		bench.start()
		pace, bytes := simulate.RealTime(b.Context(), 1), 0
		simulate.Sail(trialDays(), func(s simulate.Sentence) bool {
			pace(float64(bytes) / 11520)
			for _, name := range names {
				if sent++; !bench.terminals[name].Send(s.Text + "\r\n") {
					b.Fatal("a port overflowed")
				}
			}
			bytes += len(s.Text) + 2
			return bytes < 60*11520
		})
		time.Sleep(200 * time.Millisecond)
		daemon := bench.daemon
		b.ReportMetric(peakMB(daemon.Process.Pid), "MB")
		bench.signal(syscall.SIGTERM)
		b.ReportMetric(100*processorS(daemon.ProcessState)/time.Since(begun).Seconds(), "%-of-a-core")
		b.ReportMetric(float64(sent), "lines")
		for _, lines := range bench.dumped() {
			sent -= len(lines)
		}
		b.ReportMetric(float64(sent), "lost")
	}
}

func BenchmarkAUsualTrial(b *testing.B) {
	scenario := simulate.Standard(simulate.Programme()...)
	scenario.Instruments = simulate.BusyInstruments()
	for b.Loop() {
		bench := newBench(b, scenario.TrialFile(), "", simulate.Sources...)
		bench.start()
		const seconds = 300
		pace, rawBytes, lines := simulate.RealTime(b.Context(), 1), 0, 0
		simulate.Sail(scenario, func(s simulate.Sentence) bool {
			pace(s.AtS)
			bench.send(s.Source, s.Text)
			rawBytes, lines = rawBytes+len(s.Text)+2, lines+1
			return s.AtS < seconds
		})
		daemon, storedBytes := bench.daemon, int64(0)
		b.ReportMetric(float64(len(bench.runs())), "runs")
		bench.signal(syscall.SIGTERM)
		filepath.Walk(filepath.Join(bench.dir, "data", "lines"), func(_ string, info fs.FileInfo, _ error) error {
			storedBytes += info.Size()
			return nil
		})
		b.ReportMetric(float64(lines)/seconds, "lines/s")
		b.ReportMetric(100*processorS(daemon.ProcessState)/seconds, "%-of-a-core")
		b.ReportMetric(100*float64(storedBytes)/float64(rawBytes), "%-of-raw-bytes")
	}
}

// recordDay stores a programme, and links its file under the names of the day's other 23 hours.
func recordDay(b *testing.B, dir string, day int) {
	scenario := simulate.Standard(simulate.Programme()...)
	scenario.Start = scenario.Start.AddDate(0, 0, day)
	ports := simulated.NewPorts(scenario)
	r, err := recorder.New(configs.Logger{DataDir: filepath.Join(dir, "data"), TrialPath: filepath.Join(dir, "trial.toml"), Sources: ports.Sources()}, ports.NowMs, zerolog.Nop())
	if err != nil {
		b.Fatal(err)
	}
	ctx, stop := context.WithCancel(b.Context())
	go func() { ports.Sail(func(float64) bool { return true }); stop() }()
	r.Run(ctx)
	files, _ := filepath.Glob(filepath.Join(dir, "data", "lines", "*.db"))
	last := files[len(files)-1]
	for hour := 1; hour < 24; hour++ {
		os.Link(last, fmt.Sprintf("%s/%s-%010d-%d.db", filepath.Dir(last), filepath.Base(last)[:12], hour*4000, scenario.StampMs(float64(hour)*3600)))
	}
}

func BenchmarkThirtyDaysStored(b *testing.B) {
	for b.Loop() {
		for _, days := range []int{1, 30} {
			bench := newBench(b, simulate.Standard().TrialFile(), "", "rot")
			for day := range days {
				recordDay(b, bench.dir, day)
			}
			var starts, exports []time.Duration
			for range 9 {
				begun := time.Now()
				bench.start()
				starts = append(starts, time.Since(begun))
				runs := bench.runs()
				bench.signal(syscall.SIGTERM)
				begun = time.Now()
				navtrial(bench.dir, "export", "--out", b.TempDir(), "--run", runs[len(runs)-1].ID).expect(b, 0)
				exports = append(exports, time.Since(begun))
			}
			slices.Sort(starts)
			slices.Sort(exports)
			b.ReportMetric(starts[4].Seconds()*1000, fmt.Sprintf("ms-start-%dd", days))
			b.ReportMetric(exports[4].Seconds()*1000, fmt.Sprintf("ms-export-%dd", days))
		}
	}
}
