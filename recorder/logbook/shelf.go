package logbook

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
	"navtrial/storage"
)

// longestPause between two runs leaves them in one trial, unless that is continued expressly.
const longestPause = 30 * 24 * time.Hour

// Trial is one vessel's runs towards one certificate.
type Trial struct {
	Number  int // from 1, in the order of their beginning
	Key     string
	Vessel  trial.Vessel
	Entries []Entry
	// Unasked is set for one that began only because the vessel changed, or a month had passed.
	Unasked bool

	lastAt  time.Time
	touched int
	setUps  []Turn // since its last run
}

// VesselName is the vessel's name and number.
func (t *Trial) VesselName() string { return strings.TrimSpace(t.Vessel.Name + " " + t.Vessel.Number) }

// Shelf is all the trials of a store.
type Shelf struct {
	Trials []*Trial
	// Current is the one that the next run would join.
	Current *Trial

	file   configs.TrialFile
	chosen *Trial
	steps  int
}

// Shelve sorts runs into trials. Without turns, as in a store of version 0.1, a trial is a vessel's runs back to a
// pause of 30 days. file is the set-up in force, and now may be zero.
func Shelve(entries []Entry, turns []Turn, file configs.TrialFile, now time.Time) (*Shelf, error) {
	under, err := trialsOf(entries)
	if err != nil {
		return nil, err
	}
	s := &Shelf{file: file}
	for i, e := range entries {
		for ; len(turns) > 0 && cmp.Or(cmp.Compare(turns[0].Recording, e[0].Recording), cmp.Compare(turns[0].StampMs, e[0].Span.StartMs)) <= 0; turns = turns[1:] {
			s.turn(turns[0])
		}
		// A run taken by hand may be entered long after it was sailed.
		at := e.Run().Start.Time
		if e.Run().ByHand {
			at = time.Time{}
		}
		t := s.takeUp(under[i].Vessel, at, e.Run().ID)
		t.Entries, t.setUps, t.lastAt = append(t.Entries, e), nil, cmp.Or(at, t.lastAt)
		t.Vessel.Name, t.Vessel.Number = under[i].Vessel.Name, cmp.Or(under[i].Vessel.Number, t.Vessel.Number)
	}
	for _, turn := range turns {
		s.turn(turn)
	}
	if file.Trial != nil {
		s.Current = s.takeUp(file.Trial.Vessel, now, "")
	} else if len(s.Trials) > 0 {
		s.Current = slices.MaxFunc(s.Trials, func(a, b *Trial) int { return a.touched - b.touched })
	} else {
		s.Current = s.add("")
	}
	return s, nil
}

// LoadShelf reads a store's trials.
func LoadShelf(store storage.Store, file configs.TrialFile) (*Shelf, error) {
	entries, err := Load(store, "")
	if err != nil {
		return nil, err
	}
	turns, err := LoadTurns(store)
	if err != nil {
		return nil, err
	}
	return Shelve(entries, turns, file, time.Time{})
}

func (s *Shelf) add(key string) *Trial {
	s.Trials = append(s.Trials, &Trial{Number: len(s.Trials) + 1, Key: key})
	return s.touch(s.Trials[len(s.Trials)-1])
}

func (s *Shelf) touch(t *Trial) *Trial {
	s.steps++
	t.touched = s.steps
	return t
}

// find is the trial that a vessel's run would join at a time, or nil.
func (s *Shelf) find(vessel trial.Vessel, at time.Time) (found *Trial) {
	if s.chosen != nil && len(s.chosen.Entries) == 0 {
		return s.chosen
	}
	for _, t := range s.Trials {
		if len(t.Entries) > 0 && t.Vessel.Is(vessel) && (found == nil || t.touched > found.touched) {
			found = t
		}
	}
	if found != nil && !at.IsZero() && !found.lastAt.IsZero() && at.Sub(found.lastAt) > longestPause {
		return nil
	}
	return found
}

// takeUp is find, with a new trial under a key if there is none.
func (s *Shelf) takeUp(vessel trial.Vessel, at time.Time, key string) *Trial {
	t := s.find(vessel, at)
	if t == nil {
		t = s.add(key)
		t.Unasked = true
	}
	if len(t.Entries) == 0 {
		t.Vessel = trial.Vessel{Name: vessel.Name, Number: vessel.Number}
	}
	return s.touch(t)
}

