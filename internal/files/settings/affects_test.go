package settings

import (
	"testing"

	"navtrial/internal/model/trial"
)

func TestWhichChangesOutdateARun(t *testing.T) {
	fields := Describe(trial.Trial{})
	for entry, outdates := range map[string][2]bool{ // in another load state, and in the run's own
		"[water]\ndepth_m = 4":             {true, true},
		"[attest]\nsternway = 'yes'":       {true, true},
		"[[craft]]\nlength_m = 70":         {true, true},
		"[vessel]\nno_such_key = 1":        {true, true},
		"[load]\ndraught_m = 2":            {false, true},
		"[[formation]]\nrows = ['A']":      {false, true},
		"[load]\ncalculated_mass_t = 900":  {false, false},
		"[attest]\nmanoeuvrable = 'no'":    {false, false},
		"[[formation]]\nremarks = 'x'":     {false, false},
		"[[noise_point]]\nlevel_db = 61.5": {false, false},
	} {
		for i, want := range outdates {
			if got := Outdating(fields, Differences("", entry), i == 1); len(got) > 0 != want {
				t.Errorf("%q, own state %v: %q", entry, i == 1, got)
			}
		}
	}
}
