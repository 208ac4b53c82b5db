package textfile

import (
	"strconv"
	"strings"
	"unicode"
)

// ParseNumber reads a decimal with a point or a comma, and perhaps an exponent. It takes no NaN, infinity
// or grouped digits.
func ParseNumber(text string) (float64, bool) {
	text = strings.Replace(strings.Replace(strings.TrimSpace(text), "−", "-", 1), ",", ".", 1)
	if strings.ContainsFunc(text, func(r rune) bool { return !strings.ContainsRune("0123456789.+-eE", r) }) {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}

// ParseContact reads a contact's state, in lower case, as 1 or 0.
func ParseContact(word string) (state float64, is bool) {
	state, is = contactStates[word]
	return state, is
}

var contactStates = map[string]float64{"on": 1, "true": 1, "off": 0, "false": 0}

// FieldName is a name or a column's heading as it is compared: in lower case, with _ for all else than letters and digits.
func FieldName(name string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_")
}
