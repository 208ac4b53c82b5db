package sensors

import (
	"bytes"
	"io"
	"math"

	"navtrial/sensors/nmea"
)

const (
	dayMs = 86400000
	// bareLatencyMs is how long after its tag a fix in a bare log is taken to have arrived.
	bareLatencyMs = 100
	// A jump of the stamps beyond jumpMs is a silence or a step of the clock; the next fix tells which.
	jumpMs = 1500
	// Across a longer silence no run goes on, so nothing needs mending.
	maxMendedGapMs = 30000
	// maxHeldBytes bounds the lines that wait for a fix to time them.
	maxHeldBytes = 4 << 20
)

// timeline gives a log's lines stamps that run evenly. It places bare lines between the fixes around
// them, spreads lines that share a whole second, and takes out steps of the logger's clock.
type timeline struct {
	log      *Log
	decoder  nmea.Decoder
	calendar nmea.Calendar

	held      []Line
	heldBytes int
	ready     []Line
	ended     error

	// Bare lines.
	anchorMs   int64 // the last fix, 0 before the first
	msPerLine  float64
	beforeFix  int // held lines that came before the first fix
	everDated  bool
	lastSource string

	// Stamped lines.
	latestMs, shiftMs int64
	lastFix           []byte // recent lines that may carry a time tag, to compare across a jump
	lastFixMs         int64
	jumped            bool
}

func (t *timeline) next() (Line, error) {
	for len(t.ready) == 0 {
		if t.ended != nil {
			return Line{}, t.ended
		}
		line, err := t.log.Next()
		switch {
		case err != nil:
			t.ended = err
			if err == io.EOF {
				t.giveUpWaiting()
			}
		case t.log.placedMs > 0 && len(t.held) == 0:
			return line, nil
		case line.UnixMs == 0 && t.latestMs == 0:
			t.bare(line)
		default:
			if line, direct := t.stamped(line); direct {
				return line, nil
			}
		}
	}
	line := t.ready[0]
	t.ready = t.ready[1:]
	return line, nil
}

func (t *timeline) hold(line Line) {
	line.Text = bytes.Clone(line.Text)
	t.held = append(t.held, line)
	t.heldBytes += len(line.Text) + 64
}

func (t *timeline) release() {
	t.ready = append(t.ready, t.held...)
	t.held, t.heldBytes, t.jumped, t.beforeFix = t.held[:0], 0, false, 0
}

func (t *timeline) giveUpWaiting() {
	if t.latestMs != 0 {
		t.releaseStamped()
		return
	}
	// After the last fix, lines keep the pace that they had, for a short while.
	for i := range t.held {
		if afterMs := float64(i) * t.msPerLine; t.msPerLine > 0 && afterMs < maxMendedGapMs {
			t.held[i].UnixMs, t.held[i].SpreadMs = t.anchorMs+int64(afterMs), int32(200+afterMs/4)
		}
	}
	t.anchorMs, t.msPerLine = 0, 0
	t.release()
}

// tag is the time of day in a line, in ms, and its full time where the date is known.
func (t *timeline) tag(text []byte) (ofDayMs, unixMs int64, found bool) {
	t.decoder.Start(text, false)
	for s := t.decoder.Next(); s != nil; s = t.decoder.Next() {
		if !math.IsNaN(s.TimeOfDayS) {
			if utc := t.calendar.UTC(s); !math.IsNaN(utc) {
				unixMs = int64(math.Round(utc * 1000))
			}
			return int64(math.Round(s.TimeOfDayS * 1000)), unixMs, true
		}
	}
	return 0, 0, false
}

// withinDay is the shortest way round the clock from 0 to ms.
func withinDay(ms int64) int64 {
	return ((ms+dayMs/2)%dayMs+dayMs)%dayMs - dayMs/2
}

func (t *timeline) bare(line Line) {
	if ofDayMs, unixMs, found := t.tag(line.Text); found {
		t.anchor(ofDayMs+bareLatencyMs, unixMs)
	}
	t.hold(line)
	if t.heldBytes > maxHeldBytes {
		t.giveUpWaiting()
	}
}

