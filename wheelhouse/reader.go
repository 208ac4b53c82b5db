package wheelhouse

import (
	"context"
	"encoding/json"
	"net/http"
	"reflect"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/paperwork"
	"navtrial/recorder"
	"navtrial/recorder/logbook"
)

// What the page is showing.
const (
	aboard     = "aboard"
	rehearsing = "rehearsal"
	ashore     = "ashore"
)

// book is runs to be shown: a recorder's, a rehearsal's, or those of run files.
type book interface {
	Runs() []logbook.Entry
	Shelf(context.Context) (*logbook.Shelf, result.Live, error)
	Trial() (configs.TrialFile, error)
	Trace(id string) (*result.Trace, error)
	Gather(logbook.Entry) (logbook.Evidence, error)
	Status(context.Context) (result.Status, error)
	Live(context.Context) (result.Live, error)
	Subscribe() (events <-chan recorder.Event, cancel func())
}

// reader answers all that changes nothing.
type reader struct {
	book     book
	mode     string
	wordsDir string              // holds the corrections of a translation
	exporter *paperwork.Exporter // nil if nothing is exported
	streams  chan struct{}
	exports  chan struct{} // one at a time, so that recording keeps a core
}

func newReader(b book, mode, wordsDir string, exporter *paperwork.Exporter) *reader {
	return &reader{book: b, mode: mode, wordsDir: wordsDir, exporter: exporter, streams: make(chan struct{}, maxStreams), exports: make(chan struct{}, 1)}
}

// answers is routes that give JSON, by their patterns.
type answers = map[string]answer

// answer is a route with the type that it gives, from which the page's types.js is written.
type answer struct {
	give  func(*http.Request) (any, error)
	gives reflect.Type
}

func giving[Value any](give func(*http.Request) (Value, error)) answer {
	return answer{func(r *http.Request) (any, error) { return give(r) }, reflect.TypeFor[Value]()}
}

func (s *reader) answers() answers {
	return answers{
		"GET /api/about":              giving(s.about),
		"GET /api/status":             giving(func(r *http.Request) (result.Status, error) { return s.book.Status(r.Context()) }),
		"GET /api/live":               giving(func(r *http.Request) (result.Live, error) { return s.book.Live(r.Context()) }),
		"GET /api/runs":               giving(func(*http.Request) (result.List, error) { return logbook.Results(s.book.Runs()), nil }),
		"GET /api/logbook":            giving(s.logbook),
		"GET /api/trials":             giving(s.trials),
		"GET /api/runs/{id}/diagrams": {s.diagrams, diagramsType},
		"GET /api/runs/{id}/tables":   giving(s.tables),
		"GET /api/runs/{id}/lines":    giving(s.linesAround),
	}
}

func (s *reader) routes(more answers) *http.ServeMux {
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /api/events", s.events)
	if s.exporter != nil {
		mux.HandleFunc("GET /api/export/{name}", s.download)
		mux.HandleFunc("GET /api/runs/{id}/export/{name}", s.download)
	}
	s.answerOn(mux, more)
	s.answerOn(mux, s.answers())
	return mux
}

func (s *reader) answerOn(mux *http.ServeMux, own answers) {
	for pattern, answer := range own {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if value, err := answer.give(r); err != nil {
				s.refuse(w, r, http.StatusUnprocessableEntity, err)
			} else {
				reply(w, http.StatusOK, inLanguage(s.language(r), value))
			}
		})
	}
}

// poll is Subscribe for a book that tells nothing by itself.
func poll(b book, every time.Duration) (<-chan recorder.Event, func()) {
	events := make(chan recorder.Event)
	ctx, cancel := context.WithCancel(context.Background())
	send := func(name string, data any) {
		text, _ := json.Marshal(data)
		select {
		case events <- recorder.Event{Name: name, JSON: text, Data: data}:
		case <-ctx.Done():
		}
	}
	go func() {
		var statusAt time.Time
		for known := len(b.Runs()); ctx.Err() == nil; time.Sleep(every) {
			live, _ := b.Live(ctx)
			if send(result.EventLive, live); time.Since(statusAt) >= time.Second {
				if status, err := b.Status(ctx); err == nil {
					send(result.EventStatus, status)
				}
				statusAt = time.Now()
			}
			runs := b.Runs()
			if len(runs) > known {
				send(result.EventRun, runs[len(runs)-1].Run())
			} else if len(runs) < known {
				send(result.EventChanged, "runs")
			}
			known = len(runs)
		}
	}()
	return events, cancel
}
