package measure

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// stopFromMarks measures a stop from rows in order of time, as Instruction 2, Appendix 1 describes.
func stopFromMarks(t *trial.Trial, readings crew.Readings) (*Stop, finding.List) {
	rows, upstream := readings.Marks, readings.Upstream
	pointS := func(letter string) float64 {
		if i := slices.IndexFunc(rows, func(r crew.Passing) bool { return r.Point == letter }); i >= 0 {
			return float64(rows[i].TimeS)
		}
		return math.NaN()
	}
	orderS := pointS("A")
	if math.IsNaN(orderS) {
		return nil, Refusal("marks-without-a")
	}
	var way fit.Series
	for _, r := range rows {
		if atS := float64(r.TimeS) - orderS; r.PositionM.Known() && r.TimeS.Known() && !(atS <= way.Last().T) {
			way = append(way, fit.Point{T: atS, V: float64(r.PositionM)})
		}
	}
	way = way.Scaled(math.Copysign(1, way.Last().V-way.First().V))
	approach := way.Between(math.Inf(-1), 0)
	if len(approach) < 2 || len(way) < len(approach)+2 {
		return nil, Refusal("marks-too-few")
	}
	// The last marks of the approach, over 10 s or more where there are so many.
	first, last := approach[max(0, min(approach.Index(approach.Last().T-approachS+1e-6)-1, len(approach)-2))], approach.Last()
	m := newStopByHand(t, readings, (last.V-first.V)/(last.T-first.T))
	originM := last.V - last.T*m.GroundSpeedMps.Value
	var speeds fit.Series
	for i := 1; i < len(way); i++ {
		speeds = append(speeds, fit.Point{T: (way[i].T + way[i-1].T) / 2, V: (way[i].V - way[i-1].V) / (way[i].T - way[i-1].T)})
	}
	var timesS [5]float64
	for i, letter := range result.Letters {
		timesS[i] = pointS(letter) - orderS
	}
	if stoppedS := timesS[E]; stoppedS > speeds.Last().T {
		speeds = append(speeds, fit.Point{T: stoppedS})
	}
	if math.IsNaN(timesS[D]) { // read off the speed-time diagram
		if timesS[D] = speeds.FirstBelow(m.CurrentAheadMps, 0); math.IsNaN(timesS[D]) && !upstream {
			return nil, Refusal("marks-never-stop", "current_mps", m.CurrentAheadMps)
		}
		m.Note("point-d-from-marks")
	}
	for i := B; i <= E; i++ {
		if timesS[i] < 0 || i == C && timesS[C] < timesS[B] {
			return nil, Refusal("mark-too-early", "point", result.Letters[i])
		} else if i >= D && timesS[i] > way.Last().T {
			return nil, Refusal("mark-without-position", "point", result.Letters[i])
		}
		m.Points[i] = StopPoint{fit.Estimate{Value: timesS[i]}, fit.Estimate{Value: between(way, speeds, timesS[i]) - originM, Uncertainty: math.NaN()}, true}
	}
	m.WaterDistanceM = fit.Estimate{Value: m.Points[D].DistanceM.Value - m.CurrentAheadMps*timesS[D], Uncertainty: math.NaN()}
	m.traceMarks(rows, orderS, func(t float64) float64 { return between(way, speeds, t) - originM }, speeds)
	return m, nil
}

// between is the position at a time between two marks, with the speed changing as it does around them.
func between(way, speeds fit.Series, t float64) float64 {
	i := way.Index(t)
	if i == 0 || i == len(way) || math.IsNaN(t) {
		return way.At(t)
	}
	from, to := way[i-1].T, way[i].T
	return way.At(t) - (speeds.At(to)-speeds.At(from))/(to-from)*(t-from)*(to-t)/2
}

func (s *Stop) traceMarks(rows []crew.Passing, orderS float64, distanceM func(float64) float64, speeds fit.Series) {
	trace := new(result.Trace)
	s.Trace = func() *result.Trace { return trace }
	for _, r := range rows {
		t := float64(r.TimeS) - orderS
		trace.TS, trace.DistanceM = append(trace.TS, result.Number(t)), append(trace.DistanceM, result.Number(distanceM(t)))
		trace.GroundSpeedMps, trace.ShaftRPM = append(trace.GroundSpeedMps, result.Number(speeds.At(t))), append(trace.ShaftRPM, r.ShaftRPM)
		trace.RiverKm = append(trace.RiverKm, r.RiverKm)
		if r.Point == "" {
			s.Marks = append(s.Marks, result.Mark{Kind: crew.BankMark, Text: r.Remark, TS: result.Number(t)})
		}
	}
	s.pointsAsMoments()
}
