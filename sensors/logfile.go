package sensors

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"navtrial/internal/textfile"
)

// Limits on a log, far above real use: a week at 100 lines a second is 4 GiB.
const (
	maxLogLineBytes = 1 << 20
	maxLogBytes     = 64 << 30
	// A log of sentences packs to a tenth or so; a thousandth is no log.
	maxPackingRatio = 200
	maxLogSources   = 256
)

// Log reads a log file in any form that docs/logs.md lists, plain or gzipped.
type Log struct {
	name    string
	source  string // for lines that name none
	sources map[string]string
	lines   *bufio.Scanner
	packed  *countingReader
	number  int
	bytes   int64
	cutOff  bool
	// placedMs is the spread that a run file states for the stamps that follow, which are estimates.
	placedMs int32
}

// NewLog starts reading a log. The name stands in messages, and for the source where a line names none.
func NewLog(name string, r io.Reader) (*Log, error) {
	log := &Log{name: name, source: sourceFromFileName(name), sources: map[string]string{}, packed: &countingReader{r: r}}
	buffered := bufio.NewReaderSize(log.packed, 1<<16)
	head, err := buffered.Peek(4)
	var text io.Reader = buffered
	switch {
	case err != nil && err != io.EOF:
		return nil, fmt.Errorf("%s: %w", name, err)
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		if text, err = gzip.NewReader(buffered); err != nil {
			return nil, fmt.Errorf("%s: the gzip header is damaged (%v); copy the file again", name, err)
		}
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return nil, fmt.Errorf("%s is a zip archive; unpack it and give the log inside", name)
	}
	log.lines = bufio.NewScanner(textfile.NewReader(text))
	log.lines.Buffer(make([]byte, 1<<16), maxLogLineBytes)
	log.lines.Split(splitAtAnyLineEnd)
	return log, nil
}

// Next returns the next line with the stamp that the file gives it, and io.EOF after the last.
// The text is valid until the next call. Comments and titles are passed over.
func (l *Log) Next() (Line, error) {
	for l.lines.Scan() {
		l.number++
		l.bytes += int64(len(l.lines.Bytes())) + 1
		if l.bytes > maxLogBytes || l.bytes > 32<<20 && l.bytes > maxPackingRatio*l.packed.bytes {
			return Line{}, fmt.Errorf("%s:%d: a log may unpack to %d GiB and %d times its size at most; check that it is a log, or split it",
				l.name, l.number, maxLogBytes>>30, maxPackingRatio)
		}
		if line, ok := l.parse(l.lines.Bytes()); ok {
			return line, nil
		}
	}
	switch err := l.lines.Err(); {
	case err == nil:
		return Line{}, io.EOF
	case errors.Is(err, io.ErrUnexpectedEOF):
		l.cutOff = true // as a power cut leaves it: what came before is sound
		return Line{}, io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		return Line{}, fmt.Errorf("%s:%d: the line is longer than 1 MiB; check that the file is a log of NMEA sentences", l.name, l.number+1)
	default:
		return Line{}, fmt.Errorf("%s:%d: %w; copy the file again", l.name, l.number+1, err)
	}
}

// Warning says what was wrong with a file that could be read all the same, or is empty.
func (l *Log) Warning() string {
	if l.cutOff {
		return fmt.Sprintf("%s:%d: the gzip file is cut off here; the lines before were read", l.name, l.number)
	}
	return ""
}

func splitAtAnyLineEnd(data []byte, atEOF bool) (int, []byte, error) {
	// A file with CR alone has no LF to stop the search, so look near first.
	near := data[:min(len(data), 512)]
	end := bytes.IndexByte(near, '\n')
	if end < 0 {
		end = bytes.IndexAny(data, "\r\n")
	} else if cr := bytes.IndexByte(near[:end], '\r'); cr >= 0 {
		end = cr
	}
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0 || data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case data[end] == '\r' && end+1 < len(data) && data[end+1] == '\n':
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

func sourceFromFileName(name string) string {
	base := strings.TrimSuffix(filepath.Base(name), ".gz")
	base = strings.Map(func(r rune) rune {
		if r < 0x80 && ValidSourceName(string(r)) {
			return r
		}
		return '_'
	}, strings.TrimSuffix(base, filepath.Ext(base)))
	if base == "" || base == "-" {
		return "log"
	}
	return base[max(0, len(base)-32):]
}

type countingReader struct {
	r     io.Reader
	bytes int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.bytes += int64(n)
	return n, err
}
