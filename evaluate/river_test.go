package evaluate_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

var (
	riverRuns = flag.Int("river-runs", 60, "seeded runs for each class of kit in TestRiverDays")
	helmRuns  = flag.Int("helm-runs", 4, "seeded runs for each craft and class of kit in TestAHelmsmanWhoFollowsTheCueSailsAValidRun")
)

// atLeast reports whether a count meets a share, allowing a small sample its own scatter. A soak's is large.
func atLeast(count, of int, share float64) bool {
	const largeSample = 400
	if of < largeSample {
		share -= 2 * math.Sqrt(share*(1-share)/float64(of))
	}
	return float64(count) >= share*float64(of)
}

// onTheRiver judges what really happened, in the current that the vessel really had.
func onTheRiver(t testing.TB, s sim.Scenario, truths []sim.Truth) (value, limit float64, valid bool) {
	if len(truths) > 0 && truths[0].Kind == result.KindStopping && s.Water.CurrentMps > 1 {
		s.Water.CurrentMps = truths[0].Values["current_mps"]
	}
	return truly(t, s, truths)
}

type riverTally struct {
	runs, valid, refused, judged, inside, clear, marginal int
	missed, uncertainty                                   float64
	misses                                                errorsOf
}

func TestRiverDays(t *testing.T) {
	for _, kit := range sim.Kits {
		t.Run(string(kit), func(t *testing.T) {
			t.Parallel()
			tallies := map[string]*riverTally{result.KindEvasive: {}, result.KindStopping: {}}
			for seed := *firstSeed; seed < *firstSeed+*riverRuns; seed++ {
				scenario, kind := sim.RiverDay(uint64(seed), kit)
				if seed/2%2 == 0 {
					nearItsLimit(t, &scenario, kind)
				}
				tallies[kind].add(t, scenario, kind)
			}
			for kind, n := range tallies {
				t.Logf("%s, %s: %d runs; refused %d of %d valid; inside %d of %d; 95 %% of errors within %.2f; bias %+.2f of a mean uncertainty of %.2f; marginal %d of %d clear of the limit",
					kit, kind, n.runs, n.refused, n.valid, n.inside, n.judged, n.misses.at(0.95), n.missed/float64(n.judged), n.uncertainty/float64(n.judged), n.marginal, n.clear)
				if !atLeast(n.inside, n.judged, 0.95) || !atLeast(n.valid-n.refused, n.valid, 0.98) || !atLeast(n.clear-n.marginal, n.clear, 0.85) || math.Abs(n.missed) > n.uncertainty/3 {
					t.Errorf("%s misses an aim", kind)
				}
			}
		})
	}
}

func (n *riverTally) add(t *testing.T, scenario sim.Scenario, kind string) {
	s := record(t, scenario)
	s.trial = roughTrial(t, scenario)
	if s = s.evaluate(); len(s.truths) == 0 {
		if slices.ContainsFunc(s.runs, func(run *result.Run) bool { return run.Verdict == result.Pass && !run.Marginal && !cameToRest(run) }) {
			t.Errorf("seed %d: a run that was never completed passes", scenario.Seed)
		}
		return
	}
	if n.runs++; len(s.runs) != 1 || s.runs[0].Kind != kind {
		t.Errorf("seed %d: %d runs were found for one %s", scenario.Seed, len(s.runs), kind)
		return
	}
	run := s.runs[0]
	value, limit, valid := onTheRiver(t, scenario, s.truths)
	// By the readings, a helm that is early, or late where t4 is beyond its limit, spoils the run. So may a leg that ends off its angle.
	spoilt := s.truth("early") > 0 || s.truth("unsettled") > 0 || s.truth("late_s") > 3 && value > limit || s.truth("late_s") > 10
	if valid && !spoilt {
		n.valid++
	}
	if run.Verdict == result.Repeat || run.Verdict == result.Undecided {
		if valid && !spoilt {
			n.refused++
			t.Logf("seed %d: refused: %q", scenario.Seed, run.Reasons)
		}
		return
	}
	if right := valid && (run.Verdict == result.Pass) == (value <= limit); !right && !run.Marginal {
		t.Errorf("seed %d: %q, but truly %.1f against %g, valid: %v", scenario.Seed, run.Reasons, value, limit, valid)
	}
	c, _ := run.Deciding()
	n.judged, n.missed, n.uncertainty = n.judged+1, n.missed+float64(c.Value)-value, n.uncertainty+float64(c.Uncertainty)
	if n.misses.add(float64(c.Value)-value, float64(c.Uncertainty)); n.misses.inside == n.inside {
		t.Logf("seed %d: outside: %s, truly %.2f; %.2v", scenario.Seed, c.Measured(), value, c.Budget[:2])
	}
	if n.inside = n.misses.inside; math.Abs(value/limit-1) >= 0.1 {
		if n.clear++; run.Marginal {
			n.marginal++
			t.Logf("seed %d: marginal: %v", scenario.Seed, run.Findings[len(run.Findings)-1].Values["checks"])
		}
	}
}

