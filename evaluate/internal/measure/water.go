package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/sensors/nmea"
)

// track is a reconciled track, with what follows from it and the entered water.
type track struct{ *reconcile.Track }

// waterSpeed is the mean speed through the water between two times, in km/h.
func (tr track) waterSpeed(current plane.Vector, from, to float64) fit.Estimate {
	velocity := tr.Velocity.Between(from, to)
	if len(velocity.East) < leastSamples {
		return fit.Unknown
	}
	through := velocity.Mean().Minus(current)
	scatter := velocity.Along(through.Unit()).Mean().Uncertainty
	return fit.Estimate{Value: through.Length() * plane.KmhPerMps, Uncertainty: fit.Combined(scatter, receiverMps) * plane.KmhPerMps}
}

// kmAt is the midships point's river kilometre, or NaN.
func (tr track) kmAt(h *reconcile.View, t float64) float64 {
	if at, found := h.OnTheRiver(tr.Track, tr.Position.At(t)); found {
		return at.Km
	}
	return math.NaN()
}

// riverFrame gives a position as metres downstream and across. Without a line, the river runs straight
// along the current, or in standing water along the approach.
func (tr track) riverFrame(h *reconcile.View, t float64, approach plane.Vector) func(plane.Vector) (downstreamM, acrossM float64) {
	if _, found := h.OnTheRiver(tr.Track, tr.Position.At(t)); found {
		return func(position plane.Vector) (float64, float64) {
			at, _ := h.OnTheRiver(tr.Track, position)
			return at.DownstreamM, at.AcrossM
		}
	}
	along := approach
	if current := tr.Current.At(t); current.Length() >= reconcile.StandingBelowMps {
		along = current.Unit()
	}
	return func(position plane.Vector) (float64, float64) {
		return position.Dot(along), position.Dot(along.Starboard())
	}
}

// throughWater is the midships point's velocity through the water.
func (tr track) throughWater() (through plane.Path) {
	for i, p := range tr.Velocity.East {
		through.Add(p.T, tr.Velocity.Index(i).Minus(tr.Current.At(p.T)))
	}
	return through
}

// waterSpeeds is the speed through the water in km/h, as a mean over ± halfS.
func (tr track) waterSpeeds(h *reconcile.View, from, to, halfS float64) fit.Series {
	if h.Trial.Instruments.WaterSpeedFrom == "log" {
		speeds := h.Signal(nmea.WaterSpeed, from, to).Smoothed(halfS)
		for i := range speeds {
			speeds[i].V = math.Abs(speeds[i].V) * plane.KmhPerMps
		}
		return speeds
	}
	// Noise is taken out before the length is taken, which it would add to; but only briefly, as in a turn.
	return tr.throughWater().Between(from, to).Smoothed(1).Lengths().Despiked(spikeMps).Smoothed(halfS).Scaled(plane.KmhPerMps)
}

// windMps is the mean true wind between two times, or NaN.
func windMps(h *reconcile.View, tr track, from, to float64) float64 {
	if wind := h.Signal(nmea.TrueWindSpeed, from, to).Mean(); wind.Known() || len(tr.Heading) == 0 {
		return wind.Value
	}
	angles := h.Signal(nmea.ApparentWindAngle, from, to).Unwrapped()
	var wind plane.Path
	for _, p := range h.Signal(nmea.ApparentWindSpeed, from, to).Series {
		wind.Add(p.T, tr.Velocity.At(p.T).Minus(plane.Bearing(tr.Heading.At(p.T)+angles.At(p.T)).Times(p.V)))
	}
	return wind.Mean().Length()
}
