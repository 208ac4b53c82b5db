package words

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

func TestTextsAreSaidWithTheirFiguresAndNames(t *testing.T) {
	for _, c := range [][3]string{
		{"en", "Limit: " + Typed("port") + " 1.5 m", "Limit: port 1.5 m"},
		{"de", "t4 is 94.9 ± 0.2 s, which meets the requirement of at most 110 s.", "t4: 94,9 ± 0,2 s; die Anforderung (höchstens 110 s) ist erfüllt."},
		{"de", "Evasive action, 20° to port", "Ausweichmanöver, 20° nach Backbord"},
		{"de", "PASS (MARGINAL), SET ASIDE", "BESTANDEN (KNAPP), VERWORFEN"},
		{"de", "2026-06-15 09:00:30 UTC", "15.06.2026 09:00:30 UTC"},
		{"ru", "x = D^(1/3) · (B + 2 T)", "x = D^(1/3) · (B + 2 T)"}, {"de", "NO", "NEIN"},
		{"pl", "2026-05-12", "12.05.2026"}, {"de", "No.", "Nr."}, {"de", "No", "Nein"},
		{"de", "Coupling: Ahead of the first-pushed craft", "Kupplung: Vor dem ersten geschobenen Fahrzeug"},
		{"de", "The run was abandoned: no reason was given.", "Der Versuch wurde ohne Angabe eines Grundes abgebrochen."},
		{"de", "12000.5 t", "12000,5 t"},
		{"de", "Check the depth", "Prüfen: Wassertiefe"},
		{"nl", "HELM 45° STARBOARD", "ROER 45° STUURBOORD"},
		{"ru", "13.1 km/h; 2.5 m", "13,1 км/ч; 2,5 м"},
		{"pl", Typed("SPEŁNIA") + ": 16.5 m to spare", "SPEŁNIA: zapas 16,5 m"},
		{"pl", "2 runs", "2 próby"}, {"pl", "12 runs", "12 prób"}, {"pl", "22 runs", "22 próby"}, {"ru", "21 runs", "21 заход"},
		// Names and reasons stay as they were typed, even where they spell a phrase or a number.
		{"de", "Pusher: A load of 2.5 t exceeds the maximum deadweight of 2 t.", "Pusher: Eine Ladung von 2,5 t überschreitet die größte Tragfähigkeit von 2 t."},
		{"de", "Set aside: wind, current 1.5", "Verworfen: wind, current 1.5"},
		{"de", "Cabin 1.2: Sleeping cabin 62.0 dB(A)", "Cabin 1.2: Schlafraum 62,0 dB(A)"},
		{"de", "No compass checks rudder; its noise is 0.3 °/min. Too slow", "Kein Kompass prüft rudder; das Rauschen beträgt 0,3 °/min. Zu langsam"},
		{"de", "Stopping, " + Typed("Light 1.5"), "Stoppmanöver, Light 1.5"},
		{"de", "TCP from 192.168.1.20:10110", "TCP von 192.168.1.20:10110"},
		{"de", "Some old words, current and 1.5 m. Too slow", "Some old words, current and 1.5 m. Zu langsam"},
	} {
		language, _ := Open(c[0], "")
		if got := language.Say(c[1]); got != c[2] {
			t.Errorf("%q is\n%q, want\n%q", c[1], got, c[2])
		}
	}
	if german, _ := Open("de", ""); german.Clause("Instr. 2, 2.1; App. 2") != "Anw. 2, 2.1; Anl. 2" {
		t.Error(german.Clause("Instr. 2, 2.1; App. 2"))
	} else if said := german.Clause("Methods, C.1 and C.2"); said != "Methoden, C.1 und C.2" {
		t.Error(said)
	}
}

func TestATranslationKeepsEveryValue(t *testing.T) {
	german, _ := Open("de", "")
	digits := regexp.MustCompile(`7\d{4}[.,]\d`)
	rapid.Check(t, func(t *rapid.T) {
		var text string
		for range rapid.IntRange(1, 3).Draw(t, "sentences") {
			p := rapid.SampledFrom(german.patterns).Draw(t, "phrase")
			for _, literal := range p.literals[:len(p.holes)] {
				text += literal + rapid.StringMatching(`7\d{4}\.\d`).Draw(t, "value")
			}
			text += p.literals[len(p.holes)] + ". "
		}
		language, _ := Open(rapid.SampledFrom(Tags).Draw(t, "language"), "")
		said := language.Say(text)
		if values := digits.FindAllString(strings.ReplaceAll(said, ",", "."), -1); !slices.Equal(slices.Sorted(slices.Values(values)), slices.Sorted(slices.Values(digits.FindAllString(text, -1)))) {
			t.Fatalf("%s\n%s", text, said)
		}
	})
}

func TestAUserCorrectsATranslation(t *testing.T) {
	corrected := "\"Too slow\" = \"Zu träge\"\r\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(corrected)
	for _, c := range []struct{ text, said, problem string }{
		{corrected, "Zu träge", ""}, {"\ufeff" + corrected, "Zu träge", ""}, {utf16, "Zu träge", ""},
		{"# Ours\r" + strings.TrimSuffix(corrected, "\n") + "\x1a", "Zu träge", ""},
		{string(File("de")), "Zu langsam", ""},
		{corrected + `"Page {#1} of {#2}" = "Seite {#1}"`, "Zu langsam", "words-de.toml:2: the translation is empty, or its placeholders"},
		{corrected + `"Too slo" = "x"`, "Zu langsam", "words-de.toml:2: navtrial has no such English phrase"},
		{corrected + `"Too fast" = Zu schnell`, "Zu langsam", "words-de.toml:2: "},
		{strings.Repeat("#", 2<<20), "Zu langsam", "larger than 1 MiB"},
	} {
		dir := t.TempDir()
		os.WriteFile(filepath.Join(dir, "words-de.toml"), []byte(c.text), 0o644)
		language, err := Open("de", dir)
		if (err == nil) != (c.problem == "") || err != nil && !strings.Contains(err.Error(), c.problem) {
			t.Errorf("%.60q: %v", c.text, err)
		}
		if got := language.Say("Too slow"); got != c.said || language.Say("Too fast") != "Zu schnell" || language.Corrected() != (got == "Zu träge") {
			t.Errorf("%.60q gives %s", c.text, got)
		}
	}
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
