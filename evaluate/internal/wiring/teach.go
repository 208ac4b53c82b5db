package wiring

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/trial"
	"navtrial/sensors"
	"navtrial/sensors/nmea"
)

// RawValues is the values of some lines over the last second, or else each one's last.
func RawValues(lines []sensors.Line, nowMs int64) []crew.RawValue {
	const overMs, mostValues = 1000, 500
	var names []crew.RawValue
	heard := map[crew.RawValue]fit.Series{}
	var decoder nmea.Decoder
	for _, line := range lines {
		hear := func(name crew.RawValue, value float64) {
			if math.IsNaN(value) || heard[name] == nil && len(names) == mostValues {
				return
			} else if heard[name] == nil {
				names = append(names, name)
			}
			recent := heard[name][heard[name].Index(float64(nowMs-overMs)):]
			heard[name] = append(recent, fit.Point{T: float64(line.UnixMs), V: value})
		}
		decoder.Start(line.Text, false)
		s := decoder.Next()
		if s == nil && isPlain(line.Text) && !line.IsOwn() {
			fields(line.Text, func(name []byte, value float64) {
				hear(crew.RawValue{Source: line.Source, Field: textfile.FieldName(string(name))}, value)
			})
		}
		for ; s != nil; s = decoder.Next() {
			for _, r := range s.Readings {
				hear(crew.RawValue{Source: nmea.Source(line.Source, s.Sender), Channel: r.Channel.String(), Number: int(r.Number)}, r.Value)
			}
			for m := range decoder.Measurements {
				hear(crew.RawValue{Source: nmea.Source(line.Source, s.Sender), Field: textfile.FieldName(string(m.Name))}, m.Value)
			}
		}
	}
	values := []crew.RawValue{}
	for _, name := range names {
		low, high := heard[name].Range()
		name.Mean, name.Spread = heard[name].Mean().Value, high-low
		values = append(values, name)
	}
	return values
}

// Teach gives each way in which the values that were heard at a lesson's positions can have followed them, the closest first.
func Teach(lesson crew.Lesson, heard [][]crew.RawValue) (ways [][]trial.Signal) {
	// A value has moved if that is clearly more than its unrest. It may lie mostMisfit of its travel off the line.
	const clearly, mostMisfit = 3, 0.08
	misfits, contacts := map[*trial.Signal]float64{}, map[string][]trial.Signal{}
	for _, first := range heard[0] {
		raws, unrest := atEach(first, heard)
		travel := slices.Max(raws) - slices.Min(raws)
		if !(travel > clearly*unrest) || first.Field == "" && first.Channel != lesson.Channel {
			continue
		}
		own := trial.Signal{Source: first.Source, Field: first.Field}
		if first.Number != 0 {
			own.Number = &first.Number
		}
		if contact, is := asContact(own, lesson, raws, travel); is {
			contacts[own.Source] = append(contacts[own.Source], contact)
		} else if line, misfit := asProportion(own, lesson, raws); misfit <= mostMisfit && lesson.Channel != "" {
			ways = append(ways, []trial.Signal{line})
			misfits[&ways[len(ways)-1][0]] = misfit + unrest/travel
		}
	}
	slices.SortStableFunc(ways, func(a, b []trial.Signal) int { return cmp.Compare(misfits[&a[0]], misfits[&b[0]]) })
	for _, source := range slices.Backward(slices.Sorted(maps.Keys(contacts))) {
		ways = append(oneForEachChannel(contacts[source]), ways...)
	}
	return ways
}

// atEach is one value at each position, NaN where it was not heard, and the most that it was restless.
func atEach(first crew.RawValue, heard [][]crew.RawValue) (raws []float64, unrest float64) {
	for _, values := range heard {
		i := slices.IndexFunc(values, func(v crew.RawValue) bool {
			return v.Source == first.Source && v.Field == first.Field && v.Channel == first.Channel && v.Number == first.Number
		})
		if i < 0 {
			return []float64{math.NaN()}, 0
		}
		raws, unrest = append(raws, values[i].Mean), max(unrest, values[i].Spread)
	}
	return raws, unrest
}

// asContact takes a value with two levels, of which one belongs to a single position.
func asContact(s trial.Signal, lesson crew.Lesson, raws []float64, travel float64) (_ trial.Signal, is bool) {
	const sameShare = 0.1
	for i, position := range lesson.Positions {
		others := slices.Delete(slices.Clone(raws), i, i+1)
		if position.Contact != "" && s.Field != "" && slices.Max(others)-slices.Min(others) <= sameShare*travel {
			s.Channel, s.Zero, s.Scale = position.Contact, rounded(others[0]), new(rounded(1/(raws[i]-others[0])))
			return s, true
		}
	}
	return s, false
}

// asProportion takes the zero from the first position, which is the one that can be set most exactly.
func asProportion(s trial.Signal, lesson crew.Lesson, raws []float64) (_ trial.Signal, misfit float64) {
	var moved, wanted, travel, squares float64
	for i, p := range lesson.Positions[1:] {
		raw, value := raws[i+1]-raws[0], p.Value-lesson.Positions[0].Value
		moved, squares, travel = moved+raw*value, squares+raw*raw, max(travel, math.Abs(raw))
		wanted = max(wanted, math.Abs(value))
	}
	scale := moved / squares
	for i, p := range lesson.Positions[1:] {
		misfit = max(misfit, math.Abs((raws[i+1]-raws[0])*scale-p.Value+lesson.Positions[0].Value)/wanted)
	}
	if lesson.Channel == nmea.EngineOrder.String() && (raws[1]-raws[0])*(raws[2]-raws[0]) < 0 { // a lever may travel further one way
		scale, misfit = math.Copysign(1/travel, scale), misfit/8
	}
	s.Channel, s.Zero, s.Scale = lesson.Channel, rounded(raws[0]-lesson.Positions[0].Value/scale), new(rounded(scale))
	return s, misfit
}

// oneForEachChannel is the ways to choose among contacts that switch together, as a telegraph's and its gearbox's do.
func oneForEachChannel(contacts []trial.Signal) [][]trial.Signal {
	const mostWays = 8
	slices.SortStableFunc(contacts, func(a, b trial.Signal) int { return cmp.Compare(a.Channel, b.Channel) })
	ways := [][]trial.Signal{nil}
	for len(contacts) > 0 {
		var longer [][]trial.Signal
		for channel := contacts[0].Channel; len(contacts) > 0 && contacts[0].Channel == channel; contacts = contacts[1:] {
			for _, way := range ways {
				longer = append(longer, append(slices.Clone(way), contacts[0]))
			}
		}
		ways = longer[:min(len(longer), mostWays)]
	}
	return ways
}

func rounded(value float64) float64 {
	own, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 5, 64), 64)
	return own + 0
}
