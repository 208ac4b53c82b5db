package measure

import (
	"fmt"
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/result"
	"navtrial/sensors/nmea"
)

const (
	maxRateGapS   = 3
	maxRudderGapS = 10
	// MaxSettleS is the longest that a fit reaches beyond its crossing.
	MaxSettleS = 7
)

// EvasiveSetting is one of the programme's two rudder angles, with the rate of turn that goes with it.
type EvasiveSetting struct{ RudderDeg, RateDegMin float64 }

// Swerve is what the detector saw of an evasive run.
type Swerve struct {
	Side      float64 // 1 is starboard
	OverS     float64 // when the rudder was well over
	Polarity  float64 // -1 if the indicator turned against the rudder
	RudderDeg float64 // the armed angle, or 0
}

// Evasive is a measured evasive run.
type Evasive struct {
	Run
	Side          float64
	Setting       EvasiveSetting
	HeldDeg       fit.Estimate // unknown if the rudder was travelling throughout
	PeakDeg       float64
	RateAtStart   fit.Estimate
	Times         [4]fit.Estimate // t1 to t4, from t0
	PeakRates     [2]float64      // in the first and in the second turn
	ReversalLags  [2]float64      // of the helm after t1 and t3
	ReversalRate  [2]float64      // as the helm was reversed
	EngineOrderS  float64         // from t0; NaN if there was none
	FromCompass   bool
	AgainstRudder bool // the rate of turn had the other sign
	Comparison    RateComparison
}

// SideName names the side that 1 or -1 stands for.
func SideName(side float64) string {
	if side < 0 {
		return result.Port
	}
	return result.Starboard
}

// EvasiveTitle names one of the programme's four runs.
func EvasiveTitle(side string, rudderDeg float64) string {
	return fmt.Sprintf("Evasive action, %g° to %s", rudderDeg, side)
}

// NewEvasive is a run of which nothing is known but what was meant.
func NewEvasive(r Run, side float64, setting EvasiveSetting) *Evasive {
	u := fit.Unknown
	return &Evasive{Run: r, Side: side, Setting: setting, HeldDeg: u, RateAtStart: u, Times: [4]fit.Estimate{u, u, u, u}}
}

// MeasureEvasive measures the run up to the newest line.
func MeasureEvasive(h *history.History, s Swerve, settings [2]EvasiveSetting) *Evasive {
	t0 := RudderOnset(h, s.Side, s.OverS)
	if !t0.Known() {
		t0 = fit.Estimate{Value: s.OverS, Uncertainty: maxRateGapS}
	}
	from := t0.Value - leadS
	rudder := h.Rudder(from, h.Now)
	signal, fromCompass := h.Rate(from, h.Now)
	rate := signal.Despiked(3).Scaled(s.Side * s.Polarity)

	e := &Evasive{Side: s.Side, FromCompass: fromCompass, AgainstRudder: s.Polarity < 0}
	legs := e.findLegs(rudder.Despiked(12).Scaled(s.Side), s, settings)
	crossings := findCrossings(rate, e.Setting.RateDegMin, t0.Value, legs)
	endS := crossings[3].Value
	if math.IsNaN(endS) {
		endS = h.Now
	}
	var tr *track
	e.Run, tr = newRun(h, t0.Value, endS)
	e.describe("rate of turn", signal)
	e.describe("rudder", rudder)
	e.Trace = newTrace(h, &e.Run, tr, nil)

	e.Comparison = RateComparison{math.NaN(), math.NaN()}
	if !fromCompass {
		e.Comparison = CompareRate(signal.Series, h.Heading(from, h.Now).Series)
	}
	e.takeTimes(rate, crossings, t0)
	e.moment("t0", 0)
	for i, t := range e.Times {
		e.moment(fmt.Sprintf("t%d", i+1), t.Value)
	}
	e.checkRudderSignal(rudder.Series)
	e.followHelm(rate, legs)
	e.EngineOrderS = engineChange(h, t0.Value, endS) - t0.Value
	before := rate.Between(t0.Value-3, t0.Value+0.2).Mean()
	e.RateAtStart = fit.Estimate{Value: math.Abs(before.Value), Uncertainty: before.Uncertainty}
	return e
}

// findLegs splits the rudder's record at its reversals and matches its angle to the programme.
func (e *Evasive) findLegs(rudder fit.Series, s Swerve, settings [2]EvasiveSetting) (legs [3]leg) {
	noise := rudder.Noise()
	start, sign, held := s.OverS-0.5, 1.0, math.NaN()
	for i := range legs {
		own := rudder.Scaled(sign)
		end := own.FirstBelow(0, own.FirstAbove(MidshipsDeg, start))
		if math.IsNaN(end) {
			end = math.Inf(1)
		}
		legs[i] = newLeg(own.Between(start, end), noise)
		if legs[i].heldDeg > held || math.IsNaN(held) {
			held = legs[i].heldDeg
		}
		// In the last leg the helmsman may already be returning to the course.
		if legs[i].peakDeg > e.PeakDeg && i < 2 {
			e.PeakDeg = legs[i].peakDeg
		}
		start, sign = end, -sign
	}
	if legs[2].heldDeg == held && held > e.PeakDeg+2 && !math.IsNaN(legs[1].heldDeg) {
		held = max(legs[1].heldDeg, fit.FirstKnown(legs[0].heldDeg, 0))
	}
	e.HeldDeg = fit.Estimate{Value: held, Uncertainty: 0.1 + noise/2}

	small, large := settings[0].RudderDeg, settings[1].RudderDeg
	travellingPastSmall := !(held > e.PeakDeg-5) && e.PeakDeg > small+5
	if travellingPastSmall {
		e.HeldDeg = fit.Unknown
	}
	e.Setting = settings[0]
	if held > (small+large)/2 || travellingPastSmall || math.IsNaN(held) && s.RudderDeg == large {
		e.Setting = settings[1]
	}
	return legs
}

