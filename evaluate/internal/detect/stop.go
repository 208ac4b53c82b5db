package detect

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/measure"
	"navtrial/evaluate/internal/rules"
	"navtrial/internal/result"
	"navtrial/sensors/nmea"
)

const (
	// maxCoastS from the order to astern power; beyond it the vessel is only slowing down.
	maxCoastS = 60
	// Astern power may pause this long, as when the telegraph passes a notch.
	asternPauseS = 5
	// driftToES is how long a vessel whose power is off may take from D to E.
	driftToES = 30
	// nearlyStoppedMps through the water shows that a stop was meant even though it ended early.
	nearlyStoppedMps = 0.4
	// fallenShare of its earlier speed shows that a shaft is being stopped, not throttled.
	fallenShare = 0.25
	lostFixS    = 120
)

// stop recognises an order to stop, followed by astern power until the vessel stands.
type stop struct {
	w      *Watch
	active bool
	stopping
}

// stopping is the state of one attempt.
type stopping struct {
	roughS      float64 // point A
	byHand      bool
	gauges      []driveGauge
	lastAsternS float64 // 0 until there has been astern power
	deadlineS   float64
	retries     int
	points      []result.Passed
	way
}

// driveGauge reads a shaft or pitch against its approach value.
type driveGauge struct {
	stream   *history.Stream
	approach float64
}

func (d *stop) since() float64 {
	if !d.active {
		return math.NaN()
	}
	return d.roughS
}

func (d *stop) observe(changed history.Changed) {
	const drive = 1<<nmea.EngineOrder | 1<<nmea.ShaftSpeed | 1<<nmea.EngineSpeed | 1<<nmea.Pitch
	if d.active && changed&drive != 0 {
		d.followDrive()
	} else if changed&drive != 0 {
		d.lookForStart(changed)
	}
	if d.active && changed.Has(nmea.Latitude) {
		d.followWay()
	}
}

func (d *stop) lookForStart(changed history.Changed) {
	h := d.w.h
	if changed.Has(nmea.EngineOrder) {
		for _, s := range h.Streams(nmea.EngineOrder) {
			if h.Fresh(s.Points.Last().T) && measure.IsStopOrder(s.Points) {
				d.consider(s.Points.Last().T)
				return
			}
		}
	}
	for _, streams := range [2][]*history.Stream{h.Shafts(), h.Streams(nmea.Pitch)} {
		for _, s := range streams {
			if fell := fallStart(s.Points, h.Now); h.Fresh(s.Points.Last().T) && !d.active && !math.IsNaN(fell) {
				d.consider(fell)
			}
		}
	}
}

// fallStart is roughly when a signal left its level, if its newest two samples have just fallen far below it.
func fallStart(s fit.Series, now float64) float64 {
	n := len(s)
	if n < 4 {
		return math.NaN()
	}
	for _, agoS := range [...]float64{45, 15, 3} {
		i := s.Index(now - agoS)
		if i >= n-3 {
			continue
		}
		level := s[i].V
		if math.Abs(level) < 15 || s[n-1].V/level > fallenShare || s[n-2].V/level > fallenShare || s[n-3].V/level <= fallenShare {
			continue
		}
		for last := n - 1; last > i; last-- {
			if s[last].V/level > 0.9 {
				return s[last].T
			}
		}
	}
	return math.NaN()
}

func (d *stop) consider(roughS float64) {
	if d.w.looksFor(result.KindStopping) && (d.w.armedFor(result.KindStopping) || d.w.underWay(roughS) && !measure.MakesSternway(d.w.h, roughS)) {
		d.begin(roughS)
	}
}

func (d *stop) begin(roughS float64) {
	h := d.w.h
	d.active, d.stopping = true, stopping{roughS: roughS, deadlineS: roughS + maxRunS, way: newWay(h, roughS)}
	for _, streams := range [2][]*history.Stream{h.Shafts(), h.Streams(nmea.Pitch)} {
		for _, s := range streams {
			if approach := s.Points.Between(roughS-10, roughS-1).Median(); math.Abs(approach) > 15 {
				d.gauges = append(d.gauges, driveGauge{s, approach})
			}
		}
	}
	d.w.passed(&d.points, result.KindStopping, "A", 0, 0)
	d.followDrive()
}

func (d *stop) mark(a history.Action) {
	if a.Point == "A" && !d.active && d.w.looksFor(result.KindStopping) {
		d.begin(a.T)
	}
	if d.active {
		d.byHand = true
		d.pass(a.Point)
	}
}

// pass announces a point once.
func (d *stop) pass(point string) {
	if !d.hasPassed(point) {
		d.w.passed(&d.points, result.KindStopping, point, d.w.h.Now-d.roughS, d.distanceAt(d.w.h.Now))
	}
}

func (d *stop) timeOf(point string) float64 {
	for _, p := range d.points {
		if p.Point == point {
			return float64(p.TS)
		}
	}
	return math.NaN()
}

func (d *stop) hasPassed(point string) bool { return !math.IsNaN(d.timeOf(point)) }

