package result

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"navtrial/internal/words"
)

// Table is a list within a detail. Its rows hold a Number, a text, a *bool or nil.
type Table struct {
	Title   string // a label of the catalogue, as is each column's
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
					table.Columns = append(table.Columns, columnOf(tag))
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

// Columns is the column of each name that the details and their lists have in JSON. The first kind that has a name decides.
func Columns() map[string]Column {
	columns := map[string]Column{}
	var add func(of reflect.Type)
	add = func(of reflect.Type) {
		for _, field := range reflect.VisibleFields(of) {
			if own := columnOf(field.Tag); columns[own.Key].Label == "" {
				columns[own.Key] = own
			}
			if field.Type.Kind() == reflect.Slice && field.Type.Elem().Kind() == reflect.Struct {
				add(field.Type.Elem())
			}
		}
	}
	for _, kind := range slices.Sorted(slices.Values(AllKinds)) {
		add(reflect.TypeOf(kindOf(kind).detail))
	}
	return columns
}

func columnOf(tag reflect.StructTag) Column {
	key, _, _ := strings.Cut(tag.Get("json"), ",")
	decimals, _ := strconv.Atoi(tag.Get("decimals"))
	return Column{key, tag.Get("label"), tag.Get("unit"), decimals, tag.Get("typed") != ""}
}

// ShownTable is a list of a run, in words.
type ShownTable struct {
	Title    string     `json:"title"`
	Headings []string   `json:"headings"`
	Numeric  []bool     `json:"numeric"` // for each column
	Rows     [][]string `json:"rows"`
}

// TablesIn is the run's lists in a language. It is never nil.
func (r *Run) TablesIn(l *words.Language) []ShownTable {
	return words.Each(Tables(r.Detail), func(list Table) ShownTable {
		own := ShownTable{Title: l.Label(list.Title)}
		if list.Of != "" {
			own.Title += ": " + list.Of
		}
		for _, c := range list.Columns {
			own.Headings, own.Numeric = append(own.Headings, l.Heading(c.Label, c.Unit)), append(own.Numeric, c.Unit != "")
		}
		for _, row := range list.Rows {
			cells := make([]string, len(row))
			for i, value := range row {
				cells[i] = list.Columns[i].cell(l, value)
			}
			own.Rows = append(own.Rows, cells)
		}
		return own
	})
}

func (c Column) cell(l *words.Language, value any) string {
	switch own := value.(type) {
	case Number:
		return own.In(l, c.Decimals, "")
	case *bool:
		if own != nil {
			return l.Term(map[bool]string{true: "yes", false: "no"}[*own])
		}
	case string:
		switch {
		case c.Typed:
			return own
		case c.Key == "verdict":
			return strings.ToUpper(l.State(own))
		case c.Key == "bed":
			return l.Choice(own)
		}
		return l.Label(own)
	}
	return ""
}

// ChecksIn is each of the run's values against its bounds, with the largest terms of its uncertainty.
func (r *Run) ChecksIn(l *words.Language) ShownTable {
	table := ShownTable{Title: l.Label("uncertainty"), Headings: words.Each([]string{"checked", "value", "required", "largest-terms"}, l.Label), Numeric: make([]bool, 4)}
	for _, c := range r.Checks {
		table.Rows = append(table.Rows, []string{c.NameIn(l), c.MeasuredIn(l), c.BoundsIn(l), c.BudgetIn(l)})
	}
	return table
}
