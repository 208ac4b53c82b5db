package nmea

import (
	"bytes"
	"math"
	"time"
)

const (
	knotMps = 1852.0 / 3600
	kmhMps  = 1 / 3.6
)

func (d *Decoder) field(i int) []byte {
	if i >= d.count {
		return nil
	}
	return d.text[d.starts[i]:d.ends[i]]
}

// letter is the field's first letter in upper case, or 0 if it is empty.
func (d *Decoder) letter(i int) byte {
	if i >= d.count || d.starts[i] == d.ends[i] {
		return 0
	}
	c := d.text[d.starts[i]]
	if c-'a' < 26 {
		return c &^ 0x20
	}
	return c
}

// valid reports whether a status is A, or left out as some instruments do.
func (d *Decoder) valid(i int) bool { return d.letter(i) == 'A' || d.letter(i) == 0 }

// number reads a plain decimal, or gives NaN. strconv would also take "Inf", "1e9" and "0x1p4".
func (d *Decoder) number(i int) float64 {
	field := d.field(i)
	if len(field) == 0 {
		return math.NaN()
	}
	sign := field[0]
	if sign == '-' || sign == '+' {
		field = field[1:]
	}
	if len(field) > mostDigits {
		field = shortened(field)
	}
	digits, whole := appendDigits(0, field)
	decimals := 0
	if whole < len(field) && field[whole] == '.' {
		if digits, decimals = appendDigits(digits, field[whole+1:]); whole+1+decimals < len(field) {
			return math.NaN()
		}
	} else if whole < len(field) {
		return math.NaN()
	}
	if whole+decimals == 0 {
		return math.NaN()
	} else if sign == '-' {
		digits = -digits
	}
	return float64(digits) / powersOfTen[decimals]
}

// appendDigits takes those that a text begins with.
func appendDigits(digits int64, text []byte) (_ int64, count int) {
	for count < len(text) {
		digit := uint64(text[count]) - '0'
		if digit > 9 {
			break
		}
		digits, count = digits*10+int64(digit), count+1
	}
	return digits, count
}

// mostDigits fit in an int64.
const mostDigits = 18

// shortened leaves out the decimals beyond mostDigits. It is empty if that does not make a number fit.
func shortened(field []byte) []byte {
	if bytes.IndexByte(field[:mostDigits+1], '.') < 0 || len(bytes.TrimLeft(field[mostDigits+1:], "0123456789")) > 0 {
		return nil
	}
	return field[:mostDigits+1]
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// either is the first of two readings of one quantity that exists.
func either(first, second float64) float64 {
	if math.IsNaN(first) {
		return second
	}
	return first
}

// signed applies the letter that follows field i, such as N or S.
func (d *Decoder) signed(i int, value float64, plus, minus byte) float64 {
	switch d.letter(i + 1) {
	case plus:
		return value
	case minus:
		return -value
	}
	return math.NaN()
}

// unit is the number of a shaft or engine; 0 where it is not given.
func (d *Decoder) unit(i int) uint8 {
	if number := d.number(i); number >= 0 && number < 100 {
		return uint8(number)
	}
	return 0
}

// degrees reads dddmm.mmm.
func (d *Decoder) degrees(i int) float64 {
	value := d.number(i)
	whole := math.Floor(value / 100)
	if minutes := value - whole*100; value >= 0 && minutes < 60 {
		return whole + minutes/60
	}
	return math.NaN()
}

// timeOfDay reads hhmmss.ss.
func (d *Decoder) timeOfDay(i int) float64 {
	if text := d.field(i); !d.lastTime.is(text) {
		d.lastTime.keep(text, d.readTime(i), 0)
	}
	return d.lastTime.values[0]
}

// memo is the values of the last text of some kind, which the next sentence often repeats.
type memo struct {
	text   [40]byte
	length int
	values [2]float64
}

func (m *memo) is(text []byte) bool { return m.length > 0 && string(text) == string(m.text[:m.length]) }

func (m *memo) keep(text []byte, first, second float64) {
	if m.values, m.length = [2]float64{first, second}, copy(m.text[:], text); m.length < len(text) {
		m.length = 0
	}
}

func (d *Decoder) readTime(i int) float64 {
	value := d.number(i)
	if !(value >= 0 && value < 240000) || len(d.field(i)) < 6 {
		return math.NaN()
	}
	ms := int(value*1000 + 0.5)
	hours, minutes, secondsMs := ms/1e7, ms/1e5%100, ms%1e5
	if minutes > 59 || secondsMs >= 61000 {
		return math.NaN()
	}
	return float64((hours*60+minutes)*60000+secondsMs) / 1000
}

// midnight is the Unix time at which a day begins, or NaN if there is no such day.
func midnight(year, month, day float64) float64 {
	if year >= 0 && year < 70 {
		year += 2000
	} else if year >= 70 && year < 100 {
		year += 1900
	}
	if !(year >= 1970 && year < 2200 && month >= 1 && month <= 12 && day >= 1 && day <= 31) {
		return math.NaN()
	}
	date := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	if day > 28 && date.Day() != int(day) {
		return math.NaN()
	}
	return float64(date.Unix())
}
