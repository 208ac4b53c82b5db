package evaluate_test

import (
	"bytes"
	"math"
	"os"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/sensors"
)

func canboat(t *testing.T, name string) (lines []sensors.Line) {
	file, err := os.Open("../../shared/logs/" + name + ".raw.gz")
	if err != nil {
		t.Skipf("the recording %s is not beside this checkout", name)
	}
	defer file.Close()
	log, _ := sensors.NewLog("bus", file)
	for line, err := log.Next(); err == nil; line, err = log.Next() {
		line.Text = bytes.Clone(line.Text)
		lines = append(lines, line)
	}
	return lines
}

// The lags are those that the recordings' own description gives.
func TestARealSatelliteCompassLagsItsOwnHeading(t *testing.T) {
	for name, lagS := range map[string]float64{"canboat-scx20-figure8": 8.8, "canboat-scx20-tight-turns": 8.6} {
		lines := canboat(t, name)
		// The clock decides where in a turn each lesson falls.
		for laterMs := int64(0); laterMs < 60_000; laterMs += 5_000 {
			engine := evaluate.New(nil, func(result.Event) {})
			for _, line := range lines {
				if line.UnixMs += laterMs; engine.Feed(line) {
					t.Fatalf("%s is damaged", line.Text)
				}
			}
			lags, rate := map[string]float64{}, engine.Live(lines[len(lines)-1].UnixMs + laterMs).Witnesses[0]
			for _, f := range rate.Findings {
				if own, told := f.Values["lag_s"].(float64); told && (f.Code == "rate-compared" || f.Code == "rate-rival-late") {
					lags[f.Source] = own
				}
			}
			t.Log(name, lags)
			if prompt, chosen := lags["bus.27"]; math.Abs(lags["bus.52"]-lagS) > 0.5 || !chosen || math.Abs(prompt) > 0.5 {
				t.Errorf("%s, %d ms later: %+v", name, laterMs, rate)
			}
		}
	}
}
