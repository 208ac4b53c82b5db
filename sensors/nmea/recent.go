package nmea

import (
	"encoding/binary"
	"math"
)

// Most lines are short, and an instrument has lately sent the very same one: a rudder has only a few hundred.
// So the readings of such a line are kept under its bytes.
const (
	shortestKept, longestKept = 8, 24
	recentBits                = 9
	plainAddressEnd           = len("$TIROT")
)

// recent is one short line that was a single sound sentence.
type recent struct {
	head, middle, tail uint64 // all of its bytes; they overlap, so the length counts too
	length, count      int
	readings           [2]Reading
}

// shortLine is Next for the first sentence of a line from shortestKept to longestKept.
func (d *Decoder) shortLine() *Sentence {
	const mix = 0x9e3779b97f4a7c15 // Fibonacci hashing
	line, n := d.rest, len(d.rest)
	head, middle, tail := binary.LittleEndian.Uint64(line), binary.LittleEndian.Uint64(line[(n-8)/2:]), binary.LittleEndian.Uint64(line[n-8:])
	kept := &d.recent[(head+middle*mix+tail)*mix>>(64-recentBits)]
	if d.atStart = false; kept.head == head && kept.middle == middle && kept.tail == tail && kept.length == n {
		s := d.begin()
		d.text, d.addressEnd, d.count, d.rest = line, plainAddressEnd, 0, nil
		d.readings[0], d.readings[1] = kept.readings[0], kept.readings[1]
		s.Talker, s.Readings = [2]byte(line[1:]), d.readings[:kept.count]
		return s
	}
	s := d.Next()
	if s != nil && len(d.text) == n && len(d.rest) == 0 && line[n-3] == '*' && len(s.Readings) <= len(kept.readings) && d.isOnlyReadings() {
		kept.head, kept.middle, kept.tail, kept.length, kept.count = head, middle, tail, n, copy(kept.readings[:], s.Readings)
	}
	return s
}

// isOnlyReadings reports whether its talker and readings are all there is to the last sentence. An XDR's fields are asked for later.
func (d *Decoder) isOnlyReadings() bool {
	s := &d.sentence
	return len(s.Readings) > 0 && !s.Artificial && math.IsNaN(s.TimeOfDayS) && math.IsNaN(s.DateS) &&
		d.addressEnd == plainAddressEnd && s.Talker[0] != 'P' && string(d.text[3:plainAddressEnd]) != "XDR"
}
