package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// evasiveForm is the report on evasive action and turning, where the rules ask for it.
func (d *document) evasiveForm(c result.Configuration) {
	items := slices.DeleteFunc(slices.Clone(c.Items), func(item result.Item) bool { return item.Test != result.KindEvasive || item.Task == nil })
	if len(items) == 0 {
		return
	}
	d.title("Evasive action and turning capacity")
	d.particulars(c.Trial, d.countingRuns(c, result.KindEvasive, result.KindTurning, result.KindSteeringGear), d.steeringFields(c.Trial)...)
	d.heading("Evasive action (" + d.clause(items[0].Clause) + ")")
	columns := []column{{"Rudder δ at the start", 1.3, label}}
	rows := [][]string{{"Run"}, {"Approach, km/h"}, {"r1 = r3, °/min"}, {"t1, s"}, {"t2, s"}, {"t3, s"}, {"t4, s"}, {"Uncertainty of t4, s"}, {"Limit of t4, s"}, {"Outcome"}}
	for _, item := range items {
		columns = append(columns, column{fmt.Sprintf("%g° to %s", item.Task.RudderDeg, item.Task.Side), 1, figures})
		run := result.NewRun(result.KindEvasive, "")
		if sailed := d.runsOf(item.RunIDs); len(sailed) > 0 {
			run = sailed[0].Run()
		}
		e := run.Detail.(*result.Evasive)
		for i, text := range []string{d.numbers(item.RunIDs), known(e.ApproachSpeedKmh, 2, ""), known(e.RequiredRateDegMin, 0, ""), known(e.T1S, 1, ""),
			known(e.T2S, 1, ""), known(e.T3S, 1, ""), known(e.T4S, 1, ""), known(e.T4UncertaintyS, 1, ""), known(e.LimitT4S, 0, ""),
			strings.ToUpper(cmp.Or(run.Outcome(), item.State))} {
			rows[i] = append(rows[i], cmp.Or(text, blank))
		}
	}
	d.table(columns, rows)
	d.table([]column{{"", 1, label}, {"", 3, plain}}, [][]string{{"Comments", cmp.Or(typed(c.Forms.EvasiveComments), blank)}})

	turn := d.counting(c, result.KindTurning)
	turning := turn.Detail.(*result.Turning)
	d.heading("Turning capacity")
	d.form(field("Position at the start", cmp.Or(known(turn.StartKm, 3, "km"), optional(c.Forms.TurnStartKm, 3, "km"))), field("Position at the end", cmp.Or(known(turn.EndKm, 3, "km"), optional(c.Forms.TurnEndKm, 3, "km"))),
		field("Reach downstream", known(turning.DownstreamReachM, 1, "m")), field("Its limit", known(turning.LimitM, 0, "m")))

	gear, steering := d.counting(c, result.KindSteeringGear).Detail.(*result.SteeringGear), d.Trial.Steering
	d.heading("Steering gear")
	d.form(field("Operation", steering.Operation),
		field("Angle for a turn of the wheel", cmp.Or(known(gear.RudderPerTurnDeg, 1, "°"), entered(steering.RudderPerTurnDeg, "°"))),
		field("Rate over the whole range", known(gear.WholeRangeRateDegS, 2, "°/s")), field("Rate from 35° to 35°", known(gear.RudderRateDegS, 2, "°/s")))
	d.specialEquipment(c.Trial)
	d.signatures(d.Trial.Heading.Surveyor)
}

// steeringFields describes the craft, and no condition of a run, so it may be entered afterwards.
func (d *document) steeringFields(t *trial.Trial) []result.Figure {
	now := d.Trial
	return []result.Figure{typedField("Rate-of-turn indicator", cmp.Or(t.Instruments.RateIndicator, now.Instruments.RateIndicator)),
		field("Rudder construction", cmp.Or(now.Steering.Construction, t.Steering.Construction)), field("Active steering system", cmp.Or(now.Steering.Active, t.Steering.Active))}
}
