package sensors

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// Merge passes the lines of several logs to emit in order of time, each log in its own order. Logs with fixes are
// brought to one clock. A log that goes on where another has ended keeps that one's source.
// A line's text is valid only during the call.
func Merge(logs []*Log, emit func(Line)) error {
	return merger{noteAtMs: math.MaxInt64}.merge(logs, emit)
}

// MergeWithNotes is Merge, with notes among the lines for as long as a log without fixes runs beside another:
// its clock could not be checked, and the runs must say so.
func MergeWithNotes(logs []*Log, emit func(Line)) error { return merger{}.merge(logs, emit) }

func (m merger) merge(logs []*Log, emit func(Line)) error {
	var all []*part
	for _, log := range logs {
		p := &part{timeline: timeline{log: log}}
		if len(logs) > 1 {
			p.lookAhead()
		}
		all = append(all, p)
	}
	alignClocks(all)
	for _, p := range all {
		if err := p.advance(); err == nil {
			p.firstMs, m.open = p.line.UnixMs, append(m.open, p)
		} else if err != io.EOF {
			return err
		}
	}
	if err := m.run(emit); err != nil {
		return err
	}
	warnOfStrays(all)
	return nil
}

// merger holds the logs that have lines left.
type merger struct {
	open     []*part
	noteAtMs int64
}

func (m *merger) run(emit func(Line)) error {
	for len(m.open) > 0 {
		first := m.open[0]
		for _, p := range m.open[1:] {
			if p.line.UnixMs < first.line.UnixMs {
				first = p
			}
		}
		line := &first.line
		if first.lastMs = line.UnixMs; len(m.open) > 1 && line.UnixMs >= m.noteAtMs {
			m.noteUnchecked(line.UnixMs, emit)
		}
		emit(Line{line.UnixMs, line.SpreadMs, line.Source, line.Text})
		if err := first.advance(); err == io.EOF {
			m.open = slices.DeleteFunc(m.open, func(p *part) bool { return p == first })
			m.handOver(first)
		} else if err != nil {
			return err
		}
	}
	return nil
}

const uncheckedNote = "# the clocks of these files could not be compared: "

// UncheckedClocks is the files that a note of MergeWithNotes names, or empty for any other line.
func (l Line) UncheckedClocks() string {
	if files, is := bytes.CutPrefix(l.Text, []byte(uncheckedNote)); is && l.Source == NoteSource {
		return string(files)
	}
	return ""
}

// noteUnchecked is repeated, so that each run's own lines hold it.
func (m *merger) noteUnchecked(nowMs int64, emit func(Line)) {
	const everyMs = 20_000
	m.noteAtMs = nowMs + everyMs
	var names []string
	unchecked := false
	for _, p := range m.open {
		if p.firstMs <= nowMs-everyMs && p.lastMs != 0 {
			names, unchecked = append(names, p.log.source), unchecked || !p.hasClock
		}
	}
	if unchecked && len(names) > 1 {
		emit(Line{UnixMs: nowMs, Source: NoteSource, Text: []byte(uncheckedNote + strings.Join(names, ", "))})
	}
}

// handOver lets the log that continues an ended one, with the same kinds of line, go on under its name.
func (m *merger) handOver(ended *part) {
	const earlyMs = 2000 // a bare log's first and last lines are only estimated
	for _, p := range m.open {
		if p.firstMs > ended.lastMs-earlyMs && p.firstMs < ended.lastMs+maxMendedGapMs && p.source == "" && p.isLike(ended) {
			if p.source = ended.sourceOf(ended.log.source); p.line.Source == p.log.source {
				p.line.Source = p.source
			}
			p.continues, ended.continues = true, true
			return
		}
	}
}

// warnOfStrays names the logs that can have added nothing: they have no fixes to date them, and share no time with another.
func warnOfStrays(all []*part) {
	for _, p := range all {
		overlaps := func(other *part) bool { return other != p && other.firstMs <= p.lastMs && p.firstMs <= other.lastMs }
		if len(all) > 1 && p.lastMs != 0 && !p.hasClock && !p.continues && !slices.ContainsFunc(all, overlaps) {
			p.log.warn(fmt.Sprintf("%s runs from %s to %s, and does not overlap any other file in time; if its clock is local time, add the zone to its times, such as +02:00",
				p.log.name, stampText(p.firstMs), stampText(p.lastMs)))
		}
	}
}
