package result

import (
	"iter"
	"reflect"
	"strconv"
)

// Figure is one labelled value.
type Figure struct {
	Label string `json:"label"`
	Text  string `json:"text"`
}

// WithUnit writes a value and its unit; degrees take no space.
func WithUnit(value, unit string) string {
	if unit == "" || value == "–" {
		return value
	}
	if unit == "°" {
		return value + unit
	}
	return value + " " + unit
}

func figure(label string, n Number, decimals int, unit string) Figure {
	return Figure{label, WithUnit(n.Text(decimals), unit)}
}

func uncertainFigure(label string, n, uncertainty Number, decimals int, unit string) Figure {
	if !n.Known() || !uncertainty.Known() {
		return figure(label, n, decimals, unit)
	}
	return Figure{label, WithUnit(n.Text(decimals)+" ± "+uncertainty.Text(decimals), unit)}
}

// Figures lists a run's values for people, in reading order. A detail lists its own, or labels its
// numbers with the tags label, unit and decimals.
func (r *Run) Figures() (figures []Figure) {
	if own, lists := r.Detail.(interface{ Figures() []Figure }); lists {
		figures = own.Figures()
	} else {
		figures = Labelled(r.Detail)
	}
	if r.PowerPercent != 0 {
		figures = append(figures, figure("Share of the engine's power, as entered", r.PowerPercent, 0, "%"))
	}
	if r.StartKm.Known() {
		figures = append(figures, Figure{"River kilometres", r.StartKm.Text(3) + " to " + r.EndKm.Text(3)})
	}
	return append([]Figure{}, figures...)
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

// Labelled lists those of a struct's labelled numbers and texts that are known.
func Labelled(detail any) (figures []Figure) {
	for tag, value := range Fields(detail) {
		if n, isNumber := value.(Number); isNumber && n.Known() {
			decimals, _ := strconv.Atoi(tag.Get("decimals"))
			figures = append(figures, figure(tag.Get("label"), n, decimals, tag.Get("unit")))
		} else if text, _ := value.(string); text != "" && tag.Get("label") != "" {
			figures = append(figures, Figure{tag.Get("label"), text})
		}
	}
	return figures
}
