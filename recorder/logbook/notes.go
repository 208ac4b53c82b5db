package logbook

import (
	"cmp"
	"slices"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/sensors"
)

// Note is a line of the day's log: a remark, a mark on the bank, or why a run was abandoned.
type Note struct {
	At        result.Time   `json:"at"`
	ByPCClock bool          `json:"by_pc_clock"` // for want of GNSS time
	Kind      string        `json:"kind"`        // the crew's action
	Text      string        `json:"text"`
	RiverKm   result.Number `json:"river_km"`
}

// TimeIn is when it was noted.
func (n Note) TimeIn(l *words.Language) string {
	if n.ByPCClock {
		return l.Say("by-the-pcs-clock", "at", l.Clock(n.At.Time))
	}
	return l.Clock(n.At.Time)
}

// KindIn is what was noted.
func (n Note) KindIn(l *words.Language) string {
	if n.Kind == crew.Abandon {
		return l.Term("abandoning")
	}
	return l.Term(n.Kind)
}

// NotedIn is the turn that keeps a line in the day's log, if it is such a line. live is asked only then.
func NotedIn(line sensors.Line, live func(unixMs int64) result.Live) (Turn, bool) {
	if line.Source != sensors.CrewSource || !line.IsOwn() {
		return Turn{}, false
	}
	action, err := crew.Parse(line.Text)
	if err != nil || action.Do != crew.BankMark && (action.Text == "" || action.Do != crew.Remark && action.Do != crew.Abandon) {
		return Turn{}, false
	}
	now := live(line.UnixMs)
	turn := Turn{Change: Noted, StampMs: line.UnixMs, At: now.UTC, Kind: action.Do, Text: action.Text}
	if now.RiverKm.Known() {
		turn.RiverKm = new(now.RiverKm.Rounded(3))
	}
	return turn, true
}

func (c clocks) noteOf(turn Turn) Note {
	_, synced := c[turn.Recording]
	note := Note{cmp.Or(turn.At, result.Time{Time: c.timeOf(turn.place())}), turn.At.IsZero() && !synced, turn.Kind, turn.Text, result.Unknown}
	if turn.RiverKm != nil {
		note.RiverKm = result.Number(*turn.RiverKm)
	}
	return note
}

// Log is what the crew has noted during a trial, oldest first.
func (s *Shelf) Log(t *Trial) []Note {
	return Dossier{Turns: ownTurns(t.turns)}.course(t.Entries).log()
}

func (c *Course) log() []Note {
	log := []Note{}
	for _, turn := range c.turns {
		if turn.Change == Noted {
			log = append(log, c.clocks.noteOf(turn))
		}
	}
	return log
}

// Removals is a turn for each typed measurement that a new set-up no longer has, as against the last readable one of its vessel.
func Removals(turns []Turn, next Turn) (removals []Turn) {
	kept, readable := measurementsIn(next.TrialText)
	if !readable || next.Kind == NoFile {
		return nil
	}
	for _, last := range slices.Backward(turns) {
		if last.Change == Started || last.Change == Continued {
			break
		} else if !last.IsSetUp() || last.Kind == NoFile {
			continue
		}
		had, readable := measurementsIn(last.TrialText)
		if !readable {
			continue
		}
		for _, m := range had {
			if i := indexOf(kept, m.Values); i >= 0 {
				kept = slices.Delete(kept, i, i+1)
			} else if last.vessel().Is(next.vessel()) {
				removals = append(removals, removal(m, last))
			}
		}
		break
	}
	return removals
}

func indexOf(all []measurement, values string) int {
	return slices.IndexFunc(all, func(m measurement) bool { return m.Values == values })
}

func removal(m measurement, last Turn) Turn {
	verdict := result.Undecided
	if file, err := configs.CheckEntries("", last.TrialText); err == nil {
		run, _ := evaluate.Calculate(file.Trial, m.Kind)
		verdict = run.Verdict
	}
	told := words.Record.Said(finding.New(finding.Note, "measurement-removed", "kind", m.Kind, "what", m.Named, "verdict", verdict))
	return Turn{Change: Removed, VesselName: last.VesselName, VesselNumber: last.VesselNumber, Kind: m.Kind, Text: m.Values, Told: &told}
}

// removalsTold leaves out the measurements that a set-up has again.
func (t *Trial) removalsTold(text string) (told finding.List) {
	var present []measurement
	for _, turn := range t.turns {
		if turn.Change != Removed || turn.Told == nil {
			continue
		} else if present == nil {
			present, _ = measurementsIn(text)
		}
		if indexOf(present, turn.Text) < 0 && !slices.ContainsFunc(told, func(f finding.Finding) bool { return f.Text == turn.Told.Text }) {
			told = append(told, *turn.Told)
		}
	}
	return told
}
