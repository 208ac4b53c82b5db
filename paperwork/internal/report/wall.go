package report

import (
	"slices"

	"navtrial/internal/model/result"
	"navtrial/paperwork/internal/diagram"
)

// wallTable is the page of manoeuvring figures for the wheelhouse, where the rules ask for a turning circle.
func (d *document) wallTable(c result.Configuration) {
	if !slices.ContainsFunc(c.Items, func(item result.Item) bool { return item.Test == result.KindTurningCircle }) {
		return
	}
	d.title(d.Label("manoeuvring-figures-wheelhouse"))
	d.particulars(c.Trial, d.countingRuns(c))
	var diagrams []diagram.Diagram
	for _, kind := range []string{result.KindTurningCircle, result.KindStopping, result.KindStability, result.KindPullOut} {
		run := d.counting(c, kind)
		d.heading(d.Kind(kind))
		if run.ID == "" {
			d.paragraph(d.Say("not-yet-sailed"))
			continue
		}
		d.form(run.FiguresIn(d.Language)...)
		if all := diagram.For(run, d.runs[d.number(run.ID)-1].Replayed.Trace, d.Language); len(all) > 0 && kind == result.KindTurningCircle {
			diagrams = append(diagrams, all[len(all)-1])
		} else if len(all) > 0 && kind == result.KindStopping {
			diagrams = append(diagrams, all[0])
		}
	}
	d.diagrams(diagrams, 58)
	d.paragraph(d.Say("figures-hold-for"))
}
