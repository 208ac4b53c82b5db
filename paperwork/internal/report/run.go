package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/paperwork/internal/diagram"
)

// runSection is all about one run.
func (d *document) runSection(run Run) {
	r, alone := evaluate.WithPermit(run.Trial, run.Run()), d.pdf.PageCount() == 0
	stop, isStop := r.Detail.(*result.Stopping)
	if isStop && !alone && !d.counts[r.ID] && r != run.Run() {
		stop.PermitBasis = "" // so that the report has one permit
	}
	title := fmt.Sprintf("Run %d: %s", d.number(r.ID), r.Title)
	if alone {
		title = r.Title
	}
	d.title(title)
	if result.Calculated(r.Kind) {
		d.calculatedSection(run, alone)
		return
	}
	drive := map[string]string{result.SecondDrive: "on the second drive"}[r.SteeringDrive]
	d.paragraph(strings.Join(slices.DeleteFunc([]string{r.Start.String(), r.Direction, typed(r.Formation), drive, words.Rules(r.Rules)}, func(s string) bool { return s == "" }), " · "))
	d.verdict(run)
	if why := d.Programme.NotCounted[r.ID]; why != "" && r.Counts() && !alone {
		d.paragraph("This run does not count. " + why)
	}
	if isStop {
		d.particulars(run.Trial, []Run{run}, field("Test run number", map[bool]string{true: typed(r.ID), false: fmt.Sprint(d.number(r.ID))}[alone]))
	} else if alone {
		d.particulars(run.Trial, []Run{run}, d.steeringFields(run.Trial)...)
	}
	d.checks(r)
	d.heading("Measured")
	d.form(r.Figures()...)
	if r.Kind == result.KindHeel {
		d.entries(run.Trial, "passengers")
		d.form(d.settings(run.Trial, "load.gm_m", "load.kg_m", "vessel.max_speed_kmh", "vessel.waterline_length_m", "vessel.block_coefficient")...)
	}
	diagrams := diagram.For(r, run.Replayed.Trace)
	signals := slices.DeleteFunc(slices.Clone(diagrams), func(own diagram.Diagram) bool { return own.Map })
	d.diagrams(signals, 60)
	d.diagrams(diagrams[len(signals):], 44)
	if isStop {
		d.stoppingTable(r, stop, run.Replayed.Trace)
		d.calculation(run.Trial, stop)
		d.specialEquipment(run.Trial)
	}
	d.list("Notes", d.withoutKeys(words.Notes(r)))
	d.budgets(r)
	d.witnesses(r)
	d.marks(r)
	d.list("Readings of the rules that affected this result", r.Readings)
	d.quality(r)
	if len(run.Entry) > 1 || run.Latest().Why != "" {
		d.list("History", d.withoutKeys(run.History()))
	}
	if isStop && !alone {
		d.signatures(d.Trial.Heading.Surveyor)
	}
}

func (d *document) verdict(run Run) {
	r := run.Run()
	word := strings.ToUpper(r.Standing())
	if margin := r.Margin(); margin != "" {
		word = d.said(word) + ": " + margin
	}
	grounds := d.withoutKeys(words.Texts(r.Grounds()))
	if r.SetAside != "" {
		grounds = append([]string{"Set aside: " + typed(strings.TrimSuffix(r.SetAside, ".")) + "."}, grounds...)
	}
	if r.Verdict == result.Pass && len(grounds) > 4 { // the table of checks has them
		grounds = grounds[:len(grounds)-len(r.Grounds())]
	}
	d.banner(word, strings.Join(grounds, " "))
	if now := run.otherResult(); now != "" {
		d.banner("The stored lines now give another result", fmt.Sprintf("The result is that of navtrial %s; diagrams and tables are from the lines as they are now. %s", run.Latest().Software, now))
	}
}

// otherResult is what a run's lines give now, if that is not the result in force.
func (run Run) otherResult() string {
	if len(run.Differences()) == 0 || run.Stands() {
		return ""
	}
	measured, _ := run.Replayed.Headline()
	return fmt.Sprintf("They now give: %s, %s.", run.Replayed.Outcome(), measured)
}

func (d *document) checks(r *result.Run) {
	var rows [][]string
	for _, c := range r.Checks {
		name, met := strings.TrimPrefix(typed(c.Of)+": "+c.Name, ": "), "yes"
		if c.Condition {
			name += " (test condition)"
		}
		if !c.Margin.Known() {
			met = "–"
		} else if c.Margin.Rounded(3) < 0 {
			met = "NO"
		}
		rows = append(rows, []string{name, c.Measured(), c.Bounds(), cmp.Or(d.clause(c.Clause), "navtrial's reading"), met})
	}
	if len(rows) > 0 {
		d.table([]column{{"Checked", 62, plain}, {"Value", 29, plain}, {"Required", 33, plain}, {"Clause", 41, plain}, {"Met", 10, strong}}, rows)
	}
}

func (d *document) budgets(r *result.Run) {
	var rows [][]string
	for _, c := range r.Checks {
		if terms := words.Budget(c); terms != "" && (!c.Condition || c.Marginal()) {
			rows = append(rows, []string{c.Name, c.Measured(), terms})
		}
	}
	if len(rows) > 0 {
		d.need(float64(2*len(rows)+3) * lineMM)
		d.heading("Uncertainty")
		d.table([]column{{"Value", 45, plain}, {"", 28, plain}, {"Its largest terms, which add in squares", 102, plain}}, rows)
	}
}

func (d *document) witnesses(r *result.Run) {
	var rows [][]string
	for _, w := range r.Witnesses {
		rows = append(rows, []string{w.Title, w.State, strings.Join(words.Texts(w.Findings), " ")})
	}
	if len(rows) > 0 {
		d.need(6 * lineMM)
		d.heading("Each quantity against its witnesses")
		d.table([]column{{"Quantity", 26, plain}, {"State", 24, strong}, {"Found", 125, plain}}, rows)
	}
}

func (d *document) marks(r *result.Run) {
	var marks []string
	for _, m := range r.Marks {
		marks = append(marks, strings.TrimSpace(fmt.Sprintf("%s s: %s %s", m.TS.Text(1), d.said(spaced(m.Kind)), typed(m.Text))))
	}
	if !r.ByHand {
		d.list("Noted in the wheelhouse", marks)
	}
}

func (d *document) quality(r *result.Run) {
	var rows [][]string
	for _, q := range r.Quality {
		rows = append(rows, []string{q.Quantity, typed(q.Source), q.RateHz.Text(1), q.LongestGapS.Text(1)})
	}
	if len(rows) > 0 {
		d.need(float64(len(rows)+3) * (lineMM + paddingMM/2))
		d.heading("Instruments and data quality")
		d.table([]column{{"Quantity", 2, plain}, {"Source", 2, plain}, {"Readings a second", 1.5, figures}, {"Longest gap, s", 1.5, figures}}, rows)
	}
}
