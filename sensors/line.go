// Package sensors turns bytes from ports and log files into stamped lines.
package sensors

import (
	"bytes"
	"fmt"
	"time"

	"navtrial/internal/model/crew"
)

// No port may take the name of these sources.
const (
	NoteSource = "navtrial"  // notes of gaps
	CrewSource = crew.Source // buttons pressed on the page
)

const stampLayout = "2006-01-02T15:04:05.000Z"

// DisorderMs is how far out of order the lines of different ports may finish; a larger step back is a new clock.
const DisorderMs = 5000

// Line is one line as it was received, without its line end.
type Line struct {
	UnixMs int64 // when its first byte arrived, by the recording PC's clock; 0 if nothing tells
	// SpreadMs is 0 for a measured stamp. For an estimated one it is the span that the line was placed in.
	SpreadMs int32
	Source   string
	Text     []byte
}

// IsOwn reports whether the line is a note or a crew's action, not an instrument's.
func (l Line) IsOwn() bool {
	return len(l.Text) > 0 && (l.Text[0] == '#' && l.Source == NoteSource || l.Text[0] == '{' && l.Source == CrewSource)
}

// AppendLog appends the line in navtrial's log format, with its line end.
func (l Line) AppendLog(to []byte) []byte {
	to = time.UnixMilli(l.UnixMs).UTC().AppendFormat(to, stampLayout)
	to = append(append(append(to, ' '), l.Source...), ' ')
	return append(append(to, l.Text...), '\n')
}

const spreadComment = "# The times below are estimates. Their spread in ms is "

// AppendLog appends lines in navtrial's log format, with a comment wherever their spread changes.
func AppendLog(to []byte, lines []Line) []byte {
	spreadMs := int32(0)
	for _, line := range lines {
		if line.SpreadMs != spreadMs {
			to, spreadMs = fmt.Appendf(to, "%s%d\n", spreadComment, line.SpreadMs), line.SpreadMs
		}
		to = line.AppendLog(to)
	}
	return to
}

// GapNote is the line that records missing lines. It stands at the gap's end.
func GapNote(fromMs, toMs int64, cause string) Line {
	return Line{UnixMs: toMs, Source: NoteSource,
		Text: fmt.Appendf(nil, "# gap of %.1f s since %s: %s", float64(toMs-fromMs)/1000, time.UnixMilli(fromMs).UTC().Format(stampLayout), cause)}
}

const (
	learntNote  = "# learnt earlier: "
	restartNote = "# the logger was started again"
)

// LearntNote is the text of a note that hands on what the day has taught.
func LearntNote(learnt []byte) []byte { return append([]byte(learntNote), learnt...) }

// Learnt is what LearntNote was given, or nil for any other line.
func (l Line) Learnt() []byte {
	if learnt, is := bytes.CutPrefix(l.Text, []byte(learntNote)); is && l.Source == NoteSource {
		return learnt
	}
	return nil
}

// RestartNote is the line that parts two recordings in one log.
func RestartNote(unixMs int64) Line {
	return Line{UnixMs: unixMs, Source: NoteSource, Text: []byte(restartNote)}
}

// IsRestart reports whether the line is a RestartNote.
func (l Line) IsRestart() bool { return l.Source == NoteSource && string(l.Text) == restartNote }

// ValidSourceName reports whether a name can stand in the log format: 1 to 32 letters, digits, '-', '_' or '.'.
func ValidSourceName(name string) bool {
	for _, c := range []byte(name) {
		if !isLetter(c) && !isDigit(c) && c != '-' && c != '_' && c != '.' {
			return false
		}
	}
	return len(name) >= 1 && len(name) <= 32
}

func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }
