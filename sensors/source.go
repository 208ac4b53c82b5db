package sensors

import (
	"context"
	"time"
)

// Source is anything that delivers lines, such as a serial port.
type Source interface {
	// Name is the source's name in the log.
	Name() string
	// Read opens the source and delivers its lines until it fails or ctx ends. It may be called again.
	Read(ctx context.Context, to Sink) error
}

// Sink is where a source delivers.
type Sink struct {
	NowMs  func() int64                            // the clock that stamps lines
	Opened func(description string, bytesPerS int) // what the line can carry; 0 if it has no such limit
	Line   func(Line)
}

// MonotonicClock starts at the PC's time of day and then only counts, so that no step of the PC's clock
// can change an interval.
func MonotonicClock() func() int64 {
	start := time.Now()
	return func() int64 { return start.UnixMilli() + time.Since(start).Milliseconds() }
}
