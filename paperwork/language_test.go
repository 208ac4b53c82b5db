package paperwork

import (
	"bytes"
	"slices"
	"sync"
	"testing"

	"navtrial/internal/words"
)

// The hook is one for the whole program, so this test runs alone.
func TestPaperworkIsWhollyTranslatedAndTheRecordIsNot(t *testing.T) {
	var mu sync.Mutex
	left := map[string]string{}
	words.Untranslated = func(text string, parts []string) {
		mu.Lock()
		defer mu.Unlock()
		for _, part := range parts {
			left[part] = text
		}
	}
	defer func() { words.Untranslated = nil }()
	for i, plan := range []string{"eu", "rrr", "further", "programme", "danube"} {
		exporter, survey := sailed(t, plan)
		language, _ := words.Open(words.Tags[1+i], "")
		files, err := exporter.In(language).Trial(survey)
		if err != nil {
			t.Fatal(err)
		} else if plan != "programme" {
			continue
		}
		english, _ := exporter.Trial(survey)
		for n, file := range files {
			if same := bytes.Equal(file.Content, english[n].Content); same == slices.Contains([]string{reportName, workbookName}, file.Name) {
				t.Errorf("%s is the same in both languages: %t", file.Name, same)
			}
		}
	}
	delete(left, "Helm hard over") // the crew's own words
	for part, text := range left {
		t.Errorf("%q stays English in %q", part, text)
	}
}
