package wheelhouse_test

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/internal/simulate/browser"
	"navtrial/paperwork"
)

func TestALostSignalGivesTheHelmBackWithItsOwnSound(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(40), simulate.Evasive(20), simulate.Settle)
	scenario.Instruments.Dropouts = []simulate.Dropout{{Source: "rot", FromS: 52, ToS: 110}}
	v := launch(t, scenario, scenario.TrialFile())
	p := browser.Open(t, v.URL())
	v.sail(51)
	p.Sees("#state", "Hold 20° starboard")
	p.Press("Helm") // the touch that lets the page sound
	browser.Script[bool](p, `window.tones = [], AudioScheduledSourceNode.prototype.start = function () { tones.push(this.frequency.value) }, AudioScheduledSourceNode.prototype.stop = () => {}, true`)
	v.sail(3)
	p.Sees("#state", "Waiting for a signal: rate of turn")
	p.Look("gap")
	v.sail(2)
	p.Sees("#released", "RUN OVER: the helm is yours", "Signal lost: rate of turn")
	p.Sees("#gauges", "4 s old")
	p.Sees("#run", "repeat", "so the run was ended")
	if tones := browser.Script[string](p, "tones.join()"); strings.Count(tones, "1568,1047,698") != 2 {
		t.Errorf("tones of %s Hz", tones)
	}
	p.Look("released")
	p.Language("ru")
	p.Sees("#released", "ЗАХОД ОКОНЧЕН")
	p.Look("released-ru")
	v.sail(25)
	browser.Eventually(t, "the banner to go", func() bool { return browser.Script[bool](p, `document.getElementById("released").hidden`) })
}

func TestTheSurveyorAcceptsARunAndPageOneSaysSo(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(40), simulate.Evasive(23), simulate.Settle, simulate.Approach(14.6), simulate.Evasive(-23), simulate.Settle)
	v := launch(t, scenario, scenario.TrialFile())
	p := browser.Open(t, v.URL()+"#runs")
	v.sailARun()
	p.Sees("#run-detail", "repeat", "Likely effect on t4")
	p.Press("Accept the run")
	const why = `A stiff tiller <b>"Ж"`
	p.Enter("by", "Surveyor")
	p.Enter("why", why)
	p.Look("accept")
	p.Press("Accept the run")
	p.Sees("#run-detail", "pass", "Accepted by Surveyor", "accepted by Surveyor ("+why+")")
	p.Look("accepted")

	signed, route := map[string]string{"by": "Surveyor", "why": "again"}, "api/runs/"+v.Runs()[0].Run().ID
	if v.ask("POST", route+"/judge-again", signed); v.Runs()[0].Run().Verdict != result.Pass || len(v.Runs()[0]) != 3 {
		t.Errorf("judged again: %+v", v.Runs()[0].History())
	}
	_, runFile := v.ask("GET", route+"/export/run.zip", nil)
	if verified, err := paperwork.Verify(strings.NewReader(runFile), int64(len(runFile))); err != nil || len(verified.Differences) > 0 || !verified.Run.Accepted() {
		t.Error(err, verified.Differences)
	}
	_, report := v.ask("GET", "api/export/report.pdf", nil)
	path := filepath.Join(t.TempDir(), "report.pdf")
	if *browser.Screenshots != "" {
		path = filepath.Join(*browser.Screenshots, "accepted.pdf")
	}
	os.WriteFile(path, []byte(report), 0o644)
	if first, err := exec.Command("pdftotext", "-l", "1", path, "-").Output(); err == nil && !strings.Contains(strings.Join(strings.Fields(string(first)), " "), "Accepted by Surveyor. Reason: "+why) {
		t.Errorf("page 1:\n%s", first)
	}

	v.sailARun() // too fast, which the texts do not allow
	for _, route := range []string{route, "api/runs/" + v.Runs()[1].Run().ID} {
		if answer, text := v.ask("POST", route+"/accept", signed); answer.StatusCode == http.StatusOK || !strings.Contains(text, "can be accepted") {
			t.Error(answer.Status, text)
		}
	}
}
