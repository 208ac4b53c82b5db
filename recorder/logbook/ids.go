package logbook

import (
	"fmt"

	"navtrial/internal/model/result"
)

// ids holds the ids that are taken, each with the last number that was added to it.
type ids map[string]int

// give numbers a run whose id is taken, as when two have no time.
func (taken ids) give(run *result.Run) {
	for base := run.ID; taken[run.ID] > 0; {
		taken[base]++
		run.ID = fmt.Sprintf("%s-%d", base, taken[base])
	}
	taken[run.ID] = 1
}

// GiveFreeID gives a run an id that none of some entries has.
func GiveFreeID(entries []Entry, run *result.Run) {
	taken := ids{}
	for _, e := range entries {
		taken[e.Run().ID] = 1
	}
	taken.give(run)
}
