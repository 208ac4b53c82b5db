package evaluate_test

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	sim "navtrial/internal/simulate"
	"navtrial/sensors"
)

// onChange sends a field only when it has moved by a band, or after a heartbeat.
func (s sailed) onChange(formatter string, field int, band, heartbeatS float64) sailed {
	sent, sentS := math.Inf(1), 0.0
	return s.rewritten(formatter, func(atS float64, f []string) []string {
		value, _ := strconv.ParseFloat(f[field], 64)
		if math.Abs(value-sent) < band && atS < sentS+heartbeatS {
			return nil
		}
		sent, sentS = value, atS
		return f
	})
}

func TestASenderOnChangeIsNoBurstAndNoGap(t *testing.T) {
	t.Parallel()
	for seed := range uint64(6) {
		scenario := aboard(sim.Modern, func(s *sim.Scenario) { s.Seed, s.Instruments.Telegraph = seed, "" }, sim.Evasive(45))
		scenario.Instruments.RudderHz, scenario.Instruments.RudderNoiseDeg = []float64{5, 10}[seed%2], []float64{0.02, 0.15}[seed/2%2]
		s := record(t, scenario).onChange("RSA", 1, []float64{0.3, 0.5, 1}[seed%3], []float64{5, 1e3}[seed/3]).evaluate()
		s.only(t, result.Pass)
		s.holds(t, 0.8)
		scenario.Plan[1] = sim.Stop
		s = record(t, scenario).onChange("RPM", 3, []float64{2, 5, 10}[seed%3], 10).evaluate()
		s.only(t, result.Pass)
		s.holds(t, 6)
	}
}

func TestAHeldValueIsReadOncePerRenewal(t *testing.T) {
	t.Parallel()
	stop := record(t, halt()).without("ETL")
	for _, heldS := range []float64{1, 2, 5} {
		for phaseS := 0.0; phaseS < heldS; phaseS += heldS / 4 {
			var held []string
			renewal := -1.0
			s := stop.rewritten("RPM", func(atS float64, f []string) []string {
				if own := math.Floor((atS + phaseS) / heldS); own != renewal {
					held, renewal = f, own
				}
				return held
			}).evaluate()
			s.only(t, result.Pass)
			s.holds(t, 6+3*heldS)
		}
	}
}

func TestALateCopyOnAnotherPortChangesNoResult(t *testing.T) {
	t.Parallel()
	for _, port := range []string{"a-plotter", "the-plotter"} {
		for _, lateMs := range []int64{600, 2000, 5000} {
			s := record(t, swerveAndStop())
			for _, line := range slices.Clone(s.lines) {
				s.lines = append(s.lines, sensors.Line{UnixMs: line.UnixMs + lateMs, Source: port, Text: line.Text})
			}
			slices.SortStableFunc(s.lines, func(a, b sensors.Line) int { return cmp.Compare(a.UnixMs, b.UnixMs) })
			s.evaluate().isRight(t, 0.3, 1.5)
		}
	}
}

func frame(unixMs int64, pgn, sender int, fields ...any) sensors.Line {
	var data []byte
	for _, field := range fields {
		data, _ = binary.Append(data, binary.LittleEndian, field)
	}
	return sensors.Line{UnixMs: unixMs, Source: "bus", Text: fmt.Appendf(nil, "(0.0) can0 %08X#%X", 2<<26|pgn<<8|sender, append(data, 255, 255, 255, 255, 255, 255, 255)[:8])}
}

// every adds frames at a period.
func (s sailed) every(periodMs int64, made func(unixMs int64) []sensors.Line) sailed {
	lastMs := s.lines[len(s.lines)-1].UnixMs
	s.lines = slices.Clone(s.lines)
	for unixMs := s.lines[0].UnixMs - 1; unixMs < lastMs; unixMs += periodMs {
		s.lines = append(s.lines, made(unixMs)...)
	}
	slices.SortStableFunc(s.lines, func(a, b sensors.Line) int { return cmp.Compare(a.UnixMs, b.UnixMs) })
	return s
}

func aBusTrial(t *testing.T, withTime bool) sailed {
	s := record(t, swerveAndStop())
	s.lines = onTheBus(without(s.lines, "GGA", "VTG"), withTime)
	return s
}

