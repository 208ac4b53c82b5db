package wheelhouse_test

import (
	"context"
	"testing"

	"github.com/chromedp/chromedp"

	"navtrial/internal/simulate"
	"navtrial/internal/simulate/browser"
)

func TestManyTabsShareOneStreamAndTheSoundTellsTheTruth(t *testing.T) {
	t.Parallel()
	scenario := simulate.Standard()
	v := launch(t, scenario, scenario.TrialFile())
	v.sail(30)
	first := browser.Open(t, v.URL())
	var closeLast context.CancelFunc
	for range 7 {
		p := &browser.Page{T: t}
		p.Ctx, closeLast = chromedp.NewContext(first.Ctx)
		defer closeLast()
		p.Do(chromedp.Navigate(v.URL()))
		p.Sees("#state", "READY")
	}
	closeLast()
	first.Do(chromedp.Navigate(v.URL()))
	// As on an old tablet, and with the page's own audio at hand.
	browser.Script[bool](first, `delete AbortSignal.timeout, window.AudioContext = class extends AudioContext { constructor() { super(); window.audio = this; } }, true`)
	first.Press("Bank mark")
	first.Sees("#toast", "noted")
	first.Sees("#sound", "Sound on")
	browser.Script[bool](first, `Boolean(window.audio.suspend())`)
	first.Sees("#sound", "Sound off")
}
