package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
)

// distances is the length of the track from a start, second by second.
type distances struct {
	byPosition, byVelocity fit.Series
	across                 fit.Series // how far the positions wander sideways from what the velocities give
}

// distancesFrom adds up steps along the smoothed direction of travel. Noise then cancels from step
// to step; adding up the steps' lengths would make it all count as travel.
func (tr track) distancesFrom(start, end float64, ahead plane.Vector) distances {
	// A velocity from positions needs a longer mean than the receiver's own. At rest it has no direction, so the approach adds biasMps.
	const dopplerS, derivedS, biasMps = 3.0, 8, 0.05
	var d distances
	halfS := dopplerS
	if !tr.Doppler {
		halfS = derivedS
	}
	var lastPosition, lastVelocity plane.Vector
	var byPosition, byVelocity, across float64
	for i := 0.0; start+i < end+1; i++ {
		t := start + i
		position, velocity := tr.Position.SmoothAt(t, positionSmoothS), tr.Velocity.SmoothAt(t, halfS)
		if i > 0 {
			moved, reckoned := position.Minus(lastPosition), velocity.Plus(lastVelocity).Times(0.5)
			direction := reckoned.Plus(ahead.Times(biasMps)).Unit()
			byPosition, byVelocity = byPosition+moved.Dot(direction), byVelocity+reckoned.Dot(direction)
			across += moved.Minus(reckoned).Dot(direction.Starboard())
		}
		lastPosition, lastVelocity = position, velocity
		d.byPosition = append(d.byPosition, fit.Point{T: t, V: byPosition})
		d.byVelocity = append(d.byVelocity, fit.Point{T: t, V: byVelocity})
		d.across = append(d.across, fit.Point{T: t, V: across})
	}
	return d
}

// weigh says how far the velocities are trusted against the positions for the distance to a time.
// Positions wander; velocities do not, but many receivers damp them, which makes a stop look longer.
func (d distances) weigh(t float64, doppler bool, positionNoiseM float64) (velocityShare, uncertaintyM float64) {
	// No position is better than leastVariance. They may explain a shortfall of explainedVariances. What the two are apart
	// counts by apartShare. sigmas covers 95 % with a variance from a few steps.
	const leastVariance, explainedVariances, apartShare, sigmas, overlaps = 0.1, 6, 1.0 / 3, 2.3, 3
	const stepS, wanderS, velocityM = 15, 60, 0.5
	if !doppler {
		return 0, fit.Combined(2, 2*positionNoiseM)
	}
	start := d.across[0].T
	apart := d.byVelocity.At(t) - d.byPosition.At(t)
	squares, count := 0.0, 0.0
	for from := start; from+stepS <= t; from += stepS / overlaps {
		to := from + stepS
		along := d.byVelocity.At(to) - d.byPosition.At(to) - d.byVelocity.At(from) + d.byPosition.At(from) - apart*stepS/(t-start)
		sideways := d.across.At(to) - d.across.At(from)
		squares, count = squares+along*along+sideways*sideways, count+2
	}
	positionVariance := max(leastVariance, squares/max(1, count)*min(t-start, wanderS)/stepS)
	// Damping can only lengthen. A shorter distance is put down to the positions, within reason.
	velocityVariance := velocityM*velocityM + apart*apart
	if apart < 0 {
		velocityVariance = velocityM*velocityM + max(0, apart*apart-explainedVariances*positionVariance)
	}
	velocityShare = positionVariance / (positionVariance + velocityVariance)
	return velocityShare, fit.Combined(sigmas*math.Sqrt(velocityShare*velocityVariance), apartShare*apart)
}
