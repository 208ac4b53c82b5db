package wiring

import (
	"cmp"
	"math"
	"slices"

	"navtrial/sensors/nmea"
)

const (
	// staleMs without a contact's state makes it unknown.
	staleMs = 5000
	// nominalRPM stands for a shaft in gear whose speed nothing gives.
	nominalRPM = 100
	// A contact reads 0 or 1, or a voltage scaled to that.
	closedAbove = 0.5
	// A rudder propeller at abeamDeg pushes neither ahead nor astern. An order below restingSpeed, in rev/min or %, is stop.
	abeamDeg, restingSpeed = 90, 3
	restingPitch           = 1.5 // likewise, in degrees or %
)

// drives derives orders, shaft speeds and rudder angles from contacts and rudder propellers.
type drives struct {
	signals  []signal
	contacts map[nmea.Reading]contact // by channel and number
	engineMs map[uint8]int64          // when each engine last gave its speed
	// When any thruster was first heard, and one at the stern last.
	thrustersMs, sternMs int64
}

type contact struct {
	closed bool
	atMs   int64
}

func newDrives(signals []signal) drives {
	return drives{signals: signals, contacts: map[nmea.Reading]contact{}, engineMs: map[uint8]int64{}}
}

// derive takes the contacts out of the wiring's readings, and adds what follows from them.
func (d *drives) derive(w *Wiring, source string, unixMs int64) {
	ofThruster := isThruster(w.out.Readings)
	if !ofThruster && !slices.ContainsFunc(w.out.Readings, func(r nmea.Reading) bool {
		return r.Channel == nmea.EngineSpeed || r.Channel == nmea.Gear || r.Channel >= orderAhead
	}) {
		return
	}
	readings, delaysS := slices.Clone(w.out.Readings), slices.Clone(w.delaysS)
	w.begin(w.out)
	for _, r := range readings {
		if r.Channel >= orderAhead {
			d.contacts[nmea.Reading{Channel: r.Channel, Number: r.Number}] = contact{r.Value > closedAbove, unixMs}
		} else if r.Channel == nmea.Gear {
			d.contacts[nmea.Reading{Channel: gearAhead, Number: r.Number}] = contact{r.Value > 0, unixMs}
			d.contacts[nmea.Reading{Channel: gearAstern, Number: r.Number}] = contact{r.Value < 0, unixMs}
		} else if r.Channel == nmea.EngineSpeed {
			d.engineMs[r.Number] = unixMs
		}
	}
	for i, r := range readings {
		add := func(channel nmea.Channel, value float64) {
			if !math.IsNaN(value) {
				w.add(nmea.Reading{Channel: channel, Number: r.Number, Value: value}, delaysS[i])
			}
		}
		switch r.Channel {
		case orderAhead, orderStop, orderAstern:
			add(nmea.EngineOrder, d.position(orderAhead, orderStop, orderAstern, r.Number, unixMs))
		case gearAhead, gearAstern, nmea.Gear:
			if !d.hasEngineSpeed(r.Number, unixMs) {
				add(nmea.Gear, d.gear(r.Number, unixMs))
				add(nmea.ShaftSpeed, nominalRPM*d.gear(r.Number, unixMs))
			}
		case nmea.EngineSpeed: // behind a gearbox it never reverses
			add(r.Channel, r.Value)
			add(nmea.Gear, d.gear(r.Number, unixMs))
			add(nmea.ShaftSpeed, math.Abs(r.Value)*d.gear(r.Number, unixMs))
		case nmea.Azimuth, nmea.AzimuthOrder:
			add(r.Channel, r.Value)
			d.thruster(r, readings, unixMs, add, func(channel nmea.Channel, deg float64) {
				at := len(w.delaysS)
				if w.calibrate(source, nmea.Reading{Channel: channel, Value: deg}); len(w.delaysS) > at {
					w.delaysS[at] = max(w.delaysS[at], delaysS[i])
				}
			})
		case nmea.Pitch: // a thruster's is not the main propeller's
			if !ofThruster {
				add(r.Channel, r.Value)
			}
		default:
			add(r.Channel, r.Value)
		}
	}
}

// concern reports whether some readings are a gearbox's, or those of an engine that has one.
func (d *drives) concern(readings []nmea.Reading) bool {
	return len(readings) > 0 && (readings[0].Channel == nmea.Gear || readings[0].Channel == nmea.EngineSpeed && len(d.contacts) > 0)
}

