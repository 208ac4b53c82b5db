package evaluate_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"navtrial/evaluate"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
)

// The sentences of each signal, and the longest gap in it that a run may ride through.
var signals = map[string]struct {
	formatters string
	mostS      float64
}{"rate": {"ROT", 3}, "rudder": {"RSA", 3}, "fix": {"RMC GGA", 5}, "heading": {"HDT", 3}, "shaft": {"RPM", 3}, "heel": {"XDR", 3}, "all": {"", 5}}

// watched feeds lines with a tick every 0.2 s, as the daemon does, and calls look after each tick.
func (s sailed) watched(look func(atS float64, live result.Live), cued func(atS float64)) sailed {
	firstMs := s.lines[0].UnixMs
	tickMs := firstMs
	s.runs = nil
	engine := evaluate.New(s.trial, func(e result.Event) {
		if run, is := e.Data.(*result.Run); is {
			s.runs = append(s.runs, run)
		} else if e.Name == result.EventCue {
			cued(float64(tickMs-firstMs) / 1000)
		}
	})
	tickUntil := func(unixMs int64) {
		for ; tickMs < unixMs; tickMs += 200 {
			engine.Tick(tickMs)
			look(float64(tickMs-firstMs)/1000, engine.Live(tickMs))
		}
	}
	for _, line := range s.lines {
		tickUntil(line.UnixMs)
		engine.Feed(line)
	}
	tickUntil(tickMs + 8000)
	return s
}

// silent drops a signal's sentences for a time.
func (s sailed) silent(signal string, fromS, forS float64) sailed {
	firstMs := s.lines[0].UnixMs
	s.lines = slices.DeleteFunc(slices.Clone(s.lines), func(l sensors.Line) bool {
		atS, formatters := float64(l.UnixMs-firstMs)/1000, signals[signal].formatters
		return atS >= fromS && atS < fromS+forS && (formatters == "" || l.Text[0] == '$' && strings.Contains(formatters, string(l.Text[3:6])))
	})
	return s
}

func TestTheHelmIsNeverOrderedOnASignalThatHasStopped(t *testing.T) {
	t.Parallel()
	type kind struct {
		sailed
		needs []string
	}
	var kinds []kind
	for needs, plan := range map[string][]sim.Manoeuvre{
		"rate rudder":        {sim.Evasive(20), sim.Evasive(-45)},
		"fix shaft":          {sim.Stop},
		"fix":                {sim.Speed(70), sim.LightSpeed(70), sim.Drift(70), sim.Astern(40)},
		"rudder":             {sim.Gear(45), sim.Changeover(40, 3, 4), sim.Keeping(60, 2)},
		"heading":            {sim.Regulator(0, 40, 1), sim.AsternSteering(20)},
		"heel heading":       {sim.HeelingTurn(45, 60)},
		"fix heading":        {sim.Turn(45, 60), sim.Circle(45, 60), sim.Steerageway(40), sim.SecondPropulsion(40)},
		"fix heading rudder": {sim.Stability(60), sim.PullOut(20, 35), sim.CourseChange(20), sim.Zigzag(20)},
	} {
		for _, manoeuvre := range plan {
			scenario := sim.Standard(sim.Steady(30), manoeuvre, sim.Steady(10))
			scenario.Craft, scenario.Instruments.Telegraph, scenario.Instruments.HeelHz = sim.SmallVessel, "", 5
			scenario.Instruments.RateHz, scenario.Instruments.RudderHz, scenario.Instruments.GNSSHz, scenario.Instruments.ShaftHz = 5, 5, 1, 2
			kinds = append(kinds, kind{record(t, scenario), append(strings.Fields(needs), "all")})
		}
	}
	slices.SortFunc(kinds, func(a, b kind) int { return len(a.lines) - len(b.lines) })
	rapid.Check(t, func(t *rapid.T) {
		k := kinds[rapid.IntRange(0, len(kinds)-1).Draw(t, "kind")]
		truth, signal := k.truths[0], rapid.SampledFrom(k.needs).Draw(t, "signal")
		// An unprompted run is known some seconds after its start. The shaft is needed only until D.
		firstS, lastS := truth.StartS+7, truth.EndS-signals[signal].mostS-2
		if signal == "shaft" {
			lastS = truth.StartS + truth.Values["D.t_s"] - 6
		}
		lostS, s := rapid.Float64Range(firstS, max(firstS, lastS)).Draw(t, "moment"), k.sailed
		if result.Unprompted(truth.Kind) && rapid.Bool().Draw(t, "armed") {
			s = s.pressing(5, crew.Action{Do: crew.Arm, Kind: truth.Kind})
		}
		overS := lostS + signals[signal].mostS + 0.5
		s = s.until(min(overS+8, truth.EndS+5)).silent(signal, lostS, 1e3)
		s.lines = slices.DeleteFunc(s.lines, func(l sensors.Line) bool { return float64(l.UnixMs-k.lines[0].UnixMs)/1000 < truth.StartS-40 })
		skippedS := float64(s.lines[0].UnixMs-k.lines[0].UnixMs) / 1000
		s = s.watched(func(atS float64, live result.Live) {
			switch atS += skippedS; {
			case atS > overS && atS < overS+7 && (live.Run != nil || live.Released == nil || live.NotReady[0] != live.Released.Text):
				t.Fatalf("%s, %.1f s after the %s stopped: %+v", truth.Kind, atS-lostS, signal, live)
			case atS > overS && signal == "rate" && live.RateOfTurn.Value.Known():
				t.Fatalf("the gauge still shows %v", live.RateOfTurn.Value)
			case atS > lostS+2.5 && live.Run != nil && (live.Run.Gap == "" || live.Run.NextCueS.Known()):
				t.Fatalf("%s rides through a gap in the %s unseen: %+v", truth.Kind, signal, live.Run)
			}
		}, func(atS float64) {
			if atS += skippedS; signal != "rudder" && atS > lostS+1.5 || atS > overS {
				t.Fatalf("a cue %.1f s after the %s stopped", atS-lostS, signal)
			}
		})
		if len(s.runs) != 1 || s.runs[0].Verdict != result.Repeat || s.runs[0].Findings[0].Code != "signal-lost" {
			t.Fatalf("%s without its %s: %+v", truth.Kind, signal, s.runs)
		}
	})
}

