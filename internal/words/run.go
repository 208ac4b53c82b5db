package words

import (
	"strings"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
)

// Fill gives a run fresh from the engine its words.
func Fill(run *result.Run) *result.Run {
	if run.Named.Code != "" {
		run.Title, run.Named = Text(run.Named), finding.Finding{}
	}
	Refill(run)
	if run.Acceptance != nil {
		run.Acceptance.Grounds = AllSaid(run.Acceptance.Grounds)
	}
	for i, w := range run.Witnesses {
		run.Witnesses[i] = Witness(w)
	}
	for i, c := range run.Checks {
		run.Checks[i].Name = Label(c.Code)
	}
	for i, name := range run.Readings {
		run.Readings[i] = in(readings, name)
	}
	for i, q := range run.Quality {
		run.Quality[i].Quantity = Term(q.Quantity)
	}
	for i, m := range run.Moments {
		run.Moments[i].Name = Term(m.Name)
	}
	return run
}

// Refill gives a run its reasons and notes, by its findings.
func Refill(run *result.Run) *result.Run {
	run.Findings = AllSaid(run.Findings)
	run.Reasons, run.Notes = Sentences(run.Grounds()), Sentences(run.Findings.Of(finding.Note))
	return run
}

// Witness is a witness with its words.
func Witness(w result.Witness) result.Witness {
	w.Title, w.Findings = Capital(Term(w.Quantity)), AllSaid(w.Findings)
	return w
}

// Notes is a run's notes without their cures. A run that was stored without findings gives its stored notes.
func Notes(run *result.Run) []string {
	if len(run.Findings) == 0 {
		return run.Notes
	}
	return Texts(run.Findings.Of(finding.Note))
}

// Budget is the largest terms of a check's uncertainty.
func Budget(c result.Check) string {
	const most, leastShare = 5, 0.1
	var largest []string
	for _, term := range c.Budget[:min(len(c.Budget), most)] {
		if term.Uncertainty >= leastShare*c.Uncertainty {
			largest = append(largest, Term(term.Name)+" ± "+result.WithUnit(term.Uncertainty.Text(c.Decimals()+1), c.Unit))
		}
	}
	return strings.Join(largest, "; ")
}
