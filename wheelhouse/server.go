// Package wheelhouse serves the page and its routes.
package wheelhouse

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	stdlog "log"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/net/netutil"

	"navtrial/internal/model/crew"
	"navtrial/paperwork"
	"navtrial/recorder"
	"navtrial/recorder/logbook"
)

const (
	// maxConnections also keeps descriptors below 1024, beyond which the serial library panics.
	maxConnections  = 128
	maxStreams      = 48
	maxRequestBytes = 256 << 10
	requestPatience = 10 * time.Second
	answerPatience  = 60 * time.Second
)

type server struct {
	recorder *recorder.Recorder
	access   *access
	exporter *paperwork.Exporter
	streams  chan struct{}
	exports  chan struct{} // one at a time, so that recording keeps a core
}

// Serve answers on a listener until ctx ends. The token admits other computers.
func Serve(ctx context.Context, listener net.Listener, r *recorder.Recorder, token string, exporter *paperwork.Exporter, log zerolog.Logger) error {
	s := &server{recorder: r, access: newAccess(listener.Addr(), token), streams: make(chan struct{}, maxStreams),
		exports: make(chan struct{}, 1), exporter: exporter}
	web := &http.Server{Handler: s.access.guard(http.MaxBytesHandler(s.routes(), maxRequestBytes)),
		ReadHeaderTimeout: requestPatience / 2, ReadTimeout: requestPatience, WriteTimeout: answerPatience, IdleTimeout: 30 * time.Second,
		MaxHeaderBytes: 16 << 10, BaseContext: func(net.Listener) context.Context { return ctx }, ErrorLog: stdlog.New(log, "", 0)}
	defer context.AfterFunc(ctx, func() { web.Close() })()
	if err := web.Serve(netutil.LimitListener(listener, maxConnections)); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

//go:embed page
var embedded embed.FS

func (s *server) routes() http.Handler {
	mux := http.NewServeMux()
	page, _ := fs.Sub(embedded, "page")
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /api/events", s.events)
	mux.HandleFunc("GET /api/export/{name}", s.download)
	mux.HandleFunc("GET /api/runs/{id}/export/{name}", s.download)
	for pattern, answer := range map[string]func(*http.Request) (any, error){
		"GET /api/status":                         func(r *http.Request) (any, error) { return s.recorder.Status(r.Context()) },
		"GET /api/live":                           func(r *http.Request) (any, error) { return s.recorder.Live(r.Context()) },
		"GET /api/runs":                           func(*http.Request) (any, error) { return logbook.Results(s.recorder.Runs()), nil },
		"GET /api/logbook":                        s.logbook,
		"GET /api/runs/{id}/diagrams":             s.diagrams,
		"POST /api/runs/{id}/{change}":            s.revise,
		"POST /api/witnesses/{quantity}/{change}": s.settle,
		"POST /api/actions":                       s.act,
		"GET /api/sources/{name}/lines":           s.lines,
		"GET /api/sources":                        func(r *http.Request) (any, error) { return map[string]bool{"may_change": fromThisPC(r)}, nil },
		"POST /api/sources":                       atThePC(s.addSource),
		"DELETE /api/sources/{name}":              atThePC(s.removeSource),
		"POST /api/ports":                         atThePC(s.findInstruments),
		"GET /api/raw-values":                     func(r *http.Request) (any, error) { return s.recorder.RawValues(r.Context()) },
		"GET /api/lessons":                        lessons,
		"POST /api/lessons/{name}":                s.teach,
		"GET /api/trial":                          s.trial,
		"POST /api/trial/check":                   s.checkTrial,
		"PUT /api/trial":                          s.saveTrial,
		"GET /api/trials":                         s.trials,
		"POST /api/trials":                        s.startTrial,
		"POST /api/trials/{number}/continue":      s.continueTrial,
		"POST /api/trial/load-state":              s.newLoadState,
		"GET /api/readings":                       sheets,
		"POST /api/readings":                      s.enterReadings,
		"GET /api/access":                         s.access.links,
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if value, err := answer(r); err != nil {
				refuse(w, http.StatusUnprocessableEntity, err)
			} else {
				reply(w, http.StatusOK, value)
			}
		})
	}
	return mux
}

// done is the answer to a request that gives nothing back.
type done struct{}

func decode(r *http.Request, into any) error {
	decoder := json.NewDecoder(r.Body)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return fmt.Errorf("the request is not the JSON that this route takes: %w", err)
	}
	return nil
}

func (s *server) act(r *http.Request) (any, error) {
	var action crew.Action
	if err := decode(r, &action); err != nil {
		return nil, err
	}
	return done{}, s.recorder.Act(r.Context(), action)
}

// lines is a source's latest lines, with what is not printable spelt out.
func (s *server) lines(r *http.Request) (any, error) {
	lines, err := s.recorder.LatestLines(r.Context(), r.PathValue("name"))
	texts := []string{}
	for _, line := range lines {
		quoted := strconv.QuoteToASCII(string(line.Text[:min(len(line.Text), 200)]))
		texts = append(texts, time.UnixMilli(line.UnixMs).UTC().Format("15:04:05.000  ")+quoted[1:len(quoted)-1])
	}
	return texts, err
}

func reply(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	json.NewEncoder(w).Encode(value)
}

func refuse(w http.ResponseWriter, status int, err error) {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		status, err = http.StatusRequestEntityTooLarge, fmt.Errorf("the request is larger than %d KiB; send less at a time", maxRequestBytes>>10)
	} else if err == errNotAtThePC {
		status = http.StatusForbidden
	}
	reply(w, status, map[string]string{"error": err.Error()})
}
