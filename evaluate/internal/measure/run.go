// Package measure takes a manoeuvre's values from the signals, once its samples are in. It judges
// nothing. A measurement depends only on the lines from history.LeadInS before its start.
package measure

import (
	"fmt"
	"math"
	"slices"
	"time"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/internal/crew"
	"navtrial/internal/result"
	"navtrial/sensors/nmea"
)

const (
	// approachS is the time over which the approach speed is averaged.
	approachS = 10
	// leadS is how much of the approach is read.
	leadS = 25
	// handUncertaintyS is that of a person pressing a button.
	handUncertaintyS = 1.0
)

// Run is what every kind of manoeuvre has.
type Run struct {
	Begun        bool    // false for an armed run that came to nothing
	StartS, EndS float64 // on the lines' clock
	UTC          float64 // of the start, in Unix seconds; NaN if unknown
	ApproachKmh  fit.Estimate
	// OffCurrentDeg is the angle from the approach to the current; NaN in standing water.
	OffCurrentDeg  float64
	StartKm, EndKm float64
	WindMps        float64
	Moments        []result.Moment
	Faults         []string // why the data cannot carry a result
	Notes          []string
	Simulated      bool
	ByHand         bool
	Quality        []result.Quality
	Marks          []result.Mark
	Trace          *result.Trace

	stampsS float64 // the uncertainty of an interval between two stamps
}

// Faultf records why the run cannot count.
func (r *Run) Faultf(format string, args ...any) {
	r.Faults = append(r.Faults, fmt.Sprintf(format, args...))
}

// Notef records something that the surveyor should know.
func (r *Run) Notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// moment names a time from the start, if it is known.
func (r *Run) moment(name string, timeS float64) {
	if !math.IsNaN(timeS) {
		r.Moments = append(r.Moments, result.Moment{Name: name, TS: result.Number(timeS)})
	}
}

// ByHand is a run whose readings were taken by hand.
func ByHand(approachKmh float64) Run {
	unknown := math.NaN()
	return Run{Begun: true, ByHand: true, UTC: unknown, ApproachKmh: fit.Estimate{Value: approachKmh},
		OffCurrentDeg: unknown, StartKm: unknown, EndKm: unknown, WindMps: unknown,
		Notes: []string{"The readings were taken by hand; their uncertainty is not known."}}
}

// endAt moves the run's end.
func (r *Run) endAt(h *history.History, tr *track, endS float64) {
	r.EndS, r.EndKm = endS, tr.kmAt(h, endS)
}

// headFrom notes the direction on the river between two times.
func (r *Run) headFrom(tr *track, from, to float64) {
	r.OffCurrentDeg = math.NaN()
	if current := tr.current.at((from + to) / 2); current.Length() >= StandingBelowMps-1e-9 {
		through := tr.velocity.between(from, to).mean().Minus(current)
		r.OffCurrentDeg = math.Abs(wrapped(through.BearingDeg()-current.BearingDeg(), 360))
	}
}

// newRun measures what all manoeuvres share.
func newRun(h *history.History, startS, endS float64) (Run, *track) {
	from := startS - leadS
	tr := newTrack(h, from, h.Now)
	r := Run{Begun: true, StartS: startS, EndS: endS, Simulated: len(h.Simulated.Between(startS-60, h.Now)) > 0, stampsS: 0.05}
	r.findUTC(h, tr)
	r.findApproach(h, tr)
	r.headFrom(tr, startS-approachS, startS)
	r.StartKm, r.EndKm, r.WindMps = tr.kmAt(h, startS), tr.kmAt(h, endS), windMps(h, tr, from, endS)
	if h.Trial.Reach != nil && math.IsNaN(r.StartKm) && len(tr.position.east) > 0 {
		if r.Notef("The run lies off the river's marks and line."); math.IsNaN(tr.current.at(startS).East) {
			r.Faultf("The current's direction here is not known; add a [[river_mark]] nearby, or enter water.downstream_deg.")
		}
	}
	if spreads := h.Spreads.Between(startS-1, endS+1); len(spreads) > 0 {
		_, widest := spreads.Range()
		r.stampsS = 0.2 + widest/2
		r.Notef("The log gives no exact times, so lines were placed between the times around them; this adds ± %.1f s.", r.stampsS)
	}
	if drift := math.Abs(tr.clock.driftS); drift > 1 {
		r.Faultf("The logger's clock moved %.1f s against GNSS time during the run; at most 1 s is allowed.", drift)
	} else {
		r.stampsS = fit.Combined(r.stampsS, drift)
	}
	if len(h.Artificial.Between(startS-approachS, endS)) > 0 {
		r.Notef("Fixes in simulator, manual or dead-reckoning mode were left out: they are no evidence.")
	}
	for _, a := range h.Actions {
		if a.T >= startS-leadS && (a.Do == crew.Mark || a.Do == crew.BankMark || a.Do == crew.Remark) {
			r.Marks = append(r.Marks, result.Mark{Kind: a.Do, Text: a.Point + a.Text, TS: result.Number(a.T - startS)})
		}
	}
	r.describe("position", history.Signal{Source: tr.source, Series: tr.position.east})
	return r, tr
}

