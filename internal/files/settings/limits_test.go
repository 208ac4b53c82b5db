package settings

import (
	"fmt"
	"strings"
	"testing"
)

func TestAShapeBeyondTheLimitsIsRefusedWithItsLine(t *testing.T) {
	var keys, tables strings.Builder
	for i := range 50_000 {
		fmt.Fprintf(&keys, "k%d=1\n", i)
		fmt.Fprintf(&tables, "[t%d]\n", i)
	}
	for text, want := range map[string]string{
		"x = 1\na" + strings.Repeat(".b", 24_000) + "=1":                     "f:2: keys and lists are nested more than 8 deep",
		"[a" + strings.Repeat(".b", 24_000) + "]":                            "f:1: keys and lists are nested",
		"[a.b.c.d.e]\nf.g.h.i = 1":                                           "f:2: keys and lists are nested",
		"a = " + strings.Repeat("{b=", 500) + "1" + strings.Repeat("}", 500): "f:1: keys and lists are nested",
		"a = " + strings.Repeat("[", 500) + strings.Repeat("]", 500):         "f:1: keys and lists are nested",
		"a = " + strings.Repeat("[", 500_000) + strings.Repeat("]", 500_000): "f:1: ",
		keys.String():   "f:1001: there are more than 1000 different keys",
		tables.String(): "f:1001: there are more than 1000 different keys",
	} {
		if _, err := Parse("f", text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.30q: %.200v", text, err)
		}
	}
	if _, err := Parse("f", strings.Repeat("[[craft]]\nname = \"A\"\nrows = [\"a\"]\n", maxTables)); err != nil {
		t.Error(err)
	}
}
