package wheelhouse

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/paperwork"
)

// amending is set on a desk whose trial may be amended.
type amending struct {
	*office
	place int
}

type shownAmendments struct {
	Amendments []string `json:"amendments"`
	// Form is null unless the viewer was started to amend.
	Form *amendmentForm `json:"form"`
}

type amendmentForm struct {
	Key        string           `json:"key"` // the office's
	Entries    []amendableEntry `json:"entries"`
	Waivable   []string         `json:"waivable"` // the tests that are not yet settled
	Formations []string         `json:"formations"`
}

type amendableEntry struct {
	Key     string `json:"key"`
	Label   string `json:"label"`
	Value   string `json:"value"`
	Attests bool   `json:"attests"` // and so it takes yes or no
}

func (s *reader) amendments(r *http.Request, d *desk) (shownAmendments, error) {
	shown, l := shownAmendments{Amendments: []string{}}, s.language(r)
	if d.opened == nil {
		return shown, nil
	}
	if shown.Amendments = l.Texts(d.opened.Amendments()); d.amending == nil {
		return shown, nil
	}
	survey, err := d.shelf.Survey(d.shelf.Current, "")
	if err != nil {
		return shown, err
	}
	shown.Form = &amendmentForm{Key: paperwork.KeyFingerprint(d.amending.key), Waivable: []string{}, Formations: []string{}}
	shown.Form.fill(d.opened, survey.Programme, l.ForReaders())
	return shown, nil
}

// fill offers the attestations that the programme asks for or has been given.
func (form *amendmentForm) fill(opened *paperwork.OpenedTrial, programme result.Programme, l *words.Language) {
	asked, waivable := map[string]bool{}, settings.ChoicesOf(fields, "waiver.test")
	for _, c := range programme.Configurations {
		for _, item := range c.Items {
			for _, f := range item.Findings {
				asked[strings.TrimPrefix(f.Key, "attest.")] = true
			}
			unsettled := item.State != result.Pass && item.State != result.Waived
			if unsettled && slices.Contains(waivable, item.Test) && !slices.Contains(form.Waivable, item.Test) {
				form.Waivable = append(form.Waivable, item.Test)
			}
		}
		if len(programme.Configurations) > 1 && c.Formation != "" && !slices.Contains(form.Formations, c.Formation) {
			form.Formations = append(form.Formations, c.Formation)
		}
	}
	keys, values := opened.Amendable()
	for _, key := range keys {
		table, name, _ := strings.Cut(key, ".")
		entry := amendableEntry{key, l.Setting(key), values[key], len(settings.ChoicesOf(fields, key)) > 0}
		formation := values[table+".name"]
		if entry.Attests && formation != "" {
			entry.Label = formation + ": " + l.Setting("attest."+name)
		}
		if !entry.Attests || entry.Value != "" || asked[name] && (formation == "" || len(form.Formations) > 0) {
			form.Entries = append(form.Entries, entry)
		}
	}
}

func (s *reader) amend(r *http.Request, d *desk) (done, error) {
	var asked struct {
		paperwork.Amendment
		After int // how many amendments its author has seen
	}
	if d.amending == nil {
		return done{}, refusal.Forbidden.Error("not-started-to-amend")
	} else if err := decode(r, &asked); err != nil {
		return done{}, err
	}
	language, err := s.languageOfPaper(r, d.setUp.Trial)
	if err != nil {
		return done{}, err
	}
	o := d.amending
	o.mu.Lock()
	defer o.mu.Unlock()
	opened, err := d.opened.Amend(asked.Amendment, asked.After, o.key, time.Now(), language)
	if err != nil {
		delete(o.desks, o.place) // another desk may have amended it
		return done{}, err
	}
	return done{}, o.lay(o.place, opened)
}
