// Package words puts findings into sentences. All of them stand in one catalogue, en.toml.
package words

import (
	_ "embed"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/language"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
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

// Term is the words for a term, such as a quantity's name. A text that is no term stands for itself.
func Term(name string) string {
	if text := lookUp("term."+name, nil); text != "" {
		return text
	}
	return name
}

// Said is a finding with its statement and its cure.
func Said(f finding.Finding) finding.Finding {
	data := templateData(f)
	f.Text, f.Cure = lookUp(f.Code+".text", data), lookUp(f.Code+".cure", data)
	return f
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
		if f.Text == "" {
			f = Said(f)
		}
		sentences[i] = strings.TrimSpace(f.Text + " " + f.Cure)
	}
	return sentences
}

// Statements is what a run's findings of one severity state, without their cures. A run that was stored
// without findings gives its stored sentences.
func Statements(run *result.Run, severity finding.Severity) (statements []string) {
	if len(run.Findings) == 0 && severity == finding.Note {
		return run.Notes
	} else if len(run.Findings) == 0 {
		return run.Reasons
	}
	for _, f := range run.Findings.Of(severity) {
		statements = append(statements, f.Text)
	}
	return statements
}

// Budget is the largest terms of a check's uncertainty.
func Budget(c result.Check) string {
	const most, leastShare = 5, 0.1
	var terms []string
	for _, term := range c.Budget[:min(len(c.Budget), most)] {
		if term.Uncertainty >= leastShare*c.Uncertainty {
			terms = append(terms, Term(term.Name)+" ± "+result.WithUnit(term.Uncertainty.Text(c.Decimals()+1), c.Unit))
		}
	}
	return strings.Join(terms, "; ")
}

// Witness is a witness with its words.
func Witness(w result.Witness) result.Witness {
	w.Title, w.Findings = Capital(Term(w.Quantity)), AllSaid(w.Findings)
	return w
}

// Capital is a text as it begins a line.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// Fill gives a judged run its words.
func Fill(run *result.Run) *result.Run {
	run.Findings = AllSaid(run.Findings)
	for i, w := range run.Witnesses {
		run.Witnesses[i] = Witness(w)
	}
	run.Reasons, run.Notes = Sentences(run.Findings.Of(finding.Severity(run.Verdict))), Sentences(run.Findings.Of(finding.Note))
	return run
}