func TestWhatIsLeftOfAManoeuvreAfterALostSignalIsNoSecondRun(t *testing.T) {
	t.Parallel()
	for signal, scenario := range map[string]sim.Scenario{"rate": swerve(), "rudder": swerve(), "fix": halt()} {
		whole := record(t, scenario)
		for afterS := -1.0; afterS < 30; afterS += 3 {
			if runs := whole.silent(signal, whole.truths[0].StartS+afterS, 8).evaluate().runs; len(runs) > 1 || afterS > 4 && len(runs) == 0 {
				t.Errorf("%d runs with the %s lost %g s after the start", len(runs), signal, afterS)
			}
		}
	}
}

func TestAShortGapIsRiddenThroughVisibly(t *testing.T) {
	t.Parallel()
	for signal, scenario := range map[string]sim.Scenario{"rate": swerve(), "rudder": swerve(), "fix": halt()} {
		gaps := 0
		record(t, scenario).silent(signal, 55, signals[signal].mostS-0.5).watched(func(_ float64, live result.Live) {
			if live.Released != nil {
				t.Fatalf("%s: %+v", signal, live.Released)
			} else if live.Run != nil && live.Run.Gap != "" {
				gaps++
			}
		}, func(float64) {}).only(t, result.Pass)
		if gaps == 0 {
			t.Errorf("the gap in the %s was never shown", signal)
		}
	}
}

func TestASignalThatFreezesGivesTheHelmBack(t *testing.T) {
	t.Parallel()
	for formatter, withinS := range map[string]float64{"ROT": 5, "RSA": 25, "RMC": 7} {
		const frozenS = 42
		s, released := record(t, swerve()), 0.0
		if formatter == "RMC" {
			s = record(t, halt()).without("GGA")
		}
		var held []string
		s = s.rewritten(formatter, func(atS float64, fields []string) []string {
			if atS < frozenS {
				held = fields
			} else if formatter == "RMC" {
				held[1] = fields[1]
			}
			return held
		})
		s = s.watched(func(atS float64, live result.Live) {
			if live.Released != nil && released == 0 {
				released = atS
			}
		}, func(float64) {})
		if released < frozenS || released > frozenS+withinS || s.runs[0].Verdict != result.Repeat {
			t.Errorf("%s: released %.1f s after it froze; %q", formatter, released-frozenS, s.runs[0].Reasons)
		}
	}
}

func TestNothingIsOrderedIfTheRateStoppedBeforeTheRun(t *testing.T) {
	s := record(t, swerve())
	s.lines = slices.DeleteFunc(s.lines, func(l sensors.Line) bool {
		return bytes.Contains(l.Text, []byte("ROT")) && l.UnixMs > s.lines[0].UnixMs+20_000
	})
	s.watched(func(atS float64, live result.Live) {
		if live.Run != nil {
			t.Fatalf("at %.1f s: %+v", atS, live.Run)
		}
	}, func(atS float64) { t.Errorf("a cue at %.1f s", atS) })
}
