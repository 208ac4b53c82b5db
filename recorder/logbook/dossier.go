package logbook

import (
	"slices"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// Dossier is all that a trial's survey follows from, but for its runs. It is signed with them, so that
// the office works the survey out as the vessel did.
type Dossier struct {
	SetUp string `json:"trial_toml"`
	// The survey has this formation as the one being sailed, and the [[change]] of this time in force.
	Formation string      `json:"formation"`
	From      result.Time `json:"conditions_from"`
	// A calculation by itself may have a partial set-up, and asks only for its own test.
	Partial    bool     `json:"partial"`
	ExtraTests []string `json:"extra_tests"`
	// Turns is each set-up that was saved, and what was noted and decided, oldest first.
	Turns []Turn `json:"history"`
	// Standing is what is known of the record itself. An undecided finding holds the certificate up, and a repeat voids it.
	Standing finding.List `json:"standing"`
	LeftOut  int          `json:"runs_left_out"`
}

func dossierOf(current *trial.Trial, turns []Turn, standing finding.List) Dossier {
	return Dossier{SetUp: current.Text, Formation: current.State.Name, From: result.Time{Time: current.Since}, Partial: current.Partial,
		ExtraTests: current.Heading.ExtraTests, Turns: ownTurns(turns), Standing: standing}
}

// ownTurns leaves out what tells of other trials, and the set-up that each start of the daemon has found unchanged.
func ownTurns(turns []Turn) []Turn {
	own, saved := []Turn{}, ""
	for _, turn := range turns {
		switch {
		case turn.Change == Started, turn.Change == Continued, turn.Change == Drafted:
		case turn.Change != Edited:
			own = append(own, turn)
		case turn.TrialText != saved:
			own, saved = append(own, turn), turn.TrialText
		}
	}
	return own
}

func (d Dossier) trial() (t *trial.Trial, err error) {
	const name = "the trial's set-up"
	if d.Partial {
		var file configs.TrialFile
		file, err = configs.CheckEntries(name, d.SetUp)
		t = file.Trial
	} else {
		t, err = configs.ParseTrial(name, d.SetUp)
	}
	if err != nil {
		return nil, err
	}
	t = t.Named(d.Formation).During(d.From.Time)
	t.Heading.ExtraTests = d.ExtraTests
	return t, nil
}

// course is that of the dossier's runs, as they were sailed. No other trial has a say in its clocks.
func (d Dossier) course(entries []Entry) *Course {
	c := CourseOf(entries)
	c.turns, c.clocks = d.Turns, History{Entries: entries, Turns: d.Turns}.clocks()
	c.ashore = !slices.ContainsFunc(d.Turns, Turn.IsSetUp)
	return c
}

// Survey holds the trial's runs, as they were sailed, against the programme.
func (d Dossier) Survey(entries []Entry) (Survey, error) {
	current, err := d.trial()
	if err != nil {
		return Survey{}, err
	}
	return d.survey(current, entries)
}

// Shelf has the dossier's trial alone, under a number.
func (d Dossier) Shelf(entries []Entry, number int) (*Shelf, error) {
	current, err := d.trial()
	if err != nil {
		return nil, err
	}
	t := &Trial{Number: number, Vessel: current.Vessel, Entries: entries, turns: d.Turns, filed: &d}
	return &Shelf{Trials: []*Trial{t}, Current: t, file: configs.TrialFile{Trial: current, Text: d.SetUp}, clocks: d.course(entries).clocks}, nil
}

// SurveyUntil is a trial as far as one of its runs, under that run's settings. What was noted later is left out, but no loss.
func (s *Shelf) SurveyUntil(t *Trial, last int) (Survey, error) {
	under, err := t.Entries[last].Latest().Trial()
	if err != nil {
		return Survey{}, err
	}
	earlier := slices.DeleteFunc(slices.Clone(t.turns), func(turn Turn) bool { return turn.place().compare(t.Entries[last].place()) > 0 })
	d := dossierOf(under, earlier, s.lossesTold(t))
	d.LeftOut = len(t.Entries) - last - 1
	return d.survey(under, t.Entries[:last+1])
}

// Doubt adds to what is known of the record of all the shelf's trials.
func (s *Shelf) Doubt(findings finding.List) { s.doubts = append(s.doubts, findings...) }

// Period is when the first and the last of some runs began.
func Period(entries []Entry) (first, last time.Time) {
	for _, e := range entries {
		if start := e.Run().Start.Time; !start.IsZero() {
			if last = start; first.IsZero() {
				first = start
			}
		}
	}
	return first, last
}
