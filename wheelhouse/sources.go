package wheelhouse

import (
	"errors"
	"net/http"
	"strings"
)

// atThePC keeps a tablet from opening ports and addresses.
func atThePC(answer func(*http.Request) (any, error)) func(*http.Request) (any, error) {
	return func(r *http.Request) (any, error) {
		if !fromThisPC(r) {
			return nil, errNotAtThePC
		}
		return answer(r)
	}
}

var errNotAtThePC = errors.New("sources are changed only on the PC's own screen")

func (s *server) findInstruments(r *http.Request) (any, error) {
	var asked struct{ Device string }
	if err := decode(r, &asked); err != nil {
		return nil, err
	}
	return s.recorder.FindInstruments(r.Context(), strings.TrimSpace(asked.Device))
}

func (s *server) addSource(r *http.Request) (any, error) {
	var typed map[string]string
	if err := decode(r, &typed); err != nil {
		return nil, err
	}
	return done{}, s.recorder.AddSource(r.Context(), typed)
}

func (s *server) removeSource(r *http.Request) (any, error) {
	return done{}, s.recorder.RemoveSource(r.Context(), r.PathValue("name"))
}
