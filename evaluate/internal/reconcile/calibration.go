package reconcile

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"navtrial/evaluate/internal/fit"
)

// Two signals are compared on one grid, each through the same triangular filter, so that the filter
// adds no lag between them and the compass's noise does not swamp its rate.
const (
	gridS      = 0.5
	filterStep = 12 // grid steps to each side
	// rowsEach of the rows, which lie a second apart, make one independent observation.
	rowsEach = 8
	// An indicator may lag by up to mostLagS, and a damped compass by mostLeadS.
	mostLagS, mostLeadS = 20, 8
	// leastTurnDegMin, as a standard deviation, shows a scale and a lag. A coarse compass needs up to mostNoiseDegMin.
	leastTurnDegMin, mostNoiseDegMin = 1, 3
	// mostUnexplained of the reference's variance still makes a sender a witness of the same thing.
	mostUnexplained = 0.1
	// bridgedS is the longest gap that is drawn across.
	bridgedS = 2.2
)

// grid is a rate of turn at even steps, in °/min; NaN near a gap.
type grid []float64

// ratesOf filters the change of a heading, or with isRate a rate itself.
func ratesOf(s fit.Series, isRate bool, from float64, steps int) grid {
	sums, gaps := make([]float64, steps), make([]int, steps) // the integral, and the gaps so far
	sum, i := 0.0, 0
	for k := range steps {
		t := from + float64(k)*gridS
		gap := len(s) == 0 || t < s[0].T || t > s[len(s)-1].T
		for ; i+1 < len(s) && s[i+1].T <= t; i++ {
			sum += (s[i].V + s[i+1].V) / 2 * (s[i+1].T - s[i].T)
		}
		if sums[k] = sum; !gap && i+1 < len(s) {
			gap = s[i+1].T-s[i].T > bridgedS
			sums[k] += (t - s[i].T) * (s[i].V + (s[i+1].V-s[i].V)*(t-s[i].T)/(s[i+1].T-s[i].T)/2)
		}
		if gaps[k] = gaps[max(0, k-1)]; gap {
			gaps[k]++
		}
	}
	perMinute := 60.0
	if isRate {
		perMinute = 1
		for k, sum, last := 0, 0.0, 0.0; k < steps; k++ {
			sum, last = sum+(last+sums[k])/2*gridS, sums[k]
			sums[k] = sum
		}
	}
	const widthS = filterStep * gridS
	rates := make(grid, steps)
	for k := range rates {
		if rates[k] = math.NaN(); k > filterStep && k+filterStep < steps && gaps[k+filterStep] == gaps[k-filterStep-1] {
			rates[k] = (sums[k+filterStep] - 2*sums[k] + sums[k-filterStep]) / (widthS * widthS) * perMinute
		}
	}
	return rates
}

func (g grid) at(k int) float64 {
	if k < 0 || k >= len(g) {
		return math.NaN()
	}
	return g[k]
}

// spread is the standard deviation.
func (g grid) spread() float64 {
	known := make([]float64, 0, len(g))
	for _, rate := range g {
		if !math.IsNaN(rate) {
			known = append(known, rate)
		}
	}
	if len(known) < 2 {
		return math.NaN()
	}
	return stat.StdDev(known, nil)
}

// turnOnlyBegun reports whether most of the turning lies so near the end that a lagging sender has yet to show it.
func (g grid) turnOnlyBegun() bool {
	const unseenSteps = int(mostLagS / gridS)
	all := g.spread()
	return all >= leastTurnDegMin && g[:max(0, len(g)-unseenSteps)].spread() < all/2
}

// calibration is how a sender reads: zero + scale × the true rate, lag later.
type calibration struct {
	zero, scale, lag fit.Estimate
	delayS, dampingS float64 // the lag as it is best taken out
}

var uncalibrated = calibration{zero: fit.Unknown, scale: fit.Unknown, lag: fit.Unknown}

// settled reports whether the lag is known as well as the cue needs it. The beginning of a turn gives one that is seconds wide.
func (c calibration) settled() bool {
	const withinS = 0.2
	return c.lag.Uncertainty <= withinS
}

// after joins a calibration with an earlier one of the same sender.
func (c calibration) after(earlier calibration) calibration {
	joined := calibration{c.zero.After(earlier.zero), c.scale.After(earlier.scale), c.lag.After(earlier.lag), c.delayS, c.dampingS}
	if joined.lag != c.lag && (!c.lag.Known() || earlier.lag.Uncertainty < c.lag.Uncertainty) {
		joined.delayS, joined.dampingS = earlier.delayS, earlier.dampingS
	}
	if c.isPlainDamping() && earlier.isPlainDamping() {
		joined.dampingS = max(0, joined.lag.Value)
		return joined
	}
	// A short stretch of a damped signal may hold only the head or the tail of a change, and so shows any shift.
	if c.dampedAlike(earlier) && earlier.lag.Uncertainty < 2*c.lag.Uncertainty {
		joined.lag.Value = earlier.lag.Value
	}
	return joined
}

