package words

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

// Field is the label, help or item of the setting with a key such as water.depth_m. It is empty if there is none.
func (l *Language) Field(key, part string) string { return l.plain("field." + key + "." + part) }

// aKey is a table, its place among several, and a key in it, as in craft[1].load_t.
var aKey = regexp.MustCompile(`^(\w+)(?:\[(\d+)\])?(?:\.(\w+))?$`)

// Setting names a setting by its label, as the set-up's form does. The Record gives its key.
func (l *Language) Setting(key string) string {
	parts := aKey.FindStringSubmatch(key)
	if l == Record || parts == nil {
		return key
	}
	table := parts[1]
	label := l.Field(strings.TrimSuffix(table+"."+parts[3], "."), "label")
	if place, err := strconv.Atoi(parts[2]); err == nil && label != "" {
		return l.Say("setting-of-item", "label", label, "item", l.Field(table, "item"), "number", place+1)
	} else if table == "confirmed" && label != "" {
		return l.Say("setting-as-confirmed", "label", label)
	}
	return cmp.Or(label, key)
}

func (l *Language) quoted(label string) string {
	return l.plain("layout.quote-open") + label + l.plain("layout.quote-close")
}

// quotedSetting sets a label off from the sentence around it.
func (l *Language) quotedSetting(key string) string {
	if label := l.Setting(key); label != key {
		return l.quoted(label)
	}
	return key
}

// settingPath is the labels of a setting's table and of the setting, in the Record too.
func (l *Language) settingPath(key string) string {
	table, _, inTable := strings.Cut(key, ".")
	if !inTable {
		return l.Field(key, "label")
	}
	return strings.Trim(l.Field(table, "label")+", "+l.Field(key, "label"), ", ")
}
