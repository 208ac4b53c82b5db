// Package simulate sails a model vessel with noisy instruments and a human helmsman, and knows the
// truth about each run. It shares no code with the evaluation that it tests.
package simulate

import "math"

const (
	stepS         = 0.02
	radiansPerDeg = math.Pi / 180
	// cruiseMps is the speed at which a craft's steering constants hold: 13 km/h.
	cruiseMps = 13 / 3.6
	// Wind and eddies change the steady rate of turn by about gustDegMin, for about gustS.
	gustDegMin, gustS = 0.3, 20
)

// Craft is a vessel or convoy: its papers and how it moves.
type Craft struct {
	Name, Formation, Propulsion       string
	LengthM, BreadthM, DraughtM       float64
	DisplacementM3, MaxDisplacementM3 float64
	MaxDeadweightT, PowerKW           float64

	ResistanceKns2M2            float64    // drag over speed squared
	AsternKN                    float64    // bollard pull at full astern
	TurnGain                    float64    // steady °/min for each degree of rudder
	TurnLagS                    float64    // Nomoto's time constant
	RudderDegS                  float64    // the steering gear's speed
	RudderRampS                 float64    // that a servo takes to come up to that speed
	WindDegMin                  float64    // the turn that a side wind sets up, which the helmsman holds with weather helm
	ShaftRPM                    float64    // at 13 km/h
	ShaftFallS                  float64    // from that speed to rest
	ShaftPauseS                 float64    // at rest before it reverses
	SwingDegMin                 float64    // the turn that full astern power sets up
	BiasDegMin                  float64    // the turn that it settles into with the rudder at zero
	ThrusterKmh, ThrusterDegMin float64    // what the bow thruster alone gives
	HeelDegPerMps2              float64    // outwards, for the acceleration in a turn
	RatesDegMin                 [2]float64 // r1 at 20° and 45°, which the helmsman steers by
}

// Water is the test area.
type Water struct{ DepthM, CurrentMps, DownstreamDeg float64 }

// vessel is the state of the model. Surge follows thrust against quadratic drag; yaw follows Nomoto's
// first-order law with cubic damping; the hull slides outwards in a turn.
type vessel struct {
	craft Craft
	water Water

	eastM, northM             float64 // of the midships point
	trackM                    float64
	headingDeg                float64
	sin, cos                  float64 // of the heading
	currentEast, currentNorth float64
	surgeMps                  float64 // through the water
	swayMps                   float64
	rateDegMin                float64
	rudderDeg                 float64
	rudderDegS                float64
	shaft                     float64 // as a share of ShaftRPM
	restedS                   float64

	helmDeg                     float64 // the orders
	lever                       float64 // the shaft's share that is wanted
	thrusterAhead, thrusterTurn float64 // as shares of what it can give
	driveFailed, alarm          bool    // of the steering gear
	secondRPM                   float64 // of the second propulsion system's shaft
	gust                        float64 // °/min that wind and eddies would add
}

const fullAstern = -1.2

func (v *vessel) step() {
	c := &v.craft
	// The gear runs at full speed until it is within a degree of the order.
	wantedDegS := c.RudderDegS * max(-1, min(1, v.helmDeg-v.rudderDeg))
	if c.RudderRampS > 0 && math.Abs(wantedDegS) > math.Abs(v.rudderDegS) {
		wantedDegS = math.Copysign(min(math.Abs(wantedDegS), math.Abs(v.rudderDegS)+c.RudderDegS*stepS/c.RudderRampS), wantedDegS)
	}
	if v.rudderDegS = wantedDegS; v.driveFailed {
		v.rudderDegS = 0
	}
	v.rudderDeg += stepS * v.rudderDegS
	v.turnShaft()

	thrustKN := c.ResistanceKns2M2 * cruiseMps * cruiseMps * v.shaft * v.shaft
	if v.shaft < 0 {
		thrustKN = -c.AsternKN * v.shaft * v.shaft / (fullAstern * fullAstern)
	}
	thrustKN += c.ResistanceKns2M2 * square(c.ThrusterKmh/3.6) * v.thrusterAhead
	rudderDrag := 1 + 0.5*square(math.Sin(v.rudderDeg*radiansPerDeg))
	if v.surgeMps < 0 {
		rudderDrag *= 3 // a blunt stern
	}
	turnRadS := v.rateDegMin / 60 * radiansPerDeg
	const addedMass = 1.12
	v.surgeMps += stepS * ((thrustKN-c.ResistanceKns2M2*rudderDrag*v.surgeMps*math.Abs(v.surgeMps))/(c.DisplacementM3*addedMass) +
		0.5*v.swayMps*turnRadS)

	// The rudder works in the hull's flow and the propeller's race, and hardly at all astern.
	flow := (v.surgeMps/cruiseMps + max(v.shaft, 0)) / 2
	if v.shaft < 0 {
		flow *= 0.2
	}
	lift := 45 * math.Tanh(v.rudderDeg/45)
	wanted := (c.TurnGain*lift+c.BiasDegMin+c.WindDegMin)*flow + c.ThrusterDegMin*v.thrusterTurn + c.SwingDegMin*min(v.shaft, 0)/fullAstern + v.gust
	v.rateDegMin += stepS * (wanted - v.rateDegMin - 0.1*v.rateDegMin*square(v.rateDegMin/(c.TurnGain*30))) / c.TurnLagS
	v.swayMps += stepS * (-0.3*c.LengthM*turnRadS*max(0.2, v.surgeMps/cruiseMps) - v.swayMps) / 8
	v.head(v.headingDeg + stepS*v.rateDegMin/60)

	east, north := v.groundVelocity()
	v.eastM, v.northM, v.trackM = v.eastM+east*stepS, v.northM+north*stepS, v.trackM+math.Hypot(east, north)*stepS
}

// trimDeg is the weather helm.
func (v *vessel) trimDeg() float64 { return -45 * math.Atanh(v.craft.WindDegMin/v.craft.TurnGain/45) }

func (v *vessel) turnShaft() {
	change := stepS / v.craft.ShaftFallS
	next := v.shaft + max(-change, min(change, v.lever-v.shaft))
	switch {
	case next*v.shaft < 0:
		v.shaft, v.restedS = 0, 0
	case v.shaft == 0 && v.restedS < v.craft.ShaftPauseS:
		v.restedS += stepS
	default:
		v.shaft, v.restedS = next, 0
	}
}

func (v *vessel) heelDeg() float64 {
	return -v.craft.HeelDegPerMps2 * v.surgeMps * v.rateDegMin / 60 * radiansPerDeg
}

func square(x float64) float64 { return x * x }

func (v *vessel) head(deg float64) {
	v.headingDeg = deg
	v.sin, v.cos = math.Sincos(deg * radiansPerDeg)
}

// body turns metres ahead and to starboard into east and north.
func (v *vessel) body(ahead, starboard float64) (east, north float64) {
	return ahead*v.sin + starboard*v.cos, ahead*v.cos - starboard*v.sin
}

func (v *vessel) groundVelocity() (east, north float64) {
	east, north = v.body(v.surgeMps, v.swayMps)
	return east + v.currentEast, north + v.currentNorth
}
