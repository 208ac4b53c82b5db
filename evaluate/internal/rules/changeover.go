package rules

import (
	"cmp"
	"slices"

	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

const (
	changeoverS   = 5 // 6-2.1
	changeoverDeg = 5
)

var wheelForce = requirement{"wheel-force", "N", atMost(160), handDrive} // Instruction 20, 2.4

func changeover(j *judgement, w measure.Window) {
	m := measure.MeasureChangeover(w, changeoverDeg)
	j.take(&m.Run)
	j.reading("changeover")
	d := &result.Changeover{ChangeoverS: result.Unknown, LimitS: changeoverS, RudderRateDegS: result.Number(m.RateDegS)}
	switch j.run.Detail = d; {
	case m.Restarted:
		d.ChangeoverS = number(m.TimeS)
	case maybe.AtMost(m.TimeS, changeoverS).Met():
		j.Repeat("run-too-short", "lasted_s", m.TimeS.Value, "least_s", changeoverS)
	case m.TimeS.Known():
		j.Note("rudder-never-moved-on")
	}
	j.limit(requirement{"changeover-time", "s", atMost(changeoverS), result.KindChangeover}, m.TimeS)
}

func (p *plan) changeover() {
	attest := p.entries.Attest
	p.latestOf(p.task(result.KindChangeover), required(atMost(changeoverS), "s"), anyRun, func(*trial.Trial) any { return nil })
	p.attested(singleAction, "single_action", attest.SingleAction).waivedAs = result.KindChangeover
	p.attested(sameManoeuvres, "second_drive_manoeuvres", attest.SecondDriveManoeuvres).waivedAs = result.KindChangeover
	if attest.ArticulationReturns != "" {
		p.attested(articulation, "articulation_returns", attest.ArticulationReturns)
	}
}

// onTheSecondDrive gives a run the limits of that drive's kind of gear.
func (j *judgement) onTheSecondDrive() {
	own := *j.trial
	own.Steering.Operation = cmp.Or(own.Steering.SecondDrive, own.Steering.Operation)
	j.trial, j.run.SteeringDrive = &own, result.SecondDrive
}

func (s Sailed) onTheSecondDrive() bool { return s.Run.SteeringDrive == result.SecondDrive }

func (p *plan) asksForDrive() bool {
	return p.entries.Steering.SecondDrive != "" || slices.Contains(p.entries.Heading.ExtraTests, result.KindChangeover)
}

// secondDriveRuns lists apart each test that was sailed on the second drive (6-2.3). The latest of each counts.
func (p *plan) secondDriveRuns() {
	items := map[[2]string]*Item{}
	for _, s := range p.sailed {
		if !s.onTheSecondDrive() || !s.Run.Counts() || s.Run.Kind == result.KindChangeover || !p.set.Has(s.Run.Kind) {
			continue
		}
		task, which := p.task(s.Run.Kind), ""
		if task.SteeringDrive = result.SecondDrive; p.set.byPower {
			which = s.Run.Direction + s.Run.PowerPercent.String() + s.value("rudder_deg").Number().Text(0)
		}
		if e, is := s.Run.Detail.(*result.Evasive); is {
			task.Title, task.Side, task.RudderDeg, which = EvasiveTitle(e.Side, float64(e.RudderDeg)), e.Side, float64(e.RudderDeg), e.Side+e.RudderDeg.String()
		}
		key := [2]string{s.Run.Kind, which}
		if task.Title = finding.Phrase("on-the-second-drive", "title", task.Title); items[key] == nil {
			items[key] = p.add(sameManoeuvres, task.Title, finding.Phrase("a-valid-measurement"), task)
			items[key].waivedAs = result.KindChangeover
		}
		items[key].decideBy(s.Run)
	}
}
