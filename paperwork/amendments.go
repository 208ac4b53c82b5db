package paperwork

import (
	"crypto/ed25519"
	"slices"
	"strings"
	"time"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/paperwork/internal/amend"
	"navtrial/paperwork/internal/runfile"
	"navtrial/recorder/logbook"
)

// Amendment is what an office asks to add to a signed trial.
type Amendment = amend.Request

// amended is a dossier with an amendment's entries, and a note that lists them.
func amended(d logbook.Dossier, a runfile.Amendment) (logbook.Dossier, error) {
	setUp, changes, err := a.Apply(d.SetUp, d.Partial)
	if err != nil {
		return d, err
	}
	d.SetUp, d.Standing = setUp, slices.Clone(d.Standing)
	d.Standing.Note("amendment", "number", a.Number, "at", a.At.String(), "by", a.By, "changes", changes, "why", strings.TrimSuffix(a.Why, "."), "fingerprint", a.Key)
	return d, nil
}

// Amendments is each one in words, oldest first.
func (o *OpenedTrial) Amendments() finding.List {
	return slices.DeleteFunc(slices.Clone(o.amended.Standing), func(f finding.Finding) bool { return f.Code != "amendment" })
}

// Amendable is the keys of the entries that an amendment may have, and the values of all.
func (o *OpenedTrial) Amendable() (keys []string, values map[string]string) {
	return amend.Open(o.amended.SetUp)
}

// Amend signs an amendment and writes it beside the trial's files, which stay as they are. after is how many amendments
// its author has seen. It holds the amended report, in a language. The answer is the trial with it.
func (t *SignedTrial) Amend(asked Amendment, after int, key ed25519.PrivateKey, at time.Time, language *words.Language) (*OpenedTrial, error) {
	o, err := t.Open()
	if err != nil {
		return nil, err
	} else if faults := o.Doubts.Of(finding.Repeat); len(faults) > 0 {
		return nil, refusal.Conflict.Error("void-is-not-amended", "why", faults[0])
	} else if after != len(o.amendments) {
		return nil, refusal.Conflict.Error("amended-meanwhile")
	}
	asked.By, asked.Why = strings.TrimSpace(asked.By), strings.TrimSpace(asked.Why)
	a := runfile.Amendment{Number: after + 1, Trial: o.Fingerprint, Follows: o.lastFingerprint(), Software: version.String(), Key: KeyFingerprint(key),
		At: result.Time{Time: at.UTC().Truncate(time.Second)}, Request: asked}
	d, err := amended(o.amended, a)
	if err != nil {
		return nil, err
	}
	survey, err := d.Survey(o.Runs.Entries)
	if err != nil {
		return nil, err
	}
	a.Outcome = runfile.OutcomeOf(survey.Programme)
	pdf, err := o.Exporter().In(language).TrialFile(survey, reportName)
	if err != nil {
		return nil, err
	}
	content, err := runfile.MakeAmendment(a, pdf.Content, key)
	if err != nil {
		return nil, err
	} else if err := Write(t.site.dir, []File{{runfile.AmendmentName(o.Fingerprint, a.Number), content}}, false); err != nil {
		return nil, refusal.Storage.Of(err)
	}
	return t.Open()
}
