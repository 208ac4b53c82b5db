package nmea

import "bytes"

const frameBytes = 8

// message is one NMEA 2000 frame, or the start of a longer message.
type message struct {
	pgn    uint32
	sender uint8
	data   [fixBytes]byte
	length int
}

// parseFrame reads the forms in which gateways and loggers write a message as a line of text.
func parseFrame(line []byte) (m message, is bool) {
	const shortest = len("(0) c 09F11323#")
	if line = bytes.TrimSpace(line); len(line) < shortest {
		return m, false
	}
	first, rest, _ := bytes.Cut(line, []byte(" "))
	second, rest, _ := bytes.Cut(rest, []byte(" "))
	switch {
	case line[0] == '(' && first[len(first)-1] == ')': // candump: (1781518500.030000) can0 09F11323#012BBDFBFFFFFFFF
		identifier, data, cut := bytes.Cut(rest, []byte("#"))
		data, _, _ = bytes.Cut(data, []byte(" ")) // a direction may follow
		return m, cut && m.identify(identifier) && m.fill(data, 0)
	case line[0]-'0' > 9:
		return m, false
	case (string(second) == "R" || string(second) == "T") && bytes.Count(first, []byte(":")) == 2: // Yacht Devices: 10:15:00.030 R 09F11323 01 2B BD FB FF FF FF FF
		identifier, data, _ := bytes.Cut(rest, []byte(" "))
		return m, m.identify(identifier) && m.fill(data, ' ')
	}
	return m, m.readPlain(line)
}

// IsFrame reports whether a line is an NMEA 2000 message in a form that begins with its own time.
func IsFrame(line []byte) bool {
	_, is := parseFrame(line)
	return is
}

// readPlain reads canboat's form: time, priority, PGN, sender, destination, length, bytes.
//
//	2026-06-15T10:15:00.030Z,2,127251,35,255,8,01,2b,bd,fb,ff,ff,ff,ff
func (m *message) readPlain(line []byte) bool {
	field, line, _ := bytes.Cut(line, []byte(","))
	if !isOneTime(field) {
		return false
	}
	var head [5]int64
	for i, most := range [5]int64{7, 1<<18 - 1, 255, 255, 1785} {
		var digits int
		field, line, _ = bytes.Cut(line, []byte(","))
		if head[i], digits = appendDigits(0, field); digits == 0 || digits > 6 || digits < len(field) || head[i] > most {
			return false
		}
	}
	m.pgn, m.sender = uint32(head[1]), uint8(head[2])
	return m.fill(line, ',') && int64(m.length) == head[4]
}

// isOneTime tells canboat's first field from that of our own form, where a stamp and a source stand before it.
func isOneTime(field []byte) bool {
	colons := bytes.Count(field, []byte(":")) // a zone may have the third
	return colons >= 1 && colons <= 3 && bytes.Count(field, []byte(" ")) <= 1 && !bytes.ContainsAny(field, "\t;")
}

// identify reads the 29-bit identifier.
func (m *message) identify(text []byte) bool {
	const firstBroadcastFormat = 240
	identifier, is := hexNumber(text, 8)
	if m.pgn, m.sender = identifier>>8&(1<<18-1), uint8(identifier); m.pgn>>8&0xff < firstBroadcastFormat {
		m.pgn &^= 0xff // that byte is the destination
	}
	return is && identifier < 1<<29
}

func hexNumber(text []byte, digits int) (number uint32, is bool) {
	for _, c := range text {
		if hexDigit(c) > 15 {
			return 0, false
		}
		number = number<<4 | uint32(hexDigit(c))
	}
	return number, len(text) == digits
}

// fill reads pairs of hex digits, with a separator between them unless that is 0.
func (m *message) fill(text []byte, separator byte) bool {
	for len(text) > 0 {
		value, is := hexNumber(text[:min(2, len(text))], 2)
		if !is {
			return false
		}
		if m.length < len(m.data) {
			m.data[m.length] = byte(value)
		}
		if m.length, text = m.length+1, text[2:]; separator != 0 && len(text) > 0 {
			if text[0] != separator {
				return false
			}
			text = text[1:]
		}
	}
	return true
}

// $PCDIN,01F113,00000000,23,012BBDFBFFFFFFFF*56: PGN, the gateway's counter, sender, data.
func (d *Decoder) pcdin() {
	pgn, isPGN := hexNumber(d.field(1), 6)
	sender, isSender := hexNumber(d.field(3), 2)
	if m := (message{pgn: pgn, sender: uint8(sender)}); isPGN && isSender && m.fill(d.field(4), 0) {
		d.decodeMessage(m)
	} else {
		d.damaged = true
	}
}
