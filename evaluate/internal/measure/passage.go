package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/sensors/nmea"
)

// A speed is steady while it stays within this band.
const steadyBandKmh = 0.6

// Passage is a measured run at a steady speed.
type Passage struct {
	Run
	WaterSpeedKmh fit.Estimate
	Ground        plane.Vector // the mean velocity
	DurationS     float64
	Steady        bool
	// Ahead is 1 bow first, -1 stern first, and 0 if nothing tells.
	Ahead         float64
	ShaftRPM      float64
	RudderPeakDeg float64
}

// MeasurePassage finds the fastest steady stretch of at least leastS.
func MeasurePassage(w Window, leastS float64) *Passage {
	const wavesS = 5 // the half-width of a mean that steering and waves do not move
	if w.Meant.Readings != nil {
		return passageByHand(w.H.Trial, *w.Meant.Readings)
	}
	d := w.open(w.FromS)
	p := &Passage{WaterSpeedKmh: fit.Unknown, Ground: plane.Nowhere, ShaftRPM: math.NaN(), RudderPeakDeg: math.NaN()}
	speeds := d.tr.waterSpeeds(w.H, w.FromS, w.ToS, 0)
	over, steady := fastestSteady(eachSecond(speeds.Smoothed(wavesS), w.FromS, w.ToS), leastS)
	if !steady {
		over = reconcile.Stretch{From: w.FromS, To: w.ToS}
	}
	if p.Steady, p.DurationS = steady, over.LengthS(); d.needs("speed", speeds, over.From, over.To, MaxFixGapS) {
		p.Ground = d.tr.Velocity.Between(over.From, over.To).Mean()
		p.WaterSpeedKmh = speeds.Between(over.From, over.To).Mean()
		p.WaterSpeedKmh.Uncertainty = fit.Combined(2*p.WaterSpeedKmh.Uncertainty, d.speedDoubtKmh(p.WaterSpeedKmh.Value))
		p.Ahead, p.ShaftRPM = d.ahead(over), shaftRPM(w.H, over.From, over.To)
		p.RudderPeakDeg = d.rudder().Between(over.From, over.To).Peak()
		d.headFrom(d.tr, over.From, over.To)
		if d.measuredOver(over.From, over.To); p.Ahead >= 0 {
			d.Straight = over
		} else {
			d.Straight, d.WashS = reconcile.Stretch{}, math.Inf(-1)
		}
	}
	p.Run = d.Run
	return p
}

// speedDoubtKmh is the instrument's own share of a mean speed's uncertainty.
func (d *declared) speedDoubtKmh(speedKmh float64) float64 {
	const gnssKmh = 0.05
	if d.h.Trial.Instruments.WaterSpeedFrom == "log" {
		return logShare * speedKmh
	}
	return gnssKmh
}

// fastestSteady is the longest of the steady stretches that are about as fast as any.
func fastestSteady(speeds fit.Series, leastS float64) (best reconcile.Stretch, found bool) {
	const asFastKmh = 0.15
	type candidate struct {
		reconcile.Stretch
		meanKmh float64
	}
	var candidates []candidate
	fastest := 0.0
	for i, first := range speeds {
		low, high, sum, end := first.V, first.V, 0.0, i
		for ; end < len(speeds) && speeds[end].T-first.T < float64(end-i)+0.5; end++ {
			if low, high = min(low, speeds[end].V), max(high, speeds[end].V); high-low > steadyBandKmh {
				break
			}
			sum += speeds[end].V
		}
		if c := (candidate{reconcile.Stretch{From: first.T, To: speeds[end-1].T}, sum / float64(end-i)}); c.LengthS() >= leastS-sameS {
			candidates, fastest = append(candidates, c), max(fastest, c.meanKmh)
		}
	}
	for _, c := range candidates {
		if c.meanKmh >= fastest-asFastKmh && c.LengthS() > best.LengthS() {
			best = c.Stretch
		}
	}
	return best, len(candidates) > 0
}

// ahead tells bow first from stern first: by the compass, else by a signed log, else by the last order.
func (d *declared) ahead(over reconcile.Stretch) float64 {
	var along fit.Series
	through := d.tr.throughWater().Between(over.From, over.To)
	for i := 0; i < len(through.East) && d.tr.HeadingBy == reconcile.ByCompass; i++ {
		along = append(along, fit.Point{V: through.Index(i).Dot(plane.Bearing(d.tr.Heading.At(through.East[i].T)))})
	}
	if mean := along.Mean(); mean.Known() {
		return math.Copysign(1, mean.Value)
	}
	if d.h.Signal(nmea.WaterSpeed, over.From, over.To).Mean().Value < 0 {
		return -1
	}
	if order := d.h.Signal(nmea.EngineOrder, d.StartS-60, over.From).Last().V; math.Abs(order) > reconcile.StopOrder {
		return math.Copysign(1, order)
	}
	return 0
}