// power reads the orders and the drives.
func (d *stop) power() (astern, orderedAhead bool, lowest, highest float64) {
	lowest, highest = math.NaN(), math.NaN()
	for _, g := range d.gauges {
		last := g.stream.Points.Last()
		if share := last.V / g.approach; last.T > d.w.h.Now-lostFixS {
			lowest, highest = min(share, fit.FirstKnown(lowest, share)), max(share, fit.FirstKnown(highest, share))
		}
	}
	astern = lowest < -measure.StoppedShare
	orders := d.w.h.Streams(nmea.EngineOrder)
	orderedAhead = len(orders) > 0
	for _, s := range orders {
		order := s.Points.Last()
		astern = astern || order.V < -measure.StopOrder
		orderedAhead = orderedAhead && order.V > measure.StopOrder && order.T > d.roughS+measure.StopSettleS
	}
	return astern, orderedAhead, lowest, highest
}

func (d *stop) followDrive() {
	astern, orderedAhead, lowest, highest := d.power()
	if highest > 0.9 && len(d.w.h.Streams(nmea.Pitch)) > 0 {
		highest = lowest // with variable pitch the shaft keeps turning, or the pitch is a constant
	}
	if highest <= measure.StoppedShare {
		d.pass("B")
	}
	if highest < -measure.StoppedShare {
		d.pass("C")
	}
	if astern {
		d.lastAsternS = d.w.h.Now
	} else if d.lastAsternS == 0 && !d.byHand && lowest > 0.8 && d.w.h.Now > d.roughS+15 || d.lastAsternS == 0 && orderedAhead {
		d.active = false // the order was taken back
	}
}

func (d *stop) followWay() {
	h := d.w.h
	if !d.way.advance(h) {
		return
	}
	along := d.alongAt(h.Now)
	if along <= d.currentMps {
		d.pass("D")
	}
	if along <= 0 {
		d.pass("E")
	}
	if d.along.Last().V <= min(0, d.currentMps)+0.02 {
		d.deadlineS = min(d.deadlineS, h.Now+measure.StopSettleS)
	}
}

func (d *stop) expire(now float64) {
	if !d.active {
		return
	}
	astern, _, _, _ := d.power()
	if astern { // a telegraph may say so only once
		d.lastAsternS = now
	}
	waitS := float64(asternPauseS)
	if d.hasPassed("D") {
		waitS = driftToES
	}
	switch {
	case now > d.deadlineS:
		d.conclude("", d.retries < 5 && now < d.roughS+maxRunS)
	case d.lastAsternS == 0 && !d.byHand && now > d.roughS+maxCoastS:
		d.conclude("No astern power followed the order within 60 s.", false)
	case d.lastAsternS > 0 && now > d.lastAsternS+waitS || d.gathersWay() || now > max(d.along.Last().T, d.roughS)+lostFixS:
		d.conclude("", false)
	}
}

func (d *stop) interrupt(reason string) {
	if d.active {
		d.conclude(reason, false)
	}
}

// conclude measures the attempt, and publishes it unless it was ordinary slowing down.
func (d *stop) conclude(interruption string, mayWait bool) {
	h := d.w.h
	meant := d.byHand || d.w.armedFor(result.KindStopping)
	cutShort := interruption != "" || !(d.along.Last().T > h.Now-asternPauseS)
	if !meant && (d.lastAsternS == 0 || !cutShort && !d.hasPassed("E") && !(d.slowestMps < d.currentMps+nearlyStoppedMps)) {
		d.active = false
		return
	}
	m := measure.MeasureStop(h, d.roughS)
	complete := m.Points[measure.D].TimeS.Known() && m.Points[measure.E].TimeS.Known()
	if !complete && mayWait && len(m.Faults) == 0 {
		d.deadlineS, d.retries = d.deadlineS+measure.StopSettleS, d.retries+1
		return
	}
	if !complete && interruption != "" {
		m.Faults = append([]string{interruption}, m.Faults...)
	}
	d.active = false
	d.w.publish(rules.JudgeStop(h.Trial, m))
}

func (d *stop) progress() *result.Progress {
	if !d.active {
		return nil
	}
	h := d.w.h
	p := &result.Progress{Kind: result.KindStopping, Title: result.Title(result.KindStopping), ElapsedS: result.Number(h.Now - d.roughS),
		Order: "Full astern until E", NextCueS: result.Unknown,
		Expected: []string{"A", "B", "C", "D", "E"}, Passed: append([]result.Passed{}, d.points...)}
	elapsedS := h.Now - d.roughS
	toDS, toES := fit.FirstKnown(d.timeOf("D"), elapsedS), fit.FirstKnown(d.timeOf("E"), elapsedS)
	soFar := rules.StopSoFar{ApproachMps: d.approachMps, CurrentAheadMps: d.currentMps, ElapsedS: toES, ReversalS: d.timeOf("C"),
		ToDS: toDS, ToDM: d.distanceAt(d.roughS + toDS), ToEM: d.distanceAt(d.roughS + toES), ForecastToDM: d.forecastM(h.Now)}
	if d.hasPassed("D") {
		soFar.ForecastToDM = soFar.ToDM
	}
	if d.hasPassed("D") && d.hasPassed("E") {
		p.Order = "Run complete: hold on a moment"
	}
	p.Meters = rules.For(h.Trial).StopMeters(h.Trial, soFar)
	return p
}
