package words

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Unknown stands for a number that is not known.
const Unknown = "–"

func known(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// rounded is never minus zero.
func rounded(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale)/scale + 0
}

// digits never groups them: a permit of 1.200 t would read as either of two loads.
func (l *Language) digits(value float64, decimals int) string {
	if !known(value) {
		return Unknown
	} else if l == Record {
		return strconv.FormatFloat(value, 'f', decimals, 64)
	}
	return strings.Replace(Record.digits(value, decimals), ".", l.decimalSign, 1)
}

// Fixed is a value with so many decimals.
func (l *Language) Fixed(value float64, decimals int) string {
	return l.digits(rounded(value, decimals), decimals)
}

// Number is a value with the decimals that it needs, three at most.
func (l *Language) Number(value float64) string { return l.digits(rounded(value, 3), -1) }

// WithUnit follows a figure by its unit; degrees take no space.
func (l *Language) WithUnit(figure, unit string) string {
	if unit == "" || figure == Unknown {
		return figure
	} else if unit == "°" {
		return figure + unit
	}
	return figure + " " + l.Unit(unit)
}

// Amount is a value with so many decimals, and its unit.
func (l *Language) Amount(value float64, decimals int, unit string) string {
	return l.WithUnit(l.Fixed(value, decimals), unit)
}

// Uncertain is Amount with an uncertainty, if that is known.
func (l *Language) Uncertain(value, uncertainty float64, decimals int, unit string) string {
	if !known(value) || !known(uncertainty) {
		return l.Amount(value, decimals, unit)
	}
	return l.WithUnit(l.Fixed(value, decimals)+" ± "+l.Fixed(uncertainty, decimals), unit)
}

var decimalPoint = regexp.MustCompile(`(\d)\.(\d)`)

// Formula gives the language's decimal sign to figures that navtrial has written itself, such as "1.2-1.4" or "0.9 × 2.5".
func (l *Language) Formula(figures string) string {
	return decimalPoint.ReplaceAllString(figures, "${1}"+l.ForReaders().decimalSign+"${2}")
}

// Date is a day in UTC.
func (l *Language) Date(at time.Time) string { return at.UTC().Format(l.plain("layout.date")) }

// Clock is a date and a time of day in UTC, to the second.
func (l *Language) Clock(at time.Time) string {
	if at.IsZero() {
		return l.Term("time-unknown")
	}
	return l.Date(at) + " " + at.UTC().Format(time.TimeOnly)
}

// Moment is Clock, and says that it is UTC.
func (l *Language) Moment(at time.Time) string {
	if at.IsZero() {
		return l.Clock(at)
	}
	return l.Clock(at) + " UTC"
}
