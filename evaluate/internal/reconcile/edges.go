package reconcile

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"navtrial/evaluate/internal/fit"
)

// The rudder shows an indicator's damping where no compass does. However slow a hull is, its rate of turn bends
// at the very moment when the rudder moves; a damped needle rounds that corner off.
//
// The readings are fitted by a hull's law, driven by the rudder as seen through each damping in turn:
//
//	rate' = b₁·rudder + b₂·(rudder − inflow)³ − a₁·rate − a₂·rate³ + a₃·drift + push
//
// The drift follows the rate with the hull's own lag. The push is wind, eddies and all that the law leaves out.

const (
	finestEdgeStepS = 0.5
	// mostDampingS is the slowest that an indicator in use is set to. A reading may also seem to lead, by a rudder sensor's delay.
	mostDampingS, mostEarlyS = 12, 1
	// Most are damped by usualDampingS at most, and ever fewer by each beyondUsualS more.
	usualDampingS, beyondUsualS = 4, 1.5
	// No hull obeys the law exactly, which moves the damping by lawS and by lawShare of itself.
	lawS, lawShare = 0.3, 0.2
	// Beyond linearDeg a rudder stalls, each in its own way. That blurs its edges by stallSPerDeg.
	linearDeg, stallSPerDeg = 25, 0.03
)

// wander is how far the push and the reading itself may stray in one step, in units of the reading's noise.
type wander struct{ push, reading float64 }

var wanders = []wander{{0.005, 0}, {0.02, 0}, {0.08, 0}, {0.02, 0.5}, {0.1, 2}}

// whitened takes out of a signal what a wandering trend explains, and leaves independent surprises. logScale is what that costs in likelihood.
func (w wander) whitened(values []float64) (surprises []float64, logScale float64) {
	const unknown, settling = 1e6, 2
	level, slope, pLevel, pShared, pSlope := values[0], 0.0, unknown, 0.0, unknown
	surprises, scale := make([]float64, 0, len(values)), 1.0
	for i, value := range values {
		level, pLevel, pShared, pSlope = level+slope, pLevel+2*pShared+pSlope+square(w.reading), pShared+pSlope, pSlope+square(w.push)
		surprise, variance := value-level, pLevel+1
		level, slope = level+surprise*pLevel/variance, slope+surprise*pShared/variance
		pLevel, pShared, pSlope = pLevel/variance, pShared/variance, pSlope-pShared*pShared/variance
		if i >= settling {
			surprises = append(surprises, surprise/math.Sqrt(variance))
			if scale *= variance; scale > 1e100 {
				logScale, scale = logScale+math.Log(scale), 1
			}
		}
	}
	return surprises, logScale + math.Log(scale)
}

// onEdgeGrid is a signal's mean over each step.
func onEdgeGrid(s fit.Series, from, stepS float64, steps int) []float64 {
	values := make([]float64, steps)
	for k := range values {
		t := from + float64(k)*stepS
		if near := s.Between(t-stepS/2, t+stepS/2); len(near) > 2 {
			values[k] = fit.Fit(near, 1).At(t)
		} else {
			values[k] = s.At(t)
		}
	}
	return values
}

// damped is a signal through a first-order lag of so many steps. A negative one is a lead.
func damped(values []float64, lag float64) []float64 {
	out, kept := make([]float64, len(values)), math.Exp(-1/math.Abs(lag))
	out[0] = values[0]
	for k := 1; k < len(values); k++ {
		trails := lag * (values[k] - values[k-1])
		if out[k] = values[k] - trails; lag > 0 {
			out[k] += (out[k-1] - values[k-1] + trails) * kept
		}
	}
	return out
}

func summed(values []float64) []float64 {
	sums := make([]float64, len(values))
	for k := 1; k < len(values); k++ {
		sums[k] = sums[k-1] + (values[k]+values[k-1])/2
	}
	return sums
}

// inflows is how much of the stern's sideways motion may reach the rudder, behind the hull and in the propeller's race.
var inflows = [...]float64{0, 0.25, 0.5}

// edgeFit is the readings and the rudder under one kind of wander.
type edgeFit struct {
	wander
	rates, rudder []float64 // as shares of their peaks
	stepS         float64
	inflowPerRate float64 // in those units
	surprises     []float64
	hull          [4][]float64 // the columns of the drift at the start, a₁, a₂ and a₃
	logScale      float64
}

