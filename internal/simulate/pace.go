package simulate

import (
	"context"
	"sync"
	"time"
)

// RealTime paces a voyage at a multiple of real time from its first call, until ctx ends.
func RealTime(ctx context.Context, speed float64) func(atS float64) bool {
	start := sync.OnceValue(time.Now)
	return func(atS float64) bool {
		time.Sleep(min(time.Until(start().Add(time.Duration(atS/speed*float64(time.Second)))), 2*time.Second))
		return ctx.Err() == nil
	}
}
