package wheelhouse_test

import (
	"strings"
	"testing"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/internal/simulate/browser"
)

func TestALateAbandonTheDaysLogAndALateRunByHand(t *testing.T) {
	t.Parallel()
	scenario := simulate.Standard(simulate.Steady(14), simulate.Evasive(20), simulate.Steady(40), simulate.Evasive(-20))
	v := launch(t, scenario, scenario.TrialFile()+`
[[formation]]
name = "Light"
draught_m = 1.7
load_t = 900
displacement_m3 = 1750

[[formation]]
name = "Laden"
from = 2026-06-15T08:00:00Z
`)
	p := browser.Open(t, v.URL())
	v.sailUntil(func(l result.Live) bool { return l.Run != nil && len(l.Run.Passed) >= 4 && l.Run.Cue == nil })
	p.Sees("#helm", "Abandon")
	p.Press("Abandon")
	p.Enter("text", "a tow crossed")
	v.sailARun()
	p.Press("Abandon")
	p.Sees("dialog", "The run has ended already", "PASS")
	p.Look("late-abandon")
	p.Enter("by", "A. Surveyor")
	p.Press("Set aside")
	browser.Eventually(t, "the reason", func() bool { return v.Runs()[0].Run().SetAside == "a tow crossed" })
	p.Press("Remark")
	p.Enter("text", "<b>fog</b> at km 900")
	p.Press("Note")
	p.Press("Programme")
	p.Sees("#day-log", "reason to abandon", "a tow crossed", "<b>fog</b> at km 900")

	p.Press("Enter a run taken by hand")
	p.Press("Evasive action")
	p.Sees("#occasion", "2.9 m draught")
	for name, value := range map[string]string{"side": "port", "rudder": "45", "speed": "13", "t4": "85", "by": "A. Surveyor", "at": "7:30"} {
		p.Enter(name, value)
	}
	p.Sees("#occasion", "2026-06-15 07:30:00 UTC", "1.7 m draught")
	p.Look("by-hand-occasion")
	p.Enter("formation", "Laden")
	p.Sees("#occasion", "2.9 m draught")
	p.Press("Judge and store")
	p.Sees("#run-detail", "45° to port", "07:30:00 UTC · Laden")

	p.Press("Programme")
	p.Press("Postpone")
	p.Enter("why", "no time")
	p.Press("Postpone")
	p.Sees("#programme", "Postponed, and not certified: no time", "1 of 9 requirements met")
	p.Look("postponed")

	v.EditTrial(t.Context(), func(text string) (string, error) {
		return strings.Replace(text, "depth_m = 5.40", "depth_m = 6", 1), nil
	})
	v.sailARun()
	v.EditTrial(t.Context(), func(text string) (string, error) {
		return strings.Replace(text, "power_kw = 1", "power_kw = 2", 1), nil
	})
	p.Sees("#programme", "It is a correction")
	p.Press("It is a correction")
	p.Sees("dialog", "What was wrong", "Depth: 5.4 m → 6 m")
	p.Look("what-was-wrong")
	p.Enter("why", "typo")
	p.Press("Judge again")
	browser.Eventually(t, "the revision", func() bool { return len(v.Runs()[0]) == 3 })
	if under, _ := v.Runs()[0].Latest().Trial(); under.Water.DepthM != 5.4 || under.Vessel.PowerKW < 2000 {
		t.Errorf("%+v", under)
	}
}
