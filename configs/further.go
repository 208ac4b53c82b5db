package configs

import (
	"fmt"
	"slices"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/trial"
)

// checkFurther holds the entries of the further tests against each other.
func checkFurther(d *settings.Document, t *trial.Trial) {
	var cases []string
	for i, c := range t.Cases {
		if slices.Contains(cases, c.Name) {
			d.Problemf(fmt.Sprintf("floating_case[%d].name", i), "= %q is taken; give each case its own name", c.Name)
		}
		cases = append(cases, c.Name)
	}
	ofACase := func(table, name string) {
		if name != "" && !slices.Contains(cases, name) {
			d.Problemf(table+".case", "= %q is no case; enter one of %q, or leave it empty for all", name, cases[:min(len(cases), 10)])
		}
	}
	for i, area := range t.WindAreas {
		ofACase(fmt.Sprintf("wind_area[%d]", i), area.Case)
	}
	for i, m := range t.Moments {
		key := fmt.Sprintf("floating_moment[%d]", i)
		ofACase(key, m.Case)
		direct, weighed := d.Has(key+".heeling_knm") || d.Has(key+".trimming_knm"), m.MassT != 0 || m.SpoilM3 != 0 || m.Spoil != ""
		switch {
		case direct && weighed || m.MassT != 0 && (m.SpoilM3 != 0 || m.Spoil != ""):
			d.Problemf(key+".cause", "has its size twice; enter the moments, or mass_t, or spoil with spoil_m3")
		case !direct && !weighed:
			d.Missingf(key+".heeling_knm", "enter the moments, or mass_t, or spoil with spoil_m3")
		case m.Spoil != "" && m.SpoilM3 == 0:
			d.Missingf(key+".spoil_m3", "enter the volume of the spoil")
		case m.Spoil == "" && m.SpoilM3 != 0:
			d.Missingf(key+".spoil", "enter sand, wet-sand, soil or slurry")
		case weighed && !d.Has(key+".starboard_m") && !d.Has(key+".forward_m"):
			d.Missingf(key+".starboard_m", "enter where the mass lies, 0 if on the centre line")
		}
	}
	for i, pull := range t.Pulls {
		switch key, speeds := fmt.Sprintf("anchor_pull[%d]", i), pull.SpeedsKmh; {
		case len(speeds) == 0 || len(pull.ForcesKN) == 0:
		case len(speeds) != len(pull.ForcesKN):
			d.Problemf(key+".forces_kn", "has %d values for %d speeds; enter one for each", len(pull.ForcesKN), len(speeds))
		case !slices.IsSorted(speeds) || len(slices.Compact(slices.Clone(speeds))) < len(speeds):
			d.Problemf(key+".speeds_kmh", "must rise from each to the next; put them in order")
		}
	}
}

// CheckEntries is CheckTrial for a calculation, which needs only the keys of its own kind.
func CheckEntries(path, text string) (TrialFile, error) {
	t, err := parseTrial(path, text, true, (*settings.Document).RefuseAmbiguous)
	return TrialFile{Trial: t, Text: text}, err
}
