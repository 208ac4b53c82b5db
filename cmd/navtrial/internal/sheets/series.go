// Package sheets reads another logger's time series as a log.
package sheets

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"navtrial/evaluate"
	"navtrial/internal/files/table"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/trial"
	"navtrial/sensors"
)

const (
	dayMs = 86400_000
	// heldFixMs: a logger that writes faster than its receiver repeats the fix, which is no new one.
	heldFixMs = 1500
	// gpsAheadMs is the leap seconds by which GPS time has been ahead of UTC since 2017.
	gpsAheadMs = 18_000
)

var (
	sentencePattern = regexp.MustCompile(`[$!][A-Z]{4,6},`)
	tableName       = regexp.MustCompile(`(?i)\.(csv|tsv|xlsx)(\.gz)?$`)
	// A plain "GPS time" is mostly a receiver's UTC, so only the scale's own abbreviation counts.
	gpsTime     = regexp.MustCompile(`(^|_)gpst($|_)`)
	fixChannels = []string{"latitude_deg", "longitude_deg", "ground_speed_mps", "course_deg"}
)

// series turns a table's rows into plain lines, which the trial's signals map like a PLC's.
type series struct {
	*table.Reader
	trial                  *trial.Trial
	timeColumn, dateColumn int
	channels               []string // of each column; empty if it is not read

	lastMs, daysMs, fixMs int64
	backwards             int
	finer                 bool // than whole seconds
	fix                   string
}

// OpenLog reads a log of sentences or a time series, whichever the file is. Call done afterwards.
func OpenLog(name string, file io.Reader, t *trial.Trial) (log *sensors.Log, done func(), err error) {
	text, err := textfile.Unpack(file)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	isZip := textfile.IsZip(text)
	if head, _ := text.Peek(textfile.HeadBytes); isZip || !sentencePattern.Match(head) {
		s, isPlain := &series{trial: t}, strings.Count(string(head), "=") > 20
		if s.Reader, err = table.Open(name, text, t.Heading.Encoding, s.areHeadings); err == nil {
			return sensors.LogOf(name, s.next), s.Close, nil
		}
		if err != table.ErrNoHeadings {
			return nil, nil, err
		}
		if isZip || tableName.MatchString(name) && !isPlain && len(head) > 0 {
			return nil, nil, fmt.Errorf("%s: %w of a time and of a channel; in the trial file, name the time in instruments.time_column, "+
				"and give each column a [[signal]] with its heading as the field", name, err)
		}
	}
	log, err = sensors.NewLog(name, textfile.Text{Reader: text})
	return log, func() {}, err
}

func (s *series) areHeadings(headings []string) bool {
	s.dateColumn = slices.IndexFunc(headings, func(h string) bool { return h == "date" || h == "date_utc" || h == "utc_date" })
	s.timeColumn = table.Column(headings, "time", "timestamp", "datetime", "date_time", "utc_time", "utc", "t", "gpst")
	if own := s.trial.Instruments.TimeColumn; own != "" {
		s.timeColumn = slices.Index(headings, textfile.FieldName(own))
	}
	if s.timeColumn < 0 && s.trial.Instruments.TimeColumn == "" || s.timeColumn == s.dateColumn {
		s.timeColumn, s.dateColumn = s.dateColumn, -1
	}
	s.channels = make([]string, len(headings))
	for i, heading := range headings {
		s.channels[i] = evaluate.ChannelOf(s.trial, heading)
	}
	return s.timeColumn >= 0 && slices.ContainsFunc(s.channels, func(channel string) bool { return channel != "" })
}

func (s *series) next() (sensors.Line, error) {
	for {
		if err := s.Next(); err != nil {
			return sensors.Line{}, err
		}
		if !slices.ContainsFunc(s.Cells, func(cell string) bool { return cell != "" && strings.ContainsAny(cell[:1], "+-0123456789") }) {
			continue // the headings again, or a remark
		}
		line, err := s.stamp()
		if err == nil {
			line.Text, err = s.values(line.UnixMs)
		}
		if err != nil || len(line.Text) > 0 {
			return line, err
		}
	}
}

