package wheelhouse

import (
	"cmp"
	"net/http"

	"navtrial/internal/files/corrections"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// language is the one that the page asks for with ?words=. Without that, as for every script, an answer is in the record's English.
func (s *reader) language(r *http.Request) *words.Language {
	if !r.URL.Query().Has("words") {
		return words.Record
	}
	language, _ := corrections.Open(r.URL.Query().Get("words"), s.wordsDir) // about tells of a wrong correction
	return language.ForReaders()
}

// about is what the page needs before it shows anything.
type about struct {
	Mode      string                 `json:"mode"`
	Language  string                 `json:"language"`
	Languages []string               `json:"languages"`
	Messages  map[string]words.Forms `json:"messages"` // that the page says by itself
	Phrases   map[string]words.Forms `json:"phrases"`  // the translations by their English, for scripts
	Problem   string                 `json:"problem"`  // with a user's corrections
}

func (s *reader) about(r *http.Request) (about, error) {
	tag, err := words.Check(r.URL.Query().Get("language"))
	if err != nil {
		tag = words.Choose(r.Header.Get("Accept-Language"))
	}
	language, err := corrections.Open(tag, s.wordsDir)
	problem := ""
	if err = cmp.Or(err, language.Outdated()); err != nil {
		problem = language.Text(words.Cause(err))
	}
	return about{s.mode, tag, words.Tags, language.Messages("page", "state", "choice", "term", "unit"), language.Phrases(), problem}, nil
}

// inLanguage is an answer or an event in a language, if it is one that holds sentences and has not been worded by its route.
func inLanguage(language *words.Language, value any) any {
	if language == words.Record {
		return value
	}
	switch own := value.(type) {
	case result.Live:
		return own.In(language)
	case result.Status:
		return own.In(language)
	case result.Cue:
		return own.In(language)
	case result.List:
		return own.In(language)
	case *result.Run:
		return own.In(language)
	}
	return value
}
