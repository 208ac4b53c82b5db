package evaluate_test

import (
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
)

// canboat gives the rates and headings of an NMEA 2000 recording as plain lines, with a source for each sender.
func canboat(t *testing.T, name string) (lines []sensors.Line) {
	file, err := os.Open("../../shared/logs/" + name + ".raw.gz")
	if err != nil {
		t.Skipf("the recording %s is not beside this checkout", name)
	}
	defer file.Close()
	unpacked, _ := gzip.NewReader(file)
	for rows := bufio.NewScanner(unpacked); rows.Scan(); {
		columns := strings.Split(rows.Text(), ",")
		at, err := time.Parse(time.RFC3339, columns[0])
		if err != nil {
			continue
		}
		data, _ := hex.DecodeString(strings.Join(columns[6:], ""))
		line := sensors.Line{UnixMs: at.UnixMilli(), Source: "sender" + columns[3]}
		switch columns[2] {
		case "127251":
			line.Text = fmt.Append(nil, "rate_of_turn_deg_min=", float64(int32(binary.LittleEndian.Uint32(data[1:])))*3.125e-8*60*180/math.Pi)
		case "127257":
			line.Text = fmt.Append(nil, "heading_deg=", float64(int16(binary.LittleEndian.Uint16(data[1:])))*1e-4*180/math.Pi)
		default:
			continue
		}
		lines = append(lines, line)
	}
	return lines
}

// The lags are those that the recordings' own description gives.
func TestARealSatelliteCompassLagsItsOwnHeading(t *testing.T) {
	for name, lagS := range map[string]float64{"canboat-scx20-figure8": 8.8, "canboat-scx20-tight-turns": 8.6} {
		engine, lines := evaluate.New(parseTrial(t, sim.Standard().TrialFile()), func(result.Event) {}), canboat(t, name)
		for _, line := range lines {
			engine.Feed(line)
		}
		lags, rate := map[string]float64{}, engine.Live(lines[len(lines)-1].UnixMs).Witnesses[0]
		for _, f := range rate.Findings {
			if own, told := f.Values["lag_s"].(float64); told && (f.Code == "rate-compared" || f.Code == "rate-rival-late") {
				lags[f.Source] = own
			}
		}
		t.Log(name, lags)
		if prompt, chosen := lags["sender27"]; math.Abs(lags["sender52"]-lagS) > 0.5 || !chosen || math.Abs(prompt) > 0.5 {
			t.Errorf("%s: %+v", name, rate)
		}
	}
}
