package reconcile

import (
	"math"

	"navtrial/evaluate/internal/fit"
)

// Follower gives the true rate of turn as it is now, for the helmsman's cue. It is a Kalman filter on
// Nomoto's law, rate' = gain × rudder + push − rate / T, which learns the craft's gain and T as it goes.
type Follower struct {
	*Rate
	v           *View
	startS      float64
	periodS     float64
	calibratedS float64
	correction
	dampedNoise float64 // the density of the noise that has gone through the damping

	filters                [len(roughness)]filter
	atS                    float64 // that the filters have reached
	rateS, headingS        float64 // the latest samples that they have taken
	rudderDeg, turnedByDeg float64
}

// How far a craft strays from the law differs with the wind and the water. Each filter assumes its own
// roughness, and counts by how well it has lately foreseen the samples.
var roughness = [...]float64{1, 20, 1000}

// Follow begins to follow the run that began at a time.
func (v *View) Follow(startS float64) *Follower {
	f := &Follower{v: v, startS: startS}
	f.calibrate()
	return f
}

// calibrate reconciles the run so far, and starts the filters afresh if that has changed anything.
func (f *Follower) calibrate() {
	before, own := f.Rate, correction{scale: 1}
	if f.Rate, f.calibratedS = f.v.Rate(f.startS), f.v.Now; f.indicator() != nil {
		// An early cue spoils a run, and a late one seldom does. So of a damping that is not sure, less is taken out.
		if own = f.indicator().correction(); f.indicator().byRudder || f.compassRates == nil {
			own.dampingS = max(0, own.dampingS-fit.FirstKnown(f.indicator().lag.Uncertainty, 0)/2)
		}
	}
	f.periodS = fit.FirstKnown(f.Period(), 1)
	if before != nil && own == f.correction && before.Source == f.Source && len(before.Compass.Series) > 0 == (len(f.Compass.Series) > 0) {
		return
	}
	// Every sensor has about usualNoiseDegMin. What a damped one does not show has become a slow wander.
	const usualNoiseDegMin = 0.2
	if f.dampedNoise = 0; own.dampingS > 1 {
		f.dampedNoise = math.Sqrt(max(0, square(usualNoiseDegMin)-square(2*f.indicator().Noise/own.scale)) * f.indicator().PeriodS)
	}
	f.correction, f.atS = own, f.startS-2*ApproachS
	f.rateS, f.headingS, f.rudderDeg, f.turnedByDeg = f.atS+own.delayS, f.atS, 0, math.NaN()
	for i := range f.filters {
		f.filters[i] = newFilter(roughness[i], f.v.Trial.Vessel.LengthM, f.v.Known.Handling)
	}
}

func (f *Follower) indicator() *sender {
	if len(f.senders) == 0 || f.senders[0].disagree {
		return nil
	}
	return f.senders[0]
}

// Noise is that of the rate that the run will be measured on.
func (f *Follower) Noise() float64 { return f.NoiseDegMin }

// PeriodS is the time between two of its samples.
func (f *Follower) PeriodS() float64 { return f.periodS }

// DoubtDegMin is how far the rate that it gives may be out, by the noise of the last seconds' samples.
func (f *Follower) DoubtDegMin() float64 {
	if s := f.indicator(); s != nil {
		return 2 * s.LastingNoise() / math.Abs(f.scale) * math.Sqrt(s.PeriodS/fitS)
	}
	return f.compassErrorDegMin()
}

// LagS is how long after a moment its rate of turn is known.
func (f *Follower) LagS() float64 {
	if f.dampingS > 0 || f.Source == f.Compass.Source {
		return f.delayS + 2
	}
	return f.delayS
}

