package words

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// Corrected reports whether a user's file has changed any of the language's messages.
func (l *Language) Corrected() bool { return l != Record && l.corrected }

// Outdated names the lines of the user's file that no longer apply, or is nil. The other lines are in force.
func (l *Language) Outdated() error { return l.ForReaders().outdated }

// CorrectedBy is the built-in language with the phrases of a user's file. If those are wrong, it gives the error and the language as it is.
func (l *Language) CorrectedBy(path, text string) (*Language, error) {
	if last := l.lastCorrection.Load(); last != nil && last.correctedBy == (correctionsFile{path, text}) {
		return last, nil
	}
	return l.with(correctionsFile{path, text})
}

type correctionsFile struct{ path, text string }

func (l *Language) with(file correctionsFile) (*Language, error) {
	lines, err := file.read()
	if err != nil {
		return l, err
	}
	changed := catalogue{}
	var outdated []string
	for _, key := range inOrderOfPrecedence(lines) {
		matches := messagesOf(key)
		if len(matches) == 0 {
			outdated = append(outdated, key)
		}
		for _, m := range matches {
			if changed[m.id], err = m.corrected(lines[key]); err != nil {
				return l, fmt.Errorf("%s:%d: %w", file.path, file.lineOf(key), err)
			}
		}
	}
	maps.DeleteFunc(changed, func(id string, own Forms) bool { return maps.Equal(own, l.messages[id]) })
	own := newLanguage(l.tag, l.messages.with(changed))
	own.corrected, own.correctedBy, own.outdated = len(changed) > 0, file, file.nameOutdated(outdated)
	l.lastCorrection.Store(own)
	return own, nil
}

// inOrderOfPrecedence lets a message's own English outrank another spelling of it, and its id outrank both.
func inOrderOfPrecedence(lines map[string]Forms) []string {
	rank := func(key string) int {
		if Record.plain(key) != "" {
			return 2
		}
		return min(1, len(byEnglish()[shapeOf(key)]))
	}
	return slices.SortedFunc(maps.Keys(lines), func(a, b string) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a, b)) })
}

func (f correctionsFile) read() (map[string]Forms, error) {
	var read map[string]any
	if err := toml.Unmarshal([]byte(f.text), &read); err != nil {
		line := 1
		if place, known := errors.AsType[*toml.DecodeError](err); known {
			line, _ = place.Position()
		}
		return nil, fmt.Errorf("%s:%d: %v; write each phrase once, as \"English\" = \"translation\", and save the file as UTF-8", f.path, line, err)
	}
	lines := make(map[string]Forms, len(read))
	for key, value := range read {
		var is bool
		if lines[key], is = formsOf(value); !is {
			return nil, fmt.Errorf("%s:%d: the translation is no text; put it in \"quotes\", or remove the line", f.path, f.lineOf(key))
		}
	}
	return lines, nil
}

func (f correctionsFile) lineOf(key string) int {
	before, _, _ := strings.Cut("\n"+f.text, "\n"+quoted(key))
	if len(before) > len(f.text) {
		before, _, _ = strings.Cut(f.text, key)
	}
	return 1 + strings.Count(before, "\n")
}

func (f correctionsFile) nameOutdated(keys []string) error {
	const mostNamed = 200
	if len(keys) == 0 {
		return nil
	}
	numbers := Each(slices.Sorted(slices.Values(Each(keys[:min(len(keys), mostNamed)], f.lineOf))), strconv.Itoa)
	if len(keys) > mostNamed {
		numbers = append(numbers, "…")
	}
	return Error("corrections-outdated", "file", f.path, "lines", numbers)
}
