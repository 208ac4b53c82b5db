package logbook

import (
	"slices"
	"time"

	"navtrial/evaluate"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// Survey is one vessel's trial: its runs, oldest first, held against the programme.
type Survey struct {
	Trial     *trial.Trial
	Entries   []Entry
	Programme result.Programme
	// Calculated is the runs that follow from the trial file alone. They are not stored.
	Calculated []Entry
	LeftOut    int // later runs of the same trial
	// Surveyors is who surveyed each run, by its id.
	Surveyors map[string]string
	Log       []Note
	// Dossier is what all this follows from, with the entries.
	Dossier Dossier
}

// trialsOf is the settings that each entry was judged under. Runs of a day mostly share one text.
func trialsOf(entries []Entry) ([]*trial.Trial, error) {
	trials, parsed := make([]*trial.Trial, len(entries)), map[string]*trial.Trial{}
	for i, e := range entries {
		text := e.Latest().TrialText
		if parsed[text] == nil {
			var err error
			if parsed[text], err = e.Latest().Trial(); err != nil {
				return nil, err
			}
		}
		trials[i] = parsed[text].Named(e.Run().Formation).During(e.Run().ConditionsFrom.Time)
	}
	return trials, nil
}

// SurveyOfAll takes all the entries as one trial.
func SurveyOfAll(current *trial.Trial, entries []Entry) (Survey, error) {
	return dossierOf(current, nil, nil).survey(current, asSailed(entries))
}

// Survey holds a trial's runs against the programme of its set-up, with one formation being sailed.
func (s *Shelf) Survey(t *Trial, formation string) (Survey, error) {
	return s.SurveyAt(t, formation, time.Time{})
}

// SurveyAt is Survey with what is still to be sailed held to the water of a time, if that is after the last run.
func (s *Shelf) SurveyAt(t *Trial, formation string, now time.Time) (Survey, error) {
	file := s.SetUp(t)
	if t.filed != nil {
		return t.filed.survey(file.Trial, t.Entries)
	} else if file.Trial == nil {
		return Survey{}, refusal.SetUpIncomplete.Error("trial-incomplete", "number", t.Number)
	}
	if t != s.Current {
		now = time.Time{}
	}
	current := file.Trial.Named(formation).During(now)
	return dossierOf(current, t.turns, slices.Concat(s.doubts, s.lossesTold(t), t.removalsTold(file.Text))).survey(current, t.Entries)
}

// survey is Survey for a set-up that has been read already.
func (d Dossier) survey(current *trial.Trial, entries []Entry) (Survey, error) {
	trials, err := trialsOf(entries)
	if err != nil {
		return Survey{}, err
	}
	course := d.course(entries)
	survey := Survey{Entries: entries, Surveyors: map[string]string{}, Log: course.log(), LeftOut: d.LeftOut, Dossier: d}
	for _, e := range entries {
		if start := e.Run().Start; start.After(current.Since) {
			current = current.During(start.Time)
		}
		survey.Surveyors[e.Run().ID] = course.surveyor(e, current.Text)
	}
	survey.Trial, survey.Programme = current, evaluate.ProgrammeWith(current, Results(entries).Runs, trials, d.Standing)
	for _, c := range survey.Programme.Configurations {
		for _, run := range c.Calculated {
			survey.Calculated = append(survey.Calculated, First(run, 0, current.Text))
		}
	}
	return survey, nil
}
