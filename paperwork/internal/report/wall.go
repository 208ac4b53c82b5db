package report

import (
	"slices"

	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/paperwork/internal/diagram"
)

// wallTable is the page of manoeuvring figures for the wheelhouse, where the rules ask for a turning circle.
func (d *document) wallTable(c result.Configuration) {
	if !slices.ContainsFunc(c.Items, func(item result.Item) bool { return item.Test == result.KindTurningCircle }) {
		return
	}
	d.title("Manoeuvring figures for the wheelhouse")
	d.particulars(c.Trial, d.countingRuns(c))
	var diagrams []diagram.Diagram
	for _, kind := range []string{result.KindTurningCircle, result.KindStopping, result.KindStability, result.KindPullOut} {
		run := d.counting(c, kind)
		d.heading(words.Kind(kind))
		if run.ID == "" {
			d.paragraph("Not yet sailed.")
			continue
		}
		d.form(run.Figures()...)
		if all := diagram.For(run, d.runs[d.number(run.ID)-1].Replayed.Trace); len(all) > 0 && kind == result.KindTurningCircle {
			diagrams = append(diagrams, all[len(all)-1])
		} else if len(all) > 0 && kind == result.KindStopping {
			diagrams = append(diagrams, all[0])
		}
	}
	d.diagrams(diagrams, 58)
	d.paragraph("These figures hold for the load and the water above. Shallow water, wind and current change them.")
}
