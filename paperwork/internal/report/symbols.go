package report

import (
	"regexp"
	"strings"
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
