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
			d.Wrong(fmt.Sprintf("floating_case[%d].name", i), "case-name-taken", "name", c.Name)
		}
		cases = append(cases, c.Name)
	}
	ofACase := func(table, name string) {
		if name != "" && !slices.Contains(cases, name) {
			d.Wrong(table+".case", "no-such-case", "name", name, "cases", fmt.Sprintf("%q", cases[:min(len(cases), 10)]))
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
			d.Wrong(key+".cause", "moment-given-twice")
		case !direct && !weighed:
			d.Missing(key+".heeling_knm", "enter-moment")
		case m.Spoil != "" && m.SpoilM3 == 0:
			d.Missing(key+".spoil_m3", "enter-spoil-volume")
		case m.Spoil == "" && m.SpoilM3 != 0:
			d.Missing(key+".spoil", "enter-spoil-kind")
		case weighed && !d.Has(key+".starboard_m") && !d.Has(key+".forward_m"):
			d.Missing(key+".starboard_m", "enter-mass-place")
		}
	}
	for i, pull := range t.Pulls {
		switch key, speeds := fmt.Sprintf("anchor_pull[%d]", i), pull.SpeedsKmh; {
		case len(speeds) == 0 || len(pull.ForcesKN) == 0:
		case len(speeds) != len(pull.ForcesKN):
			d.Wrong(key+".forces_kn", "forces-unlike-speeds", "count", len(pull.ForcesKN), "speeds", len(speeds))
		case !slices.IsSorted(speeds) || len(slices.Compact(slices.Clone(speeds))) < len(speeds):
			d.Wrong(key+".speeds_kmh", "speeds-not-rising")
		}
	}
}

// CheckEntries is CheckTrial for a calculation, which needs only the keys of its own kind.
func CheckEntries(path, text string) (TrialFile, error) {
	t, err := parseTrial(path, text, true, (*settings.Document).RefuseAmbiguous)
	return TrialFile{Trial: t, Text: text}, err
}
