package sensors

import (
	"context"
	"encoding/binary"
	"fmt"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
)

// CAN is an NMEA 2000 bus on a SocketCAN interface. Nothing is sent. Each frame becomes a line in candump's form.
type CAN struct{ Source, Interface string }

// openCAN is openBus. Tests put a socket of their own here.
var openCAN = openBus

// Name implements Source.
func (c CAN) Name() string { return c.Source }

// Read implements Source.
func (c CAN) Read(ctx context.Context, to Sink) error {
	// The layout and flags of Linux's struct can_frame.
	const frameBytes, extended, remote, fault = 16, 1 << 31, 1 << 30, 1 << 29
	bus, err := openCAN(c.Interface)
	if err != nil {
		return err
	}
	defer bus.Close()
	defer context.AfterFunc(ctx, func() { bus.Close() })()
	to.opened(finding.Phrase("opened-can", "name", c.Interface), 0)
	for frame := make([]byte, frameBytes); ; {
		n, err := bus.Read(frame)
		if ctx.Err() != nil {
			return nil
		} else if err != nil {
			return busDown(c.Interface)
		}
		if id := binary.NativeEndian.Uint32(frame); n == frameBytes && id&(extended|remote|fault) == extended {
			nowMs := to.NowMs()
			to.Line(Line{UnixMs: nowMs, Source: c.Source,
				Text: fmt.Appendf(nil, "(%d.%03d000) %s %08X#%X", nowMs/1000, nowMs%1000, c.Interface, id&^extended, frame[8:8+min(frame[4], 8)])})
		}
	}
}

func busDown(name string) error {
	return words.Error("can-down", "name", name)
}