// anchor places the held lines, which begin with the last fix, evenly up to a new one.
func (t *timeline) anchor(ofDayMs, unixMs int64) {
	if t.anchorMs == 0 {
		t.anchorMs, t.beforeFix = ofDayMs+dayMs, len(t.held)
		t.redate(unixMs)
		return
	}
	spanMs := withinDay(ofDayMs - t.anchorMs)
	if spanMs <= 0 && spanMs > -maxMendedGapMs {
		t.redate(unixMs)
		return // the same fix in another sentence, or a second receiver that lags
	}
	if spanMs < 0 {
		t.giveUpWaiting()
		t.anchor(ofDayMs, unixMs)
		return
	}
	t.msPerLine = float64(spanMs) / float64(len(t.held)-t.beforeFix)
	for i := range t.held {
		t.held[i].UnixMs = t.anchorMs + int64(float64(i-t.beforeFix)*t.msPerLine)
		t.held[i].SpreadMs = int32(spanMs)
	}
	t.anchorMs += spanMs
	t.release()
	t.redate(unixMs)
}

// redate moves the anchor by whole days to a fix's date, so that bare logs merge with dated ones.
func (t *timeline) redate(unixMs int64) {
	if unixMs != 0 && !t.everDated {
		t.anchorMs, t.everDated = unixMs+withinDay(t.anchorMs-unixMs), true
	}
}

// stamped returns the line at once, as nearly always, or holds it back.
func (t *timeline) stamped(line Line) (_ Line, direct bool) {
	if t.latestMs == 0 {
		t.giveUpWaiting()
		t.latestMs = line.UnixMs
	}
	if line.UnixMs == 0 { // a line that lost its stamp follows the one before
		line.UnixMs, line.SpreadMs = t.latestMs, 1000
	}
	step := line.UnixMs - t.latestMs
	if t.jumped && (step > maxMendedGapMs || step < -jumpMs || line.UnixMs-t.held[0].UnixMs > maxMendedGapMs) ||
		!t.jumped && len(t.held) > 0 && (step != 0 || line.SpreadMs == 0) || t.heldBytes > maxHeldBytes {
		t.releaseStamped()
	}
	if step > 0 || step < -jumpMs {
		t.latestMs = line.UnixMs
	}
	t.jumped = t.jumped || (step > jumpMs || step < -jumpMs) && t.lastFix != nil
	isFix := mayCarryTag(line.Text)
	if isFix && t.jumped {
		isFix = t.mend(line)
	} else if isFix && line.UnixMs-t.lastFixMs >= 1000 || isFix && line.UnixMs < t.lastFixMs {
		if _, _, found := t.tag(line.Text); found {
			t.lastFix, t.lastFixMs, t.lastSource = append(t.lastFix[:0], line.Text...), line.UnixMs, line.Source
		}
	}
	if !t.jumped && line.SpreadMs == 0 && len(t.ready) == 0 {
		line.UnixMs += t.shiftMs
		return line, true
	}
	t.hold(line)
	if !t.jumped && line.SpreadMs == 0 || t.jumped && isFix {
		t.releaseStamped()
	}
	return Line{}, false
}

// mend compares the first fix after a jump with the last before it, and reports whether it could.
func (t *timeline) mend(line Line) bool {
	after, _, found := t.tag(line.Text)
	if !found || line.Source != t.lastSource {
		return false
	}
	before, _, _ := t.tag(t.lastFix)
	passedMs := withinDay(after - before)
	stepMs := line.UnixMs - t.lastFixMs - passedMs
	switch {
	case passedMs < 0 || passedMs > maxMendedGapMs:
		t.shiftMs = 0
	case stepMs > jumpMs/2+int64(line.SpreadMs) || stepMs < -jumpMs/2-int64(line.SpreadMs):
		t.shiftMs -= stepMs
	}
	t.lastFix, t.lastFixMs = append(t.lastFix[:0], line.Text...), line.UnixMs
	return true
}

// mayCarryTag spares most lines a second decoding.
func mayCarryTag(text []byte) bool {
	if len(text) < 30 || text[0] != '$' {
		return false
	}
	formatter := string(text[3:6])
	return formatter == "RMC" || formatter == "GGA" || formatter == "GLL" || formatter == "GNS"
}

func (t *timeline) releaseStamped() {
	for start, end := 0, 0; start < len(t.held); start = end {
		first := t.held[start]
		for end < len(t.held) && t.held[end].UnixMs == first.UnixMs {
			end++
		}
		for i := start; i < end; i++ {
			t.held[i].UnixMs += t.shiftMs + int64(t.held[i].SpreadMs)*int64(2*(i-start)+1)/int64(2*(end-start))
		}
	}
	t.release()
}
