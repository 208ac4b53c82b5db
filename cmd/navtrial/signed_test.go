package main

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/internal/simulate/browser"
)

// stopped exports a trial into a folder. Its stops are taken by hand, and the other tests are waived.
func stopped(t *testing.T, dir, out, vessel, entries string, distancesM ...string) {
	text := strings.Replace(simulate.Standard().TrialFile(), "Simulated motor vessel", vessel, 1)
	text, _, _ = strings.Cut(text, "[attest]")
	for _, test := range []string{"evasive", "speed", "steering-gear"} {
		text += "\n[[waiver]]\ntest = \"" + test + "\"\nreason = \"sister vessel\"\nby = \"the body\"\n"
	}
	write(t, dir, "trial.toml", text+entries)
	write(t, dir, "logger.toml", `data_dir = "data-`+out+`"`)
	for i, distanceM := range distancesM {
		navtrial(dir, "calc", "stopping", "--store", "--by", "A", "--ground-speed", "5.1", "--reversal-time", "14", "--distance", distanceM, "--at", "2026-05-1"+string(rune('2'+i))+"T09:00:00Z").expect(t, 0)
	}
	navtrial(dir, "export", "--out", out).expect(t, 0, "trial.record.zip")
}

const manoeuvrable = "\n[attest]\nmanoeuvrable = \"yes\"\n"

func programmeAt(get func(string) string, query string) (p result.Programme) {
	json.Unmarshal([]byte(get("logbook"+query)), &struct{ Programme *result.Programme }{&p})
	return p
}

func verified(t *testing.T, dir string, status int, args ...string) (v verification) {
	t.Helper()
	if err := json.Unmarshal([]byte(navtrial(dir, append([]string{"verify", "--json"}, args...)...).expect(t, status).stdout), &v); err != nil || v.OK != (status == 0) {
		t.Fatal(v, err)
	}
	return v
}

func textOf(pdf string) string {
	cmd := exec.Command("pdftotext", "-", "-")
	cmd.Stdin = strings.NewReader(pdf)
	text, _ := cmd.Output()
	return strings.Join(strings.Fields(string(text)), " ")
}

func zipped(t *testing.T, dir, prefix string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		w, _ := archive.Create(prefix + entry.Name())
		w.Write([]byte(contents(t, dir, entry.Name())))
	}
	archive.Close()
	return out.String()
}

