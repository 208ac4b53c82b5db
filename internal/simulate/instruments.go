package simulate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"time"
)

// Instruments is what is fitted, and how well it works. A rate of 0 Hz means not fitted.
type Instruments struct {
	RateHz, RudderHz, CompassHz, ShaftHz, GNSSHz float64
	LogHz, SounderHz, RudderOrderHz              float64
	HeelHz, AlarmHz                              float64
	Telegraph                                    string // "etl", "prc", "contacts" or empty

	RateNoiseDegMin, RudderNoiseDeg float64
	PositionNoiseM, WanderM         float64 // white, and drifting over a minute
	VelocityNoiseMps, DampingS      float64
	GNSSDelayS                      float64
	AntennaForwardM                 float64
	AntennaStarboardM               float64
	ClockError                      time.Duration // of the recording PC

	Wiring
	DamagedShare float64
	Dropouts     []Dropout
	Faults
}

// Dropout silences a source for a time.
type Dropout struct {
	Source     string
	FromS, ToS float64
}

// GoodInstruments is a well-fitted modern vessel.
func GoodInstruments() Instruments {
	return Instruments{RateHz: 10, RudderHz: 10, CompassHz: 5, ShaftHz: 5, GNSSHz: 5, Telegraph: "etl",
		RateNoiseDegMin: 0.25, RudderNoiseDeg: 0.15, PositionNoiseM: 0.15, WanderM: 0.2, VelocityNoiseMps: 0.015, GNSSDelayS: 0.12}
}

// BusyInstruments are good ones that send 100 lines a second between them.
func BusyInstruments() Instruments {
	i := GoodInstruments()
	i.RateHz, i.RudderHz, i.CompassHz, i.ShaftHz, i.GNSSHz = 25, 25, 20, 10, 10
	return i
}

const knotMps = 1852.0 / 3600

// Sources names the simulated ports.
var Sources = []string{"gnss", "rot", "rudder", "compass", "engine"}

// Sentence is what an instrument sends, and when it arrives.
type Sentence struct {
	Source string
	AtS    float64
	Text   string
}

// bridge samples the vessel.
type bridge struct {
	Instruments
	random *rand.Rand
	start  time.Time

	wanderEast, wanderNorth float64
	dampedEast, dampedNorth float64
	lever                   float64            // as last sent
	contacts                string             // likewise
	busyUntilS              map[string]float64 // of each serial port
	delayed                 []Sentence
	faulty
}

// Checksummed completes a sentence's body.
func Checksummed(body string) string {
	var sum byte
	for _, c := range []byte(body) {
		sum ^= c
	}
	return fmt.Sprintf("$%s*%02X", body, sum)
}

const compassNoiseDeg = 0.04

func (b *bridge) noise(sigma float64) float64 { return sigma * b.random.NormFloat64() }

