package logbook

import (
	"errors"
	"slices"
	"time"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// longestPause between two runs still leaves them in one trial.
const longestPause = 30 * 24 * time.Hour

// Survey is one vessel's trial: its runs, oldest first, held against the programme.
type Survey struct {
	Trial     *trial.Trial
	Entries   []Entry
	Programme result.Programme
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

// NewSurvey takes the latest trial of the vessel that current names: its runs back to a pause of 30 days.
// With a time, that pause also counts from then.
func NewSurvey(current *trial.Trial, entries []Entry, now time.Time) (Survey, error) {
	trials, err := trialsOf(entries)
	if err != nil {
		return Survey{}, err
	}
	var own []Entry
	var under []*trial.Trial
	for i, e := range slices.Backward(entries) {
		start := e.Run().Start
		if trials[i].Vessel.Name != current.Vessel.Name {
			continue
		}
		if !start.IsZero() && !now.IsZero() && now.Sub(start.Time) > longestPause {
			break
		}
		if own, under = append(own, e), append(under, trials[i]); !start.IsZero() {
			now = start.Time
		}
	}
	slices.Reverse(own)
	slices.Reverse(under)
	return surveyOf(current, own, under), nil
}

// Latest is the trial that the last of some entries belongs to. It stands under the trial file, which may be
// nil, if that still describes the same vessel, and else under that run's settings.
func Latest(current *trial.Trial, entries []Entry) (Survey, error) {
	if len(entries) == 0 {
		return Survey{}, errors.New("no run is stored yet, so there is nothing to export; sail one first")
	}
	last := entries[len(entries)-1]
	t, err := last.Latest().Trial()
	if err != nil {
		return Survey{}, err
	}
	if current != nil && current.Vessel.Name == t.Vessel.Name {
		t = current.Named(last.Run().Formation)
	}
	return NewSurvey(t, entries, time.Time{})
}

// SurveyOfAll takes all the entries as one trial.
func SurveyOfAll(current *trial.Trial, entries []Entry) (Survey, error) {
	trials, err := trialsOf(entries)
	if err != nil {
		return Survey{}, err
	}
	return surveyOf(current, entries, trials), nil
}

func surveyOf(current *trial.Trial, entries []Entry, under []*trial.Trial) Survey {
	return Survey{current, entries, evaluate.Programme(current, Results(entries).Runs, under)}
}
