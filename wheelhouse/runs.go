package wheelhouse

import (
	"errors"
	"net/http"
	"slices"
	"strings"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

// shownRuns is many trial days' worth; `navtrial runs` lists all.
const shownRuns = 300

// shownRun is a run with its values put into words.
type shownRun struct {
	Result   *result.Run     `json:"result"`
	Measured string          `json:"measured"`
	Required string          `json:"required"`
	Margin   string          `json:"margin"`
	Figures  []result.Figure `json:"figures"`
	Budget   string          `json:"budget"` // the largest terms of the deciding value's uncertainty
	History  []string        `json:"history"`
	Outdated []string        `json:"outdated"` // the settings that have changed since it was judged
}

type shownLogbook struct {
	Runs      []shownRun        `json:"runs"`
	Programme *result.Programme `json:"programme"` // null while the set-up is incomplete
}

func (s *server) logbook(r *http.Request) (any, error) {
	entries, book := s.recorder.Runs(), shownLogbook{Runs: []shownRun{}}
	file, _ := s.recorder.Trial()
	outdated := map[string][]string{}
	for _, e := range entries[max(0, len(entries)-shownRuns):] {
		text := e.Latest().TrialText
		if outdated[text] == nil {
			outdated[text] = []string{}
			if file.Trial != nil {
				outdated[text] = slices.DeleteFunc(settings.Differences(text, file.Text), leavesRunsAlone)
			}
		}
		shown := shownRun{Result: e.Run(), Margin: e.Run().Margin(), Figures: e.Run().Figures(), History: e.History(), Outdated: outdated[text]}
		shown.Measured, shown.Required = e.Run().Headline()
		deciding, _ := e.Run().Deciding()
		shown.Budget = words.Budget(deciding)
		book.Runs = append(book.Runs, shown)
	}
	if file.Trial == nil {
		return book, nil
	}
	live, err := s.recorder.Live(r.Context())
	if err != nil {
		return nil, err
	}
	survey, err := logbook.NewSurvey(file.Trial.Named(live.Formation), entries, live.UTC.Time)
	book.Programme = &survey.Programme
	return book, err
}

// leavesRunsAlone reports whether a changed setting is one that only the programme and the report read.
func leavesRunsAlone(difference string) bool {
	return !strings.HasPrefix(difference, "attest.sternway") && slices.ContainsFunc(
		[]string{"attest.", "waiver[", "coupling[", "run[", "trial.inspection_body", "trial.surveyor", "vessel.owner"},
		func(prefix string) bool { return strings.HasPrefix(difference, prefix) })
}

func (s *server) diagrams(r *http.Request) (any, error) {
	trace, err := s.recorder.Trace(r.PathValue("id"))
	entries := s.recorder.Runs()
	if err != nil {
		return nil, err
	}
	return paperwork.Diagrams(entries[logbook.Find(entries, r.PathValue("id"))].Run(), trace), nil
}

func (s *server) revise(r *http.Request) (any, error) {
	var signed struct{ By, Why string }
	if err := decode(r, &signed); err != nil {
		return nil, err
	}
	switch id, change := r.PathValue("id"), r.PathValue("change"); change {
	case "set-aside", "restore":
		return done{}, s.recorder.SetAside(r.Context(), id, change == "set-aside", signed.By, signed.Why)
	case "judge-again":
		return done{}, s.recorder.JudgeAgain(r.Context(), id, signed.By, signed.Why)
	case "use-measured", "confirm-entry":
		return done{}, s.recorder.SettleRun(r.Context(), id, change == "use-measured", signed.By)
	}
	return nil, errors.New("there is no such change; use set-aside, restore, judge-again, use-measured or confirm-entry")
}

func (s *server) settle(r *http.Request) (any, error) {
	if change := r.PathValue("change"); change == "use-measured" || change == "confirm-entry" {
		return done{}, s.recorder.SettleEntry(r.Context(), r.PathValue("quantity"), change == "use-measured")
	}
	return nil, errors.New("there is no such change; use use-measured or confirm-entry")
}
