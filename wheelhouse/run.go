package wheelhouse

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"reflect"
	"strconv"

	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

func (s *reader) entry(r *http.Request) (logbook.Entry, error) {
	entries := s.book.Runs()
	if i := logbook.Find(entries, r.PathValue("id")); i >= 0 {
		return entries[i], nil
	}
	return nil, refusal.NotFound.Error("run-not-found", "id", r.PathValue("id"))
}

// diagramsType is internal to paperwork, so it has no name here.
var diagramsType = reflect.TypeOf(paperwork.Diagrams).Out(0)

func (s *reader) diagrams(r *http.Request) (any, error) {
	e, err := s.entry(r)
	if err != nil {
		return nil, err
	}
	trace, err := s.book.Trace(e.Run().ID)
	return paperwork.DiagramsIn(s.language(r), e.Run(), trace), err
}

type shownTables struct {
	Tables []result.ShownTable `json:"tables"`
}

// tables is a run's lists, and each of its checks with its budget.
func (s *reader) tables(r *http.Request) (shownTables, error) {
	e, err := s.entry(r)
	if err != nil {
		return shownTables{}, err
	}
	language := s.language(r)
	return shownTables{append(e.Run().TablesIn(language), e.Run().ChecksIn(language))}, nil
}

// linesAround is a run's raw lines that arrived near a moment, with their times from its start.
func (s *reader) linesAround(r *http.Request) ([]string, error) {
	const aroundS, most = 1, 400
	e, err := s.entry(r)
	if err != nil {
		return nil, err
	}
	atS, err := strconv.ParseFloat(r.URL.Query().Get("t_s"), 64)
	if err != nil {
		return nil, errors.New("t_s is no number; give the seconds from the run's start")
	}
	s.exports <- struct{}{} // the run is evaluated again
	defer func() { <-s.exports }()
	evidence, err := s.book.Gather(e)
	texts := []string{}
	for _, line := range evidence.Lines {
		if ownS := float64(line.UnixMs-e.Latest().Span.StartMs) / 1000; math.Abs(ownS-atS) <= aroundS && len(texts) < most {
			texts = append(texts, fmt.Sprintf("%8.3f  %-8s %s", ownS, legible([]byte(line.Source)), legible(line.Text)))
		}
	}
	return texts, err
}
