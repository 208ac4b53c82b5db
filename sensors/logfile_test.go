package sensors

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"

	"navtrial/internal/simulate"

	"golang.org/x/text/encoding/unicode"
)

func readLogs(texts ...string) (string, error) {
	var logs []*Log
	for i, text := range texts {
		log, err := NewLog(fmt.Sprintf("file%d.log", i), strings.NewReader(text))
		if err != nil {
			return "", err
		}
		logs = append(logs, log)
	}
	var out []byte
	err := Merge(logs, func(l Line) { out = l.AppendLog(out) })
	return string(out), err
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	io.WriteString(w, text)
	w.Close()
	return packed.String()
}

const rot = "$TIROT,12.0,A*08"

var logForms = map[string]string{
	"2026-06-15T10:15:00.500Z rot " + rot:  "rot",
	"2026-06-15T10:15:00.5000Z " + rot:     "file0",
	"2026-06-15 10:15:00.5\t" + rot:        "file0",
	"2026-06-15 12:15:00,500+02:00," + rot: "file0",
	"15.06.2026 10:15:00,500;" + rot:       "file0",
	"6/15/2026 10:15:00.500 AM " + rot:     "file0",
	"15-Jun-2026 10:15:00.500 " + rot:      "file0",
	"[2026/06/15 10:15:00.500] " + rot:     "file0",
	"1781518500.5 " + rot:                  "file0",
	`\s:gyro,c:1781518500*39\` + rot:       "gyro", // a whole second: placed in its middle
	`\s:gyro,c:1781518500500*0C\` + rot:    "gyro",
	"1781518500500;N;" + rot:               "file0",
	"received_at,protocol,msg_type,source,raw_data\n" + `2026-06-15T10:15:00.500Z,NMEA0183,TIROT,COM3,"` + rot + `"`: "file0",
	"=~=~=~=~=~= PuTTY log 2026.06.15 10:15:00 =~=~=~=~=\n# a comment\n\n2026-06-15T10:15:00.500Z " + rot:            "file0",
}

func TestLogFormsHoweverSaved(t *testing.T) {
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) func(string) string {
		return func(s string) string { encoded, _ := unicode.UTF16(order, bom).NewEncoder().String(s); return encoded }
	}
	for name, save := range map[string]func(string) string{
		"plain":       func(s string) string { return s },
		"no last end": strings.TrimSpace,
		"CRLF":        func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":          func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"BOM":         func(s string) string { return "\ufeff" + s },
		"gzip":        gzipped,
		"UTF-16":      utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":   utf16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for text, source := range logForms {
			if got, err := readLogs(save(text + "\n")); err != nil || got != "2026-06-15T10:15:00.500Z "+source+" "+rot+"\n" {
				t.Errorf("%s, %q: %q, %v", name, text, got, err)
			}
		}
	}
}

const (
	fixAt0 = "$GPRMC,101500,A,5150.1000,N,00552.2000,E,7.0,87.0,150626,,*16"
	fixAt1 = "$GPRMC,101501,A,5150.1000,N,00552.2000,E,7.0,87.0,150626,,*17"
)

func withSum(sentence string) string {
	body := sentence[1:strings.IndexByte(sentence, '*')]
	return simulate.Checksummed(body)
}

func TestBareLinesArePlacedBetweenFixes(t *testing.T) {
	got, _ := readLogs(withSum(fixAt0) + "\n" + rot + "\n" + withSum(fixAt1) + "\n")
	if !strings.Contains(got, "2026-06-15T10:15:00.600Z file0 "+rot) {
		t.Error(got)
	}
}

func TestAStepOfTheLoggersClockIsTakenOut(t *testing.T) {
	for _, stepped := range []string{"11:15:01.100", "09:15:01.100"} {
		got, _ := readLogs("2026-06-15T10:15:00.100Z " + withSum(fixAt0) + "\n2026-06-15T" + stepped + "Z " + withSum(fixAt1) + "\n")
		if !strings.Contains(got, "T10:15:01.100Z") {
			t.Error(got)
		}
	}
}

func TestOurOwnStampsAreReadAcrossMinutesAndALeapSecond(t *testing.T) {
	var log string
	for _, stamp := range strings.Fields("2016-12-31T23:58:09.001 2016-12-31T23:58:59.999 2016-12-31T23:59:00.000 2016-12-31T23:59:60.250 2016-12-31T23:59:59.900 2017-01-01T00:00:10.500") {
		log += stamp + "Z rot " + rot + "\n"
	}
	if got, _ := readLogs(log); got != strings.Replace(log, "2016-12-31T23:59:60", "2017-01-01T00:00:00", 1) {
		t.Error(got)
	}
}

func TestLogsMergeByTime(t *testing.T) {
	got, _ := readLogs("1781518500100 $A\n1781518500300 $C\n", "1781518500200 $B\n")
	if a, b, c := strings.Index(got, "$A"), strings.Index(got, "$B"), strings.Index(got, "$C"); !(0 < a && a < b && b < c) {
		t.Error(got)
	}
}

func TestEstimatedStampsSurviveARoundTrip(t *testing.T) {
	lines := []Line{{1781518500100, 1000, "a", []byte(rot)}, {1781518500200, 0, "a", []byte(rot)}}
	log, _ := NewLog("x", bytes.NewReader(AppendLog(nil, lines)))
	i := 0
	Merge([]*Log{log}, func(l Line) {
		if l.UnixMs != lines[i].UnixMs || l.SpreadMs != lines[i].SpreadMs {
			t.Errorf("line %d: %+v", i, l)
		}
		i++
	})
	if i != len(lines) {
		t.Errorf("%d lines", i)
	}
}

func TestLogLimits(t *testing.T) {
	for want, text := range map[string]string{
		"file0.log:2: the line is longer than 1 MiB": rot + "\n" + strings.Repeat("x", 2<<20),
		"times its size at most":                     strings.Repeat(gzipped(strings.Repeat("#"+strings.Repeat(" ", 1022)+"\n", 1024)), 40),
		"gzip header is damaged":                     "\x1f\x8b\x00\x00",
	} {
		if _, err := readLogs(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestACutOffGzipGivesWhatItHolds(t *testing.T) {
	packed := gzipped(strings.Repeat("2026-06-15T10:15:00.500Z rot "+rot+"\n", 100))
	log, _ := NewLog("cut.gz", strings.NewReader(packed[:len(packed)-4]))
	count := 0
	if err := Merge([]*Log{log}, func(Line) { count++ }); err != nil || count != 100 || !strings.Contains(log.Warning(), "cut off") {
		t.Errorf("%d lines, %v, %q", count, err, log.Warning())
	}
}

func FuzzLog(f *testing.F) {
	for text := range logForms {
		f.Add(text + "\n" + withSum(fixAt0) + "\n" + rot + "\n" + withSum(fixAt1))
	}
	f.Add(gzipped(rot))
	f.Fuzz(func(t *testing.T, text string) {
		log, err := NewLog("fuzz.log", strings.NewReader(text))
		if err != nil {
			return
		}
		Merge([]*Log{log}, func(l Line) {
			if !ValidSourceName(l.Source) || l.SpreadMs < 0 {
				t.Fatalf("%+v", l)
			}
		})
	})
}
