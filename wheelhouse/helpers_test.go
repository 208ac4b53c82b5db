package wheelhouse_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/rs/zerolog"

	"navtrial/internal/simulate/browser"

	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/paperwork"
	"navtrial/recorder"
	"navtrial/sensors/simulated"
	"navtrial/wheelhouse"
)

// vessel is a daemon on a simulated vessel whose time stands still until the test lets it pass.
type vessel struct {
	testing.TB
	served
	config configs.Logger
	ports  *simulated.Ports

	nowS    float64
	until   chan float64
	reached chan struct{}
}

func launch(t testing.TB, scenario simulate.Scenario, trial string) *vessel {
	scenario.Plan = append(scenario.Plan, simulate.Steady(1e6))
	dir := t.TempDir()
	v := &vessel{TB: t, ports: simulated.NewPorts(scenario), until: make(chan float64), reached: make(chan struct{})}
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

// served is a running recorder with its page.
type served struct {
	*recorder.Recorder
	address string
	stop    func()
}

func (s served) URL() string { return "http://" + s.address + "/" }

func serve(t testing.TB, config configs.Logger, nowMs func() int64) served {
	r, err := recorder.New(config, nowMs, zerolog.Nop())
	listener, listenErr := net.Listen("tcp", config.Listen)
	if err != nil || listenErr != nil {
		t.Fatal(err, listenErr)
	}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { r.Run(ctx) })
	running.Go(func() {
		wheelhouse.Serve(ctx, listener, r, "", paperwork.OfLogger(config.DataDir, r.Gather), zerolog.Nop())
	})
	r.Status(ctx)
	return served{r, listener.Addr().String(), func() { cancel(); running.Wait() }}
}

func (v *vessel) start() {
	v.served = serve(v, v.config, v.ports.NowMs)
	v.config.Listen = v.address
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
	browser.Eventually(v, "the run", func() bool { return len(v.Runs()) > before })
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
