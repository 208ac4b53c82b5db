package logbook

import (
	"slices"
	"time"

	"navtrial/evaluate"
	"navtrial/internal/model/finding"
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
	entries = asSailed(entries)
	return newSurvey(current, CourseOf(entries), nil)
}

// Survey holds a trial's runs against the programme of its set-up, with one formation being sailed.
func (s *Shelf) Survey(t *Trial, formation string) (Survey, error) {
	return s.SurveyAt(t, formation, time.Time{})
}

// SurveyAt is Survey with what is still to be sailed held to the water of a time, if that is after the last run.
func (s *Shelf) SurveyAt(t *Trial, formation string, now time.Time) (Survey, error) {
	file := s.SetUp(t)
	if file.Trial == nil {
		return Survey{}, refusal.SetUpIncomplete.Error("trial-incomplete", "number", t.Number)
	}
	if t != s.Current {
		now = time.Time{}
	}
	survey, err := newSurvey(file.Trial.Named(formation).During(now), s.Course(t), slices.Concat(s.lossesTold(t), t.removalsTold(file.Text)))
	survey.Log = s.Log(t)
	return survey, err
}

func newSurvey(current *trial.Trial, course *Course, history finding.List) (Survey, error) {
	entries := course.entries
	trials, err := trialsOf(entries)
	if err != nil {
		return Survey{}, err
	}
	survey := Survey{Entries: entries, Surveyors: map[string]string{}}
	for _, e := range entries {
		if start := e.Run().Start; start.After(current.Since) {
			current = current.During(start.Time)
		}
		survey.Surveyors[e.Run().ID] = course.surveyor(e, current.Text)
	}
	survey.Trial, survey.Programme = current, evaluate.ProgrammeWith(current, Results(entries).Runs, trials, history)
	for _, c := range survey.Programme.Configurations {
		for _, run := range c.Calculated {
			survey.Calculated = append(survey.Calculated, First(run, 0, current.Text))
		}
	}
	return survey, nil
}
