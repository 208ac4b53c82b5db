//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"navtrial/cmd/navtrial/internal/daemon"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
)

// bench is a folder with settings, and a pseudo-terminal for each source.
type bench struct {
	testing.TB
	dir       string
	terminals map[string]*simulate.Terminal
	daemon    *exec.Cmd
	url       string
}

func newBench(t testing.TB, trial, more string, sources ...string) *bench {
	b := &bench{TB: t, dir: t.TempDir(), terminals: map[string]*simulate.Terminal{}}
	config := "listen = \"127.0.0.1:0\"\n" + more
	for _, name := range sources {
		b.plugIn(name)
		config += fmt.Sprintf("\n[[source]]\nname = %q\ndevice = %q\nbaud = 115200\n", name, name+".port")
	}
	write(t, b.dir, "logger.toml", config)
	write(t, b.dir, "trial.toml", trial)
	t.Cleanup(func() {
		b.signal(syscall.SIGKILL)
		for name := range b.terminals {
			b.unplug(name)
		}
	})
	return b
}

func (b *bench) plugIn(name string) {
	terminal, err := simulate.OpenTerminal()
	if err != nil {
		b.Fatal(err)
	}
	b.terminals[name] = terminal
	os.Symlink(terminal.Device, filepath.Join(b.dir, name+".port"))
}

func (b *bench) unplug(name string) {
	os.Remove(filepath.Join(b.dir, name+".port"))
	b.terminals[name].Close()
	delete(b.terminals, name)
}

func (b *bench) send(source, line string) {
	for !b.terminals[source].Send(line + "\r\n") {
		time.Sleep(time.Millisecond)
	}
}

func (b *bench) start(environment ...string) {
	b.Helper()
	os.Remove(filepath.Join(b.dir, "data", "address"))
	b.daemon = exec.Command(program, "serve", "--config", "logger.toml")
	b.daemon.Dir, b.daemon.Env = b.dir, append(os.Environ(), environment...)
	if err := b.daemon.Start(); err != nil {
		b.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); daemon.Address(filepath.Join(b.dir, "data")) == "" && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	b.url = daemon.Address(filepath.Join(b.dir, "data"))
	b.status()
}

// signal ends the daemon and gives its exit status.
func (b *bench) signal(s syscall.Signal) int {
	if b.daemon == nil {
		return 0
	}
	defer func() { b.daemon = nil }()
	b.daemon.Process.Signal(s)
	b.daemon.Wait()
	return b.daemon.ProcessState.ExitCode()
}

func (b *bench) get(route string, into any) {
	b.Helper()
	answer, err := http.Get(b.url + route)
	if err != nil {
		b.Fatal(err)
	}
	defer answer.Body.Close()
	if err := json.NewDecoder(answer.Body).Decode(into); err != nil || answer.StatusCode != http.StatusOK {
		b.Fatal(answer.Status, err)
	}
}

func (b *bench) status() (status result.Status) {
	b.Helper()
	b.get("api/status", &status)
	return status
}

func (b *bench) runs() []*result.Run {
	var list result.List
	b.get("api/runs", &list)
	return list.Runs
}

// dumped is the stored texts by source.
func (b *bench) dumped() map[string][]string {
	texts := map[string][]string{}
	for line := range strings.Lines(navtrial(b.dir, "dump").expect(b, 0).stdout) {
		parts := strings.SplitN(strings.TrimSuffix(line, "\n"), " ", 3)
		texts[parts[1]] = append(texts[parts[1]], parts[2])
	}
	return texts
}

// nimble is a craft that sails a whole evasive run within half a minute of real time.
func nimble() simulate.Scenario {
	s := simulate.Standard(simulate.Steady(7), simulate.Evasive(20))
	s.Craft = simulate.SmallVessel
	s.Craft.TurnLagS, s.Craft.RudderDegS, s.Craft.TurnGain, s.ReactionS = 7, 20, 3.5, 0.4
	return s
}

