package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/sensors/nmea"
)

// Window is the time in which a declared run is looked for.
type Window struct {
	H            *history.History
	FromS, ToS   float64
	Interruption string // why it ended early, if it did
}

// declared is a declared run being measured.
type declared struct {
	Run
	h  *history.History
	tr *track
}

// open measures what all runs share, for one that starts at a time in or near the window.
func (w Window) open(startS float64) *declared {
	d := &declared{h: w.H}
	if d.Run, d.tr = newRun(w.H, startS, w.ToS); w.Interruption != "" {
		d.Faults = append([]string{w.Interruption}, d.Faults...)
	}
	d.Trace = newTrace(w.H, &d.Run, d.tr, nil)
	return d
}

// measuredOver marks the stretch that gave the result.
func (d *declared) measuredOver(from, to float64) {
	d.moment("from", from-d.StartS)
	d.moment("to", to-d.StartS)
}

// needs records a fault if a signal is missing, or pauses for too long, between two times.
func (d *declared) needs(name string, s fit.Series, from, to, longestGapS float64) bool {
	switch gap := s.LongestGap(from, to); {
	case len(s.Between(from, to)) < 3:
		d.Faultf("No %s was received during the run.", name)
	case gap > longestGapS:
		d.Faultf("The %s was missing for %.1f s; at most %g s is allowed.", name, gap, longestGapS)
	default:
		return true
	}
	return false
}

func (d *declared) needsFixes(from, to float64) bool {
	if d.tr.frozenAt >= from && d.tr.frozenAt <= to {
		d.Faultf("The receiver froze its position (static navigation); turn that off.")
		return false
	}
	return d.needs("fix", d.tr.position.east, from, to, MaxFixGapS)
}

// rudder is the rudder's angle from the approach on, with the noise taken out.
func (d *declared) rudder() fit.Series {
	signal := d.h.Rudder(d.StartS-leadS, d.h.Now)
	d.describe("rudder", signal)
	return signal.Despiked(12).Smoothed(0.3)
}

// describeHeading names the instrument that the track's heading came from.
func (d *declared) describeHeading() {
	if d.tr.headingBy == byCompass {
		d.describe("heading", d.h.Heading(d.StartS-leadS, d.h.Now))
	} else {
		d.describe("rate of turn", d.h.Signal(nmea.RateOfTurn, d.StartS-leadS, d.h.Now))
	}
}

// turned is the change of heading since the start, or nothing if no instrument gives it.
func (d *declared) turned() fit.Series {
	if d.tr.headingBy == byAssumption {
		d.Faultf("Neither a heading nor a rate of turn was received throughout; connect a compass or an indicator.")
		return nil
	}
	if d.tr.headingBy == byRateOfTurn {
		d.Notef("With no compass, the heading is added up from the rate of turn, which may be 10 %% out.")
	}
	d.describeHeading()
	turned := d.tr.heading.Smoothed(0.5)
	for i, start := 0, turned.At(d.StartS); i < len(turned); i++ {
		turned[i].V -= start
	}
	return turned
}

// headingDoubt is the share by which a change of heading may be wrong.
func (d *declared) headingDoubt() float64 {
	if d.tr.headingBy == byRateOfTurn {
		return 0.1
	}
	return 0.003
}

// rate is the rate of turn as a mean over ± halfS: the compass's if there is one, since it has no scale to be wrong.
func (d *declared) rate(halfS float64) (_ fit.Series, doubt float64) {
	if d.tr.headingBy == byCompass && len(d.tr.heading) > 0 {
		d.describeHeading()
		return d.tr.heading.Smoothed(0.5).Derivative(1.9).Scaled(60).Smoothed(halfS), 0
	}
	signal, _ := d.h.Rate(d.StartS-leadS, d.h.Now)
	d.describe("rate of turn", signal)
	return signal.Despiked(3).Smoothed(halfS), 0.1
}

// shaftRPM is the speed of the fastest shaft or engine at its fastest between two times, or NaN.
func shaftRPM(h *history.History, from, to float64) float64 {
	fastest := math.NaN()
	for _, s := range h.Shafts() {
		if own := peak(s.Points.Between(from, to).Despiked(minShaftRPM).Smoothed(2)); own > fastest || math.IsNaN(fastest) {
			fastest = own
		}
	}
	return fastest
}

// driven reports whether a propeller drove the vessel between two times; known is false if nothing tells.
func driven(h *history.History, from, to float64) (drove, known bool) {
	for _, order := range h.Streams(nmea.EngineOrder) {
		last := order.Points.Between(from-history.LeadInS+leadS, from).Last().V
		largest := max(fit.FirstKnown(math.Abs(last), 0), fit.FirstKnown(peak(order.Points.Between(from, to)), 0))
		drove, known = drove || largest > StopOrder, known || !math.IsNaN(last)
	}
	if pitches := h.Streams(nmea.Pitch); len(pitches) > 0 && peak(pitches[0].Points) > minPitchPercent {
		return peak(pitches[0].Points.Between(from, to).Smoothed(2)) > minPitchPercent, true
	}
	// An engine behind a gearbox idles with its propeller at rest.
	if rpm := shaftRPM(h, from, to); len(h.Streams(nmea.ShaftSpeed)) > 0 && !math.IsNaN(rpm) {
		return rpm > minShaftRPM, true
	}
	return drove, known || drove
}

// peak is the largest magnitude.
func peak(s fit.Series) float64 {
	low, high := s.Range()
	return max(-low, high)
}

// stretch is a time from one sample to another.
type stretch struct{ from, to float64 }

func (s stretch) lengthS() float64 { return s.to - s.from }

// stretches is the times for which a condition holds without a break or a gap.
func stretches(s fit.Series, holds func(value float64) bool) (found []stretch) {
	open := false
	for i, p := range s {
		switch {
		case !holds(p.V):
			open = false
		case open && p.T-s[i-1].T <= MaxFixGapS:
			found[len(found)-1].to = p.T
		default:
			found, open = append(found, stretch{p.T, p.T}), true
		}
	}
	return found
}

func longest(all []stretch) (best stretch) {
	for _, s := range all {
		if s.lengthS() > best.lengthS() {
			best = s
		}
	}
	return best
}

// eachSecond samples a series between two times, leaving out its gaps.
func eachSecond(s fit.Series, from, to float64) (sampled fit.Series) {
	for i := 0.0; from+i <= to+0.01; i++ {
		t := min(max(from+i, s.First().T+1e-3), s.Last().T)
		if math.Abs(t-from-i) < 1.5 && s.GapAt(t) <= MaxFixGapS {
			sampled = append(sampled, fit.Point{T: from + i, V: s.At(t)})
		}
	}
	return sampled
}
