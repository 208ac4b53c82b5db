package crew

import (
	"fmt"
	"math"
	"slices"

	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// Readings is a run that was taken by hand.
type Readings struct {
	Kind      string             `json:"kind"`
	Formation string             `json:"formation,omitempty"`
	At        result.Time        `json:"at,omitzero"` // when it was sailed
	By        string             `json:"by,omitempty"`
	Side      string             `json:"side,omitempty"`
	Upstream  bool               `json:"upstream,omitempty"`
	Values    map[string]float64 `json:"values,omitempty"` // by the names in its Sheet
	Marks     []Passing          `json:"marks,omitempty"`  // of a stop, in place of the values

	// The logger adds these.
	ByPCClock bool   `json:"by_pc_clock,omitempty"` // At is when it was entered, for want of GNSS time
	Trial     string `json:"trial,omitempty"`       // the key of the one that it was entered in
}

// Passing is one row of a stopping report taken by hand.
type Passing struct {
	TimeS     result.Number `json:"t_s"`
	PositionM result.Number `json:"position_m"` // along the bank, from any origin and in either direction
	RiverKm   result.Number `json:"river_km"`
	ShaftRPM  result.Number `json:"shaft_rpm"`
	Point     string        `json:"point,omitempty"` // A to E
	Remark    string        `json:"remark,omitempty"`
}

// MaxRows is the most that a table taken by hand may have.
const MaxRows = 2000

// maxLineBytes keeps the stored line well within what a log may have.
const maxLineBytes = 512 << 10

// Sheet is what is read off for one kind of run.
type Sheet struct {
	Kind         string    `json:"kind"`
	HasSide      bool      `json:"has_side"`
	HasDirection bool      `json:"has_direction"`
	Readings     []Reading `json:"readings"`
}

// Reading is one value of a Sheet. No craft gives one beyond its bounds.
type Reading struct {
	Name   string  `json:"name"`
	Label  string  `json:"label"` // of the catalogue
	Unit   string  `json:"unit"`
	Needed bool    `json:"needed"`
	Low    float64 `json:"-"`
	High   float64 `json:"-"`
}

var approach = Reading{"speed", "approach-speed-through-water", "km/h", true, 1, 60}

var measuredMile = []Reading{{"distance", "distance-between-two-marks", "m", true, 20, 20000}, {"time", "time-between-them", "s", true, 10, 3600}}

// Sheets is the kinds of run that can be taken by hand.
var Sheets = []Sheet{
	{result.KindStopping, false, true, []Reading{{"ground-speed", "speed-over-ground", "m/s", true, 0.1, 12},
		{"reversal-time", "time-to-c", "s", false, 0, 600}, {"distance", "ground-distance-to-d", "m", true, 5, 10000},
		{"distance-to-e", "danube-distance-to-e", "m", false, 5, 10000}, {"time-to-e", "danube-time-to-e", "s", false, 10, 3600}}},
	// The quickest gear takes 10 s for the rudder's way alone.
	{result.KindEvasive, true, false, []Reading{{"rudder", "teach-rudder", "°", true, -90, 90}, approach, {"t1", "t1-explained", "s", false, 1, 3600},
		{"t2", "t2-explained", "s", false, 3, 3600}, {"t3", "t3-explained", "s", false, 5, 3600}, {"t4", "t4-explained", "s", true, 10, 3600}}},
	{result.KindSpeed, false, true, measuredMile},
	{result.KindAstern, false, true, measuredMile},
	{result.KindTurning, false, true, []Reading{approach, {"reach", "furthest-way-downstream", "m", true, 10, 10000},
		{"time", "time-to-180", "s", false, 15, 3600}, {"width", "width-swept-across-river", "m", false, 5, 3000}}},
	{result.KindSteeringGear, false, false, []Reading{{"speed", "water-speed", "km/h", true, 1, 60},
		{"port", "largest-angle-to-port", "°", true, 10, 90}, {"starboard", "largest-angle-to-starboard", "°", true, 10, 90},
		{"whole-range", "whole-range-time", "s", true, 2, 600},
		{"sweep", "sweep-time", "s", true, 2, 600}, {"held", "angle-held-for", "s", false, 0, 600}}},
}

// SheetOf is a kind's sheet.
func SheetOf(kind string) (Sheet, error) {
	if i := slices.IndexFunc(Sheets, func(s Sheet) bool { return s.Kind == kind }); i >= 0 {
		return Sheets[i], nil
	}
	return Sheet{}, fmt.Errorf("%.40q is no kind of run that is taken by hand; choose one from the list", kind)
}

// Value is a reading, or NaN if it was not taken.
func (r Readings) Value(name string) float64 {
	if value, taken := r.Values[name]; taken {
		return value
	}
	return math.NaN()
}

func (r Readings) check() error {
	sheet, err := SheetOf(r.Kind)
	switch {
	case err != nil:
		return err
	case len(r.By) > maxTextRunes || len(r.Marks) > MaxRows || len(Action{Readings: &r}.Line()) > maxLineBytes:
		return words.Error("readings-too-long")
	case sheet.HasSide && r.Side != result.Starboard && r.Side != result.Port:
		return words.Error("readings-need-side")
	case len(r.Marks) > 0 && (r.Kind != result.KindStopping || len(r.Values) > 0):
		return words.Error("marks-beside-readings")
	case len(r.Marks) > 0:
		return nil
	}
	for _, own := range sheet.Readings {
		if value, taken := r.Values[own.Name]; !taken && own.Needed || taken && !(value >= own.Low && value <= own.High) {
			return words.Error("reading-wrong", "label", own.Label, "low", own.Low, "high", own.High, "symbol", own.Unit)
		}
	}
	return nil
}
