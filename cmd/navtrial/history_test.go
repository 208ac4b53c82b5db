//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

func TestTwoDaysAndARunByHandGoThroughOneEvaluate(t *testing.T) {
	t.Parallel()
	dir, day := t.TempDir(), simulate.Standard(simulate.Steady(20), simulate.Evasive(20), simulate.Steady(10))
	write(t, dir, "trial.toml", strings.Replace(day.TrialFile(), "[trial]\n", "[trial]\nsurveyor = \"First\"\n", 1)+
		"[[change]]\nfrom = 2026-06-16 05:00\nsurveyor = \"Second\"\ndepth_m = 4.0\n")
	for i, depthM := range []float64{5.4, 4} {
		var log []byte
		day.Water.DepthM = depthM
		simulated.Record(day, func(line sensors.Line) { log = line.AppendLog(log) })
		write(t, dir, fmt.Sprint(i+1, ".log"), string(log))
		day.Start = day.Start.Add(24 * time.Hour)
	}
	navtrial(dir, "calc", "evasive", "--trial", "trial.toml", "--side", "port", "--rudder", "20", "--speed", "13", "--t4", "125", "--at", "2026-06-15 14:00", "--out", "hand").expect(t, 0, "FAIL")
	var got []string
	for _, run := range navtrial(dir, "evaluate", "--trial", "trial.toml", "--json", "--out", "out", "2.log", "1.log", "hand/*.run.zip").runs(t) {
		got = append(got, fmt.Sprint(run.Verdict, " ", run.Detail.(*result.Evasive).LimitT4S))
	}
	if fmt.Sprint(got) != "[pass 110 fail 110 pass 150]" {
		t.Error(got)
	}
	navtrial(dir, "verify", "out/*.run.zip").expect(t, 0, "OK")

	// The office has only the second day's entries, and corrects the power.
	write(t, dir, "office.toml", strings.NewReplacer("depth_m = 4.00", "depth_m = 4.0", "power_kw = 1", "power_kw = 2").Replace(day.TrialFile()))
	again := navtrial(dir, "evaluate", "--trial", "office.toml", "--json", "out/*.run.zip").expect(t, 0, "water.depth_m")
	named := navtrial(dir, "evaluate", "--trial", "office.toml", "--json", "--corrected", "water.depth_m", "out/*.run.zip")
	if again.runs(t)[1].Verdict != result.Fail || named.runs(t)[1].Verdict != result.Pass {
		t.Error("the first day's water is not kept until it is named")
	}
}

// recorded is a logger that has a run from each of two starts, a run by hand and a remark.
func recorded(t *testing.T) *bench {
	b := newBench(t, simulate.Standard().TrialFile(), "", "rot")
	for range 2 {
		b.signal(syscall.SIGTERM)
		b.start()
		b.armAndAbandon()
	}
	b.act(`{"do":"remark","text":"=a passing tow"}`)
	navtrial(b.dir, strings.Fields("calc evasive --store --side starboard --rudder 20 --speed 13 --t4 125")...).expect(t, 0, "FAIL")
	return b
}

func TestCheckHealsTheStoreFromItsLines(t *testing.T) {
	t.Parallel()
	b := recorded(t)
	b.signal(syscall.SIGTERM)
	data := filepath.Join(b.dir, "data")
	navtrial(b.dir, "check").expect(t, 0, "Runs: 3")

	os.Remove(filepath.Join(b.dir, "trial.toml"))
	key := contents(t, data, "signing.key")
	write(t, data, "signing.key", "")
	navtrial(b.dir, "check").expect(t, 1, "trial.toml is missing", "restored from the store", "signing.key is empty")
	b.start()
	eventually(t, "the alarm", func() bool { return strings.Contains(fmt.Sprint(b.status().Alarms), "signing.key is empty") })
	b.signal(syscall.SIGTERM)
	write(t, data, "signing.key", key)

	os.Remove(filepath.Join(data, "runs.db"))
	navtrial(b.dir, "check").expect(t, 1, "runs.db is missing", "made anew", "Runs: 3")
	navtrial(b.dir, "check").expect(t, 0)

	os.Remove(filepath.Join(data, "runs.db"))
	os.RemoveAll(filepath.Join(data, "spare"))
	navtrial(b.dir, "check").expect(t, 1, "found again in the lines: 3", "trials acknowledge 1")
	navtrial(b.dir, "runs").expect(t, 0, "undecided  The record", "remark: =a passing tow", "FAIL")
	navtrial(b.dir, "trials", "acknowledge", "1", "--by", "A", "--why", "as in my notes").expect(t, 0)
	navtrial(b.dir, "check").expect(t, 0)

	files, _ := filepath.Glob(filepath.Join(data, "lines", "*.db"))
	os.Remove(files[0])
	navtrial(b.dir, "check").expect(t, 1, filepath.Base(files[0])+" is missing")
	navtrial(b.dir, "export", "--out", "out").expect(t, 1, "report.pdf", "is signed, but will not verify")
}

func TestABackupIsMadeWhileRecordingAndGoesOnElsewhere(t *testing.T) {
	t.Parallel()
	b, other := recorded(t), &bench{TB: t, dir: filepath.Join(t.TempDir(), "stick", "backup")}
	navtrial(b.dir, "backup", ".").expect(t, 1, "holds settings and no backup")
	navtrial(b.dir, "backup", "data").expect(t, 1, "the data folder itself")
	navtrial(b.dir, "backup", other.dir).expect(t, 0, "holds 3 runs")
	navtrial(b.dir, strings.Fields("calc speed --store --distance 500 --time 90")...).expect(t, 0)
	navtrial(b.dir, "backup", other.dir).expect(t, 0, "holds 4 runs")
	navtrial(other.dir, "check").expect(t, 0)
	for _, dir := range []string{b.dir, other.dir} {
		navtrial(dir, "export", "--out", "out").expect(t, 0)
	}
	if contents(t, b.dir, "out", "report.pdf") != contents(t, other.dir, "out", "report.pdf") {
		t.Error("the backup gives another report")
	}
	navtrial(other.dir, strings.Fields("calc speed --store --distance 500 --time 91")...).expect(t, 0)
	if runs := navtrial(other.dir, "runs", "--json").runs(t); len(runs) != 5 {
		t.Errorf("%d runs", len(runs))
	}
	navtrial(b.dir, "backup", other.dir).expect(t, 1, "was recorded into")
}
