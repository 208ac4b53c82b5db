package rules

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"navtrial/evaluate/internal/plane"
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
func Programme(current *trial.Trial, sailed []Sailed) result.Programme {
	programme := result.Programme{Configurations: []result.Configuration{}}
	var exempt []string
	for _, p := range plans(current, sailed) {
		p.set.programme(p)
		if p.waive(); p.exempt != "" {
			exempt, p.Entries = append(exempt, p.exempt), append(p.Entries, p.exempt)
		}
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
		name := fmt.Sprintf("%g × %g m, %g m³ at %g m draught", t.Vessel.LengthM, t.Vessel.BreadthM, t.Load.DisplacementM3, t.Load.DraughtM)
		if t.State.Name != "" {
			name = t.State.Name + ": " + name
		}
		plans = append(plans, &plan{set: For(t), trial: t, entries: current, Configuration: result.Configuration{Name: name, Rules: For(t).Title, Trial: t,
			Items: []result.Item{}, Restrictions: []string{}, Entries: []string{}, Couplings: []result.Coupling{}, RunIDs: []string{},
			UpstreamLoadT: result.Unknown, DownstreamLoadT: result.Unknown}})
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
		p.Entries = append(p.Entries, "Special equipment used: "+equipment)
	}
	for row, abreast := range p.trial.State.Hulls {
		for _, c := range abreast {
			if c.SpecialEquipment != "" {
				p.Entries = append(p.Entries, fmt.Sprintf("Special equipment of %s, row %d from the stern: %s", strings.TrimSpace(c.Name+" "+c.Number), row+1, c.SpecialEquipment))
			}
		}
	}
}

func (p *plan) next() *result.Task {
	for _, item := range p.Items {
		if item.State == result.Open && item.Task != nil {
			return item.Task
		}
	}
	return nil
}

// tasks is every run of the set, whether this craft needs it or not.
func (p *plan) tasks() (tasks []result.Task) {
	for _, item := range p.Items {
		if item.Test == result.KindEvasive {
			tasks = append(tasks, *item.Task)
		}
	}
	for _, t := range p.set.tests {
		if t.kind != result.KindEvasive {
			tasks = append(tasks, *p.task(t.kind))
		}
	}
	return tasks
}

func outcome(configurations []result.Configuration, exempt []string) (outcome, summary string) {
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
	summary = fmt.Sprintf("%d of %d requirements met", counts[result.Pass], all)
	for _, state := range []string{result.Fail, result.Undecided, result.Open, result.Waived, "marginal"} {
		if counts[state] > 0 {
			summary += fmt.Sprintf(", %d %s", counts[state], cmp.Or(map[string]string{result.Fail: "failed"}[state], state))
		}
	}
	switch summary += "."; {
	case counts[result.Open]+counts[result.Undecided] > 0:
		return result.Incomplete, summary
	case counts[result.Fail] > 0:
		return result.Fail, summary
	}
	return result.Pass, summary
}

// offer is the latest measured current, if it differs from the entered one.
func offer(current *trial.Trial, sailed []Sailed) *result.Offer {
	var speeds []Sailed
	measured, by := plane.Vector{}, ""
	for _, s := range sailed {
		if d, is := s.Run.Detail.(*result.Current); is && s.Run.Counts() {
			measured, by = plane.Bearing(float64(d.DownstreamDeg)).Times(float64(d.CurrentMps)), "Drifting"
		} else if s.Run.Kind == result.KindSpeed && s.Run.Counts() {
			speeds = append(speeds, s)
			if _, currentMps, paired := oppositeRuns(speeds); paired {
				measured, by = currentMps, "The pair of opposite runs"
			}
		}
	}
	o := result.Offer{CurrentMps: result.Number(math.Round(measured.Length()*100) / 100), DownstreamDeg: result.Number(math.Round(measured.BearingDeg()))}
	turned := math.Abs(math.Remainder(measured.BearingDeg()-trial.Or(current.Water.DownstreamDeg, none), 360)) > 10 && measured.Length() >= standingBelowMps
	if by == "" || math.Abs(measured.Length()-current.Water.CurrentMps) < 0.03 && !turned {
		return nil
	}
	o.Text = fmt.Sprintf("%s gave a current of %s m/s towards %s°; %g m/s is entered.", by, o.CurrentMps.Text(2), o.DownstreamDeg.Text(0), current.Water.CurrentMps)
	return &o
}

// Limits lists what follows from a trial's entries.
func Limits(t *trial.Trial) []result.Figure {
	v, set := t.Vessel, For(t)
	figures := []result.Figure{{Label: "Craft", Text: fmt.Sprintf("%s, %g × %g m, %g m³", v.Formation, v.LengthM, v.BreadthM, t.Load.DisplacementM3)}}
	add := func(label, text string) { figures = append(figures, result.Figure{Label: label, Text: text}) }
	for _, unmet := range Unmet(t) {
		add("Not met", unmet)
	}
	if limits := EvasiveLimitsFor(t); set.Has(result.KindEvasive) {
		add("Table row, depth column", fmt.Sprintf("%s, %s", cmp.Or(strings.Trim(fmt.Sprint(limits.Row), "0"), "none"), limits.Column))
		add("r1 = r3", fmt.Sprintf("%g and %g °/min", limits.Settings[0].RateDegMin, limits.Settings[1].RateDegMin))
		if math.IsNaN(StoppingLimitM(t)) {
			add("Not met", "A stop needs a current of 1.3 to 2.2 m/s, or below 0.2")
		}
	}
	if share := LoadShare(t); !math.IsNaN(share) {
		add("Load", fmt.Sprintf("%.1f %% of the maximum deadweight", math.Floor(share*1000)/10))
	}
	for _, c := range Programme(t, nil).Configurations {
		for _, item := range c.Items {
			if figure := (result.Figure{Label: result.Title(item.Test), Text: item.Required}); c.Trial == t && item.Task != nil && !slices.Contains(figures, figure) {
				figures = append(figures, figure)
			}
		}
	}
	return figures
}
