package settings

import (
	"cmp"
	"slices"
	"strings"
)

// bearing is what a change of a setting bears on. Any other is "paperwork": only the programme and the report read it.
type bearing string

const (
	ofRuns  bearing = "runs"  // a run that was judged before the change is outdated
	ofState bearing = "state" // likewise, unless the setting is another load state's
)

// affected is what the setting with a key such as formation[1].rows bears on. A key that is unknown may bear on runs.
func affected(fields []Field, key string) bearing {
	affects := ofRuns
	for part := range strings.SplitSeq(key, ".") {
		name, _, _ := strings.Cut(part, "[")
		i := slices.IndexFunc(fields, func(f Field) bool { return f.Key == name })
		if i < 0 {
			break
		}
		affects, fields = cmp.Or(fields[i].affects, affects), fields[i].Fields
	}
	return affects
}

// Outdating is those of some differences that outdate a run which was judged before them.
func Outdating(fields []Field, differences []Difference, stateChanged bool) []Difference {
	return slices.DeleteFunc(slices.Clone(differences), func(d Difference) bool {
		affects := affected(fields, d.Key)
		return affects != ofRuns && (affects != ofState || !stateChanged)
	})
}

// Variation is whether a setting can truly change during a trial. It is empty for one that cannot.
type Variation string

// The variations beside a plain "yes".
const (
	Load     Variation = "load"
	WithLoad Variation = "with-load" // as a convoy's size does
)

// VariationOf is that of the setting with a key, or else of its table.
func VariationOf(fields []Field, key string) Variation {
	table, _, _ := strings.Cut(key, ".")
	outer, _ := locate(fields, table)
	own, _ := locate(fields, key)
	return cmp.Or(own.varies, outer.varies)
}
