package evaluate

import (
	"navtrial/evaluate/internal/wiring"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/trial"
	"navtrial/sensors"
)

// ChannelOf is the channel that a trial's signals give to a plain line's field or a table's column, or empty.
func ChannelOf(t *trial.Trial, field string) string { return wiring.ChannelOf(t, field) }

// RawValues is what each instrument says at a time, by the lines up to then, before any signal's zero and scale.
func RawValues(lines []sensors.Line, nowMs int64) []crew.RawValue {
	return wiring.RawValues(lines, nowMs)
}

// Teach gives the sets of signals that explain what was heard at each position of a lesson, the likeliest first.
func Teach(lesson crew.Lesson, heard [][]crew.RawValue) [][]trial.Signal {
	return wiring.Teach(lesson, heard)
}
