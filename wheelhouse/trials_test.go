package wheelhouse_test

import (
	"strings"
	"testing"

	"navtrial/internal/simulate/browser"

	"navtrial/internal/simulate"
)

func TestRunsByHandCorrectionsLoadStatesAndTrials(t *testing.T) {
	t.Parallel()
	scenario := simulate.Standard(simulate.Steady(14), simulate.Evasive(20))
	v := launch(t, scenario, scenario.TrialFile())
	v.sailARun()
	p := browser.Open(t, v.URL()+"#programme")
	p.Press("Enter a run taken by hand")
	p.Press("Evasive action")
	for name, value := range map[string]string{"side": "port", "rudder": "20", "speed": "13,1", "t4": "1.25", "by": "A. Surveyor"} {
		p.Enter(name, value)
	}
	p.Press("Judge and store")
	p.Sees("dialog", "enter 85 or 1:25")
	p.Look("by-hand")
	p.Enter("t4", "1:25")
	p.Press("Judge and store")
	p.Sees("#run-detail", "20° to port", "taken by hand", "85.0 s")

	change := func(entries map[string]string, answer string) {
		p.Press("Set-up")
		file, _ := v.Trial()
		browser.Eventually(t, "the form", func() bool {
			return browser.Script[int](p, `document.querySelectorAll("#section-formation fieldset").length`) == len(file.Trial.Formations)
		})
		for key, value := range entries {
			p.Enter(key, value)
		}
		p.Press("Save")
		p.Sees("dialog", "What does the change mean?")
		p.Look("change")
		p.Press(answer)
	}
	change(map[string]string{"load.draught_m": "2.91"}, "It is a correction")
	p.Enter("why", "misread")
	p.Press("Judge again")
	p.Press("Programme")
	p.Sees("#programme", "2 of 9 requirements met", "at 2.91 m draught", "Taken by hand")

	change(map[string]string{"load.draught_m": "1.7", "load.load_t": "900", "load.displacement_m3": "1750"}, "It is a new load state")
	p.Enter("name", "Light")
	p.Press("Make it a load state")
	browser.Eventually(t, "the saving", func() bool { file, _ := v.Trial(); return strings.Contains(file.Text, "Light") })
	browser.Eventually(t, "the load state", func() bool { return v.sail(2).Formation == "Light" })
	p.Press("Programme")
	p.Sees("#programme", "2 of 16 requirements met", "First load: 110 × 11.4 m, 3100 m³", "Light: 110 × 11.4 m, 1750 m³")
	if strings.Contains(p.Text("#programme"), "has changed") {
		t.Error(p.Text("#programme"))
	}

	change(map[string]string{"vessel.name": "Berta"}, "It is another vessel")
	p.Press("Programme")
	p.Sees("#programme", "Trial 2: Berta", "0 of 16")
	p.Press("Trials")
	p.Sees("dialog", "1. Simulated motor vessel", "2 runs")
	p.Look("trials")
	p.Press("Continue")
	p.Sees("#programme", "Trial 1: Simulated motor vessel", "2 of 16")
	p.Press("Trials")
	p.Press("Open")
	p.Sees("#programme", "Trial 2: Berta", "This is not the current trial")
	p.Look("earlier-trial")
}
