package nmea

import "math"

// $WIMWV,42.0,R,7.5,N,A*17: angle from the bow, relative or true, speed, unit.
func (d *Decoder) mwv() {
	unitMps := math.NaN()
	switch d.letter(4) {
	case 'N':
		unitMps = knotMps
	case 'K':
		unitMps = kmhMps
	case 'M':
		unitMps = 1
	case 'S':
		unitMps = 5280 * footM / 3600
	}
	const maxWindMps = 100
	switch {
	case !d.valid(5):
	case d.letter(2) == 'R':
		d.bearing(ApparentWindAngle, d.number(1))
		d.add(ApparentWindSpeed, 0, d.number(3)*unitMps, 0, maxWindMps)
	case d.letter(2) == 'T':
		d.add(TrueWindSpeed, 0, d.number(3)*unitMps, 0, maxWindMps)
	}
}