// SettleS is how far a fit must reach on each side of a crossing to hold the noise near 0.05 s.
func SettleS(noise, slope, periodS float64) float64 {
	const wantedS = 0.05
	samples := math.Pow(1.5*noise/(slope*wantedS), 2)
	return min(max(fit.FirstKnown(samples*periodS/2, 0), 2, 3.3*periodS), MaxSettleS)
}

// findCrossings finds where the rate, positive in the first turn, passes r1, 0, -r1 and 0.
func findCrossings(rate fit.Series, r1, t0 float64, legs [3]leg) (crossings [4]fit.Crossing) {
	noise, period := rate.Noise(), rate.Period()
	smooth := rate.Smoothed(max(0.6, min(noise, 3)))
	after := t0
	for i, level := range [4]float64{r1, 0, -r1, 0} {
		rough := smooth.FirstAbove(level, after)
		if i == 1 || i == 2 {
			rough = smooth.FirstBelow(level, after)
		}
		// A level that was missed in its own turn may be reached in a later one.
		if i == 0 && rough > legs[1].leftS {
			rough = math.NaN()
		}
		if math.IsNaN(rough) {
			crossings[i].Estimate = fit.Unknown
			if i%2 == 0 {
				after = legs[i/2].leftS // the turn is still well under way here
			} else {
				after = rough
			}
			continue
		}
		reach := SettleS(noise, rate.Around(rough, 4, 1).Slope(rough), period)
		beforeS, afterS := reach, reach
		// A sluggish craft only just reaches r1, and its rate falls back as soon as the helm goes.
		if helmS := legs[i/2].leftS - rough; i%2 == 0 && helmS+2 < reach {
			afterS = max(helmS+2, 1.5)
			beforeS = 2*reach - afterS
		}
		crossings[i], after = rate.Cross(level, rough, beforeS, afterS, noise), rough
		// The helm moves near each crossing, and a parabola cannot follow that exactly.
		crossings[i].Uncertainty = fit.Combined(crossings[i].Uncertainty, 0.025*reach)
		if rate.GapAt(rough) > maxRateGapS {
			crossings[i].Value = rough
		}
	}
	return crossings
}

func (e *Evasive) takeTimes(rate fit.Series, crossings [4]fit.Crossing, t0 fit.Estimate) {
	if len(rate) == 0 {
		e.Faultf("No rate of turn was received; connect the indicator or a compass.")
	}
	for i, c := range crossings {
		e.Times[i] = fit.Unknown
		gap := rate.GapAt(c.Value)
		switch {
		case !c.Known():
		case gap > maxRateGapS && !math.IsInf(gap, 1):
			e.Faultf("The rate of turn was missing for %.1f s across t%d; at most %d s is allowed.", gap, i+1, maxRateGapS)
		default:
			// An indicator's zero error shifts every crossing.
			zeroS := math.Abs(fit.FirstKnown(e.Comparison.OffsetDegMin/c.Slope, 0))
			e.Times[i] = fit.Estimate{Value: c.Value - t0.Value, Uncertainty: fit.Combined(c.Uncertainty, t0.Uncertainty, e.stampsS, zeroS)}
		}
	}
	if gap := rate.LongestGap(e.StartS, e.EndS); gap > maxRateGapS && len(rate) > 0 && len(e.Faults) == 0 {
		for _, t := range e.Times {
			if !t.Known() {
				e.Faultf("The rate of turn was missing for %.1f s, so a crossing was not seen; at most %d s is allowed.", gap, maxRateGapS)
				return
			}
		}
		e.Notef("The rate of turn was missing for %.1f s between two crossings.", gap)
	}
}

func (e *Evasive) checkRudderSignal(rudder fit.Series) {
	if gap := rudder.GapAt(e.StartS); gap > maxRateGapS {
		e.Faultf("The rudder angle was missing across t0 for more than %d s.", maxRateGapS)
	} else if gap := rudder.LongestGap(e.StartS, e.EndS); gap > maxRudderGapS {
		e.Faultf("The rudder angle was missing for %.1f s; at most %d s is allowed.", gap, maxRudderGapS)
	}
}

func (e *Evasive) followHelm(rate fit.Series, legs [3]leg) {
	smooth := rate.Between(e.StartS, e.EndS).Smoothed(0.6)
	low, high := smooth.Range()
	e.PeakRates = [2]float64{high, -low}
	for i := range 2 {
		e.ReversalLags[i] = legs[i].leftS - e.StartS - e.Times[2*i].Value
		e.ReversalRate[i] = math.Abs(smooth.At(legs[i].leftS))
	}
}

// engineChange is when the engine setting first changed between two times, or NaN.
func engineChange(h *history.History, from, to float64) float64 {
	const leverPlay, shaftPlay = 0.06, 0.2
	for _, stream := range h.Streams(nmea.EngineOrder) {
		// A telegraph that speaks only when it is moved has said nothing before.
		setting := stream.Points.Between(from-history.LeadInS+leadS, from).Last().V
		for _, p := range stream.Points.Between(from, to) {
			if !(math.Abs(p.V-setting) <= leverPlay) {
				return p.T
			}
		}
	}
	for _, stream := range h.Shafts() {
		setting := stream.Points.Between(from-approachS, from).Median()
		for _, p := range stream.Points.Between(from, to).Despiked(minShaftRPM).Smoothed(1) {
			if math.Abs(setting) > minShaftRPM && math.Abs(p.V/setting-1) > shaftPlay {
				return p.T
			}
		}
	}
	return math.NaN()
}
