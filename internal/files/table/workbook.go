package table

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"
)

var looksLikeTime = regexp.MustCompile(`\d:\d\d|^\w+[-/. ]\w+[-/. ]+\d+$`)

func (r *Reader) openWorkbook(file io.Reader, takeHeadings func([]string) bool) (err error) {
	defer recovered(r.name, &err)
	content, err := io.ReadAll(io.LimitReader(file, maxWorkbookBytes+1))
	if err != nil {
		return fmt.Errorf("%s: %w", r.name, err)
	} else if len(content) > maxWorkbookBytes {
		return fmt.Errorf("%s is larger than %d MiB; save it as CSV", r.name, maxWorkbookBytes>>20)
	}
	if content, err = lean(content); err != nil {
		return fmt.Errorf("%s %w; save the table as CSV", r.name, err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: maxUnpackedBytes, UnzipXMLSizeLimit: smallPartBytes})
	if err != nil || len(book.GetSheetList()) == 0 {
		return fmt.Errorf("%s is a zip archive, but no sound workbook; unpack it and give the file inside, or save the table as CSV", r.name)
	}
	r.close = book.Close
	for _, sheet := range book.GetSheetList() {
		rows, err := book.Rows(sheet)
		for r.row = 1; err == nil && r.row <= titleRows && rows.Next(); r.row++ {
			if cells, _ := rows.Columns(); takeHeadings(cells) {
				r.next = r.workbookRows(book, sheet, rows)
				return nil
			}
		}
	}
	return ErrNoHeadings
}

// recovered turns the library's panic on a damaged file into an error.
func recovered(name string, err *error) {
	if recover() != nil {
		*err = fmt.Errorf("%s is a damaged workbook; save it again, or as CSV", name)
	}
}

// workbookRows gives values unrounded. A time is a number of days, which only its format tells from others.
func (r *Reader) workbookRows(book *excelize.File, sheet string, raw *excelize.Rows) func() ([]string, error) {
	shown, _ := book.Rows(sheet)
	for range r.row {
		shown.Next()
		shown.Columns()
	}
	r.close = func() error { raw.Close(); shown.Close(); return book.Close() }
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if props, _ := book.GetWorkbookProps(); props.Date1904 != nil && *props.Date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	isTime := map[int]bool{}
	return func() (cells []string, err error) {
		defer recovered("it", &err)
		if !raw.Next() {
			return nil, cmp.Or(raw.Error(), io.EOF)
		}
		var formatted []string
		if r.row++; r.row <= 10*titleRows && shown.Next() { // further down, a column stays what it was
			formatted, _ = shown.Columns()
		}
		cells, err = raw.Columns(excelize.Options{RawCellValue: true})
		for i, cell := range cells {
			if i < len(formatted) && cell != "" {
				isTime[i] = formatted[i] != cell && looksLikeTime.MatchString(formatted[i])
			}
			if days, err := strconv.ParseFloat(cell, 64); err == nil && isTime[i] && days >= 0 && days < 100_000 {
				at := epoch.Add(time.Duration(math.Round(days*86400_000)) * time.Millisecond)
				if cells[i] = at.Format("2006-01-02 15:04:05.999"); days < 1 {
					cells[i] = at.Format("15:04:05.999")
				}
			}
		}
		return cells, err
	}
}