// isPlainDamping reports whether all of the lag is a damping, as the rudder or an entry gives it.
func (c calibration) isPlainDamping() bool { return c.delayS == 0 && c.dampingS == max(0, c.lag.Value) }

// dampedAlike reports whether two calibrations can be of one setting of an instrument's damping.
func (c calibration) dampedAlike(other calibration) bool {
	const share = 0.2
	return c.dampingS > 0 && other.dampingS > 0 && math.Abs((c.delayS+c.dampingS)/(other.delayS+other.dampingS)-1) < share
}

// comparison is a calibration with how well it explains the samples.
type comparison struct {
	calibration
	misfitDegMin float64
	disagree     bool // no calibration makes one of the other
}

// compare calibrates a sender against a reference. Without a turn it gives only the zero, under an assumed scale.
// What the reference's own noise can make is no turn.
func compare(sender, reference grid, assumed fit.Estimate, noiseDegMin float64) comparison {
	leastTurn := max(leastTurnDegMin, min(noiseDegMin, mostNoiseDegMin))
	plainTurn := 2 * leastTurn
	scale, _ := takenOut(assumed, 1)
	turn, indicated := reference.spread(), sender.spread()/math.Abs(scale)
	if !(turn >= leastTurn) {
		c := compareZero(sender, reference, scale, fit.FirstKnown(assumed.Uncertainty, approvedScale))
		c.disagree = indicated > 4*leastTurn && indicated > 8*turn
		return c
	}
	shift, unexplained := bestShift(sender, reference)
	fitted := regress(sender, reference, shift)
	if !(unexplained <= mostUnexplained) || !fitted.Terms[0].Known() {
		return comparison{uncalibrated, math.NaN(), turn >= plainTurn && unexplained > mostUnexplained}
	}
	// What is left of the shift within one step shows as a share of the slope.
	lag := fit.Estimate{Value: float64(shift)*gridS + fitted.Terms[1].Value/fitted.Terms[0].Value, Uncertainty: math.Abs(fitted.Terms[1].Uncertainty / fitted.Terms[0].Value)}
	c := comparison{calibration: calibration{lag: lag, delayS: lag.Value}}
	// Damping also shows as a share of the slope, but beside a shorter shift.
	tried := []fit.Regression{fitted}
	for shorter := shift - 1; shorter >= 0 && shift > 1; shorter-- {
		own := regress(sender, reference, shorter)
		tried = append(tried, own)
		if dampingS := own.Terms[1].Value / own.Terms[0].Value; own.RMS < fitted.RMS && dampingS > 0 {
			fitted, c.delayS, c.dampingS = own, float64(shorter)*gridS, dampingS
			c.lag.Uncertainty = math.Abs(own.Terms[1].Uncertainty / own.Terms[0].Value)
		}
	}
	gain, offset := fitted.Terms[0], fitted.Terms[2]
	gain.Uncertainty = fit.Combined(gain.Uncertainty, gainLeftOpen(fitted, tried))
	c.scale = fit.Estimate{Value: 1 / gain.Value, Uncertainty: gain.Uncertainty / (gain.Value * gain.Value)}
	c.zero, c.misfitDegMin = fit.Estimate{Value: -offset.Value / gain.Value, Uncertainty: math.Abs(offset.Uncertainty / gain.Value)}, fitted.RMS
	return c
}

// gainLeftOpen is how far the gain differs in the fits that are not clearly worse than the best. Damping lowers a
// turn as a wrong scale does, and a gentle turn does not tell it from a delay.
func gainLeftOpen(best fit.Regression, tried []fit.Regression) (open float64) {
	const clearly = 4 // chi-squared at 95 %
	freedom := float64(len(best.Residuals))/rowsEach - float64(len(best.Terms))
	for _, own := range tried {
		if freedom*(square(own.RMS/best.RMS)-1) < clearly {
			open = max(open, math.Abs(own.Terms[0].Value-best.Terms[0].Value))
		}
	}
	return open
}

func compareZero(sender, reference grid, scale, scaleDoubt float64) comparison {
	var rows fit.Rows
	turning := 0.0
	for k := 0; k < len(reference); k += 2 {
		rows.Add(sender[k]-scale*reference[k], 1)
		turning = max(turning, fit.FirstKnown(math.Abs(reference[k]), 0))
	}
	fitted := rows.Solve(1, rowsEach)
	c := comparison{calibration: uncalibrated, misfitDegMin: fitted.RMS / math.Abs(scale)}
	c.zero = fit.Estimate{Value: fitted.Terms[0].Value, Uncertainty: fit.Combined(fitted.Terms[0].Uncertainty, scaleDoubt*turning)}
	return c
}

// regress gives the reference from the shifted sender, its slope, and a constant.
func regress(sender, reference grid, shift int) fit.Regression {
	const slopeSteps = 2
	rows := fit.NewRows(3, len(reference)/2+1)
	for k := 0; k < len(reference); k += 2 {
		rows.Add(reference[k], sender.at(k+shift), (sender.at(k+shift+slopeSteps)-sender.at(k+shift-slopeSteps))/(2*slopeSteps*gridS), 1)
	}
	return rows.Solve(3, rowsEach)
}
