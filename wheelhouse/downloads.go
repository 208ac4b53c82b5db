package wheelhouse

import (
	"errors"
	"net/http"
	"path"

	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

var (
	errNoSuchExport = errors.New("there is no such export; use the page's buttons")
	contentTypes    = map[string]string{".pdf": "application/pdf", ".zip": "application/zip", ".csv": "text/csv; charset=utf-8",
		".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
)

func (s *server) download(w http.ResponseWriter, r *http.Request) {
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
		refuse(w, http.StatusUnprocessableEntity, err)
		return
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(file.Name)])
	w.Header().Set("Content-Disposition", "attachment; filename="+file.Name) // only letters, digits, '-' and '.'
	w.Write(file.Content)
}

func (s *server) export(r *http.Request, id, name string) (paperwork.File, error) {
	if id == "" {
		survey, err := s.surveyToExport(r)
		if err != nil {
			return paperwork.File{}, err
		}
		return s.exporter.TrialFile(survey, name)
	}
	entries := s.recorder.Runs()
	switch i := logbook.Find(entries, id); {
	case i >= 0 && name == "run.zip":
		return s.exporter.RunFile(entries[i])
	case i >= 0 && name == "report.pdf":
		pdf, _, err := s.exporter.RunReport(entries[i])
		return pdf, err
	}
	return paperwork.File{}, errNoSuchExport
}

func (s *server) surveyToExport(r *http.Request) (logbook.Survey, error) {
	shelf, _, err := s.recorder.Shelf(r.Context())
	if err != nil {
		return logbook.Survey{}, err
	}
	t, err := shelf.ToExport()
	if r.URL.Query().Has("trial") {
		t, err = shelf.Numbered(r.URL.Query().Get("trial"))
	}
	if err != nil {
		return logbook.Survey{}, err
	}
	return shelf.Survey(t, "")
}
