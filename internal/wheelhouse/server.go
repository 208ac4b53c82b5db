// Package wheelhouse serves the page and its routes.
package wheelhouse

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	stdlog "log"
	"net"
	"net/http"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/net/netutil"

	"navtrial/internal/logbook"
	"navtrial/recorder"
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
	streams  chan struct{}
}

// Serve answers on a listener until ctx ends. The token admits other computers.
func Serve(ctx context.Context, listener net.Listener, r *recorder.Recorder, token string, log zerolog.Logger) error {
	s := &server{recorder: r, access: newAccess(listener.Addr(), token), streams: make(chan struct{}, maxStreams)}
	web := &http.Server{Handler: s.access.guard(http.MaxBytesHandler(s.routes(), maxRequestBytes)),
		ReadHeaderTimeout: requestPatience / 2, ReadTimeout: requestPatience, WriteTimeout: answerPatience, IdleTimeout: 30 * time.Second,
		MaxHeaderBytes: 16 << 10, BaseContext: func(net.Listener) context.Context { return ctx }, ErrorLog: stdlog.New(log, "", 0)}
	defer context.AfterFunc(ctx, func() { web.Close() })()
	if err := web.Serve(netutil.LimitListener(listener, maxConnections)); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /api/events", s.events)
	for pattern, answer := range map[string]func(*http.Request) (any, error){
		"GET /api/status": func(r *http.Request) (any, error) { return s.recorder.Status(r.Context()) },
		"GET /api/runs":   func(*http.Request) (any, error) { return logbook.Results(s.recorder.Runs()), nil },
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

func reply(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	json.NewEncoder(w).Encode(value)
}

func refuse(w http.ResponseWriter, status int, err error) {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		status, err = http.StatusRequestEntityTooLarge, fmt.Errorf("the request is larger than %d KiB; send less at a time", maxRequestBytes>>10)
	}
	reply(w, status, map[string]string{"error": err.Error()})
}
