package logbook

import (
	"navtrial/evaluate"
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
		trials[i] = parsed[text].Named(e.Run().Formation)
	}
	return trials, nil
}

// SurveyOfAll takes all the entries as one trial.
func SurveyOfAll(current *trial.Trial, entries []Entry) (Survey, error) {
	trials, err := trialsOf(entries)
	if err != nil {
		return Survey{}, err
	}
	survey := Survey{Trial: current, Entries: entries, Programme: evaluate.Programme(current, Results(entries).Runs, trials)}
	for _, c := range survey.Programme.Configurations {
		for _, run := range c.Calculated {
			survey.Calculated = append(survey.Calculated, First(run, 0, current.Text))
		}
	}
	return survey, nil
}
