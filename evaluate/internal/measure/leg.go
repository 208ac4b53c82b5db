package measure

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/reconcile"
)

// leg is the rudder's time on one side; its angles are positive.
type leg struct {
	peakDeg float64
	heldDeg float64      // the largest angle at which it settled; NaN if it was travelling throughout
	meanDeg float64      // from when it came to that angle until it left for good
	restedS float64      // from its first rest to its last
	left    fit.Estimate // when it started back
}

// legFrom cuts out the leg that begins at a time, and says when the rudder passed midships again.
func legFrom(rudder fit.Series, startS float64) (own fit.Series, endS float64) {
	endS = fit.FirstKnown(rudder.FirstBelow(0, rudder.FirstAbove(reconcile.MidshipsDeg, startS)), math.Inf(1))
	return rudder.Between(startS, endS), endS
}

// SettleRudderS is longer than a tiller's overshoot lasts before it is jabbed back.
const SettleRudderS = 5

// leastJabDeg is the smallest way back that counts as a jab.
const leastJabDeg = 1

// newLeg measures a leg. One that is cut off before its end must be held to its last sample.
func newLeg(rudder fit.Series, d history.Description, cutOff bool) leg {
	// The rudder rests where it stays for leastRestS within a band that even a slow gear would leave.
	const leastRestS, playDeg, sigmas, overshootDeg = 1.5, 1, 3, 5
	l := leg{math.NaN(), math.NaN(), math.NaN(), 0, fit.Unknown}
	if len(rudder) == 0 {
		return l
	}
	period, smooth := fit.FirstKnown(d.PeriodS, 1), rudder.Smoothed(edgeSmoothS)
	_, l.peakDeg = smooth.Range()
	restS, bandDeg := max(leastRestS, 2*period), playDeg+sigmas*d.Noise*math.Sqrt(min(1, period/(2*edgeSmoothS)))
	rests := restsOf(smooth, restS, bandDeg)
	// A rudder that hunts never rests, but it is not travelling either.
	if over := reconcile.Longest(reconcile.Stretches(smooth, func(deg float64) bool { return deg > l.peakDeg-overshootDeg })); len(rests) == 0 && over.LengthS() > SettleRudderS+restS {
		rests = smooth.Between(over.From+restS, over.To-restS)
	}
	if jab := jabAfter(smooth, rests, period, overshootDeg); len(jab) > 0 {
		rests = jab
	}
	l.heldDeg, l.restedS = settledDeg(rests), fit.FirstKnown(rests.Last().T-rests.First().T, 0)

	level := l.peakDeg
	if lastDeg := rests.Between(rests.Last().T-restS, rests.Last().T).Median(); lastDeg > l.peakDeg-2*overshootDeg {
		level = lastDeg
	}
	l.left = startsBack(smooth, level, bandDeg, period)
	untilS := l.left.Value
	if cutOff {
		untilS = smooth.Last().T
	}
	if settledS := rests.First().T + min(SettleRudderS, rests.Last().T-rests.First().T); len(rests) > 0 {
		l.meanDeg = smooth.Between(settledS, max(untilS, rests.Last().T)).Mean().Value
	}
	return l
}

// restsOf is the rudder's angle at the middle of each time in which it rested. It looks on a grid of its own, so that
// the beat on which the samples arrive has no part in it.
func restsOf(rudder fit.Series, restS, bandDeg float64) (rests fit.Series) {
	const stepS = 0.25
	var even fit.Series
	for t := rudder.First().T; t <= rudder.Last().T; t += stepS {
		even = append(even, fit.Point{T: t, V: rudder.At(t)})
	}
	for i, steps := 0, int(math.Round(restS/stepS)); i+steps < len(even); i++ {
		window := even[i : i+steps+1]
		if low, high := window.Range(); high-low <= bandDeg && low > reconcile.MidshipsDeg {
			rests = append(rests, fit.Point{T: window[steps/2].T, V: window.Median()})
		}
	}
	return rests
}

// jabAfter is where a tiller was brought back from an overshoot, in a leg that ended too soon for it to rest there.
func jabAfter(rudder, rests fit.Series, periodS, overshootDeg float64) fit.Series {
	const pauseS, stillDeg = 0.75, 0.8
	if len(rests) == 0 || rests.Last().T-rests.First().T > SettleRudderS {
		return nil
	}
	return slices.DeleteFunc(restsOf(rudder.Between(rests.Last().T, math.Inf(1)), max(pauseS, 2*periodS), stillDeg), func(p fit.Point) bool {
		return p.V > rests.Last().V-leastJabDeg || p.V < rests.Last().V-overshootDeg
	})
}

// settledDeg is the largest angle that was kept for longer than a correction takes; in a short leg, the last one.
func settledDeg(rests fit.Series) float64 {
	const lastS, nearDeg = 1, 0.7
	settled := rests.Between(rests.Last().T-lastS, rests.Last().T).Median()
	for t := rests.First().T; t+2*SettleRudderS <= rests.Last().T; t++ {
		settled = max(settled, fit.FirstKnown(rests.Between(t, t+2*SettleRudderS).Median(), 0))
	}
	// The largest of many would be raised by their noise.
	near := slices.DeleteFunc(slices.Clone(rests), func(p fit.Point) bool { return math.Abs(p.V-settled) > nearDeg })
	return fit.FirstKnown(near.Median(), settled)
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
