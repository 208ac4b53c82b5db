package result

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Table is a list within a detail. Its rows hold a Number, a text, a *bool or nil.
type Table struct {
	Title   string
	Of      string // the row of another table that it belongs to, by its typed name
	Key     string // in JSON
	Columns []Column
	Rows    [][]any
}

// Column is one labelled field of a list's items.
type Column struct {
	Key, Label, Unit string
	Decimals         int
	Typed            bool // it holds a person's own text
}

// Tables lists a detail's labelled lists, and then those within their items. Empty ones are left out.
func Tables(detail any) (tables []Table) {
	for tag, value := range Fields(detail) {
		items := reflect.ValueOf(value)
		if tag.Get("label") == "" || items.Kind() != reflect.Slice || items.Len() == 0 {
			continue
		}
		table := Table{Title: tag.Get("label"), Key: tag.Get("json")}
		var inner []Table
		for i := range items.Len() {
			var row []any
			for tag, cell := range Fields(items.Index(i).Interface()) {
				if tag.Get("label") == "" || reflect.ValueOf(cell).Kind() == reflect.Slice {
					continue
				} else if row = append(row, cell); i == 0 {
					key, _, _ := strings.Cut(tag.Get("json"), ",")
					decimals, _ := strconv.Atoi(tag.Get("decimals"))
					table.Columns = append(table.Columns, Column{key, tag.Get("label"), tag.Get("unit"), decimals, tag.Get("typed") != ""})
				}
			}
			for _, own := range Tables(items.Index(i).Interface()) {
				own.Of, _ = row[0].(string)
				inner = append(inner, own)
			}
			table.Rows = append(table.Rows, row)
		}
		tables = append(append(tables, table), inner...)
	}
	return tables
}

// Labels is the label, with its unit, of each name that the details and their lists have in JSON. The first kind that has a name decides.
func Labels() map[string]string {
	labels := map[string]string{}
	var add func(of reflect.Type)
	add = func(of reflect.Type) {
		for _, field := range reflect.VisibleFields(of) {
			key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if labels[key] = cmp.Or(labels[key], strings.TrimSuffix(field.Tag.Get("label")+", "+field.Tag.Get("unit"), ", ")); field.Type.Kind() == reflect.Slice && field.Type.Elem().Kind() == reflect.Struct {
				add(field.Type.Elem())
			}
		}
	}
	for _, kind := range slices.Sorted(slices.Values(AllKinds)) {
		add(reflect.TypeOf(kindOf(kind).detail))
	}
	return labels
}
