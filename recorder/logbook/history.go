package logbook

import (
	"time"

	"navtrial/configs"
	"navtrial/storage"
)

// History is all that a store knows of its trials. Every view of them is a function of it, and of the set-up in force.
type History struct {
	Entries []Entry // in the order in which they were recorded
	Turns   []Turn
	Losses  []storage.Loss
}

// LoadHistory reads a store's.
func LoadHistory(store storage.Store) (h History, err error) {
	if h.Entries, err = Load(store, ""); err != nil {
		return History{}, err
	}
	if h.Turns, err = LoadTurns(store); err != nil {
		return History{}, err
	}
	h.Losses, err = store.Losses(h.Lines())
	return h, err
}

// Lines is those that the runs rest on.
func (h History) Lines() (spans []storage.Span) {
	for _, e := range h.Entries {
		for i, revision := range e {
			if i == 0 || revision.Lines() != e[i-1].Lines() {
				spans = append(spans, revision.Lines())
			}
		}
	}
	return spans
}

// Shelve is History.Shelve for runs and turns alone.
func Shelve(entries []Entry, turns []Turn, file configs.TrialFile, now time.Time) (*Shelf, error) {
	return History{Entries: entries, Turns: turns}.Shelve(file, now)
}

// LoadShelf reads a store's trials.
func LoadShelf(store storage.Store, file configs.TrialFile) (*Shelf, error) {
	h, err := LoadHistory(store)
	if err != nil {
		return nil, err
	}
	return h.Shelve(file, time.Time{})
}

// clocks is how far each recording's stamps lie behind GNSS time, where that is known.
type clocks map[int64]int64

func (h History) clocks() clocks {
	behindMs := clocks{}
	for _, turn := range h.Turns {
		if !turn.At.IsZero() {
			behindMs[turn.Recording] = turn.At.UnixMilli() - turn.StampMs
		}
	}
	for _, e := range h.Entries {
		if run := e[0].Run; !run.ByHand && !run.Start.IsZero() {
			behindMs[e[0].Recording] = run.Start.UnixMilli() - e[0].Span.StartMs
		}
	}
	return behindMs
}

// timeOf is by GNSS if the recording has had that, and else by the PC's clock.
func (c clocks) timeOf(p place) time.Time { return time.UnixMilli(p.stampMs + c[p.recording]).UTC() }

// between never compares GNSS time with the PC's clock.
func (c clocks) between(from, to place) time.Duration {
	_, knowsFrom := c[from.recording]
	if _, knowsTo := c[to.recording]; knowsFrom != knowsTo {
		c = nil
	}
	return c.timeOf(to).Sub(c.timeOf(from))
}
