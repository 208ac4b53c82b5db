//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/recorder/logbook"
	"navtrial/storage"
)

// shelved is each trial's vessel and number of runs; the current one has a star.
func shelved(t *testing.T, dir string) string {
	var list struct{ Trials []logbook.Listed }
	json.Unmarshal([]byte(navtrial(dir, "trials", "--json").expect(t, 0).stdout), &list)
	var all []string
	for _, own := range list.Trials {
		all = append(all, fmt.Sprint(own.Vessel, ":", own.Runs, map[bool]string{true: "*"}[own.Current]))
	}
	return strings.Join(all, " | ")
}

// The same commands serve with and without a daemon.
func TestOnePCGoesFromVesselToVessel(t *testing.T) {
	t.Parallel()
	for _, running := range []bool{false, true} {
		b := newBench(t, strings.Replace(simulate.Standard().TrialFile(), "Simulated motor vessel", "Anna", 1), "")
		if running {
			b.start()
		}
		do := func(line string, mentions ...string) outcome {
			t.Helper()
			return navtrial(b.dir, strings.Fields(line)...).expect(t, 0, mentions...)
		}
		edit := func(old, new string) {
			write(t, b.dir, "trial.toml", strings.Replace(contents(t, b.dir, "trial.toml"), old, new, 1))
			eventually(t, "the file to be read", func() bool {
				return !running || strings.Contains(contents(t, b.dir, "trial.toml"), b.adopted()) && strings.Contains(b.adopted(), new)
			})
		}
		is := func(want string) {
			t.Helper()
			if got := shelved(t, b.dir); got != want {
				t.Fatalf("%q, want %q", got, want)
			}
		}
		write(t, b.dir, "swerves.csv", "side;rudder;speed;t4\nSB;20;13;1:25\nBB;20;13;86\nSB;45;13;80\nBB;45;13;81\n")
		do("calc evasive --store swerves.csv --by Surveyor", "Stored in the current trial: 4")
		do("calc stopping --store --ground-speed 5.1 --reversal-time 16 --distance 300", "PASS | BY HAND")
		do("calc speed --store --distance 500 --time 1:30")
		do("calc steering-gear --store --speed 14.5 --port 45 --starboard 45 --whole-range 18 --sweep 14 --held 6")
		edit(`"Anna"`, `" ANNA "`)
		edit("[load]", "[attest]\nmanoeuvrable = true\n[load]")
		do("runs", "Overall: pass")

		edit("draught_m = 2.90", "draught_m = 2.91")
		do("runs", "Overall: incomplete. 9 of 10", "judge the runs again")
		do("trials judge-again --by A --why misread", "Judged again: 7", "pass")

		do("trials new --from 1")
		if text := contents(t, b.dir, "trial.toml"); strings.Contains(text, "manoeuvrable") || !strings.Contains(text, "2.91") {
			t.Fatal(text)
		}
		edit("ANNA", "Berta")
		do("calc stopping --store --ground-speed 5.1 --distance 400")
		is("ANNA:7 | Berta:1*")
		do("trials new")
		is("ANNA:7 | Berta:1 | :0*")
		do("trials show 1", "Overall: pass")
		for _, file := range strings.Fields(do("trials export 1 --out first").stdout)[:7] {
			do("verify "+file, "readings taken by hand", "OK")
		}
		do("trials continue 2")
		is("ANNA:7 | Berta:1* | :0")

		edit("[vessel]\n", "[vessel]\nnumber = \"02300001\"\n")
		do("trials judge-again --by A --why number")
		edit("02300001", "02300002")
		is("ANNA:7 | Berta 02300001:1 | :0 | Berta 02300002:0*")
		navtrial(b.dir, "trials", "judge-again", "--by", "A", "--why", "B", do("runs --json").runs(t)[7].ID).expect(t, 1, "another vessel")
		navtrial(b.dir, "trials", "continue", "9").expect(t, 1, "no trial")
		b.signal(syscall.SIGTERM)
	}
}

// adopted is the text that the daemon has put into force.
func (b *bench) adopted() string {
	turns, _ := logbook.LoadTurns(storage.Store{Dir: filepath.Join(b.dir, "data")})
	if len(turns) == 0 {
		return ""
	}
	return turns[len(turns)-1].TrialText
}

func TestAStoreOfVersion1KeepsItsTrialBesideNewOnes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	os.CopyFS(filepath.Join(dir, "data"), os.DirFS("testdata/store-version-1"))
	write(t, dir, "logger.toml", "")
	before := shelved(t, dir)
	navtrial(dir, "trials", "new", "--from", "1").expect(t, 0)
	if after := shelved(t, dir); !strings.HasSuffix(before, ":1*") || after != strings.Replace(before, "*", " | ", 1)+strings.Replace(before, ":1", ":0", 1) {
		t.Errorf("%s, then %s", before, after)
	}
}

func TestTheDemoEndsInACertificate(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	demo := exec.Command(program, "demo", "--listen", "127.0.0.1:0", "--data", dir, "--speed", "2000")
	demo.Start()
	defer demo.Wait()
	defer demo.Process.Signal(syscall.SIGTERM)
	var shown struct{ Programme result.Programme }
	eventually(t, "the certificate", func() bool {
		json.Unmarshal([]byte(navtrial(dir, "trials", "show", "1", "--json").stdout), &shown)
		return shown.Programme.Outcome == result.Pass
	})
	if c := shown.Programme.Configurations[0]; c.DownstreamLoadT != 2900 || len(c.Reservations) > 0 {
		t.Errorf("%+v", c)
	}
}
