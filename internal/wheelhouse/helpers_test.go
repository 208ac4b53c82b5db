package wheelhouse_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"navtrial/configs"
	"navtrial/internal/daemon"
	"navtrial/internal/result"
	"navtrial/internal/simulate"
)

// vessel is a daemon on a simulated vessel whose time stands still until the test lets it pass.
type vessel struct {
	testing.TB
	*daemon.Daemon
	config configs.Logger
	ports  *simulate.Ports
	stop   func()

	nowS    float64
	until   chan float64
	reached chan struct{}
}

func launch(t testing.TB, scenario simulate.Scenario, trial string) *vessel {
	scenario.Plan = append(scenario.Plan, simulate.Steady(1e6))
	dir := t.TempDir()
	v := &vessel{TB: t, ports: simulate.NewPorts(scenario), until: make(chan float64), reached: make(chan struct{})}
	v.config = configs.Logger{DataDir: dir, Listen: "127.0.0.1:0", TrialPath: filepath.Join(dir, "trial.toml"), Sources: v.ports.Sources()}
	if trial != "" {
		os.WriteFile(v.config.TrialPath, []byte(trial), 0o644)
	}
	v.start()
	t.Cleanup(func() { close(v.until); v.stop() })
	go func() {
		limitS, sailing := <-v.until
		v.ports.Sail(func(atS float64) bool {
			for sailing && atS > limitS {
				v.reached <- struct{}{}
				limitS, sailing = <-v.until
			}
			return sailing
		})
	}()
	return v
}

func (v *vessel) start() {
	d, err := daemon.New(v.config, v.ports.NowMs, zerolog.Nop())
	if err != nil || d.ListenErr != nil {
		v.Fatal(err, d)
	}
	v.Daemon, v.config.Listen = d, strings.Trim(strings.TrimPrefix(d.URL(), "http:"), "/")
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- d.Run(ctx) }()
	d.Status(ctx)
	v.stop = func() { cancel(); <-ended }
}

func (v *vessel) sail(seconds float64) result.Live {
	v.nowS += seconds
	v.until <- v.nowS
	<-v.reached
	live, _ := v.Live(context.Background())
	return live
}

func (v *vessel) sailUntil(holds func(result.Live) bool) {
	v.Helper()
	for endS := v.nowS + 1500; !holds(v.sail(0.2)); {
		if v.nowS > endS {
			v.Fatal("the vessel sailed on and on")
		}
	}
}

func (v *vessel) sailARun() {
	v.Helper()
	before := len(v.Runs())
	v.sailUntil(func(l result.Live) bool { return l.Run != nil })
	v.sailUntil(func(l result.Live) bool { return l.Run == nil })
	v.sail(5)
	eventually(v, "the run", func() bool { return len(v.Runs()) > before })
}

func (v *vessel) ask(method, route string, body any, header ...string) (*http.Response, string) {
	v.Helper()
	text, _ := json.Marshal(body)
	request, _ := http.NewRequest(method, v.URL()+route, bytes.NewReader(text))
	for i := 0; i < len(header); i += 2 {
		if request.Header.Set(header[i], header[i+1]); header[i] == "Host" {
			request.Host = header[i+1]
		}
	}
	answer, err := http.DefaultClient.Do(request)
	if err != nil {
		v.Fatal(err)
	}
	defer answer.Body.Close()
	text, _ = io.ReadAll(answer.Body)
	return answer, string(text)
}

// eventually waits for a condition. The patience only bounds a test that has failed.
func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(40 * time.Second); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for " + what)
		}
	}
}
