package rules

import (
	"math"

	"navtrial/evaluate/internal/measure"
	"navtrial/internal/result"
	"navtrial/internal/trial"
)

const (
	rudderToleranceDeg = 2
	// An approved indicator may be 10 % out. One that is out by a quarter measures something else.
	indicatorTolerance, indicatorUnusable = 0.10, 0.25
)

// JudgeEvasive applies Instruction 1, sections 1 and 2.
func JudgeEvasive(t *trial.Trial, m *measure.Evasive) *result.Run {
	limits, side := EvasiveLimitsFor(t), measure.SideName(m.Side)
	j := newJudgement(t, result.KindEvasive, measure.EvasiveTitle(side, m.Setting.RudderDeg))
	j.take(&m.Run)
	if m.Begun {
		j.approach(m.ApproachKmh, evasiveProcedure)
	}
	if m.Begun && !m.ByHand {
		j.evasiveProcedure(m)
		j.rateIndicator(m)
	}
	j.lightlyLoaded("upstream and downstream")
	j.evasiveLimitSource(limits)
	j.limit(requirement{"t4", "s", none, limits.LimitT4S, result.KindEvasive}, m.Times[3])

	detail := &result.Evasive{ApproachSpeedKmh: result.Number(m.ApproachKmh.Value), Side: side,
		RudderDeg: result.Number(m.Setting.RudderDeg), HeldRudderDeg: result.Number(m.HeldDeg.Value),
		RequiredRateDegMin: result.Number(m.Setting.RateDegMin),
		T1S:                result.Number(m.Times[0].Value), T2S: result.Number(m.Times[1].Value),
		T3S: result.Number(m.Times[2].Value), T4S: result.Number(m.Times[3].Value), T4UncertaintyS: result.Number(m.Times[3].Uncertainty),
		LimitT4S: result.Number(limits.LimitT4S), TableRow: result.Number(limits.Row), DepthColumn: limits.Column, DepthRatio: result.Number(limits.DepthRatio)}
	if limits.Row == 0 {
		detail.TableRow = result.Unknown
	}
	j.run.Detail = detail
	return j.conclude()
}

// evasiveProcedure checks that the run was sailed as 2.1 describes.
func (j *judgement) evasiveProcedure(m *measure.Evasive) {
	nominal, r1 := m.Setting.RudderDeg, m.Setting.RateDegMin
	j.reading(readingCrossings)
	j.condition(requirement{"Rate of turn at t0", "°/min", none, r1 / 4, evasiveProcedure}, m.RateAtStart)
	if m.HeldDeg.Known() {
		j.reading(readingAngle)
		j.condition(requirement{"Rudder angle", "°", nominal - rudderToleranceDeg, nominal + rudderToleranceDeg, evasiveProcedure}, m.HeldDeg)
	} else {
		j.reading(readingTravelling)
		j.notef("The rudder was still travelling at each reversal; it reached %.0f°.", m.PeakDeg)
	}
	if m.PeakDeg > nominal+5 && !(m.HeldDeg.Value > nominal+rudderToleranceDeg) {
		j.repeatf("The rudder went to %.1f°; it must stay within %d° of %.0f°.", m.PeakDeg, rudderToleranceDeg, nominal)
	}
	if !math.IsNaN(m.EngineOrderS) {
		j.repeatf("The engine setting changed %.0f s after t0; it must stay constant until t4.", m.EngineOrderS)
	}
	for i, name := range []string{"r1", "r3"} {
		crossing, lag := m.Times[2*i], m.ReversalLags[i]
		switch {
		case !crossing.Known() && m.PeakRates[i] < r1 && len(m.Faults) == 0:
			j.repeatf("The rate of turn reached only %.1f °/min; %s is %.0f °/min.", m.PeakRates[i], name, r1)
		case !crossing.Known() && j.valid():
			j.repeatf("The crossing of %s was not seen.", name)
		case lag < -1-crossing.Uncertainty && m.ReversalRate[i] < 0.93*r1:
			// Reversing early shortens t4.
			j.reading(readingEarlyHelm)
			j.repeatf("The helm was reversed %.1f s early, at %.1f °/min; it must wait for %s, %.0f °/min.", -lag, m.ReversalRate[i], name, r1)
		case lag > 3:
			j.notef("The helm was reversed %.1f s after %s, which lengthens t4.", lag, name)
		}
	}
}

// rateIndicator checks the instrument that 2.4 requires.
func (j *judgement) rateIndicator(m *measure.Evasive) {
	switch scale := m.Comparison.Scale; {
	case scale < 0:
		j.repeatf("The rate-of-turn indicator turns against the compass; set instruments.invert_rate_of_turn the other way.")
	case m.AgainstRudder && scale > 0:
		j.repeatf("The rudder's signal has the wrong sign: the vessel turned the other way. Give rudder_deg a [[signal]] with scale = -1.")
	case m.AgainstRudder:
		j.repeatf("The rate of turn ran against the rudder; one has the wrong sign. See instruments.invert_rate_of_turn.")
	case math.Abs(scale-1) > indicatorUnusable:
		j.repeatf("The rate-of-turn indicator reads %.2f times the compass's rate; its scale may be out by 10 %% at most.", scale)
	case math.Abs(scale-1) > indicatorTolerance:
		j.notef("The rate-of-turn indicator reads %.2f times the compass's rate; an approved one's scale is within 10 %%.", scale)
	}
	if m.FromCompass && j.trial.Expert.AcceptCompassRate {
		j.notef("The rate of turn comes from the compass, which the expert has accepted.")
	} else if m.FromCompass {
		j.undecidedf("The rate of turn comes from the compass, and the rules require an indicator; the expert may set expert.accept_compass_rate.")
	}
}

func (j *judgement) evasiveLimitSource(limits EvasiveLimits) {
	if math.Abs(limits.DepthRatio-2) <= tiny {
		j.reading(readingDepthTwo)
	}
	if limits.RatesAssumed {
		j.undecidedf("The craft is beyond the table; enter expert.small_rate_deg_min and expert.large_rate_deg_min.")
	}
	switch {
	case math.IsNaN(limits.LimitT4S):
		j.undecidedf("The limit of t4 for this craft is the nautical expert's to set; enter expert.limit_t4_s.")
	case limits.ExpertsLimit:
		j.notef("The limit of t4 is the nautical expert's.")
	case j.trial.Expert.LimitT4S > 0:
		j.notef("The table gives this craft's limit of t4, so expert.limit_t4_s is not used.")
	}
}
