package simulate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"navtrial/internal/model/trial"
)

// Like is a scenario with a trial's craft and water. The craft moves as the fleet's nearest does, scaled to its size and power.
func Like(t *trial.Trial) Scenario {
	v, s := t.Vessel, Standard()
	unlike := func(c Craft) float64 {
		return 2*math.Abs(math.Log(c.LengthM/v.LengthM)) + math.Abs(math.Log(c.BreadthM/v.BreadthM))
	}
	c := slices.MinFunc(slices.Collect(maps.Values(Fleet)), func(a, b Craft) int { return cmp.Compare(unlike(a), unlike(b)) })
	longer, heavier := v.LengthM/c.LengthM, t.Load.DisplacementM3/c.DisplacementM3
	c.ResistanceKns2M2 *= math.Pow(heavier, 2.0/3)
	c.AsternKN *= v.PowerKW / c.PowerKW
	c.TurnGain, c.TurnLagS = c.TurnGain/math.Sqrt(longer), c.TurnLagS*math.Cbrt(heavier)
	c.Formation, c.Propulsion, c.LengthM, c.BreadthM, c.PowerKW = v.Formation, v.Propulsion, v.LengthM, v.BreadthM, v.PowerKW
	c.DraughtM, c.DisplacementM3, c.MaxDisplacementM3 = t.Load.DraughtM, t.Load.DisplacementM3, max(v.MaxDisplacementM3, t.Load.DisplacementM3)
	const lightShare = 0.2 // of the displacement, where no deadweight is entered
	if c.MaxDeadweightT = v.MaxDeadweightT; v.MaxDisplacementM3 == 0 || c.MaxDeadweightT == 0 {
		c.MaxDeadweightT = c.MaxDisplacementM3 - lightShare*c.DisplacementM3
	}
	c.ThrusterKmh, c.ThrusterDegMin, c.HeelDegPerMps2 = SmallVessel.ThrusterKmh, SmallVessel.ThrusterDegMin, 12
	s.Craft, s.Rules, s.Water.DepthM, s.Water.CurrentMps, s.Instruments.HeelHz = c, t.Heading.Rules, t.Water.DepthM, t.Water.CurrentMps, 5
	return s
}

// Levers is what a helmsman has in hand.
type Levers struct {
	HelmDeg       float64 `json:"helm_deg"`
	Telegraph     float64 `json:"telegraph"` // 1 gives 13 km/h, and -1.2 is full astern
	ThrusterAhead float64 `json:"thruster_ahead"`
	ThrusterTurn  float64 `json:"thruster_turn"`
	DriveCut      bool    `json:"drive_cut"`
}

// ByLevers follows someone's levers, until the sentences are no longer taken.
func ByLevers(levers func() Levers) Manoeuvre {
	return func(v *Voyage) {
		ahead := v.leverFor(cruiseMps * 3.6)
		v.until(math.Inf(1), func() bool {
			l := levers()
			v.helmDeg, v.thrusterAhead, v.thrusterTurn, v.driveFailed, v.alarm = l.HelmDeg, l.ThrusterAhead, l.ThrusterTurn, l.DriveCut, l.DriveCut
			if v.lever = l.Telegraph; l.Telegraph > 0 { // down the river's slope, less gives the same speed
				v.lever *= ahead
			}
			return false
		})
	}
}
