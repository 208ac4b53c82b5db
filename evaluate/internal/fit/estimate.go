package fit

import "math"

// Estimate is a value with the half-width of its 95 % interval.
type Estimate struct{ Value, Uncertainty float64 }

// Unknown is the Estimate that could not be made.
var Unknown = Estimate{math.NaN(), math.NaN()}

// Known reports whether there is a value.
func (e Estimate) Known() bool { return !math.IsNaN(e.Value) }

// Differs reports whether a value lies outside the interval.
func (e Estimate) Differs(from float64) bool { return math.Abs(e.Value-from) > e.Uncertainty }

// After joins an estimate with an earlier one of the same thing. Where they contradict each other the
// thing has changed, and the later one stands. They may share samples, so the uncertainty is only the better one's.
func (e Estimate) After(earlier Estimate) Estimate {
	// By chance, two sound estimates are this many times their joint uncertainty apart once in 300.
	const contradiction = 1.5
	switch {
	case !e.Known():
		return earlier
	case !earlier.Known() || math.Abs(e.Value-earlier.Value) > contradiction*Combined(e.Uncertainty, earlier.Uncertainty):
		return e
	}
	own, other := e.Uncertainty*e.Uncertainty, earlier.Uncertainty*earlier.Uncertainty
	return Estimate{e.Value + (earlier.Value-e.Value)*FirstKnown(own/(own+other), 0), min(e.Uncertainty, earlier.Uncertainty)}
}

// Combined adds independent uncertainties.
func Combined(parts ...float64) float64 {
	sum := 0.0
	for _, part := range parts {
		sum += part * part
	}
	return math.Sqrt(sum)
}

// Term is one source's share of an uncertainty.
type Term struct {
	Name string
	Size float64
}

// Budget is the independent shares of one uncertainty.
type Budget []Term

// With is the budget with one more share. Shares of one name are joined.
func (b Budget) With(name string, size float64) Budget {
	joined := append(make(Budget, 0, len(b)+1), b...)
	for i, term := range joined {
		if term.Name == name {
			joined[i].Size = Combined(term.Size, size)
			return joined
		}
	}
	return append(joined, Term{name, math.Abs(size)})
}

// Times is the budget of a multiple of the value.
func (b Budget) Times(factor float64) (scaled Budget) {
	for _, term := range b {
		scaled = append(scaled, Term{term.Name, math.Abs(term.Size * factor)})
	}
	return scaled
}

// Total is the uncertainty.
func (b Budget) Total() (total float64) {
	for _, term := range b {
		total = Combined(total, term.Size)
	}
	return total
}

// coverage is close to Student's t for 95 %.
func coverage(degreesOfFreedom int) float64 {
	n := float64(max(degreesOfFreedom, 2))
	return 1.96 + 2.4/n + 4.4/(n*n)
}

// FirstKnown is a value, or another in place of NaN.
func FirstKnown(value, otherwise float64) float64 {
	if math.IsNaN(value) {
		return otherwise
	}
	return value
}
