package rules

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// noisePlace is a place's limit in dB(A). With aboveAmbientDB the least level follows from the point's ambient one.
type noisePlace struct {
	name, clause                    string
	leastDB, mostDB, aboveAmbientDB float64
}

var noisePlaces = []noisePlace{
	{"wheelhouse", "UNECE 7-1.5", 0, 70, 0},
	{"engine-room", "UNECE 11-9.4", 0, 110, 0},
	{"working", "UNECE 11-9.3", 0, 0, 0},
	{"living", "UNECE 12-2.1.8", 0, 70, 0},
	{"sleeping", "UNECE 12-2.1.8", 0, 60, 0},
	{"passing", "UNECE 8B-8", 0, 75, 0},
	{"stationary", "UNECE 8B-8", 0, 65, 0},
	{"wheelhouse-alarm", "UNECE 7-3.6", 0, 0, 3},
	{"accommodation-alarm", "UNECE 7-5.3", 75, 0, 0},
	{"general-alarm", "UNECE draft 17-3.1", 0, 0, 5},
}

const (
	smallWheelhouseDB, smallCraftM = 75, 30 // 7-1.5
	earProtectionDB                = 85     // 11-9.3
	dayOperationH                  = 14     // 12-2.1.8
	outsideM                       = 25
	// meterDB is what a class 1 meter may be out by at 1 kHz.
	meterDB = 0.7
)

func sailsByDay(v trial.Vessel) bool {
	return maybe.AtMost(cmp.Or(v.HoursPerDay, trial.AssumedHoursPerDay), dayOperationH).Met()
}

// boundsAt is the limits at a point, with the derogations that apply to it.
func (place noisePlace) boundsAt(t *trial.Trial, p trial.NoisePoint) bounds {
	v, atWork := t.Vessel, p.WorkingGear && isFloating(t.Vessel)
	switch accommodation := place.name == "living" || place.name == "sleeping"; {
	case place.aboveAmbientDB != 0:
		return atLeast(greatestAmbientDB(t, p).Minus(maybe.Of(-place.aboveAmbientDB)))
	case place.name == "wheelhouse" && t.Expert.Wheelhouse75DB && maybe.AtMost(maybe.Entered(v.LengthM), smallCraftM).Met() && v.Type != trial.Pusher && v.Type != trial.Convoy:
		return atMost(smallWheelhouseDB)
	case place.name == "sleeping" && sailsByDay(v), place.name == "stationary" && atWork, accommodation && atWork && t.Expert.NoiseDerogation: // 17-2.3; 17-2.1
		return bounds{}
	}
	return between(maybe.Entered(place.leastDB), maybe.Entered(place.mostDB))
}

// greatestAmbientDB is an alarm's own ambient level, or a higher one that was measured at its place (7-3.6; 17-3.1).
func greatestAmbientDB(t *trial.Trial, alarm trial.NoisePoint) maybe.Value {
	ambientDB := maybe.Entered(alarm.AmbientDB)
	for _, p := range t.NoisePoints {
		if !strings.HasSuffix(p.Place, "alarm") && (p.Place+"-alarm" == alarm.Place || p.Name == alarm.Name) {
			ambientDB = maybe.Greater(ambientDB, p.LevelDB)
		}
	}
	return ambientDB
}

func noise(j *judgement) {
	n, d := j.trial.Noise, j.run.Detail.(*result.Noise)
	d.CalibrationDriftDB = result.Number(j.entry(maybe.Entered(n.CalibrationAfterDB), "noise.calibration_after_db") - j.entry(maybe.Entered(n.CalibrationBeforeDB), "noise.calibration_before_db"))
	j.noiseInstruments()
	var points finding.List
	for _, p := range j.trial.NoisePoints {
		level, found := j.noisePoint(p, fit.Combined(meterDB, fit.FirstKnown(float64(d.CalibrationDriftDB), 0)))
		d.Levels, points = append(d.Levels, level), append(points, found...)
	}
	if j.worstOf(points); len(points) == 0 {
		j.misses("noise_point")
	}
	if j.Note("microphone-standards-unchecked"); sailsByDay(j.trial.Vessel) {
		j.Note("by-day-only", "hours", j.trial.Vessel.HoursPerDay)
	}
}

// noiseInstruments is instruction 5's conditions on the meter and the calibrator.
func (j *judgement) noiseInstruments() {
	n := j.trial.Noise
	if n.MeterClass == nil {
		j.misses("noise.meter_class")
	} else if *n.MeterClass != 1 {
		j.Repeat("meter-not-class-1", "key", "noise.meter_class")
	}
	if j.run.Start = (result.Time{Time: n.Date}); n.Date.IsZero() {
		j.misses("noise.date")
	}
	for _, own := range []struct {
		name, key string
		checked   time.Time
		years     int
	}{{"meter", "noise.meter_checked", n.MeterChecked, 2}, {"calibrator", "noise.calibrator_checked", n.CalibratorChecked, 1}} {
		switch {
		case own.checked.IsZero():
			j.misses(own.key)
		case n.Date.IsZero():
		case own.checked.After(n.Date):
			j.Undecided("checked-afterwards", "instrument", own.name, "key", own.key)
		case n.Date.After(own.checked.AddDate(own.years, 0, 0)):
			j.Repeat("checked-too-long-ago", "instrument", own.name, "months", 12*own.years, "key", own.key)
		}
	}
}

