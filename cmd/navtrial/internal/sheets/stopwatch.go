// Package sheets reads the tables that people bring: stopwatch readings, and another logger's time series.
package sheets

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"navtrial/internal/files/table"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
)

const maxHandRows = 2000

// eachRow calls take for each row of a table taken by hand.
func eachRow(name string, text *bufio.Reader, codePage, wanted string, areHeadings func([]string) bool, take func(*table.Reader) error) error {
	t, err := table.Open(name, text, codePage, areHeadings)
	if err == table.ErrNoHeadings {
		return fmt.Errorf("%s: %w; put %s above the readings", name, err, wanted)
	} else if err != nil {
		return err
	}
	defer t.Close()
	for rows := 0; err == nil; rows++ {
		if err = t.Next(); err == io.EOF && rows == 0 {
			return fmt.Errorf("%s has no row below its headings; enter the readings", name)
		} else if err == nil && rows == maxHandRows {
			return t.Errorf("a table taken by hand has %d rows at most; give a logger's file to `navtrial evaluate`", maxHandRows)
		} else if err == nil {
			err = take(t)
		}
	}
	if err == io.EOF {
		return nil
	}
	return err
}

var minutesPattern = regexp.MustCompile(`^(\d{1,3}):([0-5]\d(?:[.,]\d+)?)$`)

// seconds reads a stopwatch's seconds or minutes and seconds, or a time of day.
func seconds(t *table.Reader, column int) (float64, error) {
	cell := t.Text(column)
	if parts := minutesPattern.FindStringSubmatch(cell); parts != nil {
		minutes, _ := textfile.ParseNumber(parts[1])
		rest, _ := textfile.ParseNumber(parts[2])
		return 60*minutes + rest, nil
	}
	if stamp, ok := textfile.ParseStamp([]byte(cell)); ok && stamp.Length == len(cell) {
		return float64(stamp.UnixMs%dayMs) / 1000, nil
	}
	return t.Number(column)
}

// position is the column of the marks, and the metres in its unit.
func position(headings []string) (column int, metres float64) {
	for i, heading := range headings {
		words := strings.Split(heading, "_")
		switch last := words[len(words)-1]; {
		case slices.Contains([]string{"km", "kilometre", "kilometres", "kilometer", "rkm"}, last):
			return i, 1000
		case last == "m" && slices.Contains([]string{"distance", "position", "mark", "from", "s"}, words[0]):
			return i, 1
		}
	}
	return -1, 0
}

var pointPattern = regexp.MustCompile(`^(?:(?i:point\s+)?([A-Ea-e])\s*(?:$|[,:;.(=–-])|(?i:point\s+)?([A-E])\s)`)

// BankMarks reads the rows of a stopping report.
func BankMarks(name string, text *bufio.Reader, codePage string) (rows []crew.Passing, err error) {
	timeColumn := func(headings []string) int { return table.Column(headings, "time", "t", "seconds", "stopwatch") }
	err = eachRow(name, text, codePage, "time_s, river_km or distance_m, and point", func(headings []string) bool {
		column, _ := position(headings)
		return timeColumn(headings) >= 0 && column >= 0
	}, func(t *table.Reader) error {
		column, metres := position(t.Headings)
		timeS, timeErr := seconds(t, timeColumn(t.Headings))
		at, atErr := t.Number(column)
		rpm, rpmErr := t.Number(table.Column(t.Headings, "shaft", "engine", "rpm", "n"))
		if err := cmp.Or(timeErr, atErr, rpmErr); err != nil {
			return err
		}
		row := crew.Passing{TimeS: timeS, PositionM: at * metres, RiverKm: math.NaN(), ShaftRPM: rpm,
			Remark: t.Text(table.Column(t.Headings, "observations", "observation", "remarks", "remark", "notes", "note"))}
		if metres == 1000 {
			row.RiverKm = at
		}
		letter := row.Remark
		if own := table.Column(t.Headings, "point", "event"); own >= 0 {
			letter = t.Text(own)
		}
		if parts := pointPattern.FindStringSubmatch(letter); parts != nil {
			row.Point = strings.ToUpper(parts[1] + parts[2])
		}
		if err := checkPassing(rows, row); err != nil {
			return t.Errorf("%w", err)
		}
		rows = append(rows, row)
		return nil
	})
	return rows, err
}

// fastestMps between two marks is beyond any craft in these tests, so it is a slip of the pen.
const fastestMps = 15

func checkPassing(before []crew.Passing, row crew.Passing) error {
	placed := slices.DeleteFunc(slices.Clone(before), func(r crew.Passing) bool { return math.IsNaN(r.PositionM) })
	n := len(placed)
	switch {
	case math.IsNaN(row.TimeS):
		return errors.New("the row has no time; enter it, or remove the row")
	case len(before) > 0 && row.TimeS < before[len(before)-1].TimeS:
		return errors.New("the time is earlier than in the row above; correct it, or sort the rows")
	case row.Point != "" && slices.ContainsFunc(before, func(r crew.Passing) bool { return r.Point == row.Point }):
		return fmt.Errorf("point %s is in two rows; keep one", row.Point)
	case n > 0 && math.Abs(row.PositionM-placed[n-1].PositionM) > fastestMps*(row.TimeS-placed[n-1].TimeS)+1:
		return fmt.Errorf("the mark is %.0f m from the one before, in %.1f s; check the position, the time and their units",
			math.Abs(row.PositionM-placed[n-1].PositionM), row.TimeS-placed[n-1].TimeS)
	case n > 1 && (row.PositionM-placed[n-1].PositionM)*(placed[n-1].PositionM-placed[0].PositionM) < 0:
		return errors.New("the mark lies behind the one before; correct it, or end the table at E")
	}
	return nil
}

// Swerve is an evasive run taken by hand. t1 to t3 may be NaN.
type Swerve struct {
	Side                   string
	RudderDeg, ApproachKmh float64
	TimesS                 [4]float64
}

// Side reads the usual names of a side; it is empty for any other word.
func Side(word string) string {
	return map[string]string{"starboard": result.Starboard, "stbd": result.Starboard, "sb": result.Starboard,
		"port": result.Port, "ps": result.Port}[strings.ToLower(word)]
}

// Swerves reads a table with a row for each evasive run, and passes each to take.
func Swerves(name string, text *bufio.Reader, codePage string, take func(Swerve) error) error {
	columns := func(headings []string) []int {
		return []int{table.Column(headings, "side"), table.Column(headings, "rudder"), table.Column(headings, "approach", "speed"), table.Column(headings, "t4")}
	}
	return eachRow(name, text, codePage, "side, rudder_deg, approach_speed_kmh and t1_s to t4_s",
		func(headings []string) bool { return !slices.Contains(columns(headings), -1) },
		func(t *table.Reader) error {
			var faults [6]error
			at := columns(t.Headings)
			s := Swerve{Side: Side(t.Text(at[0]))}
			s.RudderDeg, faults[0] = t.Number(at[1])
			s.ApproachKmh, faults[1] = t.Number(at[2])
			for i := range s.TimesS {
				s.TimesS[i], faults[2+i] = seconds(t, table.Column(t.Headings, fmt.Sprint("t", i+1)))
			}
			if err := cmp.Or(faults[:]...); err != nil {
				return err
			}
			if s.Side == "" || math.IsNaN(s.RudderDeg+s.ApproachKmh+s.TimesS[3]) {
				return t.Errorf("a run needs its side (starboard or port), rudder angle, approach speed and t4; enter them")
			}
			if err := take(s); err != nil {
				return t.Errorf("%w", err)
			}
			return nil
		})
}
