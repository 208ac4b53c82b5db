package words

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Forms is a translation, by the plural form of its first number.
type Forms map[string]string

const otherForm = "other"

// A placeholder stands for a number {#1}, for a person's own text {$1}, or for words that are translated in turn {1}.
var (
	placeholder = regexp.MustCompile(`\{[#$]?\d+\}`)
	aNumber     = regexp.MustCompile(`^(-?\d+(\.\d+)?|–)$`)
)

func placeholdersOf(text string) []string {
	return slices.Sorted(slices.Values(placeholder.FindAllString(text, -1)))
}

// pattern is an English phrase with placeholders.
type pattern struct {
	literals []string // around the holes
	holes    []string
	longest  string
	forms    Forms
}

// index finds a text's phrase. A closing full stop is no part of one, since lists and cells leave it out.
type index struct {
	whole    map[string]string
	patterns []pattern
}

func newIndex(phrases map[string]Forms) index {
	c := index{whole: map[string]string{}}
	for _, english := range slices.Sorted(maps.Keys(phrases)) {
		open, stopped := strings.CutSuffix(english, ".")
		own := Forms{}
		for form, text := range phrases[english] {
			if own[form] = text; stopped {
				own[form] = strings.TrimSuffix(text, ".")
			}
		}
		if holes := placeholder.FindAllString(open, -1); holes != nil {
			literals := placeholder.Split(open, -1)
			c.patterns = append(c.patterns, pattern{literals, holes, slices.MaxFunc(literals, func(a, b string) int { return len(a) - len(b) }), own})
		} else {
			c.whole[english], c.whole[open] = phrases[english][otherForm], cmp.Or(c.whole[open], own[otherForm])
		}
	}
	slices.SortStableFunc(c.patterns, func(a, b pattern) int { return len(strings.Join(b.literals, "")) - len(strings.Join(a.literals, "")) })
	return c
}

func (p *pattern) mayFit(text string) bool {
	return strings.HasPrefix(text, p.literals[0]) && strings.HasSuffix(text, p.literals[len(p.holes)]) && strings.Contains(text, p.longest)
}

// fit calls found with each way in which the rest of a text fills the further holes, until that returns false.
func (p *pattern) fit(rest string, values []string, found func(values []string) bool) bool {
	hole, after := p.holes[len(values)], p.literals[len(values)+1]
	for end, last := 1, len(values)+1 == len(p.holes); end <= len(rest)-len(after); end++ {
		if last {
			end = len(rest) - len(after)
		}
		switch {
		case !strings.HasPrefix(rest[end:], after) || hole[1] == '#' && !aNumber.MatchString(rest[:end]):
		case last:
			return found(append(values, rest[:end]))
		case !p.fit(rest[end+len(after):], append(values, rest[:end]), found):
			return false
		}
	}
	return true
}
