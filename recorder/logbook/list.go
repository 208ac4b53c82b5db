package logbook

import (
	"cmp"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// Listed is a trial's line in the list.
type Listed struct {
	Number    int         `json:"number"`
	Vessel    string      `json:"vessel"`
	First     result.Time `json:"first_run"`
	Last      result.Time `json:"last_run"`
	Runs      int         `json:"runs"`
	Outcome   string      `json:"outcome"`
	Admission string      `json:"admission"`
	Summary   string      `json:"summary"`
	Current   bool        `json:"current"`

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
		own := Listed{Number: t.Number, Vessel: t.VesselName(), Runs: len(t.Entries), Outcome: result.Incomplete, Admission: result.NotAdmitted, Current: t == s.Current}
		for _, e := range t.Entries {
			own.First, own.Last = cmp.Or(own.First, e.Run().Start), cmp.Or(e.Run().Start, own.Last)
		}
		if survey, err := s.Survey(t, ""); err == nil {
			own.Admission = survey.Programme.Admission
			own.Outcome, own.Summary, own.summary = survey.Programme.Outcome, survey.Programme.Summary, &survey.Programme.Says.Summary
		}
		list[i] = own
	}
	return list
}