// sample returns the sentences that arrive during a step.
func (b *bridge) sample(step int, v *vessel) (arrived []Sentence) {
	if b.RateHz+b.RudderHz+b.CompassHz+b.ShaftHz+b.GNSSHz == 0 && b.Telegraph == "" {
		b.indicate(v) // the needle is there all the same
		return nil
	}
	now := float64(step) * stepS
	due := func(hz float64, phase int) bool { return hz > 0 && (step+phase)%int(math.Round(1/hz/stepS)) == 0 }
	send := func(source string, delayS float64, format string, args ...any) {
		b.queue(Sentence{source, now + delayS + 0.003*b.random.Float64(), Checksummed(fmt.Sprintf(format, args...))})
	}
	if b.indicate(v); b.Analogue && due(b.RateHz, 4) {
		b.queue(Sentence{"rot", now, b.analogueInputs(now, v)})
	} else if b.RateFromCompass && due(b.RateHz, 2) {
		send("compass", 0, "HEROT,%.1f,A", stepped(b.indicated(now), b.RateStepDegMin))
	} else if !b.RateFromCompass && due(b.RateHz, 4) {
		send("rot", 0, "TIROT,%.1f,A", stepped(b.indicated(now), b.RateStepDegMin))
	}
	if b.RivalLagS > 0 && due(10, 1) {
		send("compass", 0, "GPROT,%.1f,A", b.earlierRate(b.RivalLagS)+b.noise(0.08))
	}
	if due(b.RudderOrderHz, 2) {
		send("rudder", 0, "AGROR,%.1f,A,,V,B", v.helmDeg)
	}
	if due(b.LogHz, 7) {
		send("compass", 0, "VDVBW,%.2f,%.2f,A,,,V", (v.surgeMps*(1+b.LogError)+b.noise(0.025))/knotMps, v.swayMps/knotMps)
	}
	if due(b.SounderHz, 9) {
		send("compass", 0, "%s", b.sounding(v))
	}
	if due(b.RudderHz, 3) && !b.Analogue {
		send("rudder", 0, "IIRSA,%.1f,A,,V", stepped(b.rudderRead(v), b.RudderStepDeg))
	}
	if due(b.CompassHz, 2) {
		headingDeg := stepped(b.earlierHeadingDeg(v, b.CompassDelayS)+b.CompassAskewDeg+b.noise(compassNoiseDeg), cmp.Or(b.HeadingStepDeg, 0.1))
		send("compass", 0, "HEHDT,%.1f,T", b.compassFrozen.hold(b.CompassFrozen, now, math.Mod(headingDeg+36000, 360)))
	}
	if due(b.ShaftHz, 1) && b.ReadsEngine {
		const reduction = 4.5
		send("engine", 0, "ERRPM,E,1,%.0f,,A", reduction*v.engine*v.craft.ShaftRPM*(1+b.noise(0.003)))
	} else if due(b.ShaftHz, 1) && !b.Analogue {
		send("engine", 0, "ERRPM,S,0,%.1f,,A", b.shaftRead(v))
	}
	if contacts := b.contactsRead(v); contacts != b.contacts || contacts != "" && due(1, 5) {
		b.contacts = contacts
		b.queue(Sentence{"engine", now + 0.02, contacts})
	}
	if v.secondRPM != 0 && due(b.ShaftHz, 3) {
		send("engine", 0, "ERRPM,S,2,%.1f,,A", v.secondRPM*(1+b.noise(0.003)))
	}
	if due(b.HeelHz, 6) {
		const listDeg = 0.4
		send("compass", 0, "YXXDR,A,%.2f,D,Pitch,A,%.2f,D,Roll", b.noise(0.03), listDeg+v.heelDeg()+b.noise(0.05))
	}
	if due(b.AlarmHz, 0) {
		b.queue(Sentence{"rudder", now, fmt.Sprint("steering_fault=", map[bool]int{true: 1}[v.alarm])})
	}
	if b.Telegraph == "prc" && due(5, 0) {
		send("engine", 0, "RCPRC,%.1f,A,,V,,V,B,0", v.lever*80)
	}
	if b.Telegraph == "etl" && v.lever != b.lever && step > 0 && (telegraphPosition(v.lever) != telegraphPosition(b.lever) || math.Abs(v.lever-b.lever) > 0.05) {
		send("engine", 0, "ERETL,,O,%02d,30,B,0", telegraphPosition(v.lever))
	}
	b.lever = v.lever
	east, north := b.antennaVelocity(step, v)
	if due(b.GNSSHz, 0) {
		rmc, gga := b.fix(now, v, east, north)
		delayS := b.GNSSDelayS + 0.02*b.random.Float64()
		send("gnss", delayS, "%s", rmc)
		send("gnss", delayS+0.02, "%s", gga)
	}
	if due(0.2, 0) {
		send("gnss", b.GNSSDelayS+0.05, "PNVTS,simulated by navtrial")
	}
	for len(b.delayed) > 0 && b.delayed[0].AtS < now+stepS {
		arrived, b.delayed = append(arrived, b.delayed[0]), b.delayed[1:]
	}
	return arrived
}

