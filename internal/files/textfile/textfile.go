// Package textfile reads text however Windows or a spreadsheet saved it.
package textfile

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// NewReader drops a byte-order mark and turns UTF-16 into UTF-8. All other bytes pass unchanged.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(64) // an error comes again at the first Read
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		buffered.Discard(3)
	case bytes.HasPrefix(head, []byte("\xff\xfe")) && bytes.Count(head, []byte{0}) > 0 || everyOtherIsZero(head, 1):
		return transform.NewReader(buffered, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder())
	case bytes.HasPrefix(head, []byte("\xfe\xff")) && bytes.Count(head, []byte{0}) > 0 || everyOtherIsZero(head, 0):
		return transform.NewReader(buffered, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder())
	}
	return buffered
}

// everyOtherIsZero recognises mostly Latin UTF-16 that has no byte-order mark.
func everyOtherIsZero(head []byte, at int) bool {
	pairs, matching := len(head)/2, 0
	for i := range pairs {
		if head[2*i+at] == 0 && head[2*i+1-at] != 0 {
			matching++
		}
	}
	return pairs >= 4 && matching*4 >= pairs*3
}

// WithLF ends each line of a whole text in LF, and drops the end-of-file marks that old editors leave.
func WithLF(text []byte) []byte {
	text = bytes.ReplaceAll(bytes.TrimRight(text, "\x1a\x00"), []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
}

// SplitLines is a bufio.SplitFunc for lines that end in LF, CR LF or CR.
func SplitLines(data []byte, atEOF bool) (int, []byte, error) {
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
