package evaluate_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"testing"

	sim "navtrial/internal/simulate"
)

var cueRuns = flag.Int("cue-runs", 8, "seeded runs for each craft in TestCuesComeOnTime")

// The aim is 95 %. These miss it (docs/measurements.md), and are only kept from getting worse.
var shortOfTheAim = map[string]float64{"two-abreast0": 0.9, "two-abreast3": 0.8, "single-file3": 0.92}

func TestCuesComeOnTime(t *testing.T) {
	for _, dampingS := range []float64{0, 3} {
		for name, craft := range sim.Fleet {
			t.Run(fmt.Sprintf("%s, damped by %g s", name, dampingS), func(t *testing.T) {
				t.Parallel()
				var misses errorsOf
				for seed := uint64(*firstSeed) * 4; len(misses.sizes) < 2**cueRuns; seed += 4 {
					scenario := sim.Varied(seed) // an evasive run on 10 Hz instruments
					if scenario.Craft.Name != craft.Name {
						continue
					}
					i := &scenario.Instruments
					if i.CompassHz, i.RudderHz, i.RateDampingS, i.Dropouts = 10, 10, dampingS, nil; dampingS > 0 {
						scenario.Plan = append([]sim.Manoeuvre{sim.Steady(20), sim.SBend, sim.Settle}, scenario.Plan...)
					}
					s := sail(t, scenario)
					if len(s.truths) == 0 {
						continue
					}
					for _, point := range []string{"t1_s", "t3_s"} {
						nearestS := math.Inf(1)
						for _, atS := range s.cuesS {
							nearestS = min(nearestS, math.Abs(atS-s.truths[0].StartS-s.truth(point)))
						}
						misses.add(nearestS, 0.3)
					}
				}
				share := float64(misses.inside) / float64(len(misses.sizes))
				t.Logf("%.1f %% of %d cues within 0.3 s; median %.2f, worst %.2f", 100*share, len(misses.sizes), misses.at(0.5), misses.at(1))
				// A small sample is allowed its own scatter.
				least := cmp.Or(shortOfTheAim[fmt.Sprint(name, dampingS)], 0.95)
				if share < least-2*math.Sqrt(least*(1-least)/float64(len(misses.sizes))) {
					t.Fail()
				}
			})
		}
	}
}
