package nmea

import (
	"bytes"
	"math"
)

// maxFields covers every field that is read; later ones are ignored.
const maxFields = 41

// Decoder finds the sentences in a line. It does not allocate. The zero value is ready for use.
type Decoder struct {
	rest       []byte
	noChecksum bool
	damaged    bool
	fields     [maxFields][]byte
	count      int
	sentence   Sentence
	readings   [8]Reading
}

// Start begins a line. With noChecksum, a sentence that ends without a checksum is accepted.
func (d *Decoder) Start(line []byte, noChecksum bool) {
	d.rest, d.noChecksum, d.damaged = line, noChecksum, false
}

// Damaged reports whether anything so far in the line was not a sound sentence.
func (d *Decoder) Damaged() bool { return d.damaged }

// Next returns the line's next sound sentence, valid until the next call, or nil after the last.
func (d *Decoder) Next() *Sentence {
	for len(d.rest) > 0 {
		switch d.rest[0] {
		case '$', '!':
			if d.split() {
				return d.decode()
			}
			d.damaged = true
		case '\\':
			d.skipTagBlock()
		case ' ', '\t':
			d.rest = d.rest[1:]
		default:
			d.rest, d.damaged = d.rest[1:], true
		}
	}
	return nil
}

func (d *Decoder) skipTagBlock() {
	end := bytes.IndexAny(d.rest[1:], `\$`)
	if end < 0 || d.rest[1+end] != '\\' {
		d.rest, d.damaged = d.rest[1:], true
		return
	}
	d.rest = d.rest[end+2:]
}

// split cuts the sentence at the head of rest into fields and checks its sum.
func (d *Decoder) split() bool {
	text, start, sum := d.rest, 1, byte(0)
	d.count = 0
	for i := 1; i < len(text); i++ {
		c := text[i]
		switch {
		case c > ',' && c < 0x7f:
		case c == ',':
			d.addField(text[start:i])
			start = i + 1
		case c == '*':
			d.addField(text[start:i])
			if i+2 < len(text) && hexDigit(text[i+1])<<4|hexDigit(text[i+2]) == int(sum) {
				d.rest = text[i+3:]
				return true
			}
			d.rest = text[i+1:]
			return false
		case c == '$' || c == '!' || c < ' ' || c >= 0x7f:
			// A cut sentence: a whole one may start here. A NUL would leave the sum unchanged.
			d.rest = text[i:]
			return false
		}
		sum ^= c
	}
	d.addField(text[start:])
	d.rest = nil
	return d.noChecksum && d.count > 1
}

func (d *Decoder) addField(field []byte) {
	if d.count < maxFields {
		d.fields[d.count] = field
		d.count++
	}
}

func hexDigit(c byte) int {
	switch {
	case c >= '0' && c <= '9':
		return int(c - '0')
	case c|0x20 >= 'a' && c|0x20 <= 'f':
		return int(c|0x20-'a') + 10
	}
	return 0x100
}

func (d *Decoder) decode() *Sentence {
	d.sentence = Sentence{TimeOfDayS: math.NaN(), DateS: math.NaN(), Readings: d.readings[:0]}
	address := d.fields[0]
	if len(address) != 5 {
		return &d.sentence
	}
	d.sentence.Talker = [2]byte(address)
	if address[0] == 'P' { // proprietary: PGRMC is no RMC
		d.sentence.Simulated = string(address) == "PNVTS"
	} else if decode := decoderFor(address[2:]); decode != nil {
		decode(d)
	}
	return &d.sentence
}

func decoderFor(formatter []byte) func(*Decoder) {
	switch string(formatter) {
	case "RMC":
		return (*Decoder).rmc
	case "GGA":
		return (*Decoder).gga
	case "GLL":
		return (*Decoder).gll
	case "GNS":
		return (*Decoder).gns
	case "VTG":
		return (*Decoder).vtg
	case "ZDA":
		return (*Decoder).zda
	case "ROT":
		return (*Decoder).rot
	case "RSA":
		return (*Decoder).rsa
	case "ROR":
		return (*Decoder).ror
	case "HDT":
		return (*Decoder).hdt
	case "THS":
		return (*Decoder).ths
	case "HDG":
		return (*Decoder).hdg
	case "RPM":
		return (*Decoder).rpm
	case "ETL":
		return (*Decoder).etl
	case "PRC":
		return (*Decoder).prc
	case "VBW":
		return (*Decoder).vbw
	case "VHW":
		return (*Decoder).vhw
	case "TRC":
		return (*Decoder).trc
	case "TRD":
		return (*Decoder).trd
	case "MWV":
		return (*Decoder).mwv
	case "DPT":
		return (*Decoder).dpt
	case "DBT":
		return (*Decoder).dbt
	}
	return nil
}

// add keeps a reading that lies within what the quantity can be. NaN lies within nothing.
func (d *Decoder) add(channel Channel, number uint8, value, low, high float64) {
	if value >= low && value <= high {
		d.sentence.Readings = append(d.sentence.Readings, Reading{channel, number, value + 0})
	}
}
