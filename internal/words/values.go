package words

import (
	"fmt"
	"slices"
	"strings"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// What a template can do with a finding's values.
type (
	number float64
	term   string
	list   []any
)

// Fixed is the number with so many decimals.
func (n number) Fixed(decimals int) string { return result.Number(n).Text(decimals) }
func (n number) Known() bool               { return result.Number(n).Known() }
func (n number) String() string            { return result.Number(n).String() }

// Term is the words for the term.
func (t term) Term() string { return Term(string(t)) }

func (t term) Label() string { return Label(string(t)) }
func (t term) Guide() string { return Guide(string(t)) }
func (t term) Loud() string  { return strings.ToUpper(t.Term()) }
func (t term) Kind() string  { return Kind(string(t)) }

// Terms is the words for each term, with a separator between them; Labels likewise.
func (l list) Terms(separator string) string  { return l.joined(Term, separator) }
func (l list) Labels(separator string) string { return l.joined(Label, separator) }

func (l list) joined(words func(string) string, separator string) string {
	texts := make([]string, len(l))
	for i, name := range l {
		texts[i] = words(fmt.Sprint(name))
	}
	return strings.Join(texts, separator)
}

// Texts is each of a list of findings, or of plain values, with a separator between them.
func (l list) Texts(separator string) string {
	texts := make([]string, len(l))
	for i, item := range l {
		if texts[i] = fmt.Sprint(item); isFinding(item) {
			texts[i] = Text(item.(finding.Finding))
		}
	}
	return strings.Join(texts, separator)
}

func isFinding(item any) bool {
	_, is := item.(finding.Finding)
	return is
}

// Unit is the number with so many decimals and a unit, or a dash.
func (n number) Unit(decimals int, unit string) string {
	return result.WithUnit(n.Fixed(decimals), unit)
}

// setting is a key of the trial file, which reads as its label.
type setting string

var trialFields = settings.Describe(trial.Trial{})

func (s setting) String() string {
	var labels []string
	fields := trialFields
	for key := range strings.SplitSeq(string(s), ".") {
		if i := slices.IndexFunc(fields, func(f settings.Field) bool { return f.Key == key }); i >= 0 {
			labels, fields = append(labels, fields[i].Label), fields[i].Fields
		}
	}
	return strings.Join(labels, ", ")
}

// templateData is a finding's values. Those of a check also give "measured" and "bounds".
func templateData(f finding.Finding) map[string]any {
	data := map[string]any{"key": f.Key, "source": f.Source, "setting": setting(f.Key)}
	for name, value := range f.Values {
		switch value := value.(type) {
		case float64:
			data[name] = number(value)
		case string:
			data[name] = term(value)
		case []any:
			data[name] = list(value)
		case finding.Finding:
			data[name] = Text(value)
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
		check := result.Check{Condition: f.Severity == finding.Repeat, Unit: unit,
			Value: own("value"), Uncertainty: own("uncertainty"), Min: own("min"), Max: own("max")}
		if own("or_max").Known() {
			check.OrMax = own("or_max")
		}
		data["measured"], data["bounds"] = check.Measured(), check.Bounds()
	}
	return data
}
