package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"navtrial/evaluate"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
)

// summary is the first page.
func (d *document) summary() {
	d.title(d.Label("navigation-test-report"))
	d.trialFingerprint()
	d.banner(d.headline())
	all := d.Programme.Configurations
	var restrictions, reservations []string
	for _, c := range all {
		prefixed := func(texts []string) (own []string) {
			for _, text := range texts {
				own = append(own, map[bool]string{true: c.Name + ". "}[len(all) > 1]+text)
			}
			return own
		}
		restrictions, reservations = append(restrictions, prefixed(c.Restrictions)...), append(reservations, prefixed(slices.Concat(d.shortfalls(c, len(all) > 1), c.Reservations))...)
	}
	// These come before the tables, which may run on to the next page.
	d.list(d.Label("to-be-weighed"), append(reservations, d.doubtsOfTheRecord()...))
	if d.list(d.Label("restrictions"), restrictions); len(restrictions) == 0 && d.Programme.Outcome == result.Pass {
		d.paragraph(d.Say("no-restriction"))
	}
	if kinds := d.Programme.NotTested; len(kinds) > 0 {
		d.paragraph(d.Say("not-tested", "kinds", words.Each(kinds, d.Kind)))
	}
	for i, c := range all {
		if i > 0 && c.Withheld == "" {
			d.need(120)
		}
		if d.heading(c.Name); c.Withheld != "" && len(c.Items) == 0 {
			d.paragraph(d.withheld(c))
			continue
		}
		if len(all) > 1 && (c.Certified || c.Refused) {
			d.write(d.loud(result.HeadlineOf(c.Admission)), true, textPt, 0)
		}
		d.particulars(c.Trial, d.countingRuns(c))
		d.heading(d.Say("requirements-of", "rules", c.Rules))
		var rows [][]string
		for _, item := range c.Items {
			state := d.loud(item.State)
			if item.Marginal {
				state += " " + d.State("marginal")
			}
			shown := strings.TrimPrefix(item.Result, words.Unknown)
			if item.State != result.Waived { // whose grounds stand above
				shown = strings.TrimSuffix(joined(". ", shown, strings.Join(d.Texts(item.Findings), " ")), ".")
			}
			rows = append(rows, []string{item.Title, item.Clause, item.Required, cmp.Or(shown, "–"), d.numbers(item.RunIDs), state})
		}
		d.table([]column{{d.Label("test"), 48, plain}, {d.Label("clause"), 24, plain}, {d.Label("required"), 33, plain}, {d.Label("result"), 45, plain}, {d.Label("run"), 10, figures}, {d.Label("outcome"), 20, strong}}, rows)
	}
	d.signatures(d.Trial.Heading.Surveyor)
}

// headline leads with the admission. A stop that only restricts the load has failed, but the craft has not (Instruction 2, example II).
func (d *document) headline() (word, grounds string) {
	p := d.Programme
	outcome := d.Say("overall-outcome", "outcome", d.loud(p.Outcome))
	switch {
	case p.Headline() == p.Outcome:
		return outcome, p.Summary
	case p.Outcome == result.Fail && p.Admission != result.NotAdmitted:
		return d.loud(p.Headline()), p.Summary
	}
	return d.loud(p.Headline()), outcome + ". " + p.Summary
}

// withheld is why a formation is not certified in this trial.
func (d *document) withheld(c result.Configuration) string {
	return d.Text(c.Says.Reservations[slices.IndexFunc(c.Says.Reservations, func(f finding.Finding) bool { return f.Code == "formation-"+c.Withheld })])
}

// shortfalls names the failed requirements, and the marginal means, where their table may not fit on the first page.
func (d *document) shortfalls(c result.Configuration, several bool) (said []string) {
	const fitting = 12
	for _, item := range c.Items {
		switch {
		case item.Marginal && len(item.RunIDs) > 1:
			said = append(said, d.Say("requirement-marginal", "title", item.Title, "result", item.Result))
		case item.State == result.Fail && (several || len(c.Items) > fitting || len(c.Reservations) > fitting/2):
			said = append(said, d.Say("requirement-failed", "title", item.Title, "result", item.Result))
		}
	}
	return said
}

