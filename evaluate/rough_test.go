package evaluate_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

var roughRuns = flag.Int("rough-runs", 160, "seeded runs in TestRoughDays")

// roughTrial enters the resistance, whose estimate would leave a stop near its limit undecided.
func roughTrial(t testing.TB, s sim.Scenario) *trial.Trial {
	return parseTrial(t, fmt.Sprintf("%s[expert]\nresistance_kns2_m2 = %g\n", s.TrialFile(), s.Craft.ResistanceKns2M2))
}

// truly judges what really happened, under true entries.
func truly(t testing.TB, s sim.Scenario, truths []sim.Truth) (value, limit float64, valid bool) {
	if len(truths) == 0 {
		return math.NaN(), math.NaN(), false
	}
	slips, v := s.Slips, truths[0].Values
	s.Slips = sim.Slips{}
	var run *result.Run
	if truths[0].Kind == result.KindStopping {
		run = evaluate.JudgeStopwatchStop(roughTrial(t, s), v["ground_speed_mps"], v["C.t_s"], v["D.s_m"])
	} else {
		run, _ = evaluate.JudgeStopwatchEvasive(roughTrial(t, s), result.Port, 20, v["approach_speed_kmh"], [4]float64{math.NaN(), math.NaN(), math.NaN(), v["t4_s"]})
	}
	c, _ := run.Deciding()
	weatherHelmDeg := math.Abs(s.Craft.WindDegMin / s.Craft.TurnGain)
	return float64(c.Value), float64(c.Max), run.Verdict != result.Repeat && slips.LastLegDeg == 0 && slips.EasedTo == 0 && weatherHelmDeg < 5.2 && v["late_s"] < 12
}

// byTheBook sails without instruments or slips.
func byTheBook(t testing.TB, s sim.Scenario) (value, limit float64) {
	s.Instruments, s.Slips = sim.Instruments{}, sim.Slips{}
	value, limit, _ = truly(t, s, simulated.Record(s, func(sensors.Line) {}))
	return value, limit
}

// nearItsLimit weakens or strengthens the craft until it is 2 to 3 % from its limit.
func nearItsLimit(t testing.TB, s *sim.Scenario, kind string) {
	wanted := 1 + []float64{-0.025, 0.025}[s.Seed/16%2]
	for range 12 {
		value, limit := byTheBook(t, *s)
		switch off := value / (wanted * limit); {
		case math.Abs(off-1) < 0.005:
			return
		case math.IsNaN(off):
			s.Craft.TurnGain, s.Craft.AsternKN = s.Craft.TurnGain*1.3, s.Craft.AsternKN*1.3 // it never reached r1, or E
		case kind == result.KindStopping: // as if it were heavier, so that it can still stem the current
			s.Craft.AsternKN, s.Craft.ResistanceKns2M2 = s.Craft.AsternKN*math.Pow(off, 1.15), s.Craft.ResistanceKns2M2*math.Pow(off, 1.15)
		case off < 1: // a slower hull, which can still reach r1
			s.Craft.TurnLagS, s.Craft.TurnGain = s.Craft.TurnLagS*math.Pow(off, -0.9), s.Craft.TurnGain*math.Pow(off, 0.1)
		default:
			s.Craft.TurnGain *= math.Pow(off, 0.5)
		}
	}
}

type tally struct{ runs, judged, marginal, inside, refused int }

func TestRoughDays(t *testing.T) {
	var mu sync.Mutex
	tallies := map[string]*tally{}
	t.Run("seeds", func(t *testing.T) {
		for part := range 2 {
			t.Run(fmt.Sprint(part), func(t *testing.T) {
				t.Parallel()
				for seed := *firstSeed + part; seed < *firstSeed+*roughRuns; seed += 2 {
					names, own := roughDay(t, uint64(seed))
					mu.Lock()
					for _, name := range append(names, "all") {
						if tallies[name] == nil {
							tallies[name] = new(tally)
						}
						sum := tallies[name]
						*sum = tally{sum.runs + own.runs, sum.judged + own.judged, sum.marginal + own.marginal, sum.inside + own.inside, sum.refused + own.refused}
					}
					mu.Unlock()
				}
			})
		}
	})
	var rows []string
	for name, own := range tallies {
		rows = append(rows, fmt.Sprintf("%-18s %+v", name, *own))
	}
	slices.Sort(rows)
	t.Log("\n" + strings.Join(rows, "\n"))
	if all := tallies["all"]; all.inside*100 < all.judged*95 {
		t.Errorf("the truth lies inside the uncertainty in only %d of %d runs", all.inside, all.judged)
	}
	if sound := tallies["sound"]; sound != nil && sound.refused*100 > sound.runs*2 {
		t.Errorf("%d of %d valid runs on sound instruments were refused", sound.refused, sound.runs)
	}
}

