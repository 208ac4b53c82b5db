package result

import (
	"encoding/json"
	"math"
	"time"

	"navtrial/internal/words"
)

// Number is a value that may be unknown: NaN here, null in JSON. JSON keeps three decimals.
type Number float64

// Unknown is the Number that is not known.
var Unknown = Number(math.NaN())

// Known reports whether there is a value.
func (n Number) Known() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// Rounded is the value at so many decimals, and never minus zero.
func (n Number) Rounded(decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(float64(n)*scale)/scale + 0
}

// Floor is the value rounded down, as befits a permit. It is the same for the value as JSON keeps it.
func (n Number) Floor() Number { return Number(math.Floor(n.Rounded(3))) }

// Text is the value with so many decimals, or a dash.
func (n Number) Text(decimals int) string { return words.Record.Fixed(float64(n), decimals) }

// In is Text in a language, with a unit.
func (n Number) In(l *words.Language, decimals int, unit string) string {
	return l.Amount(float64(n), decimals, unit)
}

// String is the value with the decimals that it needs, three at most.
func (n Number) String() string { return words.Record.Number(float64(n)) }

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Known() {
		return []byte("null"), nil
	}
	return []byte(n.String()), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(text []byte) error {
	*n = Unknown
	return json.Unmarshal(text, (*float64)(n))
}

// Time is a UTC time to the millisecond; the zero value is unknown, null in JSON.
type Time struct{ time.Time }

// UnixS makes a Time from Unix seconds, which may be NaN.
func UnixS(seconds float64) Time {
	if math.IsNaN(seconds) {
		return Time{}
	}
	return Time{time.UnixMilli(int64(math.Round(seconds * 1000))).UTC()}
}

// MarshalJSON implements json.Marshaler.
func (t Time) MarshalJSON() ([]byte, error) {
	if t.IsZero() {
		return []byte("null"), nil
	}
	return t.UTC().AppendFormat(nil, `"2006-01-02T15:04:05.000Z"`), nil
}

// String is the time to the second, for people.
func (t Time) String() string { return words.Record.Moment(t.Time) }
