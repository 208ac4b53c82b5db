package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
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
	all := d.Programme.Configurations
	var restrictions, reservations []string
	for _, c := range all {
		prefixed := func(texts []string) (own []string) {
			for _, text := range texts {
				own = append(own, map[bool]string{true: d.said(c.Name) + ". "}[len(all) > 1]+d.said(text))
			}
			return own
		}
		restrictions, reservations = append(restrictions, prefixed(c.Restrictions)...), append(reservations, prefixed(slices.Concat(shortfalls(c, len(all) > 1), c.Reservations))...)
	}
	// These come before the tables, which may run on to the next page.
	d.list("To be weighed", append(reservations, d.doubtsOfTheRecord()...))
	if d.list("Restrictions", restrictions); len(restrictions) == 0 && d.Programme.Outcome == result.Pass {
		d.paragraph("No restriction follows from the runs that count.")
	}
	for i, c := range all {
		if i > 0 {
			d.need(120)
		}
		d.heading(c.Name)
		d.particulars(c.Trial, d.countingRuns(c))
		d.heading("Requirements: " + c.Rules)
		var rows [][]string
		for _, item := range c.Items {
			state := strings.ToUpper(item.State)
			if item.Marginal {
				state = d.said(state) + " " + d.said("marginal")
			}
			shown := strings.Trim(item.Result+". "+strings.Join(d.withoutKeys(words.Texts(item.Findings)), " "), "–. ")
			if item.State == result.Waived { // its grounds stand above
				shown = strings.Trim(item.Result, "–")
			}
			rows = append(rows, []string{item.Title, d.clause(item.Clause), item.Required, cmp.Or(shown, "–"), d.numbers(item.RunIDs), state})
		}
		d.table([]column{{"Test", 48, plain}, {"Clause", 24, plain}, {"Required", 33, plain}, {"Result", 45, plain}, {"Run", 10, figures}, {"Outcome", 20, strong}}, rows)
	}
	d.signatures(d.Trial.Heading.Surveyor)
}

// shortfalls names the failed requirements, and the marginal means, where their table may not fit on the first page.
func shortfalls(c result.Configuration, several bool) (said []string) {
	const fitting = 12
	for _, item := range c.Items {
		switch {
		case item.Marginal && len(item.RunIDs) > 1:
			said = append(said, fmt.Sprintf("%s is marginal: %s.", item.Title, item.Result))
		case item.State == result.Fail && (several || len(c.Items) > fitting || len(c.Reservations) > fitting/2):
			said = append(said, fmt.Sprintf("%s failed: %s.", item.Title, item.Result))
		}
	}
	return said
}

// doubtsOfTheRecord is what only the runs' lines and histories show.
func (d *document) doubtsOfTheRecord() (said []string) {
	if d.LeftOut > 0 {
		said = append(said, fmt.Sprintf("Later runs of this trial are left out of this report: %d.", d.LeftOut))
	}
	for i, run := range d.runs {
		r, first := run.Run(), run.Entry[0]
		if now := run.otherResult(); now != "" && d.counts[r.ID] {
			said = append(said, fmt.Sprintf("Run %d, %s, was judged by navtrial %s, and its stored lines give another result. %s", i+1, r.Title, run.Latest().Software, now))
		}
		if first.Run.Verdict == result.Fail && r.Verdict != result.Fail {
			said = append(said, fmt.Sprintf("Run %d, %s, had failed before it was judged again; its page has the history.", i+1, r.Title))
		}
		if len(run.Entry) == 1 {
			continue
		}
		if was, err := first.Trial(); err == nil && !was.Vessel.Is(run.Trial.Vessel) {
			said = append(said, fmt.Sprintf("Run %d was recorded for the vessel %s.", i+1, typed(strings.TrimSpace(was.Vessel.Name+" "+was.Vessel.Number))))
		}
	}
	return said
}

func (d *document) craftName(t *trial.Trial) string {
	return typed(strings.TrimSpace(cmp.Or(d.Trial.Vessel.Name, t.Vessel.Name) + " " + cmp.Or(d.Trial.Vessel.Number, t.Vessel.Number)))
}

