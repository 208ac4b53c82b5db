package table

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"navtrial/internal/files/textfile"
	"navtrial/internal/words"
)

const maxRowBytes = 1 << 20

// openText reads nothing unless it finds the headings, so that the text can still be read as a log.
func (r *Reader) openText(text *bufio.Reader, codePage string, takeHeadings func([]string) bool) error {
	encoding, err := htmlindex.Get(codePage)
	if err != nil {
		return r.Error("code-page-unknown", "code_page", codePage)
	}
	decoded := func(line []byte) string {
		if !utf8.Valid(line) {
			line, _ = encoding.NewDecoder().Bytes(line)
		}
		return string(line)
	}
	head, _ := text.Peek(textfile.HeadBytes)
	for top := newLines(bytes.NewReader(head)); r.row < titleRows && top.Scan(); {
		r.row++
		for _, separator := range ";\t," {
			if cells := split(decoded(top.Bytes()), separator); len(cells) > 1 && takeHeadings(cells) {
				r.commaParts, r.next = separator == ',', r.textRows(newLines(text), separator, decoded)
				return nil
			}
		}
	}
	return ErrNoHeadings
}

func newLines(text io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, maxRowBytes)
	lines.Split(textfile.SplitLines)
	return lines
}

func (r *Reader) textRows(lines *bufio.Scanner, separator rune, decoded func([]byte) string) func() ([]string, error) {
	for range r.row {
		lines.Scan()
	}
	return func() ([]string, error) {
		row := ""
		for lines.Scan() {
			if r.row++; len(lines.Bytes()) == 0 {
				continue
			}
			if row += decoded(lines.Bytes()); !inQuotedCell(row, separator) {
				return split(row, separator), nil
			}
			if row += " "; len(row) > 4096 {
				break
			}
		}
		switch err := lines.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			return nil, words.Error("row-too-long")
		case err != nil:
			return nil, err
		case row != "":
			return nil, words.Error("quotation-unclosed")
		}
		return nil, io.EOF
	}
}

// inQuotedCell reports whether a row goes on in the next line.
func inQuotedCell(row string, separator rune) bool {
	return strings.Count(row, `"`)%2 == 1 && (row[0] == '"' || strings.Contains(row, string(separator)+`"`))
}

func split(row string, separator rune) []string {
	if !strings.Contains(row, `"`) {
		return strings.Split(row, string(separator))
	}
	parser := csv.NewReader(strings.NewReader(row))
	parser.Comma, parser.LazyQuotes, parser.TrimLeadingSpace = separator, true, separator != '\t'
	cells, _ := parser.Read()
	return cells
}
