package nmea

import "math"

const maxSpeedMps = 400

// fixMode applies a mode letter and reports whether there is a fix.
func (d *Decoder) fixMode(mode byte) bool {
	d.sentence.Artificial = mode == 'S' || mode == 'M' || mode == 'E'
	return mode != 'N'
}

// position reads the four fields from i on; half a position is none.
func (d *Decoder) position(i int) {
	if i+3 >= d.count {
		return
	}
	if text := d.text[d.starts[i]:d.ends[i+3]]; !d.lastPosition.is(text) {
		d.lastPosition.keep(text, d.signed(i, d.degrees(i), 'N', 'S'), d.signed(i+2, d.degrees(i+2), 'E', 'W'))
	}
	d.place(d.lastPosition.values[0], d.lastPosition.values[1])
}

func (d *Decoder) place(latitude, longitude float64) {
	if math.Abs(latitude) <= 90 && math.Abs(longitude) <= 180 {
		d.add(Latitude, 0, latitude, -90, 90)
		d.add(Longitude, 0, longitude, -180, 180)
	}
}

// $GNRMC,101500.00,A,5150.1000,N,00552.2000,E,7.0,87.0,150626,,,A,V*01
func (d *Decoder) rmc() {
	if d.letter(2) != 'A' || !d.fixMode(d.letter(12)) {
		return
	}
	d.sentence.TimeOfDayS = d.timeOfDay(1)
	if text := d.field(9); len(text) == 6 {
		if !d.lastDate.is(text) {
			d.lastDate.keep(text, dateOf(d.number(9)), 0)
		}
		d.sentence.DateS = d.lastDate.values[0]
	}
	d.position(3)
	d.add(GroundSpeed, 0, d.number(7)*knotMps, 0, maxSpeedMps)
	d.bearing(Course, d.number(8))
}

func dateOf(ddmmyy float64) float64 {
	if n := int(ddmmyy); ddmmyy >= 0 {
		return midnight(float64(n%100), float64(n/100%100), float64(n/10000))
	}
	return math.NaN()
}

// $GPGGA,101500,5150.1000,N,00552.2000,E,2,14,0.8,21.4,M,46.9,M,,*75
func (d *Decoder) gga() {
	quality := d.number(6)
	if !(quality >= 1) {
		return
	}
	d.sentence.Artificial = quality >= 6 && quality <= 8
	d.sentence.TimeOfDayS = d.timeOfDay(1)
	d.position(2)
}

// $GPGLL,5012.790800,N,00806.879600,W,130711,A,D*5B
func (d *Decoder) gll() {
	if !d.valid(6) || !d.fixMode(d.letter(7)) {
		return
	}
	d.sentence.TimeOfDayS = d.timeOfDay(5)
	d.position(1)
}

// $GNGNS,101500.00,5150.1000,N,00552.2000,E,NA,12,0.8,21.4,46.9,,,V*1F
func (d *Decoder) gns() {
	best := byte('N') // one letter for each constellation: any true fix will do
	for _, mode := range d.field(6) {
		if mode != 'N' && (best == 'N' || best == 'S' || best == 'M' || best == 'E') {
			best = mode
		}
	}
	if d.fixMode(best) {
		d.sentence.TimeOfDayS = d.timeOfDay(1)
		d.position(2)
	}
}

// $GPVTG,87.0,T,,M,7.0,N,13.0,K,A*07, or the early form without letters: $GPVTG,87.0,85.0,7.0,13.0*65
func (d *Decoder) vtg() {
	knots, kmh := 5, 7
	if d.count == 5 && d.letter(2) != 'T' {
		knots, kmh = 3, 4
	}
	if d.fixMode(d.letter(9)) {
		d.add(GroundSpeed, 0, either(d.number(knots)*knotMps, d.number(kmh)*kmhMps), 0, maxSpeedMps)
		d.bearing(Course, d.number(1))
	}
}

// $GPZDA,130711,01,06,2011,01,00*49
func (d *Decoder) zda() {
	d.sentence.TimeOfDayS = d.timeOfDay(1)
	d.sentence.DateS = midnight(d.number(4), d.number(3), d.number(2))
}