func TestRecordJudgeKillAndReplay(t *testing.T) {
	t.Parallel()
	scenario := nimble()
	scenario.Instruments.DamagedShare = 0.01
	b := newBench(t, scenario.TrialFile(), "[[source]]\nname = \"absent\"\ndevice = \"absent.port\"\n", simulate.Sources...)
	b.start()
	stream, err := http.Get(b.url + "api/events")
	if err != nil {
		t.Fatal(err)
	}
	events := make(chan []byte)
	go func() { all, _ := io.ReadAll(stream.Body); events <- all }()

	sent, pace := map[string][]string{}, simulate.RealTime(t.Context(), 1)
	truths := simulate.Sail(scenario, func(s simulate.Sentence) bool {
		pace(s.AtS)
		b.send(s.Source, s.Text)
		sent[s.Source] = append(sent[s.Source], s.Text)
		return true
	})
	eventually(t, "a verdict", func() bool { return len(b.runs()) == 1 })
	live := b.runs()[0]
	// Stamps are real here, so a busy machine adds its delays; the accuracy test has the tight bounds.
	if t4 := float64(live.Detail.(*result.Evasive).T4S); live.Verdict != result.Pass || t4 < truths[0].Values["t4_s"]-1 || t4 > truths[0].Values["t4_s"]+1 {
		t.Errorf("%s, t4 %v, truth %v: %q", live.Verdict, t4, truths[0].Values["t4_s"], live.Reasons)
	}
	navtrial(b.dir, "status").expect(t, 0, "is recording", "absent.port does not exist")
	navtrial(b.dir, "runs").expect(t, 0, "PASS")
	navtrial(b.dir, "serve").expect(t, 1, "another navtrial is recording")
	eventually(t, "the last commit", func() bool {
		return len(b.dumped()["rot"]) == len(sent["rot"]) && len(b.dumped()["gnss"]) == len(sent["gnss"])
	})
	time.Sleep(time.Second)
	b.signal(syscall.SIGKILL)

	if all := string(<-events); strings.Count(all, "event: cue\n") != 2 || strings.Count(all, "event: point\n") != 5 || strings.Count(all, "event: run\n") != 1 {
		t.Errorf("%d cues, %d points", strings.Count(all, "event: cue\n"), strings.Count(all, "event: point\n"))
	}
	for source, stored := range b.dumped() {
		if !slices.Equal(stored, sent[source]) {
			t.Errorf("%s: %d lines stored of %d", source, len(stored), len(sent[source]))
		}
	}
	navtrial(b.dir, "status").expect(t, 0, "not running", "last line at")
	runFile := strings.Fields(navtrial(b.dir, "export", "--out", "out").expect(t, 0).stdout)[0]
	elsewhere := exec.Command(program, "verify", "-")
	elsewhere.Dir, elsewhere.Env, elsewhere.Stdin = t.TempDir(), []string{}, strings.NewReader(contents(t, b.dir, runFile))
	if out, err := elsewhere.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
	write(t, b.dir, "dump.log", navtrial(b.dir, "dump").stdout)
	stored, replayed := navtrial(b.dir, "runs", "--json"), navtrial(b.dir, "evaluate", "--trial", "trial.toml", "--json", "dump.log")
	if len(stored.runs(t)) != 1 || stored.stdout != replayed.stdout {
		t.Errorf("stored:\n%s\nreplayed:\n%s", stored.stdout, replayed.stdout)
	}
}

func TestAContradictionAndItsCureOverPseudoTerminals(t *testing.T) {
	t.Parallel()
	scenario := nimble()
	scenario.Instruments.SounderHz, scenario.Slips.DepthM = 2, 2.4-scenario.Water.DepthM // too shallow for any test
	b := newBench(t, scenario.TrialFile(), "", simulate.Sources...)
	b.start()
	pace := simulate.RealTime(t.Context(), 1)
	simulate.Sail(scenario, func(s simulate.Sentence) bool {
		pace(s.AtS)
		b.send(s.Source, s.Text)
		return true
	})
	eventually(t, "a verdict", func() bool { return len(b.runs()) == 1 })
	run := b.runs()[0]
	if said := strings.Join(run.Reasons, " "); run.Verdict != result.Undecided || !strings.Contains(said, "entered as 2.4 m") || !strings.Contains(said, "gives 5.") {
		t.Fatalf("%s: %s", run.Verdict, said)
	}
	answer, err := http.Post(b.url+"api/runs/"+run.ID+"/use-measured", "application/json", strings.NewReader("{}"))
	if err != nil || answer.StatusCode != http.StatusOK {
		t.Fatal(answer, err)
	}
	answer.Body.Close()
	if run = b.runs()[0]; run.Verdict != result.Pass || !strings.Contains(contents(t, b.dir, "trial.toml"), "depth_m = 5.") {
		t.Errorf("%s: %q\n%s", run.Verdict, run.Reasons, contents(t, b.dir, "trial.toml"))
	}
	runFile := strings.Fields(navtrial(b.dir, "export", "--out", "out").expect(t, 0).stdout)[0]
	navtrial(b.dir, "verify", runFile).expect(t, 0, "rev2", "the same result")
}

func TestAnUnpluggedPortIsRetriedAndSIGTERMLosesNothing(t *testing.T) {
	t.Parallel()
	b := newBench(t, "", "", "rot", "gnss")
	b.start()
	b.send("rot", "$TIROT,12.0,A*08")
	eventually(t, "the first line", func() bool { return b.status().Sources[0].Lines == 1 })
	b.unplug("rot")
	eventually(t, "the fault", func() bool { return b.status().Sources[0].State == result.SourceFailed })
	b.send("gnss", "\x00\xffgarbage")
	b.plugIn("rot") // under another device name, behind the same link
	eventually(t, "the reopening", func() bool { return b.status().Sources[0].State != result.SourceFailed })
	for range 500 {
		b.send("rot", "$TIROT,,A*15")
	}
	eventually(t, "the lines", func() bool { s := b.status().Sources; return s[0].Lines == 501 && s[1].DamagedLines == 1 })
	if status := b.signal(syscall.SIGTERM); status != 0 {
		t.Errorf("exit status %d", status)
	}
	if got := b.dumped(); len(got["rot"]) != 501 || got["gnss"][0] != "\x00\xffgarbage" || len(got["navtrial"]) != 1 || !strings.Contains(got["navtrial"][0], "gap of") {
		t.Errorf("%d lines, %q, %q", len(got["rot"]), got["gnss"], got["navtrial"])
	}
}

func TestTheDemoSailsTheProgramme(t *testing.T) {
	t.Parallel()
	b := &bench{TB: t, dir: t.TempDir()}
	b.daemon = exec.Command(program, "demo", "--listen", "127.0.0.1:0", "--speed", "1000", "--data", b.dir)
	b.daemon.Start()
	defer b.signal(syscall.SIGKILL)
	eventually(t, "the page", func() bool { b.url = daemon.Address(b.dir); return b.url != "" })
	eventually(t, "five runs", func() bool { return len(b.runs()) == 5 })
	b.signal(syscall.SIGINT)
	for _, run := range navtrial(b.dir, "runs", "--json").runs(t) {
		if run.Verdict != result.Pass || !run.Simulated {
			t.Errorf("%+v", run)
		}
	}
}
