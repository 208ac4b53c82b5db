package rules

import (
	"cmp"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
)

// bounds is what a value must keep to. A side without one is free; with neither, nothing can be met.
type bounds struct{ min, max maybe.Value }

func atMost[T maybe.Operand](most T) bounds   { return bounds{max: maybe.Of(most)} }
func atLeast[T maybe.Operand](least T) bounds { return bounds{min: maybe.Of(least)} }

func between[A, B maybe.Operand](least A, most B) bounds {
	return bounds{maybe.Of(least), maybe.Of(most)}
}

// margin is the way to the nearer bound, negative beyond it.
func (b bounds) margin(value maybe.Value) maybe.Value {
	above, below := value.Minus(b.min), b.max.Minus(value)
	return maybe.Lesser(above, below).Or(above).Or(below)
}

// requirement is a quantity with its bounds. Its name is a label of the catalogue.
type requirement struct {
	name, unit string
	bounds
	topic topic
}

func (r requirement) check(value fit.Estimate) result.Check {
	return result.Check{Code: r.name, Name: r.name, Value: result.Number(value.Value), Uncertainty: result.Number(value.Uncertainty),
		Unit: r.unit, Min: r.min.Number(), Max: r.max.Number(), Margin: r.margin(maybe.Of(value)).Number()}
}

// about gives a finding the values of a check.
func about(f finding.Finding, c result.Check) finding.Finding {
	f.Values = finding.Values("check", cmp.Or(c.KnownCode(), c.Name), "value", c.Value, "uncertainty", c.Uncertainty, "min", c.Min, "max", c.Max, "unit", c.Unit)
	if c.OrMax != 0 && f.Severity == "" {
		f.Values["or_max"] = float64(c.OrMax)
	}
	return f
}

// required is some bounds as a phrase.
func required(b bounds, unit string) finding.Finding {
	return about(finding.Phrase("check-bounds"), requirement{unit: unit, bounds: b}.check(fit.Unknown))
}
