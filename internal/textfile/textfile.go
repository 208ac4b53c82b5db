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