func (s *series) values(unixMs int64) (text []byte, err error) {
	var fix []byte
	for i, channel := range s.channels {
		if channel == "" {
			continue
		}
		if first := slices.Index(s.Headings, s.Headings[i]); first != i {
			return nil, s.InRow(fmt.Errorf("columns %d and %d are both %s; rename one", first+1, i+1, s.Headings[i]))
		}
		value, err := s.Number(i)
		if err != nil {
			return nil, err
		}
		to := &text
		if slices.Contains(fixChannels, channel) {
			to = &fix
		}
		if !math.IsNaN(value) {
			*to = append(strconv.AppendFloat(append(append(*to, s.Headings[i]...), '='), value, 'f', -1, 64), ';')
		}
	}
	if len(fix) > 0 && (string(fix) != s.fix || unixMs-s.fixMs >= heldFixMs) {
		text, s.fix, s.fixMs = append(text, fix...), string(fix), unixMs
	}
	return text, nil
}

func (s *series) stamp() (line sensors.Line, err error) {
	cell, heading := s.Cells[s.timeColumn], s.Headings[s.timeColumn]
	stamp, isStamp := textfile.ParseStamp([]byte(cell))
	if date := strings.TrimSuffix(s.Text(s.dateColumn), " 00:00:00"); date != "" && stamp.Dateless {
		cell = date + " " + cell
		stamp, isStamp = textfile.ParseStamp([]byte(cell))
	}
	elapsed, isNumber := textfile.ParseNumber(cell)
	_, unit, _ := strings.Cut(heading, "_")
	switch {
	case isStamp && stamp.Length == len(cell):
	case isNumber && elapsed >= 0 && elapsed < 1e9 && strings.HasSuffix(unit, "ms"):
		stamp = textfile.Stamp{UnixMs: dayMs + int64(elapsed)}
	case isNumber && elapsed > -dayMs/1000 && elapsed < 1e9 && (unit != "" || s.lastMs != 0 || elapsed < 20_000):
		stamp = textfile.Stamp{UnixMs: dayMs + int64(math.Round(elapsed*1000))}
	default:
		return line, s.InRow(fmt.Errorf("%s = %.40q is no time that can be read; write it as 2026-05-12 08:30:45.100, or as seconds under time_s", heading, cell))
	}
	if order := s.trial.Instruments.DateOrder; stamp.AmbiguousDate && order == "" {
		return line, s.InRow(fmt.Errorf("the date in %.40q can be read two ways; set instruments.date_order to day-first or month-first", cell))
	} else if at := time.UnixMilli(stamp.UnixMs).UTC(); stamp.AmbiguousDate && order == "month-first" {
		stamp.UnixMs = time.Date(at.Year(), time.Month(at.Day()), int(at.Month()), 0, 0, 0, 0, time.UTC).UnixMilli() + stamp.UnixMs%dayMs
	}
	if stamp.Dateless && stamp.UnixMs+s.daysMs < s.lastMs-dayMs/2 {
		s.daysMs += dayMs
	}
	if line.UnixMs = stamp.UnixMs + s.daysMs; isStamp && gpsTime.MatchString(heading) {
		line.UnixMs -= gpsAheadMs
	}
	if line.UnixMs > s.lastMs {
		s.backwards = 0
	} else if line.UnixMs < s.lastMs {
		if s.backwards++; s.backwards == 3 {
			return line, s.InRow(errors.New("the time runs backwards; sort the rows with the oldest first"))
		}
	}
	// A spreadsheet leaves out a fraction of zero.
	if s.finer = s.finer || !stamp.WholeSeconds; !s.finer && s.lastMs != 0 {
		line.SpreadMs = 1000
	}
	s.lastMs = line.UnixMs
	return line, nil
}
