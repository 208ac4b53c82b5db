// Package table reads and writes CSV files and workbooks. A cell that is written is a string, a bool, an int,
// a float64, a result.Number or a result.Time; the first row holds the headings.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"navtrial/internal/model/result"
)

// plain is a cell as a workbook takes it; nil if it is unknown.
func plain(cell any) any {
	switch value := cell.(type) {
	case result.Number:
		return plain(value.Rounded(3))
	case float64:
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil
		}
	case result.Time:
		if value.IsZero() {
			return nil
		}
		return value.UTC()
	}
	return cell
}

// CSV has a byte-order mark, without which Excel garbles names.
func CSV(rows [][]any) []byte {
	out := bytes.NewBufferString("\ufeff")
	w := csv.NewWriter(out)
	w.UseCRLF = true
	for _, row := range rows {
		texts := make([]string, len(row))
		for i, cell := range row {
			switch value := plain(cell).(type) {
			case nil:
			case float64:
				texts[i] = strconv.FormatFloat(value, 'f', -1, 64)
			case time.Time:
				texts[i] = value.Format("2006-01-02 15:04:05.000")
			case string:
				texts[i] = asText(value)
			default:
				texts[i] = fmt.Sprint(value)
			}
		}
		w.Write(texts)
	}
	w.Flush()
	return out.Bytes()
}

// asText keeps a spreadsheet from taking text for a formula.
func asText(text string) string {
	if trimmed := strings.TrimLeft(text, " \t\r\n"); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + text
	}
	return text
}

// Sheet is one named table of a workbook.
type Sheet struct {
	Name string
	Rows [][]any
}

// Workbook is an xlsx file with real numbers and dates.
func Workbook(sheets ...Sheet) ([]byte, error) {
	book := excelize.NewFile()
	defer book.Close()
	err := book.SetSheetName(book.GetSheetName(0), sheets[0].Name)
	for _, sheet := range sheets {
		err = errors.Join(err, addSheet(book, sheet))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write the workbook: %w", err)
	}
	out, err := book.WriteToBuffer()
	return out.Bytes(), err
}

func addSheet(book *excelize.File, sheet Sheet) error {
	dateFormat := "yyyy-mm-dd hh:mm:ss"
	bold, _ := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	dated, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &dateFormat})
	_, err := book.NewSheet(sheet.Name)
	for column := range sheet.Rows[0] {
		letter, _ := excelize.ColumnNumberToName(column + 1)
		width := 8
		for i, row := range sheet.Rows {
			name, value := letter+strconv.Itoa(i+1), plain(row[column])
			switch value := value.(type) {
			case nil:
				continue
			case string:
				width = max(width, utf8.RuneCountInString(value))
			case time.Time:
				width, err = max(width, len(dateFormat)), errors.Join(err, book.SetCellStyle(sheet.Name, name, name, dated))
			}
			err = errors.Join(err, book.SetCellValue(sheet.Name, name, value))
		}
		err = errors.Join(err, book.SetColWidth(sheet.Name, letter, letter, float64(min(width, 60)+2)))
	}
	return errors.Join(err, book.SetRowStyle(sheet.Name, 1, 1, bold),
		book.SetPanes(sheet.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
}
