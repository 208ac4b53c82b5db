package wheelhouse

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"navtrial/internal/words"
)

// language is the one that the page asks for with ?words=. Without that, as for every script, an answer is English.
func (s *reader) language(r *http.Request) *words.Language {
	language, _ := words.Open(r.URL.Query().Get("words"), s.wordsDir) // about tells of a wrong correction
	return language
}

// about is what the page needs before it shows anything.
type about struct {
	Mode      string                 `json:"mode"`
	Language  string                 `json:"language"`
	Languages []string               `json:"languages"`
	Phrases   map[string]words.Forms `json:"phrases"`
	Problem   string                 `json:"problem"` // with a user's corrections
}

func (s *reader) about(r *http.Request) (about, error) {
	tag, err := words.Check(r.URL.Query().Get("language"))
	if err != nil {
		tag = words.Choose(r.Header.Get("Accept-Language"))
	}
	language, err := words.Open(tag, s.wordsDir)
	problem := ""
	if err != nil {
		problem = err.Error()
	}
	return about{s.mode, tag, words.Tags, language.Phrases(), problem}, nil
}

// inWords is the fields that hold sentences, by their names or with those of their owners. All others hold codes or people's own texts.
var inWords = strings.Fields(`alarms armed budget certificate_entries closest cure detail gap guide help history item label margin measured message not_ready note notes order orders
	problem reasons required reservations restrictions result summary title unused warnings x_label y_label
	advice.text released.text released.why configurations.name configurations.rules curves.name levels.name moments.name points.name cue.text figures.text findings.text limits.text offer.text`)

// inLanguage is an answer with its sentences translated.
func inLanguage(language *words.Language, answer any) any {
	if language == nil {
		return answer
	}
	var tree any
	text, _ := json.Marshal(answer)
	json.Unmarshal(text, &tree)
	if fields, is := tree.(map[string]any); is && fields["rudder_deg"] != nil && fields["text"] != nil {
		return translate(language, tree, "", "cue")
	}
	return translate(language, tree, "", "")
}

func translate(language *words.Language, node any, owner, name string) any {
	switch own := node.(type) {
	case map[string]any:
		for key, value := range own {
			// Tables are translated as they are made, and a noise level's name is its point's.
			if key != "tables" && key != "values" && (key != "levels" || own["verdict"] == nil) {
				own[key] = translate(language, value, name, key)
			}
		}
	case []any:
		for i, item := range own {
			own[i] = translate(language, item, owner, name)
		}
	case string:
		if name == "clause" {
			return language.Clause(own)
		} else if owner == "kinds" || slices.Contains(inWords, name) || slices.Contains(inWords, owner+"."+name) {
			return language.Say(own)
		}
	}
	return node
}
