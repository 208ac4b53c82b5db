package wiring

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"navtrial/internal/files/textfile"
)

// fields passes each value of a plain line, with its name or else its position from 1. Values are
// parted by semicolons, tabs or spaces, or else by commas; only then is a comma not a decimal one.
func fields(line []byte, each func(name []byte, value float64)) {
	var tokens [][]byte
	switch line = tightened(line); {
	case bytes.ContainsAny(line, ";\t"):
		tokens = bytes.Split(bytes.ReplaceAll(line, []byte("\t"), []byte(";")), []byte(";"))
	case bytes.Contains(line, []byte(", ")) || !bytes.Contains(line, []byte(" ")) && bytes.Count(line, []byte("="))+bytes.Count(line, []byte(":")) != 1:
		tokens = bytes.Split(line, []byte(","))
	default:
		tokens = bytes.Fields(line)
	}
	for i, token := range tokens {
		if at := bytes.IndexAny(token, "=:"); at >= 0 {
			each(token[:at], plainValue(token[at+1:]))
		} else {
			each(strconv.AppendInt(nil, int64(i+1), 10), plainValue(token))
		}
	}
}

func tightened(line []byte) []byte {
	line = bytes.Trim(line, " \x02\x03") // some controllers frame a line with STX and ETX
	for _, loose := range []string{" =", "= ", ": "} {
		for bytes.Contains(line, []byte(loose)) {
			line = bytes.ReplaceAll(line, []byte(loose), []byte(strings.TrimSpace(loose)))
		}
	}
	return line
}

// plainValue is a number or a contact's state, or NaN.
func plainValue(text []byte) float64 {
	word := strings.ToLower(string(bytes.TrimSpace(text)))
	if value, is := textfile.ParseNumber(word); is {
		return value
	} else if state, is := textfile.ParseContact(word); is {
		return state
	}
	return math.NaN()
}