// doubtsOfTheRecord is what only the runs' lines and histories show.
func (d *document) doubtsOfTheRecord() (said []string) {
	if d.LeftOut > 0 {
		said = append(said, d.Say("runs-left-out", "count", d.LeftOut))
	}
	for i, run := range d.runs {
		r, first := run.Run(), run.Entry[0]
		if now := d.otherResult(run); now != "" && d.counts[r.ID] {
			said = append(said, d.Say("run-judged-otherwise", "number", i+1, "title", r.Name(), "version", run.Latest().Software)+" "+now)
		}
		if first.Run.Verdict == result.Fail && r.Verdict != result.Fail {
			said = append(said, d.Say("run-had-failed", "number", i+1, "title", r.Name()))
		}
		if len(run.Entry) == 1 {
			continue
		}
		if was, err := first.Trial(); err == nil && !was.Vessel.Is(run.Trial.Vessel) {
			said = append(said, d.Say("run-recorded-for", "number", i+1, "vessel", strings.TrimSpace(was.Vessel.Name+" "+was.Vessel.Number)))
		}
	}
	return said
}

func (d *document) craftName(t *trial.Trial) string {
	return strings.TrimSpace(cmp.Or(d.Trial.Vessel.Name, t.Vessel.Name) + " " + cmp.Or(d.Trial.Vessel.Number, t.Vessel.Number))
}

// particulars is the head of every form: who, what craft, and the conditions that its runs were judged under.
// Where those differ between the runs, each value names its own. With no runs it shows t.
func (d *document) particulars(t *trial.Trial, runs []Run, more ...result.Figure) {
	now := d.Trial
	withSurveyor := func(name string, t *trial.Trial) []result.Figure {
		return append([]result.Figure{d.field("surveyor", cmp.Or(name, now.Heading.Surveyor, t.Heading.Surveyor))}, d.conditions(t)...)
	}
	fields := withSurveyor("", t)
	var byRun [][]result.Figure
	for _, run := range runs {
		byRun = append(byRun, withSurveyor(d.Surveyors[run.Run().ID], run.Trial))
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
			texts[n] = d.Say("value-of-runs", "value", cmp.Or(texts[n], "–"), "numbers", d.numbers(ids[texts[n]]))
		}
		fields[i].Text = strings.Join(texts, "; ")
	}
	d.form(slices.Concat([]result.Figure{
		d.field("inspection-body", cmp.Or(now.Heading.InspectionBody, t.Heading.InspectionBody)),
		fields[0],
		d.field("date", d.dates(runs)),
		d.field("craft", d.craftName(t)),
		d.field("owner", cmp.Or(now.Vessel.Owner, t.Vessel.Owner)),
		d.field("type", joined(", ", d.Choice(t.Vessel.Type), d.Choice(t.Vessel.Formation), t.State.Name)),
	}, fields[1:], more)...)
}

