package sensors

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"time"

	"navtrial/sensors/nmea"
)

// part is one of the logs that are merged. Its first lines are read ahead, to learn its clock and what it holds.
type part struct {
	timeline
	ahead    []Line
	aheadErr error // that ended them

	hasClock bool
	lagMs    int64 // of its stamps behind the time of its quickest fix
	dated    bool  // otherwise that holds only within a day
	shiftMs  int64
	kinds    map[string]bool

	source          string // in place of its file's name, once it continues another log
	continues       bool   // or is continued
	firstMs, lastMs int64
}

func (p *part) lookAhead() {
	const enoughFixes, mostMs, mostBytes, firstYear = 30, 300_000, 2 << 20, 2020
	var decoder nmea.Decoder
	p.kinds = map[string]bool{}
	for fixes, size := 0, 0; fixes < enoughFixes && size < mostBytes && (size == 0 || p.line.UnixMs-p.ahead[0].UnixMs < mostMs); {
		if p.aheadErr = p.next(); p.aheadErr != nil {
			return
		}
		line := p.line
		line.Text = bytes.Clone(line.Text)
		p.ahead, size = append(p.ahead, line), size+len(line.Text)+64
		kind, _, _ := bytes.Cut(line.Text[:min(len(line.Text), 6)], []byte("="))
		p.kinds[string(kind)] = true
		decoder.Start(line.Text, false)
		// Only a receiver's own clock will do: a plotter sends fixes again by the one that it was set to.
		s := decoder.Next()
		if s == nil || line.UnixMs == 0 || math.IsNaN(s.TimeOfDayS) || s.Talker[0] != 'G' || len(s.Readings) < 2 || s.Readings[0].Value == 0 {
			continue
		}
		lagMs := line.UnixMs - int64(math.Round(s.TimeOfDayS*1000))
		if fixes++; !p.hasClock || withinDay(lagMs-p.lagMs) < 0 {
			p.hasClock, p.lagMs = true, p.lagMs+withinDay(lagMs-p.lagMs)
		}
		if time.Unix(int64(s.DateS), 0).Year() >= firstYear && !math.IsNaN(s.DateS) {
			lagMs -= int64(s.DateS) * 1000
			p.dated, p.lagMs = true, lagMs+withinDay(p.lagMs-lagMs)
		}
	}
}

// advance moves on to the next line, on the common clock.
func (p *part) advance() error {
	switch {
	case len(p.ahead) > 0:
		p.line, p.ahead = p.ahead[0], p.ahead[1:]
	case p.aheadErr != nil:
		return p.aheadErr
	default:
		if err := p.next(); err != nil {
			return err
		}
	}
	if p.shiftMs != 0 && p.line.UnixMs != 0 {
		p.line.UnixMs += p.shiftMs
	}
	if p.source != "" {
		p.line.Source = p.sourceOf(p.line.Source)
	}
	return nil
}

func (p *part) sourceOf(own string) string {
	if p.source != "" && own == p.log.source {
		return p.source
	}
	return own
}

// isLike reports whether two logs share most of their kinds of line.
func (p *part) isLike(other *part) bool {
	shared := 0
	for kind := range p.kinds {
		if other.kinds[kind] {
			shared++
		}
	}
	return 2*shared > max(len(p.kinds), len(other.kinds))
}

// alignClocks moves each log with fixes to the clock that is nearest to GNSS time.
func alignClocks(all []*part) {
	// Two receivers' delays differ by up to sameClockMs.
	const usualLagMs, sameClockMs = 200, 300
	clocked := slices.DeleteFunc(slices.Clone(all), func(p *part) bool { return !p.hasClock })
	if len(clocked) < 2 {
		return
	}
	wrongMs := func(p *part) int64 { return max(p.lagMs-usualLagMs, usualLagMs-p.lagMs) }
	best := slices.MinFunc(clocked, func(a, b *part) int { return int(wrongMs(a) - wrongMs(b)) })
	for _, p := range clocked {
		shiftMs := best.lagMs - p.lagMs
		if !p.dated || !best.dated {
			shiftMs = withinDay(shiftMs)
		}
		if max(shiftMs, -shiftMs) > sameClockMs {
			p.shiftMs = shiftMs
			p.log.warn(fmt.Sprintf("%s: by their fixes, its clock differs from that of %s by %.1f s; this is taken out", p.log.name, best.log.name, -float64(shiftMs)/1000))
		}
	}
}

func stampText(unixMs int64) string { return time.UnixMilli(unixMs).UTC().Format(time.DateTime) }
