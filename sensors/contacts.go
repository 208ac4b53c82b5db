package sensors

import (
	"cmp"
	"fmt"
	"time"

	"go.bug.st/serial"
)

const (
	contactsEvery = 5 * time.Millisecond
	debounceMs    = 30
	// repeatMs shows that the contacts are still being read.
	repeatMs = 200
)

// contacts debounces a port's modem lines. A change counts once it has lasted, and is stamped at its first edge.
type contacts struct {
	source string
	emit   func(Line)

	state, seen             serial.ModemStatusBits
	edgeMs, seenMs, emitted int64
}

func (c *contacts) take(bits serial.ModemStatusBits, nowMs int64) {
	if bits.RI = false; c.emitted == 0 {
		c.state, c.seen = bits, bits
	}
	if bits != c.seen {
		c.seen, c.seenMs, c.edgeMs = bits, nowMs, cmp.Or(c.edgeMs, nowMs)
	}
	switch settled := nowMs-c.seenMs >= debounceMs; {
	case c.edgeMs != 0 && settled && bits != c.state:
		// The old state comes once more, so that nothing is interpolated across the step.
		edgeMs := max(c.edgeMs, nowMs-maxLineMs)
		c.report(edgeMs - 1)
		c.state, c.edgeMs = bits, 0
		c.report(edgeMs)
	case settled:
		if c.edgeMs = 0; nowMs-c.emitted >= repeatMs {
			c.report(nowMs)
		}
	}
}

func (c *contacts) report(unixMs int64) {
	bit := map[bool]int{true: 1}
	c.emitted = max(c.emitted, unixMs)
	c.emit(Line{UnixMs: c.emitted, Source: c.source, Text: fmt.Appendf(nil, "cts=%d dsr=%d dcd=%d", bit[c.state.CTS], bit[c.state.DSR], bit[c.state.DCD])})
}
