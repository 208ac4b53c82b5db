// Package sensors turns bytes from ports and log files into stamped lines.
package sensors

import "time"

// Line is one line as it was received, without its line end.
type Line struct {
	UnixMs int64 // when its first byte arrived, by the recording PC's clock; 0 if nothing tells
	// SpreadMs is 0 for a measured stamp. For an estimated one it is the span that the line was placed in.
	SpreadMs int32
	Source   string
	Text     []byte
}

// AppendLog appends the line in navtrial's log format, with its line end.
func (l Line) AppendLog(to []byte) []byte {
	to = time.UnixMilli(l.UnixMs).UTC().AppendFormat(to, "2006-01-02T15:04:05.000Z")
	to = append(append(append(to, ' '), l.Source...), ' ')
	return append(append(to, l.Text...), '\n')
}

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
