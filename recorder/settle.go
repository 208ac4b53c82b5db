package recorder

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"navtrial/configs"
	"navtrial/internal/files/settings"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
)

// Settlement is the surveyor's answer to an entry that an instrument contradicts.
type Settlement bool

// The two answers.
const (
	UseMeasured  Settlement = true
	ConfirmEntry Settlement = false
)

var trialFields = settings.Describe(trial.Trial{})

// change is what the answer enters for some witnesses' disputes. One whose entries have changed since is left out.
func (s Settlement) change(text string, witnesses []result.Witness) settings.Change {
	change := settings.Change{Values: map[string]string{}}
	d, err := settings.Parse("", text)
	if err != nil {
		return change
	}
	for _, w := range witnesses {
		own := map[string]string{}
		for key, entered := range w.Entered {
			if typed, isNumber := textfile.ParseNumber(d.Values()[key]); isNumber && result.Number(typed).Rounded(3) != entered.Rounded(3) {
				clear(own)
				break
			} else if s == UseMeasured {
				own[key] = w.Measured[key].String()
			} else if isNumber {
				own[strings.Replace(key, "water.", "confirmed.", 1)] = d.Values()[key]
			}
		}
		maps.Copy(change.Values, own)
	}
	return change
}

func (s Settlement) applied(text string, witnesses []result.Witness) (string, error) {
	return settings.Edit("trial.toml", text, trialFields, s.change(text, witnesses))
}

var errNoDispute = refusal.Conflict.Error("no-dispute")

// SettleRun answers the disputes of a run, and judges it again under its own settings with that one change.
// The trial file takes the change too, unless its entries have moved on.
func (r *Recorder) SettleRun(ctx context.Context, id string, s Settlement, by string) error {
	e, err := r.entry(id)
	if err != nil {
		return err
	}
	witnesses, text := e.Run().Witnesses, e.Latest().TrialText
	if len(s.change(text, witnesses).Values) == 0 {
		return errNoDispute
	}
	file := configs.TrialFile{}
	if file.Text, err = s.applied(text, witnesses); err == nil {
		file.Trial, err = configs.ParseTrial("the settings of "+id, file.Text)
	}
	if err != nil {
		return err
	}
	why := map[Settlement]finding.Finding{UseMeasured: finding.Phrase("measured-value-used"), ConfirmEntry: finding.Phrase("entry-stands")}[s]
	if err := r.judgeUnder(ctx, id, file, cmp.Or(strings.TrimSpace(by), file.Trial.Heading.Surveyor, words.Record.Term("the-wheelhouse")), why); err != nil {
		return err
	}
	return r.EditTrial(ctx, func(text string) (string, error) { return s.applied(text, witnesses) })
}

// SettleEntry answers the dispute that the vessel's way has lately shown of a quantity, before any run.
func (r *Recorder) SettleEntry(ctx context.Context, quantity string, s Settlement) error {
	live, err := r.Live(ctx)
	if err != nil {
		return err
	}
	witnesses := slices.DeleteFunc(slices.Clone(live.Witnesses), func(w result.Witness) bool { return w.Quantity != quantity })
	return r.EditTrial(ctx, func(text string) (string, error) {
		if len(s.change(text, witnesses).Values) == 0 {
			return "", errNoDispute
		}
		return s.applied(text, witnesses)
	})
}
