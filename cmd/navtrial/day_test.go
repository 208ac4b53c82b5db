package main

import (
	"flag"
	"net/http"
	"strings"
	"testing"
	"time"

	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/internal/simulate/browser"
)

var liveDay = flag.Bool("live-day", false, "sail TestADayOfTypicalKitOverPseudoTerminals, which takes 22 minutes")

func TestADayOfTypicalKitOverPseudoTerminals(t *testing.T) {
	if !*liveDay {
		t.Skip("it runs in real time; make soak sails it")
	}
	silentUntilS, scenario := 0.0, simulate.Standard()
	scenario.Craft, scenario.Start = simulate.SmallVessel, time.Now().UTC().Add(-7*time.Minute).Truncate(time.Second)
	simulate.OnARiver(&scenario, simulate.Typical)
	trial := strings.Replace(scenario.TrialFile(), "[trial]\n", "[trial]\n"+demoHeading, 1) + demoEntries
	b := newBench(t, trial, "", simulate.Sources...)
	b.start()
	page, looked := browser.Open(t, b.url), make(chan string, 8)
	look := func(state string) simulate.Manoeuvre { return func(*simulate.Voyage) { looked <- state } }
	loseTheRate := func(v *simulate.Voyage) { silentUntilS = v.NowS() + 24; looked <- "lost" }
	scenario.Plan = append([]simulate.Manoeuvre{simulate.Steady(40), look("before"), simulate.Steady(10), simulate.SBend, simulate.Settle, loseTheRate, simulate.Evasive(20), simulate.Settle},
		simulate.WholeProgramme()...)

	go func() {
		defer close(looked)
		pace := simulate.RealTime(t.Context(), 1)
		simulate.Sail(scenario, func(s simulate.Sentence) bool {
			switch goesOn := pace(s.AtS); {
			case !goesOn:
				return false
			case s.Source == crew.Source:
				if answer, err := http.Post(b.url+"api/actions", "application/json", strings.NewReader(s.Text)); err == nil {
					answer.Body.Close()
				}
			case s.Source != "rot" || s.AtS < silentUntilS-12 || s.AtS > silentUntilS:
				b.send(s.Source, s.Text)
			}
			return true
		})
	}()
	for state := range looked {
		if state == "lost" {
			page.Sees("#state", "Hold 20° starboard")
			page.Sees("#released", "RUN OVER", "rate of turn")
		}
		page.Look("day-" + state)
	}
	page.Press("Programme")
	page.Sees("#programme", "PASS")
	page.Look("day-programme")

	var verdicts []string
	for _, run := range b.runs() {
		verdicts = append(verdicts, run.Verdict)
		t.Log(run.Title, run.Reasons)
	}
	if strings.Join(verdicts, " ") != result.Repeat+strings.Repeat(" "+result.Pass, 7) {
		t.Error(verdicts)
	}
	files := strings.Fields(navtrial(b.dir, "export", "--out", "out").expect(t, 0, "report.pdf").stdout)
	for _, file := range files {
		if strings.HasSuffix(file, ".run.zip") {
			navtrial(b.dir, "verify", file).expect(t, 0)
		}
	}
	if *browser.Screenshots != "" {
		write(t, *browser.Screenshots, "day-report.pdf", contents(t, b.dir, "out", "report.pdf"))
	}
}