// Drift is a measured drift with the engines stopped.
type Drift struct {
	Run
	Velocity       plane.Vector
	UncertaintyMps float64
	DurationS      float64      // of the settled end of the run
	GainMps2       fit.Estimate // of its speed, over that time
	Driven         bool
	DriveKnown     bool
}

// MeasureDrift averages the end of the window, as far back as the velocity has stayed the same.
func MeasureDrift(w Window) *Drift {
	const endS = 20 // a mean this long is free of the eddies
	const settledMps = reconcile.DriftSettledMps
	d := w.open(w.FromS)
	m := &Drift{Velocity: plane.Nowhere, GainMps2: fit.Unknown}
	smooth := d.tr.Velocity.Between(w.FromS, w.ToS).Smoothed(endS / 2)
	last, from := d.tr.Velocity.Between(w.ToS-endS, w.ToS).Mean(), w.ToS
	for from-1 >= w.FromS-sameS && smooth.At(from-1).Minus(last).Length() <= settledMps {
		from--
	}
	if m.DurationS = w.ToS - from; d.needsFixes(min(from, w.ToS-endS), w.ToS) {
		settled := d.tr.Velocity.Between(min(from, w.ToS-endS), w.ToS)
		m.Velocity = settled.Mean()
		m.UncertaintyMps = fit.Combined(settled.Along(m.Velocity.Unit()).Mean().Uncertainty, settledMps)
		var rows fit.Rows
		for _, p := range eachSecond(settled.Along(m.Velocity.Unit()), from, w.ToS) {
			rows.Add(p.V, p.T-from, 1)
		}
		m.GainMps2 = rows.Solve(2, endS/2).Terms[0]
		m.Driven, m.DriveKnown = driven(w.H, from, w.ToS)
		d.measuredOver(from, w.ToS)
	}
	m.Run = d.Run
	m.OffCurrentDeg = math.NaN()
	return m
}

// Steerageway is a measured turn on the bow thruster.
type Steerageway struct {
	Run
	// The least speed and rate over the best reconcile.Stretch.
	WaterSpeedKmh, RateDegMin fit.Estimate
	SpeedLostKmh              float64 // over that stretch
	RateBeforeDegMin          float64 // the least before it
	Driven, DriveKnown        bool
	Ordered                   bool      // a telegraph did not stand at stop
	UnheardShafts             []float64 // of the main ones
}

// MeasureSteerageway finds the stretch of keptS that comes nearest to both a speed and a rate, or is furthest beyond them.
// The main shafts are those with some numbers, or else all.
func MeasureSteerageway(w Window, keptS, speedKmh, rateDegMin float64, mainShafts ...float64) *Steerageway {
	const leastDoubtKmh = 0.1 // the least of many values is less sure than their mean
	d := w.open(w.FromS)
	m := &Steerageway{WaterSpeedKmh: fit.Unknown, RateDegMin: fit.Unknown}
	speeds := eachSecond(d.tr.waterSpeeds(w.H, w.FromS, w.ToS, 2), w.FromS, w.ToS)
	signed, doubt := d.rate(2)
	rates := eachSecond(signed, w.FromS, w.ToS)
	if w.ToS-w.FromS < keptS {
		d.Repeat("run-too-short", "lasted_s", w.ToS-w.FromS, "least_s", keptS)
	} else if d.needsFixes(w.FromS, w.ToS) && d.needs(reconcile.RateOfTurn, signed, w.FromS, w.ToS, MaxFixGapS) {
		best, from := math.Inf(-1), w.FromS
		for t := w.FromS; t+keptS <= w.ToS; t++ {
			speed, _ := speeds.Between(t, t+keptS).Range()
			low, high := rates.Between(t, t+keptS).Range()
			if rate := max(low, -high, 0); min(speed/speedKmh, rate/rateDegMin) > best {
				best, from = min(speed/speedKmh, rate/rateDegMin), t
				m.WaterSpeedKmh, m.RateDegMin = fit.Estimate{Value: speed, Uncertainty: leastDoubtKmh}, fit.Estimate{Value: rate, Uncertainty: rateDoubtDegMin + doubt*rate}
			}
		}
		m.SpeedLostKmh = speeds.At(from) - speeds.At(from+keptS)
		m.RateBeforeDegMin, _ = signed.Between(w.FromS-approachS, from).Scaled(math.Copysign(1, signed.At(from))).Range()
		m.Driven, m.DriveKnown = driven(w.H, w.FromS, from+keptS, mainShafts...)
		m.Ordered, _ = ordered(w.H, w.FromS, from+keptS, mainShafts)
		for _, number := range mainShafts {
			if _, heard := driven(w.H, w.FromS, from+keptS, number); !heard {
				m.UnheardShafts = append(m.UnheardShafts, number)
			}
		}
		d.measuredOver(from, from+keptS)
	}
	m.Run = d.Run
	return m
}
