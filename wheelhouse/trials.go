package wheelhouse

import (
	"encoding/json"
	"net/http"
	"strings"
)

func (s *reader) trials(r *http.Request) (any, error) {
	shelf, _, err := s.book.Shelf(r.Context())
	if err != nil {
		return nil, err
	}
	return map[string]any{"trials": shelf.List()}, nil
}

func (s *server) startTrial(r *http.Request) (any, error) {
	var asked struct{ From json.Number }
	if err := decode(r, &asked); err != nil {
		return nil, err
	}
	return done{}, s.recorder.StartTrial(r.Context(), asked.From.String())
}

func (s *server) continueTrial(r *http.Request) (any, error) {
	return done{}, s.recorder.ContinueTrial(r.Context(), r.PathValue("number"))
}

func (s *server) newLoadState(r *http.Request) (any, error) {
	var asked struct{ Earlier, Name string }
	if err := decode(r, &asked); err != nil {
		return nil, err
	}
	return done{}, s.recorder.NewLoadState(r.Context(), strings.TrimSpace(asked.Earlier), strings.TrimSpace(asked.Name))
}
