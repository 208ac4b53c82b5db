package words

import (
	"encoding/json"
	"errors"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"navtrial/internal/model/finding"
)

func in(tag string) *Language { return builtIn[tag]() }

func TestEveryLanguageHasEveryMessageWithTheSamePlaceholders(t *testing.T) {
	english := builtInCatalogue(English)
	sorted := func(text string) []string { return slices.Sorted(slices.Values(action.FindAllString(text, -1))) }
	for id, forms := range english {
		if hasWords(forms[otherForm]) && strings.Contains(forms[otherForm], "{{if") {
			t.Errorf("%s has both words and conditions", id)
		}
	}
	for _, tag := range Tags[1:] {
		own := builtInCatalogue(tag)
		for id, forms := range english {
			if hasWords(forms[otherForm]) && own[id] == nil {
				t.Errorf("%s.toml lacks %s", tag, id)
			}
		}
		for id, forms := range own {
			for _, text := range forms {
				if english[id] == nil || text == "" || !slices.Equal(sorted(text), sorted(english[id][otherForm])) {
					t.Errorf("%s.toml: %s is empty, or has other placeholders than the English, or there is none", tag, id)
				}
			}
		}
	}
}

func TestAFindingIsSaidWithItsValues(t *testing.T) {
	limitMet := finding.New(finding.Pass, "limit-met", "check", "t4", "value", 94.91, "uncertainty", 0.2, "max", 110, "unit", "s")
	late := finding.New(finding.Note, "fixes-perhaps-late", "source", "gnss 1.5", "late_s", 1.26, "key", "instruments.gnss_delay_s")
	for _, c := range []struct {
		l    *Language
		said finding.Finding
		want string
	}{
		{Record, limitMet, "t4 is 94.9 ± 0.2 s, which meets the requirement of at most 110 s."},
		{in("de"), limitMet, "t4: 94,9 ± 0,2 s; die Anforderung (höchstens 110 s) ist erfüllt."},
		{in("ru"), limitMet, "94,9 ± 0,2 с"},
		{Record, late, "Enter instruments.gnss_delay_s."},
		{in("en"), late, "Enter “GNSS delay”."},
		{in("de"), late, "gnss 1.5"},
		{in("de"), finding.Phrase("strength", "strength_kn", 12000.4), "12000 kN"},
		{in("de"), finding.Phrase("abandoned", "why", ""), "Der Versuch wurde ohne Angabe eines Grundes abgebrochen."},
		{in("de"), finding.Phrase("coupling-name", "name", "", "joint", "first-pushed"), "Vor dem ersten geschobenen Fahrzeug"},
		{in("de"), finding.Phrase("is-set-aside", "why", "Too slow. Check the depth, Nr. 3.1"), "Verworfen: Too slow. Check the depth, Nr. 3.1"},
		{in("pl"), finding.Phrase("date-doubtful", "date", "2006-05-12"), "12.05.2006"},
		{in("nl"), finding.Phrase("helm-cue", "rudder_deg", 45, "side", "starboard"), "ROER 45° STUURBOORD"},
		{in("de"), Cause(errors.Join(Error("port-busy", "device", "COM1"), errors.New("Too slow"))), "ModemManager\nToo slow"},
	} {
		if got := c.l.Sentence(c.said); !strings.Contains(got, c.want) {
			t.Errorf("%s gives\n%q, want\n%q", c.said.Code, got, c.want)
		}
	}
	for got, want := range map[string]string{
		in("de").Label("number"): "Nr.",
		in("de").Moment(time.Date(2026, 6, 15, 9, 0, 30, 0, time.UTC)): "15.06.2026 09:00:30 UTC",
		in("de").Clause("Instr. 2, 2.1; App. 2"):                       "Anw. 2, 2.1; Anl. 2",
		in("de").Clause("Methods, C.1 and C.2"):                        "Methoden, C.1 und C.2",
		in("en").Setting("craft[1].load_t"):                            "Load at the test of craft 2",
	} {
		if got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}

func TestTheFirstNumberChoosesThePlural(t *testing.T) {
	for _, c := range []struct {
		tag   string
		count int
		want  string
	}{{"en", 1, "1 run"}, {"en", 2, "2 runs"}, {"pl", 1, "1 próba"}, {"pl", 22, "22 próby"}, {"pl", 12, "12 prób"}, {"ru", 21, "21 заход"}, {"ru", 5, "5 заходов"}} {
		if got := in(c.tag).message("page.run-count", finding.Phrase("", "count", c.count)); got != c.want {
			t.Errorf("%q, want %q", got, c.want)
		}
	}
}

func TestAStoredFindingIsSaidByItsCodeOrElseAsItWasStored(t *testing.T) {
	var stored finding.Finding
	text, _ := json.Marshal(Record.Said(finding.Phrase("about", "name", "No", "told", finding.Phrase("too-slow"))))
	json.Unmarshal(text, &stored)
	if got := in("de").Text(stored); got != "No: Zu langsam" {
		t.Error(got)
	}
	for _, f := range []finding.Finding{{Text: "Too slow by 1.5"}, {Code: "no-longer-said", Text: "Too slow by 1.5"}, {Code: "rate-lag", Text: "Too slow by 1.5"}} {
		if got := in("de").Sentence(f); got != f.Text {
			t.Errorf("%+v gives %s", f, got)
		}
	}
	if signed := (finding.Finding{Code: "too-slow", Text: "Slow"}); in("en").Text(signed) != "Slow" {
		t.Error("English is not as it was signed")
	}
}

// Each placeholder that takes any text is given one that spells phrases and numbers. No message may fail, and none may touch that text.
func TestTypedTextComesOutByteForByte(t *testing.T) {
	placeholder := regexp.MustCompile(`\{\{\.([a-z]\w*)\.?(\w*)`)
	ids := slices.DeleteFunc(slices.Sorted(maps.Keys(in(English).messages)), func(id string) bool {
		return !strings.Contains(Record.plain(id), "{{") || strings.Contains(Record.plain(id), ".Say")
	})
	piece := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"Too slow. Check the depth", "Nr. 3.1", "No.", "pass", "2026-05-12", "1.5 m", "{{.key}}", "{1}", "<b>", "%s", "water.depth_m"}))
	check := func(t interface{ Errorf(string, ...any) }, l *Language, id, typed string) {
		f, plain := finding.Finding{Values: map[string]any{}, Source: typed}, 0
		for _, p := range placeholder.FindAllStringSubmatch(Record.plain(id), -1) {
			switch name, method := p[1], p[2]; {
			case name == "key":
			case method == "Fixed":
				f.Values[name] = 1.25
			case method == "Cure":
				f.Values[name] = finding.Verbatim(typed)
			case slices.Contains([]string{"Terms", "Labels", "AllTerms", "AllSettings"}, method):
				f.Values[name] = []any{"depth"}
			case method == "Texts":
				f.Values[name], plain = []any{typed}, plain+1
			case method == "":
				f.Values[name], plain = typed, plain+1
			default:
				f.Values[name] = "depth"
			}
		}
		if said := l.message(id, f); said == "" && typed != "" || strings.Count(said, typed) < plain {
			t.Errorf("%s in %s: %q gives %q", id, l.Tag(), typed, said)
		}
	}
	for _, tag := range Tags {
		for _, id := range ids {
			check(t, in(tag), id, "Too slow. Nr. 3.1")
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		check(t, in(rapid.SampledFrom(Tags).Draw(t, "language")), rapid.SampledFrom(ids).Draw(t, "message"), strings.Join(rapid.SliceOfN(piece, 1, 4).Draw(t, "typed"), " ")+"x")
	})
}

func TestTheBrowserChoosesTheLanguage(t *testing.T) {
	for accepted, want := range map[string]string{"de-AT,de;q=0.9": "de", "hu,ru;q=0.8,en;q=0.5": "ru", "ja": "en", "": "en", "en;q=0.3,pl": "pl", "%%": "en"} {
		if got := Choose(accepted); got != want {
			t.Errorf("%q gives %s", accepted, got)
		}
	}
}

func TestEachGuideNamesTheButtonsAsThePageDoes(t *testing.T) {
	for _, tag := range Tags[1:] {
		guide, _ := os.ReadFile("../../docs/trial-day." + tag + ".md")
		labels := regexp.MustCompile(`\*\*([^*]+)\*\*`).FindAllStringSubmatch(string(guide), -1)
		if len(labels) < 30 {
			t.Errorf("the %s guide names %d buttons", tag, len(labels))
		}
		phrases := strings.ToLower(string(File(tag)))
		for _, label := range labels {
			if !strings.Contains(phrases, `= "`+strings.ToLower(label[1])+`"`) {
				t.Errorf("the %s guide names %q, which the page does not", tag, label[1])
			}
		}
	}
}
