package nmea

// Transducers passes the name and value of each measurement in the last sentence, if that was an XDR
// such as $IIXDR,A,-12.5,D,RUDDER*6E.
func (d *Decoder) Transducers(each func(name []byte, value float64)) {
	if address := d.field(0); len(address) != 5 || string(address[2:]) != "XDR" {
		return
	}
	for i := 1; i+3 < d.count; i += 4 {
		each(d.field(i+3), d.number(i+1))
	}
}
