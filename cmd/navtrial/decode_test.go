package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"navtrial/internal/simulate"
)

func readingsOf(t *testing.T, text string) (readings []string, said string) {
	path := filepath.Join(t.TempDir(), "own.log")
	os.WriteFile(path, []byte(text), 0o644)
	o := navtrial("", "decode", path).expect(t, 0)
	for line := range strings.Lines(o.stdout) {
		var r struct {
			Time, Source, Channel string
			Value                 float64
			Number                int
		}
		json.Unmarshal([]byte(line), &r)
		readings = append(readings, fmt.Sprintf("%s %s %s/%d=%.5g", r.Time, r.Source, r.Channel, r.Number, r.Value))
	}
	return readings, o.stderr
}

func TestNMEA2000IsReadInEachForm(t *testing.T) {
	messages := []struct {
		pgn        int
		data, want string
	}{
		{126992, "FFF08B50407EFE15", ""}, {129025, "B064E51EE0B07F03", "latitude_deg/0=51.835 longitude_deg/0=5.87"}, {129026, "01FC503B6801FFFF", "ground_speed_mps/0=3.6 course_deg/0=86.998"},
		{127251, "012BBDFBFFFFFFFF", "rate_of_turn_deg_min/0=-30"}, {127251, "02FDFFFF7FFFFFFF", ""}, {127250, "01ABC3FF7FFF7FFC", "heading_deg/0=287"},
		{127250, "01ABC3FF7FFF7FFD", "magnetic_heading_deg/0=287"}, {127250, "01ABC3FF7FAF00FD", "heading_deg/0=288"}, {127245, "FFFFFF7F5DF2FFFF", "rudder_deg/0=-20.002"},
		{127488, "01C112FFFF7FFFFF", "engine_rpm/1=1200.2"}, {127488, "00FEFFFFFF7FFFFF", ""}, {128259, "014501FFFF00FFFF", "water_speed_mps/0=3.25"},
		{128267, "01540100005802FF", "depth_m/0=3.4 depth_offset_m/0=0.6"}, {129026, "01FD503B6801FFFF", "ground_speed_mps/0=3.6"}, {130306, "01FD503B6801FFFF", ""},
	}
	spaced := func(data, separator string) string {
		return strings.Join(regexp.MustCompile("..").FindAllString(data, -1), separator)
	}
	for name, form := range map[string]func(i, pgn int, data string) string{
		"PCDIN": func(_, pgn int, data string) string {
			return simulate.Checksummed(fmt.Sprintf("PCDIN,%06X,00000000,23,%s", pgn, data))
		},
		"Yacht Devices": func(i, pgn int, data string) string {
			return fmt.Sprintf("03:00:00.%03d R %08X %s", i, 2<<26|pgn<<8|35, spaced(data, " "))
		},
		"candump": func(i, pgn int, data string) string {
			return fmt.Sprintf("(1000000000.%03d000) own %08X#%s", i, 2<<26|pgn<<8|35, data)
		},
		"canboat": func(i, pgn int, data string) string {
			return fmt.Sprintf("2011-11-24-22:42:04.%03d,2,%d,35,255,8,%s", i, pgn, strings.ToLower(spaced(data, ",")))
		},
	} {
		var text, want, got string
		for i, m := range messages {
			text, want = text+form(i, m.pgn, m.data)+"\r\n", want+" "+m.want
		}
		readings, said := readingsOf(t, text)
		for _, r := range readings {
			_, r, _ = strings.Cut(r, " own.35 ")
			got += " " + r
		}
		if !slices.Equal(strings.Fields(got), strings.Fields(want)) || !strings.HasPrefix(readings[0], "2026-06-15T10:15:00.000Z") || strings.Contains(said, "Damaged") || !strings.Contains(said, "PGN 130306") {
			t.Errorf("%s: %q; %s", name, readings, said)
		}
	}
}

func TestAStampIsFoundWhereverItStands(t *testing.T) {
	for _, form := range []string{"NMEA,%s,1781518500125", "%s\t2026-06-15T10:15:00.125Z", "%s;1781518500.125", "own\t2026:166:10:15:00.1250\t%s", "[Mon Jun 15 10:15:00.125 2026] %s",
		"Mon, 15 Jun 2026 12:15:00.125 +0200 %s", "own,in,2026-06-15 10:15:00.125,%s"} {
		readings, said := readingsOf(t, fmt.Sprintf(form, "$TIROT,12.0,A*08"))
		if !slices.Equal(readings, []string{"2026-06-15T10:15:00.125Z own rate_of_turn_deg_min/0=12"}) || said != "" {
			t.Errorf("%s: %q %s", form, readings, said)
		}
	}
}

func TestStatusesAndFurtherSentences(t *testing.T) {
	for body, want := range map[string]string{
		"TIROT,12.0,N": "", "IIRSA,5.0,N,6.0,X": "", "AGRSA,1.22,": "rudder_deg/0=1.22", "VDVBW,7.0,0.1,N,,,V": "", "HETHS,287.0,N": "", "ERRPM,S,0,250.4,,N": "", "WIMWV,42.0,T,7.5,M,N": "",
		"GPGLL,5012.79,N,00806.87,W,130711,N": "", "HCHDM,85.0,M": "magnetic_heading_deg/0=85", "HCHDM,,M": "",
		"AGHTD,V,10.5,L,S,N,,,,30.0,90.0,,,T,A,A,A,87.5": "rudder_order_deg/0=-10.5 heading_deg/0=87.5", "AGHTD,V,,R,S,N,,,,30.0,90.0,,,M,A,A,A,87.5": "magnetic_heading_deg/0=87.5",
		"PFEC,GPatt,294.7,-02.5,+00.4": "heading_deg/0=294.7 heel_deg/0=0.4", "PSAT,HPR,235410.50,89.58,3.35,,N": "heading_deg/0=89.58",
		"YXXDR,A,0.19,D,Pitch,A,0.34,D,Roll": "heel_deg/0=0.34", "IIXDR,C,,C,AIRTEMP,,A,-1.5,D,HEEL": "heel_deg/0=-1.5", "IIXDR,C,3.0,C,ROLL": "",
		"RCTRC,2,80.0,P,-12.0,D,180.0,B,C": "thruster_speed_order/2=80 azimuth_order_deg/2=180 pitch_order/2=-12", "RCTRD,2,,V,-12.0,D,": "pitch_deg/2=-12",
	} {
		readings, _ := readingsOf(t, simulate.Checksummed(body))
		if got := strings.TrimSpace(strings.ReplaceAll(strings.Join(readings, ""), " own", "")); got != want {
			t.Errorf("%s: %q, want %q", body, got, want)
		}
	}
}
