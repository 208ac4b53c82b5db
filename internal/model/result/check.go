package result

import (
	"strings"

	"navtrial/internal/words"
)

// Check is one value held against its bounds.
type Check struct {
	Code        string `json:"code,omitempty"` // stable; a run that version 0.2 or earlier judged has none
	Name        string `json:"name"`           // in English, once the run has its words
	Of          string `json:"of,omitempty"`   // the point or case, by its typed name
	Condition   bool   `json:"condition"`      // of the test: missing it gives repeat, not fail
	Value       Number `json:"value"`
	Uncertainty Number `json:"uncertainty"`
	Unit        string `json:"unit"`
	Min         Number `json:"min"`
	Max         Number `json:"max"`
	// OrMax is a second, larger bound that the text also allows; between the two the expert decides.
	OrMax  Number `json:"or_max,omitzero"`
	Margin Number `json:"margin"` // to the nearer bound; negative beyond it
	Clause string `json:"clause"`
	// Budget is what the uncertainty is made of, the largest term first.
	Budget []Term `json:"budget,omitempty"`
}

// Term is one source's share of an uncertainty. Shares add in squares.
type Term struct {
	Name        string `json:"name"`
	Uncertainty Number `json:"uncertainty"`
}

// Marginal reports whether a bound lies within the uncertainty.
func (c Check) Marginal() bool {
	const tiny = 1e-9 // keeps 1.4 ± 0.1 clear of 1.3 in binary
	return max(c.Margin, -c.Margin) < c.Uncertainty-tiny || c.OrMax > 0 && c.Value > c.OrMax && c.Value-c.OrMax < c.Uncertainty
}

func (c Check) held() words.Held {
	return words.Held{Unit: c.Unit, Condition: c.Condition, Value: float64(c.Value), Uncertainty: float64(c.Uncertainty), Min: float64(c.Min), Max: float64(c.Max), OrMax: float64(c.OrMax)}
}

// Decimals is how finely the check's unit is written.
func (c Check) Decimals() int { return c.held().Decimals() }

// Measured is the value with its uncertainty and unit.
func (c Check) Measured() string { return c.MeasuredIn(words.Record) }

// MeasuredIn is Measured in a language.
func (c Check) MeasuredIn(l *words.Language) string { return l.Measured(c.held()) }

// Bounds is the requirement in words.
func (c Check) Bounds() string { return c.BoundsIn(words.Record) }

// BoundsIn is Bounds in a language.
func (c Check) BoundsIn(l *words.Language) string { return l.Bounds(c.held()) }

// NameIn is what was checked, after the name of its point or case.
func (c Check) NameIn(l *words.Language) string {
	if c.Of == "" {
		return c.in(l).Name
	}
	return c.Of + ": " + c.in(l).Name
}

func (c Check) in(l *words.Language) Check {
	if code := c.KnownCode(); code != "" && l.Tag() != words.English {
		c.Name = l.Label(code)
	}
	return c
}

// BudgetIn is the largest terms of the uncertainty.
func (c Check) BudgetIn(l *words.Language) string {
	const most, leastShare = 5, 0.1
	var largest []string
	for _, term := range c.Budget[:min(len(c.Budget), most)] {
		if term.Uncertainty >= leastShare*c.Uncertainty {
			largest = append(largest, l.Term(term.Name)+" ± "+term.Uncertainty.In(l, c.Decimals()+1, c.Unit))
		}
	}
	return strings.Join(largest, "; ")
}
