package rules

import (
	"math"

	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// Instruction 2, Appendix 2.
const (
	gravity            = 9.81
	waterDensity       = 1000
	maxReversalTimeS   = 20
	standardSpeedMps   = 3.6
	standardCurrentMps = 1.5
)

type factors struct{ k1, k2, k3, k4, k6, k7 float64 }

// formationFactors is table 1.
var formationFactors = map[string]factors{
	trial.MotorVessel:  {0.95, 0.115, 1.20, 0.48, 0.90, 0.58},
	trial.SingleFile:   {0.95, 0.115, 1.20, 0.48, 0.90, 0.58},
	trial.TwoAbreast:   {0.95, 0.120, 1.15, 0.48, 0.85, 0.55},
	trial.ThreeAbreast: {0.95, 0.125, 1.10, 0.48, 0.80, 0.52},
}

// asternPullKNKW is table 2.
var asternPullKNKW = map[string]float64{
	trial.ModernNozzle:          0.118,
	trial.OldNozzle:             0.112,
	trial.OpenPropeller:         0.096,
	trial.RudderPropellerNozzle: 0.157,
	trial.RudderPropellerOpen:   0.113,
}

// stoppingCraft is what the formulae need to know of the craft.
type stoppingCraft struct {
	k                factors
	displacementM3   float64
	bollardPullKN    float64 // formula 4.6
	gradientForceKN  float64 // formula 4.4
	resistanceKns2M2 float64
}

func newStoppingCraft(t *trial.Trial) stoppingCraft {
	c := stoppingCraft{k: formationFactors[t.Vessel.Formation], displacementM3: t.Load.DisplacementM3,
		bollardPullKN:    asternPullKNKW[t.Vessel.Propulsion] * t.Vessel.PowerKW,
		gradientForceKN:  trial.Or(t.Water.GradientMKm, trial.AssumedGradientMKm) * t.Load.DisplacementM3 * waterDensity * gravity * 1e-6,
		resistanceKns2M2: t.Expert.ResistanceKns2M2}
	if c.resistanceKns2M2 == 0 {
		c.resistanceKns2M2 = diagramResistance(diagramX(t))
	}
	return c
}

// diagramX is the abscissa of table 3's diagram, in m².
func diagramX(t *trial.Trial) float64 {
	return math.Cbrt(t.Load.DisplacementM3) * (t.Vessel.BreadthM + 2*t.Load.DraughtM)
}

// resistanceDiagram is table 3: R_T/v² in kN·s²/m² at every diagramStepM2 of D^(1/3) · (B + 2T), from zero.
// The English texts lack it; these points were read off the German Federal Law Gazette's print of 2008.
var resistanceDiagram = [...]float64{0,
	0.60, 1.42, 2.37, 3.42, 4.53, 5.70, 6.91, 8.15, 9.43, 10.75,
	12.09, 13.45, 14.85, 16.27, 17.72, 19.21, 20.74, 22.33, 24.01, 25.9}

const (
	diagramStepM2 = 50
	diagramEndM2  = float64(diagramStepM2 * (len(resistanceDiagram) - 1))
)

// diagramResistance reads the diagram. Beyond its end, the last slope carries it on.
func diagramResistance(xM2 float64) float64 {
	i := min(max(0, int(xM2/diagramStepM2)), len(resistanceDiagram)-2)
	return resistanceDiagram[i] + (resistanceDiagram[i+1]-resistanceDiagram[i])*(xM2/diagramStepM2-float64(i))
}

// slideMps is how much faster than the water a drifting hull moves, pulled by R_G against R_T: at most, and while it still gains some speed.
func (c stoppingCraft) slideMps(gainMps2 float64) float64 {
	const addedMass = 1.1
	return math.Sqrt(max(0, c.gradientForceKN-addedMass*c.displacementM3*gainMps2) / c.resistanceKns2M2)
}

// theory calculates a stop (formulae 3.1 and 4.1 to 4.7). It is NaN where the slope would overcome the engines.
func (c stoppingCraft) theory(groundSpeed, current, reversalTime float64) result.Theory {
	k := c.k
	phaseOne := k.k1 * groundSpeed * min(reversalTime, maxReversalTimeS)
	speed := k.k6 * (groundSpeed - current)
	resistance := c.resistanceKns2M2 * math.Pow(k.k7*speed, 2)
	force := k.k3*c.bollardPullKN + resistance - c.gradientForceKN
	if !maybe.Above(force, 0).And(maybe.Above(speed, 0)).Met() {
		force = maybe.None.Float()
	}
	phaseTwo := k.k2 * speed * speed * c.displacementM3 * gravity / force * (k.k4 + current/speed)
	return result.Theory{GroundSpeedMps: result.Number(groundSpeed), CurrentMps: result.Number(current),
		PhaseTwoMps: result.Number(speed), ResistanceKN: result.Number(resistance),
		PhaseOneM: result.Number(phaseOne), PhaseTwoM: result.Number(phaseTwo),
		PhaseTwoS: result.Number(phaseTwo / (speed * (k.k4 + current/speed))), TotalM: result.Number(phaseOne + phaseTwo)}
}

// stopConditions is what a run's correction depends on.
type stopConditions struct{ groundSpeed, current, referenceCurrent, reversalTime float64 }

func (c stoppingCraft) theories(s stopConditions) (actual, reference result.Theory) {
	return c.theory(s.groundSpeed, s.current, s.reversalTime),
		c.theory(standardSpeedMps+s.referenceCurrent, s.referenceCurrent, s.reversalTime)
}

// ratio turns the measured distance into the standard one (formula 2.1).
func (c stoppingCraft) ratio(s stopConditions) float64 {
	actual, reference := c.theories(s)
	return float64(reference.TotalM / actual.TotalM)
}

func (c stoppingCraft) withResistanceTimes(factor float64) stoppingCraft {
	c.resistanceKns2M2 *= factor
	return c
}

// displacementAtLimit is the displacement at which the standard distance meets the limit (Example I, 5).
func displacementAtLimit(limit, measured, displacement float64, actual, reference result.Theory) float64 {
	return (limit*float64(actual.TotalM)/measured - float64(reference.PhaseOneM)) / (float64(reference.PhaseTwoM) / displacement)
}
