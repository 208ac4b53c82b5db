package result

import (
	"iter"
	"reflect"
	"strconv"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
)

// Figure is one labelled value.
type Figure struct {
	Label string `json:"label"`
	Text  string `json:"text"`

	Says *FigureWords `json:"-"` // nil for a run's, which FiguresIn gives in each language
}

// FigureWords is a Figure's words as data.
type FigureWords struct{ Label, Text finding.Finding }

// In is the figure in a language.
func (f Figure) In(l *words.Language) Figure {
	if f.Says != nil {
		f.Label, f.Text = l.Text(f.Says.Label), l.Sentence(f.Says.Text)
	}
	return f
}

// figures collects them in a language.
type figures struct {
	*words.Language
	all []Figure
}

func (f *figures) text(label, text string) {
	f.all = append(f.all, Figure{Label: f.Label(label), Text: text})
}

func (f *figures) amount(label string, n Number, decimals int, unit string) {
	f.text(label, n.In(f.Language, decimals, unit))
}

func (f *figures) uncertain(label string, n, uncertainty Number, decimals int, unit string) {
	f.text(label, f.Uncertain(float64(n), float64(uncertainty), decimals, unit))
}

// Figures lists a run's values for people, in reading order.
func (r *Run) Figures() []Figure { return r.FiguresIn(words.Record) }

// FiguresIn is Figures in a language. A detail lists its own, or tags its numbers with label, unit and decimals.
func (r *Run) FiguresIn(l *words.Language) []Figure {
	f := &figures{l, []Figure{}}
	if own, lists := r.Detail.(interface{ list(*figures) }); lists {
		own.list(f)
	} else {
		f.labelled(r.Detail)
	}
	if r.PowerPercent != 0 {
		f.amount("power-share", r.PowerPercent, 0, "%")
	}
	if r.StartKm.Known() {
		f.text("river-kilometres", l.Say("from-to", "from", r.StartKm.In(l, 3, ""), "to", r.EndKm.In(l, 3, "")))
	}
	return f.all
}

// Fields goes through a detail's fields, and those of a detail that it embeds.
func Fields(detail any) iter.Seq2[reflect.StructTag, any] {
	return func(yield func(reflect.StructTag, any) bool) {
		value := reflect.Indirect(reflect.ValueOf(detail))
		for _, field := range reflect.VisibleFields(value.Type()) {
			if !field.Anonymous && !yield(field.Tag, value.FieldByIndex(field.Index).Interface()) {
				return
			}
		}
	}
}

// labelled lists those of a struct's labelled numbers and texts that are known.
func (f *figures) labelled(detail any) {
	for tag, value := range Fields(detail) {
		if n, isNumber := value.(Number); isNumber && n.Known() {
			decimals, _ := strconv.Atoi(tag.Get("decimals"))
			f.amount(tag.Get("label"), n, decimals, tag.Get("unit"))
		} else if text, _ := value.(string); text != "" && tag.Get("typed") != "" {
			f.text(tag.Get("label"), text)
		} else if text != "" && tag.Get("label") != "" {
			f.text(tag.Get("label"), f.Term(text))
		}
	}
}