// Update takes in the new samples, and reports whether the rate is fresh.
func (f *Follower) Update() bool {
	const untilKnownS, freshS = 5, 2.5
	v := f.v
	// Until an earlier turn has shown the indicator's errors, this one must.
	// Where it falls silent, another sender may take over.
	if v.Now > f.calibratedS+untilKnownS && (f.indicator() == nil || !learntOf(v.Known, f.indicator().stream).settled()) ||
		len(f.senders) > 1 && v.Now > f.calibratedS+1 && v.streamLack(RateOfTurn, f.senders[0].stream, v.Now).Lost() {
		f.calibrate()
	}
	untilS := v.SettledS() - f.delayS - v.DelayS
	var rates, headings fit.Series
	indicator := f.indicator()
	if indicator != nil {
		rates = indicator.stream.Between(f.rateS+1e-4, untilS+f.delayS+v.DelayS)
	}
	// Whole degrees tell nothing of the last seconds that an indicator does not.
	if len(f.Compass.Series) > 0 && (indicator == nil || !f.coarseCompass && !(indicator.lag.Value < 0 && indicator.lag.Differs(0))) {
		headings = v.Heading(f.headingS+1e-4, untilS).Series
	}
	if len(rates)+len(headings) > 0 {
		rudder := v.Rudder(f.atS-MaxRateGapS, v.Now).Series
		for len(rates)+len(headings) > 0 {
			if len(headings) == 0 || len(rates) > 0 && rates[0].T-f.delayS <= headings[0].T {
				f.takeRate(rates[0], indicator, rudder)
				rates = rates[1:]
			} else {
				f.takeHeading(headings[0], rudder)
				headings = headings[1:]
			}
		}
	}
	return v.Now-max(f.rateS, f.headingS) <= freshS+v.DelayS+v.HeldS()
}

func (f *Follower) takeRate(p fit.Point, indicator *sender, rudder fit.Series) {
	const leastNoiseDegMin = 0.05
	f.advance(p.T-f.delayS, rudder)
	f.rateS = p.T
	for i := range f.filters {
		f.filters[i].measure(reading, (p.V-f.zero)/f.scale, max(leastNoiseDegMin, indicator.LastingNoise()/math.Abs(f.scale)), p.T)
	}
}

func (f *Follower) takeHeading(p fit.Point, rudder fit.Series) {
	f.advance(p.T, rudder)
	if f.headingS = p.T; math.IsNaN(f.turnedByDeg) {
		f.turnedByDeg = p.V
	}
	for i := range f.filters {
		own := &f.filters[i]
		own.measure(heading, own.x[heading]+math.Remainder(p.V-f.turnedByDeg-own.x[heading], 360), 1.2*f.compass.LastingNoise(), p.T)
	}
}

func (f *Follower) advance(t float64, rudder fit.Series) {
	// A rudder that moves less than restingDeg shows only its noise.
	const longestStepS, restingDeg, settlingS = 0.25, 0.8, 1
	for f.atS < t-1e-4 {
		stepS := min(t-f.atS, longestStepS)
		movedDeg := fit.FirstKnown(rudder.At(f.atS+stepS/2)-f.rudderDeg, 0)
		if math.Abs(movedDeg) < restingDeg {
			f.rudderDeg, movedDeg = f.rudderDeg+movedDeg*stepS/settlingS, 0
		}
		f.rudderDeg, f.atS = f.rudderDeg+movedDeg, f.atS+stepS
		for i := range f.filters {
			f.filters[i].predict(stepS, f.rudderDeg, movedDeg, f.dampingS, f.dampedNoise)
		}
	}
}

// At is the rate and its slope at a time near now.
func (f *Follower) At(t float64) (rateDegMin, slope float64) {
	best, weights := math.Inf(-1), 0.0
	for i := range f.filters {
		best = max(best, f.filters[i].credit())
	}
	for i := range f.filters {
		own := &f.filters[i]
		weight, ownSlope := math.Exp(own.credit()-best), own.slope(f.rudderDeg)
		aheadS := t - f.atS
		if decay := own.x[decay]; aheadS > 0 {
			aheadS = -math.Expm1(-decay*aheadS) / decay
		}
		weights, rateDegMin, slope = weights+weight, rateDegMin+weight*(own.x[rate]+ownSlope*aheadS), slope+weight*ownSlope
	}
	return rateDegMin / weights, slope / weights
}
