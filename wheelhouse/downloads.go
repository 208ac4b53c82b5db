package wheelhouse

import (
	"cmp"
	"errors"
	"net/http"
	"path"

	"navtrial/internal/model/trial"
	"navtrial/internal/words"
	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

var (
	errNoSuchExport = errors.New("there is no such export; use the page's buttons")
	contentTypes    = map[string]string{".pdf": "application/pdf", ".zip": "application/zip", ".csv": "text/csv; charset=utf-8",
		".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
)

func (s *reader) download(w http.ResponseWriter, r *http.Request) {
	select {
	case s.exports <- struct{}{}:
	case <-r.Context().Done():
		return
	}
	file, err := func() (paperwork.File, error) {
		defer func() { <-s.exports }()
		return s.export(r, r.PathValue("id"), r.PathValue("name"))
	}()
	if err != nil {
		s.refuse(w, r, http.StatusUnprocessableEntity, err)
		return
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(file.Name)])
	w.Header().Set("Content-Disposition", "attachment; filename="+file.Name) // only letters, digits, '-' and '.'
	w.Write(file.Content)
}

func (s *reader) export(r *http.Request, id, name string) (paperwork.File, error) {
	if id == "" {
		survey, err := s.surveyToExport(r)
		if err != nil {
			return paperwork.File{}, err
		}
		exporter, err := s.exporterFor(r, survey.Trial)
		if err != nil {
			return paperwork.File{}, err
		}
		return exporter.TrialFile(survey, name)
	}
	e, err := s.entry(r)
	switch file, _ := s.book.Trial(); {
	case err == nil && name == "run.zip":
		return s.exporter.RunFile(e)
	case err == nil && name == "report.pdf":
		exporter, err := s.exporterFor(r, file.Trial)
		if err != nil {
			return paperwork.File{}, err
		}
		pdf, _, err := exporter.RunReport(e)
		return pdf, err
	}
	return paperwork.File{}, errNoSuchExport
}

// exporterFor writes in the language that is asked for, else in the trial's, else in the page's.
func (s *reader) exporterFor(r *http.Request, t *trial.Trial) (*paperwork.Exporter, error) {
	tag, err := words.Check(cmp.Or(r.URL.Query().Get("lang"), cmp.Or(t, new(trial.Trial)).Heading.Language, s.language(r).Tag()))
	if err != nil {
		return nil, err
	}
	language, err := words.Open(tag, s.wordsDir)
	return s.exporter.In(language), err
}

func (s *reader) surveyToExport(r *http.Request) (logbook.Survey, error) {
	shelf, _, err := s.book.Shelf(r.Context())
	if err != nil {
		return logbook.Survey{}, err
	}
	t, err := shelf.ToExport()
	if err != nil && len(cmp.Or(shelf.SetUp(shelf.Current).Trial, new(trial.Trial)).Heading.ExtraTests) > 0 {
		t, err = shelf.Current, nil // what is typed in needs no run
	}
	if r.URL.Query().Has("trial") {
		t, err = shelf.Numbered(r.URL.Query().Get("trial"))
	}
	if err != nil {
		return logbook.Survey{}, err
	}
	return s.survey(shelf, t, "")
}
