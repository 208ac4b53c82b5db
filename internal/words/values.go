package words

import (
	"fmt"
	"strings"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
)

// What a template can do with a finding's values.
type (
	number float64
	term   string
	terms  []any
)

// Fixed is the number with so many decimals.
func (n number) Fixed(decimals int) string { return result.Number(n).Text(decimals) }
func (n number) Known() bool               { return result.Number(n).Known() }
func (n number) String() string            { return result.Number(n).String() }

// Term is the words for the term.
func (t term) Term() string { return Term(string(t)) }

// Joined is the words for each term, with a separator between them.
func (t terms) Joined(separator string) string {
	texts := make([]string, len(t))
	for i, name := range t {
		texts[i] = Term(fmt.Sprint(name))
	}
	return strings.Join(texts, separator)
}

// templateData is a finding's values. Those of a check also give "measured" and "bounds".
func templateData(f finding.Finding) map[string]any {
	data := map[string]any{"key": f.Key, "source": f.Source}
	for name, value := range f.Values {
		switch value := value.(type) {
		case float64:
			data[name] = number(value)
		case string:
			data[name] = term(value)
		case []any:
			data[name] = terms(value)
		default:
			data[name] = number(result.Unknown)
		}
	}
	if unit, isCheck := f.Values["unit"].(string); isCheck {
		own := func(name string) result.Number {
			if value, known := f.Values[name].(float64); known {
				return result.Number(value)
			}
			return result.Unknown
		}
		check := result.Check{Condition: f.Severity != finding.Pass && f.Severity != finding.Fail, Unit: unit,
			Value: own("value"), Uncertainty: own("uncertainty"), Min: own("min"), Max: own("max")}
		data["measured"], data["bounds"] = check.Measured(), check.Bounds()
	}
	return data
}
