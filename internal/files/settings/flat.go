package settings

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Values is every entry as a person would type it, by its full key, such as source[1].baud.
func (d *Document) Values() map[string]string {
	values := map[string]string{}
	flatten("", d.values, values)
	return values
}

func flatten(key string, value any, into map[string]string) {
	switch v := value.(type) {
	case map[string]any:
		for name, inner := range v {
			flatten(join(key, normalKey(name)), inner, into)
		}
	case []any:
		var texts []string
		for i, item := range v {
			if _, isTable := item.(map[string]any); isTable {
				flatten(fmt.Sprintf("%s[%d]", key, i), item, into)
			} else {
				texts = append(texts, typed(item))
			}
		}
		if len(texts) > 0 {
			into[key] = strings.Join(texts, listSeparator+" ")
		}
	default:
		into[key] = typed(value)
	}
}

// listSeparator parts the items of a list that is typed into one field. A comma may be a decimal one.
const listSeparator = ";"

func typed(value any) string {
	switch v := value.(type) {
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case time.Time:
		return v.UTC().Format(time.RFC3339Nano)
	}
	return fmt.Sprint(value)
}

// Differences lists the entries in which two texts differ, such as "water.current_mps: 1.4 → 1.55".
func Differences(before, after string) []string {
	return differences(before, after, func(string) bool { return true })
}

func differences(before, after string, wanted func(key string) bool) []string {
	var values [2]map[string]string
	keys := map[string]string{}
	for i, text := range []string{before, after} {
		if d, err := Parse("", text); err == nil {
			values[i] = d.Values()
			maps.Copy(keys, values[i])
		}
	}
	found := []string{}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if was, is := values[0][key], values[1][key]; was != is && wanted(key) {
			found = append(found, fmt.Sprintf("%s: %.80s → %.80s", key, cmp.Or(was, "none"), cmp.Or(is, "none")))
		}
	}
	return found
}
