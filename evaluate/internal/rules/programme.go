package rules

import (
	"slices"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// Sailed is a run with the settings that it was judged under.
type Sailed struct {
	Run   *result.Run
	Trial *trial.Trial
}

// configuration is what must be the same for two runs to count towards one certificate entry.
type configuration struct {
	rules, name, craft, formation, propulsion            string
	lengthM, breadthM, draughtM, displacementM3, powerKW float64
}

func configurationOf(t *trial.Trial) configuration {
	v := t.Vessel
	return configuration{For(t).Name, t.State.Name, v.Type, v.Formation, v.Propulsion, v.LengthM, v.BreadthM, t.Load.DraughtM, t.Load.DisplacementM3, v.PowerKW}
}

// Programme holds a trial's runs, oldest first, against all that the rules ask. current is the formation being sailed.
func Programme(current *trial.Trial, sailed []Sailed) Checklist {
	var programme Checklist
	var exempt finding.List
	for _, p := range plans(current, sailed) {
		p.set.programme(p)
		p.waive()
		exempt, p.Entries = append(exempt, p.exempt...), append(p.Entries, p.exempt...)
		p.listEquipment()
		if configurationOf(p.trial) == configurationOf(current) {
			programme.Next, programme.Tasks = p.next(), p.tasks()
		}
		programme.Configurations = append(programme.Configurations, p.Configuration)
	}
	programme.Outcome, programme.Summary = outcome(programme.Configurations, exempt)
	programme.Offer = offer(current, sailed)
	return programme
}

// plans has one for each formation in the file, and one for each other state in which a run counts.
func plans(current *trial.Trial, sailed []Sailed) (plans []*plan) {
	find := func(t *trial.Trial) int {
		return slices.IndexFunc(plans, func(p *plan) bool { return configurationOf(p.trial) == configurationOf(t) })
	}
	open := func(t *trial.Trial) {
		if find(t) >= 0 {
			return
		}
		plans = append(plans, &plan{set: For(t), trial: t, entries: current, Configuration: Configuration{
			Configuration: result.Configuration{Rules: For(t).Name, Trial: t, RunIDs: []string{}, UpstreamLoadT: result.Unknown, DownstreamLoadT: result.Unknown},
			Name: finding.Phrase("configuration-name", "name", t.State.Name, "length_m", t.Vessel.LengthM, "breadth_m", t.Vessel.BreadthM,
				"displacement_m3", t.Load.DisplacementM3, "draught_m", t.Load.DraughtM)}})
	}
	for _, state := range current.States {
		open(state)
	}
	open(current)
	for _, s := range slices.Backward(sailed) {
		if s.Run.Counts() && s.Run.Kind != result.KindCurrent {
			open(s.Trial)
		}
	}
	for _, s := range sailed {
		if i := find(s.Trial); i >= 0 {
			plans[i].sailed, plans[i].RunIDs = append(plans[i].sailed, s), append(plans[i].RunIDs, s.Run.ID)
		}
	}
	return plans
}

func (p *plan) listEquipment() {
	if equipment := p.entries.Vessel.SpecialEquipment; equipment != "" {
		p.Entries.Note("special-equipment", "equipment", equipment)
	}
	for _, e := range p.trial.State.Equipped() {
		p.Entries.Note("craft-equipment", "craft", e.Craft, "row", e.Row, "equipment", e.Equipment)
	}
}

func (p *plan) next() *Task {
	for _, item := range p.Items {
		if item.State == result.Open && item.Task != nil {
			return item.Task
		}
	}
	return nil
}

// tasks is every run of the set, whether this craft needs it or not.
func (p *plan) tasks() (tasks []*Task) {
	for _, item := range p.Items {
		if item.Test == result.KindEvasive {
			tasks = append(tasks, item.Task)
		}
	}
	for _, t := range p.set.tests {
		if t.kind != result.KindEvasive {
			tasks = append(tasks, p.task(t.kind))
		}
	}
	return tasks
}

func outcome(configurations []Configuration, exempt finding.List) (outcome string, summary finding.Finding) {
	counts, all := map[string]int{}, 0
	for _, c := range configurations {
		for _, item := range c.Items {
			if counts[item.State], all = counts[item.State]+1, all+1; item.Marginal {
				counts["marginal"]++
			}
		}
	}
	if all == 0 {
		return result.Exempt, exempt[0]
	}
	summary = finding.Phrase("programme-summary", "all", all, "met", counts[result.Pass], "failed", counts[result.Fail], "undecided", counts[result.Undecided],
		"open", counts[result.Open], "waived", counts[result.Waived], "marginal", counts["marginal"])
	switch {
	case counts[result.Open]+counts[result.Undecided] > 0:
		return result.Incomplete, summary
	case counts[result.Fail] > 0:
		return result.Fail, summary
	}
	return result.Pass, summary
}