// queue keeps sentences in order of arrival, and loses or damages some.
func (b *bridge) queue(s Sentence) {
	for _, d := range b.Dropouts {
		if d.Source == s.Source && s.AtS >= d.FromS && s.AtS < d.ToS {
			return
		}
	}
	if b.random.Float64() < b.DamagedShare {
		text, at := []byte(s.Text), 1+b.random.IntN(len(s.Text)-4)
		if text[at] ^= 0x10; b.random.IntN(2) == 0 {
			text = text[:at]
		}
		s.Text = string(text)
	}
	s = b.multiplexed(b.transmitted(s))
	i := len(b.delayed)
	for b.delayed = append(b.delayed, s); i > 0 && b.delayed[i-1].AtS > s.AtS; i-- {
		b.delayed[i-1], b.delayed[i] = s, b.delayed[i-1]
	}
}

func (b *bridge) antennaVelocity(step int, v *vessel) (east, north float64) {
	turnRadS := v.rateDegMin / 60 * radiansPerDeg
	east, north = v.groundVelocity()
	swingEast, swingNorth := v.body(-turnRadS*b.AntennaStarboardM, turnRadS*b.AntennaForwardM)
	share := stepS / max(b.DampingS, stepS)
	if step == 0 {
		share = 1
	}
	b.dampedEast += share * (east + swingEast - b.dampedEast)
	b.dampedNorth += share * (north + swingNorth - b.dampedNorth)
	return b.dampedEast, b.dampedNorth
}

// The simulated reach lies on the Waal. Metres per degree there, on the WGS 84 ellipsoid:
const (
	originLatitudeDeg, originLongitudeDeg = 51.88, 5.60
	metresPerLatitudeDeg                  = 111265.0
	equatorialMetresPerLongitudeDeg       = 111550.8 // times the cosine of the latitude
)

// Coordinates places metres east and north of the simulation's origin on the globe.
func Coordinates(eastM, northM float64) (latitudeDeg, longitudeDeg float64) {
	// A long simulation wraps, so that it stays where the scale holds.
	latitudeDeg = originLatitudeDeg + math.Remainder(northM, 4e5)/metresPerLatitudeDeg
	return latitudeDeg, originLongitudeDeg + math.Remainder(eastM, 4e5)/(equatorialMetresPerLongitudeDeg*math.Cos(originLatitudeDeg*radiansPerDeg))
}

func (b *bridge) fix(now float64, v *vessel, eastMps, northMps float64) (rmc, gga string) {
	kept := math.Exp(-1 / b.GNSSHz / 60)
	b.wanderEast = kept*b.wanderEast + b.noise(b.WanderM*math.Sqrt(1-kept*kept))
	b.wanderNorth = kept*b.wanderNorth + b.noise(b.WanderM*math.Sqrt(1-kept*kept))
	east, north := v.body(b.AntennaForwardM, b.AntennaStarboardM)
	latitude, longitude := Coordinates(b.disturbed(now, v.eastM+east+b.wanderEast+b.noise(b.PositionNoiseM), v.northM+north+b.wanderNorth+b.noise(b.PositionNoiseM)))
	minutes := func(deg float64) float64 { return math.Floor(deg)*100 + math.Floor((deg-math.Floor(deg))*60e6)/1e6 }
	position := fmt.Sprintf("%011.6f,N,%012.6f,E", minutes(latitude), minutes(longitude))

	eastMps, northMps = eastMps+b.noise(b.VelocityNoiseMps), northMps+b.noise(b.VelocityNoiseMps)
	utc := b.start.Add(time.Duration(math.Round(now*100)) * 10 * time.Millisecond)
	tag := utc.Format("150405.00")
	return fmt.Sprintf("GNRMC,%s,A,%s,%.3f,%.1f,%s,,,D", tag, position, math.Hypot(eastMps, northMps)/knotMps*cmp.Or(b.SpeedScale, 1),
			math.Mod(math.Round(math.Atan2(eastMps, northMps)/radiansPerDeg*10)/10+360, 360), utc.Format("020106")),
		fmt.Sprintf("GNGGA,%s,%s,2,14,0.8,12.4,M,46.9,M,,", tag, position)
}
