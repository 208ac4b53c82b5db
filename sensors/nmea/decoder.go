package nmea

import (
	"bytes"
	"math"
)

// maxFields covers every field that is read; later ones are ignored.
const maxFields = 41

// Decoder finds the sentences in a line. It does not allocate. The zero value is ready for use.
type Decoder struct {
	rest              []byte
	noChecksum        bool
	damaged           bool
	text              []byte             // from the sentence's first character on
	starts, ends      [maxFields + 1]int // of each field in text
	count, addressEnd int
	sentence          Sentence
	readings          [8]Reading

	lastTime, lastDate, lastPosition memo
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

func (d *Decoder) decode() *Sentence {
	s := &d.sentence // field by field, since a whole struct is copied slowly
	s.Talker, s.TimeOfDayS, s.DateS, s.Artificial, s.Simulated, s.Readings = [2]byte{}, math.NaN(), math.NaN(), false, false, d.readings[:0]
	address := d.text[1:d.addressEnd]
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
