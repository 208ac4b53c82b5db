package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
)

// A sheet of a million rows and ten columns stays within these. Sheets are read as streams; the rest is held in memory.
const (
	maxWorkbookBytes = 64 << 20
	maxUnpackedBytes = 512 << 20
	maxTextsBytes    = 48 << 20
	maxHeldBytes     = 8 << 20
	maxItemBytes     = 1 << 20
	smallPartBytes   = 256 << 10
)

// lean is a workbook without its pictures, charts and other large parts that hold no cells. It refuses one
// that could not be read in bounded memory. What is no archive passes, for the library to name.
func lean(content []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return content, nil
	}
	var kept bytes.Buffer
	var all, held uint64
	writer := zip.NewWriter(&kept)
	for _, part := range archive.File {
		name, size := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/")), part.UncompressedSize64
		isSheet, isTexts := strings.HasPrefix(name, "xl/worksheets/sheet"), name == "xl/sharedstrings.xml"
		if size > smallPartBytes && !strings.HasPrefix(name, "xl/worksheets/") && !isTexts && name != "xl/styles.xml" && name != "xl/workbook.xml" {
			continue
		}
		if all += min(size, maxUnpackedBytes+1); size <= smallPartBytes || !isSheet && !isTexts {
			held += min(size, maxUnpackedBytes)
		}
		switch {
		case all > maxUnpackedBytes:
			return nil, fmt.Errorf("unpacks to more than %d MiB", maxUnpackedBytes>>20)
		case isTexts && size > maxTextsBytes:
			return nil, fmt.Errorf("has more than %d MiB of texts", maxTextsBytes>>20)
		case held > maxHeldBytes:
			return nil, fmt.Errorf("has more than %d MiB of styles and small sheets", maxHeldBytes>>20)
		case size > maxItemBytes && (isSheet && hasLongItem(part, "row") || isTexts && hasLongItem(part, "si")):
			return nil, fmt.Errorf("has a row of more than %d MiB", maxItemBytes>>20)
		}
		writer.Copy(part) // to memory; a damaged part shows when it is read
	}
	writer.Close()
	return kept.Bytes(), nil
}

// hasLongItem reports whether a part goes on for too long without ending an element. The XML reader would hold all of that.
func hasLongItem(part *zip.File, element string) bool {
	text, err := part.Open()
	if err != nil {
		return false
	}
	defer text.Close()
	for chunk := make([]byte, maxItemBytes); ; {
		if _, err := io.ReadFull(text, chunk); err != nil {
			return false
		} else if !bytes.Contains(chunk, []byte(element+">")) && !bytes.Contains(chunk, []byte("<"+element+" ")) {
			return true
		}
	}
}
