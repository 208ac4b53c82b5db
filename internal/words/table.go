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

// Tables is a run's lists. It is never nil.
func Tables(run *result.Run) []Table {
	tables := []Table{}
	for _, list := range result.Tables(run.Detail) {
		own := Table{Title: strings.TrimSuffix(list.Title+": "+list.Of, ": ")}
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
			return own
		} else if c.Key == "verdict" {
			return strings.ToUpper(own)
		}
		return Label(own)
	}
	return ""
}
