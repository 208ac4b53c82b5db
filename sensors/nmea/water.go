package nmea

const (
	footM     = 0.3048
	fathomM   = 1.8288
	maxDepthM = 12000
)

// $VDVBW,7.0,0.1,A,9.8,0.1,A*57
func (d *Decoder) vbw() {
	if d.valid(3) {
		d.add(WaterSpeed, 0, d.number(1)*knotMps, -maxSpeedMps, maxSpeedMps)
	}
}

// $VWVHW,287.0,T,,M,7.0,N,13.0,K*42
func (d *Decoder) vhw() {
	d.add(WaterSpeed, 0, either(d.number(5)*knotMps, d.number(7)*kmhMps), 0, maxSpeedMps)
}

// $SDDPT,3.4,0.6*56
func (d *Decoder) dpt() {
	d.add(Depth, 0, d.number(1), 0, maxDepthM)
	if len(d.sentence.Readings) > 0 {
		d.add(DepthOffset, 0, d.number(2), -100, 100)
	}
}

// $SDDBT,11.2,f,3.4,M,1.9,F*3B
func (d *Decoder) dbt() {
	d.add(Depth, 0, either(d.number(3), either(d.number(1)*footM, d.number(5)*fathomM)), 0, maxDepthM)
}
