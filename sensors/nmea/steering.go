package nmea

import "math"

// bearing adds a direction; 360 is north too.
func (d *Decoder) bearing(channel Channel, degrees float64) {
	if degrees == 360 {
		degrees = 0
	}
	d.add(channel, 0, degrees, 0, 360)
}

// $TIROT,-12.4,A*21
func (d *Decoder) rot() {
	if d.letter(2) != 'V' {
		d.add(RateOfTurn, 0, d.number(1), -9999, 9999)
	}
}

// $IIRSA,20.1,A,19.8,A*43
func (d *Decoder) rsa() { d.rudders(Rudder) }

// $AGROR,20.0,A,,V,B*2C
func (d *Decoder) ror() { d.rudders(RudderOrder) }

// rudders reads the starboard or single rudder as number 0 and the port one as 1.
func (d *Decoder) rudders(channel Channel) {
	for number := range uint8(2) {
		if i := 1 + 2*int(number); d.letter(i+1) != 'V' {
			d.add(channel, number, d.number(i), -180, 180)
		}
	}
}

// $HEHDT,287.0,T*22
func (d *Decoder) hdt() { d.bearing(Heading, d.number(1)) }

// $HETHS,287.0,A*20
func (d *Decoder) ths() {
	if mode := d.letter(2); mode != 'V' {
		d.sentence.Artificial = mode == 'S' || mode == 'M' || mode == 'E'
		d.bearing(Heading, d.number(1))
	}
}

// $HCHDG,2.0,4.0,W,1.0,E*57: sensor heading, deviation, variation.
func (d *Decoder) hdg() {
	magnetic := d.number(1)
	if !(magnetic >= 0 && magnetic <= 360) {
		return
	}
	magnetic += either(d.signed(2, d.number(2), 'E', 'W'), 0)
	if variation := d.signed(4, d.number(4), 'E', 'W'); !math.IsNaN(variation) {
		d.bearing(Heading, math.Mod(magnetic+variation+720, 360))
	} else {
		d.bearing(MagneticHeading, math.Mod(magnetic+720, 360))
	}
}
