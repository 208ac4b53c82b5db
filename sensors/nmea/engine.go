package nmea

// $ERRPM,S,0,250.4,,A*7B: shaft or engine, number, rev/min, pitch.
func (d *Decoder) rpm() {
	if !d.valid(5) {
		return
	}
	switch d.letter(1) {
	case 'S':
		d.add(ShaftSpeed, d.unit(2), d.number(3), -20000, 20000)
	case 'E':
		d.add(EngineSpeed, d.unit(2), d.number(3), -20000, 20000)
	default:
		return
	}
	d.add(Pitch, d.unit(2), d.number(4), -120, 120)
}

// $ERETL,,O,14,30,B,0*71: 00 is stop, 01 to 05 ahead, 11 to 15 astern.
func (d *Decoder) etl() {
	if d.letter(2) == 'A' { // the engine room's answer is no order
		return
	}
	if position := d.number(3); position >= 11 {
		d.add(EngineOrder, d.unit(6), (10-position)/5, -1, 0)
	} else {
		d.add(EngineOrder, d.unit(6), position/5, 0, 1)
	}
}

// $RCPRC,78.1,A,,V,,V,B,0*73. The older form has no location before the engine's number.
func (d *Decoder) prc() {
	if d.valid(2) {
		d.add(EngineOrder, d.unit(min(8, max(7, d.count-1))), d.number(1)/100, -1, 1)
	}
}

// $RCTRC,2,80.0,P,,V,180.0,B,C*50: thruster, speed in percent or rev/min, pitch in percent or degrees, azimuth.
func (d *Decoder) trc() { d.thruster(ThrusterOrder, AzimuthOrder, PitchOrder, PitchOrder) }

// $RCTRD,2,79.6,P,,V,178.4*55
func (d *Decoder) trd() { d.thruster(ThrusterSpeed, Azimuth, Pitch, PitchAngle) }

func (d *Decoder) thruster(speed, azimuth, pitchPercent, pitchDeg Channel) {
	if d.letter(3) != 'V' {
		d.add(speed, d.unit(1), d.number(2), -20000, 20000)
	}
	d.add(azimuth, d.unit(1), d.number(6), -180, 360)
	switch d.letter(5) {
	case 'P':
		d.add(pitchPercent, d.unit(1), d.number(4), -120, 120)
	case 'D':
		d.add(pitchDeg, d.unit(1), d.number(4), -90, 90)
	}
}