func TestNoChangeToASignedTrialGoesUnseen(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	stopped(t, dir, "ship", "Ägir", manoeuvrable, "300", "560")
	stopped(t, dir, "forged", "Ägir", manoeuvrable, "300", "310")
	sound := verified(t, dir, 0, "ship").Trials[0]
	failed := sound.Files[1].Name
	if sound.Outcome != result.Fail || sound.Admission != result.Restricted {
		t.Fatalf("%+v", sound)
	}
	remove := func(names ...string) func(string) {
		return func(own string) {
			for _, name := range names {
				os.Remove(filepath.Join(own, name))
			}
		}
	}
	put := func(name, content string) func(string) { return func(own string) { write(t, own, name, content) } }
	swap := func(name string) func(string) { return put(name, contents(t, dir, "forged", name)) }
	for name, c := range map[string]struct {
		do       func(own string)
		told     string // missing | added | changed
		admitted bool
	}{
		"nothing": {remove(), "||", true},
		"a system's litter": {func(own string) {
			put(".DS_Store", "x")(own)
			put("._"+failed, "x")(own)
			put("~$trial.xlsx", "x")(own)
		}, "||", true},
		"its bundle lies with it":  {put("all.zip", zipped(t, filepath.Join(dir, "ship"), "")), "||", true},
		"a letter":                 {put("letter.txt", "x"), "|letter.txt|", true},
		"the failed stop is gone":  {remove(failed), failed + "||", false},
		"and the record too":       {remove(failed, "trial.record.zip"), "", false},
		"the record is cut off":    {put("trial.record.zip", contents(t, dir, "ship", "trial.record.zip")[:900]), "", false},
		"the record is rewritten":  {func(own string) { alter(t, filepath.Join(own, "trial.record.zip"), "trial.json", `"fail"`, `"pass"`) }, "", false},
		"the report is swapped":    {swap("report.pdf"), "||report.pdf", false},
		"the stop is swapped":      {swap(failed), "||" + failed, false},
		"a further run":            {put("later.run.zip", contents(t, dir, "forged", failed)), "|later.run.zip|", false},
		"the table is left behind": {remove("runs.csv"), "runs.csv||", false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			own := t.TempDir()
			os.CopyFS(filepath.Join(own, "out"), os.DirFS(filepath.Join(dir, "ship")))
			c.do(filepath.Join(own, "out"))
			places := []string{"out"}
			if !strings.Contains(name, "bundle") {
				write(t, own, "sent.zip", zipped(t, filepath.Join(own, "out"), `Trial 12\`))
				places = append(places, "sent.zip")
			}
			for _, place := range places {
				told := ""
				for _, v := range verified(t, own, map[bool]int{false: 1}[c.told == "||"], place).Trials {
					told += strings.Join(slices.Concat(v.Missing, []string{"|"}, v.Added, []string{"|"}, v.Changed), "")
				}
				_, get := view(t, own, place)
				p := programmeAt(get, "")
				if told != c.told || p.Configurations[0].Certified != c.admitted || !c.admitted && p.Outcome != result.Incomplete {
					t.Errorf("%s: %q, %s", place, told, p.Outcome)
				}
				if c.admitted && get("export/report.pdf") != contents(t, dir, "ship", "report.pdf") {
					t.Errorf("%s: the office prints another report", place)
				}
			}
		})
	}

	t.Run("keys", func(t *testing.T) {
		verified(t, dir, 0, "--key", sound.Key, "ship")
		navtrial(dir, "verify", "--key", sound.Key, "forged").expect(t, 1, "ANOTHER KEY")
		for want, args := range map[string][]string{"none none": {"ship", "forged"}, "restricted none": {"--key", sound.Key, "ship", "forged"}} {
			_, get := view(t, dir, args...)
			if got := programmeAt(get, "?trial=1").Admission + " " + programmeAt(get, "?trial=2").Admission; got != want {
				t.Errorf("%v: %s", args, got)
			}
		}
		navtrial(dir, "evaluate", "--trial", "trial.toml", "--signing-key", "other.key", "--out", "again", "ship/*.run.zip").expect(t, 0)
		if _, get := view(t, dir, "ship/*.run.zip", "again/*.run.zip"); strings.Contains(get("files"), "superseded") || !strings.Contains(get("status"), "different keys") {
			t.Error(get("files"), get("status"))
		}
	})
}

func TestWhatIsAttestedAfterTheLastRunReachesTheOffice(t *testing.T) {
	t.Parallel()
	needsPdftotext(t)
	dir := t.TempDir()
	stopped(t, dir, "out", "Ägir", manoeuvrable, "300")
	write(t, dir, "trial.toml", strings.Replace(contents(t, dir, "trial.toml"), `manoeuvrable = "yes"`, `manoeuvrable = "no"`, 1))
	navtrial(dir, "export", "--out", "out", "--replace").expect(t, 0)
	own := verified(t, dir, 0, "out").Trials[0]
	_, get := view(t, dir, "out")
	if p := programmeAt(get, ""); p.Outcome != result.Fail || p.Admission != result.NotAdmitted || strings.Contains(get("logbook"), "rests only") {
		t.Errorf("%+v", p)
	}
	if text := textOf(contents(t, dir, "out", "report.pdf")); !strings.Contains(text, own.Fingerprint) {
		t.Error(text)
	}
	// A revision has another name, and must not leave its earlier file astray.
	navtrial(dir, "trials", "judge-again", "--by", "A", "--why", "B", own.Files[0].Run).expect(t, 0)
	navtrial(dir, "export", "--out", "out", "--replace").expect(t, 0)
	if again := verified(t, dir, 0, "out").Trials[0]; again.Fingerprint == own.Fingerprint || contents(t, dir, "out", "replaced", own.Files[0].Name) == "" {
		t.Errorf("%+v", again)
	}
}

func TestAnOfficeFindsAndAmendsATrial(t *testing.T) {
	t.Parallel()
	needsPdftotext(t)
	dir := t.TempDir()
	stopped(t, dir, "one", "Ägir", "", "300")
	stopped(t, dir, "two", "Волга", "\n[attest]\nmanoeuvrable = \"no\"\n", "300", "305")
	os.Mkdir(filepath.Join(dir, "cabinet"), 0o755)
	os.Rename(filepath.Join(dir, "two"), filepath.Join(dir, "cabinet", "two"))
	bundle := zipped(t, filepath.Join(dir, "one"), "")
	write(t, dir, "cabinet/all.zip", bundle)
	url, get := view(t, dir, "--amend", "--signing-key", "office.key", "cabinet")
	for sought, want := range map[string]int{"": 2, "agir": 1, "13.5.2026": 1, "2026-05": 2, "%D0%B2%D0%BE%D0%BB%D0%B3%D0%B0+2026-05-12": 1, "rhine": 0} {
		if got := strings.Count(get("trials?find="+sought), `"outcome"`); got != want {
			t.Errorf("%q finds %d", sought, got)
		}
	}

	p := browser.Open(t, url)
	p.Sees("dialog", "Ägir", "Волга", "NOT ADMITTED", "INCOMPLETE")
	p.Look("office-trials")
	p.Enter("find", "ÄGIR")
	browser.Eventually(t, "one trial", func() bool { return !strings.Contains(p.Text("dialog"), "Волга") })
	p.Press("Open")
	p.Sees("#programme", "Trial 1: Ägir", "INCOMPLETE")
	p.Press("Files")
	p.Enter("vessel.owner", `=Müller & <b>"Söhne"`)
	p.Enter("attest.manoeuvrable", "yes")
	browser.Script[bool](p, `document.getElementsByName("checked")[0].checked = true`)
	p.Enter("by", "B. Clerk")
	p.Enter("why", "the surveyor's letter of 14 May")
	p.Look("office-amend")
	p.Press("Sign the amendment")
	p.Sees("#amendments", "Amendment 1", `=Müller & <b>"Söhne"`, "the files were checked")
	p.Press("Programme")
	p.Sees("#programme", "ADMITTED", "B. Clerk", "2900")
	p.Look("office-amended")

	amend := func(trial, body string) string {
		answer, _ := http.Post(url+"api/amendments?trial="+trial, "application/json", strings.NewReader(`{"by": "C", "why": "D", `+body+`}`))
		text, _ := io.ReadAll(answer.Body)
		return string(text)
	}
	for body, want := range map[string]string{
		`"entries": {"attest.manoeuvrable": "yes"}`: "stands", `"entries": {"water.depth_m": "9"}`: "cannot be amended", `"entries": {"attest.sternway": "yes"}`: "cannot be amended",
		`"entries": {"attest.convoy_rigid": "perhaps"}`: "yes, no", `"entries": {}`: "changes nothing", `"after": 1, "checked": true`: "meanwhile", `"waiver": {"test": "stopping"}`: "reason",
	} {
		if got := amend("2", body); !strings.Contains(got, want) {
			t.Errorf("%s: %s", body, got)
		}
	}
	if got := amend("1", `"after": 1, "waiver": {"test": "astern", "reason": "E"}`); got != "{}\n" || contents(t, dir, "cabinet/all.zip") != bundle {
		t.Fatal(got)
	}
	own := verified(t, dir, 0, "cabinet/all.zip").Trials[0]
	if text := textOf(get("export/report.pdf?trial=1")); own.Outcome != result.Pass || !strings.Contains(text, "Amendment 2") || !strings.Contains(text, "Söhne") || !strings.Contains(text, own.Fingerprint) {
		t.Errorf("%+v\n%s", own, text)
	}
	os.Mkdir(filepath.Join(dir, "sent"), 0o755)
	write(t, dir, "sent/all.zip", get("export/all.zip?trial=1"))
	office := own.Files[len(own.Files)-1].Key
	navtrial(dir, "verify", "--key", own.Key, "--key", office, "sent/all.zip").expect(t, 0, "Amendment 2")
	navtrial(dir, "verify", "--key", own.Key, "sent/all.zip").expect(t, 1, "amendment 1 was signed with "+office)
	first := filepath.Join(dir, "cabinet", own.Fingerprint[:8]+".amendment-1.zip")
	alter(t, first, "amendment.json", "B. Clerk", "X. Clerk")
	navtrial(dir, "verify", "cabinet/all.zip").expect(t, 1, "ALTERED")
	os.Remove(first)
	navtrial(dir, "verify", "cabinet").expect(t, 1, "amendment-1.zip: MISSING")

	url, _ = view(t, dir, "one")
	if got := amend("1", `"checked": true`); !strings.Contains(got, "--amend") {
		t.Error(got)
	}
}
