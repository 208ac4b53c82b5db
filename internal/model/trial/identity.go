package trial

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Is reports whether two descriptions are of one vessel: by number where both have one, and else by name.
func (v Vessel) Is(other Vessel) bool {
	if v.Number != "" && other.Number != "" {
		// A spreadsheet drops an ENI's leading zero.
		return strings.TrimLeft(bare(v.Number), "0") == strings.TrimLeft(bare(other.Number), "0")
	}
	return bare(v.Name) == bare(other.Name)
}

// bare leaves out letter case, spacing and punctuation.
func bare(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, cases.Fold().String(norm.NFKC.String(text)))
}