func (j *judgement) noisePoint(p trial.NoisePoint, doubtDB float64) (level result.Level, found finding.List) {
	place := noisePlaces[slices.IndexFunc(noisePlaces, func(own noisePlace) bool { return own.name == p.Place })]
	r := requirement{p.Place, "dB(A)", place.boundsAt(j.trial, p), result.KindNoise}
	level = result.Level{Name: p.Name, Place: p.Place, LevelDB: result.Number(p.LevelDB), MinDB: r.min.Number(), MaxDB: r.max.Number()}
	if p.Place == "working" {
		level.EarProtection = new(maybe.Above(p.LevelDB, earProtectionDB).Met())
	}
	switch closed := j.trial.Noise.EngineRoomClosed; {
	case p.Outside() && cmp.Or(p.DistanceM, trial.AssumedNoiseDistanceM) != outsideM:
		found.Repeat("point-at-other-distance", "name", p.Name, "distance_m", outsideM)
	case p.Outside() && closed == "no":
		found.Repeat("engine-room-open", "name", p.Name)
	case p.Outside() && closed == "":
		j.misses("noise.engine_room_closed")
		found.Undecided("part-misses-entry", "name", p.Name, "key", "noise.engine_room_closed")
	case place.aboveAmbientDB != 0 && p.AmbientDB == 0:
		found.Undecided("part-misses-entry", "name", p.Name, "key", "noise_point.ambient_db")
	case r.bounds == bounds{}:
		found = append(found, finding.New(finding.Pass, "point-has-no-limit", "name", p.Name))
	default:
		found = append(found, j.partOf(p.Name, r, fit.Estimate{Value: p.LevelDB, Uncertainty: doubtDB}))
		j.run.Checks[len(j.run.Checks)-1].Clause = place.clause
	}
	if level.Verdict = string(found[0].Severity); level.EarProtection != nil && *level.EarProtection {
		found.Note("ear-protection", "name", p.Name, "level_db", earProtectionDB)
	}
	return level, found
}

// partOf is limit for a named part of a run, such as a point or a case. The caller adds the finding.
func (j *judgement) partOf(name string, r requirement, value fit.Estimate) finding.Finding {
	met := j.hold(r, value, false, nil)
	check := &j.run.Checks[len(j.run.Checks)-1]
	check.Of = name
	told := finding.Phrase("limit-missed")
	if met.Met() {
		told = finding.Phrase("limit-met")
	}
	return finding.New(finding.Severity(verdictOf(met)), "part-told", "name", name, "told", about(told, *check))
}

// noise lists each place, so that one without a point is measured or waived.
func (p *plan) noise() {
	run := Calculate(p.entries, result.KindNoise)
	p.Calculated = append(p.Calculated, run)
	for _, place := range noisePlaces {
		own := slices.DeleteFunc(slices.Clone(run.Detail.(*result.Noise).Levels), func(l result.Level) bool { return l.Place != place.name })
		limits := place.boundsAt(p.entries, trial.NoisePoint{})
		if len(own) == 0 && (place.name == "general-alarm" && !isFloating(p.entries.Vessel) || place.name == "sleeping" && sailsByDay(p.entries.Vessel)) {
			continue
		}
		wanted := required(limits, "dB(A)")
		if place.aboveAmbientDB != 0 {
			wanted = finding.Phrase("above-ambient", "level_db", place.aboveAmbientDB)
		} else if limits == (bounds{}) {
			wanted = finding.Phrase("a-valid-measurement")
		}
		item := p.add(result.KindNoise, finding.Phrase("noise-title", "place", place.name), wanted, nil)
		item.Clause, item.Entered, item.waivedAs = place.clause, result.KindNoise, result.KindNoise+"-"+place.name
		item.decideByPoints(run, own)
		if limits.max.Known() && item.State == result.Pass && !slices.ContainsFunc(own, func(l result.Level) bool { return l.MaxDB.Known() }) {
			item.State = result.Open
			item.Findings.Note("only-with-working-gear")
		}
	}
	if t := p.entries; t.Expert.NoiseDerogation && isFloating(t.Vessel) && slices.ContainsFunc(t.NoisePoints, func(point trial.NoisePoint) bool {
		return point.WorkingGear && (point.Place == "living" || point.Place == "sleeping")
	}) {
		p.Restrictions.Note("nobody-sleeps-aboard")
	}
	if v := p.entries.Vessel; sailsByDay(v) {
		p.Restrictions.Note("by-day-only", "hours", v.HoursPerDay)
	}
}

func (item *Item) decideByPoints(run *result.Run, levels []result.Level) {
	if len(levels) == 0 {
		item.Findings.Note("no-point-yet")
		return
	}
	has := func(verdict string) bool {
		return slices.ContainsFunc(levels, func(l result.Level) bool { return l.Verdict == verdict })
	}
	item.State, item.RunIDs, item.binding = result.Pass, []string{run.ID}, has(result.Fail)
	for _, l := range levels {
		item.Result = append(item.Result, finding.Phrase("point-level", "name", l.Name, "level_db", l.LevelDB))
	}
	item.Marginal = slices.ContainsFunc(run.Checks, func(c result.Check) bool { return c.Code == levels[0].Place && c.Marginal() })
	switch {
	case run.Verdict == result.Repeat:
		item.State, item.Findings = result.Open, run.Grounds()[:1]
	case has(result.Fail) && run.Verdict == result.Fail:
		item.State = result.Fail
	case run.Verdict == result.Undecided:
		item.State, item.Findings = result.Undecided, run.Grounds()[:1]
	case has(result.Undecided):
		item.State = result.Undecided
	}
}
