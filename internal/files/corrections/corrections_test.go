package corrections

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
)

func correctedBy(t *testing.T, tag, text string) (*words.Language, error) {
	dir := t.TempDir()
	os.WriteFile(filepath.Join(dir, Name(tag)), []byte(text), 0o644)
	return Open(tag, dir)
}

func TestAUserCorrectsATranslation(t *testing.T) {
	corrected := "\"Too slow\" = \"Zu träge\"\r\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(corrected)
	for _, c := range []struct{ text, said, problem string }{
		{corrected, "Zu träge", ""}, {"\ufeff" + corrected, "Zu träge", ""}, {utf16, "Zu träge", ""},
		{"# Ours\r" + strings.TrimSuffix(corrected, "\n") + "\x1a", "Zu träge", ""},
		{`"too-slow.text" = "Zu träge"` + "\n" + `"Too slow" = "Zu lahm"`, "Zu träge", ""},
		{corrected + `"Page {#1} of {#2}" = "Seite {#1}"`, "Zu langsam", "words-de.toml:2: the translation is empty, or its placeholders"},
		{corrected + `"Too fast" = "{{.key}}"`, "Zu langsam", "words-de.toml:2: the translation is empty, or its placeholders"},
		{corrected + `"Page {1} of {2}" = "Seite {{1} von {2}"`, "Zu langsam", "words-de.toml:2: "},
		{corrected + `"Too fast" = Zu schnell`, "Zu langsam", "words-de.toml:2: "},
		{corrected + `"Too fast" = 5`, "Zu langsam", "words-de.toml:2: the translation is no text"},
		{strings.Repeat("#", 2<<20), "Zu langsam", "larger than 1 MiB"},
	} {
		language, err := correctedBy(t, "de", c.text)
		if (err == nil) != (c.problem == "") || err != nil && !strings.Contains(err.Error(), c.problem) {
			t.Errorf("%.60q: %v", c.text, err)
		}
		if got := language.Say("too-slow"); got != c.said || language.Say("too-fast") != "Zu schnell" || language.Corrected() != (got == "Zu träge") || language.Outdated() != nil {
			t.Errorf("%.60q gives %s", c.text, got)
		}
	}
}

func TestThePrintedFileChangesNothing(t *testing.T) {
	for _, tag := range words.Tags[1:] {
		if language, err := correctedBy(t, tag, string(words.File(tag))); err != nil || language.Corrected() || language.Outdated() != nil {
			t.Errorf("%s: %v, %v", tag, err, language.Outdated())
		}
	}
}

func TestAReleasedFileStillCorrectsAndItsOutdatedLinesAreNamed(t *testing.T) {
	language, err := correctedBy(t, "de", `# As version 0.2 printed it.
"The rate-of-turn indicator {$1} lags the compass by {#2} s; this is taken out." = "{#2} s hinkt {$1} nach."
"Coming to a stop" = "Anhalten"
"{$1} against {$2}: zero {#3} °/min." = "{$2} neben {$1}: {#3} °/min."
"The expert picks one in expert.stopping_limit." = "Bitte expert.stopping_limit wählen."
"{#1} runs" = { one = "{#1} Lauf", other = "{#1} Läufe" }
"Too slo" = "Zu träge"
`)
	if err != nil || !strings.Contains(fmt.Sprint(language.Outdated()), "so they have no effect: 3, 7.") {
		t.Fatal(err, language.Outdated())
	}
	for got, want := range map[string]string{
		language.Say("rate-lag", "source", "rot", "lag_s", 2.26):                                       "2,3 s hinkt rot nach.",
		language.Say("indicators-agree", "source", "a", "other", "b", "zero_deg_min", 1, "scale", nil): "b neben a: 1,0 °/min.",
		language.Said(finding.Phrase("between-two-limits")).Cure:                                       "Bitte „" + language.Setting("expert.stopping_limit") + "“ wählen.",
		language.Messages("page")["page.run-count"]["one"]:                                             "{{.count}} Lauf",
	} {
		if got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}
