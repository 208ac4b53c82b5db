package evaluate_test

import (
	"fmt"
	"math"
	"testing"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
)

func exampleTrial(lengthM, displacement, maxDisplacement, maxDeadweight, resistance float64) string {
	return fmt.Sprintf(`
vessel = {formation = "two-abreast", length_m = %g, breadth_m = 22.8, max_displacement_m3 = %g, max_deadweight_t = %g, power_kw = 1500, propulsion = "modern-nozzle"}
load = {draught_m = 2.96, displacement_m3 = %g, load_t = %g}
water = {depth_m = 5, current_mps = 1.4, downstream_deg = 287}
expert = {resistance_kns2_m2 = %g}`, lengthM, maxDisplacement, maxDeadweight, displacement, 0.8*maxDeadweight, resistance)
}

func near(t *testing.T, name string, got result.Number, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		t.Errorf("%s is %v, want %.3f ± %v", name, got, want, tolerance)
	}
}

// The two examples of Instruction 2, Appendix 2, computed without their rounding.
func TestWorkedExamples(t *testing.T) {
	first := evaluate.JudgeStopwatchStop(parseTrial(t, exampleTrial(110, 5179, 6474, 5500, 10.8)), 4.9, 16, 340)
	second := evaluate.JudgeStopwatchStop(parseTrial(t, exampleTrial(186.5, 9568, 11960, 10700, 14)), 4.8, 16, 580)
	for run, want := range map[*result.Run][6]float64{first: {303.13, 322.58, 361.82, 8725, 6474, 5500}, second: {478.17, 525.94, 637.94, 8021, 8021, 7176}} {
		d := run.Detail.(*result.Stopping)
		near(t, "S actual", d.SActualM, want[0], 0.005)
		near(t, "S reference", d.SReferenceM, want[1], 0.005)
		near(t, "S standard", d.SStandardM, want[2], 0.005)
		near(t, "displacement at the limit", d.Correction.DisplacementAtLimitM3, want[3], 0.5)
		near(t, "permitted displacement", d.PermittedDisplacementM3, want[4], 0.5)
		near(t, "permitted deadweight", d.PermittedDeadweightT, want[5], 0.5)
	}
	if first.Verdict != result.Pass || second.Verdict != result.Fail {
		t.Errorf("%s and %s", first.Verdict, second.Verdict)
	}
}
