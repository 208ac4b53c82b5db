package result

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

// Decimals is how finely the check's unit is written.
func (c Check) Decimals() int {
	switch c.Unit {
	case "km/h", "m/s", "°/s", "m²":
		return 2
	case "m":
		const freeboardsM = 1 // and levers
		if c.Condition {
			return 2
		} else if c.Min < freeboardsM {
			return 3
		}
	case "":
		return 0
	}
	return 1
}

// Measured is the value with its uncertainty and unit.
func (c Check) Measured() string {
	uncertainty := c.Uncertainty
	if uncertainty.Rounded(c.Decimals()) == 0 {
		uncertainty = Unknown
	}
	return uncertainFigure("", c.Value, uncertainty, c.Decimals(), c.Unit).Text
}

// Bounds is the requirement in words.
func (c Check) Bounds() string {
	low, high := Number(c.Min.Rounded(2)), Number(c.Max.Rounded(2))
	switch {
	case low.Known() && high.Known():
		return WithUnit(low.String()+" to "+high.String(), c.Unit)
	case low.Known():
		return "at least " + WithUnit(low.String(), c.Unit)
	case c.OrMax > 0:
		return "at most " + WithUnit(high.String()+" or "+Number(c.OrMax.Rounded(2)).String(), c.Unit)
	case high.Known():
		return "at most " + WithUnit(high.String(), c.Unit)
	}
	return "no limit entered"
}
