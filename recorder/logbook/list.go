package logbook

import (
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
	// Of a trial that has come with its signed record.
	Place       string `json:"place,omitempty"`
	Fingerprint string `json:"fingerprint,omitempty"`
	Amendments  int    `json:"amendments,omitempty"`

	summary *finding.Finding
}

// In is the trial's line in a language.
func (own Listed) In(l *words.Language) Listed {
	if own.summary != nil {
		own.Summary = l.Text(*own.summary)
	}
	return own
}

// Saying is the line with a summary.
func (own Listed) Saying(summary finding.Finding) Listed {
	own.summary = &summary
	return own.In(words.Record)
}

// List describes every trial.
func (s *Shelf) List() []Listed {
	list := make([]Listed, len(s.Trials))
	for i, t := range s.Trials {
		own := Listed{Number: t.Number, Vessel: t.VesselName(), Runs: len(t.Entries), Outcome: result.Incomplete, Admission: result.NotAdmitted, Current: t == s.Current}
		own.First.Time, own.Last.Time = Period(t.Entries)
		if survey, err := s.Survey(t, ""); err == nil {
			own.Outcome, own.Admission = survey.Programme.Outcome, survey.Programme.Admission
			own = own.Saying(survey.Programme.Says.Summary)
		}
		list[i] = own
	}
	return list
}
