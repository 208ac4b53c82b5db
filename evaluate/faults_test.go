package evaluate_test

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
)

func swerve() sim.Scenario { return sim.Standard(sim.Steady(30), sim.Evasive(20)) }
func halt() sim.Scenario   { return sim.Standard(sim.Steady(30), sim.Stop) }

// rewritten changes the fields of each sentence with a formatter. It drops one for which change gives nil.
func (s sailed) rewritten(formatter string, change func(atS float64, fields []string) []string) sailed {
	lines := s.lines
	s.lines = nil
	for _, line := range lines {
		if body, _, _ := bytes.Cut(line.Text[1:], []byte("*")); string(body[2:5]) == formatter {
			fields := change(float64(line.UnixMs-lines[0].UnixMs)/1000, strings.Split(string(body), ","))
			if line.Text = []byte(sim.Checksummed(strings.Join(fields, ","))); fields == nil {
				continue
			}
		}
		s.lines = append(s.lines, line)
	}
	return s
}

func (s sailed) without(formatter string) sailed {
	return s.rewritten(formatter, func(float64, []string) []string { return nil })
}

func (s sailed) scaled(formatter string, field int, scale, offset float64) sailed {
	return s.rewritten(formatter, func(_ float64, f []string) []string {
		value, _ := strconv.ParseFloat(f[field], 64)
		f[field] = fmt.Sprintf("%.6f", value*scale+offset)
		return f
	})
}

func (s sailed) with(atS float64, source, text string) sailed {
	ms := s.lines[0].UnixMs + int64(atS*1000)
	i := slices.IndexFunc(s.lines, func(l sensors.Line) bool { return l.UnixMs > ms })
	s.lines = slices.Insert(slices.Clone(s.lines), i, sensors.Line{UnixMs: ms, Source: source, Text: []byte(text)})
	return s
}

func (s sailed) pressing(atS float64, a crew.Action) sailed {
	return s.with(atS, sensors.CrewSource, string(a.Line()))
}

func (s sailed) until(atS float64) sailed {
	s.lines = s.lines[:slices.IndexFunc(s.lines, func(l sensors.Line) bool { return l.UnixMs > s.lines[0].UnixMs+int64(atS*1000) })]
	return s
}

func (s sailed) truth(key string) float64 { return s.truths[0].Values[key] }

func (s sailed) checkDistance(t *testing.T, toleranceM float64, mentions ...string) *result.Stopping {
	t.Helper()
	d := s.evaluate().only(t, result.Pass, mentions...).Detail.(*result.Stopping)
	near(t, "the distance", d.SMeasuredM, s.truth("D.s_m"), toleranceM)
	return d
}

func TestOrdinaryNavigationGivesNoRun(t *testing.T) {
	for seed, craft := range []sim.Craft{sim.SmallVessel, sim.LargeVessel, sim.LongConvoy, sim.WideConvoy} {
		s := sim.Standard(sim.Bends(25), sim.Lock)
		s.Craft, s.Seed = craft, uint64(seed)
		if runs := sail(t, s).runs; len(runs) != 0 {
			t.Errorf("%s: %+v", craft.Name, runs[0])
		}
	}
}

func TestSpoiltRunsAreToBeRepeated(t *testing.T) {
	changed := func(s sim.Scenario, change func(*sim.Scenario)) sailed { change(&s); return record(t, s) }
	good, stop := record(t, swerve()), record(t, halt())
	t4 := good.truths[0].StartS + good.truth("t4_s")
	for want, s := range map[string]sailed{
		"Approach speed is 14.6": changed(swerve(), func(s *sim.Scenario) { s.SpeedKmh = 14.6 }),
		"Keel clearance":         changed(halt(), func(s *sim.Scenario) { s.Water.DepthM = 3.4 }),
		"Current in flowing":     changed(halt(), func(s *sim.Scenario) { s.Water.CurrentMps = 0.8 }),
		"sailed upstream":        changed(halt(), func(s *sim.Scenario) { s.Upstream = true }),
		"Rudder angle is 24":     changed(swerve(), func(s *sim.Scenario) { s.Plan[1] = sim.Evasive(24) }),
		"more than 3 s": changed(swerve(), func(s *sim.Scenario) {
			s.Instruments.Dropouts = []sim.Dropout{{Source: "rot", FromS: t4 - 2, ToS: t4 + 2}}
		}),
		"more than 5 s":          changed(halt(), func(s *sim.Scenario) { s.Instruments.Dropouts = []sim.Dropout{{Source: "gnss", FromS: 60, ToS: 66}} }),
		"engine setting changed": good.with(50, "engine", sim.Checksummed("ERETL,,O,05,30,B,0")),
		"against the rudder":     good.without("HDT").scaled("ROT", 1, -1, 0),
		"broke off":              good.until(t4 - 10),
		"abandoned: a yacht":     stop.pressing(60, crew.Action{Do: crew.Abandon, Text: "a yacht"}),
		"static navigation":      frozenBelow(stop, 0.8),
	} {
		t.Run(want, func(t *testing.T) { s.evaluate().only(t, result.Repeat, want) })
	}
}

