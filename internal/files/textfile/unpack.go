package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// Limits on a file, far above real use: a week at 100 lines a second is 4 GiB.
const (
	maxBytes = 64 << 30
	// A log of sentences packs to a tenth or so; a thousandth is no log.
	maxPackingRatio = 200
	// HeadBytes can be peeked at in what Unpack returns.
	HeadBytes = 1 << 16
)

// ErrTooLarge ends the reading of a file beyond the limits.
var ErrTooLarge = fmt.Errorf("a log may unpack to %d GiB and %d times its size at most; check that it is a log, or split it", maxBytes>>30, maxPackingRatio)

// IsZip reports whether a file is a zip archive, as a workbook is.
func IsZip(r *bufio.Reader) bool {
	head, _ := r.Peek(4)
	return string(head) == "PK\x03\x04"
}

// Text marks what Unpack has returned.
type Text struct{ *bufio.Reader }

// Unpack is NewReader for a file that may be gzipped. A zip archive passes unchanged, and so does a Text.
func Unpack(r io.Reader) (*bufio.Reader, error) {
	if text, unpacked := r.(Text); unpacked {
		return text.Reader, nil
	}
	packed := &counter{r: r}
	buffered := bufio.NewReaderSize(packed, HeadBytes)
	var text io.Reader = buffered
	switch head, err := buffered.Peek(2); {
	case err != nil && err != io.EOF:
		return nil, err
	case IsZip(buffered):
		return buffered, nil
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		if text, err = gzip.NewReader(buffered); err != nil {
			return nil, errors.New("the gzip header is damaged; copy the file again")
		}
	}
	return bufio.NewReaderSize(&counter{r: NewReader(text), packed: packed}, HeadBytes), nil
}

// counter counts bytes. Its error stays, since a Peek would swallow it.
type counter struct {
	r      io.Reader
	bytes  int64
	packed *counter
	err    error
}

func (c *counter) Read(p []byte) (n int, err error) {
	if c.bytes > maxBytes || c.packed != nil && c.bytes > 32<<20 && c.bytes > maxPackingRatio*c.packed.bytes {
		c.err = ErrTooLarge
	}
	if c.err == nil {
		n, c.err = c.r.Read(p)
	}
	c.bytes += int64(n)
	return n, c.err
}
