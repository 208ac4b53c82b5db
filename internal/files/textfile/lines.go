package textfile

import (
	"bufio"
	"bytes"
	"io"
)

// Lines reads lines as SplitLines cuts them, but takes them from the scanner a bufferful at a time.
type Lines struct {
	scanner *bufio.Scanner
	rest    []byte
	hasCR   bool
}

// NewLines reads lines of up to maxBytes.
func NewLines(r io.Reader, maxBytes int) *Lines {
	l := &Lines{scanner: bufio.NewScanner(r)}
	l.scanner.Buffer(make([]byte, 2*HeadBytes), maxBytes) // a read larger than Unpack's buffer is not copied through it
	l.scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		end := bytes.LastIndexByte(data, '\n') + 1
		if end == 0 {
			end, _, _ = SplitLines(data, atEOF)
		}
		if end == 0 {
			return 0, nil, nil
		}
		return end, data[:end], nil
	})
	return l
}

// Next is the following line without its end, valid until the next call.
func (l *Lines) Next() (line []byte, more bool) {
	if len(l.rest) == 0 {
		if !l.scanner.Scan() {
			return nil, false
		}
		l.rest = l.scanner.Bytes()
		l.hasCR = bytes.IndexByte(l.rest, '\r') >= 0
	}
	if !l.hasCR {
		if end := bytes.IndexByte(l.rest, '\n'); end >= 0 {
			line, l.rest = l.rest[:end], l.rest[end+1:]
			return line, true
		}
	}
	taken, line, _ := SplitLines(l.rest, true)
	l.rest = l.rest[taken:]
	return line, true
}

// Err is what ended the reading, or nil at the end of the text.
func (l *Lines) Err() error { return l.scanner.Err() }