// cued sails with the engine aboard, and a helmsman who goes by its cues alone.
func cued(t testing.TB, scenario sim.Scenario) (runs []*result.Run, truths []sim.Truth) {
	cues := 0
	engine := evaluate.New(parseTrial(t, scenario.TrialFile()), func(e result.Event) {
		if run, is := e.Data.(*result.Run); is {
			runs = append(runs, run)
		} else if e.Name == result.EventCue {
			cues++
		}
	})
	scenario.Habits.Cues = func() int { return cues }
	truths = simulated.Record(scenario, func(line sensors.Line) { engine.Feed(line) })
	engine.Close()
	return runs, truths
}

func TestAHelmsmanWhoFollowsTheCueSailsAValidRun(t *testing.T) {
	for _, kit := range sim.Kits {
		for name, craft := range sim.Fleet {
			t.Run(fmt.Sprint(kit, ", ", name), func(t *testing.T) {
				t.Parallel()
				sailed, valid := 0, 0
				for seed := uint64(*firstSeed) / 2 * 2; sailed < *helmRuns; seed += 2 {
					scenario, _ := sim.RiverDay(seed, kit)
					if scenario.Craft.Name != craft.Name {
						continue
					}
					// The crew has sailed the S-bend that the page asks for. Each reaction is 0.6 to 1.4 times the usual one.
					scenario.Plan, scenario.ReactionS = append([]sim.Manoeuvre{sim.Steady(30), sim.SBend, sim.Settle}, scenario.Plan...), 0.72
					scenario.Water.BendRadiusM, scenario.Slips.DownstreamDeg, scenario.Slips.ByIndicator = 0, 0, false
					// No cue could help a craft that never reaches r1, or a tiller that is still beyond its angle when a short leg ends.
					if len(sim.Sail(withoutInstruments(scenario), nil)) == 0 {
						continue
					}
					runs, truths := cued(t, scenario)
					if len(truths) > 0 && truths[0].Values["unsettled"] > 0 {
						continue
					}
					switch sailed++; {
					case len(runs) != 1:
						t.Logf("seed %d: %d runs", seed, len(runs))
					case runs[0].Verdict == result.Repeat:
						t.Logf("seed %d: %q", seed, runs[0].Reasons)
					default:
						valid++
					}
				}
				if t.Logf("%s, %s: %d of %d valid", kit, name, valid, sailed); !atLeast(valid, sailed, 0.95) {
					t.Fail()
				}
			})
		}
	}
}

func withoutInstruments(s sim.Scenario) sim.Scenario {
	s.Instruments = sim.Instruments{}
	return s
}

func TestTheSBendThatThePageAsksForGetsNoOrder(t *testing.T) {
	t.Parallel()
	for _, kit := range sim.Kits {
		for name, craft := range sim.Fleet {
			scenario := sim.Standard(sim.Steady(30), sim.SBend, sim.Settle)
			scenario.Craft = craft
			sim.OnARiver(&scenario, kit)
			record(t, scenario).watched(func(atS float64, live result.Live) {
				if live.Run != nil || live.Released != nil {
					t.Fatalf("%s, %s, at %.1f s: %+v", kit, name, atS, live.Run)
				}
			}, func(float64) {})
		}
	}
}

func TestATillersOvershootDoesNotMakeTheCueWaitForTheLargeAnglesRate(t *testing.T) {
	t.Parallel()
	scenario := swerve()
	scenario.Habits = sim.Habits{OvershootDeg: 4.5, JabS: 2}
	for scenario.Seed = 1; scenario.Seed <= 6; scenario.Seed++ {
		if _, truths := cued(t, scenario); len(truths) != 1 || truths[0].Values["late_s"] > 2 {
			t.Errorf("seed %d: %v", scenario.Seed, truths)
		}
	}
}
