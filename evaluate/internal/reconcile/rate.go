package reconcile

import (
	"cmp"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/model/result"
	"navtrial/sensors/nmea"
)

// MaxRateGapS is the longest time without a rate of turn that a crossing may lie in.
const MaxRateGapS = 3

// Rate is the true rate of turn in °/min, as well as the instruments give it.
type Rate struct {
	history.Signal
	Witness
	Compass history.Signal // the heading; empty without a sound compass

	NoIndicator bool
	SignChecked bool    // by a compass
	Scale       float64 // of the indicator's readings; it is taken out
	FrozenS     float64 // the longest that the indicator was
	NoiseDegMin float64 // of one sample, its rounding included
	// How far the zero and the time may still be out.
	ZeroDoubtDegMin, LagDoubtS float64

	senders       []*sender // the best first
	compassRates  grid      // that the senders were held against
	compass       history.Description
	coarseCompass bool // it sends whole or half degrees
}

// Rate reconciles the rate of turn from the approach to a start up to now.
func (v *View) Rate(startS float64) *Rate {
	if r := v.rates[startS]; r != nil {
		return r
	}
	r := v.calibrated(startS - LeadS)
	r.choose(v, startS)
	if v.rates != nil {
		v.rates[startS] = r
	}
	return r
}

// calibrated holds each sender since a time against the compass, or else against the one that leads.
func (v *View) calibrated(from float64) *Rate {
	r := &Rate{Witness: newWitness(RateOfTurn), Scale: 1}
	r.readCompass(v, from)
	steps := int((v.Now-from)/gridS) + 1
	for _, stream := range v.Streams(nmea.RateOfTurn) {
		if s := v.newSender(stream, from); len(s.points) > 0 {
			r.senders = append(r.senders, s)
		}
	}
	defer r.holdAgainstRudder(v, from)
	if len(r.senders) == 0 || len(r.senders) == 1 && len(r.Compass.Series) == 0 {
		return r
	}
	for _, s := range r.senders {
		s.rates = ratesOf(s.points, true, from, steps)
	}
	if len(r.Compass.Series) > 0 && r.holdAgainstCompass(v, from, ratesOf(r.Compass.Series, false, from, steps)) {
		return r
	}
	leader := r.senders[0]
	for _, s := range r.senders[1:] {
		if lag := compare(s.rates, leader.rates, fit.Unknown, 0).lag; lag.Differs(0) && lag.Value < 0 {
			leader = s
		}
	}
	for _, s := range r.senders {
		if s == leader {
			continue
		}
		// Which of two is late is plain; whose zero or scale is wrong is not.
		own := compare(s.rates, leader.rates, fit.Unknown, 0)
		s.calibration = calibration{fit.Unknown, fit.Unknown, own.lag, own.delayS, own.dampingS}.after(s.calibration)
		r.testifyOfRivals(s, leader, own)
	}
	return r
}

// holdAgainstCompass reports whether the compass was sound. Where it agrees with no sender, the helm decides who is right.
func (r *Rate) holdAgainstCompass(v *View, from float64, compass grid) bool {
	before := make([]comparison, len(r.senders))
	for i, s := range r.senders {
		before[i] = s.comparison
		s.holdAgainst(compass, r.compassErrorDegMin(), r.coarseCompass)
	}
	if slices.ContainsFunc(r.senders, func(s *sender) bool { return !s.disagree }) {
		// A magnetic compass's deviation passes for a scale.
		for _, s := range r.senders {
			if len(v.Signal(nmea.Heading, from, v.Now).Series) == 0 {
				s.scale.Uncertainty = fit.Combined(s.scale.Uncertainty, 1.5*approvedScale*s.scale.Value)
			}
		}
		r.compassRates = compass
		return true
	}
	rudder := v.Rudder(from, v.Now).Series
	if HelmAnswer(rudder, r.compassRate()) != 0 && compass.spread() >= leastTurnDegMin ||
		!slices.ContainsFunc(r.senders, func(s *sender) bool { return HelmAnswer(rudder, s.points) != 0 }) {
		return true
	}
	for i, s := range r.senders {
		s.comparison = before[i]
	}
	r.Note("compass-unsound", "source", r.Compass.Source)
	r.Compass = history.Signal{}
	return false
}

func (r *Rate) testifyOfRivals(s, leader *sender, c comparison) {
	switch {
	case c.disagree || c.scale.Differs(1) && math.Abs(c.scale.Value-1) > 2*approvedScale:
		r.becomes(result.Contradicted)
		r.Repeat("indicators-disagree", "source", s.name, "other", leader.name, "scale", c.scale.Value)
	case c.zero.Known() && s.Device != leader.Device:
		r.becomes(result.Agreed)
		r.ZeroDoubtDegMin = max(r.ZeroDoubtDegMin, math.Abs(c.zero.Value))
		r.Figures.Note("indicators-agree", "source", s.name, "other", leader.name, "zero_deg_min", c.zero.Value, "scale", c.scale.Value, "lag_s", c.lag.Value)
	}
}

// holdAgainstRudder finds the damping of the senders whose lag no compass has shown well.
func (r *Rate) holdAgainstRudder(v *View, from float64) {
	const wellS = 0.5
	for _, s := range r.senders {
		watched := r.compassRates != nil && (s.lag.Uncertainty < wellS || !r.coarseCompass && r.Compass.LongestGap(from+LeadS, v.Now) < ApproachS)
		if watched || s.disagree || !hasTurned(s.points) || !v.steers(from+LeadS) {
			continue
		}
		if lag := dampingByRudder(s.points, v.Rudder(from, v.Now).Despiked(RudderSpikeDeg), v.Trial.Vessel.LengthM); lag.Known() {
			s.calibration, s.byRudder = dampedBy(lag).after(s.calibration), true
		}
	}
}

