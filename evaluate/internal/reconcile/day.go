package reconcile

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

const (
	// LessonS is the time between two looks at the signals.
	LessonS = 10
	// An indicator is calibrated over studyS, once in calibrateS; a leg lasts legS.
	studyS, calibrateS, legS = history.LeadInS - 10, 60, 60
	maxIndicators            = 16
	maxLegs                  = 6
	// NightS without a line ends the day.
	NightS = 6 * 3600
)

// Day learns from all that the vessel does what a single run cannot show.
type Day struct {
	learnt result.Learnt
	pools  map[[2]string]*shiftPool // by source and talker
	untilS float64                  // of the last lesson
	scales []float64                // of the ground speed, in the last lessons
}

// kept rounds a value as the run's JSON will, so that a replay knows exactly the same.
func kept(value float64) result.Number { return result.Number(result.Number(value).Rounded(3)) }

func keptEstimate(e fit.Estimate) result.Estimate {
	return result.Estimate{Value: kept(e.Value), Uncertainty: kept(math.Ceil(e.Uncertainty*1000) / 1000)}
}

// wiringOf names the settings that turn lines into readings.
func wiringOf(t *trial.Trial) string {
	text, _ := json.Marshal([]any{t.Signals, t.Instruments.InvertRateOfTurn})
	return fmt.Sprintf("%x", sha256.Sum256(text))[:12]
}

// Valid is what still holds of something learnt under perhaps other settings.
func Valid(learnt result.Learnt, t *trial.Trial) result.Learnt {
	if wiring := wiringOf(t); learnt.Wiring != wiring {
		return result.Learnt{Wiring: wiring, Drift: learnt.Drift, Devices: learnt.Devices}
	}
	return learnt
}

// NewDay knows nothing yet.
func NewDay(t *trial.Trial) *Day { return &Day{learnt: Valid(result.Learnt{}, t)} }

// Under is the day as it goes on after a change of the settings.
func (d *Day) Under(before, t *trial.Trial) *Day {
	own := &Day{learnt: Valid(d.learnt, t)}
	if own.learnt.Wiring == d.learnt.Wiring {
		own.untilS, own.pools = d.untilS, d.pools // otherwise the lines at hand are studied again
	}
	if before.Vessel.LengthM != t.Vessel.LengthM || before.Load.DisplacementM3 != t.Load.DisplacementM3 {
		own.learnt.Legs, own.learnt.Handling = nil, nil
	}
	if before.Vessel.PowerKW != t.Vessel.PowerKW {
		own.learnt.AsternRPM, own.learnt.Controls = 0, nil
	}
	return own
}

// Remember fills what the day lacks from what it had learnt, under other settings, before a restart. shiftS brings that one's stamps to the present ones.
func (d *Day) Remember(learnt result.Learnt, shiftS float64, before, t *trial.Trial) {
	old, own := (&Day{learnt: learnt}).Under(before, t).learnt, &d.learnt
	shifted := func(leg result.Leg) result.Leg {
		leg.AtS = kept(float64(leg.AtS) + shiftS)
		return leg
	}
	var legs []result.Leg
	for _, leg := range old.Legs {
		if leg = shifted(leg); len(own.Legs) == 0 || leg.AtS < own.Legs[0].AtS-legS {
			legs = append(legs, leg)
		}
	}
	legs = append(legs, own.Legs...)
	own.Legs = legs[max(0, len(legs)-maxLegs):]
	if old.Drift != nil && (own.Drift == nil || shifted(*old.Drift).AtS > own.Drift.AtS+legS) {
		own.Drift = new(shifted(*old.Drift))
	}
	if len(own.Indicators) == 0 {
		own.Indicators = old.Indicators[:min(len(old.Indicators), maxIndicators)]
	}
	if len(own.Controls) == 0 {
		own.Controls = old.Controls
	}
	own.AsternRPM, own.Handling, own.SpeedScale = max(own.AsternRPM, old.AsternRPM), cmp.Or(own.Handling, old.Handling), cmp.Or(own.SpeedScale, old.SpeedScale)
}

// Learnt is all that is known so far. Later lessons do not change it.
func (d *Day) Learnt() result.Learnt { return d.learnt }