func TestAnotherDevicesTimeDatesNoInterval(t *testing.T) {
	t.Parallel()
	for _, ownTime := range []bool{false, true} {
		s := aBusTrial(t, ownTime).every(1035, func(unixMs int64) []sensors.Line {
			return []sensors.Line{frame(unixMs, 126992, 23, uint16(0xf0ff), uint16(unixMs/86400_000), uint32(unixMs%86400_000/1000*10_000))}
		}).evaluate()
		s.isRight(t, 0.3, 2)
		near(t, "the start", result.Number(s.runs[1].Start.Sub(sim.Standard().Start).Seconds()), s.truths[1].StartS, 0.6)
	}
}

func TestAReckonedOrSimulatedFixOnTheBusIsNoEvidence(t *testing.T) {
	t.Parallel()
	for method, runs := range map[byte]int{1: 1, 2: 1, 6: 0, 7: 0, 8: 0} {
		s := aBusTrial(t, false).every(1000, func(unixMs int64) (frames []sensors.Line) {
			packet := append([]byte{43}, make([]byte, 48)...)
			packet[1+31] = method << 4
			binary.LittleEndian.PutUint16(packet[1+1:], 0xffff)
			for i := range 7 {
				frames = append(frames, frame(unixMs, 129029, 3, byte(0x40|i), packet[7*i:7*i+7]))
			}
			return frames
		})
		// The first packet comes before any rapid position, and its own is at 0° N 0° E.
		if stops := slices.DeleteFunc(s.evaluate().runs, func(run *result.Run) bool { return run.Verdict != result.Pass || run.Kind != result.KindStopping }); len(stops) != runs {
			t.Errorf("method %d: %d stops pass", method, len(stops))
		}
	}
}

func TestAGearboxOnTheBusSignsItsEngine(t *testing.T) {
	t.Parallel()
	s := record(t, aboard(sim.Typical, nil, sim.Stop))
	s.trial.Signals = nil
	for i, line := range s.lines {
		if f := strings.Split(string(line.Text), ","); f[0] == "$ERRPM" {
			rpm, _ := strconv.ParseFloat(f[3], 64)
			s.lines[i] = frame(line.UnixMs, 127488, 132, uint8(1), uint16(4*rpm))
		} else if gear, is := map[string]uint8{"cts=1 dsr=0": 0, "cts=0 dsr=0": 1, "cts=0 dsr=1": 2}[f[0]]; is {
			s.lines[i] = frame(line.UnixMs, 127493, 132, uint8(1), gear)
		}
	}
	s = s.evaluate()
	near(t, "C", s.only(t, result.Pass).Detail.(*result.Stopping).ReversalTimeS, s.truth("C.t_s"), 1)
	s.holds(t, 7)
}

func TestASignalFollowsItsDeviceToAnotherAddressOrIsSaidToBeIdle(t *testing.T) {
	t.Parallel()
	scenario := sim.Standard(sim.Steady(200), sim.Evasive(20))
	scenario.Instruments.RudderScale, scenario.Entries = 2, map[string]string{"[signal]": "channel = \"rudder_deg\"\nsource = \"bus.13\"\nscale = 0.5"}
	for _, movesAtS := range []int64{20, 150, 220} {
		s := record(t, scenario)
		s.lines = onTheBus(without(s.lines, "GGA"), true)
		firstMs := s.lines[0].UnixMs
		for i, line := range s.lines {
			if line.UnixMs > firstMs+1000*movesAtS {
				s.lines[i].Text = []byte(strings.Replace(string(line.Text), "F10D0D#", "F10D0E#", 1))
			}
		}
		unclaimed := evaluate.New(s.trial, func(result.Event) {})
		for _, line := range s.lines {
			unclaimed.Feed(line)
		}
		if warnings := strings.Join(unclaimed.Warnings(), " "); !strings.Contains(warnings, "bus.13, which is not heard") {
			t.Error(warnings)
		}
		const claim, name = 0xeeff, uint64(0xc0509b0022e01234)
		s = s.every(1e9, func(int64) []sensors.Line {
			return []sensors.Line{frame(firstMs, claim, 13, name), frame(firstMs+1000*movesAtS, claim, 14, name)}
		}).evaluate()
		run := s.only(t, result.Pass)
		if live, _ := json.Marshal(run); string(s.replayed(run)) != string(live) {
			t.Errorf("after a move at %d s, the run's own lines give %s", movesAtS, s.replayed(run))
		}
	}
}
