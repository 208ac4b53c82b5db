package logbook

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"navtrial/internal/model/result"
	"navtrial/internal/model/version"
)

// lastDigit lets another processor round a stored number's third decimal the other way.
const lastDigit = 0.0011

// prose may be reworded by another version without changing the result.
var prose = []string{"title", "named", "reading_codes", "reasons", "notes", "readings", "checks", "data_quality", "findings", "witnesses", "learnt", "acceptance"}

// Differences names where the raw lines now give something else than the result in force.
func (e Evidence) Differences() []string {
	stored, _ := json.Marshal(e.Run())
	return e.DifferencesFrom(stored)
}

// DifferencesFrom is Differences for a result's JSON. A field that only this version has is none.
func (e Evidence) DifferencesFrom(stored []byte) []string {
	var was, is map[string]any
	replayed, _ := json.Marshal(&e.Replayed)
	json.Unmarshal(stored, &was)
	json.Unmarshal(replayed, &is)
	if e.Latest().Software != version.String() {
		maps.DeleteFunc(was, func(key string, _ any) bool { return slices.Contains(prose, key) })
	}
	var differences []string
	if was["verdict"] != is["verdict"] { // it comes first
		differences = compare("verdict", was["verdict"], is["verdict"])
	}
	delete(was, "verdict")
	return append(differences, compare("", was, is)...)
}

// Stands reports whether the result in force holds, although the lines now give a little else: it is
// another version's, with the same verdict and limits, and each judged value is within the uncertainty.
func (e Evidence) Stands() bool {
	was, is := e.Run(), &e.Replayed
	if e.Latest().Software == version.String() || was.Verdict != is.Verdict {
		return false
	}
	// A run that does not count certifies no value.
	return was.Verdict == result.Repeat || !slices.ContainsFunc(was.Checks, func(old result.Check) bool {
		return !old.Condition && !slices.ContainsFunc(is.Checks, func(c result.Check) bool {
			bound := max(known(old.Uncertainty), known(c.Uncertainty)) + lastDigit
			return c.Is(old) && !c.Condition && math.Abs(float64(c.Value-old.Value)) <= bound &&
				math.Abs(known(c.Min)-known(old.Min)) <= bound && math.Abs(known(c.Max)-known(old.Max)) <= bound
		})
	})
}

func known(n result.Number) float64 {
	if !n.Known() {
		return 0
	}
	return float64(n)
}

func compare(path string, was, is any) (differences []string) {
	switch was := was.(type) {
	case map[string]any:
		if is, alike := is.(map[string]any); alike {
			for _, key := range slices.Sorted(maps.Keys(was)) {
				differences = append(differences, compare(strings.TrimPrefix(path+"."+key, "."), was[key], is[key])...)
			}
			return differences
		}
	case []any:
		if is, alike := is.([]any); alike && len(is) == len(was) {
			for i := range was {
				differences = append(differences, compare(fmt.Sprintf("%s[%d]", path, i), was[i], is[i])...)
			}
			return differences
		}
	case float64:
		if is, alike := is.(float64); alike && math.Abs(is-was) <= lastDigit {
			return nil
		}
	default:
		if was == is {
			return nil
		}
	}
	before, _ := json.Marshal(was)
	now, _ := json.Marshal(is)
	return []string{fmt.Sprintf("%s was %.160s and is now %.160s", path, before, now)}
}
