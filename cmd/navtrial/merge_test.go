package main

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/nmea"
	"navtrial/sensors/simulated"
)

func TestMergedFilesHaveTheirClocksHeldAgainstEachOther(t *testing.T) {
	t.Parallel()
	scenario, dir := simulate.Standard(simulate.Steady(70), simulate.Stop), t.TempDir()
	var lines []sensors.Line
	wantM := simulated.Record(scenario, func(l sensors.Line) { lines = append(lines, l) })[0].Values["D.s_m"]
	write(t, dir, "trial.toml", scenario.TrialFile())
	// logOf writes some sources' lines by a clock that is fast.
	logOf := func(name string, fast time.Duration, sources string) string {
		var text []byte
		for _, l := range lines {
			if strings.Contains(sources, l.Source) {
				l.UnixMs, l.Source = l.UnixMs+fast.Milliseconds(), name+"-"+l.Source
				text = l.AppendLog(text)
			}
		}
		write(t, dir, name+".log", string(text))
		return name + ".log"
	}
	fixTable := func(name, heading string, fast time.Duration) string {
		text := heading + ",latitude_deg,longitude_deg,ground_speed_mps,course_deg\n"
		var decoder nmea.Decoder
		for _, l := range lines {
			if decoder.Start(l.Text, false); bytes.Contains(l.Text, []byte("RMC")) {
				r := decoder.Next().Readings
				text += fmt.Sprintf("%s,%.9f,%.9f,%.3f,%.1f\n", time.UnixMilli(l.UnixMs).UTC().Add(fast).Format("2006-01-02 15:04:05.000"), r[0].Value, r[1].Value, r[2].Value, r[3].Value)
			}
		}
		write(t, dir, name, text)
		return name
	}
	evaluated := func(files ...string) outcome {
		return navtrial(dir, append([]string{"evaluate", "--trial", "trial.toml", "--json"}, files...)...).expect(t, 0)
	}
	isRight := func(o outcome, note string) {
		t.Helper()
		runs := o.runs(t)
		if len(runs) != 1 || runs[0].Verdict != result.Pass || math.Abs(float64(runs[0].Detail.(*result.Stopping).SMeasuredM)-wantM) > 3 ||
			strings.Contains(strings.Join(runs[0].Notes, " "), "could not be compared") != (note != "") || !strings.Contains(strings.Join(runs[0].Notes, " "), note) {
			t.Errorf("want %.1f m and %q:\n%.1500s", wantM, note, o.stdout)
		}
	}

	for _, fast := range []time.Duration{-1500 * time.Millisecond, 6 * time.Second, 2 * time.Hour, -400 * 24 * time.Hour} {
		isRight(evaluated(logOf("engine", fast, "gnss engine"), logOf("bridge", 0, "gnss compass")).expect(t, 0, "its clock differs"), "")
	}
	isRight(evaluated(fixTable("rtk.csv", "GPST", 18*time.Second), logOf("engine", 0, "engine")), "rtk, engine")
	for _, fast := range []time.Duration{-18 * time.Second, 18 * time.Second} {
		evaluated(fixTable("rtk.csv", "time", fast), logOf("engine", 0, "engine")).expect(t, 0, `"repeat"`, "seem to differ: rtk, engine")
	}
	evaluated(logOf("engine", 2*time.Hour, "engine"), logOf("bridge", 0, "gnss")).expect(t, 0, "engine.log runs from", "does not overlap")

	// The note is among the run's own lines.
	out := navtrial(dir, "evaluate", "--trial", "trial.toml", "--out", "out", logOf("engine", 0, "engine"), logOf("bridge", 0, "gnss")).expect(t, 0, "could not be compared")
	for _, file := range strings.Fields(out.stdout + out.stderr) {
		if strings.HasSuffix(file, ".run.zip") {
			navtrial(dir, "verify", file).expect(t, 0)
		}
	}

	var parts [3]strings.Builder
	for i, l := range lines {
		fmt.Fprintf(&parts[3*i/len(lines)], "%s\r\n", l.Text)
	}
	for i := range parts {
		write(t, dir, fmt.Sprint("hour-", i, ".nmea"), parts[i].String())
	}
	isRight(evaluated("hour-2.nmea", "hour-0.nmea", "hour-1.nmea"), "")
}
