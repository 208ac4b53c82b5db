// Package export assembles the paperwork of a trial or of one run.
package export

import (
	"archive/zip"
	"bytes"
	"crypto/ed25519"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"navtrial/internal/logbook"
	"navtrial/internal/report"
	"navtrial/internal/runfile"
	"navtrial/internal/table"
	"navtrial/internal/trial"
	"navtrial/storage"
)

// The names of a trial's files.
const (
	ReportName   = "report.pdf"
	CSVName      = "runs.csv"
	WorkbookName = "trial.xlsx"
)

// File is one finished file.
type File struct {
	Name    string
	Content []byte
}

// Exporter knows where the runs' lines are, and signs them.
type Exporter struct {
	Gather func(logbook.Entry) (logbook.Evidence, error)
	Origin string
	Key    ed25519.PrivateKey // nil for runs taken by hand, which have no run file
}

// FromStore exports what a logger has recorded, signed with its key.
func FromStore(store storage.Store) (Exporter, error) {
	key, err := runfile.LoadKey(filepath.Join(store.Dir, runfile.KeyName))
	return Exporter{func(e logbook.Entry) (logbook.Evidence, error) { return logbook.Gather(store, e) }, runfile.FromStore, key}, err
}

// KeyFingerprint is empty if nothing is signed.
func (x Exporter) KeyFingerprint() string {
	if x.Key == nil {
		return ""
	}
	return runfile.KeyFingerprint(x.Key.Public().(ed25519.PublicKey))
}

// RunFile is a run's signed archive, and the run as a report shows it.
func (x Exporter) RunFile(e logbook.Entry) (File, report.Run, error) {
	evidence, err := x.Gather(e)
	if err != nil || x.Key == nil {
		return File{}, report.Run{Evidence: evidence}, err
	}
	content, err := runfile.Make(evidence, x.Origin, x.Key)
	evidence.Lines = nil // a long trial's lines are not all held at once
	return File{runfile.Name(e), content}, report.Run{Evidence: evidence, FileName: runfile.Name(e), Fingerprint: runfile.Sum(content)}, err
}

// Run is one run's file, and its report with that file's fingerprint.
func (x Exporter) Run(e logbook.Entry) ([]File, error) {
	file, run, err := x.RunFile(e)
	if err != nil {
		return nil, err
	}
	pdf, err := report.OneRun(run, x.KeyFingerprint())
	return []File{file, {runfile.Stem(e) + "-" + ReportName, pdf}}, err
}

// Trial is every run's file, the report and the tables.
func (x Exporter) Trial(survey logbook.Survey) (files []File, err error) {
	runs := make([]report.Run, len(survey.Entries))
	for i, e := range survey.Entries {
		var file File
		if file, runs[i], err = x.RunFile(e); err != nil {
			return nil, fmt.Errorf("run %s: %w", e.Run().ID, err)
		} else if file.Name != "" {
			files = append(files, file)
		}
	}
	pdf, err := report.Trial(survey, runs, x.KeyFingerprint())
	rows := runRows(survey, runs)
	workbook, workbookErr := table.Workbook(table.Sheet{Name: "Runs", Rows: rows}, requirementSheet(survey), checkSheet(survey), settingSheet(runs))
	return append(files, File{ReportName, pdf}, File{CSVName, table.CSV(rows)}, File{WorkbookName, workbook}), errors.Join(err, workbookErr)
}

// Latest is the trial that the last of some entries belongs to. It stands under the trial file, which may be
// nil, if that still describes the same vessel, and else under that run's settings.
func Latest(current *trial.Trial, entries []logbook.Entry) (logbook.Survey, error) {
	if len(entries) == 0 {
		return logbook.Survey{}, errors.New("no run is stored yet, so there is nothing to export; sail one first")
	}
	last := entries[len(entries)-1]
	t, err := last.Latest().Trial()
	if err != nil {
		return logbook.Survey{}, err
	}
	if current != nil && current.Vessel.Name == t.Vessel.Name {
		t = current.Named(last.Run().Formation)
	}
	return logbook.NewSurvey(t, entries, time.Time{})
}

// Stem begins the name of a trial's download: when its last run began, and the vessel in letters that any system takes.
func Stem(survey logbook.Survey) string {
	stem := "undated"
	if n := len(survey.Entries); n > 0 {
		stem, _, _ = strings.Cut(survey.Entries[n-1].Run().ID, "-")
	}
	letters := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(survey.Trial.Vessel.Name))
	name := strings.Join(strings.FieldsFunc(letters, func(r rune) bool { return r > 'z' || !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "-")
	return strings.TrimSuffix(stem+"-"+name[:min(len(name), 40)], "-")
}

// Bundle is some files in one zip archive.
func Bundle(files []File, at time.Time) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, file := range files {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Modified: at})
		if err != nil {
			return nil, err
		}
		w.Write(file.Content)
	}
	err := archive.Close()
	return out.Bytes(), err
}
