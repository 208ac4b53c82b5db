package wheelhouse_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

func TestSetUpAfterARunAndChangeItLater(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(20), simulate.Evasive(20))
	v := launch(t, scenario, "# My own comment.\n")
	p := open(t, v.URL())
	v.sail(150)
	p.sees("#state", "Set-up is incomplete")
	p.look("no-set-up")
	p.press("Open the set-up")

	d, _ := settings.Parse("", scenario.TrialFile())
	p.press("Instruments")
	p.press("Set-up")
	p.sees("#form", "Surveyor's attestations")
	script[int](p, `[...document.querySelectorAll("details")].map(d => d.open = true).length`)
	for key, value := range d.Values() {
		p.enter(key, strings.Replace(value, ".", ",", 1))
	}
	const name = `Żubr <img src=x> "Волга"`
	p.enter("vessel.name", name)
	p.enter("water.current_mps", "5,1")
	p.press("Save")
	p.sees(`.field:has([name="water.current_mps"])`, "if it is in km/h, enter 1.42")
	p.look("set-up-wrong")
	p.enter("water.current_mps", d.Values()["water.current_mps"])
	p.sees("#limits", "480 m", "110 s")
	p.press("Save")
	p.sees("#saving", "Saved.")
	p.look("set-up")
	if saved, _ := os.ReadFile(v.config.TrialPath); !strings.HasPrefix(string(saved), "# My own comment.\n") || !strings.Contains(string(saved), "Волга") {
		t.Errorf("saved:\n%s", saved)
	}

	p.press("Runs")
	p.sees("#run-detail", "20° to starboard", "pass", "found afterwards")
	p.press("Set-up")
	p.enter("water.current_mps", "0,5")
	p.press("Save")
	p.press("Judge earlier runs again")
	p.press("Choose all")
	p.enter("by", "Surveyor")
	p.enter("why", "current measured")
	p.look("judge-again")
	p.press("Judge again")
	p.press("Runs")
	p.sees("#run-detail", "judged again by Surveyor (current measured)", "water.current_mps", "Result: pass", "Result: repeat")
	p.press("Set aside")
	p.enter("why", name)
	p.press("Set aside")
	p.sees("#run-detail", "Set aside: "+name)
	p.look("set-aside")
}

func TestAnEvasiveRunWithItsCue(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(40), simulate.Evasive(20), simulate.Settle)
	v := launch(t, scenario, scenario.TrialFile())
	p := open(t, v.URL())
	p.sees("#state", "No fix")
	p.look("no-fix")
	v.sail(25)
	p.sees("#state", "READY")
	p.sees("#gauges", "13.0")
	p.look("ready")
	p.press("Arm: Evasive action, 20° to starboard")
	p.sees("#state", "Armed")
	script[bool](p, `window.tones = 0, AudioScheduledSourceNode.prototype.start = () => tones++, AudioScheduledSourceNode.prototype.stop = () => {}, true`)
	watch := func(holds func(*result.Progress) bool) {
		v.sailUntil(func(l result.Live) bool {
			if *screenshots != "" { // the chart is drawn from what the page has seen
				time.Sleep(50 * time.Millisecond)
			}
			return l.Run != nil && holds(l.Run)
		})
	}
	watch(func(run *result.Progress) bool { return run.NextCueS < 3 })
	p.sees("#state", "in 3 s")
	p.look("countdown")
	watch(func(run *result.Progress) bool { return run.Cue != nil })
	p.sees("#cue", "HELM 20° PORT")
	if tones := script[int](p, "tones"); tones != 2 {
		t.Errorf("%d tones, want two for port", tones)
	}
	p.look("cue-port")
	watch(func(run *result.Progress) bool { return run.Cue != nil && run.Cue.At == "r3" })
	p.sees("#cue", "HELM 20° STARBOARD")
	p.sees("#run .passed", "t1", "t2", "t3")
	p.look("cue-starboard")
	v.sailARun()
	p.sees("#run", "pass", "to spare", "Next: Evasive action, 20° to port")
	p.look("verdict")
	p.press("Runs")
	p.sees("#run-detail", "Rudder and rate of turn", "Track over the ground")
	p.look("run")

	p.press("Programme")
	p.sees("#programme", "1 of 9 requirements met")
	p.look("programme")
	dir := t.TempDir()
	if _, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir}); err != nil {
		t.Fatal(err)
	}
	p.press("Report")
	eventually(t, "the report", func() bool { found, _ := filepath.Glob(filepath.Join(dir, "2*Z-*-report.pdf")); return len(found) == 1 })

	p.press("Instruments")
	p.press("Raw lines")
	p.sees("#raw", "RMC")
	p.look("instruments")
}

