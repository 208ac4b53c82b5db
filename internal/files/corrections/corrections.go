// Package corrections reads the file in which a user corrects a translation.
package corrections

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"navtrial/internal/files/textfile"
	"navtrial/internal/words"
)

const maxBytes = 1 << 20

// Name is the file whose phrases take the place of a language's own.
func Name(tag string) string { return "words-" + tag + ".toml" }

// Open is a language with the corrections in a folder. If those are wrong, it gives the error and the language without them.
func Open(tag, dir string) (*words.Language, error) {
	own, path := words.BuiltIn(tag), filepath.Join(dir, Name(tag))
	if own == words.Record {
		return own, nil
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return own, nil
	} else if err != nil {
		return own, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(textfile.NewReader(file), maxBytes+1))
	if err != nil {
		return own, err
	} else if len(text) > maxBytes {
		return own, fmt.Errorf("%s is larger than 1 MiB; keep only the lines that you have corrected", path)
	}
	return own.CorrectedBy(path, string(textfile.WithLF(text)))
}
