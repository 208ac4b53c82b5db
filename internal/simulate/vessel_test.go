package simulate

import (
	"math"
	"testing"
)

func truthOf(s Scenario) map[string]float64 {
	s.Instruments = Instruments{}
	return Sail(s, func(Sentence) bool { return true })[0].Values
}

// Both examples of Instruction 2, Appendix 2 are two abreast, with 1500 kW in modern nozzles and 16 s to reverse.
func TestTheHullStopsTheWorkedExamplesWithinFivePercent(t *testing.T) {
	for name, example := range map[string]struct{ lengthM, displacementM3, resistance, groundMps, measuredM float64 }{
		"I":  {110, 5179, 10.8, 4.9, 340},
		"II": {186.5, 9568, 14, 4.8, 580},
	} {
		s := Standard(Steady(5), Stop)
		s.Craft, s.Water.CurrentMps, s.SpeedKmh = WideConvoy, 1.4, (example.groundMps-1.4)*3.6
		OnARiver(&s, Modern)
		c := &s.Craft
		c.LengthM, c.DisplacementM3, c.ResistanceKns2M2, c.AsternKN, c.ShaftPauseS = example.lengthM, example.displacementM3, example.resistance, 0.118*1500, 13
		truth := truthOf(s)
		if t.Logf("%s: %.0f m, C after %.1f s", name, truth["D.s_m"], truth["C.t_s"]); math.Abs(truth["D.s_m"]/example.measuredM-1) > 0.05 || math.Abs(truth["C.t_s"]-16) > 0.5 {
			t.Errorf("example %s stopped in %g m, and reversed in 16 s", name, example.measuredM)
		}
	}
}

func TestTheHullBehavesAsOnARiver(t *testing.T) {
	sailed := func(plan ...Manoeuvre) (after Voyage) {
		s := Standard(append(plan, func(v *Voyage) { after = *v })...)
		OnARiver(&s, Modern)
		s.Water.BendRadiusM, s.Water.BankShare = 3000, 0.3
		Sail(s, func(Sentence) bool { return true })
		return after
	}
	if v := sailed(func(v *Voyage) { v.helmDeg = 45; v.wait(150) }); v.swayMps > -0.3 || v.surgeMps > 0.9*cruiseMps || math.Hypot(v.currentEast, v.currentNorth) > 1.2 {
		t.Errorf("a hard turn to starboard: sway %.2f, surge %.2f, current by the bank %.2f", v.swayMps, v.surgeMps, math.Hypot(v.currentEast, v.currentNorth))
	}
	if v := sailed(Steady(300)); v.turnedDeg < 20 || math.Abs(v.offCourseDeg()) > 5 || v.squatM() < 0.1 {
		t.Errorf("following a bend: turned %.0f°, %.0f° off, squat %.2f m", v.turnedDeg, v.offCourseDeg(), v.squatM())
	}
	if v := sailed(func(v *Voyage) { v.lever = 0; v.wait(15) }); v.shaft < 0.25 || v.push() != 0 {
		t.Errorf("out of gear the shaft turns at %.2f, and pushes at %.2f", v.shaft, v.push())
	}
	if v := sailed(Drift(300)); v.surgeMps < 0.2 {
		t.Errorf("adrift the hull slides at %.2f m/s", v.surgeMps)
	}
}
