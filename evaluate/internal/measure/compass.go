package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
)

// RateComparison holds a rate-of-turn indicator against a compass: indicated = Scale · true + OffsetDegMin.
type RateComparison struct{ Scale, OffsetDegMin float64 }

// CompareRate needs a turn that changes; without one it gives NaN.
func CompareRate(rate, heading fit.Series) RateComparison {
	const stepS = 5
	unknown := RateComparison{math.NaN(), math.NaN()}
	if len(rate) < 10 || len(heading) < 10 {
		return unknown
	}
	turned, smooth := rate.Integral(), heading.Smoothed(0.5)
	var n, x, y, xx, xy, yy float64
	for t := max(rate[0].T, heading[0].T) + 1; t+stepS < min(rate.Last().T, heading.Last().T)-1; t++ {
		if rate.LongestGap(t, t+stepS) > 2 || heading.LongestGap(t-1, t+stepS+1) > 2 {
			continue
		}
		indicated, compass := (turned.At(t+stepS)-turned.At(t))/stepS, (smooth.At(t+stepS)-smooth.At(t))/stepS*60
		n, x, y = n+1, x+indicated, y+compass
		xx, xy, yy = xx+indicated*indicated, xy+indicated*compass, yy+compass*compass
	}
	varianceX, varianceY, covariance := xx/n-x*x/n/n, yy/n-y*y/n/n, xy/n-x*y/n/n
	if !(n >= 15 && varianceY > 4 && covariance*covariance > 0.8*varianceX*varianceY) {
		return unknown
	}
	// The compass's differences are the noisier, so they are the ones regressed.
	scale := varianceX / covariance
	return RateComparison{scale, x/n - scale*y/n}
}

// HelmAnswer is 1 if the rate of turn followed each large movement of the rudder, -1 if it ran against
// each, and 0 if there was none or they differ.
func HelmAnswer(rudder, rate fit.Series) (answer float64) {
	const overDeg, heldS, answerDegMin = 10, 6, 2
	rate = rate.Smoothed(1.5)
	for _, side := range [2]float64{1, -1} {
		for _, over := range stretches(rudder.Scaled(side).Smoothed(0.3), func(deg float64) bool { return deg > overDeg }) {
			change := side * (rate.At(min(over.to, over.from+2*heldS)) - rate.At(over.from))
			if over.from < rudder[0].T+1 || over.lengthS() < heldS || !(math.Abs(change) > answerDegMin) {
				continue
			}
			if answer*change < 0 {
				return 0
			}
			answer = math.Copysign(1, change)
		}
	}
	return answer
}
