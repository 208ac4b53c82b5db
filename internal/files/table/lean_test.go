package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func TestAWorkbookThatWouldFillTheMemoryIsRefused(t *testing.T) {
	for _, c := range []struct {
		part, item string
		mib        int
		refusal    string
	}{
		{"xl/worksheets/sheet1.xml", " ", 3, "has a row of more"}, {"xl/sharedStrings.xml", "<si><t>a</t></si>", 49, "of texts"}, {"xl/styles.xml", "<xf/>", 9, "of styles"},
		{"xl/worksheets/sheet1.xml", "<row><c><v>1</v></c></row>", 12, ""}, {"xl/charts/chart1.xml", "<pt/>", 12, ""},
	} {
		var content bytes.Buffer
		archive := zip.NewWriter(&content)
		part, _ := archive.Create(c.part)
		part.Write(bytes.Repeat([]byte(c.item), c.mib<<20/len(c.item)))
		archive.Close()
		if _, err := lean(content.Bytes()); (err == nil) != (c.refusal == "") || !strings.Contains(fmt.Sprint(err), c.refusal) {
			t.Errorf("%v: %v", c, err)
		}
	}
}
