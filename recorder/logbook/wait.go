package logbook

import (
	"math"
	"slices"

	"navtrial/internal/model/trial"
	"navtrial/storage"
)

// wait is a time without a usable set-up. Its lines wait for one that is their own trial's.
type wait struct {
	key      string
	from, to place
	ended    bool
	vessel   trial.Vessel // that the last draft named
	trial    *Trial       // that was left during it
	text     string       // the set-up that has claimed it
}

func (s *Shelf) openWait() *wait {
	if last := len(s.waits) - 1; last >= 0 && !s.waits[last].ended {
		return s.waits[last]
	}
	return nil
}

func (s *Shelf) beginWait(draft Turn) {
	if s.openWait() == nil {
		s.waits = append(s.waits, &wait{key: draft.key(), from: draft.place(), to: place{math.MaxInt64, 0}})
	}
	if draft.VesselName+draft.VesselNumber != "" {
		s.openWait().vessel = draft.vessel()
	}
}

// endWait comes once the turn's set-up has its trial.
func (s *Shelf) endWait(turn Turn) {
	w := s.openWait()
	if w == nil {
		return
	}
	w.to, w.ended = turn.place(), true
	known := s.inForce != nil && len(s.inForce.Entries) > 0
	switch another := w.named() && !w.vessel.Is(turn.vessel()); {
	case turn.Change != Edited:
		w.trial = s.inForce
	case !another || !known: // a name may be corrected while the draft is completed
		w.text = turn.TrialText
	}
}

func (w *wait) named() bool { return w.vessel.Name+w.vessel.Number != "" }

// claimWaits gives a usable set-up the lines that have been waiting for it.
func (s *Shelf) claimWaits(edit Turn) {
	for _, w := range s.waits {
		switch {
		case w.text != "":
		case w.trial != nil && w.trial == s.inForce,
			w.trial == nil && w.named() && w.vessel.Is(edit.vessel()),
			w.trial == nil && !w.named() && len(s.Trials) <= 1: // the very first lines
			w.text = edit.TrialText
		}
	}
}

// Backlog is lines that came while no set-up was usable.
type Backlog struct {
	Key  string
	Text string // the set-up that they are to be judged under; empty while they still wait

	from, to place
}

// Backlogs lists all of them, oldest first.
func (s *Shelf) Backlogs() (all []Backlog) {
	for _, w := range s.waits {
		all = append(all, Backlog{w.key, w.text, w.from, w.to})
	}
	return all
}

// In is the backlog's part of a recording, if it has one.
func (b Backlog) In(recording int64) (span storage.Span, has bool) {
	span = storage.Whole(recording)
	if recording == b.from.recording {
		span.FromMs = b.from.stampMs
	}
	if recording == b.to.recording {
		span.ToMs = b.to.stampMs
	}
	return span, b.from.recording <= recording && recording <= b.to.recording
}

// Waits reports whether a run began in lines that still wait for their set-up.
func (s *Shelf) Waits(e Entry) bool {
	return slices.ContainsFunc(s.waits, func(w *wait) bool {
		return w.text == "" && w.from.compare(e.place()) <= 0 && e.place().compare(w.to) < 0
	})
}
