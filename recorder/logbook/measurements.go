package logbook

import (
	"fmt"
	"slices"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// measurement is one reading that is typed into a trial file.
type measurement struct {
	Kind   string // of the test
	Values string // what was read, without names and remarks
	Named  finding.Finding
}

// measurementsIn lists a text's readings, even if other entries are missing. It reports false if the text is no TOML.
func measurementsIn(text string) (all []measurement, readable bool) {
	d, err := settings.Parse("", text)
	if err != nil {
		return nil, false
	}
	var t trial.Trial
	d.Bind(&t)
	for _, p := range slices.DeleteFunc(t.NoisePoints, func(p trial.NoisePoint) bool { return p.LevelDB == 0 }) {
		all = append(all, measurement{result.KindNoise, fmt.Sprint(p.Place, " ", p.LevelDB),
			finding.Phrase("a-noise-point", "name", p.Name, "level_db", p.LevelDB)})
	}
	for _, s := range slices.DeleteFunc(t.Shifts, func(s trial.Shift) bool { return s.MassT == 0 || s.HeelDeg == 0 }) {
		all = append(all, measurement{result.KindHeelingTest, fmt.Sprint(s),
			finding.Phrase("a-heeling-shift", "mass_t", s.MassT, "starboard_m", s.StarboardM, "heel_deg", s.HeelDeg)})
	}
	for _, p := range slices.DeleteFunc(t.Pulls, func(p trial.Pull) bool { return len(p.ForcesKN) == 0 }) {
		all = append(all, measurement{result.KindAnchor, fmt.Sprint(p.Anchor, " ", p.Bed, " ", p.SpeedsKmh, p.ForcesKN),
			finding.Phrase("an-anchor-pull", "anchor", p.Anchor, "bed", p.Bed, "forces_kn", p.ForcesKN)})
	}
	return all, true
}
