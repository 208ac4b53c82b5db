package paperwork

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/paperwork/internal/report"
	"navtrial/paperwork/internal/runfile"
	"navtrial/recorder/logbook"
)

// Limits on what is opened at once.
const (
	maxRunFiles   = 2000
	maxTotalBytes = 1 << 30
)

// What became of a file.
const (
	intact     = "intact"
	superseded = "superseded" // by a later revision of its run
	differs    = "differs"    // another version judged it, and this one does not agree
	altered    = "altered"
	missing    = "missing" // of those that a record lists
	added      = "added"
)

// RunFiles is signed runs, opened away from their store.
type RunFiles struct {
	Files []*RunFile
	// Entries is the runs of the intact files, oldest first.
	Entries []logbook.Entry

	byID     map[string]*RunFile
	bytes    int
	keys     trusted
	disputed bool // two keys have signed the same run
}

// RunFile is one file's check. In a signed trial the other files have one too.
type RunFile struct {
	Name        string `json:"name"`
	State       string `json:"state"`
	Problem     string `json:"problem"`
	Run         string `json:"run"` // its id; empty unless it is among the entries
	Key         string `json:"key"`
	Fingerprint string `json:"sha256"`
	JudgedBy    string `json:"judged_by"`

	problem     finding.Finding
	content     []byte
	evidence    logbook.Evidence // without its lines
	signsTrials bool
}

// Altered reports whether the file counts for nothing, since it is not as it was signed or its lines do not give its result.
func (f *RunFile) Altered() bool { return f.State == altered }

// ProblemAsFinding is Problem as data.
func (f *RunFile) ProblemAsFinding() finding.Finding { return f.problem }

func (f *RunFile) blame(problem finding.Finding) {
	f.problem, f.Problem = problem, words.Record.Text(problem)
}

func (f *RunFile) told() finding.Finding {
	return finding.Phrase("file-is-void", "name", f.Name, "problem", f.problem)
}

// HoldsRuns reports whether a name is that of a run file or a bundle of them, and not that of a log or a workbook.
func HoldsRuns(name string) bool {
	archive, err := zip.OpenReader(name)
	if err != nil {
		return isRunFileName(name)
	}
	defer archive.Close()
	return isRunFileName(name) || runfile.Is(&archive.Reader) || slices.ContainsFunc(archive.File, func(file *zip.File) bool { return isRunFileName(file.Name) })
}

// isRunFileName passes over the shadows that macOS leaves on a stick.
func isRunFileName(name string) bool {
	base := path.Base(filepath.ToSlash(strings.ToLower(name)))
	return strings.Contains(base, ".run") && strings.HasSuffix(base, ".zip") && !strings.HasPrefix(base, "._")
}

// OpenRunFiles checks run files, bundles of them, and those in folders. An altered one is listed, and is no error.
func OpenRunFiles(names []string) (*RunFiles, error) {
	return openRunFiles(names, func(string) bool { return false })
}

func doesNotExist(name string) error { return fmt.Errorf("%s does not exist; check the name", name) }

func holdsNone(name string) error {
	return fmt.Errorf("%s holds no run file; give files named *.run.zip, their folder, or all.zip", name)
}

// openRunFiles leaves out those that are known already by their sums.
func openRunFiles(names []string, known func(sum string) bool) (*RunFiles, error) {
	r := &RunFiles{byID: map[string]*RunFile{}}
	for _, name := range names {
		if _, err := os.Stat(name); errors.Is(err, fs.ErrNotExist) {
			return nil, doesNotExist(name)
		}
		found := false
		root, _ := filepath.EvalSymlinks(name)
		err := walkArchives(root, func(string) {}, func(path string) error {
			if !HoldsRuns(path) {
				return nil
			}
			file, err := os.Open(path)
			if err != nil {
				return err
			}
			defer file.Close()
			found = true
			return r.read(path, file, false)
		})
		if err != nil {
			return nil, err
		} else if !found {
			return nil, holdsNone(name)
		}
	}
	r.Files = slices.DeleteFunc(r.Files, func(f *RunFile) bool { return known(f.Fingerprint) })
	r.shelve()
	return r, nil
}

// read takes a run file, or each one in a bundle.
func (r *RunFiles) read(name string, from io.Reader, inBundle bool) error {
	content, err := io.ReadAll(io.LimitReader(from, runfile.MaxBytes+1))
	if r.bytes += len(content); len(content) > runfile.MaxBytes || r.bytes > maxTotalBytes || len(r.Files) >= maxRunFiles {
		return fmt.Errorf("%s: at most %d run files of %d MiB each, and 1 GiB in all, are opened at once; open fewer", name, maxRunFiles, runfile.MaxBytes>>20)
	} else if err != nil && !inBundle {
		return err
	}
	if bundle, err := zip.NewReader(bytes.NewReader(content), int64(len(content))); err == nil && !inBundle && !runfile.Is(bundle) && !isRunFileName(name) {
		r.bytes -= len(content)
		for _, file := range bundle.File {
			if !isRunFileName(file.Name) {
				continue
			}
			member, err := file.Open()
			if err != nil {
				member = io.NopCloser(strings.NewReader("")) // and so it is listed as damaged
			}
			if err := r.read(file.Name, member, true); err != nil {
				return err
			}
		}
		return nil
	}
	if sum := runfile.Sum(content); !slices.ContainsFunc(r.Files, func(f *RunFile) bool { return f.Fingerprint == sum }) {
		r.Files = append(r.Files, check(path.Base(filepath.ToSlash(name)), content))
	}
	return nil
}

