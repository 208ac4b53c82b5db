package wheelhouse_test

import (
	"strings"
	"testing"

	"navtrial/internal/simulate"
)

func TestRunsByHandCorrectionsLoadStatesAndTrials(t *testing.T) {
	t.Parallel()
	scenario := simulate.Standard(simulate.Steady(14), simulate.Evasive(20))
	v := launch(t, scenario, scenario.TrialFile())
	v.sailARun()
	p := open(t, v.URL()+"#programme")
	p.press("Enter a run taken by hand")
	p.press("Evasive action")
	for name, value := range map[string]string{"side": "port", "rudder": "20", "speed": "13,1", "t4": "1.25", "by": "A. Surveyor"} {
		p.enter(name, value)
	}
	p.press("Judge and store")
	p.sees("dialog", "enter 85 or 1:25")
	p.look("by-hand")
	p.enter("t4", "1:25")
	p.press("Judge and store")
	p.sees("#run-detail", "20° to port", "taken by hand", "85.0 s")

	change := func(entries map[string]string, answer string) {
		p.press("Set-up")
		file, _ := v.Trial()
		eventually(t, "the form", func() bool {
			return script[int](p, `document.querySelectorAll("#section-formation fieldset").length`) == len(file.Trial.Formations)
		})
		for key, value := range entries {
			p.enter(key, value)
		}
		p.press("Save")
		p.sees("dialog", "What does the change mean?")
		p.look("change")
		p.press(answer)
	}
	change(map[string]string{"load.draught_m": "2.91"}, "It is a correction")
	p.enter("why", "misread")
	p.press("Judge again")
	p.press("Programme")
	p.sees("#programme", "2 of 9 requirements met", "at 2.91 m draught", "Taken by hand")

	change(map[string]string{"load.draught_m": "1.7", "load.load_t": "900", "load.displacement_m3": "1750"}, "It is a new load state")
	p.enter("name", "Light")
	p.press("Make it a load state")
	eventually(t, "the load state", func() bool { return v.sail(2).Formation == "Light" })
	p.press("Programme")
	p.sees("#programme", "2 of 18 requirements met", "First load: 110 × 11.4 m, 3100 m³", "Light: 110 × 11.4 m, 1750 m³")
	if strings.Contains(p.text("#programme"), "has changed") {
		t.Error(p.text("#programme"))
	}

	change(map[string]string{"vessel.name": "Berta"}, "It is another vessel")
	p.press("Programme")
	p.sees("#programme", "Trial 2: Berta", "0 of 18")
	p.press("Trials")
	p.sees("dialog", "1. Simulated motor vessel", "2 runs")
	p.look("trials")
	p.press("Continue")
	p.sees("#programme", "Trial 1: Simulated motor vessel", "2 of 18")
	p.press("Trials")
	p.press("Open")
	p.sees("#programme", "Trial 2: Berta", "This is not the current trial")
	p.look("earlier-trial")
}
