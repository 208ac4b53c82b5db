package reconcile

import (
	"math"

	"navtrial/internal/model/result"
)

// The states of a filter.
const (
	rate    = iota // °/min
	push           // °/min each second, from the wind and from what the law leaves out
	gain           // the same for each degree of rudder
	decay          // 1 / T
	heading        // °
	reading        // the rate as the indicator's damping leaves it
	stateCount
)

type state [stateCount]float64

// filter is an extended Kalman filter. It runs for every sample of a run and its step is sparse, so it
// works on arrays, not on gonum's matrices.
type filter struct {
	x         state
	p         [stateCount]state
	roughness float64
	handicap  float64 // what a rougher sea must earn before it is believed
	merit     float64 // the log-likelihood of the latest samples
	meritS    float64
	refused   [stateCount]int // wild samples in a row
}

// newFilter starts from how the craft has answered its helm today, or else from its length: T is about
// the time that a hull takes to run that far.
func newFilter(roughness, lengthM float64, known *result.Handling) filter {
	// The craft's speed and the depth may have changed since.
	const changedShare = 0.12
	const testMps, shortestM, hullsDiffer = 13 / 3.6, 20, 0.5
	f := filter{x: state{gain: 0.05, decay: testMps / max(lengthM, shortestM)}, roughness: roughness, handicap: math.Log(roughness)}
	doubts := state{rate: 10, push: 0.1, gain: 0.15, decay: hullsDiffer * f.x[decay], heading: 100, reading: 10}
	if known != nil {
		lagS := float64(known.TimeConstantS.Value)
		f.x[decay], f.x[gain] = 1/lagS, float64(known.GainPerMin)/lagS
		doubts[decay], doubts[gain] = math.Hypot(changedShare, float64(known.TimeConstantS.Uncertainty)/lagS/2)/lagS, 2*changedShare*f.x[gain]
	}
	for i, doubt := range doubts {
		f.p[i][i] = doubt * doubt
	}
	return f
}

func (f *filter) credit() float64 { return f.merit - f.handicap }

func (f *filter) slope(rudderDeg float64) float64 {
	return f.x[gain]*rudderDeg + f.x[push] - f.x[decay]*f.x[rate]
}

func (f *filter) predict(stepS, rudderDeg, movedDeg, dampingS, dampedNoise float64) {
	x, kept := f.x, 0.0
	if dampingS > 0 {
		kept = math.Exp(-stepS / dampingS)
	}
	// An undamped reading is the rate at the end of the step, and a damped one takes in that of its middle.
	endShare := 1 - kept/2
	carry := func(d *state, slope float64) {
		before := d[rate]
		d[rate] += stepS * slope
		d[heading] += stepS / 60 * (before + d[rate]) / 2
		d[reading] = kept*d[reading] + (1-kept)*(before+endShare*(d[rate]-before))
	}
	carry(&f.x, f.slope(rudderDeg))
	for i := range f.p { // the rows
		d := &f.p[i]
		carry(d, d[gain]*rudderDeg+d[push]-x[decay]*d[rate]-x[rate]*d[decay])
	}
	// Only three states change, so only their columns are left to do; the others follow by symmetry.
	var columns [3]state
	for k, j := range [3]int{rate, heading, reading} {
		d := &columns[k]
		*d = state{f.p[0][j], f.p[1][j], f.p[2][j], f.p[3][j], f.p[4][j], f.p[5][j]}
		carry(d, d[gain]*rudderDeg+d[push]-x[decay]*d[rate]-x[rate]*d[decay])
	}
	f.p[rate], f.p[heading], f.p[reading] = columns[0], columns[1], columns[2]
	const (
		gustDegMin  = 0.1   // by which eddies change the steady rate in a second
		wayLost     = 0.001 // the share by which the rudder's effect changes in a second, as the turn slows the craft
		notLinear   = 0.08  // the share by which it may differ from one angle to another
		decayChange = 0.002
	)
	turning := x[gain] * rudderDeg
	f.p[push][push] += f.roughness*stepS*(square(gustDegMin*x[decay])+square(wayLost*turning)) + square(notLinear*x[gain])*math.Abs(movedDeg*rudderDeg)
	f.p[reading][reading] += square(dampedNoise*(1-kept)) / stepS
	f.p[decay][decay] += stepS * square(decayChange*x[decay])
}

func square(x float64) float64 { return x * x }

// measure takes a sample of one state.
func (f *filter) measure(which int, value, noise, t float64) {
	const wild, patience, memoryS, leastDecay, mostDecay = 6, 3, 45, 1.0 / 400, 1.0 / 3
	surprise, variance := value-f.x[which], f.p[which][which]+noise*noise
	if square(surprise) > wild*wild*variance {
		if f.refused[which]++; f.refused[which] <= patience {
			return
		}
		// It is no spike: the instrument has stepped, or the filter has lost the craft.
		f.p[which][which], variance = f.p[which][which]+square(surprise), variance+square(surprise)
		if which == reading {
			f.p[rate][rate] += square(surprise)
		}
	} else {
		f.refused[which] = 0
	}
	f.merit, f.meritS = f.merit*max(0, 1-max(0, t-f.meritS)/memoryS)-(square(surprise)/variance+math.Log(variance))/2, max(t, f.meritS)
	shared := f.p[which]
	for i := range f.p {
		weight := shared[i] / variance
		f.x[i] += weight * surprise
		row := &f.p[i]
		row[0], row[1], row[2] = row[0]-weight*shared[0], row[1]-weight*shared[1], row[2]-weight*shared[2]
		row[3], row[4], row[5] = row[3]-weight*shared[3], row[4]-weight*shared[4], row[5]-weight*shared[5]
	}
	f.x[decay] = min(max(f.x[decay], leastDecay), mostDecay)
}
