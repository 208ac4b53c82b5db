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
	d.paragraph(strings.Join(slices.DeleteFunc([]string{d.craftName(d.Trial), typed(d.Trial.Vessel.Owner), typed(d.Trial.Heading.InspectionBody), d.dates(d.runs)}, func(s string) bool { return s == "" }), " · "))
	var loads, displacements [][]string
	certified := 0
	for i, c := range d.Programme.Configurations {
		if !c.Certified {
			continue
		}
		v, f := c.Trial.Vessel, c.Forms
		cell := func(text string) string { return cmp.Or(text, blank) }
		loads, certified = append(loads, []string{fmt.Sprint(i + 1), arrangement(c.Trial), entered(v.LengthM, ""), entered(v.BreadthM, ""),
			cell(known(c.UpstreamLoadT, 0, "")), cell(f.EmptyUpstream), cell(known(c.DownstreamLoadT, 0, "")), cell(f.EmptyDownstream),
			cell(entered(f.WettedUpstreamM2, "")), cell(entered(f.WettedDownstreamM2, ""))}), certified+1
		if c.UpstreamDisplacementM3.Known() || c.DownstreamDisplacementM3.Known() {
			displacements = append(displacements, []string{fmt.Sprint(i + 1), cell(known(c.UpstreamDisplacementM3, 0, "m³")), cell(known(c.DownstreamDisplacementM3, 0, "m³"))})
		}
	}
	outcome := "The overall outcome is " + strings.ToUpper(d.Programme.Outcome)
	if certified == 0 {
		d.banner(outcome, "Nothing is certified, and this page is not to be signed. Page 1 says why.")
		for i, c := range d.Programme.Configurations {
			d.list(fmt.Sprintf("Provisional remarks on formation %d", i+1), d.prescribed(c.Entries))
			d.couplings(i+1, c)
		}
		return
	} else if d.Programme.Outcome != result.Pass {
		d.banner(outcome, "The requirements are not met as tested. Only what is listed here is permitted, subject to the inspection body's decision.")
	}
	d.heading("Formations and permitted loads")
	d.table([]column{{"No.", 8, figures}, {"Formation, from the stern", 36, plain}, {"Length, m", 15, figures}, {"Breadth, m", 16, figures},
		{"Loaded up, t", 15, figures}, {"Empty up", 14, figures}, {"Loaded down, t", 15, figures}, {"Empty down", 14, figures},
		{"Wetted section up, m²", 19, figures}, {"Wetted section down, m²", 19, figures}}, loads)
	if len(displacements) > 0 {
		d.table([]column{{"No.", 8, figures}, {"Permitted displacement upstream", 84, figures}, {"Permitted displacement downstream", 84, figures}}, displacements)
	}
	d.table([]column{{"", 1, label}, {"", 3, plain}}, [][]string{{"Other formations", cmp.Or(typed(d.Trial.Forms.OtherFormations), blank)}})
	for i, c := range d.Programme.Configurations {
		if c.Certified {
			d.list(fmt.Sprintf("Remarks on formation %d", i+1), slices.DeleteFunc(slices.Concat(c.Restrictions, d.prescribed(c.Entries), []string{typed(c.Forms.Remarks)}), func(s string) bool { return s == "" }))
			d.couplings(i+1, c)
			d.specialEquipment(c.Trial, field("Indispensable for the tests", c.Forms.EquipmentIndispensable))
		}
	}
	d.signatures(d.Trial.Heading.Surveyor)
}

// prescribed gives the sentences that the regulation prescribes in its own words too.
func (d *document) prescribed(entries []string) (texts []string) {
	for _, entry := range entries {
		if texts = append(texts, entry); d.language != nil && strings.HasPrefix(entry, "Item 52") {
			texts[len(texts)-1] = d.said(entry) + typed(" ["+entry+"]")
		}
	}
	return texts
}

func arrangement(t *trial.Trial) string {
	if len(t.State.Rows) > 0 {
		return typed(t.State.Name + ": " + strings.Join(t.State.Rows, " | "))
	}
	return strings.TrimPrefix(typed(t.State.Name)+": "+spaced(t.Vessel.Formation), ": ")
}

func (d *document) couplings(formation int, c result.Configuration) {
	if len(c.Couplings) == 0 && c.Trial.Vessel.Formation != trial.MotorVessel && c.Certified {
		d.heading(fmt.Sprintf("Couplings of formation %d", formation))
		d.couplingForm(result.Coupling{StrengthKN: result.Unknown})
	}
	for _, judged := range c.Couplings {
		d.heading(fmt.Sprintf("Coupling of formation %d: %s", formation, d.couplingName(judged)))
		d.couplingForm(judged)
		d.paragraph(fmt.Sprintf("%s (%s). %s", strings.ToUpper(judged.Verdict), d.clause(judged.Clause), strings.Join(words.Texts(judged.Findings), " ")))
	}
}

func (d *document) couplingName(judged result.Coupling) string {
	return cmp.Or(typed(judged.Fitted.Name), judged.Name)
}

func (d *document) couplingForm(judged result.Coupling) {
	c := judged.Fitted
	d.form(typedField("Type of coupling", c.Type), field("Coupling points", entered(float64(c.Points), "")), field("Couplings on each side", entered(float64(c.PerSide), "")),
		field("Cables", entered(float64(c.Cables), "")), field("Length of each cable", entered(c.CableLengthM, "m")),
		field("Windings", entered(float64(c.Windings), "")), field("Strength of a cable", entered(c.CableStrengthKN, "kN")),
		field("Strength of a coupling point", known(judged.StrengthKN, 0, "kN")), field("Coupling force", judged.Formula))
}

func (d *document) specialEquipment(t *trial.Trial, more ...result.Figure) {
	var kinds, positions, names []string
	if own := cmp.Or(d.Trial.Vessel.SpecialEquipment, t.Vessel.SpecialEquipment); own != "" {
		kinds, names = append(kinds, own), append(names, d.craftName(t))
	}
	for _, e := range d.Trial.Named(t.State.Name).State.Equipped() {
		kinds, names, positions = append(kinds, e.Equipment), append(names, e.Craft), append(positions, fmt.Sprintf("row %d from the stern", e.Row))
	}
	d.heading("Special equipment")
	d.form(append([]result.Figure{typedField("Kind", strings.Join(kinds, "; ")), field("Position in the convoy", strings.Join(positions, "; ")),
		typedField("Craft's name and number", strings.Join(names, "; "))}, more...)...)
}
