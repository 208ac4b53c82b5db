package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/internal/simulate/browser"
)

// ashore is a folder with a sailed programme's exports in "out".
func ashore(t *testing.T) (dir string, runFiles []string) {
	dir = t.TempDir()
	navtrial(dir, "simulate", "--out", "day.log", "--write-trial", "trial.toml").expect(t, 0)
	navtrial(dir, "evaluate", "--trial", "trial.toml", "day.log", "--out", "out").expect(t, 0)
	runFiles, _ = filepath.Glob(filepath.Join(dir, "out", "*.run.zip"))
	return dir, runFiles
}

func view(t *testing.T, dir string, names ...string) (url string, get func(route string) string) {
	cmd := exec.Command(program, append([]string{"view", "--listen", "127.0.0.1:0"}, names...)...)
	cmd.Dir = dir
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { cmd.Process.Kill(); cmd.Wait() })
	for lines := bufio.NewScanner(out); !strings.HasPrefix(url, "http") && lines.Scan(); {
		url = strings.TrimPrefix(lines.Text(), "Open ")
	}
	return url, func(route string) string {
		answer, err := http.Get(url + "api/" + route)
		if err != nil {
			t.Fatal(err)
		}
		defer answer.Body.Close()
		body, _ := io.ReadAll(answer.Body)
		if answer.StatusCode != http.StatusOK {
			t.Fatalf("%s: %s", route, body)
		}
		return string(body)
	}
}

// alter changes a text in one member of a run file.
func alter(t *testing.T, path, member, old, new string) {
	content := []byte(contents(t, path))
	from, _ := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	var out bytes.Buffer
	to := zip.NewWriter(&out)
	for _, file := range from.File {
		r, _ := file.Open()
		text, _ := io.ReadAll(r)
		if file.Name == member {
			text = bytes.Replace(text, []byte(old), []byte(new), 1)
		}
		w, _ := to.Create(file.Name)
		w.Write(text)
	}
	to.Close()
	os.WriteFile(path, out.Bytes(), 0o644)
}

func TestRunFilesAreViewedAshore(t *testing.T) {
	t.Parallel()
	dir, files := ashore(t)
	runsAt := func(get func(string) string) []*result.Run {
		var list result.List
		json.Unmarshal([]byte(get("runs")), &list)
		return list.Runs
	}
	_, get := view(t, dir, "out")
	runs := runsAt(get)
	if len(runs) != 5 || get("runs/"+runs[4].ID+"/export/run.zip") != contents(t, files[4]) || !strings.HasPrefix(get("export/report.pdf"), "%PDF") {
		t.Fatalf("%d runs, or the downloads are wrong", len(runs))
	}
	write(t, dir, "all.zip", get("export/all.zip"))
	if _, get := view(t, dir, "all.zip", files[0]); len(runsAt(get)) != 5 {
		t.Errorf("the bundle with one of its files has %d runs", len(runsAt(get)))
	}

	alter(t, files[4], "trial.toml", "1250", "2250")
	url, get := view(t, dir, "out")
	if len(runsAt(get)) != 4 {
		t.Error("the altered file counts")
	}
	if answer, _ := http.Post(url+"api/runs/"+runs[0].ID+"/set-aside", "application/json", strings.NewReader(`{"by": "A", "why": "B"}`)); answer.StatusCode == http.StatusOK {
		t.Error("a run was changed")
	}
	p := browser.Open(t, url)
	p.Sees("#run-list", "altered", filepath.Base(files[4]))
	p.Sees("#run-detail", "45° to port", "intact", "noise of the rate of turn")
	p.Press("t2")
	p.Sees("#run-detail .lines", "$TIROT")
	p.Sees("#run-detail .values", "Rate of turn", "Rudder")
	browser.Script[bool](p, `Object.assign(document.getElementsByName("overlay")[0], {selectedIndex: 3}).dispatchEvent(new Event("change"))`)
	p.Sees("#run-detail .u-legend", "the other run")
	p.Look("ashore-run")
	for tab, mention := range map[string]string{"Programme": "4 of 9", "Files": `"trial.toml" was changed after signing`} {
		p.Press(tab)
		p.Sees("main", mention, "ALTERED")
		p.Sees("#alarms", filepath.Base(files[4]))
		p.Look("ashore-" + tab)
	}
	if text := p.Text("body"); strings.Contains(text, "Set-up") || strings.Contains(text, "Arm") {
		t.Error(text)
	}
	navtrial(dir, "view", "day.log").expect(t, 1, "holds no run file")
}