// particulars is the head of every form: who, what craft, and the conditions that its runs were judged under.
// Where those differ between the runs, each value names its own. With no runs it shows t.
func (d *document) particulars(t *trial.Trial, runs []Run, more ...result.Figure) {
	fields := d.conditions(t)
	var byRun [][]result.Figure
	for _, run := range runs {
		byRun = append(byRun, d.conditions(run.Trial))
	}
	for i := 0; i < len(fields) && len(runs) > 0; i++ {
		var texts []string
		ids := map[string][]string{}
		for n, own := range byRun {
			if ids[own[i].Text] == nil {
				texts = append(texts, own[i].Text)
			}
			ids[own[i].Text] = append(ids[own[i].Text], runs[n].Run().ID)
		}
		for n := 0; n < len(texts) && len(texts) > 1; n++ {
			texts[n] = fmt.Sprintf("%s (run %s)", cmp.Or(texts[n], "–"), d.numbers(ids[texts[n]]))
		}
		fields[i].Text = strings.Join(texts, "; ")
	}
	now := d.Trial
	d.form(slices.Concat([]result.Figure{
		typedField("Inspection body", cmp.Or(now.Heading.InspectionBody, t.Heading.InspectionBody)),
		typedField("Surveyor", cmp.Or(now.Heading.Surveyor, t.Heading.Surveyor)),
		field("Date", d.dates(runs)),
		field("Craft", d.craftName(t)),
		typedField("Owner", cmp.Or(now.Vessel.Owner, t.Vessel.Owner)),
		field("Type", strings.Trim(spaced(t.Vessel.Type+", "+t.Vessel.Formation)+", "+typed(t.State.Name), ", ")),
	}, fields, more)...)
}

// conditions has the same fields for all settings. What no verdict rests on may be entered afterwards.
func (d *document) conditions(t *trial.Trial) []result.Figure {
	v, w, now := t.Vessel, t.Water, d.Trial
	loadT, share := evaluate.Load(t)
	load := known(result.Number(loadT), 0, "t")
	if !math.IsNaN(share) {
		load += fmt.Sprintf(", %.0f %% of maximum", math.Floor(100*share+1e-9))
	}
	given := func(value float64, text string) string { return map[bool]string{true: text}[value != 0] } // a calculation needs few entries
	fields := []result.Figure{
		field("L × B", given(v.LengthM*v.BreadthM, fmt.Sprintf("%g × %g m", v.LengthM, v.BreadthM))),
		field("Engine power P_B", entered(v.PowerKW, "kW")),
		field("Propulsion", spaced(v.Propulsion)),
		field("Maximum displacement", entered(v.MaxDisplacementM3, "m³")),
		typedField("Test area", cmp.Or(t.Heading.TestArea, now.Heading.TestArea)),
		field("Water level gauge", optional(cmp.Or(w.GaugeM, now.Water.GaugeM), 2, "m")),
		field("Depth h; h/T", given(w.DepthM*t.Load.DraughtM, fmt.Sprintf("%g m; %.2f", w.DepthM, w.DepthM/t.Load.DraughtM))),
		field("Gradient", optional(w.GradientMKm, 2, "m/km")),
		field("Current v_STR", given(w.DepthM, fmt.Sprintf("%.2f km/h, %.2f m/s", w.CurrentMps*3.6, w.CurrentMps))),
		field("Draught T at the test", entered(t.Load.DraughtM, "m")),
		field("Load at the test", load),
		field("Displacement D at the test", entered(t.Load.DisplacementM3, "m³")),
	}
	if now.Heading.Rules == "danube" { // Methods, A
		fields = append(fields, typedField("Section", cmp.Or(w.Section, now.Water.Section)), field("Width of the channel", entered(cmp.Or(w.ChannelWidthM, now.Water.ChannelWidthM), "m")),
			typedField("Weather", cmp.Or(w.Weather, now.Water.Weather)), field("Visibility", entered(cmp.Or(w.VisibilityM, now.Water.VisibilityM), "m")),
			field("Wind", optional(t.Wind.SpeedMps, 1, "m/s")), field("Wind from", optional(cmp.Or(t.Wind.FromDeg, now.Wind.FromDeg), 0, "°")))
	}
	return fields
}

func spaced(choice string) string { return strings.ReplaceAll(choice, "-", " ") }

// runList shows every run, so that none is hidden.
func (d *document) runList() {
	d.title("All runs")
	d.paragraph("The latest valid run that was not set aside counts; of stops that passed since the last that did not, the one that permits most. Where the rules ask for a mean, all valid runs count.")
	var rows [][]string
	for i, run := range d.runs {
		r := run.Run()
		measured, _ := r.Headline()
		standing := d.said("Yes") + "."
		if !d.counts[r.ID] && !result.Calculated(r.Kind) {
			standing = d.said("No") + ". " + d.said(d.Programme.NotCounted[r.ID])
		}
		if r.ByHand {
			standing += " " + d.said("By hand") + "."
		}
		rows = append(rows, []string{fmt.Sprint(i + 1), strings.TrimSuffix(r.Start.String(), " UTC"), strings.TrimSuffix(r.Title+", "+typed(r.Formation), ", "),
			measured, strings.ToUpper(r.Outcome()), standing})
	}
	d.table([]column{{"Run", 8, figures}, {"Start, UTC", 32, plain}, {"Kind", 44, plain}, {"Result", 38, plain}, {"Verdict", 21, strong}, {"Counts", 32, plain}}, rows)
	d.provenance()
}