func TestAStopWithHandMarks(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(30), simulate.Stop)
	scenario.Instruments.ShaftHz, scenario.Instruments.Telegraph = 0, ""
	truth := simulated.Record(scenario, func(sensors.Line) {})[0]
	v := launch(t, scenario, scenario.TrialFile())
	p := open(t, v.URL())
	for _, point := range []string{"A", "B", "C"} {
		v.sail(truth.StartS + truth.Values[point+".t_s"] - v.nowS)
		p.press("Mark " + point)
		p.sees("#toast", point+" marked")
	}
	v.sail(30)
	p.press("Bank mark")
	p.sees("#toast", "Bank mark noted")
	p.press("Remark")
	p.enter("text", "=wash from a tanker")
	p.press("Note")
	p.sees("#run", "Stopping", "forecast", "limit 480")
	p.sees("#run .passed", "A", "B", "C")
	p.look("stopping")
	v.sailARun()
	p.press("Runs")
	p.sees("#run-detail", "pass", "(by hand)", "bank mark", "=wash from a tanker", "Time and distance")
	p.look("stop")
	stop := v.Runs()[0].Run().Detail.(*result.Stopping)
	if off := float64(stop.SMeasuredM) - truth.Values["D.s_m"]; max(off, -off) > 2 || stop.SUncertaintyM < 3 {
		t.Errorf("%v ± %v m, truly %v", stop.SMeasuredM, stop.SUncertaintyM, truth.Values["D.s_m"])
	}
}

func TestDeclaredAndAbandonedRuns(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(300))
	scenario.SpeedKmh = 14.5
	v := launch(t, scenario, scenario.TrialFile())
	p := open(t, v.URL())
	v.sail(20)
	p.sees("#state", "Too fast")
	p.press("Other run")
	p.look("choose")
	p.press("Start: Speed ahead")
	p.sees("#run", "Speed ahead")
	v.sail(70)
	p.look("declared")
	p.press("End the run")
	p.sees("#toast", "Ended")
	v.sail(10)
	p.sees("#run", "pass", "to spare")

	p.press("Arm:")
	p.press("Abandon")
	p.enter("text", "traffic")
	p.press("Abandon")
	p.sees("#run", "repeat", "traffic")
	p.look("repeat")
}

func TestAContradictedEntryAndItsCures(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(60), simulate.Stop, simulate.Settle, simulate.Steady(60))
	scenario.Craft.AsternKN, scenario.Instruments.LogHz, scenario.Instruments.SounderHz = 125, 1, 1
	scenario.Slips.CurrentMps = 0.4
	v := launch(t, scenario, scenario.TrialFile())
	p := open(t, v.URL())
	v.sail(40)
	p.sees("#state", "Check the current")
	p.press("Instruments")
	p.sees("#witnesses", "contradicted", "entered as 1.9 m/s", "the speed log", "agreed", "unchecked", "Use the measured value")
	p.look("witnesses")
	p.press("Helm")
	v.sailARun()
	p.sees("#run", "undecided", "entered as 1.9 m/s")
	p.look("disputed")
	p.press("Use the measured value and judge again")
	p.sees("#run", "pass", "to spare")
	p.press("Runs")
	p.sees("#run-detail", "the measured value is used", "water.current_mps: 1.9 → 1.", "entered current ±", "Witnesses")
	p.look("settled")

	// Before the next run, the surveyor stands by a depth that the sounder contradicts.
	v.EditTrial(t.Context(), func(text string) (string, error) {
		if strings.Contains(text, "current_mps = 1.9") {
			t.Errorf("the trial file kept its current:\n%s", text)
		}
		return strings.Replace(text, "depth_m = 5.40", "depth_m = 3.9", 1), nil
	})
	v.sailUntil(func(l result.Live) bool { return slices.Equal(l.NotReady, []string{"Check the depth"}) })
	p.press("Instruments")
	p.sees("#witnesses", "entered as 3.9 m")
	p.press("Confirm the entry")
	p.sees("#toast", "Confirmed")
	v.sail(3)
	p.press("Helm")
	p.sees("#state", "READY")
}

func TestStaleValuesAndReconnection(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(100))
	scenario.Instruments.Dropouts = []simulate.Dropout{{Source: "rot", FromS: 20, ToS: 40}, {Source: "compass", FromS: 20, ToS: 40}}
	v := launch(t, scenario, scenario.TrialFile())
	p := open(t, v.URL())
	v.sail(28)
	p.sees(".gauge.stale", "Rate of turn", "8 s old")
	v.Alarm("test", "The disk is nearly full.")
	p.sees("#alarms", "ALARM", "nearly full")
	p.look("stale")

	p.offline.Store(true)
	v.stop()
	p.sees("#lost", "NO CONNECTION")
	p.look("lost")
	v.start()
	v.sail(30)
	p.sees("#state", "READY")
	eventually(t, "the banner to go", func() bool { return p.text("#lost") == "" })
}
