package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/trial"
)

// symbol finds the texts' symbols, in two parts: the letter, and its index.
var symbol = regexp.MustCompile(`\b([AFPRSvthL])_(POR|A|B|G|T|TmII|STR|L|II|I|S|K|measured|actual|reference|standard|test)\b|\b([krt])([0-7])\b`)

// text draws a line, with each symbol's index set low and small.
func (s *sheet) text(x, y float64, line string) {
	const indexShare, dropShare = 0.72, 0.14
	sizePt, sizeMM := s.pdf.GetFontSize()
	from := 0
	for _, at := range symbol.FindAllStringSubmatchIndex(line, -1) {
		before, index := line[from:at[0]+1], strings.TrimPrefix(line[at[0]+1:at[1]], "_")
		s.pdf.Text(x, y, before)
		x += s.pdf.GetStringWidth(before)
		s.pdf.SetFontSize(indexShare * sizePt)
		s.pdf.Text(x, y+dropShare*sizeMM, index)
		x, from = x+s.pdf.GetStringWidth(index), at[1]
		s.pdf.SetFontSize(sizePt)
	}
	s.pdf.Text(x, y, line[from:])
}

var (
	settingsKey = regexp.MustCompile(`\[\[(\w+)\]\]|\b([a-z_]+)(?:\[(\d+)\])?\.([a-z][a-z0-9_]+)`)
	trialFields = settings.Describe(trial.Trial{})
)

// withoutKeys puts each setting's label in place of its key, in a run's history and in what version 0.1 stored.
func (s *sheet) withoutKeys(texts []string) []string {
	named := func(fields []settings.Field, key string) settings.Field {
		if i := slices.IndexFunc(fields, func(f settings.Field) bool { return f.Key == key }); i >= 0 {
			return fields[i]
		}
		return settings.Field{}
	}
	labelled := make([]string, len(texts))
	for i, text := range texts {
		labelled[i] = settingsKey.ReplaceAllStringFunc(text, func(key string) string {
			parts := settingsKey.FindStringSubmatch(key)
			table := named(trialFields, parts[1]+parts[2])
			own := named(table.Fields, parts[4])
			if number, err := strconv.Atoi(parts[3]); err == nil && own.Label != "" {
				return s.said(fmt.Sprintf("%s of %s %d", s.said(own.Label), table.Item, number+1))
			} else if parts[1] != "" {
				return cmp.Or(s.said(table.Item), key)
			} else if own.Label != "" && table.Key == "confirmed" {
				return s.said(own.Label + ", as confirmed")
			}
			return cmp.Or(s.said(own.Label), key)
		})
	}
	return labelled
}
