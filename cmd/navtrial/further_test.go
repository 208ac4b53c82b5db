package main

import (
	"path/filepath"
	"testing"

	"navtrial/internal/model/result"
)

func TestTypedTestsGiveRunFilesThatVerify(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "trial.toml", contents(t, "../../evaluate/testdata/entries.toml"))
	for _, kind := range result.CalculatedKinds {
		if run := navtrial(dir, "calc", kind, "--trial", "trial.toml", "--json", "--out", kind).expect(t, 0).runs(t)[0]; run.Kind != kind || run.Verdict != result.Pass {
			t.Errorf("%s: %s %q", kind, run.Verdict, run.Reasons)
		}
		files, _ := filepath.Glob(filepath.Join(dir, kind, "*.run.zip"))
		navtrial(dir, append([]string{"verify"}, files...)...).expect(t, 0, "OK")
	}
	write(t, dir, "trial.toml", "[[noise_point]]\nname = \"Helm\"\nplace = \"bridge\"\nlevel_db = 68\n")
	navtrial(dir, "calc", "noise", "--trial", "trial.toml").expect(t, 1, "trial.toml:3", "wheelhouse")
}
