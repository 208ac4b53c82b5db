package rules

import (
	"cmp"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

const secondPropulsionAboveM = 25 // 15-14.7

// secondPropulsion takes the figures of instruction 15 for any system.
func secondPropulsion(j *judgement, w measure.Window) {
	m := measure.MeasureSteerageway(w, steeragewayKeptS, minSteeragewayKmh, minSteeragewayDegMin, j.trial.Vessel.MainShafts...)
	switch {
	case j.trial.Attest.MainPropulsionOff == "no":
		m.Repeat("main-engine-was-on", "key", "attest.main_propulsion_off")
	case len(m.UnheardShafts) > 0:
		m.Undecided("main-shaft-unheard", "numbers", m.UnheardShafts, "key", "vessel.main_shafts")
	case !m.Driven:
	case !m.Ordered && j.trial.Attest.MainPropulsionOff == "yes":
		m.Note("shaft-trailed", "key", "attest.main_propulsion_off")
	default:
		m.Repeat("main-system-turning", "key", "vessel.main_shafts")
	}
	m.Driven = false
	j.steerageway(m)
}

func (p *plan) secondPropulsion() {
	p.latestOf(p.task(result.KindSecondPropulsion), finding.Phrase("steerageway-limits", "least_kmh", minSteeragewayKmh, "least_deg_min", minSteeragewayDegMin), anyRun,
		func(t *trial.Trial) any { return []any{t.Vessel.MainShafts, t.Attest.MainPropulsionOff == "no"} })
}

const (
	maxHeelDeg              = 12     // 15-3.3 (v)
	heelFactor              = 0.1712 // kNm for each t, m and degree (3-5.1.4 ii)
	heelTurnDeg, heelMeanS  = 90, 3
	heelApproachKmh         = 1
	gravityMps2, passengerT = 9.81, 0.075 // 15-3.4
	leastHardOverDeg        = 30
)

var passengerFactors = map[string]float64{"day-trip": 1.1, "cabin": 1.5} // 15-3.4

// turningArm is the part of 15-3.6 that changes with the load.
func (j *judgement) turningArm(displacementT, kgM, draughtM float64, key string) float64 {
	if maybe.AtMost(kgM, draughtM/2).Met() {
		j.Undecided("gravity-too-low", "kg_m", kgM, "draught_m", draughtM, "key", key)
	}
	return displacementT * (kgM - draughtM/2)
}

// turningMomentKNm is 15-3.6, at the maximum speed.
func (j *judgement) turningMomentKNm(arm float64) float64 {
	const factor = 0.45
	v := j.trial.Vessel
	speedMps := j.entry(maybe.Entered(v.MaxSpeedKmh), "vessel.max_speed_kmh") / plane.KmhPerMps
	return factor * cmp.Or(v.BlockCoefficient, trial.AssumedBlockCoefficient) * speedMps * speedMps * arm / j.entry(maybe.Entered(waterlineM(v)), "vessel.length_m")
}

func turningHeel(j *judgement, w measure.Window) {
	m, t := measure.MeasureHeel(w, heelTurnDeg, heelMeanS), j.trial
	j.take(&m.Run)
	j.reading("heel")
	j.Note("rest-of-stability-unchecked")
	if fullKmh := t.Vessel.MaxSpeedKmh; fullKmh != 0 {
		j.condition(requirement{"approach-speed", "km/h", between(fullKmh-heelApproachKmh, fullKmh+heelApproachKmh), ownReading}, m.ApproachKmh)
	}
	if maybe.Of(m.RudderPeakDeg).Known() {
		j.condition(requirement{"largest-rudder-angle", "°", atLeast(cmp.Or(t.Steering.MaxRudderDeg, leastHardOverDeg) - RudderToleranceDeg), ownReading}, exact(m.RudderPeakDeg))
	}
	load, laden := t.Load, t.Passengers
	arm := j.turningArm(load.DisplacementM3, j.entry(maybe.Entered(load.KGM), "load.kg_m"), load.DraughtM, "load.kg_m")
	perDegKNm, formulaKNm := heelFactor*load.DisplacementM3*j.entry(maybe.Entered(load.GMM), "load.gm_m"), j.turningMomentKNm(arm)
	d := &result.Heel{ApproachSpeedKmh: number(m.ApproachKmh), Side: measure.SideName(m.Side), HeelDeg: number(m.HeelDeg), TurningMomentKNm: result.Number(perDegKNm * m.HeelDeg.Value),
		FormulaMomentKNm: result.Number(formulaKNm), CrowdingMomentKNm: result.Unknown, LimitDeg: maxHeelDeg}
	total := fit.Unknown
	if j.entry(maybe.Entered(float64(laden.Count)), "passengers.count"); laden.Count != 0 {
		crowdingKNm := cmp.Or(laden.CrowdingKNm, gravityMps2*passengerFactors[laden.Service]*float64(laden.Count)*passengerT*t.Vessel.BreadthM/2)
		share, ladenPerDegKNm := j.turningArm(laden.DisplacementT, laden.KGM, laden.DraughtM, "passengers.kg_m")/arm, heelFactor*laden.DisplacementT*laden.GMM
		totalDeg := func(heelDeg float64) float64 {
			turningKNm := perDegKNm * heelDeg
			if t.Vessel.Propulsion != trial.RudderPropellerNozzle && t.Vessel.Propulsion != trial.RudderPropellerOpen {
				turningKNm = max(turningKNm, formulaKNm)
			}
			return (crowdingKNm + turningKNm*share) / ladenPerDegKNm
		}
		d.CrowdingMomentKNm, total.Value = result.Number(crowdingKNm), totalDeg(m.HeelDeg.Value)
		total.Uncertainty = totalDeg(m.HeelDeg.Value+m.HeelDeg.Uncertainty) - total.Value
	}
	j.run.Detail, j.run.Named, d.TotalHeelDeg = d, sideTitle(result.KindHeel, d.Side), number(total)
	if total.Known() || len(j.Of(finding.Undecided)) == 0 {
		j.limit(requirement{"total-heel", "°", atMost(maxHeelDeg), result.KindHeel}, total)
	}
}

func (p *plan) turningHeel() {
	for _, side := range []string{result.Starboard, result.Port} {
		task := p.task(result.KindHeel)
		task.Title, task.Side = sideTitle(result.KindHeel, side), side
		var tooSlow finding.List
		counts := func(r *result.Run) bool {
			d := r.Detail.(*result.Heel)
			slow := d.Side == side && r.Verdict != result.Fail && p.showsMoreThan(maybe.Of(d.ApproachSpeedKmh))
			if slow {
				tooSlow.Note("below-full-speed", "speed_kmh", d.ApproachSpeedKmh, "full_kmh", p.shownSpeedKmh().Float())
				p.passedOver[r.ID] = tooSlow[len(tooSlow)-1]
			}
			return d.Side == side && !slow
		}
		item := p.latestOf(task, required(atMost(maxHeelDeg), "°"), counts, func(t *trial.Trial) any {
			v := t.Vessel
			return []any{t.Passengers, v.MaxSpeedKmh, v.BreadthM, v.Propulsion, v.BlockCoefficient, waterlineM(v), t.Load.GMM, t.Load.KGM}
		})
		if item.State == result.Open && len(tooSlow) > 0 {
			item.Findings = tooSlow[:1]
		}
	}
	p.Reservations.Note("rest-of-stability-unchecked")
}