// misfit is −2 log-likelihood for a damping, whatever the inflow.
func (e *edgeFit) misfit(dampingS float64) float64 {
	column := func(lift []float64) []float64 {
		surprises, _ := e.whitened(damped(summed(lift), dampingS/e.stepS))
		return surprises
	}
	plain, cubes, ahead := column(e.rudder), make([]float64, len(e.rudder)), int(math.Round(max(0, dampingS)/e.stepS))
	settling, _ := e.whitened(dyingAway(len(cubes), max(dampingS, 1)/e.stepS)) // the needle may not have been at rest at the start
	var likelihoods []float64
	for _, inflow := range inflows {
		for k, angle := range e.rudder {
			cubes[k] = cubed(angle - inflow*e.inflowPerRate*e.rates[min(k+ahead, len(cubes)-1)])
		}
		rows := fit.Rows{Y: e.surprises, Columns: append([][]float64{plain, column(cubes), settling}, e.hull[:]...)}
		fitted := rows.Solve(len(rows.Columns), 1)
		// A hull's drift can only feed its turn. The other sign would stand in for the damping.
		if !(fitted.Terms[len(rows.Columns)-1].Value >= 0) {
			fitted = rows.Solve(len(rows.Columns)-1, 1)
		}
		likelihoods = append(likelihoods, fit.FirstKnown(-float64(len(rows.Y))*math.Log(fitted.RMS), math.Inf(-1)))
	}
	// The hull's own lags can pass for a long damping, so that needs more evidence than a usual one.
	return e.logScale - 2*floats.LogSumExp(likelihoods) + square(max(0, dampingS-usualDampingS)/beyondUsualS)
}

func dyingAway(steps int, lag float64) []float64 {
	values := make([]float64, steps)
	for k, value, kept := 0, 1.0, math.Exp(-1/lag); k < steps && value > 1e-9; k, value = k+1, value*kept {
		values[k] = value
	}
	return values
}

func cubed(x float64) float64 { return x * x * x }

// dampingByRudder is by how much some readings trail the rudder's effect; unknown unless the rudder has swung the vessel.
func dampingByRudder(readings, rudder fit.Series, lengthM float64) fit.Estimate {
	// A hull drifts out in about driftShare of the time in which it runs its length.
	const leastS, leastDeg, driftShare, testMps, shortestM, widestS = 25, 8, 0.3, 13 / 3.6, 40, unwatchedDampingS
	readings, rudder = sinceLastGap(readings), sinceLastGap(rudder)
	from, to := max(readings.First().T, rudder.First().T), min(readings.Last().T, rudder.Last().T)
	if low, high := rudder.Between(from, to-4).Range(); !(to-from >= leastS && high-low >= leastDeg) {
		return fit.Unknown
	}
	// A slow indicator's samples are the grid, since what lies between them tells nothing.
	readings = readings.Between(from, to)
	from, stepS := readings.First().T, max(finestEdgeStepS, readings.Period())
	steps, lengthS := int((to-from)/stepS), max(lengthM, shortestM)/testMps
	given := edgeFit{stepS: stepS, rates: onEdgeGrid(readings.Scaled(1/readings.Peak()), from, stepS, steps), rudder: onEdgeGrid(rudder.Scaled(1/rudder.Peak()), from, stepS, steps),
		inflowPerRate: readings.Peak() / 60 * lengthS / rudder.Peak()}
	hull := [4][]float64{dyingAway(steps, driftShare*lengthS/stepS), given.rates, make([]float64, steps), damped(given.rates, driftShare*lengthS/stepS)}
	for k, rate := range given.rates {
		hull[2][k] = cubed(rate)
	}
	var fits []*edgeFit
	var misfits []float64
	for _, w := range wanders {
		e := given
		e.wander = w
		e.surprises, e.logScale = w.whitened(e.rates)
		for i, column := range hull {
			e.hull[i], _ = w.whitened(summed(column))
		}
		fits, misfits = append(fits, &e), append(misfits, min(e.misfit(0.3), e.misfit(2), e.misfit(4.5)))
	}
	damping := fits[floats.MinIdx(misfits)].weighed()
	if damping.Uncertainty = fit.Combined(damping.Uncertainty, lawS, lawShare*damping.Value, stallSPerDeg*max(0, rudder.Peak()-linearDeg)); !(damping.Uncertainty < widestS) {
		return fit.Unknown
	}
	return damping
}

// weighed is the mean of all dampings, each by its likelihood.
func (e *edgeFit) weighed() fit.Estimate {
	const finestS, stepShare = 0.15, 0.1
	var dampingsS, weights []float64
	for dampingS, stepS := -float64(mostEarlyS), 0.0; dampingS < mostDampingS; dampingS += stepS {
		stepS = finestS + stepShare*math.Abs(dampingS)
		dampingsS, weights = append(dampingsS, dampingS), append(weights, math.Log(stepS)-e.misfit(dampingS)/2)
	}
	total := floats.LogSumExp(weights)
	for i, weight := range weights {
		weights[i] = math.Exp(weight - total)
	}
	mean, deviation := stat.PopMeanStdDev(dampingsS, weights)
	return fit.Estimate{Value: mean, Uncertainty: 2 * fit.FirstKnown(deviation, 0)}
}

// sinceLastGap is the end of a signal that has no gap.
func sinceLastGap(s fit.Series) fit.Series {
	for i := len(s) - 1; i > 0; i-- {
		if s[i].T-s[i-1].T > MaxRateGapS {
			return s[i:]
		}
	}
	return s
}