// Learn looks at the lines up to now. It is called on each multiple of LessonS.
func (d *Day) Learn(h *history.History) {
	if h.Now <= d.untilS {
		return
	}
	if h.Now > d.untilS+NightS && d.untilS != 0 {
		d.learnt, d.pools = result.Learnt{Wiring: d.learnt.Wiring}, nil
	}
	passed := func(everyS float64) bool { return math.Floor(h.Now/everyS) > math.Floor(d.untilS/everyS) }
	v := &View{History: h, Known: d.learnt}
	d.learnSpeedScale(v)
	if v.Known = d.learnt; passed(legS / 2) {
		d.learnLeg(v)
	}
	if passed(calibrateS) || passed(calibrateS/3) && d.wantsLag(v) {
		d.learnIndicators(v)
	}
	d.untilS = h.Now
}

// learnSpeedScale finds a ground speed in the wrong unit, so that a run can be recognised at all.
func (d *Day) learnSpeedScale(v *View) {
	const lessons, plainly, leastMps, leastS, steadyShare = 3, 0.12, 1, 4, 0.05
	_, fixes := v.Fixes(v.Now-LessonS, v.Now)
	if len(fixes) < 3 {
		return
	}
	first, last := fixes[0], fixes[len(fixes)-1]
	spanS := plane.Wrapped(last.TimeOfDayS-first.TimeOfDayS, dayS)
	movedMps := plane.NewMap(first.LatitudeDeg, first.LongitudeDeg).Place(last.LatitudeDeg, last.LongitudeDeg).Length() / spanS
	if !(spanS >= leastS && movedMps > leastMps && math.Abs(last.SpeedMps/first.SpeedMps-1) < steadyShare) {
		return
	}
	d.scales = append(d.scales[max(0, len(d.scales)+1-lessons):], (first.SpeedMps+last.SpeedMps)/2/movedMps)
	// One lesson may have met a jump of the position.
	low, high := slices.Min(d.scales), slices.Max(d.scales)
	if scale := (low + high) / 2; high/low < 1+plainly && math.Abs(scale-1) > plainly {
		d.learnt.SpeedScale = kept(scale)
	} else if math.Abs(d.scales[len(d.scales)-1]-1) <= plainly {
		d.learnt.SpeedScale = 0
	}
}

func (d *Day) learnLeg(v *View) {
	const sameDeg, sameShare = 45, 0.03
	leg, steady := v.steadyLeg(v.Now-legS, v.Now)
	if !steady {
		return
	}
	legs := slices.DeleteFunc(slices.Clone(d.learnt.Legs), func(old result.Leg) bool {
		return old.AtS < leg.AtS-freshS || math.Abs(float64(old.Drive/leg.Drive)-1) < sameShare &&
			math.Abs(plane.Wrapped(velocityOf(old).BearingDeg()-velocityOf(leg).BearingDeg(), 360)) < sameDeg
	})
	d.learnt.Legs = append(legs[max(0, len(legs)+1-maxLegs):], leg)
}

func hasTurned(rates fit.Series) bool {
	low, high := rates.Range()
	return high-low > 5*leastTurnDegMin
}

// wantsLag reports whether a sender's lag is still unsettled, and the vessel has lately turned.
func (d *Day) wantsLag(v *View) bool {
	return slices.ContainsFunc(v.Streams(nmea.RateOfTurn), func(s *history.Stream) bool {
		return !learntOf(d.learnt, s).settled() && hasTurned(s.Points.Between(v.Now-studyS, v.Now))
	})
}

func (d *Day) learnIndicators(v *View) {
	// A zero drifts slowly, so on a straight course it is looked at only this often.
	const zeroEveryS = 600
	turned := slices.ContainsFunc(v.Streams(nmea.RateOfTurn), func(s *history.Stream) bool {
		return hasTurned(s.Points.Between(v.Now-calibrateS, v.Now)) || !learntOf(d.learnt, s).zero.Known()
	}) || d.wantsLag(v)
	if !turned && math.Floor(v.Now/zeroEveryS) == math.Floor(d.untilS/zeroEveryS) {
		return
	}
	indicators := slices.Clone(d.learnt.Indicators)
	r := v.calibrated(v.Now - studyS)
	if r.compassRates.turnOnlyBegun() {
		return
	} else if turned && len(r.senders) > 0 {
		d.learnHandling(v, r)
	}
	for _, s := range r.senders {
		if s.disagree || !s.zero.Known() && !s.lag.Known() {
			continue
		}
		if r.compassRates != nil && !r.coarseCompass {
			d.pool(s, r.compassRates, v.Now-studyS)
		}
		own := result.Indicator{Source: s.stream.Source, Talker: talkerOf(s.stream), ZeroDegMin: keptEstimate(s.zero), Scale: keptEstimate(s.scale),
			LagS: keptEstimate(s.lag), DelayS: kept(s.delayS), DampingS: kept(s.dampingS)}
		indicators = append(slices.DeleteFunc(indicators, func(i result.Indicator) bool { return i.Source == own.Source && i.Talker == own.Talker }), own)
	}
	d.learnt.Indicators = indicators[max(0, len(indicators)-maxIndicators):]
}

