package sensors

import (
	"context"
	"sync"
	"time"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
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
	// Described, if set, is given the description as data, before Opened is.
	Described func(finding.Finding)
}

func (s Sink) opened(description finding.Finding, bytesPerS int) {
	if s.Described != nil {
		s.Described(description)
	}
	s.Opened(words.Record.Text(description), bytesPerS)
}

// MonotonicClock starts at the PC's time of day and then only counts, so that no step of the PC's clock
// can change an interval. It counts the time that the PC sleeps, which Go's own clock does not.
func MonotonicClock() func() int64 {
	start, sleptBefore := time.Now(), Suspended()
	var mu sync.Mutex
	var slept, ahead time.Duration
	return func() int64 {
		const noticed = 100 * time.Millisecond
		mu.Lock()
		defer mu.Unlock()
		now := time.Now()
		awake := now.Sub(start)
		// A sleep moves the time of day against the count, which is cheaper to see than to ask for.
		if own := now.Round(0).Sub(start.Round(0)) - awake; (own - ahead).Abs() > noticed {
			if ahead = own; Suspended()-sleptBefore > slept+noticed/2 {
				slept = Suspended() - sleptBefore
			}
		}
		return start.UnixMilli() + (awake + slept).Milliseconds()
	}
}
