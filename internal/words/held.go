package words

import "navtrial/internal/model/finding"

// Held is a value against its bounds. A number that is not known is NaN.
type Held struct {
	Unit      string
	Condition bool // of the test
	Value, Uncertainty, Min, Max,
	OrMax float64 // a second, larger bound; 0 if there is none
}

// heldBy is the check that a finding tells of.
func heldBy(f finding.Finding, unit string) Held {
	own := func(name string) float64 { return numberIn(f.Values[name]) }
	return Held{unit, f.Severity == finding.Repeat, own("value"), own("uncertainty"), own("min"), own("max"), own("or_max")}
}

// Decimals is how finely the value is written.
func (h Held) Decimals() int {
	switch h.Unit {
	case "km/h", "m/s", "°/s", "m²":
		return 2
	case "m":
		const freeboardsM = 1 // and levers
		if h.Condition {
			return 2
		} else if h.Min < freeboardsM {
			return 3
		}
	case "":
		return 0
	}
	return 1
}

// Measured is the value with its uncertainty and unit.
func (l *Language) Measured(h Held) string {
	if rounded(h.Uncertainty, h.Decimals()) == 0 {
		return l.Amount(h.Value, h.Decimals(), h.Unit)
	}
	return l.Uncertain(h.Value, h.Uncertainty, h.Decimals(), h.Unit)
}

// Bounds is the requirement.
func (l *Language) Bounds(h Held) string {
	figure := func(bound float64) string { return l.Number(rounded(bound, 2)) }
	switch {
	case known(h.Min) && known(h.Max):
		return l.Say("from-to", "from", figure(h.Min), "to", l.WithUnit(figure(h.Max), h.Unit))
	case known(h.Min):
		return l.Say("at-least", "bound", l.WithUnit(figure(h.Min), h.Unit))
	case h.OrMax > 0:
		return l.Say("at-most", "bound", l.Say("one-or-other", "one", figure(h.Max), "other", l.WithUnit(figure(h.OrMax), h.Unit)))
	case known(h.Max):
		return l.Say("at-most", "bound", l.WithUnit(figure(h.Max), h.Unit))
	}
	return l.Say("no-limit-entered")
}