func check(name string, content []byte) *RunFile {
	f := &RunFile{Name: name, State: altered, Fingerprint: runfile.Sum(content)}
	v, err := runfile.Verify(content)
	switch f.Key, f.JudgedBy, f.signsTrials = v.KeyFingerprint, v.JudgedBy, v.SignsTrials; {
	case err != nil:
		f.blame(inOneLine(err))
		return f
	case v.OK():
		f.State = intact
	case v.JudgedBy == version.String():
		f.blame(whyNotReproduced(v))
		return f
	default:
		f.State = differs
		f.blame(whyNotReproduced(v))
		v.Run.SetAside = cmp.Or(v.Run.SetAside, f.Problem)
	}
	f.content, f.evidence = content, v.Evidence
	f.evidence.Lines = nil
	return f
}

func whyNotReproduced(v runfile.Verified) finding.Finding {
	if v.JudgedBy == version.String() {
		return finding.Phrase("not-reproduced")
	}
	return finding.Phrase("judged-otherwise", "version", v.JudgedBy)
}

func inOneLine(err error) finding.Finding {
	if cause := words.Cause(err); cause.Code == "lines" {
		return finding.Phrase("faults", "faults", cause.Values["lines"])
	}
	return words.Cause(err)
}

// isOfTheSameRun reports whether two files have the same first revision.
func (f *RunFile) isOfTheSameRun(other *RunFile) bool {
	a, b := f.evidence.Entry[0], other.evidence.Entry[0]
	return a.Run.ID == b.Run.ID && a.Span == b.Span && a.TrialText == b.TrialText && a.Run.Verdict == b.Run.Verdict &&
		(!a.Run.ByHand || slices.Equal(a.Run.Reasons, b.Run.Reasons))
}

// shelve keeps the latest revision of each run. No key supersedes what another has signed.
func (r *RunFiles) shelve() {
	sound := slices.DeleteFunc(slices.Clone(r.Files), (*RunFile).Altered)
	slices.SortStableFunc(sound, func(a, b *RunFile) int { return b.evidence.Latest().Number - a.evidence.Latest().Number })
	var kept []*RunFile
	for _, f := range sound {
		if slices.ContainsFunc(kept, func(other *RunFile) bool { return other.Key == f.Key && other.isOfTheSameRun(f) }) {
			f.State = superseded
			continue
		}
		r.disputed = r.disputed || slices.ContainsFunc(kept, func(other *RunFile) bool { return other.Key != f.Key && other.isOfTheSameRun(f) })
		logbook.GiveFreeID(r.Entries, f.evidence.Run())
		f.Run = f.evidence.Run().ID
		kept, r.Entries, r.byID[f.Run] = append(kept, f), append(r.Entries, f.evidence.Entry), f
	}
	logbook.Sort(r.Entries)
	// The stamps of separate logs say nothing of their order.
	if !slices.ContainsFunc(r.Entries, func(e logbook.Entry) bool { return e[0].Recording != 0 }) {
		slices.SortStableFunc(r.Entries, func(a, b logbook.Entry) int { return a.Run().Start.Compare(b.Run().Start.Time) })
	}
}

// Keys is the fingerprints of the keys that signed the entries.
func (r *RunFiles) Keys() (keys []string) {
	for _, f := range r.byID {
		keys = append(keys, f.Key)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Gather gives one of the entries as it was signed, with its lines.
func (r *RunFiles) Gather(e logbook.Entry) (logbook.Evidence, error) {
	v, err := runfile.Verify(r.byID[e.Run().ID].content)
	if err == nil {
		v.Run.ID = e.Run().ID
	}
	return v.Evidence, err
}

// Exporter writes reports of the runs. It signs nothing, and gives each run file as it was opened.
func (r *RunFiles) Exporter() *Exporter { return &Exporter{opened: r} }

// signed is a run's file. An amendment changes the set-up of a calculated run, but nothing that its result rests on.
func (r *RunFiles) signed(e logbook.Entry, recorded bool) (File, report.Run, error) {
	if f := r.byID[e.Run().ID]; f != nil && (recorded || f.evidence.Latest().TrialText == e.Latest().TrialText) {
		name := runfile.Name(e)
		return File{name, f.content}, report.Run{Evidence: f.evidence, FileName: name, Fingerprint: f.Fingerprint}, nil
	}
	evidence, err := logbook.NewEvidence(e, nil) // it follows from the entries, and its file was not opened
	return File{}, report.Run{Evidence: evidence}, err
}
