package words

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-playground/locales"
	"github.com/go-playground/locales/de"
	"github.com/go-playground/locales/fr"
	"github.com/go-playground/locales/nl"
	"github.com/go-playground/locales/pl"
	"github.com/go-playground/locales/ru"
	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/language"

	"navtrial/internal/files/textfile"
)

// English is the language of the record. Every other is translated from it.
const English = "en"

// Tags is the languages.
var Tags = []string{English, "de", "nl", "fr", "pl", "ru"}

var (
	//go:embed de.toml nl.toml fr.toml pl.toml ru.toml
	translations embed.FS
	localesOf    = map[string]func() locales.Translator{"de": de.New, "nl": nl.New, "fr": fr.New, "pl": pl.New, "ru": ru.New}
	builtIn      sync.Map // of *Language, by tag
)

const maxCorrectionsBytes = 1 << 20

// Language says English texts in another language. A nil one leaves them English. It is safe for concurrent use.
type Language struct {
	tag       string
	locale    locales.Translator // numbers, dates and plurals
	phrases   map[string]Forms
	corrected bool
	// correctedBy is the user's file. The built-in language keeps the last result, since each request of a page asks again.
	correctedBy    string
	lastCorrection atomic.Pointer[Language]
	index

	mu   sync.Mutex
	said map[string]string
}

// Tag is the language's, such as "de".
func (l *Language) Tag() string {
	if l == nil {
		return English
	}
	return l.tag
}

// Corrected reports whether a user's file has changed any of its phrases.
func (l *Language) Corrected() bool { return l != nil && l.corrected }

// Choose is the best language for a browser's Accept-Language.
func Choose(accepted string) string {
	wanted, _, _ := language.ParseAcceptLanguage(accepted)
	for _, tag := range wanted {
		if base, _ := tag.Base(); slices.Contains(Tags, base.String()) {
			return base.String()
		}
	}
	return English
}

// Check is the tag that a user means, as by "DE" or "de_AT".
func Check(typed string) (string, error) {
	tag, _, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(typed, "_", "-")), "-")
	if !slices.Contains(Tags, tag) {
		return "", fmt.Errorf("%.20q is not one of the languages; choose %s", typed, strings.Join(Tags, ", "))
	}
	return tag, nil
}

// File is a translation as it is built in.
func File(tag string) []byte {
	text, _ := translations.ReadFile(tag + ".toml")
	return text
}

// CorrectionsName is the file whose phrases take the place of a language's own.
func CorrectionsName(tag string) string { return "words-" + tag + ".toml" }

// Open is a language with the corrections in a folder. If those are wrong, it gives the error and the language without them.
func Open(tag, dir string) (*Language, error) {
	if localesOf[tag] == nil {
		return nil, nil
	}
	kept, has := builtIn.Load(tag)
	if !has {
		phrases, err := parsePhrases(tag+".toml", File(tag))
		if err != nil {
			return nil, err
		}
		kept, _ = builtIn.LoadOrStore(tag, newLanguage(tag, phrases))
	}
	own, path := kept.(*Language), filepath.Join(dir, CorrectionsName(tag))
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return own, nil
	} else if err != nil {
		return own, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(textfile.NewReader(file), maxCorrectionsBytes+1))
	if err != nil {
		return own, err
	} else if len(text) > maxCorrectionsBytes {
		return own, fmt.Errorf("%s is larger than 1 MiB; keep only the lines that you have corrected", path)
	}
	text = textfile.WithLF(text)
	if last := own.lastCorrection.Load(); last != nil && last.correctedBy == string(text) {
		return last, nil
	}
	return own.with(path, text)
}

func (l *Language) with(path string, text []byte) (*Language, error) {
	phrases, err := parsePhrases(path, text)
	if err != nil {
		return l, err
	}
	corrected := false
	for english, own := range phrases {
		if l.phrases[english] == nil {
			return l, fmt.Errorf("%s:%d: navtrial has no such English phrase; restore the text before the equals sign, or remove the line", path, lineOf(text, english))
		}
		corrected = corrected || fmt.Sprint(own) != fmt.Sprint(l.phrases[english])
	}
	for english, own := range l.phrases {
		if phrases[english] == nil {
			phrases[english] = own
		}
	}
	own := newLanguage(l.tag, phrases)
	own.corrected, own.correctedBy = corrected, string(text)
	l.lastCorrection.Store(own)
	return own, nil
}

func newLanguage(tag string, phrases map[string]Forms) *Language {
	return &Language{tag: tag, locale: localesOf[tag](), phrases: phrases, index: newIndex(phrases), said: map[string]string{}}
}

// parsePhrases refuses a translation that would drop or repeat a value.
func parsePhrases(path string, text []byte) (map[string]Forms, error) {
	var read map[string]any
	if err := toml.Unmarshal(text, &read); err != nil {
		line := 1
		if place, known := errors.AsType[*toml.DecodeError](err); known {
			line, _ = place.Position()
		}
		return nil, fmt.Errorf("%s:%d: %v; write each phrase once, as \"English\" = \"translation\", and save the file as UTF-8", path, line, err)
	}
	phrases := make(map[string]Forms, len(read))
	for english, value := range read {
		plurals, several := value.(map[string]any)
		if !several {
			plurals = map[string]any{otherForm: value}
		}
		own := Forms{}
		for form, value := range plurals {
			if own[form], _ = value.(string); strings.TrimSpace(own[form]) == "" || plurals[otherForm] == nil || !slices.Equal(placeholdersOf(own[form]), placeholdersOf(english)) {
				return nil, fmt.Errorf("%s:%d: the translation is empty, or its placeholders are not those of the English; give it each of %s once", path, lineOf(text, english), placeholdersOf(english))
			}
		}
		if phrases[english] = own; len(own) == 0 {
			return nil, fmt.Errorf("%s:%d: the translation is empty; enter it, or remove the line", path, lineOf(text, english))
		}
	}
	return phrases, nil
}

func lineOf(text []byte, english string) int {
	before, _, _ := strings.Cut(string(text), `"`+strings.ReplaceAll(english, `"`, `\"`)+`"`)
	return 1 + strings.Count(before, "\n")
}

// Phrases is the translations by their English. Each has a text for every plural form that it needs.
func (l *Language) Phrases() map[string]Forms {
	if l == nil {
		return map[string]Forms{}
	}
	return l.phrases
}
