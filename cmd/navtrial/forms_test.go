package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

// TestEveryFormOfInputVerifies has the rate of turn in a file of each form, beside the other instruments.
func TestEveryFormOfInputVerifies(t *testing.T) {
	t.Parallel()
	const iso, pgn = "2006-01-02T15:04:05.000Z", 127251
	bytesOf := func(sentence, format, separator string) string {
		degMin, _ := strconv.ParseFloat(strings.Split(sentence, ",")[1], 64)
		var all []string
		for _, b := range append(binary.LittleEndian.AppendUint32([]byte{1}, uint32(int32(degMin/60*math.Pi/180/3.125e-8))), 255, 255, 255) {
			all = append(all, fmt.Sprintf(format, b))
		}
		return strings.Join(all, separator)
	}
	plain := func(layout string) func(time.Time, string) string {
		return func(at time.Time, s string) string {
			return fmt.Sprintf("%s,2,%d,35,255,8,%s", at.Format(layout), pgn, bytesOf(s, "%02x", ","))
		}
	}
	for name, form := range map[string]func(at time.Time, sentence string) string{
		"time first": func(at time.Time, s string) string { return at.Format("02.01.2006 15:04:05,000;") + s },
		"time last":  func(at time.Time, s string) string { return fmt.Sprintf("NMEA,%s,%d", s, at.UnixMilli()) },
		"TAG block": func(at time.Time, s string) string {
			return `\` + simulate.Checksummed(fmt.Sprintf("s:gyro,c:%d", at.UnixMilli()))[1:] + `\` + s
		},
		"Signal K": func(at time.Time, s string) string { return fmt.Sprintf("%d;N;%s", at.UnixMilli(), s) },
		"OpenCPN":  func(at time.Time, s string) string { return fmt.Sprintf(`%s,NMEA0183,,"%s"`, at.Format(iso), s) },
		"PCDIN": func(at time.Time, s string) string {
			return at.Format(iso) + " " + simulate.Checksummed(fmt.Sprintf("PCDIN,%06X,00000000,23,%s", pgn, bytesOf(s, "%02X", "")))
		},
		"Yacht Devices": func(at time.Time, s string) string {
			return fmt.Sprintf("%s bus %s R %08X %s", at.Format(iso), at.Format("15:04:05.000"), 2<<26|pgn<<8|35, bytesOf(s, "%02X", " "))
		},
		"candump": func(at time.Time, s string) string {
			return fmt.Sprintf("(%d.%06d) can0 %08X#%s", at.Unix(), at.Nanosecond()/1000, 2<<26|pgn<<8|35, bytesOf(s, "%02X", ""))
		},
		"canboat": plain(iso), "canboat with a dash": plain("2006-01-02-15:04:05.000"), "canboat with a space": plain("2006-01-02 15:04:05.000"),
		"table": func(at time.Time, s string) string { return at.Format(iso) + "," + strings.Split(s, ",")[1] },
		"bare":  nil,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir, scenario := t.TempDir(), simulate.Standard(simulate.Steady(20), simulate.Evasive(20))
			var others []byte
			rates := map[string]string{"table": "time,rate_of_turn_deg_min\n"}[name]
			simulated.Record(scenario, func(line sensors.Line) {
				switch {
				case form == nil:
					others = append(append(others, line.Text...), '\n')
				case strings.Contains(string(line.Text), "ROT,"):
					rates += form(time.UnixMilli(line.UnixMs).UTC(), string(line.Text)) + "\r\n"
				default:
					others = line.AppendLog(others)
				}
			})
			write(t, dir, "trial.toml", scenario.TrialFile())
			write(t, dir, "day.log", string(others))
			if form != nil {
				write(t, dir, "rates.log", rates)
			}
			runs := navtrial(dir, "evaluate", "--trial", "trial.toml", "--json", "--out", "out", "*.log").expect(t, 0).runs(t)
			if len(runs) != 1 || runs[0].Verdict != "pass" {
				t.Fatalf("%+v", runs)
			}
			navtrial(dir, "verify", "out").expect(t, 0, "OK")
		})
	}
}

func TestATrialRecordOfFormatVersion1Verifies(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	os.CopyFS(filepath.Join(dir, "out"), os.DirFS("testdata/record-version-1"))
	navtrial(dir, "verify", "out").expect(t, 0, "OK", "Amendment 1", "Müller", "8801df18d61982d79e0950c94f2ae6e02a225263db5a54e6fe33ad9cad6b76cd")
}
