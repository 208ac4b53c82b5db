package wheelhouse

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"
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
	wordsDir string // holds the corrections of a translation
	// reservations is what the surveyor must know of the book itself.
	reservations []string
	exporter     *paperwork.Exporter // nil if nothing is exported
	streams      chan struct{}
	exports      chan struct{} // one at a time, so that recording keeps a core
}

func newReader(b book, mode, wordsDir string, exporter *paperwork.Exporter) *reader {
	return &reader{book: b, mode: mode, wordsDir: wordsDir, exporter: exporter, streams: make(chan struct{}, maxStreams), exports: make(chan struct{}, 1)}
}

// answers is routes that give JSON, by their patterns.
type answers = map[string]func(*http.Request) (any, error)

func (s *reader) routes(more answers) *http.ServeMux {
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /api/events", s.events)
	if s.exporter != nil {
		mux.HandleFunc("GET /api/export/{name}", s.download)
		mux.HandleFunc("GET /api/runs/{id}/export/{name}", s.download)
	}
	for _, own := range []answers{more, {
		"GET /api/about":              s.about,
		"GET /api/status":             func(r *http.Request) (any, error) { return s.book.Status(r.Context()) },
		"GET /api/live":               func(r *http.Request) (any, error) { return s.book.Live(r.Context()) },
		"GET /api/runs":               func(*http.Request) (any, error) { return logbook.Results(s.book.Runs()), nil },
		"GET /api/logbook":            s.logbook,
		"GET /api/trials":             s.trials,
		"GET /api/runs/{id}/diagrams": s.diagrams,
		"GET /api/runs/{id}/tables":   s.tables,
		"GET /api/runs/{id}/lines":    s.linesAround,
	}} {
		for pattern, answer := range own {
			mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
				if value, err := answer(r); err != nil {
					s.refuse(w, r, http.StatusUnprocessableEntity, err)
				} else {
					reply(w, http.StatusOK, inLanguage(s.language(r), value))
				}
			})
		}
	}
	return mux
}

func (s *reader) survey(shelf *logbook.Shelf, t *logbook.Trial, formation string) (logbook.Survey, error) {
	survey, err := shelf.Survey(t, formation)
	if all := survey.Programme.Configurations; len(all) > 0 {
		all[0].Reservations = slices.Insert(all[0].Reservations, 0, s.reservations...)
	}
	return survey, err
}

// poll is Subscribe for a book that tells nothing by itself.
func poll(b book, every time.Duration) (<-chan recorder.Event, func()) {
	events := make(chan recorder.Event)
	ctx, cancel := context.WithCancel(context.Background())
	send := func(name string, data any) {
		text, _ := json.Marshal(data)
		select {
		case events <- recorder.Event{Name: name, JSON: text}:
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
