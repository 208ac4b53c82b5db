package nmea

import (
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
	field := d.fields[i]
	for len(field) > 0 && field[0] == ' ' {
		field = field[1:]
	}
	for len(field) > 0 && field[len(field)-1] == ' ' {
		field = field[:len(field)-1]
	}
	return field
}

// letter is the field's first letter in upper case, or 0 if it is empty.
func (d *Decoder) letter(i int) byte {
	field := d.field(i)
	if len(field) == 0 {
		return 0
	}
	if field[0] >= 'a' && field[0] <= 'z' {
		return field[0] &^ 0x20
	}
	return field[0]
}

// number reads a plain decimal, or gives NaN. strconv would also take "Inf", "1e9" and "0x1p4".
func (d *Decoder) number(i int) float64 {
	field := d.field(i)
	negative := len(field) > 0 && field[0] == '-'
	if negative || len(field) > 0 && field[0] == '+' {
		field = field[1:]
	}
	digits, count, scale, point := int64(0), 0, 1.0, false
	for _, c := range field {
		switch {
		case c == '.' && !point:
			point = true
		case c < '0' || c > '9' || count == 18 && !point:
			return math.NaN()
		case count < 18:
			digits, count = digits*10+int64(c-'0'), count+1
			if point {
				scale *= 10
			}
		}
	}
	if count == 0 {
		return math.NaN()
	}
	if negative {
		digits = -digits
	}
	return float64(digits) / scale
}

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
