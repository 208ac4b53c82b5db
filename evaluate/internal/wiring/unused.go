package wiring

// Why something sound gave no reading.
const (
	Unread   = "unread"   // a kind of sentence that has no decoder
	Void     = "void"     // its fields are empty, or its status is not valid
	Unmapped = "unmapped" // a named value that no signal reads
	Unfit    = "unfit"    // an XDR value whose type and unit are not its channel's
)

// Unused counts what was sound and gave no reading.
type Unused struct{ All []Passed }

// Passed is one kind of sentence or one name, from one source.
type Passed struct {
	Source, Name, Why string
	Count             int
}

func (u *Unused) count(source string, name []byte, why string) {
	const mostKinds, longestName = 200, 40
	name = name[:min(len(name), longestName)]
	for i := range u.All {
		if own := &u.All[i]; own.Name == string(name) && own.Source == source && own.Why == why {
			own.Count++
			return
		}
	}
	if len(u.All) < mostKinds {
		u.All = append(u.All, Passed{source, string(name), why, 1})
	}
}
