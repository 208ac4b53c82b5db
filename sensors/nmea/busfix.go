package nmea

import (
	"encoding/binary"
	"math"
)

// fixBytes of PGN 129029 reach to its Method.
const fixBytes = 32

// busReceiver is what one address has said of its fixes.
type busReceiver struct {
	packet   [fixBytes + 2]byte // the fast packet that is being joined
	length   int
	next     byte // the first byte of its next frame
	reckoned bool // the last Method was no satellite fix
	rapid    bool // it has sent PGN 129025 since
}

func (d *Decoder) receiver(address uint8) *busReceiver {
	if d.receivers == nil {
		d.receivers = map[uint8]*busReceiver{}
	}
	if d.receivers[address] == nil {
		d.receivers[address] = new(busReceiver)
	}
	return d.receivers[address]
}

// join takes a frame of a fast packet, or the whole message, and reports whether enough of it is there.
func (r *busReceiver) join(m message) bool {
	const frameMask = 0x1f // the other bits count the packets
	switch {
	case m.length >= fixBytes:
		r.length = copy(r.packet[:], m.data[:])
	case m.data[0]&frameMask == 0:
		r.length, r.next = copy(r.packet[:], m.data[2:frameBytes]), m.data[0]+1
	case m.data[0] == r.next && r.length > 0:
		r.length, r.next = r.length+copy(r.packet[r.length:], m.data[1:frameBytes]), r.next+1
	default:
		r.length = 0
	}
	return r.length >= fixBytes
}

// gnssPosition reads PGN 129029: sequence, date, time, latitude, longitude, altitude, and the kind of fix.
// Its Method holds for the sender's 129025 and 129026 too, which have none. It is the fix only where no 129025 is sent.
func (d *Decoder) gnssPosition(m message) {
	const noFix, firstReckoned, lastReckoned, degPerStep = 0, 6, 8, 1e-16
	r := d.receiver(m.sender)
	if d.sentence.Partial = !r.join(m); d.sentence.Partial {
		return
	}
	whole, method, rapid := message{data: [fixBytes]byte(r.packet[:])}, r.packet[31]>>4, r.rapid
	r.length, r.rapid, r.reckoned = 0, false, method >= firstReckoned && method <= lastReckoned
	if d.sentence.Artificial = r.reckoned; method == noFix {
		return
	}
	if ofDayS := whole.unsigned32(3) / 1e4; ofDayS <= dayS && !math.IsNaN(whole.unsigned16(1)) {
		d.sentence.TimeOfDayS, d.sentence.DateS = ofDayS, whole.unsigned16(1)*dayS
	}
	if !rapid {
		d.place(float64(int64(binary.LittleEndian.Uint64(whole.data[7:])))*degPerStep, float64(int64(binary.LittleEndian.Uint64(whole.data[15:])))*degPerStep)
	}
}

// BusClock gives the fixes of one NMEA 2000 bus, which carry no time, the UTC of their arrival. It goes by the
// fix's own sender, or else by the first that sends a time. The zero value knows no time.
type BusClock struct {
	senders map[string]*senderClock
	first   string
}

// senderClock is a time message that came as quickly as any has lately.
type senderClock struct {
	utcS    float64
	atMs    int64
	awaited bool // no fix has followed it yet
}

// Tag takes each message with its stamp, which is 0 in a bare log.
func (c *BusClock) Tag(s *Sentence, unixMs int64) {
	// A fix within sameEpochMs is the one that the time was sent with.
	const sameEpochMs, staleMs = 50, 60_000
	if utcS := s.DateS + s.TimeOfDayS; !math.IsNaN(utcS) {
		c.hear(s.Sender, utcS, unixMs)
		return
	}
	if len(s.Readings) == 0 || s.Readings[0].Channel < Latitude || s.Readings[0].Channel > Course {
		return
	}
	for _, own := range [2]*senderClock{c.senders[s.Sender], c.senders[c.first]} {
		if own == nil || unixMs < own.atMs || unixMs > own.atMs+2*staleMs {
			continue
		}
		sinceMs, isPosition := unixMs-own.atMs, s.Readings[0].Channel == Latitude
		if sinceMs <= sameEpochMs && own.awaited && isPosition {
			own.atMs, sinceMs = unixMs, 0
		} else if sinceMs <= sameEpochMs && !isPosition {
			sinceMs = 0
		}
		utcS := own.utcS + float64(sinceMs)/1000
		s.DateS, own.awaited = math.Floor(utcS/dayS)*dayS, own.awaited && !isPosition
		s.TimeOfDayS = math.Round((utcS-s.DateS)*1000) / 1000
		return
	}
}

// hear takes a time only if it is not behind what the last one and the stamps give: many senders cut theirs to whole
// seconds, or repeat it. A clock that has really gone back is followed in the end.
func (c *BusClock) hear(sender string, utcS float64, unixMs int64) {
	const jitterS, stepS, patienceMs = 0.02, 3, 60_000
	if c.senders == nil {
		c.senders = map[string]*senderClock{}
	}
	if own := c.senders[sender]; own != nil && unixMs >= own.atMs && unixMs < own.atMs+patienceMs {
		if behindS := own.utcS + float64(unixMs-own.atMs)/1000 - utcS; behindS > jitterS && behindS < stepS {
			return
		}
	}
	if first := c.senders[c.first]; first == nil || unixMs > first.atMs+2*patienceMs {
		c.first = sender
	}
	c.senders[sender] = &senderClock{utcS, unixMs, true}
}
