package words

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The record is English: the store, JSON and the run files. A text is translated as it stands there, so that it has
// the very figures that were signed, whichever version wrote it. It is cut at its punctuation into the fewest known phrases.

const (
	// Unicode's isolates enclose a person's own text. While that is translated around, a private rune stands for it.
	typedFrom, typedTo = "\u2068", "\u2069"
	firstStandIn       = 0x100000

	maxTextBytes = 16 << 10
	maxCuts      = 48     // within one phrase, with its values
	maxSteps     = 30_000 // for one text, of which the longest real one takes a tenth
	maxKept      = 5000
)

var (
	unmarked    = strings.NewReplacer(typedFrom, "", typedTo, "").Replace
	typed       = regexp.MustCompile(typedFrom + "[^" + typedTo + "]*" + typedTo)
	capitals    = regexp.MustCompile(`\b[A-Z]{3,}(?: [A-Z]{3,})*\b`)
	twoCapitals = regexp.MustCompile(`[A-Z]{2}`) // one alone is a symbol, such as the T of a formula
	cut         = regexp.MustCompile(`\.(?: |$)|[;,:] | · | → |(?:^| )\(|\)| ± | -?\d| –`)
)

// Typed marks a person's own text, or one that is already translated, so that Say leaves it alone.
func Typed(text string) string {
	if text == "" {
		return ""
	}
	return typedFrom + unmarked(text) + typedTo
}

// Say translates a text. What it does not know stays English.
func (l *Language) Say(text string) string {
	if l == nil || text == "" || len(text) > maxTextBytes {
		return unmarked(text)
	}
	l.mu.Lock()
	said, kept := l.said[text]
	l.mu.Unlock()
	if kept {
		return said
	}
	said, unknown := l.translate(text)
	if Untranslated != nil && len(unknown) > 0 {
		Untranslated(text, unknown)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.said) >= maxKept {
		clear(l.said)
	}
	l.said[text] = said
	return said
}

// Untranslated is told of the parts of a text that stayed English, and of the names before a colon. Only tests set it.
var Untranslated func(text string, parts []string)

// Clause translates the words of a citation, whose numbers are no decimals.
func (l *Language) Clause(clause string) string {
	parts := strings.Split(clause, " ")
	for i, part := range parts {
		if word := strings.TrimRight(part, ",;"); l != nil && len(word) > 2 && l.whole[word] != "" {
			parts[i] = l.whole[word] + part[len(word):]
		}
	}
	return strings.Join(parts, " ")
}

func (l *Language) translate(text string) (said string, unknown []string) {
	if said, known := l.whole[text]; known {
		return said, nil // "No." is not "No" and a full stop
	}
	var standIns []string
	text = typed.ReplaceAllStringFunc(text, func(own string) string {
		standIns = append(standIns, string(rune(firstStandIn+len(standIns)/2)), unmarked(own))
		return standIns[len(standIns)-2]
	})
	t := translation{Language: l, texts: map[string]rendering{}, phrases: map[string]rendering{}}
	best := t.text(text)
	if best.cost >= impossible {
		best = rendering{said: text, unknown: []string{text}}
	}
	return strings.NewReplacer(standIns...).Replace(best.said), best.unknown
}

// rendering is one way to say a text. The cheapest has the fewest phrases, and leaves least as it was.
type rendering struct {
	said    string
	cost    int
	unknown []string
}

const impossible = math.MaxInt32 / 4

var none = rendering{cost: impossible}

func (r *rendering) keepCheaper(other rendering) {
	if other.cost < r.cost {
		*r = other
	}
}

// translation is the work on one text.
type translation struct {
	*Language
	texts, phrases map[string]rendering
	steps          int
}

func (t *translation) text(text string) rendering {
	if best, done := t.texts[text]; done {
		return best
	}
	// A cut is where a phrase may end, and where the next one begins.
	cuts := [][]int{{0, 0}}
	for _, at := range cut.FindAllStringIndex(text, -1) {
		if last, _ := utf8.DecodeLastRuneInString(text[:at[1]]); unicode.IsDigit(last) || last == '–' {
			at[1] = at[0] + 1
		}
		cuts = append(cuts, at)
	}
	cuts = append(cuts, []int{len(text), len(text)})
	gap := func(i int) string { return text[cuts[i][0]:cuts[i][1]] }
	parts := func(i int) bool { return slices.Contains([]string{"", ".", ". ", "; ", ": "}, gap(i)) }
	rest := make([]rendering, len(cuts))
	for from := len(cuts) - 2; from >= 0; from-- {
		rest[from] = none
		for to := from + 1; to < len(cuts) && (to <= from+maxCuts || from == 0); to++ {
			piece, own := text[cuts[from][1]:cuts[to][0]], none
			if gap(to) != ": " || parts(from) && !hasProse(piece) { // before a colon stands a name, whatever it spells
				own = t.phrase(piece)
			}
			if parts(from) && parts(to) {
				cost := 20 + 4*len(piece)
				if gap(to) == ": " && !strings.Contains(piece, ". ") {
					cost = 2 + len(piece)/4
				}
				own.keepCheaper(rendering{piece, cost, []string{piece + gap(to)}})
			}
			if cost := own.cost + gapCost(gap(to)) + rest[to].cost; cost < rest[from].cost {
				rest[from] = rendering{own.said + gap(to) + rest[to].said, cost, slices.Concat(own.unknown, rest[to].unknown)}
			}
		}
	}
	t.texts[text] = rest[0]
	return rest[0]
}

