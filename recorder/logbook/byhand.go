package logbook

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"time"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/files/settings"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

const (
	// sameDay is how far from a moment a run or a saving of the set-up still tells of it.
	sameDay = 12 * time.Hour
	// resentWithin is how long the same readings without a time count as sent twice.
	resentWithin = 10 * time.Minute
	year         = 366 * 24 * time.Hour
)

// sign is a set-up that was in force at a time.
type sign struct {
	at     time.Time
	values map[string]string
	run    Entry // nil for a saving
	typed  bool  // the run was entered long after it was sailed
}

func (c *Course) signs() (signs []sign) {
	const promptly = time.Hour
	for _, turn := range c.turns {
		if at := c.clocks.timeOf(turn.place()); turn.Change == Edited {
			signs = append(signs, sign{at: at, values: c.entriesAt(turn.TrialText, at).Values})
		}
	}
	for _, e := range c.entries {
		if at := e.Run().Start.Time; !at.IsZero() {
			signs = append(signs, sign{at, c.valuesOf(e.Latest()), e, e.Run().ByHand && c.clocks.timeOf(e.place()).Sub(at).Abs() > promptly})
		}
	}
	slices.SortStableFunc(signs, func(a, b sign) int { return a.at.Compare(b.at) })
	return signs
}

// nearest is the last sign of the day before a time, or else the first run after it. Those that were made at the time come first.
func nearest(signs []sign, at time.Time) (found sign, is bool) {
	for _, typed := range []bool{false, true} {
		for _, own := range signs {
			if own.typed == typed && own.at.Sub(at).Abs() <= sameDay && (!own.at.After(at) || !is && own.run != nil) {
				found, is = own, true
			}
		}
		if is {
			break
		}
	}
	return found, is
}

// At is a set-up with the water, the load and the surveyor of an earlier time.
func (c *Course) At(file configs.TrialFile, at time.Time) (configs.TrialFile, error) {
	then, known := nearest(c.signs(), at)
	if !known {
		return file, nil
	}
	now := c.entriesAt(file.Text, at)
	return keeping(file, now, sorted(c.mended(then.values), now, func(d settings.Difference, _ settings.Variation) bool {
		return !then.typed || c.sailedOtherwise(then.run, d)
	}))
}

// mended gives entries the values that runs which had them have been corrected to.
func (c *Course) mended(values map[string]string) map[string]string {
	mended := maps.Clone(values)
	for _, e := range c.entries {
		for _, d := range settings.Between(c.valuesOf(e[0]), c.valuesOf(e.Latest())) {
			if values[d.Key] == d.Was && !slices.ContainsFunc(c.entries, func(other Entry) bool { return c.valuesOf(other.Latest())[d.Key] == d.Was }) {
				mended[d.Key] = d.Is
			}
		}
	}
	return mended
}

// TrialAt is the trial that was being sailed at a time: the current one, unless another was that day and had not been left yet.
func (s *Shelf) TrialAt(at time.Time) *Trial {
	var latest time.Time
	found := s.Current
	for _, t := range s.Trials {
		signs := slices.DeleteFunc(s.Course(t).signs(), func(own sign) bool { return own.at.Sub(at).Abs() > sameDay || own.typed })
		left := slices.IndexFunc(t.turns, func(turn Turn) bool {
			return (turn.Change == Started || turn.Change == Continued) && s.clocks.timeOf(turn.place()).After(at)
		})
		sailed := slices.ContainsFunc(signs, func(own sign) bool { return own.run != nil })
		for _, own := range signs {
			if !own.at.After(at) && own.at.After(latest) && (t == s.Current || sailed && (left >= 0 || s.Current.Unasked)) {
				latest, found = own.at, t
			}
		}
	}
	return found
}

// ByHand is the entry of readings that have their time and formation, and whose line has a stamp.
func ByHand(r crew.Readings, file configs.TrialFile, recording, stampMs int64) (Entry, error) {
	run, err := evaluate.JudgeReadings(file.Trial, r)
	if err != nil {
		return nil, err
	}
	run.Span = result.Span{FromMs: stampMs, StartMs: stampMs, EndMs: stampMs, ToMs: stampMs}
	e := First(run, recording, file.Text)
	e[0].OfTrial, e[0].Readings = r.Trial, sumOf(r)
	return e, nil
}

// sumOf is the same for the same readings, whenever and by whomever they are sent.
func sumOf(r crew.Readings) string {
	r.At, r.ByPCClock, r.By, r.Trial = result.Time{}, false, "", ""
	return fmt.Sprintf("%x", sha256.Sum256(crew.Action{Readings: &r}.Line()))[:16]
}

// Resent is the trial's runs that have the very readings of a new one. Without a time of their own, the
// readings must have come just before, and after every other run of their kind that is not among some others.
func (t *Trial) Resent(e Entry, timed bool, others []Entry) (same []Entry) {
	stored := slices.Clone(t.Entries)
	Sort(stored)
	for _, own := range stored {
		apart := time.Duration(e[0].Span.StartMs-own[0].Span.StartMs) * time.Millisecond
		switch alike := own[0].Readings == e[0].Readings && own.Run().SetAside == ""; {
		case timed && alike && own.Run().Start.Equal(e.Run().Start.Time):
			same = append(same, own)
		case timed:
		case alike && apart.Abs() <= resentWithin && own[0].TrialText == e[0].TrialText:
			same = append(same, own)
		case own.Run().Kind == e.Run().Kind && !slices.ContainsFunc(others, func(other Entry) bool { return other[0].Readings == own[0].Readings }):
			same = nil
		}
	}
	return same
}

// CheckTime refuses one that is more than a year from the trial's runs, as a slip in the year is.
func (t *Trial) CheckTime(at time.Time) error {
	dated := slices.DeleteFunc(slices.Clone(t.Entries), func(e Entry) bool { return !e.dated() || e.Run().SetAside != "" })
	if len(dated) == 0 || slices.ContainsFunc(dated, func(e Entry) bool { return e.Run().Start.Sub(at).Abs() <= year }) {
		return nil
	}
	return words.Error("time-far-from-runs", "at", at.Format(time.DateOnly), "other", dated[len(dated)-1].Run().Start.Format(time.DateOnly))
}
