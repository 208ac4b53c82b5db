package words

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/nicksnyder/go-i18n/v2/i18n/template"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"navtrial/internal/model/finding"
)

// English is the language of the record.
const English = "en"

// Tags is the languages.
var Tags = []string{English, "de", "nl", "fr", "pl", "ru"}

// Language says codes in one language. It is safe for concurrent use.
type Language struct {
	tag         string
	messages    catalogue
	localizer   *i18n.Localizer
	decimalSign string

	corrected bool
	// correctedBy is the user's file. The built-in language keeps the last result, since each request of a page asks again.
	correctedBy    correctionsFile
	lastCorrection atomic.Pointer[Language]
	outdated       error
}

// Record is the English of the store, JSON, run files and the terminal. It alone names a setting by its key.
var Record *Language

var builtIn = map[string]func() *Language{}

func init() {
	for _, tag := range Tags {
		builtIn[tag] = sync.OnceValue(func() *Language {
			if tag == English {
				return newLanguage(tag, builtInCatalogue(tag))
			}
			return newLanguage(tag, builtIn[English]().messages.with(builtInCatalogue(tag)))
		})
	}
}

func newLanguage(tag string, messages catalogue) *Language {
	own := language.Make(tag)
	bundle := i18n.NewBundle(own)
	for id, forms := range messages {
		if forms.isPlain() {
			continue // every command starts sooner
		}
		bundle.MustAddMessages(own, &i18n.Message{ID: id, One: forms["one"], Few: forms["few"], Many: forms["many"], Other: forms[otherForm]})
	}
	return &Language{tag: tag, messages: messages, localizer: i18n.NewLocalizer(bundle, tag),
		decimalSign: strings.Trim(message.NewPrinter(own).Sprintf("%.1f", 0.0), "0")}
}

// BuiltIn is a language as navtrial comes with it. English, like a tag that is none of Tags, gives the Record.
func BuiltIn(tag string) *Language {
	if tag == English || builtIn[tag] == nil {
		return Record
	}
	return builtIn[tag]()
}

// ForReaders is the language as the page and the paper speak it: the Record becomes an English that names a setting by its label.
func (l *Language) ForReaders() *Language {
	if l == Record {
		return builtIn[English]()
	}
	return l
}

// Tag is the language's, such as "de".
func (l *Language) Tag() string {
	if l == Record {
		return English
	}
	return l.tag
}

func (l *Language) plain(id string) string { return l.ForReaders().messages[id][otherForm] }

// strict refuses a finding that lacks a value, as one of another version may.
var strict = &template.TextParser{Option: "missingkey=error"}

// message is empty if there is none with this id, or the finding's values do not fit it.
func (l *Language) message(id string, f finding.Finding) string {
	own := l.ForReaders()
	forms := own.messages[id]
	if forms.isPlain() {
		return forms[otherForm]
	}
	config := i18n.LocalizeConfig{MessageID: id, TemplateData: l.valuesOf(f), TemplateParser: strict}
	if len(forms) > 1 {
		config.PluralCount = firstNumber(Record.plain(id), f)
	}
	text, _ := own.localizer.Localize(&config) // a plural form that is left out is said as "other"
	return text
}

var valueName = regexp.MustCompile(`\{\{\.([a-z]\w*)`)

func firstNumber(english string, f finding.Finding) any {
	for _, name := range valueName.FindAllStringSubmatch(english, -1) {
		if count, is := f.Values[name[1]].(float64); is {
			return Record.Number(count)
		}
	}
	return nil
}

// Messages is those of some tables, by their ids, for the page to say by itself.
func (l *Language) Messages(tables ...string) map[string]Forms {
	messages := map[string]Forms{}
	for id, forms := range l.ForReaders().messages {
		if table, _, _ := strings.Cut(id, "."); slices.Contains(tables, table) {
			messages[id] = forms
		}
	}
	return messages
}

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
