// Package words puts findings into English sentences, all of which stand in en.toml, and translates English for its readers.
package words

import (
	"cmp"
	_ "embed"
	"errors"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/language"

	"navtrial/internal/model/finding"
)

//go:embed en.toml
var english []byte

var localizer = sync.OnceValue(func() *i18n.Localizer {
	bundle := i18n.NewBundle(language.English)
	bundle.RegisterUnmarshalFunc("toml", toml.Unmarshal)
	bundle.MustParseMessageFileBytes(english, "en.toml")
	return i18n.NewLocalizer(bundle)
})

func lookUp(id string, data map[string]any) string {
	text, _ := localizer().Localize(&i18n.LocalizeConfig{MessageID: id, TemplateData: data}) // empty if there is none
	return text
}

// The catalogue's tables of names. A text that is in none stands for itself, as do the words of a stored run.
const (
	terms    = "term"    // within a sentence
	labels   = "label"   // of checks, meters and requirements
	kinds    = "kind"    // of run
	guides   = "guide"   // how to sail a run
	readings = "reading" // of unclear passages
	rules    = "rules"   // the texts' titles
)

func in(table, name string) string { return cmp.Or(lookUp(table+"."+name, nil), name) }

// Term is the words for a term, such as a quantity's name.
func Term(name string) string { return in(terms, name) }

// Label is the name of a check or a meter.
func Label(name string) string { return in(labels, name) }

// Kind is the title of a kind of run.
func Kind(name string) string { return in(kinds, name) }

// Guide is how to sail a run.
func Guide(name string) string { return in(guides, name) }

// Rules is the title of a set of rules.
func Rules(name string) string { return in(rules, name) }

// Said is a finding with its statement and its cure. One that has its words keeps them.
func Said(f finding.Finding) finding.Finding {
	if f.Text == "" {
		data := templateData(f)
		f.Text, f.Cure = lookUp(f.Code+".text", data), lookUp(f.Code+".cure", data)
	}
	return f
}

// Text is a finding's statement.
func Text(f finding.Finding) string { return Said(f).Text }

// Texts is each finding's statement, without its cure. It is never nil.
func Texts(findings finding.List) []string {
	texts := make([]string, len(findings))
	for i, f := range findings {
		texts[i] = Text(f)
	}
	return texts
}

// Error is the first of some findings as an error, or nil.
func Error(findings finding.List) error {
	if len(findings) == 0 {
		return nil
	}
	f := Said(findings[0])
	return errors.New(f.Text + "; " + f.Cure)
}

// AllSaid is Said for a list. It is never nil.
func AllSaid(findings finding.List) finding.List {
	said := make(finding.List, len(findings))
	for i, f := range findings {
		said[i] = Said(f)
	}
	return said
}

// Sentences is each finding's statement, followed by its cure. It is never nil.
func Sentences(findings finding.List) []string {
	sentences := make([]string, len(findings))
	for i, f := range findings {
		f = Said(f)
		sentences[i] = strings.TrimSpace(f.Text + " " + f.Cure)
	}
	return sentences
}

// Capital is a text as it begins a line.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
