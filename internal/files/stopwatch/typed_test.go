package stopwatch

import (
	"bufio"
	"fmt"
	"strings"
	"testing"

	"navtrial/internal/files/textfile"
	"navtrial/internal/model/crew"
)

func text(content string) *bufio.Reader {
	return bufio.NewReaderSize(strings.NewReader(content), textfile.HeadBytes)
}

func TestATypedSwerveIsReadOrRefusedWithItsCell(t *testing.T) {
	for row, want := range map[string]string{
		"BB;20;13;2:05":       "port 125",
		"Stb.;20;13;00:01:25": "starboard 85",
		"лев;-20;13;85,5":     "port 85.5",
		"port;20;13;2.05":     "t:2: t4_s = 2.05 s is quicker than any craft; for minutes and seconds, enter 125 or 2:05",
		"port;20;13;1,3":      "t:2: t4_s = 1,3 s is quicker than any craft; for minutes and seconds, enter 90 or 1:30",
		"port;20;13;01:25:00": "t:2: t4_s = 01:25:00 is hours and minutes",
		"port;20;13;00:55:00": "t:2: t4_s = 00:55:00 is hours and minutes",
		"port;20;130;85":      "t:2: speed = 130 is not right",
		"L;20;13;85":          `t:2: side = "L" is no side`,
		";20;13;85":           "t:2: side is empty",
		"port;20;;85":         "t:2: speed is empty",
	} {
		var got string
		if err := Swerves("t", text("side;rudder;speed;t4_s\n"+row), "", func(r crew.Readings) error { got = fmt.Sprint(r.Side, " ", r.Values["t4"]); return nil }); err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: %s", row, got)
		}
	}
}

func TestAPointIsReadInAnyAlphabetOrRefused(t *testing.T) {
	for cell, want := range map[string]string{"С": "C", "А": "A", "Ε": "E", "b": "B", "bridge": "", "7": "", "Д": "refused", "\xd1": "refused", "F": "refused"} {
		got := "refused"
		if rows, err := BankMarks("t", text("time_s;distance_m;point\n10;50;"+cell), ""); err == nil {
			got = rows[0].Point
		}
		if got != want {
			t.Errorf("%q: %q", cell, got)
		}
	}
	if _, err := BankMarks("t", text("time_s;distance_m\n00:00:00;0\n00:10:00;50\n00:26:00;120\n01:20:00;300"), ""); err == nil {
		t.Error("hours and minutes were taken")
	}
}

func TestADistanceWithAPointForThousandsIsRefused(t *testing.T) {
	sheet, _ := crew.SheetOf("stopping")
	if _, err := Value(sheet.Readings[2], "1.250"); err == nil || !strings.Contains(err.Error(), "1250 or 1.25") {
		t.Error(err)
	}
}
