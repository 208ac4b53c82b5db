package stopwatch

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"navtrial/internal/files/table"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// eachRow calls take for each row of a table taken by hand.
func eachRow(name string, text *bufio.Reader, codePage, wanted string, areHeadings func([]string) bool, take func(*table.Reader) error) error {
	t, err := table.Open(name, text, codePage, areHeadings)
	if err == table.ErrNoHeadings {
		return words.Error("headings-missing", "name", name, "cause", err, "wanted", wanted)
	} else if err != nil {
		return err
	}
	defer t.Close()
	for rows := 0; err == nil; rows++ {
		if err = t.Next(); err == io.EOF && rows == 0 {
			return words.Error("table-empty", "name", name)
		} else if err == nil && rows == crew.MaxRows {
			return t.Error("table-too-long", "most", crew.MaxRows)
		} else if err == nil {
			err = take(t)
		}
	}
	if err == io.EOF {
		return nil
	}
	return err
}

// seconds reads a stopwatch's seconds or minutes and seconds, or a time of day. isClock is set for hours and minutes.
func seconds(t *table.Reader, column int) (timeS float64, isClock bool, err error) {
	cell := t.Text(column)
	if timeS, is := minutesAndSeconds(cell); is {
		return timeS, false, nil
	}
	if stamp, ok := textfile.ParseStamp([]byte(cell)); ok && stamp.Length == len(cell) {
		return float64(stamp.UnixMs%86400_000) / 1000, true, nil
	}
	timeS, err = t.Number(column)
	return timeS, false, err
}

