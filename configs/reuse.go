package configs

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
)

var trialFields = settings.Describe(trial.Trial{})

// VesselIn is the vessel that a trial file names, even if the file is incomplete.
func VesselIn(text string) (name, number string) {
	d, err := settings.Parse("", text)
	if err != nil {
		return "", ""
	}
	values := d.Values()
	return values["vessel.name"], values["vessel.number"]
}

// WithoutRiverLine takes the copy of the river's line out of a run's settings again.
func WithoutRiverLine(text string) string {
	own, _, _ := strings.Cut(text, riverLineHeading)
	return own
}

// ForNewTrial is a trial file without what was attested, waived, confirmed or declared in its own trial.
func ForNewTrial(text string) (string, error) {
	text = WithoutRiverLine(text)
	d, err := settings.Parse("the earlier set-up", text)
	if err != nil {
		return "", err
	}
	change := settings.Change{Values: map[string]string{}}
	for key := range d.Values() {
		switch table, name, _ := strings.Cut(key, "."); {
		case ofOneTrial.MatchString(table) && !slices.Contains(change.Remove, table):
			change.Remove = append(change.Remove, table)
		case strings.HasPrefix(table, "formation[") && name == "from":
			change.Values[key] = ""
		}
	}
	return settings.Edit("the earlier set-up", text, trialFields, change)
}

var ofOneTrial = regexp.MustCompile(`^(attest|confirmed|forms|waiver|run|noise|noise_point|heeling_shift|anchor_pull)(\[|$)`)

// WithNewLoadState gives the state that a trial file now describes a [[formation]] of its own from a time on,
// and keeps the earlier load as another.
func WithNewLoadState(text string, now, earlier *trial.Trial, earlierName, name string, from time.Time) (string, error) {
	d, err := settings.Parse("trial.toml", text)
	if err != nil {
		return "", err
	}
	switch {
	case now.Load.DraughtM == earlier.Load.DraughtM && now.Load.DisplacementM3 == earlier.Load.DisplacementM3:
		return "", words.Error("load-state-unchanged")
	case name == "" || cmp.Or(now.State.Name, earlierName) == "" || name == earlierName || now.Named(name).State.Name == name:
		return "", words.Error("load-state-unnamed")
	case from.IsZero():
		return "", words.Error("load-state-untimed")
	}
	was, is := fmt.Sprintf("formation[%d].", max(0, slices.Index(now.States, now))), fmt.Sprintf("formation[%d].", max(1, len(now.States)))
	values := map[string]string{}
	for key, value := range d.Values() {
		if own, isOfState := strings.CutPrefix(key, was); isOfState {
			values[is+own] = value
		}
	}
	number := func(value float64) string {
		if math.IsNaN(value) {
			return ""
		}
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	maps.Copy(values, map[string]string{is + "name": name, is + "from": from.UTC().Format(time.RFC3339), was + "name": cmp.Or(now.State.Name, earlierName),
		was + "draught_m": number(earlier.Load.DraughtM), was + "displacement_m3": number(earlier.Load.DisplacementM3), was + "load_t": number(trial.Or(earlier.Load.LoadT, math.NaN()))})
	return settings.Edit("trial.toml", text, trialFields, settings.Change{Values: values})
}
