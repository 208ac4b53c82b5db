// Package diagram says what to draw for each kind of run, so that the page and the report show the same.
package diagram

import (
	"math"
	"slices"

	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// maxPoints keeps a long run's diagram light.
const maxPoints = 700

// Diagram is curves over one abscissa.
type Diagram struct {
	Title   string          `json:"title"`
	Of      string          `json:"of"` // the case or pair, as it is named
	XLabel  string          `json:"x_label"`
	YLabel  string          `json:"y_label"`
	X       []result.Number `json:"x"`
	TS      []result.Number `json:"t_s,omitempty"` // for each X, unless that is no moment of a run
	Curves  []Curve         `json:"curves"`
	Points  []Point         `json:"points"`
	Levels  []Level         `json:"levels"`
	Map     bool            `json:"map"`     // both axes are metres, at one scale
	Section bool            `json:"section"` // a Map that is seen from astern
}

// Curve has a value, or an unknown, for each X.
type Curve struct {
	Name string          `json:"name"`
	Y    []result.Number `json:"y"`
}

// Point is a named place on the first curve.
type Point struct {
	Name string        `json:"name"`
	X    result.Number `json:"x"`
	Y    result.Number `json:"y"`
}

// Level is a named value of the ordinate.
type Level struct {
	Name string        `json:"name"`
	Y    result.Number `json:"y"`
}

// For is a run's diagrams. Those whose signals are missing are left out.
func For(run *result.Run, trace *result.Trace) []Diagram {
	diagrams := ofEntries(run)
	if trace == nil {
		return diagrams
	}
	add := func(d Diagram, x []result.Number, curves ...Curve) {
		d.X, d.TS, d.Points, d.Levels = thinned(x), thinned(trace.TS), []Point{}, append([]Level{}, d.Levels...)
		curves = slices.DeleteFunc(curves, func(c Curve) bool { return !slices.ContainsFunc(c.Y, result.Number.Known) })
		for _, c := range curves {
			d.Curves = append(d.Curves, Curve{c.Name, thinned(c.Y)})
		}
		if len(curves) == 0 {
			return
		}
		for _, m := range run.Moments {
			if p := (Point{m.Name, trace.At(x, m.TS), trace.At(curves[0].Y, m.TS)}); p.X.Known() && p.Y.Known() {
				d.Points = append(d.Points, p)
			}
		}
		diagrams = append(diagrams, d)
	}
	overTime := func(title, unit string, levels []Level, curves ...Curve) {
		add(Diagram{Title: title, XLabel: "Time, s", YLabel: unit, Levels: levels}, trace.TS, curves...)
	}
	rate, rudder := Curve{"Rate of turn", trace.RateOfTurnDegMin}, Curve{"Rudder", trace.RudderDeg}
	const helmTitle, helmUnit = "Rudder and rate of turn", "°/min and °, starboard up"
	switch d := run.Detail.(type) {
	case *result.Evasive:
		r1 := d.RequiredRateDegMin
		if d.Side == result.Port {
			r1 = -r1
		}
		overTime(helmTitle, helmUnit, []Level{{"r1", r1}, {"r3", -r1}}, rate, rudder)
	case *result.Stopping:
		overTime("Time and distance", "Distance from A, m", nil, Curve{"Distance", trace.DistanceM})
		var current []Level
		if d.Correction != nil && d.Correction.Actual.CurrentMps > 0 {
			current = []Level{{"current", d.Correction.Actual.CurrentMps}}
		}
		overTime("Speed and time", "Speed over the ground, m/s", current, Curve{"Speed", trace.GroundSpeedMps})
	case *result.Passage, *result.LightSpeed, *result.Steerageway:
		overTime("Speed", "Through the water, km/h", least(run, "km/h"), Curve{"Speed", trace.WaterSpeedKmh})
		if _, turned := d.(*result.Steerageway); turned {
			overTime(helmTitle, helmUnit, nil, rate, rudder)
		}
	case *result.Current:
		overTime("Drift", "Speed over the ground, m/s", []Level{{"mean", d.CurrentMps}}, Curve{"Speed", trace.GroundSpeedMps})
	case *result.SteeringGear:
		overTime("Rudder angle", "°, starboard up", []Level{{"35°", 35}, {"35°", -35}}, rudder)
		return diagrams
	case *result.Changeover:
		overTime("Rudder angle", "°, starboard up", nil, rudder)
		return diagrams
	case *result.Heel:
		overTime("Heel", "°, starboard up", nil, Curve{"Heel", trace.HeelDeg})
		overTime(helmTitle, helmUnit, nil, rate, rudder)
	default:
		overTime(helmTitle, helmUnit, nil, rate, rudder)
	}
	add(Diagram{Title: "Track over the ground", XLabel: "East, m", YLabel: "North, m", Map: true}, trace.EastM, Curve{"Track", trace.NorthM})
	return diagrams
}

// In is the diagram in a language.
func (d Diagram) In(language *words.Language) Diagram {
	d.Curves, d.Points, d.Levels = slices.Clone(d.Curves), slices.Clone(d.Points), slices.Clone(d.Levels)
	texts := []*string{&d.Title, &d.XLabel, &d.YLabel}
	for i := range d.Curves {
		texts = append(texts, &d.Curves[i].Name)
	}
	for i := range d.Points {
		texts = append(texts, &d.Points[i].Name)
	}
	for i := range d.Levels {
		texts = append(texts, &d.Levels[i].Name)
	}
	for _, text := range texts {
		*text = language.Say(*text)
	}
	return d
}

// least is the run's lower limits in a unit.
func least(run *result.Run, unit string) (levels []Level) {
	for _, c := range run.Checks {
		if !c.Condition && c.Unit == unit && c.Min.Known() {
			levels = append(levels, Level{"limit", c.Min})
		}
	}
	return levels
}

// thinned keeps every nth value, and every gap.
func thinned(values []result.Number) (kept []result.Number) {
	for part := range slices.Chunk(values, max(1, int(math.Ceil(float64(len(values))/maxPoints)))) {
		kept = append(kept, part[max(0, slices.IndexFunc(part, func(n result.Number) bool { return !n.Known() }))])
	}
	return kept
}