// asHours explains a time such as 1:25, which a spreadsheet keeps as 1 h 25 min.
func asHours(heading, cell string, timeS float64) error {
	return words.Error("time-taken-as-hours", "heading", heading, "cell", cell, "time_s", timeS/60)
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

// latin has the Latin letters for those that look the same on a Cyrillic or a Greek keyboard.
var latin = strings.NewReplacer("А", "A", "В", "B", "С", "C", "Е", "E", "а", "a", "с", "c", "е", "e", "Α", "A", "Β", "B", "Ε", "E")

// point is the letter in a cell. In a column of its own, any other lone letter is a slip.
func point(cell string, ownColumn bool) (string, error) {
	first, _, _ := strings.Cut(cell, " ")
	if ownColumn || utf8.RuneCountInString(cell) == 1 || utf8.RuneCountInString(first) == 2 && !unicode.IsLetter([]rune(first)[1]) {
		cell = latin.Replace(cell) // but В and С are words in a Russian remark
	}
	if parts := pointPattern.FindStringSubmatch(cell); parts != nil {
		return strings.ToUpper(parts[1] + parts[2]), nil
	}
	if letters := []rune(cell); len(letters) == 1 && unicode.IsLetter(letters[0]) && (ownColumn || letters[0] > unicode.MaxASCII) {
		return "", words.Error("no-such-point", "cell", cell)
	}
	return "", nil
}

// BankMarks reads the rows of a stopping report.
func BankMarks(name string, text *bufio.Reader, codePage string) (rows []crew.Passing, err error) {
	wholeMinutes := 0
	timeColumn := func(headings []string) int { return table.Column(headings, "time", "t", "seconds", "stopwatch") }
	err = eachRow(name, text, codePage, "time_s, river_km or distance_m, and point", func(headings []string) bool {
		column, _ := position(headings)
		return timeColumn(headings) >= 0 && column >= 0
	}, func(t *table.Reader) error {
		column, metres := position(t.Headings)
		timeS, isClock, timeErr := seconds(t, timeColumn(t.Headings))
		at, atErr := t.Number(column)
		rpm, rpmErr := t.Number(table.Column(t.Headings, "shaft", "engine", "rpm", "n"))
		if err := cmp.Or(timeErr, atErr, rpmErr); err != nil {
			return err
		}
		if isClock && math.Mod(timeS, 60) == 0 {
			wholeMinutes++
		}
		if wholeMinutes > 3 && wholeMinutes >= len(rows) {
			return t.InRow(asHours(t.Headings[timeColumn(t.Headings)], t.Text(timeColumn(t.Headings)), timeS))
		}
		row := crew.Passing{TimeS: result.Number(timeS), PositionM: result.Number(at * metres), RiverKm: result.Unknown, ShaftRPM: result.Number(rpm),
			Remark: t.Text(table.Column(t.Headings, "observations", "observation", "remarks", "remark", "notes", "note"))}
		if metres == 1000 {
			row.RiverKm = result.Number(at)
		}
		letter, own := row.Remark, table.Column(t.Headings, "point", "event")
		if own >= 0 {
			letter = t.Text(own)
		}
		var err error
		if row.Point, err = point(letter, own >= 0); err == nil {
			err = checkPassing(rows, row)
		}
		if err != nil {
			return t.InRow(err)
		}
		rows = append(rows, row)
		return nil
	})
	return rows, err
}

// fastestMps between two marks is beyond any craft in these tests, so it is a slip of the pen.
const fastestMps = 15

func checkPassing(before []crew.Passing, row crew.Passing) error {
	placed := slices.DeleteFunc(slices.Clone(before), func(r crew.Passing) bool { return !r.PositionM.Known() })
	n := len(placed)
	switch {
	case !row.TimeS.Known():
		return words.Error("row-untimed")
	case len(before) > 0 && row.TimeS < before[len(before)-1].TimeS:
		return words.Error("rows-out-of-order")
	case row.Point != "" && slices.ContainsFunc(before, func(r crew.Passing) bool { return r.Point == row.Point }):
		return words.Error("point-twice", "point", row.Point)
	case n > 0 && math.Abs(float64(row.PositionM-placed[n-1].PositionM)) > float64(fastestMps*(row.TimeS-placed[n-1].TimeS)+1):
		return words.Error("mark-too-far", "position_m", math.Abs(float64(row.PositionM-placed[n-1].PositionM)), "time_s", row.TimeS-placed[n-1].TimeS)
	case n > 1 && (row.PositionM-placed[n-1].PositionM)*(placed[n-1].PositionM-placed[0].PositionM) < 0:
		return words.Error("mark-behind")
	}
	return nil
}

// Swerves reads a table with a row for each evasive run, and passes each to take.
func Swerves(name string, text *bufio.Reader, codePage string, take func(crew.Readings) error) error {
	// No limit comes near longestS, so a whole number of minutes from there on was meant as seconds.
	const longestS = 600
	sheet, _ := crew.SheetOf(result.KindEvasive)
	column := func(headings []string, name string) int {
		if name == "speed" {
			return table.Column(headings, "approach", name)
		}
		return table.Column(headings, name)
	}
	return eachRow(name, text, codePage, "side, rudder_deg, approach_speed_kmh and t1_s to t4_s", func(headings []string) bool {
		return !slices.ContainsFunc([]string{"side", "rudder", "speed", "t4"}, func(name string) bool { return column(headings, name) < 0 })
	}, func(t *table.Reader) (err error) {
		r := crew.Readings{Kind: sheet.Kind, Values: map[string]float64{}}
		if r.Side, err = Side(t.Text(column(t.Headings, "side"))); err != nil {
			return t.Error("after-name", "name", t.Headings[column(t.Headings, "side")], "told", err)
		}
		for _, reading := range sheet.Readings {
			at := column(t.Headings, reading.Name)
			value, isClock, err := seconds(t, at)
			switch {
			case err != nil:
				return err
			case math.IsNaN(value) && reading.Needed:
				return t.Error("cell-empty", "headings", t.Headings[at])
			case math.IsNaN(value):
				continue
			case isClock && value >= longestS && math.Mod(value, 60) == 0:
				return t.InRow(asHours(t.Headings[at], t.Text(at), value))
			}
			if err := possible(reading, t.Text(at), value); err != nil {
				return t.Error("after-name", "name", t.Headings[at], "told", err)
			}
			r.Values[reading.Name] = value
		}
		if err := take(r); err != nil {
			return t.InRow(err)
		}
		return nil
	})
}
