package reconcile

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/result"
	"navtrial/sensors/nmea"
)

// Heel holds each sender of the heel against the turn, and against the others. It gives the largest that any shows.
func (v *View) Heel(turn Stretch, largest func(fit.Series) fit.Estimate) (heel fit.Estimate, w Witness) {
	const apartShare = 0.2
	heel, w = fit.Unknown, newWitness(HeelAngle)
	leastDeg, senders := math.Inf(1), 0
	for _, s := range v.Streams(nmea.Heel) {
		// No vessel turns hard without a heel in the last digit.
		if low, high := s.Between(turn.From, turn.To).Range(); low < high {
			own := largest(s.Between(turn.From-ApproachS, v.Now))
			if leastDeg, senders = min(leastDeg, own.Value), senders+1; !(heel.Value >= own.Value) {
				heel = own
			}
		}
	}
	switch {
	case senders == 0:
		w.becomes(result.Contradicted)
		w.Repeat("heel-stands")
	case senders == 1:
		w.Figures.Note("heel-unchecked")
	case heel.Value-leastDeg > apartShare*heel.Value+heel.Uncertainty:
		w.becomes(result.Corrected)
		w.Note("heels-differ", "least_deg", leastDeg, "most_deg", heel.Value)
	default:
		w.becomes(result.Agreed)
		w.Figures.Note("heels-differ", "least_deg", leastDeg, "most_deg", heel.Value)
	}
	return heel, w
}
