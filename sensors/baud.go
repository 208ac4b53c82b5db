package sensors

import (
	"slices"

	"navtrial/sensors/nmea"
)

// usualBauds has the likeliest first.
var usualBauds = []int{4800, 38400, 9600, 115200, 19200, 57600, 2400, 230400, 1200}

// A rate is given up when nothing sound has come for this long after an unsound line.
const (
	searchingPatienceMs = 1200
	foundPatienceMs     = 10_000
)

// baudSearch tries the usual rates until lines make sense. Silence changes nothing, since a telegraph may
// speak only when it is moved.
type baudSearch struct {
	found func(baud int)

	decoder        nmea.Decoder
	rank, plain    int
	isFound        bool
	unsoundSinceMs int64
}

func (b *baudSearch) hear(line Line) {
	b.decoder.Start(line.Text, false)
	isSentence := b.decoder.Next() != nil
	if b.plain++; len(line.Text) < 3 || slices.ContainsFunc(line.Text, func(c byte) bool { return c > '~' || c < ' ' && c != '\t' }) {
		b.plain = 0
	}
	// Noise can give a printable line, but hardly three in a row.
	if isSentence || b.plain >= 3 {
		if b.unsoundSinceMs = 0; !b.isFound {
			b.isFound = true
			b.found(usualBauds[b.rank])
		}
	} else if b.plain == 0 && b.unsoundSinceMs == 0 {
		b.unsoundSinceMs = line.UnixMs
	}
}

// next is the rate to change to, if it is time.
func (b *baudSearch) next(nowMs int64) (baud int, change bool) {
	patienceMs := int64(searchingPatienceMs)
	if b.isFound {
		patienceMs = foundPatienceMs
	}
	if b.unsoundSinceMs == 0 || nowMs-b.unsoundSinceMs < patienceMs {
		return 0, false
	}
	b.rank, b.isFound, b.unsoundSinceMs, b.plain = (b.rank+1)%len(usualBauds), false, 0, 0
	return usualBauds[b.rank], true
}
