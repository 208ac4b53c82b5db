package words

import (
	"strings"

	"navtrial/internal/model/result"
)

// Table is a list of a run, in words.
type Table struct {
	Title    string     `json:"title"`
	Headings []string   `json:"headings"`
	Numeric  []bool     `json:"numeric"` // for each column
	Rows     [][]string `json:"rows"`
}

// Tables is a run's lists. It is never nil. What people typed is marked so.
func Tables(run *result.Run, language *Language) []Table {
	tables := []Table{}
	for _, list := range result.Tables(run.Detail) {
		own := Table{Title: strings.TrimSuffix(Typed(language.Say(list.Title))+": "+Typed(list.Of), ": ")}
		for _, c := range list.Columns {
			own.Headings, own.Numeric = append(own.Headings, strings.TrimSuffix(c.Label+", "+c.Unit, ", ")), append(own.Numeric, c.Unit != "")
		}
		for _, row := range list.Rows {
			cells := make([]string, len(row))
			for i, value := range row {
				cells[i] = cell(list.Columns[i], value)
			}
			own.Rows = append(own.Rows, cells)
		}
		tables = append(tables, own)
	}
	return tables
}

func cell(c result.Column, value any) string {
	switch own := value.(type) {
	case result.Number:
		return own.Text(c.Decimals)
	case *bool:
		if own != nil {
			return Term(map[bool]string{true: "yes", false: "no"}[*own])
		}
	case string:
		if c.Typed {
			return Typed(own)
		} else if c.Key == "verdict" {
			return strings.ToUpper(own)
		}
		return Label(own)
	}
	return ""
}

// Checks is each of a run's values against its bounds, with the largest terms of its uncertainty.
func Checks(run *result.Run) Table {
	table := Table{Title: "Uncertainty", Headings: []string{"Checked", "Value", "Required", "Its largest terms, which add in squares"}, Numeric: make([]bool, 4)}
	for _, c := range run.Checks {
		table.Rows = append(table.Rows, []string{strings.TrimPrefix(Typed(c.Of)+": "+c.Name, ": "), c.Measured(), c.Bounds(), Budget(c)})
	}
	return table
}

// Shown is tables as they are read in a language.
func Shown(l *Language, tables ...Table) []Table {
	for n, table := range tables {
		tables[n].Title = l.Say(table.Title)
		for _, row := range append([][]string{table.Headings}, table.Rows...) {
			for i, text := range row {
				row[i] = l.Say(text)
			}
		}
	}
	return tables
}