func roughDay(t *testing.T, seed uint64) (names []string, own tally) {
	scenario, kind, spoil := sim.Rough(seed)
	nearItsLimit(t, &scenario, kind)
	if names = spoil(&scenario); len(names) == 0 {
		names = []string{"sound"}
	}
	s := record(t, scenario)
	s.trial = roughTrial(t, scenario)
	s = s.evaluate()
	value, limit, valid := truly(t, scenario, s.truths)
	complain := func(format string, args ...any) {
		t.Errorf("seed %d, %s, %q: %s", seed, kind, names, fmt.Sprintf(format, args...))
	}
	s.runs = slices.DeleteFunc(s.runs, func(run *result.Run) bool {
		sailed := len(s.truths) > 0 && run.Kind == kind && (run.Start.IsZero() || math.Abs(run.Start.Sub(scenario.Start).Seconds()-s.truths[0].StartS) < 25)
		if !sailed && len(s.truths) > 0 && run.Verdict != result.Repeat {
			complain("a run that was never sailed is %s", run.Verdict)
		}
		return !sailed
	})
	if len(s.truths) == 0 {
		return names, own
	}
	if len(s.runs) != 1 {
		complain("%d runs were found", len(s.runs))
		return names, tally{runs: 1}
	}
	run := s.runs[0]
	if own.runs = 1; run.Verdict == result.Repeat || run.Verdict == result.Undecided {
		if valid {
			own.refused = 1
			t.Logf("seed %d, %q: refused: %q", seed, names, run.Reasons)
		}
		return names, own
	}
	// An early helm must not make a pass, nor a late one or a weak lever a failure.
	book, _ := byTheBook(t, scenario)
	flattered, hindered := s.truth("early") > 0, s.truth("late_s") > 4 || scenario.Slips.AsternShare > 0
	right := valid && (run.Verdict == result.Pass && value <= limit && !(flattered && book > limit) || run.Verdict == result.Fail && value > limit && !(hindered && book <= limit))
	if !right && !run.Marginal {
		complain("%q, but truly %.1f (by the book %.1f) against %g, valid: %v; %q", run.Reasons, value, book, limit, valid, run.Notes)
	}
	c, _ := run.Deciding()
	if own.judged = 1; math.Abs(float64(c.Value)-value) <= float64(c.Uncertainty) {
		own.inside = 1
	} else {
		t.Logf("seed %d, %q: outside: %s, truly %.2f", seed, names, c.Measured(), value)
	}
	if run.Marginal {
		own.marginal = 1
	}
	if widest := map[string]result.Number{result.KindEvasive: 4, result.KindStopping: 22}[kind]; c.Uncertainty > widest {
		t.Logf("seed %d, %q: wide: %s %v", seed, names, c.Measured(), c.Budget[0])
	}
	return names, own
}

func TestRareRoughDays(t *testing.T) {
	for name, seed := range map[string]uint64{
		"eased to idle, with no telegraph":           100375,
		"eased to idle for only ten seconds":         500315,
		"the sounder's reading typed as the depth":   100794,
		"half astern on an unsigned tachometer":      100829,
		"the same in standing water":                 101983,
		"weather helm, and a rate that creeps to r1": 101558,
		"a burst that ends as the rudder goes over":  200330,
		"a shaft's sample on the bound of its fall":  301743,
	} {
		t.Run(name, func(t *testing.T) {
			if _, own := roughDay(t, seed); own.runs != 1 {
				t.Errorf("%+v, want one run", own)
			}
		})
	}
}
