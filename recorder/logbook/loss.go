package logbook

import (
	"slices"
	"strings"

	"navtrial/internal/model/finding"
	"navtrial/storage"
)

// touched is the numbers of a trial's runs that a loss may have taken lines or revisions of.
func touched(t *Trial, loss storage.Loss) (numbers []int) {
	for i, e := range t.Entries {
		if loss.Touches(e.Latest().Lines()) {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}

// bears reports whether a loss concerns a trial. Lost documents may have held all its runs.
func bears(t *Trial, loss storage.Loss) bool {
	return len(touched(t, loss)) > 0 || slices.ContainsFunc(t.turns, func(turn Turn) bool { return turn.Recording <= loss.Recording })
}

func (t *Trial) acknowledgement(loss storage.Loss) int {
	return slices.IndexFunc(t.turns, func(turn Turn) bool { return turn.Change == Acknowledged && turn.Kind == loss.Name })
}

// Unacknowledged is the losses that hold a trial's certificate up.
func (s *Shelf) Unacknowledged(t *Trial) []storage.Loss {
	return slices.DeleteFunc(slices.Clone(s.losses), func(loss storage.Loss) bool { return !bears(t, loss) || t.acknowledgement(loss) >= 0 })
}

func (s *Shelf) lossesTold(t *Trial) (told finding.List) {
	for _, loss := range s.losses {
		if !bears(t, loss) {
			continue
		}
		what := finding.Phrase("lines-gone", "numbers", touched(t, loss), "file", loss.File)
		if loss.Recording != 0 {
			what = finding.Phrase("documents-gone", "file", loss.File)
		}
		if i := t.acknowledgement(loss); i >= 0 {
			told.Note("loss-acknowledged", "what", what, "by", t.turns[i].By, "why", strings.TrimSuffix(t.turns[i].Text, "."))
		} else {
			told.Undecided("loss-stands", "what", what)
		}
	}
	return told
}
