// Package words is the one way from data to words. All that a person reads is a code with typed values, and is
// said whole from the catalogue of the reader's language.
package words

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"navtrial/internal/model/finding"
)

// Say is the statement with a code, given pairs of a name and a value.
func (l *Language) Say(code string, pairs ...any) string {
	return l.Text(finding.Phrase(code, pairs...))
}

// Text is a finding's statement. One that was stored keeps its English where it has no code that this version can say.
func (l *Language) Text(f finding.Finding) string {
	if f.Text != "" && l.Tag() == English {
		return f.Text // as it was signed
	}
	return cmp.Or(l.message(f.Code+".text", f), f.Text)
}

// Said is a finding with its statement and its cure.
func (l *Language) Said(f finding.Finding) finding.Finding {
	if l == Record && f.Text != "" {
		return f
	}
	if f.Text == "" || f.Cure != "" { // one that was stored without its cure stays so
		f.Cure = cmp.Or(l.message(f.Code+".cure", f), f.Cure)
	}
	f.Text = l.Text(f)
	return f
}

// Sentence is a finding's statement, followed by its cure.
func (l *Language) Sentence(f finding.Finding) string {
	if f = l.Said(f); f.Cure != "" {
		return f.Text + " " + f.Cure
	}
	return f.Text
}

// AllSaid is Said for a list.
func (l *Language) AllSaid(findings finding.List) finding.List { return Each(findings, l.Said) }

// Texts is Text for a list.
func (l *Language) Texts(findings finding.List) []string { return Each(findings, l.Text) }

// Sentences is Sentence for a list.
func (l *Language) Sentences(findings finding.List) []string { return Each(findings, l.Sentence) }

// Each words every item of a list. It is never nil, so that JSON has a list.
func Each[From, To any](all []From, word func(From) To) []To {
	worded := make([]To, len(all))
	for i, own := range all {
		worded[i] = word(own)
	}
	return worded
}

// All is each item of a list in a language.
func All[Item interface{ In(*Language) Item }](l *Language, all []Item) []Item {
	return Each(all, func(own Item) Item { return own.In(l) })
}

// Optional is an item in a language, if there is one.
func Optional[Item interface{ In(*Language) Item }](l *Language, own *Item) *Item {
	if own == nil {
		return nil
	}
	return new((*own).In(l))
}

// name is an entry of one of the catalogue's tables. A name that has none stands for itself.
func (l *Language) name(table, name string) string { return cmp.Or(l.plain(table+"."+name), name) }

// Term is the words for a term within a sentence, such as a quantity's name.
func (l *Language) Term(name string) string { return l.name("term", name) }

// Label is the name of a check, a figure, a column or a section.
func (l *Language) Label(name string) string { return l.name("label", name) }

// Heading is a label with its unit, if it has one.
func (l *Language) Heading(label, unit string) string {
	return strings.TrimSuffix(l.Label(label)+", "+l.Unit(unit), ", ")
}

// State is the word for a verdict, or for the state of a requirement, witness, source or file.
func (l *Language) State(name string) string { return l.name("state", name) }

// Choice is the words for one of a setting's values.
func (l *Language) Choice(name string) string { return l.name("choice", name) }

// Kind is the title of a kind of run.
func (l *Language) Kind(name string) string { return l.name("kind", name) }

// Guide is how to sail a run.
func (l *Language) Guide(name string) string { return l.name("guide", name) }

// Reading is how an unclear passage of the rules is read.
func (l *Language) Reading(name string) string { return l.name("reading", name) }

// Rules is the title of a set of rules.
func (l *Language) Rules(name string) string { return l.name("rules", name) }

// Unit is a unit's symbol in the language's script.
func (l *Language) Unit(symbol string) string { return l.name("unit", symbol) }

// Clause is a citation such as "Instr. 2, 2.1; App. 2", with the language's abbreviations.
func (l *Language) Clause(citation string) string {
	parts := strings.Split(citation, " ")
	for i, part := range parts {
		word := strings.TrimRight(part, ",;")
		parts[i] = cmp.Or(l.plain("clause."+strings.ToLower(strings.TrimSuffix(word, "."))), word) + part[len(word):]
	}
	return strings.Join(parts, " ")
}

// Capital is a text as it begins a line.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
