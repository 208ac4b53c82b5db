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
	SwayShare                   float64    // of a steady turn that the hull's drift keeps up; near 1 it will not run straight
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
	Drive
}

// vessel is the state of the model. Surge follows thrust against quadratic drag and the river's slope. A turn
// makes the hull drift outwards, and the drift in its turn feeds the yaw and costs speed.
type vessel struct {
	craft Craft
	reach
	machinery

	eastM, northM float64 // of the midships point
	trackM        float64
	headingDeg    float64
	sin, cos      float64 // of the heading
	surgeMps      float64 // through the water
	swayMps       float64
	rateDegMin    float64
	rudderDeg     float64
	rudderDegS    float64

	helmDeg                     float64 // the orders
	lever                       float64 // the shaft's share that is wanted
	thrusterAhead, thrusterTurn float64 // as shares of what it can give
	driveFailed, alarm          bool    // of the steering gear
	secondRPM                   float64 // of the second propulsion system's shaft
	gust                        float64 // °/min that wind and eddies would add
}

const (
	fullAstern = -1.2
	// addedMass is the water that a hull takes along.
	addedMass = 1.12
	gravity   = 9.81
)

func (v *vessel) step() {
	v.turnRudder()
	v.machinery.step(&v.craft, v.lever, v.surgeMps/cruiseMps)
	v.surge()
	v.swayAndYaw()
	east, north := v.groundVelocity()
	v.eastM, v.northM, v.trackM = v.eastM+east*stepS, v.northM+north*stepS, v.trackM+math.Hypot(east, north)*stepS
	v.reach.move(east*stepS, north*stepS)
}

// turnRudder runs the gear at full speed until it is within a degree of the order.
func (v *vessel) turnRudder() {
	c := &v.craft
	wantedDegS := c.RudderDegS * max(-1, min(1, v.helmDeg-v.rudderDeg))
	if c.RudderRampS > 0 && math.Abs(wantedDegS) > math.Abs(v.rudderDegS) {
		wantedDegS = math.Copysign(min(math.Abs(wantedDegS), math.Abs(v.rudderDegS)+c.RudderDegS*stepS/c.RudderRampS), wantedDegS)
	}
	if v.rudderDegS = wantedDegS; v.driveFailed {
		v.rudderDegS = 0
	}
	v.rudderDeg += stepS * v.rudderDegS
}

func (v *vessel) surge() {
	c, push := &v.craft, v.push()
	thrustKN := c.ResistanceKns2M2 * square(cruiseMps*push)
	if push < 0 {
		thrustKN = -c.AsternKN * square(push/fullAstern)
	}
	thrustKN += c.ResistanceKns2M2*square(c.ThrusterKmh/3.6)*v.thrusterAhead + v.slopeKN()
	drag := 1 + 0.5*square(math.Sin(v.rudderDeg*radiansPerDeg))
	if v.surgeMps < 0 {
		drag *= 3 // a blunt stern
	}
	turnRadS := v.rateDegMin / 60 * radiansPerDeg
	v.surgeMps += stepS * ((thrustKN-c.ResistanceKns2M2*drag*v.surgeMps*math.Abs(v.surgeMps))/(c.DisplacementM3*addedMass) + 0.5*v.swayMps*turnRadS)
}

// slopeKN is the share of the hull's weight that pulls it ahead, down the river.
func (v *vessel) slopeKN() float64 {
	return v.water.GradientMKm / 1000 * v.craft.DisplacementM3 * gravity * v.along(v.sin, v.cos)
}

// leverFor is the lever that holds a speed through the water on the present heading.
func (v *vessel) leverFor(kmh float64) float64 {
	return math.Sqrt(max(0, square(kmh/3.6)-v.slopeKN()/v.craft.ResistanceKns2M2)) / cruiseMps
}

func (v *vessel) swayAndYaw() {
	// The hull turns about a point pivotShare of its length ahead of midships, and takes swayS to drift so.
	const pivotShare, swayS = 0.3, 8
	c, push := &v.craft, v.push()
	// The rudder works in the hull's flow and the propeller's race, and hardly at all astern.
	flow := (v.surgeMps/cruiseMps + max(push, 0)) / 2
	if push < 0 {
		flow *= 0.2
	}
	lift := 45 * math.Tanh(v.rudderDeg/45)
	wanted := (c.TurnGain*lift+c.BiasDegMin+c.WindDegMin)*flow + c.ThrusterDegMin*v.thrusterTurn + c.SwingDegMin*min(push, 0)/fullAstern + v.gust -
		0.1*v.rateDegMin*square(v.rateDegMin/(c.TurnGain*30))
	mpsPerDegMin := -pivotShare * c.LengthM / 60 * radiansPerDeg * max(0.2, v.surgeMps/cruiseMps)
	// The yaw's own lag is what is left of the craft's once the drift has had its share.
	ownLagS := max(c.TurnLagS*(1-c.SwayShare)-c.SwayShare*swayS, c.TurnLagS/5)
	v.rateDegMin += stepS * ((1-c.SwayShare)*wanted + c.SwayShare*v.swayMps/mpsPerDegMin - v.rateDegMin) / ownLagS
	v.swayMps += stepS * (mpsPerDegMin*v.rateDegMin - v.swayMps) / swayS
	v.head(v.headingDeg + stepS*v.rateDegMin/60)
}

// squatM is how much deeper the hull lies than at rest, by Tuck's slender-body law.
func (v *vessel) squatM() float64 {
	froudeSquared := min(0.8, square(v.surgeMps)/(gravity*v.water.DepthM))
	return v.water.SquatFactor * v.craft.DisplacementM3 / square(v.craft.LengthM) * froudeSquared / math.Sqrt(1-froudeSquared)
}

// trimDeg is the weather helm.
func (v *vessel) trimDeg() float64 { return -45 * math.Atanh(v.craft.WindDegMin/v.craft.TurnGain/45) }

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
