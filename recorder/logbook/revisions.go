package logbook

import (
	"strings"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
)

var trialFields = settings.Describe(trial.Trial{})

// History says who changed what, when and why, oldest first.
func (e Entry) History() []string { return e.HistoryIn(words.Record) }

// HistoryIn is History in a language.
func (e Entry) HistoryIn(l *words.Language) (history []string) {
	for i, r := range e {
		why := r.Cause
		why.Text = r.Why
		measured, _ := r.Run.HeadlineIn(l)
		history = append(history, l.Say("revision", "at", l.Moment(r.At.Time), "change", strings.ReplaceAll(r.Change, " ", "-"), "by", r.author(l), "why", why,
			"settings", e.changedSettings(i, l), "shown", r.Run.StandingIn(l)+", "+measured))
	}
	return history
}

// author is a name as it was typed, unless nobody gave one.
func (r Revision) author(l *words.Language) string {
	if r.Cause.Code != "" && r.By == words.Record.Term("the-wheelhouse") {
		return l.Term("the-wheelhouse")
	}
	return r.By
}

func (e Entry) changedSettings(i int, l *words.Language) []string {
	if l == words.Record || i == 0 || len(e[i].Settings) == 0 {
		return e[i].Settings
	}
	return words.Each(settings.Differences(e[i-1].TrialText, e[i].TrialText), func(d settings.Difference) string { return d.In(l, trialFields) })
}
