package simulate

import "math"

// Water is the test area. With only its first three fields it is a straight, level reach with an even current.
type Water struct {
	DepthM, CurrentMps, DownstreamDeg float64 // where the voyage begins

	GradientMKm float64
	SquatFactor float64 // Tuck's coefficient: about 2 in a wide river, and more between near banks
	// The river swings meanderDeg to each side. Its tightest bends have BendRadiusM, the first to starboard if that is positive.
	BendRadiusM float64
	// The current varies by AlongShare over a few kilometres, and is BankShare weaker at the banks.
	AlongShare, BankShare float64
}

const (
	meanderDeg = 45
	// The current repeats itself after poolsM. The banks lie halfWidthM from the fairway, and never run the vessel aground.
	poolsM, halfWidthM = 5000, 200
)

// reach is the river where the vessel is.
type reach struct {
	water                     Water
	downM, acrossM            float64 // from where the voyage began
	turnedDeg                 float64 // since then
	downEast, downNorth       float64 // the river's direction
	currentEast, currentNorth float64
	movedM                    float64 // since these were last worked out
}

func newReach(w Water) reach {
	r := reach{water: w}
	r.survey()
	return r
}

// along is a vector's share down the river.
func (r *reach) along(east, north float64) float64 { return east*r.downEast + north*r.downNorth }

func (r *reach) move(eastM, northM float64) {
	const surveyEveryM = 0.5
	r.downM, r.acrossM = r.downM+r.along(eastM, northM), r.acrossM+r.along(-northM, eastM)
	if r.movedM += math.Abs(eastM) + math.Abs(northM); r.movedM > surveyEveryM {
		r.survey()
	}
}

func (r *reach) survey() {
	w := &r.water
	if r.movedM = 0; w.BendRadiusM != 0 {
		r.turnedDeg = meanderDeg * math.Sin(r.phase())
	}
	r.downEast, r.downNorth = math.Sincos((w.DownstreamDeg + r.turnedDeg) * radiansPerDeg)
	currentMps := w.CurrentMps * (1 + w.AlongShare*math.Sin(2*math.Pi*r.downM/poolsM)) * (1 - w.BankShare*min(1, square(r.acrossM/halfWidthM)))
	r.currentEast, r.currentNorth = currentMps*r.downEast, currentMps*r.downNorth
}

// phase is how far through its meander the river is.
func (r *reach) phase() float64 { return r.downM / (r.water.BendRadiusM * meanderDeg * radiansPerDeg) }

// bendDegMin is the rate of turn that follows the river at a velocity over the ground.
func (r *reach) bendDegMin(eastMps, northMps float64) float64 {
	if r.water.BendRadiusM == 0 {
		return 0
	}
	return r.along(eastMps, northMps) / r.water.BendRadiusM * math.Cos(r.phase()) / radiansPerDeg * 60
}
