package main

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"navtrial/internal/simulate"
)

// The manual follows two runs from their lines to the verdict. Its lines, figures and truths must stay the program's.
func TestTheManualsWorkedRunsAreWhatTheProgramGives(t *testing.T) {
	t.Parallel()
	manual, dir, lines := contents(t, "..", "..", "docs", "values.md"), t.TempDir(), ""
	says := func(format string, values ...any) {
		if text := fmt.Sprintf(format, values...); !strings.Contains(manual, text) {
			t.Errorf("docs/values.md does not say %q", text)
		}
	}
	for plan, truth := range map[string]string{"evasive": "t4_s", "stopping": "D.s_m"} {
		navtrial(dir, "simulate", "--kit", "typical", "--plan", plan, "--out", plan+".log", "--write-trial", plan+".toml").expect(t, 0)
		lines += contents(t, dir, plan+".log")
		deciding, _ := navtrial(dir, "evaluate", "--trial", plan+".toml", "--json", plan+".log").runs(t)[0].Deciding()
		says("%s", deciding.Measured())
		for _, term := range deciding.Budget {
			if math.Abs(float64(term.Uncertainty)) >= 0.05 {
				says("| %.2f |", term.Uncertainty)
			}
		}
		scenario := simulate.Standard()
		simulate.Plans[plan](&scenario)
		simulate.OnARiver(&scenario, simulate.Typical)
		says("truly %.1f", simulate.Sail(scenario, func(simulate.Sentence) bool { return true })[0].Values[truth])
	}
	for line := range strings.Lines(manual) {
		if strings.HasPrefix(line, "2026-") && !strings.Contains(lines, strings.TrimSpace(line)) {
			t.Errorf("no log has the line %s", line)
		}
	}
}
