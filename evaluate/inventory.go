package evaluate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"navtrial/evaluate/internal/wiring"
	"navtrial/internal/model/finding"
	"navtrial/internal/words"
	"navtrial/sensors/nmea"
)

// inventory is what a recording held.
type inventory struct {
	lines, damaged, untimed, artificial int
	channels                            uint64
	unused                              wiring.Unused
	heardMs                             []int64 // by each signal's source
}

func (i *inventory) add(s *nmea.Sentence) {
	if s.Artificial {
		i.artificial++
		return
	}
	for _, r := range s.Readings {
		i.channels |= 1 << r.Channel
	}
}

func (i *inventory) count(timed, damaged bool) {
	i.lines++
	if !timed {
		i.untimed++
	}
	if damaged {
		i.damaged++
	}
}

var instruments = []struct {
	name     string
	channels uint64
}{
	{"gnss-sentences", 1 << nmea.Latitude},
	{"rate-sentences", 1 << nmea.RateOfTurn},
	{"rudder-sentences", 1<<nmea.Rudder | 1<<nmea.RudderOrder},
	{"order-sentences", 1 << nmea.EngineOrder},
	{"shaft-sentences", 1<<nmea.ShaftSpeed | 1<<nmea.EngineSpeed},
	{"heading-sentences", 1<<nmea.Heading | 1<<nmea.MagneticHeading | 1<<nmea.Yaw},
	{"log-sentences", 1 << nmea.WaterSpeed},
	{"depth-sentences", 1 << nmea.Depth},
}

// Inventory says in a few sentences what came closest to a run, and what the lines so far held and lacked.
func (e *Engine) Inventory() []string {
	i := e.inventory
	var held, lacked []string
	for _, instrument := range instruments {
		if i.channels&instrument.channels != 0 {
			held = append(held, instrument.name)
		} else {
			lacked = append(lacked, instrument.name)
		}
	}
	found := slices.Clone(e.closest)
	if len(found) == 0 {
		found.Note("nothing-came-close")
	}
	found.Note("lines-read", "lines", i.lines, "damaged", i.damaged)
	found.Note("instruments-held", "instruments", held)
	found.Note("instruments-lacked", "instruments", lacked)
	if i.damaged*2 > i.lines {
		found.Note("lines-mostly-damaged", "key", "instruments.no_checksum")
	}
	if i.untimed > 0 {
		found.Note("lines-untimed", "lines", i.untimed)
	}
	if i.artificial > 0 {
		found.Note("lines-artificial", "lines", i.artificial)
	}
	return words.Record.Sentences(found)
}

// Unused names, in a sentence for each source and cause, what was sound and gave no reading. An empty source is any.
func (e *Engine) Unused(source string) []string {
	return words.Record.Sentences(e.UnusedAsFindings(source))
}

// UnusedAsFindings is Unused as data.
func (e *Engine) UnusedAsFindings(source string) finding.List {
	var found finding.List
	all := slices.Clone(e.inventory.unused.All)
	slices.SortFunc(all, func(a, b wiring.Passed) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Why, b.Why), cmp.Compare(a.Name, b.Name))
	})
	var names []string
	for i, own := range all {
		names = append(names, fmt.Sprintf("%s × %d", strings.ToValidUTF8(own.Name, "?"), own.Count))
		if i+1 < len(all) && all[i+1].Source == own.Source && all[i+1].Why == own.Why {
			continue
		}
		listed := strings.Join(names, ", ")
		switch names = nil; {
		case source != "" && source != own.Source:
		case own.Why == wiring.Unread:
			found.Note("passed-over-unread", "source", own.Source, "names", listed)
		case own.Why == wiring.Void:
			found.Note("passed-over-void", "source", own.Source, "names", listed)
		case own.Why == wiring.Unmapped:
			found.Note("passed-over-unmapped", "source", own.Source, "names", listed)
		default:
			found.Note("passed-over-unfit", "source", own.Source, "names", listed)
		}
	}
	if source == "" {
		found = append(found, e.unheard(1)...)
	}
	return found
}

// unheard names the signals whose source has sent nothing since a stamp, so that they calibrate nothing.
func (e *Engine) unheard(sinceMs int64) (found finding.List) {
	for _, s := range e.wiring.Unheard(sinceMs) {
		found.Note("signal-unheard", "source", s.Source, "channel", s.Channel)
	}
	return found
}
