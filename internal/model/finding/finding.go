// Package finding holds what the evaluation has to say, as data. Package words puts it into sentences.
package finding

import (
	"encoding/json"
	"math"
	"reflect"
)

// Severity is what a finding does to a run: one of the verdicts, or nothing but tell.
type Severity string

// The severities.
const (
	Pass      Severity = "pass"
	Fail      Severity = "fail"
	Repeat    Severity = "repeat"
	Undecided Severity = "undecided"
	Note      Severity = "note"
)

// Finding is one reason or note.
type Finding struct {
	Code     string   `json:"code"`
	Severity Severity `json:"severity"`
	// Values are numbers, whose names end in their unit, and terms. An unknown number is nil.
	Values map[string]any `json:"values,omitempty"`
	Key    string         `json:"key,omitempty"`    // the setting concerned
	Source string         `json:"source,omitempty"` // the instrument concerned

	// The English words, which are added at the edge.
	Text string `json:"text"`
	Cure string `json:"cure,omitempty"`
}

// New makes a finding from pairs of a name and a value. The names "key" and "source" fill those fields.
func New(severity Severity, code string, pairs ...any) Finding {
	f := Finding{Code: code, Severity: severity, Values: Values(pairs...)}
	f.Key, _ = f.Values["key"].(string)
	f.Source, _ = f.Values["source"].(string)
	delete(f.Values, "key")
	delete(f.Values, "source")
	return f
}

// Phrase is words that tell nothing of a verdict, such as a title. It may be a value of another finding.
func Phrase(code string, pairs ...any) Finding { return New("", code, pairs...) }

// Verbatim is words that have no code, such as the system's own. They are the same in every language.
func Verbatim(text string) Finding { return Finding{Text: text} }

// Values makes a finding's values from pairs of a name and a value.
func Values(pairs ...any) map[string]any {
	values := make(map[string]any, len(pairs)/2)
	for i := 0; i+1 < len(pairs); i += 2 {
		values[pairs[i].(string)] = stored(pairs[i+1])
	}
	return values
}

// stored is a value as it comes back from JSON, so that a stored finding reads like a fresh one.
func stored(value any) any {
	switch v := reflect.ValueOf(value); {
	case v.CanInt():
		return float64(v.Int())
	case v.CanUint():
		return float64(v.Uint())
	case v.CanFloat() && (math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0)):
		return nil
	case v.CanFloat():
		return math.Round(v.Float()*1000)/1000 + 0
	case v.Kind() == reflect.Slice:
		items := make([]any, v.Len())
		for i := range items {
			items[i] = stored(v.Index(i).Interface())
		}
		return items
	}
	return value
}

// UnmarshalJSON implements json.Unmarshaler. A finding among the values is one again, so that it is said and written as it was.
func (f *Finding) UnmarshalJSON(text []byte) error {
	type plain Finding
	err := json.Unmarshal(text, (*plain)(f))
	for name, value := range f.Values {
		f.Values[name] = restored(value)
	}
	return err
}

func restored(value any) any {
	switch own := value.(type) {
	case []any:
		for i, item := range own {
			own[i] = restored(item)
		}
	case map[string]any:
		var inner Finding
		text, _ := json.Marshal(own)
		if json.Unmarshal(text, &inner) == nil {
			return inner
		}
	}
	return value
}

// As is the finding with another severity.
func (f Finding) As(severity Severity) Finding {
	f.Severity = severity
	return f
}

// List collects findings.
type List []Finding

// Repeat records why a run cannot count.
func (l *List) Repeat(code string, pairs ...any) { *l = append(*l, New(Repeat, code, pairs...)) }

// Undecided records an entry that the verdict waits for.
func (l *List) Undecided(code string, pairs ...any) { *l = append(*l, New(Undecided, code, pairs...)) }

// Note records something that the surveyor should know.
func (l *List) Note(code string, pairs ...any) { *l = append(*l, New(Note, code, pairs...)) }

// Of is the findings of one severity.
func (l List) Of(severity Severity) (own List) {
	for _, f := range l {
		if f.Severity == severity {
			own = append(own, f)
		}
	}
	return own
}

// Valid reports whether nothing calls for a repeat.
func (l List) Valid() bool { return len(l.Of(Repeat)) == 0 }
