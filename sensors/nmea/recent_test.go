package nmea

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// everything is all that a caller can learn of a line.
func everything(d *Decoder, line string, noChecksum bool) string {
	var all strings.Builder
	d.Start([]byte(line), noChecksum)
	for s := d.Next(); s != nil; s = d.Next() {
		fmt.Fprintf(&all, "%s %+v", d.Kind(), *s)
		for m := range d.Measurements {
			fmt.Fprintf(&all, " %+v", m)
		}
	}
	return fmt.Sprint(all.String(), d.Damaged())
}

func TestALineReadsTheSameWhateverCameBefore(t *testing.T) {
	bodies := append(slices.Sorted(maps.Keys(sentences)),
		"IIXDR,A,5,D,RUD", "IIXDR,A,1,D,PTCH", "PNVTS,1", "PSAT,HPR,,1,,,N", "GPZDA,101500,,,", "TIROT,1,A", "TIROT,11,A", "TIROT,111,A", "HEROT,1,A")
	aLine := rapid.Custom(func(t *rapid.T) string {
		body := rapid.OneOf(rapid.SampledFrom(bodies), rapid.StringMatching(`(TI|HE)(ROT|HDT|RSA),-?[01]{1,9},[AVT]`)).Draw(t, "body")
		line := summed(body)
		at := rapid.IntRange(0, len(line)-1).Draw(t, "at")
		return rapid.SampledFrom([]string{line, line, "$" + body, line + " ", line + "x", " " + line, line + line, "!" + line[1:],
			`\s:a\` + line, line[:at], line[:at] + "1" + line[at+1:], line[:at] + line}).Draw(t, "form")
	})
	rapid.Check(t, func(t *rapid.T) {
		var used Decoder
		lines := rapid.SliceOfN(aLine, 1, 20).Draw(t, "lines")
		for _, line := range rapid.SliceOfN(rapid.SampledFrom(lines), 60, 60).Draw(t, "order") {
			noChecksum := rapid.Bool().Draw(t, "no checksum")
			if got, want := everything(&used, line, noChecksum), everything(new(Decoder), line, noChecksum); got != want {
				t.Fatalf("%q gives %s, but %s when it is the first", line, got, want)
			}
		}
	})
}