func frozenBelow(s sailed, knots float64) sailed {
	var held []string
	return s.without("GGA").rewritten("RMC", func(_ float64, f []string) []string {
		if speed, _ := strconv.ParseFloat(f[7], 64); speed < knots && held == nil {
			held = slices.Clone(f)
		}
		if held != nil {
			f[3], f[5], f[7], f[8] = held[3], held[5], "0.00", ""
		}
		return f
	})
}

func TestASluggishCraftIsTimedToTheEndAndFails(t *testing.T) {
	scenario := swerve()
	scenario.Craft.TurnGain, scenario.Craft.TurnLagS = 1.3, 28
	s := sail(t, scenario)
	d := s.only(t, result.Fail).Detail.(*result.Evasive)
	near(t, "t1", d.T1S, s.truth("t1_s"), 1)
	near(t, "t4", d.T4S, s.truth("t4_s"), 0.3)
}

func TestASimulatedFixIsNoEvidence(t *testing.T) {
	s := record(t, halt()).without("GGA").rewritten("RMC", func(_ float64, f []string) []string { f[12] = "S"; return f })
	if runs := s.evaluate().runs; len(runs) != 0 {
		t.Errorf("%+v", runs[0])
	}
}

func TestTheDistanceBetweenTwoAntennasIsNotTravel(t *testing.T) {
	for _, source := range []string{"gnss", "gnss2"} {
		s, other := record(t, halt()).without("GGA"), halt()
		other.Instruments.AntennaForwardM, other.Instruments.GNSSDelayS = -40, 0.2
		for _, line := range record(t, other).without("GGA").lines {
			if line.Source == "gnss" {
				line.Source = source
				s.lines = append(s.lines, line)
			}
		}
		slices.SortStableFunc(s.lines, func(a, b sensors.Line) int { return int(a.UnixMs - b.UnixMs) })
		s.checkDistance(t, 2)
	}
}

func TestTimesOfDayComeFromGNSS(t *testing.T) {
	scenario := halt()
	scenario.Start, scenario.Instruments.ClockError = time.Date(2026, 12, 31, 23, 59, 0, 0, time.UTC), -5*365*24*time.Hour+777*time.Second
	s := record(t, scenario)
	s.checkDistance(t, 2)
	near(t, "the start", result.Number(s.evaluate().runs[0].Start.Sub(scenario.Start).Seconds()), s.truths[0].StartS, 0.3)
}

func TestADateAfterAWeekRolloverIsFlagged(t *testing.T) {
	for _, date := range []string{"301006", "010170"} {
		record(t, halt()).rewritten("RMC", func(_ float64, f []string) []string { f[9] = date; return f }).checkDistance(t, 2, "is doubtful")
	}
}

func TestHandMarksWidenTheUncertainty(t *testing.T) {
	s := record(t, halt())
	wired, a := s.checkDistance(t, 2), s.truths[0].StartS
	s = s.without("ETL").without("RPM")
	for point, atS := range map[string]float64{"A": a, "B": a + s.truth("B.t_s"), "C": a + s.truth("C.t_s")} {
		s = s.pressing(atS, crew.Action{Do: crew.Mark, Point: point})
	}
	if d := s.checkDistance(t, 2, "A was marked by hand", "C was marked by hand"); !d.Points.C.ByHand || d.SUncertaintyM < wired.SUncertaintyM+2 {
		t.Errorf("± %v by hand, ± %v wired", d.SUncertaintyM, wired.SUncertaintyM)
	}
}

func TestAnArmedRunAlwaysEndsInAResult(t *testing.T) {
	arm := crew.Action{Do: crew.Arm, Kind: result.KindEvasive, Side: result.Starboard, RudderDeg: 20}
	record(t, sim.Standard(sim.Steady(950))).pressing(5, arm).evaluate().only(t, result.Repeat, "within 15 min")
	record(t, swerve()).pressing(5, arm).evaluate().only(t, result.Pass)
	slow := swerve()
	slow.SpeedKmh = 9.5
	record(t, slow).pressing(5, arm).evaluate().only(t, result.Repeat, "Approach speed is 9.")
}
