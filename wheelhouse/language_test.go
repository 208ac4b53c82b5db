package wheelhouse_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/internal/simulate/browser"
	"navtrial/internal/words"
)

var englishWords = regexp.MustCompile(`(?i).{0,20}\b(the|of|is|to|and|with|for|in|was|by|at|no|not|run)\b .{0,20}`)

func TestEveryScreenIsTranslatedAndFits(t *testing.T) {
	t.Parallel()
	scenario := simulate.Standard(simulate.Steady(14), simulate.Stop, simulate.Settle, simulate.Evasive(-45))
	scenario.Craft.Name = "Current 1.5"
	v := launch(t, scenario, scenario.TrialFile())
	v.sailARun()
	p := browser.Open(t, v.URL())
	tab := func(name string) { browser.Script[string](p, `location.hash = %q`, name) }
	for i, tag := range words.Tags[1:] {
		language := words.BuiltIn(tag)
		p.Language(tag)
		for _, screen := range [][3]string{{"helm", "#run", language.Kind("stopping")}, {"runs", "#run-detail", language.Label("largest-terms")}, {"programme", "#programme", language.Kind("speed")},
			{"instruments", "#witnesses", language.State("agreed")}, {"setup", "#form", language.Field("vessel.max_deadweight_t", "label")}} {
			tab(screen[0])
			p.Sees(screen[1], screen[2])
			if english := englishWords.FindAllString(browser.Script[string](p, `document.getElementById(%q).textContent`, screen[0]), 5); tag == "ru" && english != nil {
				t.Errorf("%s has English: %q", screen[0], english)
			}
			// A failure is the longest verdict.
			browser.Script[string](p, `for (const own of document.querySelectorAll(".verdict.pass")) { own.childNodes[1].nodeValue = %q; } ""`, language.State("fail"))
			p.Look(tag + "-" + screen[0])
		}
		if i == 0 {
			if shown := browser.Script[string](p, `document.getElementById("vessel.breadth_m").value`); shown != "11,4" {
				t.Errorf("the breadth is shown as %q", shown)
			}
			p.Enter("water.current_mps", "5,1")
			p.Sees("#form", "sind es km/h, tragen Sie 1,42 ein")
			tab("programme")
			p.Sees("#programme", "Current 1.5", "110 × 11,4 m")
		}
	}
	tab("helm")
	v.sailUntil(func(live result.Live) bool { return live.Run != nil && live.Run.Cue != nil })
	p.Sees("#cue", "РУЛЬ 45° ПРАВО")
	p.Look("ru-cue")

	// A script's answers are English, whatever its client prefers.
	if _, body := v.ask("GET", "api/runs", nil, "Accept-Language", "de"); !strings.Contains(body, "Standard stopping distance") {
		t.Error(body)
	}
}

func TestThePageFollowsTheBrowser(t *testing.T) {
	t.Parallel()
	v := launch(t, simulate.Standard(), "") // first, so that it outlives the browser
	p := browser.Open(t, "about:blank")
	chromedp.Call(p.Ctx, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "test", AcceptLanguage: "nl-BE,fr"})
	p.Do(chromedp.Navigate(v.URL()))
	p.Sees("nav", "Instellingen")
	p.Sees("#alarms", "onvolledig")
}
