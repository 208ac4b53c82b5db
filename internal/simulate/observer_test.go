package simulate

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var cueRuns = flag.Int("cue-runs", 30, "seeded runs for each row of TestTheIdealObserver")

const (
	gust = iota
	rate
	heading
	needle
)

// observer is the Kalman filter that is told everything but the gusts: the craft's law, its true rudder and speed,
// and each instrument's exact errors. No cue from the same indicator and compass can be better.
type observer struct {
	actual, believed [4]float64 // what the gusts have done to the craft
	covariance       [4][4]float64
}

func (o *observer) step(v *Voyage) {
	stiffness := 1 + 0.3*square(v.rateDegMin/(v.Craft.TurnGain*30))
	carry := func(x *[4]float64) {
		x[rate] += stepS * (x[gust] - stiffness*x[rate]) / v.Craft.TurnLagS
		x[heading] += stepS * x[rate] / 60
		x[needle] += stepS / max(v.Instruments.RateDampingS, stepS) * (x[rate] - x[needle])
		x[gust] *= 1 - stepS/gustS
	}
	o.actual[gust] = v.gust
	carry(&o.actual)
	carry(&o.believed)
	p := &o.covariance
	for range 2 { // the rows, then the columns
		for i := range p {
			carry(&p[i])
		}
		for i := range p {
			for j := range i {
				p[i][j], p[j][i] = p[j][i], p[i][j]
			}
		}
	}
	p[gust][gust] += square(gustDegMin) * 2 * stepS / gustS
}

// read takes a sample that is off by so much, of an instrument that rounds to tenths.
func (o *observer) read(state int, off, noise float64) {
	shared := o.covariance[state]
	surprise, variance := o.actual[state]+off-o.believed[state], shared[state]+square(noise)+square(0.1)/12
	for i := range shared {
		o.believed[i] += shared[i] / variance * surprise
		for j := range shared {
			o.covariance[i][j] -= shared[i] * shared[j] / variance
		}
	}
}

// observed is how far each of the observer's cues is off, in seconds, and its error there in its own variances.
func observed(s Scenario) (offS, variances []float64) {
	type moment struct{ atS, rate, believed, variance float64 }
	var (
		v       *Voyage
		o       observer
		steps   int
		moments []moment
	)
	s.Plan = append([]Manoeuvre{func(own *Voyage) { v = own }}, s.Plan...)
	for _, truth := range Sail(s, func(sentence Sentence) bool {
		for ; steps < v.steps; steps++ {
			o.step(v)
		}
		if fields := strings.Split(sentence.Text, ","); Checksummed(strings.Split(sentence.Text, "*")[0][1:]) == sentence.Text {
			switch value, _ := strconv.ParseFloat(fields[1], 64); fields[0] {
			case "$TIROT":
				o.read(needle, value-v.bridge.shownDegMin, s.Instruments.RateNoiseDegMin)
			case "$HEHDT":
				o.read(heading, math.Remainder(value-v.headingDeg, 360), compassNoiseDeg)
			}
		}
		moments = append(moments, moment{v.NowS(), v.rateDegMin, v.rateDegMin + o.believed[rate] - o.actual[rate], o.covariance[rate][rate]})
		return true
	}) {
		for _, point := range []string{"t1_s", "t3_s"} {
			atS := truth.StartS + truth.Values[point]
			crossing := moments[slices.IndexFunc(moments, func(m moment) bool { return m.atS >= atS })]
			cueS := math.Inf(1)
			if i := slices.IndexFunc(moments, func(m moment) bool { return m.atS > truth.StartS && m.believed/crossing.rate >= 1 }); i >= 0 {
				cueS = moments[i].atS
			}
			offS, variances = append(offS, math.Abs(cueS-crossing.atS)), append(variances, square(crossing.believed-crossing.rate)/crossing.variance)
		}
	}
	return offS, variances
}

// The observer bounds the cue's accuracy in docs/measurements.md. It is the best one only if it errs as much as it expects to.
func TestTheIdealObserver(t *testing.T) {
	for _, craft := range []Craft{LongConvoy, WideConvoy} {
		for _, dampingS := range []float64{0, 3} {
			t.Run(fmt.Sprintf("%s, damped by %g s", craft.Formation, dampingS), func(t *testing.T) {
				t.Parallel()
				var cues, onTime, variance float64
				for seed := uint64(100000); int(cues) < 2**cueRuns; seed++ {
					if s := Cued(seed, dampingS); s.Craft.Name == craft.Name {
						offS, variances := observed(s)
						for i := range offS {
							if cues, variance = cues+1, variance+variances[i]; offS[i] <= 0.3+stepS/2 {
								onTime++
							}
						}
					}
				}
				t.Logf("%.1f %% of %g cues within 0.3 s; %.2f of the expected variance", 100*onTime/cues, cues, variance/cues)
				if math.Abs(variance/cues-1) > 3*math.Sqrt(2/cues) {
					t.Fail()
				}
			})
		}
	}
}
