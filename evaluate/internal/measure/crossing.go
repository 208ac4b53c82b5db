package measure

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
)

// MaxSettleS is the longest that a fit reaches beyond its crossing.
const MaxSettleS = 7

// SettleS is how far a fit must reach on each side of a crossing to hold the noise near 0.05 s.
func SettleS(noise, slope, periodS float64) float64 {
	// A parabola's middle has parabolaNoise times a mean's noise, and needs leastPeriods on each side.
	const parabolaNoise, leastPeriods = 1.5, 3.3
	const wantedS = 0.05
	samples := math.Pow(parabolaNoise*noise/(slope*wantedS), 2)
	return min(max(fit.FirstKnown(samples*periodS/2, 0), 2, leastPeriods*periodS), MaxSettleS)
}

// smoothingS is the half-width of a mean that shows a rate's course through its noise.
func smoothingS(rate fit.Series) float64 {
	const leftDegMin, leastS, mostS = 0.2, 0.6, 3
	return min(max(fit.FirstKnown(rate.Period()*math.Pow(rate.Noise()/leftDegMin, 2)/2, 0), leastS), mostS)
}

// crossingsAsSteered finds the crossings of the true rate. Instruction 1, 2.4 lets an indicator be 10 % out,
// so where the helm plainly followed such readings, r1 and r3 are theirs.
func (e *Evasive) crossingsAsSteered(rate fit.Series, noise, scale, t0 float64, legs [2]leg) [4]fit.Crossing {
	const reactionS, neverS, plainlyS = 0.8, 30, 0.5
	crossings := findCrossings(rate, noise, e.Setting.RateDegMin, t0, legs)
	if scale == 1 || math.Abs(scale-1) > indicatorShare {
		return crossings
	}
	astrayS := func(c [4]fit.Crossing) (sum float64) {
		for i, l := range legs {
			sum += fit.FirstKnown(math.Abs(l.left.Value-c[2*i].Value-reactionS), neverS)
		}
		return sum
	}
	if indicated := findCrossings(rate, noise, e.Setting.RateDegMin/scale, t0, legs); astrayS(indicated) < astrayS(crossings)-plainlyS {
		crossings, e.IndicatorScale = indicated, scale
	}
	return crossings
}

// findCrossings finds where the rate, positive in the first turn, passes r1, 0, -r1 and 0.
func findCrossings(rate fit.Series, noise, r1, t0 float64, legs [2]leg) (crossings [4]fit.Crossing) {
	// The rate runs on for runsOnS after the helm has gone. The helm moves near each crossing, and a parabola
	// misses that by shapeShare of its reach.
	const slopeS, runsOnS, leastAfterS, shapeShare = 4, 2, 1.5, 0.025
	period := rate.Period()
	smooth := rate.Smoothed(smoothingS(rate))
	after := t0
	for i, level := range [4]float64{r1, 0, -r1, 0} {
		rough := smooth.FirstAbove(level, after)
		if i == 1 || i == 2 {
			rough = smooth.FirstBelow(level, after)
		}
		// A level that was missed in its own turn may be reached in a later one.
		if i == 0 && rough > legs[1].left.Value {
			rough = math.NaN()
		}
		helmS := legs[i/2].left.Value
		if math.IsNaN(rough) {
			if crossings[i].Estimate, after = fit.Unknown, rough; i%2 == 0 {
				crossings[i], after = grazed(rate, level, helmS, noise), helmS // the turn is still well under way here
			}
			continue
		}
		// A rate that creeps up to r1 passes it several times in its noise.
		for _, p := range slices.Backward(smooth.Between(rough, helmS)) {
			if i%2 == 0 && p.V/level < 1 {
				rough = (rough + p.T) / 2
				break
			}
		}
		reach := SettleS(noise, rate.Around(rough, slopeS, 1).Slope(rough), period)
		if after = rough; i%2 == 1 {
			crossings[i] = rate.Pass(level, rough, reach, noise)
		} else {
			// A sluggish craft only just reaches r1, and its rate falls back as soon as the helm goes.
			afterS := min(reach, max(fit.FirstKnown(helmS-rough+runsOnS, reach), leastAfterS))
			crossings[i] = rate.Cross(level, rough, 2*reach-afterS, afterS, noise)
		}
		crossings[i].Uncertainty = fit.Combined(crossings[i].Uncertainty, shapeShare*reach)
		if rate.GapAt(rough) > reconcile.MaxRateGapS {
			crossings[i].Value = rough
		}
	}
	return crossings
}

// grazed is the crossing of a level that the rate reached, as far as its noise can tell, just as the helm
// went. A mean across that peak stays below it.
func grazed(rate fit.Series, level, helmS, noise float64) fit.Crossing {
	const beforeS, runsOnS = 2 * MaxSettleS, 1.5
	samples := rate.Between(helmS-beforeS, helmS+runsOnS)
	curve := fit.Fit(samples, 2)
	doubt, slope := curve.Uncertainty(helmS, noise), curve.Slope(helmS-runsOnS)
	if !(slope*level > 0 && math.Abs(level)-math.Abs(curve.At(helmS+runsOnS)) <= doubt && samples.LongestGap(helmS-beforeS/2, helmS) <= reconcile.MaxRateGapS) {
		return fit.Crossing{Estimate: fit.Unknown}
	}
	offS := min(max((level-curve.At(helmS))/slope, -beforeS), beforeS)
	return fit.Crossing{Estimate: fit.Estimate{Value: helmS + offS, Uncertainty: min(math.Abs(doubt/slope), beforeS)}, Slope: slope}
}
