package wheelhouse

import (
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/recorder"
)

// writePatience drops a browser that has stopped reading.
const writePatience = 5 * time.Second

// events streams server-sent events.
func (s *reader) events(w http.ResponseWriter, r *http.Request) {
	select {
	case s.streams <- struct{}{}:
		defer func() { <-s.streams }()
	default:
		s.refuse(w, r, http.StatusServiceUnavailable, refusal.Unavailable.Error("too-many-pages-are-open"))
		return
	}
	events, cancel := s.book.Subscribe()
	defer cancel()
	connection := http.NewResponseController(w)
	connection.SetReadDeadline(time.Time{})
	w.Header().Set("Content-Type", "text/event-stream")
	fmt.Fprint(w, "retry: 1000\n\n")
	language := s.language(r)
	send := func(event recorder.Event) error {
		if language != words.Record || event.JSON == nil {
			event.JSON, _ = json.Marshal(inLanguage(language, event.Data))
		}
		_, err := fmt.Fprintf(w, "event: %s\ndata: %s\n\n", event.Name, event.JSON)
		return err
	}
	if live, err := s.book.Live(r.Context()); err == nil { // so that a page is never blank
		send(recorder.Event{Name: result.EventLive, Data: live})
	}
	for len(events) > 0 || connection.Flush() == nil {
		select {
		case event, open := <-events:
			if !open {
				return
			}
			connection.SetWriteDeadline(time.Now().Add(writePatience))
			if send(event) != nil {
				return
			}
		case <-r.Context().Done():
			return
		}
	}
}
