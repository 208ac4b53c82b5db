package simulate

import (
	"cmp"
	"fmt"
	"math"
)

// Wiring is how the instruments reach the PC. The zero value gives each a port of its own that takes no time, and fine digits.
type Wiring struct {
	RateStepDegMin, RudderStepDeg, HeadingStepDeg float64

	Baud     float64
	USBBeatS float64 // on which an adapter hands over what it has received

	RateFromCompass bool // one device sends the heading and the rate of turn
	Analogue        bool // one module reads the rate of turn, the rudder and the shaft as voltages
	ReadsEngine     bool // the tachometer is the engine's, not the shaft's
	GearContacts    bool
}

func stepped(value, step float64) float64 {
	if step == 0 {
		return value
	}
	return math.Round(value/step)*step + 0
}

// transmitted is a sentence as its first byte arrives, after those before it on its port.
func (b *bridge) transmitted(s Sentence) Sentence {
	const bitsPerByte = 10
	if b.Baud > 0 {
		s.AtS = max(s.AtS, b.busyUntilS[s.Source])
		b.busyUntilS[s.Source] = s.AtS + float64(len(s.Text)+2)*bitsPerByte/b.Baud
	}
	if b.USBBeatS > 0 {
		s.AtS = math.Ceil(s.AtS/b.USBBeatS) * b.USBBeatS
	}
	return s
}

func (b *bridge) rudderRead(v *vessel) float64 {
	return v.rudderDeg*cmp.Or(b.RudderScale, 1) + b.RudderZeroDeg + b.noise(b.RudderNoiseDeg)
}

func (b *bridge) shaftRead(v *vessel) float64 {
	return b.tachometer(v.shaft) * v.craft.ShaftRPM * (1 + b.noise(0.003))
}

// analogueInputs is millivolts, in the steps of a 12-bit module.
func (b *bridge) analogueInputs(now float64, v *vessel) string {
	const stepMV = 5
	return fmt.Sprintf("input0=%.0f input1=%.0f input2=%.0f", stepped(20*b.indicated(now), stepMV), stepped(5000+80*b.rudderRead(v), stepMV), stepped(10*b.shaftRead(v), stepMV))
}

// contactsRead is the line of the lever's or the gearbox's contacts, or empty. The lever's open only near neutral.
func (b *bridge) contactsRead(v *vessel) string {
	const neutral = 0.1
	ahead, astern := v.gear > 0, v.gear < 0
	if b.Telegraph == "contacts" {
		ahead, astern = v.lever > neutral, v.lever < -neutral
	} else if !b.GearContacts {
		return ""
	}
	return [2]string{"cts=0", "cts=1"}[index(ahead)] + [2]string{" dsr=0", " dsr=1"}[index(astern)]
}

func index(is bool) int {
	if is {
		return 1
	}
	return 0
}

// telegraphPosition is ETL's number for a lever.
func telegraphPosition(lever float64) int {
	return int(math.Ceil(math.Abs(lever)*4)) + 10*index(lever < 0)
}

// signals is the trial file's entries for what is no sentence.
func (i Instruments) signals() (text string) {
	add := func(channel, field, calibration string) {
		text += fmt.Sprintf("\n[[signal]]\nchannel = %q\nfield = %q\n%s", channel, field, calibration)
	}
	if i.Analogue {
		add("rate_of_turn_deg_min", "input0", "scale = 0.05\n")
		add("rudder_deg", "input1", "zero = 5000\nscale = 0.0125\n")
		add("shaft_rpm", "input2", "scale = 0.1\n")
	}
	if i.Telegraph == "contacts" {
		add("order_ahead", "cts", "")
		add("order_astern", "dsr", "")
	} else if i.GearContacts {
		add("gear_ahead", "cts", "")
		add("gear_astern", "dsr", "")
	}
	return text
}
