package rehearsal

import (
	"fmt"
	"regexp"

	"navtrial/configs"
	"navtrial/internal/files/settings"
	"navtrial/internal/model/trial"
	"navtrial/internal/simulate"
)

// carriedOver is the entries that decide the programme and its limits, beside the sizes. The real wiring, river and attestations stay behind.
var carriedOver = regexp.MustCompile(`^(trial\.extra_tests|vessel\.(max_speed_kmh|needs_steerageway|waterline|block)|load\.(gm|kg)_m|expert\.|steering\.|passengers\.|wind\.)`)

// sized is the simulated vessel for a real one, which may be nil, and its set-up.
func sized(real *trial.Trial) (simulate.Scenario, configs.TrialFile) {
	scenario, change := simulate.Standard(), settings.Change{Values: map[string]string{}}
	if real != nil {
		scenario = simulate.Like(real)
		change.Values["vessel.type"], change.Values["vessel.name"] = real.Vessel.Type, real.Vessel.Name
		if change.Values["vessel.max_draught_m"] = ""; real.Vessel.MaxDraughtM > 0 {
			change.Values["vessel.max_draught_m"] = fmt.Sprint(real.Vessel.MaxDraughtM)
		}
		if entered, err := settings.Parse("", real.Text); err == nil {
			for key, value := range entered.Values() {
				if carriedOver.MatchString(key) {
					change.Values[key] = value
				}
			}
		}
	}
	simulate.OnARiver(&scenario, simulate.Modern)
	scenario.Entries = map[string]string{"[signal]": "channel = \"steering_fault\"\nfield = \"steering_fault\""}
	text, err := settings.Edit("", scenario.TrialFile(), settings.Describe(trial.Trial{}), change)
	file := configs.TrialFile{Text: text}
	if err == nil {
		file.Trial, err = configs.ParseTrial("", text)
	}
	if err != nil && real != nil {
		return sized(nil)
	}
	scenario.Instruments.AlarmHz = 10
	return scenario, file
}
