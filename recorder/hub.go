package recorder

import (
	"encoding/json"
	"sync"
)

// subscriberBacklog is about 20 s of events.
const subscriberBacklog = 128

// Event is something that has just happened, with its data as JSON.
type Event struct {
	Name string
	JSON []byte
	Data any // what JSON was made from. It must not be changed
}

// hub hands events to subscribers, and drops one that falls behind rather than wait for it.
type hub struct {
	mu          sync.Mutex
	subscribers map[chan Event]bool
}

// Subscribe gives the events from now until cancel is called. The channel is closed if they are not taken.
func (r *Recorder) Subscribe() (events <-chan Event, cancel func()) {
	h, own := &r.hub, make(chan Event, subscriberBacklog)
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.subscribers == nil {
		h.subscribers = map[chan Event]bool{}
	}
	h.subscribers[own] = true
	return own, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		delete(h.subscribers, own)
	}
}

func (h *hub) wanted() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return len(h.subscribers) > 0
}

func (h *hub) publish(name string, data any) {
	text, err := json.Marshal(data)
	if err != nil {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for subscriber := range h.subscribers {
		select {
		case subscriber <- Event{name, text, data}:
		default:
			delete(h.subscribers, subscriber)
			close(subscriber)
		}
	}
}