// rank puts the senders in the order of their quality since a time.
func (r *Rate) rank(from, to float64) {
	if len(r.senders) < 2 {
		return
	}
	const gapDegMin = 5 // a gap that may hide a crossing outweighs any noise
	errors := map[*sender]float64{}
	for _, s := range r.senders {
		if errors[s] = s.errorDegMin(r.compassErrorDegMin()); s.points.LongestGap(from, to) > MaxRateGapS {
			errors[s] += gapDegMin
		}
	}
	// Another device's rate must be clearly better than the indicator's, which is the instrument that the rules name.
	const clearly = 1.5
	for s := range errors {
		if talkerOf(s.stream) == "TI" {
			errors[s] /= clearly
		}
	}
	slices.SortStableFunc(r.senders, func(a, b *sender) int { return cmp.Compare(errors[a], errors[b]) })
}

// choose takes the best sender, corrected, or the compass's rate if that is clearly better still.
func (r *Rate) choose(v *View, startS float64) {
	// The compass's own damping is not known, so it serves only where the indicator is plainly poor.
	const poorDegMin, clearly = 0.25, 1.5
	if len(r.senders) == 0 {
		if r.NoIndicator = len(v.Streams(nmea.RateOfTurn)) == 0 && len(r.Compass.Series) > 0; r.NoIndicator {
			r.takeCompass()
		}
		r.Figures.Note("rate-no-indicator")
		return
	}
	r.rank(startS, v.Now)
	best := r.senders[0]
	c := best.correction()
	r.Signal, r.Scale, r.FrozenS = history.Signal{Source: best.name, Series: c.of(best.points)}, c.scale, best.frozenS
	r.NoiseDegMin = max(r.Noise(), best.Noise/math.Abs(c.scale))
	r.SignChecked = best.scale.Differs(0) || best.disagree
	r.testify(v, best, startS)
	if own := best.errorDegMin(r.compassErrorDegMin()); own > poorDegMin && own > clearly*r.compassErrorDegMin() &&
		r.Compass.LongestGap(startS, v.Now) <= max(MaxRateGapS, best.points.LongestGap(startS, v.Now)) && !(best.lag.Value < -best.LateS && best.lag.Differs(0)) {
		r.takeCompass()
		if r.becomes(result.Corrected); !best.disagree {
			r.Note("rate-from-compass", "source", best.name, "noise_deg_min", best.Noise/math.Abs(c.scale), "lag_s", c.lagS())
		}
	}
}

func (r *Rate) takeCompass() {
	r.Signal, r.SignChecked = history.Signal{Source: r.Compass.Source, Series: r.compassRate()}, true
	r.NoiseDegMin, r.ZeroDoubtDegMin, r.LagDoubtS = r.Noise(), 0, r.compass.LateS
}

// sharesCompass reports whether a sender is the compass's own device, which cannot vouch for it.
func (r *Rate) sharesCompass(s *sender) bool {
	return len(r.Compass.Series) > 0 && s.Device == r.compass.Device
}

// lagDoubtS is how far a sender's corrected rate may still be early or late against the rudder.
func (r *Rate) lagDoubtS(s *sender) float64 {
	// A lag is never quite a delay or a damping. Two devices are seldom late alike, but the quicker of them is unwatched.
	const shapeShare, leastShare, mostShare = 0.05, 0.3, 0.6
	doubtS, lagS := s.lag.Uncertainty, s.correction().lagS()
	if lagS == 0 {
		_, doubtS = takenOut(s.lag, 0)
	}
	switch {
	case !s.lag.Known():
		return unwatchedDampingS
	case r.compassRates == nil || s.byRudder:
	case s.lag.Value < 0 && s.lag.Differs(0):
		doubtS = s.LateS
	case r.sharesCompass(s):
		doubtS = fit.Combined(doubtS, r.compass.LateS)
	default:
		doubtS = fit.Combined(doubtS, min(max(lagS, leastShare*r.compass.LateS), mostShare*r.compass.LateS))
	}
	return fit.Combined(doubtS, shapeShare*lagS)
}

// QuickRate is the rate of turn between two times, with what the day has taught taken out but for its damping.
func (v *View) QuickRate(from, to float64) history.Signal {
	if best := v.Serving(nmea.RateOfTurn, from, to); best != nil {
		c := learntOf(v.Known, best).correction()
		for _, stream := range v.Streams(nmea.RateOfTurn) {
			own, lastS := learntOf(v.Known, stream), stream.Points.Between(from, to).Last().T
			if aheadS := lastS - best.Points.Between(from, to).Last().T; aheadS > MaxRateGapS || aheadS > -MaxRateGapS && own.lag.Known() && own.correction().lagS() < c.lagS() {
				best, c = stream, own.correction()
			}
		}
		return history.Signal{Source: best.Source, Series: best.Between(from, to).Shifted(0, -c.zero).Scaled(1 / c.scale)}
	} else if len(v.Streams(nmea.RateOfTurn)) > 0 {
		return history.Signal{}
	}
	heading := v.Heading(from, to)
	return history.Signal{Source: heading.Source, Series: heading.Derivative(CompassBaseS).Scaled(60)}
}
