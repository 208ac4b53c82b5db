package recorder

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

// export is one trial as it was shown, and its files.
type export struct {
	survey logbook.Survey
	files  []paperwork.File
}

func (m *model) exports(shelf *logbook.Shelf, gather func(logbook.Entry) (logbook.Evidence, error)) (all []export) {
	for _, t := range shelf.Trials {
		if survey, err := shelf.Survey(t, ""); err == nil && len(t.Entries) > 0 {
			files, err := paperwork.OfLogger(m.config.DataDir, gather).Trial(survey)
			m.must(err)
			all = append(all, export{survey, files})
		}
	}
	return all
}

func (m *model) exportsAre(want, got []export, when string) {
	m.Helper()
	if len(got) != len(want) || len(got) == 0 {
		m.Fatalf("%s there are %d exports, and were %d", when, len(got), len(want))
	}
	for i := range want {
		for n, file := range want[i].files {
			if !bytes.Equal(file.Content, got[i].files[n].Content) {
				m.Fatalf("%s %s differs, after %s:\n%s\n%s", when, file.Name, strings.Join(m.story, ", "), asShown(want[i].survey), asShown(got[i].survey))
			}
		}
	}
}

func asShown(survey logbook.Survey) string {
	text, _ := json.Marshal([]any{survey.Programme, survey.Entries, survey.Log, survey.Surveyors, survey.Dossier})
	return string(text)
}

func (m *model) ashoreEquals(aboard []export) {
	for i, own := range aboard {
		dir := filepath.Join(m.TempDir(), fmt.Sprint(i))
		m.must(paperwork.Write(dir, own.files, false))
		cabinet, err := paperwork.OpenCabinet([]string{dir}, nil)
		m.must(err)
		opened, err := cabinet.Trials[0].Open()
		m.must(err)
		shelf, err := opened.Dossier.Shelf(opened.Runs.Entries, 1)
		m.must(err)
		survey, err := shelf.Survey(shelf.Current, "")
		m.must(err)
		report, err := opened.Exporter().TrialFile(survey, "report.pdf")
		m.must(err)
		if len(opened.Problems())+len(opened.Doubts) > 0 || asShown(survey) != asShown(own.survey) || !bytes.Equal(report.Content, own.files[len(own.files)-4].Content) {
			m.Fatalf("after %s: %v\n%s\n%s", strings.Join(m.story, ", "), opened.Problems(), asShown(own.survey), asShown(survey))
		}
	}
}
