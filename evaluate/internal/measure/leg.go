package measure

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
)

// leg is the rudder's time on one side; its angles are positive.
type leg struct {
	peakDeg float64
	heldDeg float64      // the largest angle at which it rested; NaN if it never did
	meanDeg float64      // from when it came to that angle until it left for good
	left    fit.Estimate // when it started back
}

// legFrom cuts out the leg that begins at a time, and says when the rudder passed midships again.
func legFrom(rudder fit.Series, startS float64) (own fit.Series, endS float64) {
	endS = fit.FirstKnown(rudder.FirstBelow(0, rudder.FirstAbove(reconcile.MidshipsDeg, startS)), math.Inf(1))
	return rudder.Between(startS, endS), endS
}

// newLeg measures a leg. One that is cut off before its end must be held to its last sample.
func newLeg(rudder fit.Series, noiseDeg float64, cutOff bool) leg {
	// The rudder is held where it stays for leastHoldS within a band that even a slow gear would leave.
	const leastHoldS, playDeg, sigmas = 1.5, 1, 3
	l := leg{math.NaN(), math.NaN(), math.NaN(), fit.Unknown}
	if len(rudder) == 0 {
		return l
	}
	period := rudder.Period()
	smooth := rudder.Smoothed(edgeSmoothS)
	_, l.peakDeg = smooth.Range()

	holdS, bandDeg := max(leastHoldS, 2*period), playDeg+sigmas*noiseDeg*math.Sqrt(min(1, period/(2*edgeSmoothS)))
	var held fit.Series
	for i := 0; i < len(smooth); i = max(i+1, smooth.Index(smooth[i].T+holdS/4)) {
		p := smooth[i]
		window := smooth.Between(p.T, p.T+holdS+period/2)
		if low, high := window.Range(); window.Last().T-p.T >= holdS-period/2 && high-low <= bandDeg && low > reconcile.MidshipsDeg {
			held = append(held, fit.Point{T: p.T, V: window.Mean().Value})
		}
	}
	_, highest := held.Range()
	top := slices.DeleteFunc(held, func(p fit.Point) bool { return p.V <= highest-bandDeg })
	l.heldDeg = top.Median()

	const overshootDeg = 5
	level := l.peakDeg
	if l.heldDeg > l.peakDeg-overshootDeg {
		level = l.heldDeg
	}
	l.left = startsBack(smooth, level, bandDeg, period)
	untilS := l.left.Value
	if cutOff {
		untilS = smooth.Last().T
	}
	l.meanDeg = smooth.Between(top.First().T, untilS).Mean().Value
	if len(top) == 0 {
		l.meanDeg = math.NaN()
	}
	return l
}

// startsBack is when the rudder left a level for good: its way down, drawn back up to the level.
func startsBack(rudder fit.Series, levelDeg, bandDeg, periodS float64) fit.Estimate {
	const wayDeg, shapeS = 6, 0.15
	last := len(rudder) - 1
	for last > 0 && rudder[last].V < levelDeg-bandDeg {
		last--
	}
	leftS := rudder[last].T
	a, b := rudder.FirstBelow(levelDeg-bandDeg-1, leftS), rudder.FirstBelow(levelDeg-bandDeg-1-wayDeg, leftS)
	if drawnS := a - (b-a)*(bandDeg+1)/wayDeg; math.Abs(drawnS-leftS) < 1+periodS {
		leftS = drawnS
	}
	gapS := min(rudder.GapAt(rudder[last].T+1e-3), maxRudderGapS)
	if last == len(rudder)-1 {
		gapS = 0
	}
	return fit.Estimate{Value: leftS, Uncertainty: shapeS + max(gapS/4, gapS-periodS)}
}
