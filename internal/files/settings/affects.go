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

// Outdating is the differences between two files that outdate a run which was judged under the first.
func Outdating(fields []Field, before, after string, stateChanged bool) []Difference {
	return slices.DeleteFunc(Differences(before, after), func(d Difference) bool {
		affects := affected(fields, d.Key)
		return affects != ofRuns && (affects != ofState || !stateChanged)
	})
}
