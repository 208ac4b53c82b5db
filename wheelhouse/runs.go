package wheelhouse

import (
	"cmp"
	"errors"
	"net/http"
	"slices"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
)

// shownRuns is many trial days' worth; `navtrial runs` lists all.
const shownRuns = 300

// shownRun is a run with its values put into words.
type shownRun struct {
	Result       *result.Run     `json:"result"`
	Measured     string          `json:"measured"`
	Required     string          `json:"required"`
	Margin       string          `json:"margin"`
	Figures      []result.Figure `json:"figures"`
	Budget       string          `json:"budget"` // the largest terms of the deciding value's uncertainty
	History      []string        `json:"history"`
	Outdated     []string        `json:"outdated"` // the settings that have changed since it was judged
	OutdatedKeys []string        `json:"outdated_keys"`
	Trial        int             `json:"trial"`
}

type shownLogbook struct {
	Runs      []shownRun        `json:"runs"`
	Programme *result.Programme `json:"programme"` // null while the set-up is incomplete
	// Trial is the one that the programme is of.
	Trial   int    `json:"trial"`
	Vessel  string `json:"vessel"`
	Current bool   `json:"current"`
	// Parted is the trial whose runs do not count here, although nobody has started a new one.
	Parted *parted `json:"parted"`
}

type parted struct {
	Trial      int    `json:"trial"`
	Vessel     string `json:"vessel"`
	SameVessel bool   `json:"same_vessel"`
}

func (s *reader) logbook(r *http.Request) (shownLogbook, error) {
	shelf, live, err := s.book.Shelf(r.Context())
	if err != nil {
		return shownLogbook{}, err
	}
	t, language := shelf.Current, s.language(r)
	if r.URL.Query().Has("trial") {
		if t, err = shelf.Numbered(r.URL.Query().Get("trial")); err != nil {
			return shownLogbook{}, err
		}
	}
	book := shownLogbook{Runs: []shownRun{}, Trial: t.Number, Vessel: t.VesselName(), Current: t == shelf.Current}
	file, _ := s.book.Trial()
	var survey logbook.Survey
	if file.Trial != nil || !book.Current {
		if survey, err = s.survey(shelf, t, live.Formation); err == nil {
			book.Programme = new(survey.Programme.In(language))
		}
	}
	if last, err := shelf.ToExport(); err == nil && book.Current && t.Unasked && len(t.Entries) == 0 {
		book.Parted = &parted{last.Number, last.VesselName(), last.Vessel.Is(t.Vessel)}
	}
	type judgedUnder struct {
		text         string
		stateChanged bool
	}
	entries, numbers, changes := s.book.Runs(), map[string]int{}, map[judgedUnder][]settings.Difference{}
	for _, own := range shelf.Trials {
		for _, e := range own.Entries {
			numbers[e.Run().ID] = own.Number
		}
	}
	for i, e := range entries {
		shown := shownRun{Result: e.Run().In(language), Trial: cmp.Or(numbers[e.Run().ID], t.Number), Outdated: []string{}, OutdatedKeys: []string{}}
		if i < len(entries)-shownRuns && shown.Trial != t.Number {
			continue
		}
		if text := e.Latest().TrialText; file.Trial != nil && shown.Trial == shelf.Current.Number {
			own := judgedUnder{text, slices.Contains(survey.Programme.Outdated, e.Run().ID) || len(file.Trial.States) == 0}
			if _, known := changes[own]; !known {
				changes[own] = settings.Outdating(fields, text, file.Text, own.stateChanged)
			}
			for _, d := range changes[own] {
				shown.Outdated, shown.OutdatedKeys = append(shown.Outdated, d.In(language, fields)), append(shown.OutdatedKeys, d.Key)
			}
		}
		shown.Margin, shown.Figures, shown.History = e.Run().MarginIn(language), e.Run().FiguresIn(language), e.HistoryIn(language)
		shown.Measured, shown.Required = e.Run().HeadlineIn(language)
		deciding, _ := e.Run().Deciding()
		shown.Budget = deciding.BudgetIn(language)
		book.Runs = append(book.Runs, shown)
	}
	return book, nil
}

func (s *server) revise(r *http.Request) (done, error) {
	var signed struct {
		By, Why    string
		SameVessel bool `json:"same_vessel"`
	}
	if err := decode(r, &signed); err != nil {
		return done{}, err
	}
	switch id, change := r.PathValue("id"), r.PathValue("change"); change {
	case "set-aside", "restore":
		return done{}, s.recorder.SetAside(r.Context(), id, change == "set-aside", signed.By, signed.Why)
	case "accept":
		return done{}, s.recorder.Accept(r.Context(), id, signed.By, signed.Why)
	case "judge-again":
		if signed.SameVessel {
			return done{}, s.recorder.JudgeAsThisVessel(r.Context(), id, signed.By, signed.Why)
		}
		return done{}, s.recorder.JudgeAgain(r.Context(), id, signed.By, signed.Why)
	case "use-measured", "confirm-entry":
		return done{}, s.recorder.SettleRun(r.Context(), id, change == "use-measured", signed.By)
	}
	return done{}, refusal.NotFound.Of(errors.New("there is no such change; use set-aside, restore, accept, judge-again, use-measured or confirm-entry"))
}

func (s *server) settle(r *http.Request) (done, error) {
	if change := r.PathValue("change"); change == "use-measured" || change == "confirm-entry" {
		return done{}, s.recorder.SettleEntry(r.Context(), r.PathValue("quantity"), change == "use-measured")
	}
	return done{}, refusal.NotFound.Of(errors.New("there is no such change; use use-measured or confirm-entry"))
}
