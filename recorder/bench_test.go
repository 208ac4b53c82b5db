package recorder

import (
	"runtime"
	"testing"
	"time"

	"navtrial/internal/simulate"
)

// BenchmarkAWeek sails a programme each day and steadily in between, and reports the largest live heap.
func BenchmarkAWeek(b *testing.B) {
	const dayS = 86400
	var plan []simulate.Manoeuvre
	for range 7 {
		plan = append(append(plan, simulate.Programme()...), simulate.Settle, simulate.Steady(dayS-1500))
	}
	scenario := simulate.Standard(plan...)
	scenario.Instruments = simulate.BusyInstruments()
	for b.Loop() {
		r, ports := aboard(b, b.TempDir(), scenario)
		var peaksMB [8]float64
		var memory runtime.MemStats
		sampledS := 0.0
		ports.Sail(func(atS float64) bool {
			if atS > sampledS+600 { // the simulation outruns any disk
				sampledS = atS
				r.Ping(b.Context())
				r.spool.flush(time.Minute)
				runtime.GC()
				runtime.ReadMemStats(&memory)
				peaksMB[int(atS/dayS)] = max(peaksMB[int(atS/dayS)], float64(memory.HeapAlloc)/1e6)
			}
			return true
		})
		if r.stop(); len(r.alarms.list()) > 0 {
			b.Error(r.alarms.list())
		}
		b.ReportMetric(peaksMB[0], "MB-on-day-1")
		b.ReportMetric(peaksMB[6], "MB-on-day-7")
		b.ReportMetric(float64(len(r.Runs())), "runs")
	}
}
