package configs

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"navtrial/internal/files/settings"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/trial"
)

// WithSignals is a trial file's text with what a lesson taught. Earlier signals of that lesson from the same
// sources go, and so does any other use of their fields.
func WithSignals(text string, lesson crew.Lesson, signals []trial.Signal) (string, error) {
	d, err := settings.Parse("trial.toml", text)
	if err != nil {
		return "", err
	}
	values, change, count := d.Values(), settings.Change{Values: map[string]string{}}, 0
	for ; d.Has(fmt.Sprintf("signal[%d]", count)); count++ {
		table := fmt.Sprintf("signal[%d]", count)
		channel, source, field := values[table+".channel"], values[table+".source"], textfile.FieldName(values[table+".field"])
		taught := channel == lesson.Channel || slices.ContainsFunc(lesson.Positions, func(p crew.Position) bool { return p.Contact == channel })
		if slices.ContainsFunc(signals, func(s trial.Signal) bool {
			return (source == "" || strings.EqualFold(source, s.Source)) && (field != "" && field == s.Field ||
				taught && (field == "") == (s.Field == "") && cmp.Or(values[table+".number"], "0") == numberOf(s))
		}) {
			change.Remove = append(change.Remove, table)
		}
	}
	for i, s := range signals {
		own := map[string]string{"channel": s.Channel, "source": s.Source, "field": s.Field,
			"zero": strconv.FormatFloat(s.Zero, 'f', -1, 64), "scale": strconv.FormatFloat(*s.Scale, 'f', -1, 64)}
		if s.Number != nil {
			own["number"] = numberOf(s)
		}
		for key, value := range own {
			change.Values[fmt.Sprintf("signal[%d].%s", count+i, key)] = value
		}
	}
	return settings.Edit("trial.toml", text, settings.Describe(trial.Trial{}), change)
}

func numberOf(s trial.Signal) string {
	if s.Number == nil {
		return "0"
	}
	return strconv.Itoa(*s.Number)
}
