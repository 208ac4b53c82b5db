package words

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	aWord = regexp.MustCompile(`\b[A-Za-z][a-z]+\b`)
	// symbols look like words, and stand among figures.
	symbols = []string{"km", "min", "rev", "rpm", "Hz", "ms", "ln", "tan", "kg"}
	// aFigure is a date; or a number, unless it is an address, a version or a clause; or a unit.
	aFigure = regexp.MustCompile(`\d{4}-\d\d-\d\d|\d+(?:\.\d+)+|\b [mst]\b[²³]?(?:/(?:s|km)\b)?|°/\w+|\b(?:[a-zA-Z]{2,}(?:/\w+)?)\b(?:\(A\))?`)
)

// hasProse reports whether a text is more than numbers, units and symbols.
func hasProse(text string) bool {
	return slices.ContainsFunc(aWord.FindAllString(text, -1), func(word string) bool { return !slices.Contains(symbols, word) })
}

// figures writes numbers, dates and units as the language does.
func (l *Language) figures(text string) string {
	return aFigure.ReplaceAllStringFunc(text, func(figure string) string {
		if day, err := time.Parse(time.DateOnly, figure); err == nil {
			if l.tag == "pl" { // its medium form has the month in the wrong case
				return day.Format("02.01.2006")
			}
			return l.locale.FmtDateMedium(day)
		} else if whole, decimals, _ := strings.Cut(figure, "."); aNumber.MatchString(figure) {
			// Digits are not grouped: a permit of 1.200 t would read as either of two loads.
			return whole + strings.Trim(l.locale.FmtNumber(0, 1), "0") + decimals
		}
		at := strings.Index(figure, " ") + 1
		if unit, known := l.whole[figure[at:]]; known {
			return figure[:at] + unit
		}
		return figure
	})
}

func (l *Language) pluralForm(number string) string {
	value, _ := strconv.ParseFloat(number, 64)
	_, decimals, _ := strings.Cut(number, ".")
	return strings.ToLower(l.locale.CardinalPluralRule(value, uint64(len(decimals))).String())
}
