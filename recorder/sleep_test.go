package recorder

import (
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"navtrial/sensors"
)

func TestASuspendIsNotedAsAGap(t *testing.T) {
	var slept atomic.Int64
	suspended = func() time.Duration { return time.Duration(slept.Load()) }
	t.Cleanup(func() { suspended = sensors.Suspended })
	r := start(t, t.TempDir(), "", sensors.MonotonicClock())
	r.Ping(t.Context())
	slept.Store(int64(90 * time.Second))
	r.eventually("the note", func() bool {
		_, notes := r.stored()
		return len(notes) == 1 && strings.Contains(notes[0], "gap of 90.0 s") && strings.Contains(notes[0], "suspended")
	})
}
