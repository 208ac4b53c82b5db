package result

import (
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
		for field, value := range reflect.ValueOf(r.Detail).Elem().Fields() {
			if n, isNumber := value.Interface().(Number); isNumber && n.Known() {
				decimals, _ := strconv.Atoi(field.Tag.Get("decimals"))
				figures = append(figures, figure(field.Tag.Get("label"), n, decimals, field.Tag.Get("unit")))
			}
		}
	}
	if r.StartKm.Known() {
		figures = append(figures, Figure{"River kilometres", r.StartKm.Text(3) + " to " + r.EndKm.Text(3)})
	}
	return append([]Figure{}, figures...)
}
