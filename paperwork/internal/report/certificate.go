package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
)

// certificate gives the entries of the test certificate.
func (d *document) certificate() {
	d.title("Entries for the test certificate")
	if d.Programme.Outcome != result.Pass {
		d.banner("The overall outcome is "+strings.ToUpper(d.Programme.Outcome), "These entries rest on the runs so far.")
	}
	d.heading("Formations and permitted loads")
	var rows [][]string
	for i, c := range d.Programme.Configurations {
		v := c.Trial.Vessel
		rows = append(rows, []string{fmt.Sprint(i + 1), arrangement(c.Trial), entered(v.LengthM, ""), entered(v.BreadthM, ""),
			cmp.Or(known(c.UpstreamLoadT, 0, ""), blank), blank, cmp.Or(known(c.DownstreamLoadT, 0, ""), blank), blank, blank, blank})
	}
	d.table([]column{{"No.", 8, figures}, {"Formation, from the stern", 36, plain}, {"Length, m", 15, figures}, {"Breadth, m", 16, figures},
		{"Loaded up, t", 15, figures}, {"Empty up", 14, figures}, {"Loaded down, t", 15, figures}, {"Empty down", 14, figures},
		{"Wetted section up, m²", 19, figures}, {"Wetted section down, m²", 19, figures}}, rows)
	for i, c := range d.Programme.Configurations {
		d.list(fmt.Sprintf("Remarks on formation %d", i+1), slices.Concat(c.Restrictions, c.Entries))
		d.couplings(i+1, c)
	}
	d.specialEquipment(d.Trial, field("Indispensable for the tests", ""))
	d.signatures(d.Trial.Heading.Surveyor)
}

func arrangement(t *trial.Trial) string {
	if len(t.State.Rows) > 0 {
		return t.State.Name + ": " + strings.Join(t.State.Rows, " | ")
	}
	return strings.TrimPrefix(t.State.Name+": "+spaced(t.Vessel.Formation), ": ")
}

func (d *document) couplings(formation int, c result.Configuration) {
	if len(c.Couplings) == 0 && c.Trial.Vessel.Formation != trial.MotorVessel {
		d.heading(fmt.Sprintf("Couplings of formation %d", formation))
		d.couplingForm(result.Coupling{StrengthKN: result.Unknown})
	}
	for _, judged := range c.Couplings {
		d.heading(fmt.Sprintf("Coupling of formation %d: %s", formation, judged.Name))
		d.couplingForm(judged)
		d.paragraph(fmt.Sprintf("%s (%s). %s", strings.ToUpper(judged.Verdict), judged.Clause, strings.Join(words.Texts(judged.Findings), " ")))
	}
}

func (d *document) couplingForm(judged result.Coupling) {
	c := judged.Fitted
	d.form(field("Type of coupling", c.Type), field("Coupling points", entered(float64(c.Points), "")), field("Couplings on each side", ""),
		field("Cables", entered(float64(c.Cables), "")), field("Length of each cable", entered(c.CableLengthM, "m")),
		field("Windings", entered(float64(c.Windings), "")), field("Strength of a cable", entered(c.CableStrengthKN, "kN")),
		field("Strength of a coupling point", known(judged.StrengthKN, 0, "kN")), field("Coupling force", judged.Formula))
}

func (d *document) specialEquipment(t *trial.Trial, more ...result.Figure) {
	var kinds, positions, names []string
	if own := d.Trial.Vessel.SpecialEquipment; own != "" {
		kinds = append(kinds, own)
	}
	for _, e := range t.State.Equipped() {
		kinds, names, positions = append(kinds, e.Equipment), append(names, e.Craft), append(positions, fmt.Sprintf("row %d from the stern", e.Row))
	}
	d.heading("Special equipment")
	d.form(append([]result.Figure{field("Kind", strings.Join(kinds, "; ")), field("Position in the convoy", strings.Join(positions, "; ")),
		field("Craft's name and number", strings.Join(names, "; "))}, more...)...)
}
