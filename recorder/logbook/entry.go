// Package logbook holds runs with the settings that they were judged under and every later change.
// Nothing in it is overwritten or deleted.
package logbook

import (
	"encoding/json"
	"fmt"
	"slices"

	"navtrial/configs"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/storage"
)

// What a revision did.
const (
	judged      = "judged"
	judgedAgain = "judged again"
	accepted    = "accepted"
	SetAside    = "set aside"
	Restored    = "restored"
)

const runPrefix = "run/"

// Revision is a run's whole state after one change.
type Revision struct {
	Number   int             `json:"revision"`
	Change   string          `json:"change"`
	At       result.Time     `json:"at"`
	By       string          `json:"by"`
	Why      string          `json:"why"`
	Cause    finding.Finding `json:"why_finding,omitzero"` // Why as data, where navtrial has worded it
	Settings []string        `json:"changed_settings"`
	Software string          `json:"software"` // that gave the result

	Recording int64       `json:"recording"`
	Span      result.Span `json:"span"`
	TrialText string      `json:"trial_toml"`
	Run       *result.Run `json:"result"`

	// Of a run by hand: the key of its trial if that was not the current one, and a sum of its readings.
	OfTrial  string `json:"of_trial,omitempty"`
	Readings string `json:"readings_sum,omitempty"`
}

// Entry is one run's revisions, oldest first. It is never changed in place.
type Entry []Revision

// First is the entry of a run that has just been found.
func First(run *result.Run, recording int64, trialText string) Entry {
	at := run.Start
	if !at.IsZero() {
		at = result.UnixS(float64(at.UnixMilli()+run.Span.ToMs-run.Span.StartMs) / 1000)
	}
	return Entry{{Number: 1, Change: judged, At: at, By: "navtrial", Settings: []string{}, Software: version.String(),
		Recording: recording, Span: run.Span, TrialText: trialText, Run: asStored(run)}}
}

// asStored is a run as it comes back from the store. Every page and file is made from that, so none rounds otherwise.
func asStored(run *result.Run) *result.Run {
	stored := new(result.Run)
	if text, err := json.Marshal(run); err != nil || json.Unmarshal(text, stored) != nil {
		return run // storing it tells of the fault
	}
	stored.Span, stored.Trace = run.Span, run.Trace
	return stored
}

// Latest is the revision in force.
func (e Entry) Latest() Revision { return e[len(e)-1] }

// Run is the result in force.
func (e Entry) Run() *result.Run { return e.Latest().Run }

// With is the entry after a further revision.
func (e Entry) With(r Revision) Entry {
	r.Number = e.Latest().Number + 1
	return append(slices.Clip(e), r)
}

// Trial is the settings of the revision.
func (r Revision) Trial() (*trial.Trial, error) {
	if result.Calculated(r.Run.Kind) {
		file, err := configs.CheckEntries("the settings of "+r.Run.ID, r.TrialText)
		return file.Trial, err
	}
	t, err := configs.ParseTrial("the settings of "+r.Run.ID, r.TrialText)
	if err != nil {
		return nil, err
	}
	return t.Named(r.Run.Formation).During(r.Run.ConditionsFrom.Time), nil
}

// Because gives the revision its reason: a person's own words, or navtrial's.
func (r *Revision) Because(why finding.Finding) {
	if r.Why, r.Cause = words.Record.Text(why), (finding.Finding{}); why.Code != "" {
		r.Cause = why
	}
}

// Lines is where the revision's raw lines are stored.
func (r Revision) Lines() storage.Span {
	return storage.Span{Recording: r.Recording, FromMs: r.Span.FromMs, ToMs: r.Span.ToMs}
}

// Document is the revision's stored form.
func (r Revision) Document() (storage.Document, error) {
	text, err := json.Marshal(r)
	return storage.Document{Name: fmt.Sprintf("%s%s/%012d/%06d", runPrefix, r.Run.ID, r.Recording, r.Number), Text: text}, err
}

// Load reads the stored runs, oldest first: all of them, or the one with an id.
func Load(store storage.Store, id string) ([]Entry, error) {
	if id != "" {
		id += "/"
	}
	documents, err := store.Documents(runPrefix + id)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	for _, d := range documents {
		var r Revision
		if err := json.Unmarshal(d.Text, &r); err != nil || r.Run == nil {
			return nil, refusal.Storage.Of(fmt.Errorf("%s in %s: %v", d.Name, store.Dir, err))
		}
		r.Run.Span = r.Span
		if last := len(entries) - 1; last >= 0 && entries[last].Run().ID == r.Run.ID && entries[last][0].Recording == r.Recording {
			entries[last] = append(entries[last], r)
		} else {
			entries = append(entries, Entry{r})
		}
	}
	Sort(entries)
	return entries, nil
}

// Sort puts entries in the order in which they were recorded, whatever any clock said between recordings.
func Sort(entries []Entry) {
	slices.SortStableFunc(entries, func(a, b Entry) int { return a.place().compare(b.place()) })
}

// asSailed moves each run by hand that has a time to its place among the others, however late it was entered.
func asSailed(entries []Entry) []Entry {
	moves := func(e Entry) bool { return e.Run().ByHand && e.dated() }
	ordered := slices.DeleteFunc(slices.Clone(entries), moves)
	for _, e := range entries {
		if !moves(e) {
			continue
		}
		at := slices.IndexFunc(ordered, func(other Entry) bool { return other.Run().Start.After(e.Run().Start.Time) })
		if at < 0 {
			at = len(ordered)
		}
		ordered = slices.Insert(ordered, at, e)
	}
	return ordered
}

// dated reports whether the run's time is GNSS time, or was typed.
func (e Entry) dated() bool {
	return !e.Run().Start.IsZero() && !slices.ContainsFunc(e.Run().Findings, func(f finding.Finding) bool { return f.Code == "dated-by-the-pc" })
}

// Results is the result JSON of some entries.
func Results(entries []Entry) result.List {
	list := result.List{Runs: make([]*result.Run, len(entries))}
	for i, e := range entries {
		list.Runs[i] = e.Run()
	}
	return list
}

// Find is the position of the run with an id, or -1.
func Find(entries []Entry, id string) int {
	return slices.IndexFunc(entries, func(e Entry) bool { return e.Run().ID == id })
}