// firstPlausibleYear precedes every trial that this program will see, and follows the dates that a
// receiver gives after a GPS week rollover.
const firstPlausibleYear = 2020

func (r *Run) findUTC(h *history.History, tr *track) {
	var dated bool
	r.UTC, dated = tr.clock.utc(r.StartS, h.Dates(r.StartS-leadS, h.Now))
	switch date := time.Unix(int64(r.UTC), 0).UTC(); {
	case math.IsNaN(r.UTC):
	case !dated && date.Year() == 1970:
		r.Notef("Neither the receiver nor the log gave a date; only the time of day is known.")
	case !dated:
		r.Notef("The receiver sent no date (RMC or ZDA), so the date is the logger's and may be wrong.")
	case date.Year() < firstPlausibleYear:
		r.Notef("The receiver's date, %s, is doubtful: after a GPS week rollover it is 1024 weeks behind. Intervals are unaffected.",
			date.Format(time.DateOnly))
	}
}

func (r *Run) findApproach(h *history.History, tr *track) {
	r.ApproachKmh = tr.waterSpeed(tr.current.at(r.StartS-approachS/2), r.StartS-approachS, r.StartS)
	logged := h.Signal(nmea.WaterSpeed, r.StartS-approachS, r.StartS).Scaled(KmhPerMps).Mean()
	if h.Trial.Instruments.WaterSpeedFrom == "log" {
		r.ApproachKmh = fit.Estimate{Value: logged.Value, Uncertainty: fit.Combined(logged.Uncertainty, 0.01*logged.Value)}
		r.Notef("The approach speed is the speed log's.")
	} else if math.Abs(logged.Value-r.ApproachKmh.Value) > 0.7 {
		r.Notef("The speed log read %.1f km/h against %.1f km/h from GNSS and the current; check the entered current.",
			logged.Value, r.ApproachKmh.Value)
	}
}

// describe records the quality of a signal that the run rests on.
func (r *Run) describe(quantity string, s history.Signal) {
	described := slices.ContainsFunc(r.Quality, func(q result.Quality) bool { return q.Quantity == quantity })
	if during := s.Between(r.StartS, r.EndS); len(during) > 1 && !described {
		r.Quality = append(r.Quality, result.Quality{Quantity: quantity, Source: s.Source,
			RateHz: result.Number(1 / during.Period()), LongestGapS: result.Number(s.LongestGap(r.StartS, r.EndS))})
	}
}

// Nothing is an armed run in which no manoeuvre began.
func Nothing(h *history.History) Run {
	r, tr := newRun(h, h.Now, h.Now)
	r.Trace = newTrace(h, &r, tr, nil)
	r.Begun, r.ApproachKmh = false, fit.Unknown
	return r
}

// WaterSpeedKmh is the mean speed through the water between two times, or NaN.
func WaterSpeedKmh(h *history.History, from, to float64) float64 {
	if h.Trial.Instruments.WaterSpeedFrom == "log" {
		return h.Signal(nmea.WaterSpeed, from, to).Mean().Value * KmhPerMps
	}
	ground := GroundVelocity(h, from, to)
	through := ground.Minus(Current(h, to))
	if math.IsNaN(through.East) { // off the river's line: a run is still to be found, and asked to be repeated
		return (ground.Length() + h.Trial.Water.CurrentMps) * KmhPerMps
	}
	return through.Length() * KmhPerMps
}

// GroundVelocity is the antenna's mean velocity over the fixes that arrived between two times, or NaN.
func GroundVelocity(h *history.History, from, to float64) Vector {
	_, fixes := h.Fixes(from, to)
	var sum Vector
	count := 0
	for _, f := range fixes {
		if f.SpeedMps == 0 {
			count++
		} else if !math.IsNaN(f.SpeedMps + f.CourseDeg) {
			sum, count = sum.Plus(Bearing(f.CourseDeg).Times(f.SpeedMps)), count+1
		}
	}
	if count*2 > len(fixes) {
		return sum.Times(1 / float64(count))
	}
	// Two noisy positions a moment apart give any velocity at all.
	if len(fixes) < 2 || fixes[len(fixes)-1].ArrivalS-fixes[0].ArrivalS < 0.9 {
		return Vector{math.NaN(), math.NaN()}
	}
	var positions path
	p := newPlane(fixes[0].LatitudeDeg, fixes[0].LongitudeDeg)
	for _, f := range fixes {
		positions.add(wrapped(f.TimeOfDayS-fixes[0].TimeOfDayS, dayS), p.place(f.LatitudeDeg, f.LongitudeDeg))
	}
	return Vector{fit.Fit(positions.east, 1).Slope(0), fit.Fit(positions.north, 1).Slope(0)}
}
