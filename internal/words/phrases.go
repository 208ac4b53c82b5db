package words

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// People correct a translation as phrases: "English" = "translation", with {1} for the first value. This file turns
// messages into phrases, and back.

var (
	// hole also takes {#1} and {$1}, as versions 0.2 and 0.3 wrote them.
	hole         = regexp.MustCompile(`\{[#$]?(\d+)\}`)
	namedSetting = regexp.MustCompile(`\{\{\.Setting "([^"]+)"(?: "\w+")?\}\}`)
)

func shapeOf(phrase string) string { return hole.ReplaceAllString(phrase, "{$1}") }

// placeholdersOf is those of a message's English, in their order. In a phrase, a setting is written as its key.
func placeholdersOf(id string) []string {
	return action.FindAllString(namedSetting.ReplaceAllString(Record.plain(id), "$1"), -1)
}

// phraseOf is a message's text, in any language, with its placeholders numbered.
func phraseOf(id, text string) string {
	placeholders := placeholdersOf(id)
	return action.ReplaceAllStringFunc(namedSetting.ReplaceAllString(text, "$1"), func(own string) string {
		i := slices.Index(placeholders, own)
		placeholders[i] = "" // a value may stand twice
		return fmt.Sprintf("{%d}", i+1)
	})
}

// byEnglish is the ids of the messages that have words, by their English phrase.
var byEnglish = sync.OnceValue(func() map[string][]string {
	ids, english := map[string][]string{}, builtIn[English]().messages
	for _, id := range slices.Sorted(maps.Keys(english)) {
		if text := english[id][otherForm]; hasWords(text) {
			ids[phraseOf(id, text)] = append(ids[phraseOf(id, text)], id)
		}
	}
	return ids
})

// match is a message that a line corrects, with what its spelling adds to the line's.
type match struct {
	id      string
	respelt func(string) string
}

// messagesOf is those that a line's key stands for: an id, or an English phrase, whatever its first capital and its full stop.
func messagesOf(key string) []match {
	same := func(text string) string { return text }
	if hasWords(Record.plain(key)) {
		return []match{{key, same}}
	}
	stopped := func(text string) string { return text + "." }
	for _, respelt := range []func(string) string{same, Capital, stopped, func(text string) string { return strings.TrimSuffix(text, ".") }} {
		if ids := byEnglish()[respelt(shapeOf(key))]; ids != nil {
			return Each(ids, func(id string) match { return match{id, respelt} })
		}
	}
	return nil
}

// corrected is the message with a user's words. It refuses a phrase that would drop or repeat a value.
func (m match) corrected(phrases Forms) (Forms, error) {
	placeholders, forms := placeholdersOf(m.id), Forms{}
	holesOf := func(phrase string) []string {
		return slices.Sorted(slices.Values(hole.FindAllString(shapeOf(phrase), -1)))
	}
	wanted := holesOf(phraseOf(m.id, Record.plain(m.id)))
	for form, phrase := range phrases {
		if strings.TrimSpace(phrase) == "" || !slices.Equal(holesOf(phrase), wanted) || strings.Contains(phrase, "{{") {
			return nil, fmt.Errorf("the translation is empty, or its placeholders are not those of the English; give it each of %s once", wanted)
		}
		forms[form] = hole.ReplaceAllStringFunc(m.respelt(phrase), func(own string) string {
			place, _ := strconv.Atoi(hole.FindStringSubmatch(own)[1])
			return placeholders[place-1]
		})
		for _, named := range namedSetting.FindAllStringSubmatch(Record.plain(m.id), -1) {
			forms[form] = withSetting(forms[form], named[1], named[0])
		}
	}
	return forms, nil
}

// withSetting puts a placeholder where a message first spells its setting, outside the other placeholders.
func withSetting(message, spelt, placeholder string) string {
	blanked := action.ReplaceAllStringFunc(message, func(own string) string { return strings.Repeat(" ", len(own)) })
	if at := strings.Index(blanked, spelt); at >= 0 {
		return message[:at] + placeholder + message[at+len(spelt):]
	}
	return message
}

// Phrases is the translations by their English. Where one English has several, the others stand under their ids.
func (l *Language) Phrases() map[string]Forms {
	phrases := map[string]Forms{}
	if l.Tag() == English {
		return phrases
	}
	for english, ids := range byEnglish() {
		for i, id := range ids {
			own := Forms{}
			for form, text := range l.messages[id] {
				own[form] = phraseOf(id, text)
			}
			if i == 0 {
				phrases[english] = own
			} else if !maps.Equal(own, phrases[english]) {
				phrases[id] = own
			}
		}
	}
	return phrases
}

const fileHeading = `# Translated by a language model. Each line is "English" = "translation"; change only the right side.
# Keep each placeholder such as {1}, in any order.
# A phrase with plurals has a text for each form of its first number, such as { one = "…", few = "…", other = "…" }.
# Where one English phrase has two meanings, the second follows it under its code.

`

// File is a translation as it is built in, for a user to correct.
func File(tag string) []byte {
	phrases, file := builtIn[tag]().Phrases(), []byte(fileHeading)
	inOrder := func(a, b string) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a), strings.ToLower(b)), cmp.Compare(a, b))
	}
	for _, english := range slices.SortedFunc(maps.Keys(byEnglish()), inOrder) {
		for _, key := range append([]string{english}, byEnglish()[english]...) {
			if forms := phrases[key]; len(forms) == 1 {
				file = fmt.Appendf(file, "%s = %s\n", quoted(key), quoted(forms[otherForm]))
			} else if len(forms) > 1 {
				pairs := Each(slices.Sorted(maps.Keys(forms)), func(form string) string { return form + " = " + quoted(forms[form]) })
				file = fmt.Appendf(file, "%s = { %s }\n", quoted(key), strings.Join(pairs, ", "))
			}
		}
	}
	return file
}

func quoted(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(text) + `"`
}
