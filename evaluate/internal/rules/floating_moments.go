package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// 17-7.3 and 17-7.4.
var (
	spoilTM3    = map[string]float64{"sand": 1.5, "wet-sand": 2.0, "soil": 1.8, "slurry": 1.3}
	windFactors = map[string]float64{"framework": 1.2, "solid": 1.6}
	// eitherWay is the causes that may act to either side.
	eitherWay = []string{"current", "free-surface", "inertia"}
)

const clamshellFactor, windKNM2 = 1.15, 0.25

// moment is one that keeps its sign, and one that may be added to either side.
type moment struct{ fixedKNm, eitherKNm float64 }

func (m *moment) add(kNm float64, either bool) {
	if either {
		m.eitherKNm += math.Abs(kNm)
	} else {
		m.fixedKNm += kNm
	}
}

func (m moment) worstKNm() float64 { return math.Abs(m.fixedKNm) + m.eitherKNm }

// anglesDeg is sin φ = M / (10 · D · MG) to both sides (17-7.5). A side is NaN if no angle holds the moment.
func (m moment) anglesDeg(displacementT, metacentricM float64) (both [2]float64) {
	for i, side := range [2]float64{-1, 1} {
		if m.worstKNm() != 0 {
			both[i] = math.Asin((m.fixedKNm+side*m.eitherKNm)/(10*displacementT*metacentricM)) / plane.RadiansPerDeg
		}
	}
	return both
}

// momentsOf adds up what acts together in a case (17-7.4.1), and gives the wind's and the turn's shares.
func (j *judgement) momentsOf(c trial.Case, out *result.FloatingCase) (heeling, trimming moment) {
	t := j.trial
	out.WindMomentKNm, out.TurningMomentKNm = 0, 0
	for _, area := range t.WindAreas {
		if area.Case == "" || area.Case == c.Name {
			out.WindMomentKNm += result.Number(windFactors[area.Shape] * windKNM2 * area.AreaM2 * (area.HeightM + j.entry(maybe.Entered(t.Vessel.MaxDraughtM), "vessel.max_draught_m")/2))
		}
	}
	if c.UnderWay {
		out.TurningMomentKNm = result.Number(j.turningMomentKNm(j.turningArm(c.DisplacementT, j.entry(maybe.Entered(c.KGM), "floating_case.kg_m"), c.DraughtM, "floating_case.kg_m")))
	}
	heeling.add(float64(out.WindMomentKNm), true)
	heeling.add(float64(out.TurningMomentKNm), true)
	for _, m := range t.Moments {
		// A cross current counts only when moored across it.
		if m.Case != c.Name && (m.Case != "" || m.Cause == "current" && c.UnderWay) {
			continue
		}
		spoilT := spoilTM3[m.Spoil] * m.SpoilM3
		if t.Floating.Clamshell {
			spoilT *= clamshellFactor
		}
		weightKN := gravityMps2 * (m.MassT + spoilT)
		heeling.add(m.HeelingKNm+weightKN*m.StarboardM, slices.Contains(eitherWay, m.Cause))
		trimming.add(m.TrimmingKNm+weightKN*m.ForwardM, slices.Contains(eitherWay, m.Cause))
	}
	return heeling, trimming
}

// attitude is a box afloat, at the angles that it may take to both sides.
type attitude struct {
	draughtM           float64
	heelsDeg, trimsDeg [2]float64
}

// heights is the least and the greatest height above the water of some points, each ahead, to starboard and above the bottom.
func (a attitude) heights(points ...[3]float64) (leastM, mostM float64) {
	leastM, mostM = math.Inf(1), math.Inf(-1)
	for _, p := range points {
		for i := range 4 {
			heel, trim := a.heelsDeg[i/2]*plane.RadiansPerDeg, a.trimsDeg[i%2]*plane.RadiansPerDeg
			heightM := (p[2] - a.draughtM - p[1]*math.Tan(heel) - p[0]*math.Tan(trim)) * math.Cos(heel) * math.Cos(trim)
			leastM, mostM = min(leastM, heightM), max(mostM, heightM)
		}
	}
	return leastM, mostM
}

func worseDeg(both [2]float64) float64 { return max(math.Abs(both[0]), math.Abs(both[1])) }

func corners(v trial.Vessel, heightM float64) (all [][3]float64) {
	for _, sign := range [4][2]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		all = append(all, [3]float64{sign[0] * v.LengthM / 2, sign[1] * v.BreadthM / 2, heightM})
	}
	return all
}
