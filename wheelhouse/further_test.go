package wheelhouse_test

import (
	"os"
	"strings"
	"testing"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/internal/simulate/browser"
)

func TestFurtherTestsAreAddedTypedInAndSailed(t *testing.T) {
	t.Parallel()
	scenario := simulate.Standard(simulate.Steady(20), simulate.Changeover(40, 3, 4))
	scenario.Craft = simulate.SmallVessel
	v := launch(t, scenario, scenario.TrialFile())
	p := browser.Open(t, v.URL()+"#setup")
	p.Sees("#form", "Vessel")
	if text := p.Text("#form"); strings.Contains(text, "Noise") || strings.Contains(text, "Special anchor") || strings.Contains(text, "Passengers") {
		t.Errorf("the plain trial is crowded:\n%s", text)
	}
	browser.Script[bool](p, `document.querySelector("#section-trial").open = true`)
	p.Press("Add a test")
	browser.Script[bool](p, `["noise", "steering-changeover"].every((kind) => !document.querySelector(".tests [value=" + kind + "]").click())`)
	p.Look("add-a-test")
	p.Press("Save")
	p.Sees("#saving", "Saved")

	p.Press("Programme")
	p.Sees("#programme", "Steering changeover", "Noise: Wheelhouse")
	p.Press("Open")
	p.Press("Measure a point")
	for _, point := range [][]string{{"Helm <b>", "wheelhouse", "68,5", "PASS"}, {"Cabin", "sleeping", "62", "FAIL"}} {
		p.Enter("name", point[0])
		p.Enter("place", point[1])
		p.Enter("level_db", point[2])
		p.Press("Save")
		p.Sees("dialog .point", point[0], point[3])
	}
	p.Look("noise-point")
	p.Press("Cancel")
	p.Sees("#calculated", "Helm <b>", "68.5")
	p.Look("noise")

	p.Press("Helm")
	v.sailUntil(func(live result.Live) bool { return live.Run != nil })
	v.sailARun()
	p.Sees("#run", "Steering changeover", "pass")
	p.Look("changeover")
}

func TestADredgersCasesAreJudgedAsTheyAreTyped(t *testing.T) {
	t.Parallel()
	entries, _ := os.ReadFile("../evaluate/testdata/entries.toml")
	v := launch(t, simulate.Standard(), "[trial]\nextra_tests = [\"floating-stability\", \"anchor\"]\n"+string(entries))
	p := browser.Open(t, v.URL()+"#setup/floating-stability")
	p.Sees("#calculated", "PASS", "0.542")
	p.Look("floating")
	p.Enter("floating.side_height_m", "1,85")
	p.Sees("#calculated", "UNDECIDED", "0.193")
	browser.Script[bool](p, `Boolean(location.hash = "setup/anchor")`)
	p.Sees("#calculated", "27.49")
	p.Look("anchor")
}
