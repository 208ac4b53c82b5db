package nmea

import (
	"bytes"
	"math"
)

// Measurement is one of an XDR's values.
type Measurement struct {
	Type, Unit byte // such as A and D for an angle in degrees; 0 where empty
	Name       []byte
	Value      float64
}

// Measurements gives those of the last sentence, if that was an XDR such as $IIXDR,A,-12.5,D,RUDDER*6E.
func (d *Decoder) Measurements(yield func(Measurement) bool) {
	if address := d.field(0); len(address) != 5 || string(address[2:]) != "XDR" {
		return
	}
	for i := 1; i+3 < d.count; i++ {
		// Each group is told by its shape, since a stray field may break the fours.
		if len(d.field(i)) > 1 || len(d.field(i+2)) > 1 && math.IsNaN(d.number(i+1)) || len(d.field(i+3)) == 0 || len(d.field(i+1)) > 0 && math.IsNaN(d.number(i+1)) {
			continue
		}
		if !yield(Measurement{d.letter(i), d.letter(i + 2), d.field(i + 3), d.number(i + 1)}) {
			return
		}
		i += 3
	}
}

// Transducers passes the name and value of each of the Measurements.
func (d *Decoder) Transducers(each func(name []byte, value float64)) {
	for m := range d.Measurements {
		each(m.Name, m.Value)
	}
}

// $YXXDR,A,0.19,D,Pitch,A,0.34,D,Roll*3B
func (d *Decoder) xdr() {
	for i := 4; i < d.count; i++ {
		if name := d.field(i); (bytes.EqualFold(name, []byte("roll")) || bytes.EqualFold(name, []byte("heel"))) && d.letter(i-3) == 'A' && d.letter(i-1) == 'D' {
			d.heel(d.number(i - 2))
			return
		}
	}
}
