package words

import (
	"embed"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"
)

//go:embed catalogue
var catalogues embed.FS

// Forms is a message, by the plural form of its first number.
type Forms map[string]string

const otherForm = "other"

func (f Forms) isPlain() bool { return len(f) < 2 && !strings.Contains(f[otherForm], "{{") }

// catalogue is messages by their ids, such as "too-slow.text" or "label.depth".
type catalogue map[string]Forms

// action is a placeholder of a message, or one of its conditions.
var action = regexp.MustCompile(`\{\{.*?\}\}`)

// builtInCatalogue panics on a fault that the tests would have shown.
func builtInCatalogue(tag string) catalogue {
	text, _ := catalogues.ReadFile("catalogue/" + tag + ".toml")
	var tables map[string]any
	if err := toml.Unmarshal(text, &tables); err != nil {
		panic(fmt.Sprintf("words: %s.toml: %v", tag, err))
	}
	c := catalogue{}
	c.add("", tables)
	return c
}

func (c catalogue) add(prefix string, table map[string]any) {
	for name, value := range table {
		if forms, is := formsOf(value); is {
			c[prefix+name] = forms
		} else {
			c.add(prefix+name+".", value.(map[string]any))
		}
	}
}

// formsOf reads a text, or a table of its plural forms.
func formsOf(value any) (Forms, bool) {
	if text, is := value.(string); is {
		return Forms{otherForm: text}, true
	}
	table, _ := value.(map[string]any)
	forms := Forms{}
	for form, value := range table {
		text, is := value.(string)
		if !is || !slices.Contains([]string{"one", "few", "many", otherForm}, form) {
			return nil, false
		}
		forms[form] = text
	}
	return forms, forms[otherForm] != ""
}

// hasWords is false for a message that only arranges others, which all languages share.
func hasWords(message string) bool {
	return strings.ContainsFunc(action.ReplaceAllString(message, ""), unicode.IsLetter)
}

// with is the catalogue with another's messages in place of its own.
func (c catalogue) with(other catalogue) catalogue {
	both := maps.Clone(c)
	maps.Copy(both, other)
	return both
}