// conditions has the same fields for all settings. What no verdict rests on may be entered afterwards.
func (d *document) conditions(t *trial.Trial) []result.Figure {
	v, w, now := t.Vessel, t.Water, d.Trial
	if now.Water.DepthM != w.DepthM || now.Water.CurrentMps != w.CurrentMps { // another day's gauge and weather are not this one's
		now = &trial.Trial{Heading: trial.Heading{Rules: now.Heading.Rules}}
	}
	loadT, share := evaluate.Load(t)
	load := d.known(result.Number(loadT), 0, "t")
	if !math.IsNaN(share) {
		load += ", " + d.Say("share-of-maximum", "share_percent", math.Floor(100*share+1e-9))
	}
	given := func(value float64, text string) string { return map[bool]string{true: text}[value != 0] } // a calculation needs few entries
	fields := []result.Figure{
		d.field("length-by-breadth", given(v.LengthM*v.BreadthM, d.Number(v.LengthM)+" × "+d.entered(v.BreadthM, "m"))),
		d.field("engine-power-p-b", d.entered(v.PowerKW, "kW")),
		d.field("propulsion", d.Choice(v.Propulsion)),
		d.field("max-displacement", d.entered(v.MaxDisplacementM3, "m³")),
		d.field("test-area", cmp.Or(t.Heading.TestArea, now.Heading.TestArea)),
		d.field("water-level-gauge", d.optional(cmp.Or(w.GaugeM, now.Water.GaugeM), 2, "m")),
		d.field("depth-h-h-t", given(w.DepthM*t.Load.DraughtM, d.entered(w.DepthM, "m")+"; "+d.Fixed(w.DepthM/t.Load.DraughtM, 2))),
		d.field("gradient", d.optional(w.GradientMKm, 2, "m/km")),
		d.field("current-v-str", given(w.DepthM, d.Amount(w.CurrentMps*3.6, 2, "km/h")+", "+d.Amount(w.CurrentMps, 2, "m/s"))),
		d.field("draught-at-test", d.entered(t.Load.DraughtM, "m")),
		d.field("load-at-the-test", load),
		d.field("displacement-at-test", d.entered(t.Load.DisplacementM3, "m³")),
	}
	if now.Heading.Rules == "danube" { // Methods, A
		fields = append(fields, d.field("section", cmp.Or(w.Section, now.Water.Section)), d.field("width-of-the-channel", d.entered(cmp.Or(w.ChannelWidthM, now.Water.ChannelWidthM), "m")),
			d.field("weather", cmp.Or(w.Weather, now.Water.Weather)), d.field("visibility", d.entered(cmp.Or(w.VisibilityM, now.Water.VisibilityM), "m")),
			d.field("wind", d.optional(t.Wind.SpeedMps, 1, "m/s")), d.field("wind-from", d.optional(cmp.Or(t.Wind.FromDeg, now.Wind.FromDeg), 0, "°")))
	}
	return fields
}

// loud is a verdict or a state in capitals.
func (d *document) loud(state string) string { return strings.ToUpper(d.State(state)) }

// runList shows every run, so that none is hidden.
func (d *document) runList() {
	d.title(d.Label("all-runs"))
	d.paragraph(d.Say("which-runs-count"))
	var rows [][]string
	for i, run := range d.runs {
		r := run.Run()
		measured, _ := r.HeadlineIn(d.Language)
		standing := words.Capital(d.Term("yes")) + "."
		if !d.counts[r.ID] && !result.Calculated(r.Kind) {
			standing = words.Capital(d.Term("no")) + ". " + d.Programme.NotCounted[r.ID]
		}
		if r.ByHand {
			standing += " " + words.Capital(d.Term("by-hand")) + "."
		}
		rows = append(rows, []string{fmt.Sprint(i + 1), d.Clock(r.Start.Time), joined(", ", d.Text(r.Name()), r.Formation),
			measured, strings.ToUpper(r.OutcomeIn(d.Language)), standing})
	}
	d.table([]column{{d.Label("run"), 8, figures}, {d.Heading("start", "UTC"), 32, plain}, {d.Label("kind"), 44, plain}, {d.Label("result"), 38, plain}, {d.Label("verdict"), 21, strong}, {d.Label("counts"), 32, plain}}, rows)
	d.dayLog()
	d.provenance()
}

// dayLog shows what the crew has noted, between the runs too.
func (d *document) dayLog() {
	if len(d.Log) == 0 {
		return
	}
	d.heading(d.Label("days-log"))
	rows := words.Each(d.Log, func(note logbook.Note) []string {
		return []string{note.TimeIn(d.Language), d.known(note.RiverKm, 2, ""), note.KindIn(d.Language), note.Text}
	})
	d.table([]column{{d.Heading("time", "UTC"), 36, plain}, {d.Unit("km"), 16, figures}, {d.Label("kind"), 28, plain}, {d.Label("noted-text"), 95, plain}}, rows)
}
