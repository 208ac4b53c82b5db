package evaluate

import (
	"fmt"
	"strings"

	"navtrial/evaluate/internal/wiring"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
	"navtrial/sensors/nmea"
)

// inventory is what a recording held.
type inventory struct {
	lines, damaged, untimed, artificial int
	channels                            uint64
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
	{"GNSS position (RMC, GGA)", 1 << nmea.Latitude},
	{"rate of turn (ROT)", 1 << nmea.RateOfTurn},
	{"rudder angle (RSA, ROR)", 1<<nmea.Rudder | 1<<nmea.RudderOrder},
	{"engine order (ETL, PRC)", 1 << nmea.EngineOrder},
	{"shaft speed (RPM)", 1<<nmea.ShaftSpeed | 1<<nmea.EngineSpeed},
	{"heading (HDT, THS, HDG)", 1<<nmea.Heading | 1<<nmea.MagneticHeading},
	{"speed log (VBW, VHW)", 1 << nmea.WaterSpeed},
	{"depth (DPT, DBT)", 1 << nmea.Depth},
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
	list := func(names []string) string {
		if len(names) == 0 {
			return "none"
		}
		return strings.Join(names, ", ")
	}
	closest := e.closest
	if len(closest) == 0 {
		closest.Note("nothing-came-close")
	}
	sentences := []string{words.Sentences(closest)[0], fmt.Sprintf("Lines read: %d, of which damaged: %d.", i.lines, i.damaged),
		"Instruments held: " + list(held) + ".", "Instruments lacked: " + list(lacked) + "."}
	if i.damaged*2 > i.lines {
		sentences = append(sentences, "Most lines have a wrong checksum or none. If a source never sends one, name it in instruments.no_checksum.")
	}
	if i.untimed > 0 {
		sentences = append(sentences, fmt.Sprintf("Lines with no time and no fix around them, which cannot be used: %d.", i.untimed))
	}
	if i.artificial > 0 {
		sentences = append(sentences, fmt.Sprintf("Sentences in simulator, manual or dead-reckoning mode, which are no evidence: %d.", i.artificial))
	}
	return sentences
}

// ChannelOf is the channel that a trial's signals give to a plain line's field or a table's column, or empty.
func ChannelOf(t *trial.Trial, field string) string { return wiring.ChannelOf(t, field) }
