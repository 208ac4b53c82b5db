package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
)

// track is the motion of the midships point over the ground.
type track struct {
	source     string
	clock      clock
	plane      plane
	position   path
	velocity   path
	current    path
	doppler    bool       // the velocities are the receiver's own, not differences of its positions
	heading    fit.Series // in degrees, without jumps at north
	headingBy  headingSource
	frozenAt   float64
	jumpM      float64
	otherFixes int // dropped as another antenna's
}

type headingSource int

const (
	byCompass headingSource = iota
	byRateOfTurn
	byAssumption // that it stayed as it was at first
)

func newTrack(h *history.History, from, to float64) *track {
	source, fixes := h.Fixes(from, to)
	tr := &track{source: source, clock: newClock(h, fixes), frozenAt: math.NaN()}
	if len(fixes) < 3 {
		tr.current = tr.currents(h)
		return tr
	}
	tr.plane = newPlane(fixes[len(fixes)/2].LatitudeDeg, fixes[len(fixes)/2].LongitudeDeg)
	placed := placeFixes(fixes, tr.clock, tr.plane)
	tr.frozenAt = frozenAt(placed)
	kept, jumpM := oneAntenna(placed)
	tr.jumpM, tr.otherFixes = jumpM, len(placed)-len(kept)

	var antenna path
	for _, f := range kept {
		antenna.add(f.t, f.position)
	}
	velocity, doppler := sentVelocities(kept)
	// Some receivers send no course at low speed, which is just where D and E lie.
	if doppler && velocity.east.LongestGap(kept[0].t, kept[len(kept)-1].t) > antenna.east.LongestGap(kept[0].t, kept[len(kept)-1].t)+3 {
		doppler = false
	}
	if tr.doppler = doppler; !doppler {
		velocity = path{antenna.east.Derivative(1.9), antenna.north.Derivative(1.9)}
	}
	tr.findHeading(h, from, to, velocity)
	tr.moveToMidships(h, antenna, velocity)
	tr.current = tr.currents(h)
	return tr
}

func (tr *track) findHeading(h *history.History, from, to float64, velocity path) {
	const longestGapS = 10
	if compass := h.Heading(from, to); len(compass.Series) > 0 && compass.LongestGap(from+longestGapS, to) < longestGapS {
		tr.heading = compass.Despiked(2)
		return
	}
	tr.headingBy = byAssumption
	if len(velocity.east) == 0 {
		return
	}
	// On a straight approach the bow points along the motion through the water.
	start := velocity.east[0].T
	startDeg := velocity.between(start, start+10).mean().Minus(Current(h, start+5)).BearingDeg()
	tr.heading = fit.Series{{T: start, V: startDeg}}
	if rate, _ := h.Rate(from, to); len(rate.Series) > 0 && rate.LongestGap(from+longestGapS, to) < longestGapS {
		tr.headingBy, tr.heading = byRateOfTurn, rate.Despiked(3).Scaled(1.0/60).Integral()
		offset := startDeg - tr.heading.At(start+5)
		for i := range tr.heading {
			tr.heading[i].V += offset
		}
	}
}

func (tr *track) moveToMidships(h *history.History, antenna, velocity path) {
	forwardM, starboardM := h.Trial.Instruments.AntennaForwardM, h.Trial.Instruments.AntennaStarboardM
	if forwardM == 0 && starboardM == 0 || len(tr.heading) == 0 {
		tr.position, tr.velocity = antenna, velocity
		return
	}
	lever := func(t float64) (arm Vector, turnRadS float64) {
		curve := tr.heading.Around(t, 3, 1)
		if tr.heading.GapAt(t) < 3 {
			curve = tr.heading.Around(t, 3, 2)
		}
		ahead := Bearing(curve.At(t))
		return ahead.Times(forwardM).Plus(ahead.Starboard().Times(starboardM)), curve.Slope(t) * radiansPerDeg
	}
	for i, p := range antenna.east {
		arm, _ := lever(p.T)
		tr.position.add(p.T, antenna.index(i).Minus(arm))
	}
	for i, p := range velocity.east {
		arm, turnRadS := lever(p.T)
		tr.velocity.add(p.T, velocity.index(i).Minus(arm.Starboard().Times(turnRadS)))
	}
}

// waterSpeed is the mean speed through the water between two times, in km/h.
func (tr *track) waterSpeed(current Vector, from, to float64) fit.Estimate {
	velocity := tr.velocity.between(from, to)
	if len(velocity.east) < 3 {
		return fit.Unknown
	}
	through := velocity.mean().Minus(current)
	scatter := velocity.along(through.Unit()).Mean().Uncertainty
	const receiverMps = 0.01
	return fit.Estimate{Value: through.Length() * KmhPerMps, Uncertainty: fit.Combined(scatter, receiverMps) * KmhPerMps}
}

// distances is the length of the track from a start, second by second.
type distances struct {
	byPosition, byVelocity fit.Series
	across                 fit.Series // how far the positions wander sideways from what the velocities give
}

// distancesFrom adds up steps along the smoothed direction of travel. Noise then cancels from step
// to step; adding up the steps' lengths would make it all count as travel.
func (tr *track) distancesFrom(start, end float64, ahead Vector) distances {
	var d distances
	halfS := 3.0
	if !tr.doppler {
		halfS = 8
	}
	var lastPosition, lastVelocity Vector
	var byPosition, byVelocity, across float64
	for i := 0.0; start+i < end+1; i++ {
		t := start + i
		position, velocity := tr.position.smoothAt(t, 3), tr.velocity.smoothAt(t, halfS)
		if i > 0 {
			moved, reckoned := position.Minus(lastPosition), velocity.Plus(lastVelocity).Times(0.5)
			direction := reckoned.Plus(ahead.Times(0.05)).Unit() // at rest a velocity has no direction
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
	const stepS, wanderS, velocityM = 15, 60, 0.5
	if !doppler {
		return 0, fit.Combined(2, 2*positionNoiseM)
	}
	start := d.across[0].T
	apart := d.byVelocity.At(t) - d.byPosition.At(t)
	squares, count := 0.0, 0.0
	for from := start; from+stepS <= t; from += stepS / 3 {
		to := from + stepS
		along := d.byVelocity.At(to) - d.byPosition.At(to) - d.byVelocity.At(from) + d.byPosition.At(from) - apart*stepS/(t-start)
		sideways := d.across.At(to) - d.across.At(from)
		squares, count = squares+along*along+sideways*sideways, count+2
	}
	positionVariance := max(0.1, squares/max(1, count)*min(t-start, wanderS)/stepS)
	// Damping can only lengthen. A shorter distance is put down to the positions, within reason.
	velocityVariance := velocityM*velocityM + apart*apart
	if apart < 0 {
		velocityVariance = velocityM*velocityM + max(0, apart*apart-6*positionVariance)
	}
	velocityShare = positionVariance / (positionVariance + velocityVariance)
	return velocityShare, fit.Combined(2.3*math.Sqrt(velocityShare*velocityVariance), apart/3)
}
