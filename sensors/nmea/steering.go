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
	if d.valid(2) {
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
		if i := 1 + 2*int(number); d.valid(i + 1) {
			d.add(channel, number, d.number(i), -180, 180)
		}
	}
}

// $HEHDT,287.0,T*22
func (d *Decoder) hdt() { d.bearing(Heading, d.number(1)) }

// $HETHS,287.0,A*20
func (d *Decoder) ths() {
	mode := d.letter(2)
	if d.sentence.Artificial = mode == 'S' || mode == 'M' || mode == 'E'; d.valid(2) || d.sentence.Artificial {
		d.bearing(Heading, d.number(1))
	}
}

// $HCHDG,2.0,4.0,W,1.0,E*57: sensor heading, deviation, variation.
func (d *Decoder) hdg() {
	d.magnetic(d.number(1), d.signed(2, d.number(2), 'E', 'W'), d.signed(4, d.number(4), 'E', 'W'))
}

// magnetic adds a compass's heading, which is true only with a variation. East is positive.
func (d *Decoder) magnetic(sensorDeg, deviationDeg, variationDeg float64) {
	if !(sensorDeg >= 0 && sensorDeg <= 360) {
		return
	}
	if magneticDeg := sensorDeg + either(deviationDeg, 0) + 720; math.IsNaN(variationDeg) {
		d.bearing(MagneticHeading, math.Mod(magneticDeg, 360))
	} else {
		d.bearing(Heading, math.Mod(magneticDeg+variationDeg, 360))
	}
}

// $HCHDM,85.0,M*14
func (d *Decoder) hdm() { d.bearing(MagneticHeading, d.number(1)) }

// $AGHTD,V,10.0,R,S,N,,,,,90.0,,,T,A,A,A,87.5: the ordered rudder, and the heading. Fields 9 and 10 are only wished for.
func (d *Decoder) htd() {
	if angle := d.number(2); angle == 0 {
		d.add(RudderOrder, 0, 0, 0, 0)
	} else {
		d.add(RudderOrder, 0, d.signed(2, math.Abs(angle), 'R', 'L'), -180, 180)
	}
	if d.letter(13) == 'T' {
		d.bearing(Heading, d.number(17))
	} else {
		d.bearing(MagneticHeading, d.number(17))
	}
}

// $PFEC,GPatt,294.7,-02.5,+00.4: heading, pitch, roll.
func (d *Decoder) gpatt() {
	d.bearing(Heading, d.number(2))
	d.heel(d.number(4))
}

// $PSAT,HPR,235410.50,89.58,3.35,,N: time, heading, pitch, roll, and N from GNSS or G from the gyro.
func (d *Decoder) hpr() {
	d.bearing(Heading, d.number(3))
	d.heel(d.number(5))
}

func (d *Decoder) heel(degrees float64) { d.add(Heel, 0, degrees, -90, 90) }
