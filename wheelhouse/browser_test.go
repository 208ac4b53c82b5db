package wheelhouse_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "a folder for screenshots of each state")

type page struct {
	*testing.T
	ctx     context.Context
	offline atomic.Bool // failed requests are expected
}

func open(t *testing.T, url string) *page {
	browser := ""
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		path, _ := exec.LookPath(name)
		browser = cmp.Or(browser, path)
	}
	if browser == "" && os.Getenv("NAVTRIAL_REQUIRE_TOOLS") != "" {
		t.Fatal("there is no chromium on PATH")
	} else if browser == "" {
		t.Skip("there is no chromium on PATH; install it to test the page")
	}
	ctx, quit := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.WSURLReadTimeout(2*time.Minute))...)
	ctx, closeTab := chromedp.NewContext(ctx)
	p := &page{T: t, ctx: ctx}
	var listening sync.WaitGroup
	t.Cleanup(func() { chromedp.Cancel(ctx); closeTab(); quit(); listening.Wait() })
	p.do(chromedp.EmulateViewport(1024, 768))
	messages := chromedp.Console(ctx)
	listening.Go(func() {
		for m, err := range messages {
			if err == nil && (m.Type == chromedp.ConsoleError || m.Type == chromedp.ConsoleException) && !(m.Source == "network" && (p.offline.Load() || strings.HasSuffix(m.URL, "api/readings"))) {
				t.Errorf("console: %s (%s:%d)", m.Text, m.URL, m.Line)
			}
		}
	})
	p.do(chromedp.Navigate(url))
	return p
}

func (p *page) do(action chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, action); err != nil {
		p.Fatal(err)
	}
}

func script[T any](p *page, format string, args ...any) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
	if err != nil {
		p.Fatal(err)
	}
	return value
}

// text is what can be seen of some elements.
func (p *page) text(selector string) string {
	return script[string](p, `[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.innerText).join("\n")`, selector)
}

func (p *page) sees(selector string, mentions ...string) {
	p.Helper()
	for _, words := range mentions {
		for deadline := time.Now().Add(40 * time.Second); !strings.Contains(strings.ToLower(p.text(selector)), strings.ToLower(words)); time.Sleep(30 * time.Millisecond) {
			if time.Now().After(deadline) {
				p.Fatalf("%q is not in %s:\n%s", words, selector, p.text("body"))
			}
		}
	}
}

// press clicks with the mouse, so a control that is covered or off the screen fails the test.
func (p *page) press(label string) {
	p.Helper()
	eventually(p, label+" to be pressed", func() bool {
		at := script[[]float64](p, `(() => {
			const e = [...(document.querySelector("dialog[open]") ?? document).querySelectorAll("button, a, summary")]
				.find(e => e.checkVisibility() && !e.disabled && e.innerText.replace(/\s+/g, " ").trim().startsWith(%q));
			if (!e) return [];
			e.scrollIntoView({block: "nearest"});
			const box = e.getBoundingClientRect(), at = [box.x + box.width / 2, box.y + box.height / 2];
			if (!e.contains(document.elementFromPoint(...at))) return [];
			// News may move the control before the click lands; that click is swallowed, and made again.
			addEventListener("click", (click) => {
				if ((window.missed = !e.contains(click.target))) { click.stopPropagation(); click.preventDefault(); }
			}, {capture: true, once: true});
			return at;
		})()`, label)
		if len(at) != 2 {
			return false
		}
		p.do(chromedp.MouseClickXY(at[0], at[1]))
		return !script[bool](p, `Boolean(window.missed)`)
	})
}

func (p *page) enter(name, value string) {
	p.Helper()
	field := fmt.Sprintf(`[...document.getElementsByName(%q)].at(-1)`, name)
	eventually(p, name, func() bool { return script[bool](p, `Boolean(%s?.checkVisibility())`, field) })
	script[bool](p, `Object.assign(%s, {value: %q}).dispatchEvent(new Event("input", {bubbles: true}))`, field, value)
}

// look checks a state at both sizes, and with -screenshots keeps it by day and by night.
func (p *page) look(state string) {
	p.Helper()
	for _, size := range [][2]int64{{800, 1280}, {1024, 768}} {
		p.do(chromedp.EmulateViewport(size[0], size[1]))
		eventually(p, fmt.Sprint(state, " to fit ", size), func() bool {
			// Two frames let the page answer the new size, before anything is pressed.
			chromedp.Run(p.ctx, chromedp.Evaluate[float64](`new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))`, chromedp.EvalAwaitPromise))
			return script[bool](p, `document.documentElement.scrollWidth <= innerWidth && document.documentElement.scrollHeight <= innerHeight`)
		})
		for i := 0; i < 2 && *screenshots != ""; i++ {
			theme := script[string](p, `document.getElementById("theme").onclick(), document.documentElement.dataset.theme`)
			time.Sleep(600 * time.Millisecond)
			png, _ := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
			os.WriteFile(filepath.Join(*screenshots, fmt.Sprintf("%s-%d-%s.png", state, size[0], theme)), png, 0o644)
		}
	}
}
