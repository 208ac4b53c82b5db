package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Another module cannot import our internal packages, so the examples are run from one.
func TestTheExamplesRunInAnOutsideModule(t *testing.T) {
	t.Parallel()
	root, _ := filepath.Abs("../..")
	dir := t.TempDir()
	for _, name := range []string{"evaluate/example_test.go", "evaluate/testdata/stop.toml", "evaluate/testdata/stop.log.gz",
		"recorder/logbook/example_test.go", "paperwork/example_test.go", "paperwork/internal/runfile/testdata/version-1.run.zip"} {
		os.MkdirAll(filepath.Join(dir, filepath.Dir(name)), 0o755)
		write(t, dir, name, contents(t, root, name))
	}
	_, version, _ := strings.Cut(contents(t, root, "go.mod"), "\ngo ")
	version = strings.Fields(version)[0]
	write(t, dir, "go.mod", "module outside\n\ngo "+version+"\n")
	write(t, dir, "go.work", fmt.Sprintf("go %s\n\nuse (\n\t.\n\t%q\n)\n", version, root))
	cmd := exec.Command("go", "test", "-v", "-vet=off", "./...") // vet would look for the examples' names in their own folders
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOFLAGS=", "GOWORK="+filepath.Join(dir, "go.work"))
	if out, err := cmd.CombinedOutput(); err != nil || strings.Count(string(out), "--- PASS: Example") != 3 {
		t.Errorf("%v\n%s", err, out)
	}
}