func TestRunFilesAreJudgedUnderOtherEntries(t *testing.T) {
	t.Parallel()
	dir, files := ashore(t)
	before := contents(t, files[4])
	same := navtrial(dir, append([]string{"evaluate", "--json", "--trial", "trial.toml"}, files...)...).expect(t, 0)
	if direct := navtrial(dir, "evaluate", "--json", "--trial", "trial.toml", "day.log"); same.stdout != direct.stdout {
		t.Error("the run files give other results than their log")
	}
	write(t, dir, "other.toml", strings.Replace(contents(t, dir, "trial.toml"), "depth_m = 5.40", "depth_m = 3.2", 1))
	for _, run := range navtrial(dir, "evaluate", "--json", "--trial", "other.toml", "--out", "again", "--lang", "pl", "out/*.run.zip").expect(t, 0).runs(t) {
		if run.Verdict != result.Repeat || !strings.Contains(run.Reasons[0], "Keel clearance") {
			t.Errorf("%s: %q", run.Verdict, run.Reasons)
		}
	}
	navtrial(dir, "verify", "again/*-rev2.run.zip").expect(t, 0, "REPEAT", "OK")
	if contents(t, files[4]) != before {
		t.Error("a run file was changed")
	}
	if both := navtrial(dir, "evaluate", "--json", "--trial", "trial.toml", files[2], "day.log"); both.stdout != same.stdout {
		t.Error("a run that is in a log and in a run file is not given once, in its place")
	}
	alter(t, files[0], "lines.log", "ROT", "ROR")
	navtrial(dir, "evaluate", "--trial", "trial.toml", files[0]).expect(t, 1, "ALTERED", filepath.Base(files[0]))
}

func needsPdftotext(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil && os.Getenv("NAVTRIAL_REQUIRE_TOOLS") == "" {
		t.Skip("there is no pdftotext on PATH; install poppler-utils to read the reports")
	}
}

func TestThePaperworksLanguageIsChosenAndCorrected(t *testing.T) {
	t.Parallel()
	needsPdftotext(t)
	dir := t.TempDir()
	navtrial(dir, "simulate", "--plan", "stopping", "--out", "day.log", "--write-trial", "trial.toml").expect(t, 0)
	write(t, dir, "trial.toml", strings.Replace(contents(t, dir, "trial.toml"), "[trial]", "[trial]\nlanguage = \"fr\"", 1))
	write(t, dir, "words-de.toml", strings.Replace(navtrial(dir, "words", "de").expect(t, 0).stdout, "Bericht über die Probefahrt", "Probefahrtprotokoll", 1))
	for flag, mentions := range map[string][]string{
		"--replace": {"Rapport d'essais de navigation", "Traduit par un modèle de langage, sans", "15/06/2026", "110 × 11,4 m"},
		"--lang=DE": {"Probefahrtprotokoll", "vom Anwender berichtigt", "Nummer 52", "[Item 52: Alternative 1", "Simulated motor vessel"},
	} {
		navtrial(dir, "evaluate", "--trial", "trial.toml", "day.log", "--out", flag[2:], flag).expect(t, 0, "Stopping")
		text, _ := exec.Command("pdftotext", filepath.Join(dir, flag[2:], "report.pdf"), "-").Output()
		for _, mention := range mentions {
			if !strings.Contains(strings.Join(strings.Fields(string(text)), " "), mention) {
				t.Errorf("%s: %q is missing", flag, mention)
			}
		}
	}
	navtrial(dir, "evaluate", "--trial", "trial.toml", "day.log", "--lang", "xx").expect(t, 2, "de, nl, fr, pl, ru")
}

func TestAFailureIsNeverSplitAcrossLinesAndNoHeadStaysEnglish(t *testing.T) {
	t.Parallel()
	needsPdftotext(t)
	dir := t.TempDir()
	write(t, dir, "trial.toml", simulate.Standard().TrialFile())
	for tag, own := range map[string][2]string{"de": {"NICHT", "BESTANDEN"}, "nl": {"NIET", "VOLDAAN"}, "fr": {"NON", "CONFORME"}, "pl": {"NIE", "SPEŁNIA"}, "ru": {"НЕ", "СООТВЕТСТВУЕТ"}} {
		navtrial(dir, "calc", "stopping", "--trial", "trial.toml", "--ground-speed", "5.2", "--reversal-time", "14", "--distance", "560", "--lang", tag, "--out", tag).expect(t, 0)
		out, _ := exec.Command("pdftotext", "-layout", filepath.Join(dir, tag, "report.pdf"), "-").Output()
		text := string(out)
		if failures := strings.Count(text, own[0]+" "+own[1]); failures < 3 || strings.Count(text, own[1]) != failures || strings.Contains(text, "BY HAND") || strings.Contains(text, "By hand") {
			t.Errorf("%s:\n%s", tag, text)
		}
	}
}