func (s *Shelf) turn(turn Turn) {
	vessel := trial.Vessel{Name: turn.VesselName, Number: turn.VesselNumber}
	// A set-up that is left is kept, even if nothing was sailed under it.
	if turn.TrialText != "" && (turn.Change != Edited || s.find(vessel, turn.At.Time) != nil) {
		t := s.takeUp(vessel, turn.At.Time, turn.key()+"/left")
		t.setUps = append(t.setUps, turn)
	}
	switch turn.Change {
	case Started:
		s.chosen = s.add(turn.key())
	case Continued:
		if s.chosen = s.Holding(turn.Trial); s.chosen != nil {
			s.touch(s.chosen).lastAt = turn.At.Time
		}
	}
}

// Holding is the trial with a key, or with the run of that id; or nil.
func (s *Shelf) Holding(key string) *Trial {
	if i := slices.IndexFunc(s.Trials, func(t *Trial) bool { return t.Key == key || Find(t.Entries, key) >= 0 }); i >= 0 {
		return s.Trials[i]
	}
	return nil
}

// Numbered is the trial with a number, as people type it.
func (s *Shelf) Numbered(typed string) (*Trial, error) {
	if number, _ := strconv.Atoi(typed); number >= 1 && number <= len(s.Trials) {
		return s.Trials[number-1], nil
	}
	return nil, refusal.NotFound.Error("trial-not-found", "typed", typed, "count", len(s.Trials))
}

// ToExport is the current trial if it has runs, and else the latest one that has.
func (s *Shelf) ToExport() (*Trial, error) {
	sailed := slices.DeleteFunc(slices.Clone(s.Trials), func(t *Trial) bool { return len(t.Entries) == 0 })
	if len(sailed) == 0 {
		return nil, refusal.NotFound.Error("nothing-to-export")
	}
	return slices.MaxFunc(sailed, func(a, b *Trial) int { return a.touched - b.touched }), nil
}

// SetUp is a trial's set-up: the one in force, or else the one that it was left with. One that was being
// changed for the next vessel is passed over. Its Trial is nil if it is incomplete.
func (s *Shelf) SetUp(t *Trial) configs.TrialFile {
	if t == s.Current && (s.file.Trial != nil || len(t.Entries) == 0) {
		return s.file
	}
	for _, turn := range slices.Backward(t.setUps) {
		parsed, err := configs.ParseTrial("", turn.TrialText)
		if len(t.Entries) == 0 {
			return configs.TrialFile{Trial: parsed, Text: turn.TrialText}
		} else if err != nil {
			continue
		}
		if survey, err := SurveyOfAll(parsed, t.Entries); err == nil && (turn.Change != Edited || len(survey.Programme.Outdated) == 0) {
			return configs.TrialFile{Trial: parsed, Text: turn.TrialText}
		}
	}
	if len(t.Entries) == 0 {
		return configs.TrialFile{}
	}
	text := t.Entries[len(t.Entries)-1].Latest().TrialText
	parsed, _ := configs.ParseTrial("", text) // Shelve has read it
	return configs.TrialFile{Trial: parsed, Text: text}
}

// Survey holds a trial's runs against the programme of its set-up, with one formation being sailed.
func (s *Shelf) Survey(t *Trial, formation string) (Survey, error) {
	file := s.SetUp(t)
	if file.Trial == nil {
		return Survey{}, refusal.SetUpIncomplete.Error("trial-incomplete", "number", t.Number)
	}
	return SurveyOfAll(file.Trial.Named(formation), t.Entries)
}

// Listed is a trial's line in the list.
type Listed struct {
	Number  int         `json:"number"`
	Vessel  string      `json:"vessel"`
	First   result.Time `json:"first_run"`
	Last    result.Time `json:"last_run"`
	Runs    int         `json:"runs"`
	Outcome string      `json:"outcome"`
	Summary string      `json:"summary"`
	Current bool        `json:"current"`

	summary *finding.Finding
}

// In is the trial's line in a language.
func (own Listed) In(l *words.Language) Listed {
	if own.summary != nil {
		own.Summary = l.Text(*own.summary)
	}
	return own
}

// List describes every trial.
func (s *Shelf) List() []Listed {
	list := make([]Listed, len(s.Trials))
	for i, t := range s.Trials {
		own := Listed{Number: t.Number, Vessel: t.VesselName(), Runs: len(t.Entries), Outcome: result.Incomplete, Current: t == s.Current}
		for _, e := range t.Entries {
			own.First, own.Last = cmp.Or(own.First, e.Run().Start), cmp.Or(e.Run().Start, own.Last)
		}
		if survey, err := s.Survey(t, ""); err == nil {
			own.Outcome, own.Summary, own.summary = survey.Programme.Outcome, survey.Programme.Summary, &survey.Programme.Says.Summary
		}
		list[i] = own
	}
	return list
}
