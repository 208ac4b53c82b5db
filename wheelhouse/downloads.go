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
		return s.export(r.PathValue("id"), r.PathValue("name"))
	}()
	if err != nil {
		refuse(w, http.StatusUnprocessableEntity, err)
		return
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(file.Name)])
	w.Header().Set("Content-Disposition", "attachment; filename="+file.Name) // only letters, digits, '-' and '.'
	w.Write(file.Content)
}

func (s *server) export(id, name string) (paperwork.File, error) {
	entries := s.recorder.Runs()
	if id == "" {
		current, _ := s.recorder.Trial()
		survey, err := logbook.Latest(current.Trial, entries)
		if err != nil {
			return paperwork.File{}, err
		}
		return s.exporter.TrialFile(survey, name)
	}
	switch i := logbook.Find(entries, id); {
	case i >= 0 && name == "run.zip":
		return s.exporter.RunFile(entries[i])
	case i >= 0 && name == "report.pdf":
		pdf, _, err := s.exporter.RunReport(entries[i])
		return pdf, err
	}
	return paperwork.File{}, errNoSuchExport
}