// gapCost keeps a number with the phrase that it belongs to.
func gapCost(gap string) int {
	if gap == " " {
		return 3
	}
	return min(1, len(strings.TrimSuffix(gap, ".")))
}

func (t *translation) phrase(text string) rendering {
	if said, known := t.whole[text]; known || text == "" {
		return rendering{said: said, cost: min(1, len(text))}
	} else if best, done := t.phrases[text]; done {
		return best
	} else if t.steps++; t.steps > maxSteps {
		return none
	}
	best, bestRank := none, impossible
	t.phrases[text] = none
	for i := range t.patterns {
		if p := &t.patterns[i]; p.mayFit(text) {
			p.fit(text[len(p.literals[0]):], nil, func(values []string) bool {
				if own, typedWords := t.fill(p, values); own.cost+typedWords < bestRank { // "Check the depth" is no "Check {$1}"
					best, bestRank = own, own.cost+typedWords
				}
				t.steps++
				return t.steps <= maxSteps
			})
		}
	}
	if best.cost >= impossible {
		best = t.respelt(text)
	}
	if best.cost >= impossible && !hasProse(text) && !slices.ContainsFunc(capitals.FindAllString(text, -1), func(word string) bool { return t.whole[strings.ToLower(word)] != "" }) {
		best = rendering{said: t.figures(text), cost: 1}
	}
	t.phrases[text] = best
	return best
}

// respelt tries a text in the spelling of the catalogue: a term that begins a line, a verdict in capitals, or a choice with hyphens.
func (t *translation) respelt(text string) rendering {
	first, size := utf8.DecodeRuneInString(text)
	if lower := strings.ToLower(text); twoCapitals.MatchString(text) && lower != text && text == strings.ToUpper(text) {
		own := t.phrase(lower)
		own.said = strings.ToUpper(own.said)
		return own
	} else if unicode.IsUpper(first) && hasProse(text) {
		own := t.phrase(string(unicode.ToLower(first)) + text[size:])
		own.said = Capital(own.said)
		return own
	}
	for _, spelt := range []string{strings.ReplaceAll(text, "-", " "), Capital(strings.ReplaceAll(text, "-", " "))} {
		if said, known := t.whole[spelt]; known && len(text) > 2 {
			return rendering{said: said, cost: 1}
		}
	}
	return none
}

func (t *translation) fill(p *pattern, values []string) (filled rendering, typedWords int) {
	filled, form := rendering{cost: 1}, ""
	var pairs []string
	for i, value := range values {
		switch p.holes[i][1] {
		case '#':
			if form == "" {
				form = t.pluralForm(value)
			}
			value = t.figures(value)
		case '$': // it may go on for several sentences, but more likely others follow it
			filled.cost += 8*strings.Count(value, ". ") + 4*strings.Count(value, "; ") + 2*strings.Count(value, ": ")
			typedWords += 2 * strings.Count(value, " ")
			if strings.HasSuffix(value, ".") {
				filled.cost += 2
			}
		default:
			own := t.text(value)
			const telling = 12 // fewer letters, such as " and ", are found in any text
			if own.cost >= impossible || len(own.unknown) > 0 && len(strings.Join(p.literals, "")) < telling && !strings.Contains(value, ": ") {
				return none, 0
			}
			// What only stands beside a phrase must not be drawn into it, least of all a heading before it.
			breaks := strings.Count(value, ". ") + strings.Count(value, "; ") + strings.Count(value, ": ")
			if filled.cost += breaks; i == 0 && p.literals[0] == "" {
				filled.cost += 2 * breaks
			}
			value, filled.cost, filled.unknown = own.said, filled.cost+own.cost, append(filled.unknown, own.unknown...)
		}
		pairs = append(pairs, p.holes[i], value)
	}
	text, has := p.forms[form]
	if !has {
		text = p.forms[otherForm]
	}
	filled.said = strings.NewReplacer(pairs...).Replace(text)
	return filled, typedWords
}
