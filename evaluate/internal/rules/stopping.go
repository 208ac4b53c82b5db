package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/result"
	"navtrial/internal/trial"
)

// The current, in m/s (Instruction 2, 2.1 and 2.3).
const (
	standingBelowMps = measure.StandingBelowMps
	minFlowingMps    = 1.3
	maxFlowingMps    = 2.2
)

// Standing reports whether the water counts as standing.
func Standing(t *trial.Trial) bool { return t.Water.CurrentMps < standingBelowMps }

// StoppingLimitM is the limit of Instruction 2, 2.1; NaN in a current that allows no test.
func StoppingLimitM(t *trial.Trial) float64 {
	large := t.Vessel.LengthM > 110+tiny || t.Vessel.BreadthM > 11.45+tiny
	switch current := t.Water.CurrentMps; {
	case Standing(t) && large:
		return 350
	case Standing(t):
		return 305
	case current < minFlowingMps || current > maxFlowingMps:
		return none
	case large:
		return 550
	}
	return 480
}

func conditionsOf(t *trial.Trial, groundSpeedMps, currentAheadMps, reversalTimeS float64) stopConditions {
	s := stopConditions{groundSpeedMps, t.Water.CurrentMps, standardCurrentMps, reversalTimeS}
	if Standing(t) {
		s.current, s.referenceCurrent = currentAheadMps, 0
	}
	if !(reversalTimeS <= maxReversalTimeS) {
		s.reversalTime = maxReversalTimeS
	}
	return s
}

// euStop applies Instruction 2, section 2 and Appendix 2.
func euStop(j *judgement, m *measure.Stop, detail *result.Stopping) {
	detail.LimitM = result.Number(StoppingLimitM(j.trial))
	j.testCurrent()
	if m.Begun {
		j.approach(m.ApproachKmh, stoppingConditions)
		j.headsDownstream(m.OffCurrentDeg)
		j.stoppingProcedure(m, measure.D, measure.E)
	}
	restricted := j.lightlyLoaded("downstream")
	standard := j.correct(m, detail)
	j.limit(requirement{"Standard stopping distance", "m", none, float64(detail.LimitM), result.KindStopping}, standard)
	if j.valid() {
		j.permit(detail, restricted)
	}
}

func euStopMeters(t *trial.Trial, s StopSoFar) []result.Meter {
	limit, ratio := result.Number(StoppingLimitM(t)), newStoppingCraft(t).ratio(conditionsOf(t, s.ApproachMps, t.Water.CurrentMps, s.ReversalS))
	return []result.Meter{
		{Label: "Distance from A to D", Value: result.Number(s.ToDM), Bound: limit, Unit: "m", Limit: true},
		{Label: "Forecast of the corrected distance", Value: result.Number(s.ForecastToDM * ratio), Bound: limit, Unit: "m", Limit: true},
	}
}

// describeStop fills in what was measured.
func (j *judgement) describeStop(m *measure.Stop) *result.Stopping {
	var points [5]result.Point
	for i, p := range m.Points {
		points[i] = result.Point{TS: number(p.TimeS), SM: number(p.DistanceM), ByHand: p.ByHand}
	}
	d, toD := j.run.Detail.(*result.Stopping), m.Points[measure.D].DistanceM
	d.ApproachSpeedKmh, d.GroundSpeedMps, d.ReversalTimeS = number(m.ApproachKmh), number(m.GroundSpeedMps), points[measure.C].TS
	d.Points = result.Points{A: points[0], B: points[1], C: points[2], D: points[3], E: points[4]}
	d.SMeasuredM, d.SUncertaintyM, d.SWaterM = number(toD), result.Number(toD.Uncertainty), number(m.WaterDistanceM)
	return d
}

func (j *judgement) testCurrent() {
	current := exact(j.trial.Water.CurrentMps)
	if Standing(j.trial) {
		j.condition(requirement{"Current in standing water", "m/s", none, standingBelowMps, stoppingConditions}, current)
	} else {
		j.condition(requirement{"Current in flowing water", "m/s", minFlowingMps, maxFlowingMps, stoppingConditions}, current)
	}
}

// headsDownstream checks the direction of a run in flowing water (Instruction 2, 2.1).
func (j *judgement) headsDownstream(offDeg float64) {
	switch {
	case offDeg > 90:
		j.repeatf("The run was sailed upstream, %.0f° off the current; it must head downstream.", offDeg)
	case offDeg > 45:
		j.repeatf("The approach was %.0f° off the current, and may be 45° at most; check water.downstream_deg.", offDeg)
	case offDeg > 15:
		j.notef("The approach was %.0f° off the current; check water.downstream_deg.", offDeg)
	}
}

// stoppingProcedure checks that the run was sailed as Appendix 1, 1 describes, through to some points.
func (j *judgement) stoppingProcedure(m *measure.Stop, through ...int) {
	if m.ShaftShareAtA < 0.8 {
		j.repeatf("The shaft had fallen to %.0f %% of its speed before A; the approach must be steady (80 %% at least).", 100*m.ShaftShareAtA)
	}
	if m.ByHand {
		return
	}
	j.reading(readingTrack)
	missed := func(point int) bool { return slices.Contains(through, point) && !m.Points[point].TimeS.Known() }
	switch {
	case len(m.Faults) > 0:
	case missed(measure.D):
		j.repeatf("The vessel did not come to a stop in the water (D); hold astern power until E.")
	case missed(measure.E):
		j.reading(readingEndsAtE)
		j.repeatf("The vessel did not come to a stop over the ground (E); hold astern power until it does.")
	case m.OnlyNeared && m.CurrentAheadMps > -standingBelowMps:
		j.nearCondition = append(j.nearCondition, "Coming to a stop")
	}
}

