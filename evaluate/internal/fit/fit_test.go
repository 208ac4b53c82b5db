package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// sampled is a signal from 0 to untilS, with white noise.
func sampled(random *rand.Rand, hz, untilS, noise float64, at func(t float64) float64) (s Series) {
	for i := 0.0; i <= untilS*hz; i++ {
		s = append(s, Point{i / hz, at(i/hz) + noise*random.NormFloat64()})
	}
	return s
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func TestSeries(t *testing.T) {
	s, nan := Series{{0, 0}, {1, 10}, {2, 20}, {6, 0}}, math.NaN()
	for name, c := range map[string][2]float64{
		"At interpolates":                   {s.At(4), 10},
		"and holds the ends":                {s.At(9), 0},
		"no samples give no value":          {Series{}.At(0), nan},
		"nor a mean":                        {Series{}.Mean().Value, nan},
		"Between includes both ends":        {float64(len(s.Between(1, 2))), 2},
		"a rise is interpolated":            {s.FirstAbove(15, 0), 1.5},
		"so is a fall":                      {s.FirstBelow(5, 2), 5},
		"a level never reached has no time": {s.FirstAbove(21, 0), nan},
		"nor has one after an unknown time": {s.FirstAbove(5, nan), nan},
		"a gap counts up to the end asked":  {s.LongestGap(0, 11), 5},
		"outside, the gap is endless":       {s.GapAt(7), math.Inf(1)},
		"the integral is by trapezia":       {s.Integral().Last().V, 60},
		"no slope is drawn across a gap":    {s.Derivative(1).Last().T, 1.5},
		"bearings do not jump at north":     {Series{{0, 359}, {1, 1}}.Unwrapped().Last().V, 361},
		"a lone spike is dropped":           {append(sampled(seeded(0), 1, 20, 0, math.Sqrt), Point{21, 90}, Point{22, 4}).Despiked(1).Peak(), math.Sqrt(20)},
		"terms add in squares":              {Budget{}.With("a", 3).With("b", -4).Total(), 5},
		"an agreeing estimate is joined":    {Estimate{10, 1}.After(Estimate{11, 1}).Value, 10.5},
		"a contradicting one replaces":      {Estimate{10, 1}.After(Estimate{20, 1}).Value, 10},
	} {
		if got, want := c[0], c[1]; got != want && !(math.Abs(got-want) < 1e-9) && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("%s: %g, want %g", name, got, want)
		}
	}
}

func TestASampleIsFoundAtAnyPace(t *testing.T) {
	for seed := range 300 {
		random, s := seeded(seed), Series{{}}
		for range random.IntN(200) { // even, or with repeats and gaps
			s = append(s, Point{T: s.Last().T + []float64{1, 1, 1, 0, 40}[random.IntN(3+seed%3)]})
		}
		for at := -1.0; at <= s.Last().T+1; at += 0.5 {
			if i := s.Index(at); i > 0 && s[i-1].T >= at || i < len(s) && s[i].T < at {
				t.Fatalf("seed %d: %g is not at %d", seed, at, i)
			}
		}
	}
}

func TestAQuantileIsThatOfTheSortedValues(t *testing.T) {
	for seed := range 300 {
		random := seeded(seed)
		values := make([]float64, 2+random.IntN(40))
		for i := range values {
			values[i] = float64(random.IntN(12))
		}
		sorted, k := slices.Sorted(slices.Values(values)), random.IntN(len(values))
		if got := Quantile(values, float64(k)/float64(len(values)-1)); math.Abs(got-sorted[k]) > 1e-9 {
			t.Fatalf("seed %d: %g, want %g", seed, got, sorted[k])
		}
	}
}

func TestNoiseIsToldFromTheSignal(t *testing.T) {
	for _, noise := range []float64{0.05, 0.5, 3} {
		s := sampled(seeded(1), 10, 120, noise, func(t float64) float64 { return 20 * math.Sin(t/15) })
		if got := s.Noise(); math.Abs(got/noise-1) > 0.2 {
			t.Errorf("%g, want %g", got, noise)
		}
	}
}

// Each estimate is free of bias, and its interval holds the truth about 19 times in 20.
func TestEstimatesAreHonest(t *testing.T) {
	const tries, leastShare = 400, 0.93
	for name, errorOf := range map[string]func(*rand.Rand) Estimate{
		"mean": func(random *rand.Rand) Estimate {
			return sampled(random, 1, 8, 1, func(float64) float64 { return 0 }).Mean()
		},
		"crossing": func(random *rand.Rand) Estimate {
			atS := 20 + random.Float64()
			s := sampled(random, 10, 40, 0.4, func(t float64) float64 { return 20 + (t-atS)*(0.8-0.02*(t-atS)) })
			c := s.Cross(20, atS+1, 4, 4, 0.4)
			return Estimate{c.Value - atS, c.Uncertainty}
		},
		"onset": func(random *rand.Rand) Estimate {
			atS := 4 + random.Float64()
			e := sampled(random, 10, 7, 0.15, func(t float64) float64 { return 5 * max(0, t-atS) }).Onset()
			return Estimate{e.Value - atS, e.Uncertainty}
		},
		"regression": func(random *rand.Rand) Estimate {
			var rows Rows
			for range 30 {
				x := random.Float64()
				rows.Add(3*x+1+random.NormFloat64(), x, 1)
			}
			e := rows.Solve(2, 1).Terms[0]
			return Estimate{e.Value - 3, e.Uncertainty}
		},
	} {
		var inside, bias, width float64
		for seed := range tries {
			e := errorOf(seeded(seed))
			if bias, width = bias+e.Value, width+e.Uncertainty; math.Abs(e.Value) <= e.Uncertainty {
				inside++
			}
		}
		if inside < leastShare*tries || !(math.Abs(bias) < width/3) {
			t.Errorf("%s: %g of %d inside; bias %g against ± %g", name, inside, tries, bias/tries, width/tries)
		}
	}
}

func TestRowsThatDecideNothingGiveNoTerms(t *testing.T) {
	var rows Rows
	for range 10 {
		rows.Add(1, 0, 1)
	}
	if terms := rows.Solve(2, 1).Terms; terms[0].Known() {
		t.Error(terms)
	}
}