func isThruster(readings []nmea.Reading) bool {
	return slices.ContainsFunc(readings, func(r nmea.Reading) bool { return r.Channel >= nmea.Azimuth && r.Channel <= nmea.PitchOrder })
}

func (d *drives) hasEngineSpeed(number uint8, nowMs int64) bool {
	for engine, atMs := range d.engineMs {
		if nowMs-atMs <= staleMs && (engine == number || number == 0) {
			return true
		}
	}
	return false
}

// gear is 1 ahead, 0 in neutral, -1 astern, or NaN. Contacts with no number serve every engine.
func (d *drives) gear(number uint8, nowMs int64) float64 {
	if own := d.position(gearAhead, 0, gearAstern, number, nowMs); !math.IsNaN(own) {
		return own
	}
	return d.position(gearAhead, 0, gearAstern, 0, nowMs)
}

// position reads a lever from those of its contacts that are wired.
func (d *drives) position(ahead, stop, astern nmea.Channel, number uint8, nowMs int64) float64 {
	read := func(channel nmea.Channel) (closed, wired bool) {
		c, wired := d.contacts[nmea.Reading{Channel: channel, Number: number}]
		return c.closed, wired && nowMs-c.atMs <= staleMs
	}
	isAhead, aheadWired := read(ahead)
	isStop, stopWired := read(stop)
	switch isAstern, asternWired := read(astern); {
	case !aheadWired && !stopWired && !asternWired || isAhead && isAstern:
		return math.NaN()
	case isAstern:
		return -1
	case isStop || aheadWired && !isAhead:
		return 0
	}
	return 1
}

// thruster reads a rudder propeller whose zero is entered. Its azimuth acts like a pitch that falls from
// full ahead to none at 90°, and to full astern at 180°. The first one entered gives the rudder angle.
func (d *drives) thruster(azimuth nmea.Reading, readings []nmea.Reading, nowMs int64, add, steer func(nmea.Channel, float64)) {
	const fullPitchDeg = 30 // only the share of the approach's pitch counts
	entered := slices.DeleteFunc(slices.Clone(d.signals), func(s signal) bool { return s.channel != nmea.Azimuth || s.Ignore })
	rank := slices.IndexFunc(entered, func(s signal) bool { return s.Number == nil || s.number() == azimuth.Number })
	if propels := d.propels(azimuth.Number, nowMs); rank < 0 || entered[rank].Number == nil && !propels {
		return
	}
	value := func(channel nmea.Channel, otherwise float64) float64 {
		if i := slices.IndexFunc(readings, func(r nmea.Reading) bool { return r.Channel == channel && r.Number == azimuth.Number }); i >= 0 {
			return readings[i].Value
		}
		return otherwise
	}
	deg := math.Remainder(azimuth.Value, 360)
	rudder, ahead := nmea.Rudder, 1-math.Abs(deg)/abeamDeg
	if azimuth.Channel == nmea.AzimuthOrder {
		rudder = nmea.RudderOrder
		if speed, pitch := value(nmea.ThrusterOrder, nominalRPM), value(nmea.PitchOrder, 100); math.Abs(speed) < restingSpeed || math.Abs(pitch) < restingPitch {
			add(nmea.EngineOrder, 0)
		} else {
			add(nmea.EngineOrder, math.Copysign(1, ahead*speed*pitch))
		}
	} else {
		add(nmea.ShaftSpeed, value(nmea.ThrusterSpeed, nominalRPM))
		add(nmea.Pitch, ahead*value(nmea.Pitch, 100*value(nmea.PitchAngle, fullPitchDeg)/fullPitchDeg))
	}
	if rank == 0 && math.Abs(deg) <= abeamDeg {
		steer(rudder, deg)
	}
}

// propels reports whether a thruster that no signal names drives the vessel. Even numbers are at the
// stern; an odd one is at the bow, unless it proves to be alone.
func (d *drives) propels(number uint8, nowMs int64) bool {
	const aloneAfterMs, goneAfterMs = 2500, 60_000
	if d.thrustersMs = cmp.Or(d.thrustersMs, nowMs); number%2 == 0 {
		d.sternMs = nowMs
		return true
	}
	return nowMs-d.thrustersMs > aloneAfterMs && (d.sternMs == 0 || nowMs-d.sternMs > goneAfterMs)
}
