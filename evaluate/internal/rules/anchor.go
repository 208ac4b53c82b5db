package rules

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/maybe"
	"navtrial/internal/model/result"
)

// Instruction 7, part 2.
const (
	leastReductionPercent, pairsOnEachBed = 15, 3
	holdingKmh, topKmh                    = 0.5, 5
	leastReferenceKg, leastFlukeM2        = 400, 0.15
	leastCableHeights, likeMassShare      = 10, 0.1
)

func anchor(j *judgement) {
	a, d := j.trial.Anchor, j.run.Detail.(*result.Anchor)
	d.LimitPercent = leastReductionPercent
	j.reading("anchor")
	if j.entry(maybe.Entered(a.ReferenceMassKg), "anchor.reference_mass_kg"); a.ReferenceMassKg == 0 {
		return
	}
	j.anchorConditions()
	var reductions fit.Series
	for _, bed := range []string{"gravel", "sand"} {
		reference, special := j.curves(bed, "reference"), j.curves(bed, "special")
		if len(reference) != pairsOnEachBed || len(special) != pairsOnEachBed {
			j.Repeat("pulls-not-three", "bed", bed, "reference", len(reference), "special", len(special), "key", "anchor_pull")
		}
		for i := range min(len(reference), len(special)) {
			d.Pairs = append(d.Pairs, pairOf(bed, reference[i], special[i], a.SpecialMassKg/a.ReferenceMassKg))
			reductions = append(reductions, fit.Point{V: float64(d.Pairs[len(d.Pairs)-1].ReductionPercent)})
		}
	}
	d.ReductionPercent = number(reductions.Mean())
	j.limit(requirement{"anchor-reduction", "%", atLeast(leastReductionPercent), result.KindAnchor}, reductions.Mean())
	j.Note("anchor-shape-unchecked")
}

func (j *judgement) anchorConditions() {
	a := j.trial.Anchor
	j.condition(requirement{"reference-mass", "kg", atLeast(leastReferenceKg), result.KindAnchor}, exact(a.ReferenceMassKg))
	if j.entry(maybe.Entered(a.FlukeAreaM2), "anchor.fluke_area_m2"); a.FlukeAreaM2 != 0 {
		j.condition(requirement{"fluke-area", "m²", atLeast(leastFlukeM2), result.KindAnchor}, exact(a.FlukeAreaM2))
	}
	if maybe.Above(math.Abs(a.SpecialMassKg/a.ReferenceMassKg-1), likeMassShare).Met() {
		j.Note("anchor-masses-differ")
	}
	for i, pull := range j.trial.Pulls {
		if maybe.Below(j.entry(maybe.Entered(pull.CableM), "anchor_pull.cable_m"), leastCableHeights*j.entry(maybe.Entered(pull.HeightM), "anchor_pull.height_m")).Met() {
			j.Repeat("cable-too-short", "number", i+1, "least_m", leastCableHeights*pull.HeightM, "key", "anchor_pull.cable_m")
		}
	}
}

// curves is one anchor's forces over the speed, on one bed.
func (j *judgement) curves(bed, anchor string) (curves []fit.Series) {
	for i, pull := range j.trial.Pulls {
		if pull.Bed != bed || pull.Anchor != anchor {
			continue
		}
		var curve fit.Series
		for n, kmh := range pull.SpeedsKmh {
			curve = append(curve, fit.Point{T: kmh, V: pull.ForcesKN[n]})
		}
		if curves = append(curves, curve); !maybe.AtMost(curve.First().T, 0).And(maybe.AtLeast(curve.Last().T, topKmh)).And(maybe.Above(curve.At(holdingKmh), 0)).Met() {
			j.Repeat("curve-too-short", "number", i+1, "key", "anchor_pull.speeds_kmh")
		}
	}
	return curves
}

// pairOf is r = 75 · (1 − 0.5 · (P_B / P_A) · (F_A / F_B + A_A / A_B)).
func pairOf(bed string, a, b fit.Series, massRatio float64) result.Pair {
	speeds := []float64{0, topKmh}
	for _, p := range slices.Concat(a, b) {
		speeds = append(speeds, min(p.T, topKmh))
	}
	slices.Sort(speeds)
	pair := result.Pair{Bed: bed, ReferenceForceKN: result.Number(a.At(holdingKmh)), SpecialForceKN: result.Number(b.At(holdingKmh))}
	for i, kmh := range slices.Compact(speeds) {
		pair.SpeedsKmh, pair.ReferenceKN, pair.SpecialKN = append(pair.SpeedsKmh, result.Number(kmh)), append(pair.ReferenceKN, result.Number(a.At(kmh))), append(pair.SpecialKN, result.Number(b.At(kmh)))
		if i > 0 {
			half := (pair.SpeedsKmh[i] - pair.SpeedsKmh[i-1]) / 2
			pair.ReferenceAreaKNKmh += half * (pair.ReferenceKN[i] + pair.ReferenceKN[i-1])
			pair.SpecialAreaKNKmh += half * (pair.SpecialKN[i] + pair.SpecialKN[i-1])
		}
	}
	pair.ReductionPercent = 75 * (1 - 0.5*result.Number(massRatio)*(pair.ReferenceForceKN/pair.SpecialForceKN+pair.ReferenceAreaKNKmh/pair.SpecialAreaKNKmh))
	return pair
}
