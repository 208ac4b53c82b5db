package evaluate_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
)

var cueRuns = flag.Int("cue-runs", 8, "seeded runs for each craft in TestCuesComeOnTime")

// The aim is 95 %. These miss it (docs/measurements.md), and are only kept from getting worse.
var shortOfTheAim = map[string]float64{"two-abreast0": 0.9, "two-abreast3": 0.84, "single-file3": 0.93}

// cuesOffS is how far the nearest cue was from each true crossing, if the craft completed its run.
func (s sailed) cuesOffS() (offS []float64) {
	for _, truth := range s.truths {
		for _, point := range []string{"t1_s", "t3_s"} {
			nearestS := math.Inf(1)
			for _, atS := range s.cuesS {
				nearestS = min(nearestS, math.Abs(atS-truth.StartS-truth.Values[point]))
			}
			offS = append(offS, nearestS)
		}
	}
	return offS
}

// These convoys answer the S-bend so slowly that it leaves the lag open by seconds.
func TestARoughlyKnownLagGoesOnBeingLearnt(t *testing.T) {
	for _, seed := range []uint64{2633, 2846, 4310, 100163} {
		if offS := sail(t, sim.Cued(seed, 3)).cuesOffS(); len(offS) != 2 || max(offS[0], offS[1]) > 1 {
			t.Errorf("seed %d: the cues are %.2f s off", seed, offS)
		}
	}
}

func TestTheGaugeShowsTheRateThatTheCueGoesBy(t *testing.T) {
	for _, rudderDeg := range []float64{20, -20} {
		scenario := sim.Standard(sim.Steady(20), sim.SBend, sim.Settle, sim.Steady(30), sim.Evasive(rudderDeg))
		scenario.Instruments.CompassHz, scenario.Instruments.RateDampingS = 10, 3
		s, cued := record(t, scenario), false
		engine := evaluate.New(s.trial, func(e result.Event) { cued = cued || e.Name == result.EventCue })
		var shares []float64 // of the rate at which each cue is due
		for _, line := range s.lines {
			if engine.Feed(line); cued && float64(line.UnixMs-s.lines[0].UnixMs)/1000 > s.truths[0].StartS {
				live := engine.Live(line.UnixMs)
				bar := live.Run.Meters[0]
				if math.Abs(float64(live.RateOfTurn.Value)) != math.Abs(float64(bar.Value)) {
					t.Errorf("the gauge shows %v, and the bar %v", live.RateOfTurn.Value, bar.Value)
				}
				shares = append(shares, float64(live.RateOfTurn.Value/-bar.From)*math.Copysign(1, rudderDeg))
			}
			cued = false
		}
		if len(shares) != 2 || math.Abs(shares[0]-1) > 0.01 || math.Abs(shares[1]+1) > 0.01 {
			t.Errorf("with %g° of rudder the gauge shows %.3f of r1 at the cues", rudderDeg, shares)
		}
	}
}

func TestCuesComeOnTime(t *testing.T) {
	for _, dampingS := range []float64{0, 3} {
		for name, craft := range sim.Fleet {
			t.Run(fmt.Sprintf("%s, damped by %g s", name, dampingS), func(t *testing.T) {
				t.Parallel()
				var misses errorsOf
				for seed := uint64(*firstSeed); len(misses.sizes) < 2**cueRuns; seed++ {
					if scenario := sim.Cued(seed, dampingS); scenario.Craft.Name == craft.Name {
						for _, offS := range sail(t, scenario).cuesOffS() {
							misses.add(offS, 0.3)
						}
					}
				}
				share := float64(misses.inside) / float64(len(misses.sizes))
				t.Logf("%.1f %% of %d cues within 0.3 s; median %.2f, worst %.2f", 100*share, len(misses.sizes), misses.at(0.5), misses.at(1))
				// A small sample is allowed its own scatter.
				least := cmp.Or(shortOfTheAim[fmt.Sprint(name, dampingS)], 0.95)
				if share < least-2*math.Sqrt(least*(1-least)/float64(len(misses.sizes))) || math.IsInf(misses.at(1), 1) {
					t.Fail()
				}
			})
		}
	}
}
