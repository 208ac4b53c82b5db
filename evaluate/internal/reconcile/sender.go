package reconcile

import (
	"math"
	"strings"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/model/result"
	"navtrial/sensors/nmea"
)

// An approved indicator may be out by these, which is all that is known of one that nothing checks.
const (
	approvedScale      = 0.10
	approvedZeroDegMin = 0.6
)

// unwatchedDampingS is what an indicator that is damped for the eye may have, until a turn has shown it.
const unwatchedDampingS = 5

const dampingKey = "instruments.rate_damping_s"

// sender is one instrument that sends a rate of turn.
type sender struct {
	stream  *history.Stream
	name    string
	points  fit.Series // without spikes and frozen values
	frozenS float64
	rates   grid
	comparison
	history.Description
	byRudder bool // its damping was found by the rudder's edges
}

func (v *View) newSender(stream *history.Stream, from float64) *sender {
	s := &sender{stream: stream, name: v.Name(stream), Description: stream.Describe(from, v.Now),
		comparison: comparison{calibration: learntOf(v.Known, stream), misfitDegMin: math.NaN()}}
	// An entered damping is that of the vessel's own indicator. A setting's scale is only roughly seconds.
	if entered := v.Trial.Instruments.RateDampingS; entered != nil && (len(v.Streams(nmea.RateOfTurn)) == 1 || talkerOf(stream) == "TI") {
		const leastS, share = 0.3, 0.2
		s.calibration = s.after(dampedBy(fit.Estimate{Value: *entered, Uncertainty: fit.Combined(leastS, share**entered)}))
	}
	s.points, s.frozenS = s.WithoutFrozen(stream.Between(from, v.Now), math.Inf(1))
	s.points = s.points.Despiked(s.Spike)
	return s
}

// dampedBy is a calibration that knows only a damping.
func dampedBy(lag fit.Estimate) calibration {
	return calibration{zero: fit.Unknown, scale: fit.Unknown, lag: lag, dampingS: max(0, lag.Value)}
}

func estimateOf(e result.Estimate) fit.Estimate {
	return fit.Estimate{Value: float64(e.Value), Uncertainty: float64(e.Uncertainty)}
}

// talkerOf is empty for a plain line, which has none.
func talkerOf(stream *history.Stream) string { return strings.Trim(string(stream.Talker[:]), "\x00") }

func learntOf(known result.Learnt, stream *history.Stream) calibration {
	for _, i := range known.Indicators {
		if i.Source == stream.Source && i.Talker == talkerOf(stream) {
			return calibration{estimateOf(i.ZeroDegMin), estimateOf(i.Scale), estimateOf(i.LagS), float64(i.DelayS), float64(i.DampingS)}
		}
	}
	return uncalibrated
}

// holdAgainst calibrates the sender, on top of what is known of it.
func (s *sender) holdAgainst(reference grid, noiseDegMin float64, coarse bool) {
	// What is drawn between a coarse compass's steps errs for seconds on end, which a fit's residuals do not show.
	const coarseScale, coarseZeroDegMin, coarseLagS = 0.08, 0.3, 0.5
	own := compare(s.rates, reference, s.scale, noiseDegMin)
	if coarse {
		own.scale.Uncertainty = fit.Combined(own.scale.Uncertainty, coarseScale*own.scale.Value)
		own.zero.Uncertainty, own.lag.Uncertainty = fit.Combined(own.zero.Uncertainty, coarseZeroDegMin), fit.Combined(own.lag.Uncertainty, coarseLagS)
	}
	own.calibration = own.after(s.calibration)
	s.comparison = own
}

// correction is what is taken out of a sender's readings.
type correction struct{ zero, scale, delayS, dampingS float64 }

func (c calibration) correction() correction {
	// Less than these is within what the compass itself may be out.
	const leastScale, leastLagS, likelyS = 0.01, 0.1, 1
	own := correction{scale: 1}
	own.zero, _ = takenOut(c.zero, 0)
	if c.scale.Differs(1) && c.scale.Differs(0) && math.Abs(c.scale.Value-1) > leastScale {
		own.scale = c.scale.Value
	}
	// No instrument is early: a negative lag is the compass's. A damping that is likely is taken out, though it is not sure.
	if c.lag.Differs(0) && c.lag.Value > leastLagS || c.delayS == 0 && c.dampingS > max(likelyS, c.lag.Uncertainty/2) {
		own.delayS, own.dampingS = c.delayS, c.dampingS
	}
	return own
}

func (c correction) lagS() float64 { return c.delayS + c.dampingS }

// of is the true rate that some readings stand for.
func (c correction) of(readings fit.Series) fit.Series {
	rate := readings.Shifted(-c.delayS, -c.zero).Scaled(1 / c.scale)
	if c.dampingS == 0 {
		return rate
	}
	// A damped reading trails the truth by the damping times its slope.
	halfS := max(0.75, rate.Period())
	smooth, undamped := rate.Smoothed(halfS), make(fit.Series, 0, len(rate))
	for _, p := range rate.Between(rate.First().T+2*halfS, rate.Last().T-2*halfS) {
		undamped = append(undamped, fit.Point{T: p.T, V: p.V + c.dampingS*(smooth.At(p.T+halfS)-smooth.At(p.T-halfS))/(2*halfS)})
	}
	return undamped
}

// fitS is the time over which a crossing is fitted, by which sources are compared.
const fitS = 8

// slopeNoise is the noise of a slope over fitS, for each unit of noise in samples of a period.
func slopeNoise(periodS float64) float64 { return math.Sqrt(12 * periodS / (fitS * fitS * fitS)) }

// errorDegMin is how far the sender's corrected rate may be from the truth, gaps aside.
func (s *sender) errorDegMin(referenceNoise float64) float64 {
	// A lag is never quite a delay or a damping: this much of it stays, for each second.
	const perLagS = 0.025
	c := s.correction()
	noise := s.Noise / math.Abs(c.scale)
	unexplained := max(0, fit.FirstKnown(s.misfitDegMin, 0)-2*fit.Combined(referenceNoise, noise*math.Sqrt(s.PeriodS/fitS)))
	if s.disagree || !(s.PeriodS > 0) {
		return math.MaxFloat32
	}
	return fit.Combined(noise*math.Sqrt(s.PeriodS/fitS), noise*c.dampingS*slopeNoise(s.PeriodS), perLagS*c.lagS(), unexplained, 0.02*s.PeriodS)
}