// pool gives a damped sender the lag that all the day's turns show together.
func (d *Day) pool(s *sender, compass grid, fromS float64) {
	key := [2]string{s.stream.Source, talkerOf(s.stream)}
	if d.pools == nil || len(d.pools) > maxIndicators {
		d.pools = map[[2]string]*shiftPool{}
	}
	if d.pools[key] == nil {
		d.pools[key] = new(shiftPool)
	}
	if d.pools[key].add(s, compass, fromS); s.dampingS > 0 {
		s.lag.Value = fit.FirstKnown(d.pools[key].lagS(), s.lag.Value)
	}
}

// learnHandling fits Nomoto's law to a turn at about the speed of the tests.
func (d *Day) learnHandling(v *View, r *Rate) {
	const leastKmh, mostKmh, leastDeg, mostDoubt = 11, 15, 4, 0.3
	from := v.Now - studyS
	r.rank(from, v.Now)
	best, steps := r.senders[0], int(studyS/gridS)
	rudder := ratesOf(v.Rudder(from, v.Now).Series, true, from, steps)
	if kmh := v.WaterSpeedKmh(v.Now-studyS/2, v.Now-studyS/2+ApproachS); !(kmh >= leastKmh && kmh <= mostKmh && rudder.spread() > leastDeg) || best.disagree {
		return
	}
	rates, rows := ratesOf(best.correction().of(best.points), true, from, steps), fit.NewRows(3, steps/2)
	for k := 0; k < steps; k += 2 {
		rows.Add((rates.at(k+1)-rates.at(k-1))/(2*gridS), rudder[k], -rates[k], 1)
	}
	terms := rows.Solve(3, rowsEach).Terms
	lag := fit.Estimate{Value: 1 / terms[1].Value, Uncertainty: terms[1].Uncertainty / square(terms[1].Value)}
	if known := d.learnt.Handling; terms[0].Differs(0) && lag.Uncertainty < mostDoubt*lag.Value &&
		(known == nil || lag.Uncertainty < float64(known.TimeConstantS.Uncertainty) || lag.After(estimateOf(known.TimeConstantS)) == lag) {
		d.learnt.Handling = &result.Handling{GainPerMin: kept(terms[0].Value * lag.Value), TimeConstantS: keptEstimate(lag)}
	}
}

// Shown is what a stop has shown of the drive. The zero value is nothing.
type Shown struct {
	AsternRPM float64
	Control   Control
}

// LearnFrom takes in what a judged run has shown.
func (d *Day) LearnFrom(v *View, run *result.Run, shown Shown) {
	if shown.AsternRPM > float64(d.learnt.AsternRPM) {
		d.learnt.AsternRPM = kept(shown.AsternRPM)
	}
	if c := shown.Control; c.By != "" {
		if i := slices.IndexFunc(d.learnt.Controls, func(own result.Control) bool { return own.By == c.By }); i >= 0 {
			c.DelayS = c.DelayS.After(estimateOf(d.learnt.Controls[i].DelayS))
		}
		others := slices.DeleteFunc(slices.Clone(d.learnt.Controls), func(own result.Control) bool { return own.By == c.By })
		d.learnt.Controls = append(others, result.Control{By: c.By, DelayS: keptEstimate(c.DelayS)})
	}
	drift, measured := run.Detail.(*result.Current)
	if _, fixes := v.Fixes(v.Now-legS, v.Now); measured && run.Verdict == result.Pass && len(fixes) > 0 {
		leg := v.newLeg(v.Now, fixes[0].LatitudeDeg, fixes[0].LongitudeDeg, plane.Bearing(float64(drift.DownstreamDeg)).Times(float64(drift.DriftMps)), DriftSettledMps, 0)
		leg.SlideMps, d.learnt.Drift = kept(float64(drift.MostSlideMps)), &leg
	}
}

// DriftSettledMps is how far a drifting vessel's velocity may be from the water's once it has settled.
const DriftSettledMps = 0.06
