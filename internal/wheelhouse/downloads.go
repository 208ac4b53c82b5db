package wheelhouse

import (
	"errors"
	"net/http"
	"path"
	"slices"

	"navtrial/internal/export"
	"navtrial/internal/logbook"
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
	file, err := func() (export.File, error) {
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

func (s *server) export(id, name string) (export.File, error) {
	exporter, err := s.exporter()
	if err != nil {
		return export.File{}, err
	}
	entries := s.recorder.Runs()
	if id != "" {
		i, which := logbook.Find(entries, id), slices.Index([]string{"run.zip", export.ReportName}, name)
		if i < 0 || which < 0 {
			return export.File{}, errNoSuchExport
		}
		files, err := exporter.Run(entries[i])
		if err != nil {
			return export.File{}, err
		}
		return files[which], nil
	}
	current, _ := s.recorder.Trial()
	survey, err := export.Latest(current.Trial, entries)
	if err != nil {
		return export.File{}, err
	}
	files, err := exporter.Trial(survey)
	if err != nil {
		return export.File{}, err
	}
	if name == "all.zip" {
		bundle, err := export.Bundle(files, entries[len(entries)-1].Latest().At.Time)
		return export.File{Name: export.Stem(survey) + "-trial.zip", Content: bundle}, err
	}
	if i := slices.IndexFunc(files, func(f export.File) bool { return f.Name == name }); i >= 0 {
		return export.File{Name: export.Stem(survey) + "-" + name, Content: files[i].Content}, nil
	}
	return export.File{}, errNoSuchExport
}
