package report

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
)

// summary is the first page.
func (d *document) summary() {
	d.title("Navigation test report")
	d.banner("Overall outcome: "+strings.ToUpper(d.Programme.Outcome), d.Programme.Summary)
	for i, c := range d.Programme.Configurations {
		if len(d.Programme.Configurations) > 1 {
			if i > 0 {
				d.need(120)
			}
			d.heading(c.Name)
		}
		d.particulars(c.Trial, d.dates(d.runsOf(c.RunIDs)))
		d.heading("Requirements: " + c.Rules)
		var rows [][]string
		for _, item := range c.Items {
			state := strings.ToUpper(item.State)
			if item.Marginal {
				state += " marginal"
			}
			shown := strings.Trim(item.Result+". "+strings.Join(words.Texts(item.Findings), " "), "–. ")
			rows = append(rows, []string{item.Title, item.Clause, item.Required, cmp.Or(shown, "–"), d.numbers(item.RunIDs), state})
		}
		d.table([]column{{"Test", 47, plain}, {"Clause", 20, plain}, {"Required", 30, plain}, {"Result", 53, plain}, {"Run", 10, figures}, {"Outcome", 20, strong}}, rows)
		d.list("Restrictions", c.Restrictions)
		if len(c.Restrictions) == 0 {
			d.paragraph("No restriction follows from the runs that count.")
		}
		d.list("To be weighed", d.reservations(c))
	}
	d.signatures(d.Trial.Heading.Surveyor)
}

// reservations names the counting runs that are marginal, or that rest on an entry which an instrument contradicts.
func (d *document) reservations(c result.Configuration) (said []string) {
	for _, run := range d.runsOf(c.RunIDs) {
		r := run.Run()
		var own []string
		for _, f := range r.Findings {
			if f.Code == "marginal" || f.Code == "entry-confirmed" {
				own = append(own, f.Text)
			}
		}
		if r.Marginal && len(own) == 0 {
			own = append(own, "Marginal.")
		}
		if measured, _ := r.Headline(); len(own) > 0 && d.counts[r.ID] {
			said = append(said, fmt.Sprintf("Run %d, %s: %s. %s", d.number(r.ID), r.Title, measured, strings.Join(own, " ")))
		}
	}
	return said
}

// particulars is the head of every form: who, what craft, and the conditions.
func (d *document) particulars(t *trial.Trial, date string, more ...result.Figure) {
	v, w, now := t.Vessel, t.Water, d.Trial
	loadT, share := evaluate.Load(t)
	load := known(result.Number(loadT), 0, "t")
	if !math.IsNaN(share) {
		load += fmt.Sprintf(", %.0f %% of maximum", 100*share)
	}
	d.form(append([]result.Figure{
		field("Inspection body", cmp.Or(now.Heading.InspectionBody, t.Heading.InspectionBody)),
		field("Surveyor", cmp.Or(now.Heading.Surveyor, t.Heading.Surveyor)),
		field("Date", date),
		field("Craft", strings.TrimSpace(v.Name+" "+v.Number)),
		field("Owner", cmp.Or(now.Vessel.Owner, v.Owner)),
		field("Type", strings.TrimSuffix(spaced(v.Type+", "+v.Formation)+", "+t.State.Name, ", ")),
		field("L × B", fmt.Sprintf("%g × %g m", v.LengthM, v.BreadthM)),
		field("Engine power P_B", entered(v.PowerKW, "kW")),
		field("Propulsion", spaced(v.Propulsion)),
		field("Maximum displacement", entered(v.MaxDisplacementM3, "m³")),
		field("Test area", cmp.Or(t.Heading.TestArea, now.Heading.TestArea)),
		field("Water level gauge", known(result.Number(trial.Or(w.GaugeM, math.NaN())), 2, "m")),
		field("Depth h; h/T", fmt.Sprintf("%g m; %.2f", w.DepthM, w.DepthM/t.Load.DraughtM)),
		field("Gradient", known(result.Number(trial.Or(w.GradientMKm, math.NaN())), 2, "m/km")),
		field("Current v_STR", fmt.Sprintf("%.2f km/h, %.2f m/s", w.CurrentMps*3.6, w.CurrentMps)),
		field("Draught T at the test", entered(t.Load.DraughtM, "m")),
		field("Load at the test", load),
		field("Displacement D at the test", entered(t.Load.DisplacementM3, "m³")),
	}, more...)...)
}

func spaced(choice string) string { return strings.ReplaceAll(choice, "-", " ") }

// runList shows every run, so that none is hidden.
func (d *document) runList() {
	d.title("All runs")
	d.paragraph("The latest valid run that was not set aside counts; where the rules ask for a mean, all valid runs do.")
	lastCounting := map[string]int{} // by title
	for i, run := range d.runs {
		if d.counts[run.Run().ID] {
			lastCounting[run.Run().Title] = i
		}
	}
	var rows [][]string
	for i, run := range d.runs {
		r := run.Run()
		measured, _ := r.Headline()
		rows = append(rows, []string{fmt.Sprint(i + 1), strings.TrimSuffix(r.Start.String(), " UTC"), strings.TrimSuffix(r.Title+", "+r.Formation, ", "),
			measured, strings.ToUpper(r.Outcome()), d.standing(r, lastCounting[r.Title] > i)})
	}
	d.table([]column{{"Run", 8, figures}, {"Start, UTC", 35, plain}, {"Kind", 48, plain}, {"Result", 40, plain}, {"Verdict", 21, strong}, {"Counts", 23, plain}}, rows)
	d.provenance()
}

func (d *document) standing(r *result.Run, sailedAgain bool) string {
	switch {
	case r.SetAside != "":
		return "no, set aside: " + r.SetAside
	case d.counts[r.ID]:
		return "yes"
	case r.Verdict == result.Repeat:
		return "no, not valid"
	case sailedAgain:
		return "no, sailed again"
	}
	return "no, not required"
}
