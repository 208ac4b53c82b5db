package measure

import (
	"math"
	"testing"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
)

func TestAShortLegCountsWithTheAngleThatItWasJabbedBackTo(t *testing.T) {
	for wantDeg, corners := range map[float64]fit.Series{
		45.0: {{T: 0}, {T: 7, V: 48}, {T: 9.5, V: 48}, {T: 10, V: 45}, {T: 11.2, V: 45}, {T: 18}},
		48.0: {{T: 0}, {T: 7, V: 48}, {T: 9.5, V: 48}, {T: 30}}, // a slow gear's way back is no jab
	} {
		var rudder fit.Series
		for atS := 0.0; atS < corners.Last().T; atS += 0.1 {
			rudder = append(rudder, fit.Point{T: atS, V: corners.At(atS)})
		}
		if l := newLeg(rudder, history.Description{PeriodS: 0.1}, false); math.Abs(l.heldDeg-wantDeg) > 0.3 {
			t.Errorf("%g°: %+v", wantDeg, l)
		}
	}
}
