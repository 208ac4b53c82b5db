package maybe

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestComparisons(t *testing.T) {
	met, missed, unknown := Answer{met: true}, Answer{missed: true}, Answer{}
	depthM, draughtM := 4.2, 3.0
	for name, c := range map[string][2]Answer{
		"a bound is included":             {AtMost(110, 110), met},
		"even when binary misses it":      {AtMost(depthM/draughtM, 1.4), met},
		"but not by Above":                {Above(110, 110), missed},
		"NaN is unknown":                  {AtMost(math.NaN(), 110), unknown},
		"so is its negation":              {AtMost(math.NaN(), 110).Not(), unknown},
		"an entry of 0 was left out":      {AtMost(3000, Entered(0)), unknown},
		"an optional one may be 0":        {AtLeast(Optional(new(0.0)), 0), met},
		"a missing bound is no licence":   {AtLeast(Lesser(3000, None), 0), unknown},
		"one miss outweighs an unknown":   {Between(15, None, 14), missed},
		"one hit does not":                {Between(13, None, 14), unknown},
		"a permit is rounded down":        {AtMost(Of(2186.9).Floor(), 2186), met},
		"nothing over nothing is unknown": {AtMost(Of(0).Over(Of(0)), 1), unknown},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: %+v", name, c[0])
		}
	}
}

func TestNoSumMakesAnUnknownKnown(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := None
		for _, x := range rapid.SliceOf(rapid.Float64Range(-1e6, 1e6)).Draw(t, "operands") {
			v = rapid.SampledFrom([]Value{v.Minus(Of(x)), Of(x).Minus(v), v.Times(Of(x)), Of(x).Over(v), Lesser(v, x), Greater(x, v), v.Floor()}).Draw(t, "step")
		}
		if v.Known() || !Above(v, 0).Unknown() || !Below(v, 0).Unknown() {
			t.Fatal(v)
		}
	})
}
