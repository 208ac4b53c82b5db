package sensors

import (
	"bytes"
	"context"
	"slices"
	"time"

	"navtrial/sensors/nmea"
)

// maxLineBytes is fifty times the standard's longest sentence. Longer runs of bytes are stored in pieces.
const maxLineBytes = 4096

// maxLineMs ends a line that never does, as at a wrong baud rate, before its stamp falls far behind others.
const maxLineMs = 1200

// Framer cuts a source's bytes into lines at CR or LF, or where a sentence begins without them, and stamps each at its first byte.
type Framer struct {
	Source string
	Emit   func(Line) // owns the line's text

	pending []byte
	firstMs int64
}

// Write takes the bytes that arrived at one moment.
func (f *Framer) Write(data []byte, unixMs int64) {
	if unixMs-f.firstMs > maxLineMs {
		f.Flush()
	}
	for _, c := range data {
		if c == '\n' || c == '\r' {
			f.Flush()
			continue
		}
		if (c == '$' || c == '!' || c == '\\') && f.endsBefore(c, unixMs) {
			f.Flush()
		}
		if len(f.pending) == maxLineBytes {
			f.cut(unixMs)
		}
		if len(f.pending) == 0 {
			f.firstMs = unixMs
		}
		f.pending = append(f.pending, c)
	}
}

// endsBefore reports whether a character that may begin a sentence or its TAG block does so.
func (f *Framer) endsBefore(c byte, unixMs int64) bool {
	own := bytes.TrimPrefix(f.pending, []byte(nmea.DatagramHeader))
	if len(own) > 0 && own[0] == '\\' {
		own = own[bytes.LastIndexByte(own, '\\')+1:]
	}
	if n := len(own); n == 0 || own[0] == '$' || own[0] == '!' {
		return n > 0 && (c == '$' || n > 3 && own[n-3] == '*')
	}
	// Binary frames or noise must not lend a sentence their earlier stamp.
	return c == '$' && unixMs > f.firstMs && slices.ContainsFunc(own, func(c byte) bool { return c < ' ' && c != '\t' || c > '~' })
}

// cut ends an overlong line, before the start of a sentence if one is near.
func (f *Framer) cut(unixMs int64) {
	var tail []byte
	if start := bytes.LastIndexByte(f.pending, '$'); start > maxLineBytes/2 {
		f.pending, tail = f.pending[:start], f.pending[start:]
	}
	f.Flush()
	f.pending, f.firstMs = append(f.pending, tail...), unixMs
}

// Flush emits what has arrived of an unfinished line.
func (f *Framer) Flush() {
	if len(f.pending) > 0 {
		f.Emit(Line{UnixMs: f.firstMs, Source: f.Source, Text: bytes.Clone(f.pending)})
		f.pending = f.pending[:0]
	}
}

const (
	readTimeout = 100 * time.Millisecond
	// unfinishedLineAfter is how long the rest of a line may take before its start is stored alone.
	unfinishedLineAfter = time.Second
)

// pump frames what read gives until it fails or ctx ends. read gives nothing at a timeout, and soon after ctx has ended.
func (f *Framer) pump(ctx context.Context, nowMs func() int64, read func([]byte) (int, error)) error {
	defer f.Flush()
	buffer, lastByte := make([]byte, 1<<16), time.Now()
	var stoppedAt time.Time
	for {
		if ctx.Err() != nil && stoppedAt.IsZero() {
			stoppedAt = time.Now()
		}
		n, err := read(buffer)
		if n > 0 {
			f.Write(buffer[:n], nowMs())
			lastByte = time.Now()
		}
		switch stopping := !stoppedAt.IsZero(); {
		case stopping && (n == 0 || time.Since(stoppedAt) > readTimeout): // what arrived before the stop is taken
			return nil
		case err != nil:
			return err
		case time.Since(lastByte) >= unfinishedLineAfter:
			f.Flush()
		}
	}
}
