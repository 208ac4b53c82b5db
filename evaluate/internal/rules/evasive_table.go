package rules

import (
	"cmp"
	"math"

	"navtrial/evaluate/internal/maybe"
	"navtrial/evaluate/internal/measure"
	"navtrial/internal/model/trial"
)

type craftSize struct {
	formation         string
	lengthM, breadthM float64
}

// evasiveRows is the table of Instruction 1, 2.2: r1 at 20° and 45°, and the limits of t4 by depth.
var evasiveRows = []struct {
	craft       []craftSize
	ratesDegMin [2]float64
	limitsS     [3]float64 // 0 where it is the expert's
}{
	{[]craftSize{{trial.MotorVessel, math.Inf(1), math.Inf(1)}, {trial.SingleFile, 110, 11.45}}, [2]float64{20, 28}, [3]float64{150, 110, 110}},
	{[]craftSize{{trial.SingleFile, 193, 11.45}, {trial.TwoAbreast, 110, 22.90}}, [2]float64{12, 18}, [3]float64{180, 130, 110}},
	{[]craftSize{{trial.TwoAbreast, 193, 22.90}}, [2]float64{8, 12}, [3]float64{180, 130, 110}},
	{[]craftSize{{trial.TwoAbreast, 270, 22.90}, {trial.ThreeAbreast, 193, 34.35}}, [2]float64{6, 8}, [3]float64{}},
}

// The table's columns part at these values of h/T.
const shallowRatio, deepRatio = 1.4, 2.0

// The programme's two angles (2.1).
const smallRudderDeg, largeRudderDeg = 20, 45

var depthColumns = [3]string{"1.2 ≤ h/T ≤ 1.4", "1.4 < h/T ≤ 2", "h/T > 2"}

// EvasiveLimits is what the table, and where it is silent the expert, asks of a craft.
type EvasiveLimits struct {
	Row          int // 0 beyond the table
	Column       string
	DepthRatio   float64
	Settings     [2]measure.EvasiveSetting
	RatesAssumed bool        // beyond the table, and the expert has given none: the last row's serve to find runs
	LimitT4S     maybe.Value // unknown until the expert gives one
	ExpertsLimit bool
}

// EvasiveLimitsFor looks a craft up.
func EvasiveLimitsFor(t *trial.Trial) EvasiveLimits {
	l := EvasiveLimits{Row: evasiveRow(t.Vessel), DepthRatio: t.Water.DepthM / t.Load.DraughtM}
	column := 1
	if maybe.AtMost(l.DepthRatio, shallowRatio).Met() {
		column = 0
	} else if maybe.Above(l.DepthRatio, deepRatio).Met() {
		column = 2
	}
	l.Column = depthColumns[column]

	rates := evasiveRows[len(evasiveRows)-1].ratesDegMin
	if l.Row > 0 {
		rates, l.LimitT4S = evasiveRows[l.Row-1].ratesDegMin, maybe.Entered(evasiveRows[l.Row-1].limitsS[column])
	} else {
		l.RatesAssumed = t.Expert.SmallRateDegMin == 0 || t.Expert.LargeRateDegMin == 0
		rates = [2]float64{cmp.Or(t.Expert.SmallRateDegMin, rates[0]), cmp.Or(t.Expert.LargeRateDegMin, rates[1])}
	}
	if experts := maybe.Entered(t.Expert.LimitT4S); !l.LimitT4S.Known() && experts.Known() {
		l.LimitT4S, l.ExpertsLimit = experts, true
	}
	// Instruction 1, 2.3.
	l.Settings[0] = measure.EvasiveSetting{RudderDeg: cmp.Or(t.Expert.SmallRudderDeg, smallRudderDeg), RateDegMin: rates[0]}
	l.Settings[1] = measure.EvasiveSetting{RudderDeg: cmp.Or(t.Expert.LargeRudderDeg, largeRudderDeg), RateDegMin: rates[1]}
	return l
}

// fits reports whether a craft is no larger than a size.
func fits(v trial.Vessel, lengthM, breadthM float64) bool {
	return maybe.AtMost(v.LengthM, lengthM).And(maybe.AtMost(v.BreadthM, breadthM)).Met()
}

func evasiveRow(v trial.Vessel) int {
	for i, row := range evasiveRows {
		for _, c := range row.craft {
			if c.formation == v.Formation && fits(v, c.lengthM, c.breadthM) {
				return i + 1
			}
		}
	}
	return 0
}
