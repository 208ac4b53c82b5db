//go:build linux

package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
)

var kills = flag.Int("kills", 4, "how often the daemon is killed")

func (b *bench) act(action string) {
	answer, err := http.Post(b.url+"api/actions", "application/json", strings.NewReader(action))
	if err != nil || answer.StatusCode != http.StatusOK {
		b.Fatal(answer, err)
	}
	answer.Body.Close()
}

// armAndAbandon is the quickest way to a finished run.
func (b *bench) armAndAbandon() {
	b.act(`{"do":"arm","kind":"stopping"}`)
	b.act(`{"do":"abandon"}`)
}

func TestAKillAtAnyMomentLosesLittle(t *testing.T) {
	b, random := newBench(t, simulate.Standard().TrialFile(), "", "plc"), rand.New(rand.NewPCG(7, 7))
	before := map[string]time.Duration{} // how long before its kill each line was sent
	var shown []*result.Run
	var slowestStart, oldestLost time.Duration
	for round := range *kills {
		begun := time.Now()
		b.start()
		slowestStart = max(slowestStart, time.Since(begun))
		sent, runAt := map[string]time.Time{}, random.IntN(200)
		for i := range 1 + random.IntN(280) {
			line := fmt.Sprintf("round=%d line=%d", round, i)
			b.send("plc", line)
			if sent[line] = time.Now(); i == runAt {
				b.armAndAbandon()
			}
			time.Sleep(10 * time.Millisecond)
		}
		shown = append(shown, b.runs()...)
		killed := time.Now()
		b.signal(syscall.SIGKILL)
		for line, at := range sent {
			before[line] = killed.Sub(at)
		}
	}
	all := len(before)
	for _, line := range b.dumped()["plc"] {
		if _, once := before[line]; !once {
			t.Errorf("%q was stored twice, or never sent", line)
		}
		delete(before, line)
	}
	for _, age := range before {
		oldestLost = max(oldestLost, age)
	}
	stored := navtrial(b.dir, "runs", "--json").runs(t)
	for _, run := range shown {
		if !slices.ContainsFunc(stored, func(r *result.Run) bool { return r.ID == run.ID }) {
			t.Errorf("%s was shown and is lost", run.ID)
		}
	}
	t.Logf("%d kills: %d of %d lines lost, the oldest from %v before; %d runs; slowest start %v", *kills, len(before), all, oldestLost, len(stored), slowestStart)
	if oldestLost > 1500*time.Millisecond || slowestStart > 2*time.Second || len(shown) == 0 {
		t.Fail()
	}
	navtrial(b.dir, "check").expect(t, 0, "damaged: 0")
}

func TestSystemdHearsOfReadinessAndProgress(t *testing.T) {
	t.Parallel()
	b := newBench(t, "", "", "rot")
	path := filepath.Join(b.dir, "n")
	socket, err := net.ListenPacket("unixgram", path)
	if err != nil {
		t.Fatal(err)
	}
	defer socket.Close()
	socket.SetReadDeadline(time.Now().Add(time.Minute))
	hear := func() string {
		message := make([]byte, 100)
		n, _, _ := socket.ReadFrom(message)
		return string(message[:n])
	}
	b.start("NOTIFY_SOCKET="+path, "WATCHDOG_USEC=1000000")
	if heard := []string{hear(), hear(), hear()}; !slices.Equal(heard, []string{"READY=1", "WATCHDOG=1", "WATCHDOG=1"}) {
		t.Errorf("%q", heard)
	}
	b.daemon.Process.Signal(syscall.SIGTERM)
	for message := hear(); message != "STOPPING=1"; message = hear() {
		if message == "" {
			t.Fatal("it did not say that it stops")
		}
	}
}

func TestTheSecondCopyCatchesUpWhenTheStickIsBack(t *testing.T) {
	t.Parallel()
	b := newBench(t, simulate.Standard().TrialFile(), "copy_dir = \"stick\"\n", "rot")
	b.start()
	b.armAndAbandon()
	eventually(t, "the alarm", func() bool { return strings.Contains(fmt.Sprint(b.status().Alarms), "plug the stick in") })
	os.Mkdir(filepath.Join(b.dir, "stick"), 0o755)
	var copies []string
	eventually(t, "the copy", func() bool {
		copies, _ = filepath.Glob(filepath.Join(b.dir, "stick", "*.run.zip"))
		return len(copies) == 1 && len(b.status().Alarms) == 0
	})
	navtrial("", "verify", copies[0]).expect(t, 0, "OK")
}

func TestCheckNamesTheDamageAndSalvagesTheRest(t *testing.T) {
	t.Parallel()
	b := newBench(t, "", "", "plc")
	b.start()
	for i := range 3 {
		b.send("plc", fmt.Sprint("chunk=", i))
		eventually(t, "the commit", func() bool { return len(b.dumped()["plc"]) == i+1 })
	}
	b.signal(syscall.SIGTERM)
	files, _ := filepath.Glob(filepath.Join(b.dir, "data", "lines", "*.db"))
	write(t, "", files[0], strings.ReplaceAll(contents(t, files[0]), "chunk=1", "chunk=3"))
	navtrial(b.dir, "dump").expect(t, 0, "chunk=0", "gap of", "chunk=2", "navtrial check")
	navtrial(b.dir, "check").expect(t, 1, filepath.Base(files[0]), "wrong checksum", "salvaged")
	navtrial(b.dir, "check").expect(t, 0, "damaged: 0", "Set aside")
	if lines := b.dumped()["plc"]; !slices.Equal(lines, []string{"chunk=0", "chunk=2"}) {
		t.Error(lines)
	}
}

func TestPortsPrintsBlocksThatLoad(t *testing.T) {
	t.Parallel()
	b, ended := newBench(t, "", "", "rot"), make(chan outcome)
	go func() { ended <- navtrial(b.dir, "ports", b.terminals["rot"].Device, "absent") }()
	for {
		select {
		case o := <-ended:
			write(t, b.dir, "logger.toml", o.expect(t, 0, `name = "rot"`, "absent does not exist").stdout)
			navtrial(b.dir, "status").expect(t, 0, "rot")
			return
		case <-time.After(100 * time.Millisecond):
			b.send("rot", "$TIROT,12.0,A*08")
		}
	}
}
