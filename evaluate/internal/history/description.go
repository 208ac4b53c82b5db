package history

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
)

// Device is what sent a stream. Streams of one device share its errors, so none vouches for another.
type Device struct {
	Port, Sender string
	Talker       [2]byte // empty for plain lines and NMEA 2000
}

// Description is what a stream's own samples tell of its instrument, with what such instruments do unseen.
type Description struct {
	Ordinary
	Device  Device
	Pace    Pace
	PeriodS float64 // between fresh values
	Step    float64 // of the last digit
	// Noise is the standard deviation of one sample, its rounding included.
	Noise float64
	// Dwell is how many samples it keeps a value for, on average.
	Dwell float64
}

// Describe tells of the instrument by its samples between two times.
func (s *Stream) Describe(from, to float64) Description {
	points := s.Between(from, to)
	if s.isBearing() {
		points = points.Unwrapped()
	}
	d := Description{Ordinary: ordinary[s.channel], Device: s.Device, Pace: s.pace, PeriodS: points.Period()}
	changes := 0
	d.Step = d.CoarsestStep
	for i := 1; i < len(points); i++ {
		if change := math.Abs(points[i].V - points[i-1].V); change > 1e-9 {
			if changes++; change < d.Step {
				d.Step = change
			}
		}
	}
	d.Dwell, d.Noise = float64(len(points))/float64(changes+1), max(points.Noise(), d.Step/math.Sqrt(12))
	return d
}

// IsStaircase reports whether the signal moves in whole steps, with too little noise to blur them.
func (d Description) IsStaircase() bool { return d.Dwell >= staircaseSamples && d.Noise < d.Step/2 }

// LastingNoise is the white noise that would spoil a mean over a few seconds as much. A rounding error lasts as long as its value.
func (d Description) LastingNoise() float64 {
	const meanS = 4
	if !d.IsStaircase() {
		return d.Noise
	}
	return d.Noise * math.Sqrt(max(1, min(d.Dwell, fit.FirstKnown(meanS/d.PeriodS, 1))))
}

// StaleAfterS is the silence after which a stream has been lost.
func (d Description) StaleAfterS() float64 {
	const jitterShare = 1.2
	return max(StaleS, fit.FirstKnown(jitterShare*d.PeriodS, 0))
}

// Evened is a staircase drawn through its edges, at which the true value is known: it lies between the two steps.
// Other signals are left as they are.
func (d Description) Evened(points fit.Series) fit.Series {
	if !d.IsStaircase() {
		return points
	}
	var edges fit.Series
	for i := 1; i < len(points); i++ {
		if a, b := points[i-1], points[i]; a.V != b.V {
			edges = append(edges, fit.Point{T: (a.T + b.T) / 2, V: (a.V + b.V) / 2})
		}
	}
	evened := make(fit.Series, len(points))
	for i, p := range points {
		value := edges.At(p.T)
		if n := len(edges); n >= 2 && p.T > edges[n-1].T { // it goes on as it went, until the next edge must come
			value += (p.T - edges[n-1].T) * (edges[n-1].V - edges[n-2].V) / (edges[n-1].T - edges[n-2].T)
		}
		evened[i] = fit.Point{T: p.T, V: min(max(fit.FirstKnown(value, p.V), p.V-d.Step/2), p.V+d.Step/2)}
	}
	return evened
}

// WithoutFrozen drops the samples in which the instrument only repeated a value that cannot have stood: one that lasts
// for mostS, that ends in a jump, or that its noise or its movement until then would have changed. Zero may be a dead band.
func (d Description) WithoutFrozen(s fit.Series, mostS float64) (kept fit.Series, longestS float64) {
	const lookedSamples, thawsWithinS = 32, 2.2
	copied, least := 0, max(d.Thaw, frozenSteps*d.Step)
	for start, end := 0, 0; start < len(s) && d.FrozenAfterS > 0; start = end {
		for end = start + 1; end < len(s) && s[end].V == s[start].V; {
			end++
		}
		heldS := s[end-1].T - s[start].T
		if heldS < d.FrozenAfterS || end-start < 3 {
			continue
		}
		before, repeats, largest := s[max(0, start-lookedSamples):start+1], 1.0, 0.0
		for i := 1; i < len(before); i++ {
			if change := math.Abs(before[i].V - before[i-1].V); change == 0 {
				repeats++
			} else {
				largest = max(largest, change)
			}
		}
		jumps := end < len(s) && s[end].T-s[end-1].T < thawsWithinS && math.Abs(s[end].V-s[start].V) > max(least, 2*largest)
		// Only noise flickers: a smooth signal that changes with every sample may well come to rest.
		flickers := len(before) > lookedSamples/3 && before.Noise() > d.Step && math.Pow(float64(len(before))/repeats, float64(end-start-1)) > frozenOdds
		moved := math.Abs(s[start].V - s.At(s[start].T-d.FrozenAfterS))
		if d.Noise < d.Step { // its last step says nothing of its speed, and it rests long on a peak
			moved = (moved - d.Step) / staircasePatience
		}
		moves := moved/d.FrozenAfterS*heldS > least
		if heldS >= mostS || jumps || (flickers || moves) && s[start].V != 0 {
			kept, copied, longestS = append(kept, s[copied:start+1]...), end, max(longestS, heldS)
		}
	}
	if copied == 0 {
		return s, 0
	}
	return append(kept, s[copied:]...), longestS
}

// change is from one value to the next; of a bearing, the shorter way round.
func (s *Stream) change(from, to float64) float64 {
	if s.isBearing() {
		return plane.Wrapped(to-from, 360)
	}
	return to - from
}

// Stands reports whether the newest value has stood for long enough to be looked at for a freeze.
func (s *Stream) Stands() bool {
	last, afterS := s.Points.Last(), ordinary[s.channel].FrozenAfterS
	for i := len(s.Points) - 1; i >= 0 && afterS > 0 && s.Points[i].V == last.V; i-- {
		if last.T-s.Points[i].T >= afterS {
			return true
		}
	}
	return false
}
