package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

const rowEveryM = 50

type passing struct {
	result.Point
	observation string
}

// passings is the form's rows: A to E, the bank marks, and every 50 m.
func passings(r *result.Run, stop *result.Stopping, trace *result.Trace) (rows []passing) {
	endS := result.Number(0)
	for _, p := range stop.Points.All() {
		if p.TS.Known() {
			rows, endS = append(rows, passing{p.Point, p.Letter + ", " + p.Meaning + map[bool]string{true: " (by hand)"}[p.ByHand]}), max(endS, p.TS)
		}
	}
	for _, m := range r.Marks {
		if m.Kind == crew.BankMark {
			rows = append(rows, passing{result.Point{TS: m.TS, SM: trace.At(trace.DistanceM, m.TS)}, strings.TrimSuffix("bank mark, "+typed(m.Text), ", ")})
		}
	}
	nextM := result.Number(rowEveryM)
	for i := 1; i < len(trace.DistanceM) && !r.ByHand; i++ {
		for from, to := trace.DistanceM[i-1], trace.DistanceM[i]; to >= nextM; nextM += rowEveryM {
			if atS := trace.TS[i] - (trace.TS[i]-trace.TS[i-1])*(to-nextM)/(to-from); atS <= endS {
				rows = append(rows, passing{Point: result.Point{TS: atS, SM: nextM}})
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b passing) int { return cmp.Compare(a.TS, b.TS) })
	if d := stop.Points.All()[3]; !d.TS.Known() && d.SM.Known() { // a stopwatch gave only its distance
		rows = slices.Insert(rows, len(rows)-map[bool]int{true: 1}[stop.Points.E.TS.Known() && stop.Points.E.SM >= d.SM], passing{d.Point, d.Letter + ", " + d.Meaning + " (by hand)"})
	}
	return rows
}

func (d *document) stoppingTable(r *result.Run, stop *result.Stopping, trace *result.Trace) {
	trace = cmp.Or(trace, new(result.Trace))
	var rows [][]string
	last := result.Point{TS: result.Unknown, SM: result.Unknown}
	for _, p := range passings(r, stop, trace) {
		rows = append(rows, []string{cmp.Or(known(trace.At(trace.RiverKm, p.TS), 3, ""), blank), p.TS.Text(1), p.SM.Text(1),
			known(p.SM-last.SM, 1, ""), known(p.TS-last.TS, 1, ""), known(3.6*(p.SM-last.SM)/(p.TS-last.TS), 1, ""),
			known(3.6*trace.At(trace.GroundSpeedMps, p.TS), 1, ""), cmp.Or(known(trace.At(trace.ShaftRPM, p.TS), 0, ""), blank), p.observation})
		last = p.Point
	}
	d.heading("Course of the stop, over the ground")
	d.table([]column{{"River km", 18, figures}, {"Time, s", 14, figures}, {"From A, m", 18, figures}, {"Δs, m", 13, figures}, {"Δt, s", 12, figures},
		{"Δs/Δt, km/h", 14, figures}, {"Speed, km/h", 14, figures}, {"Shaft n, rev/min", 16, figures}, {"Observations", 60, plain}}, rows)
}

// calculation puts the numbers into each formula, with enough digits for a pocket calculator.
func (d *document) calculation(t *trial.Trial, stop *result.Stopping) {
	c := stop.Correction
	if c == nil {
		return
	}
	var rows [][]string
	step := func(formula string, value result.Number, unit, numbers string, args ...any) {
		rows = append(rows, []string{formula, fmt.Sprintf(numbers, args...), result.WithUnit(value.String(), unit)})
	}
	flush := func(heading string) {
		d.need(float64(len(rows)+5) * (lineMM + paddingMM/2))
		d.heading(heading)
		d.table([]column{{"Formula", 68, plain}, {"With the numbers put in", 81, plain}, {"Result", 26, figures}}, rows)
		rows = nil
	}
	step("F_POR = f · P_B", c.BollardPullKN, "kN", "%v × %v", c.PullKNKW, c.PowerKW)
	step("R_G = i · D · ρ · g / 1 000 000", c.GradientForceKN, "kN", "%v × %v × 1000 × 9.81 / 1 000 000", c.GradientMKm, c.DisplacementM3)
	step("x = D^(1/3) · (B + 2 T)", c.DiagramXM2, "m²", "%v^(1/3) × (%g + 2 × %g)", c.DisplacementM3, t.Vessel.BreadthM, t.Load.DraughtM)
	if c.ResistanceEstimated {
		step("R_T/v², ESTIMATED, not the official diagram's", c.ResistanceKns2M2, "kN s²/m²", "10.8 × (%v / 496.8)^(ln(14 / 10.8) / ln(609 / 496.8))", c.DiagramXM2)
	} else if c.ResistanceFromDiagram {
		step("R_T/v²", c.ResistanceKns2M2, "kN s²/m²", "read from the official diagram")
	} else {
		step("R_T/v²", c.ResistanceKns2M2, "kN s²/m²", "entered from the official diagram")
	}
	step("t_I, from A to C, at most 20 s", c.ReversalTimeS, "s", "measured: %s", result.WithUnit(stop.ReversalTimeS.String(), "s"))
	flush("Calculation: the craft")
	for i, theory := range []result.Theory{c.Actual, c.Reference} {
		step("S_I = k1 · v_L · t_I", theory.PhaseOneM, "m", "%v × %v × %v", c.K1, theory.GroundSpeedMps, c.ReversalTimeS)
		step("v_II = k6 · (v_L − v_STR)", theory.PhaseTwoMps, "m/s", "%v × (%v − %v)", c.K6, theory.GroundSpeedMps, theory.CurrentMps)
		step("R_TmII = R_T/v² · (k7 · v_II)²", theory.ResistanceKN, "kN", "%v × (%v × %v)²", c.ResistanceKns2M2, c.K7, theory.PhaseTwoMps)
		step("S_II = k2 · v_II² · D · g / (k3 · F_POR + R_TmII − R_G) · (k4 + v_STR / v_II)", theory.PhaseTwoM, "m", "%v × %v² × %v × 9.81 / (%v × %v + %v − %v) × (%v + %v / %[2]v)",
			c.K2, theory.PhaseTwoMps, c.DisplacementM3, c.K3, c.BollardPullKN, theory.ResistanceKN, c.GradientForceKN, c.K4, theory.CurrentMps)
		step("t_II = S_II / (v_II · (k4 + v_STR / v_II))", theory.PhaseTwoS, "s", "%v / (%v × (%v + %v / %[2]v))", theory.PhaseTwoM, theory.PhaseTwoMps, c.K4, theory.CurrentMps)
		step([]string{"S_actual", "S_reference"}[i]+" = S_I + S_II", theory.TotalM, "m", "%v + %v", theory.PhaseOneM, theory.PhaseTwoM)
		flush([]string{"Calculation: the conditions of the test", "Calculation: standard conditions"}[i])
	}
	step("S_standard = S_measured · S_reference / S_actual", stop.SStandardM, "m", "%v × %v / %v", stop.SMeasuredM, stop.SReferenceM, stop.SActualM)
	if c.ResistanceEstimated {
		step("S_standard with half the estimated R_T/v²", c.SStandardHalvedM, "m", "as above, with %v", c.ResistanceKns2M2/2)
		step("S_standard with twice the estimated R_T/v²", c.SStandardDoubledM, "m", "as above, with %v", c.ResistanceKns2M2*2)
	}
	if v := t.Vessel; stop.PermitBasis != "" {
		step("D at the limit = (limit · S_actual / S_measured − S_I) / (S_II / D), with both parts at standard conditions", c.DisplacementAtLimitM3, "m³", "(%v × %v / %v − %v) / (%v / %v)",
			stop.LimitM, stop.SActualM, stop.SMeasuredM, c.Reference.PhaseOneM, c.Reference.PhaseTwoM, c.DisplacementM3)
		bound, basis := "at most the maximum", "the lesser of the two, rounded down"
		if stop.PermitBasis == result.ByTestedLoad {
			bound, basis = "at most that of the test", "at most that of the test"
		}
		step("Permitted displacement", stop.PermittedDisplacementM3.Floor(), "m³", "%s, rounded down", bound)
		if stop.PermitBasis == result.ByCalculation && stop.PermittedDeadweightT.Known() {
			step("The texts' approximate ratio", stop.PermittedDeadweightT.Floor(), "t", "%v / %g × %g", stop.PermittedDisplacementM3, v.MaxDisplacementM3, v.MaxDeadweightT)
			step("The mass balance", stop.MassBalanceDeadweightT.Floor(), "t", "%v − (%g − %g)", stop.PermittedDisplacementM3, v.MaxDisplacementM3, v.MaxDeadweightT)
			if lesser := min(stop.PermittedDeadweightT, stop.MassBalanceDeadweightT).Floor(); stop.PermittedLoadT > lesser {
				basis = "the load that passed"
			} else if stop.PermittedLoadT < lesser {
				basis = "less than the load that failed"
			}
		}
		if stop.PermittedLoadT.Known() {
			step("Permitted load", stop.PermittedLoadT, "t", "%s", basis)
		}
	}
	flush("Calculation: the result")
}
