package measure

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"navtrial/evaluate/internal/drawn"
	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/sensors/nmea"
)

var settings = [2]EvasiveSetting{{20, 20}, {45, 28}}

func played(signals drawn.Signals, currentMps, untilS float64) *reconcile.View {
	return signals.Play(drawn.View(drawn.Vessel(currentMps)), untilS, nil, nil).Frozen()
}

func near(t *testing.T, what string, got fit.Estimate, want, within float64) {
	t.Helper()
	if !(math.Abs(got.Value-want) <= within) {
		t.Errorf("%s is %.3f ± %.3f, want %.3f", what, got.Value, got.Uncertainty, want)
	}
}

func TestT1ToT4AreTheCrossingsFromTheRuddersStart(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 1))
		side, setting, stepS, lateS := float64(seed%2*2)-1, settings[seed/2%2], 22+15*random.Float64(), 2*random.Float64()
		h := played(drawn.Swerve(side*setting.RudderDeg, setting.RateDegMin, stepS, lateS), 0, 70+4*stepS)
		m := MeasureEvasive(h, Swerve{Side: side, OverS: drawn.StartS + 63.1}, settings)
		if !m.Valid() || m.Setting != setting || m.Side != side {
			t.Fatalf("seed %d: %+v", seed, m)
		}
		for i, got := range m.Times {
			near(t, "a crossing", got, float64(i+1)*stepS, 0.1)
		}
		near(t, "the angle", m.HeldDeg, setting.RudderDeg, 0.1)
		near(t, "the helm's lag", m.ReversalLags[0], lateS, 0.2)
		near(t, "the approach", m.ApproachKmh, 12.96, 0.01)
	}
}

func TestAToEAreWhereTheCornersPutThem(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 2))
		currentMps, slowing := float64(seed%2)*(1.3+0.9*random.Float64()), 0.025+0.03*random.Float64()
		speedMps := currentMps + 3.6
		m := MeasureStop(played(drawn.Stop(speedMps, slowing), currentMps, 78+speedMps/slowing), drawn.StartS+60)
		// The order is put half-way between its last two samples.
		const earlyS = 0.05
		for point, wantS := range map[int]float64{B: 9.5, C: 10.5, D: 10 + 3.6/slowing, E: 10 + speedMps/slowing} {
			near(t, "a time", m.Points[point].TimeS, wantS+earlyS, 0.15)
		}
		near(t, "A to D", m.Points[D].DistanceM, (10+earlyS)*speedMps+(speedMps*speedMps-currentMps*currentMps)/(2*slowing), 0.5)
		near(t, "through the water", m.WaterDistanceM, (10+earlyS)*3.6+3.6*3.6/(2*slowing), 0.5)
	}
}

func TestDeclaredRuns(t *testing.T) {
	window := func(signals drawn.Signals, currentMps float64) Window {
		return Window{H: played(signals, currentMps, 260), FromS: drawn.StartS + 60, ToS: drawn.StartS + 255}
	}
	speed := MeasurePassage(window(drawn.Signals{nmea.GroundSpeed: drawn.Line(60, 4, 150, 5.5)}, 1.5), 60)
	near(t, "the fastest steady speed through the water", speed.WaterSpeedKmh, 14.4, 0.05)

	gear := MeasureGear(window(drawn.Signals{nmea.GroundSpeed: drawn.Line(0, 4), nmea.Rudder: drawn.Line(70, 0, 78, 40, 90, 40, 106, -40, 118, -40, 138, 40)}, 0))
	near(t, "the slower sweep", gear.RateDegS(35, 35), 4, 0.01)
	if gear.RateDegS(45, 45).Known() {
		t.Error("a sweep was timed beyond its ends")
	}

	sinking := drawn.Signals{nmea.GroundSpeed: drawn.Line(0, 4), nmea.Rudder: drawn.Line(70, 0, 78, 40, 90, 40, 106, -40, 107, -40, 112, -28, 118, -28, 135, 40)}
	if sunk := MeasureGear(window(sinking, 0)); gear.FellBackDeg != 0 || gear.HeldS < 12 || math.Abs(sunk.FellBackDeg-12) > 0.5 || sunk.HeldS > 2 || sunk.AgainstOrder {
		t.Errorf("%+v\n%+v", gear, sunk)
	}
	if sinking[nmea.RudderOrder] = drawn.Line(70, 0, 70.1, 40, 90, 40, 90.1, -40, 118, -40, 118.1, 40); !MeasureGear(window(sinking, 0)).AgainstOrder {
		t.Error("the order explains nothing")
	}

	drift := MeasureDrift(window(drawn.Signals{nmea.GroundSpeed: drawn.Line(60, 3, 140, 1.4), nmea.ShaftSpeed: drawn.Line(0, 0)}, 1.5))
	near(t, "the settled drift", fit.Estimate{Value: drift.Velocity.North}, 1.4, 0.01)

	keeping := MeasureKeeping(window(drawn.Signals{nmea.GroundSpeed: drawn.Line(0, 4), nmea.Heading: drawn.Line(0, 0, 260, 1),
		nmea.Rudder: drawn.Line(100, 0, 101, 5, 103, 5, 105, -5, 107, -5, 108, 0, 200, 0, 201, 1.5, 202, 0)}, 0), 300)
	near(t, "the corrections", fit.Estimate{Value: keeping.Corrections}, 2, 0)
}

func TestWhatIsNotSeenCallsForARepeat(t *testing.T) {
	without := func(signals drawn.Signals, channel nmea.Channel) *reconcile.View {
		delete(signals, channel)
		delete(signals, nmea.Heading)
		return played(signals, 0, 170)
	}
	for code, found := range map[string]finding.List{
		"no-rate":            MeasureEvasive(without(drawn.Swerve(20, 20, 25, 1), nmea.RateOfTurn), Swerve{Side: 1, OverS: drawn.StartS + 63}, settings).List,
		"no-fix-in-approach": MeasureStop(without(drawn.Stop(3.6, 0.04), nmea.GroundSpeed), drawn.StartS+60).List,
		"signal-missing":     MeasureGear(Window{H: without(drawn.Stop(3.6, 0.04), nmea.Rudder), FromS: drawn.StartS + 60, ToS: drawn.StartS + 90}).List,
	} {
		if !slices.ContainsFunc(found.Of(finding.Repeat), func(f finding.Finding) bool { return f.Code == code }) {
			t.Errorf("no %s in %+v", code, found)
		}
	}
}

func TestBankMarksGiveTheSameStopFromEitherEndOfTheRiver(t *testing.T) {
	for _, way := range []float64{1, -1} {
		var rows []crew.Passing
		for s := -20.0; s <= 100; s += 10 {
			rows = append(rows, crew.Passing{TimeS: result.Number(s + 30), PositionM: result.Number(7000 + way*(5*s-0.025*max(0, s)*s)), Point: map[float64]string{0: "A", 100: "E"}[s]})
		}
		m, refusal := StopByHand(drawn.Vessel(1.5), crew.Readings{Kind: result.KindStopping, Marks: rows})
		if refusal != nil {
			t.Fatal(refusal)
		}
		near(t, "the time to D", m.Points[D].TimeS, 70, 0.01)
		near(t, "A to D", m.Points[D].DistanceM, 227.5, 0.01)
	}
}