// correct brings the measured distance to standard conditions (Appendix 2).
func (j *judgement) correct(m *measure.Stop, detail *result.Stopping) fit.Estimate {
	t, measured, reversal := j.trial, m.Points[measure.D].DistanceM, m.Points[measure.C].TimeS
	if !measured.Known() || !m.GroundSpeedMps.Known() || !Standing(t) && m.CurrentAheadMps < 0 {
		return fit.Unknown
	}
	if !(reversal.Value <= maxReversalTimeS) {
		j.reading(readingReversal)
		if reversal.Known() {
			j.notef("The reversal took %.1f s; it enters the calculation as 20 s.", reversal.Value)
		} else {
			j.notef("Point C was not seen, so the reversal time enters the calculation as 20 s.")
		}
		reversal.Uncertainty = 0
	}
	craft, conditions := newStoppingCraft(t), conditionsOf(t, m.GroundSpeedMps.Value, m.CurrentAheadMps, reversal.Value)
	actual, reference := craft.theories(conditions)
	ratio := craft.ratio(conditions)
	if math.IsNaN(ratio) {
		j.repeatf("The formulae give no stop for this power, displacement and gradient; check those entries.")
		return fit.Unknown
	}
	faster, slower := conditions, conditions
	faster.groundSpeed += m.GroundSpeedMps.Uncertainty
	slower.reversalTime -= reversal.Uncertainty
	standard := fit.Estimate{Value: measured.Value * ratio, Uncertainty: fit.Combined(measured.Uncertainty*ratio,
		measured.Value*(craft.ratio(faster)-ratio), measured.Value*(craft.ratio(slower)-ratio))}

	type n = result.Number
	k := craft.k
	detail.SActualM, detail.SReferenceM = actual.TotalM, reference.TotalM
	detail.SStandardM, detail.SStandardUncertaintyM = n(standard.Value), n(standard.Uncertainty)
	detail.Correction = &result.Correction{K1: n(k.k1), K2: n(k.k2), K3: n(k.k3), K4: n(k.k4), K6: n(k.k6), K7: n(k.k7),
		PullKNKW: n(asternPullKNKW[t.Vessel.Propulsion]), PowerKW: n(t.Vessel.PowerKW), DisplacementM3: n(craft.displacementM3),
		GradientMKm: n(trial.Or(t.Water.GradientMKm, defaultGradientMKm)), ReversalTimeS: n(conditions.reversalTime),
		DiagramXM2: n(diagramX(t)), ResistanceKns2M2: n(craft.resistanceKns2M2), ResistanceEstimated: t.Expert.ResistanceKns2M2 == 0,
		BollardPullKN: n(craft.bollardPullKN), GradientForceKN: n(craft.gradientForceKN), Actual: actual, Reference: reference,
		SStandardHalvedM: result.Unknown, SStandardDoubledM: result.Unknown,
		DisplacementAtLimitM3: n(displacementAtLimit(float64(detail.LimitM), measured.Value, craft.displacementM3, actual, reference))}
	if detail.Correction.ResistanceEstimated {
		j.bracketResistance(detail, measured.Value*craft.withResistanceTimes(0.5).ratio(conditions),
			measured.Value*craft.withResistanceTimes(2).ratio(conditions))
	}
	return standard
}

// bracketResistance leaves the run undecided if the estimate of R_T/v² could change its verdict.
func (j *judgement) bracketResistance(detail *result.Stopping, halvedM, doubledM float64) {
	c, limit := detail.Correction, float64(detail.LimitM)
	c.SStandardHalvedM, c.SStandardDoubledM = result.Number(halvedM), result.Number(doubledM)
	j.reading(readingResistance)
	j.notef("R_T/v² = %.1f kN·s²/m² is an estimate; halved and doubled it gives a standard distance of %.1f and %.1f m.",
		c.ResistanceKns2M2, halvedM, doubledM)
	if (halvedM <= limit) != (doubledM <= limit) {
		j.undecidedf("With the estimate of R_T/v² halved and doubled the distance is %.1f and %.1f m, on both sides of %.0f m; "+
			"enter expert.resistance_kns2_m2 from the diagram at %.0f m².", halvedM, doubledM, limit, c.DiagramXM2)
	}
}

// permit sets the load permitted downstream (Instruction 2, 2.2 and 2.4).
func (j *judgement) permit(detail *result.Stopping, restricted bool) {
	v, tested := j.trial.Vessel, j.trial.Load.DisplacementM3
	permitted := max(0, float64(detail.Correction.DisplacementAtLimitM3))
	if restricted || v.MaxDisplacementM3 == 0 {
		permitted = min(permitted, tested)
	}
	if v.MaxDisplacementM3 > 0 {
		permitted = min(permitted, v.MaxDisplacementM3)
	}
	detail.PermittedDisplacementM3 = result.Number(permitted)
	if v.MaxDisplacementM3 > 0 && v.MaxDeadweightT > 0 {
		j.reading(readingLoadShare)
		detail.PermittedDeadweightT = result.Number(permitted / v.MaxDisplacementM3 * v.MaxDeadweightT)
		detail.MassBalanceDeadweightT = result.Number(max(0, v.MaxDeadweightT-(v.MaxDisplacementM3-permitted)*waterDensity/1000))
	}
}
