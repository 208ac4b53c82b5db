package result

import (
	_ "embed"
	"strings"
)

// releasedNames has a line for each code, with the English name that versions 0.1 and 0.2 stored in its place. It never changes.
//
//go:embed released-names.txt
var releasedNames string

// Is reports whether two checks hold the same quantity, however each version worded it.
func (c Check) Is(other Check) bool {
	switch {
	case c.Code != "" && other.Code != "":
		return c.Code == other.Code
	case c.Code == "" && other.Code != "":
		return other.Is(c)
	}
	return c.Name == other.Name || strings.Contains("\n"+releasedNames, "\n"+c.Code+" "+other.Name+"\n")
}

// KnownCode is the check's code, or the one that its name stood for in versions 0.1 and 0.2. It may be empty.
func (c Check) KnownCode() string {
	if c.Code != "" {
		return c.Code
	}
	for line := range strings.Lines(releasedNames) {
		if code, name, _ := strings.Cut(strings.TrimSpace(line), " "); name == c.Name {
			return code
		}
	}
	return ""
}
