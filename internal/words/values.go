package words

import (
	"fmt"
	"math"
	"strings"
	"time"

	"navtrial/internal/model/finding"
)

// This is what a message's placeholders can do with a finding's values.

// values is a finding's, by their names. Those of a check also give "measured" and "bounds".
type values map[string]any

// speaker is kept among the values under a name that no placeholder can have.
type speaker struct {
	*Language
	finding finding.Finding
}

func (l *Language) valuesOf(f finding.Finding) values {
	v := values{"": speaker{l, f}, "key": setting{l, f.Key}, "source": text{l, f.Source}}
	for name, value := range f.Values {
		v[name] = l.valueOf(value)
	}
	if unit, isCheck := f.Values["unit"].(string); isCheck && f.Values["check"] != nil {
		v["measured"], v["bounds"] = l.Measured(heldBy(f, unit)), l.Bounds(heldBy(f, unit))
	}
	return v
}

func (l *Language) valueOf(value any) fmt.Stringer {
	switch own := value.(type) {
	case string:
		return text{l, own}
	case []any:
		return list{l, own}
	case finding.Finding:
		return phrase{text{l, l.Text(own)}, own}
	}
	return number{l, numberIn(value)}
}

func numberIn(value any) float64 {
	if own, is := value.(float64); is {
		return own
	}
	return math.NaN()
}

// Say is another message of the same finding, with the same values.
func (v values) Say(part string) (string, error) {
	s := v[""].(speaker)
	if said := s.message(s.finding.Code+"."+part, s.finding); said != "" {
		return said, nil
	}
	return "", fmt.Errorf("%s.%s cannot be said", s.finding.Code, part)
}

// Has reports whether a value is given, and is neither empty nor 0.
func (v values) Has(name string) bool {
	value, given := v[name].(fmt.Stringer)
	own, isNumber := value.(number)
	return given && value.String() != "" && (!isNumber || own.Known() && own.value != 0)
}

// Setting names a setting or a table, given as the file spells it: water.depth_m, [[signal]], [vessel], or a key and then its table.
func (v values) Setting(spelt string, table ...string) string {
	l := v[""].(speaker).Language
	switch key := strings.Trim(spelt, "[]"); {
	case l == Record:
		return spelt
	case strings.HasPrefix(spelt, "[["):
		return l.quoted(Capital(l.Field(key, "item")))
	default:
		return l.quotedSetting(strings.Join(append(table, key), "."))
	}
}

type number struct {
	l     *Language
	value float64
}

func (n number) String() string            { return n.l.Number(n.value) }
func (n number) Fixed(decimals int) string { return n.l.Fixed(n.value, decimals) }
func (n number) Known() bool               { return known(n.value) }

// text comes out byte for byte, unless its placeholder says that it is a name of the catalogue or one of navtrial's figures.
type text struct {
	l     *Language
	value string
}

func (t text) String() string      { return t.value }
func (t text) Is(name string) bool { return t.value == name }

// Cut and Quoted keep a wrong entry short, in the error that tells of it.
func (t text) Cut(most int) string    { return fmt.Sprintf("%.*s", most, t.value) }
func (t text) Quoted(most int) string { return fmt.Sprintf("%.*q", most, t.value) }

func (t text) Term() string    { return t.l.Term(t.value) }
func (t text) Loud() string    { return strings.ToUpper(t.Term()) }
func (t text) Label() string   { return t.l.Label(t.value) }
func (t text) Guide() string   { return t.l.Guide(t.value) }
func (t text) Kind() string    { return t.l.Kind(t.value) }
func (t text) Unit() string    { return t.l.Unit(t.value) }
func (t text) Formula() string { return t.l.Formula(t.value) }
func (t text) Setting() string { return t.l.quotedSetting(t.value) }

// Choice is one of a setting's values. The Record spells it as the file does.
func (t text) Choice() string {
	if t.l == Record {
		return t.value
	}
	return t.l.Choice(t.value)
}

// Time is a date, or a date and a time, as the Record writes them.
func (t text) Time() string {
	if at, err := time.Parse(time.DateTime+" UTC", t.value); err == nil {
		return t.l.Moment(at)
	} else if at, err := time.Parse(time.DateOnly, t.value); err == nil {
		return t.l.Date(at)
	}
	return t.l.Moment(time.Time{})
}

// phrase is a finding within another.
type phrase struct {
	text
	finding finding.Finding
}

func (p phrase) Cure() string { return p.l.Said(p.finding).Cure }

// setting is the one that a finding concerns.
type setting struct {
	l   *Language
	key string
}

func (s setting) String() string { return s.l.quotedSetting(s.key) }
func (s setting) Path() string   { return s.l.settingPath(s.key) }

type list struct {
	l     *Language
	items []any
}

func (s list) String() string { return s.Texts(", ") }

// Texts is the items with a separator between them; Terms and Labels are their words.
func (s list) Texts(separator string) string  { return strings.Join(s.each(text.String), separator) }
func (s list) Terms(separator string) string  { return strings.Join(s.each(text.Term), separator) }
func (s list) Labels(separator string) string { return strings.Join(s.each(text.Label), separator) }

// AllTerms and AllSettings have "and" between them.
func (s list) AllTerms() string { return s.Terms(" " + s.l.Term("and") + " ") }
func (s list) AllSettings() string {
	return strings.Join(s.each(text.Setting), " "+s.l.Term("and")+" ")
}

func (s list) each(word func(text) string) []string {
	return Each(s.items, func(item any) string { return word(text{s.l, s.l.valueOf(item).String()}) })
}
