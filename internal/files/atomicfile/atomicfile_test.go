package atomicfile

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestEachNewFolderIsSyncedInItsParent(t *testing.T) {
	root, real := t.TempDir(), syncFolder
	var synced []string
	syncFolder = func(path string) { synced = append(synced, path) }
	defer func() { syncFolder = real }()
	for range 2 {
		if err := MakeFolder(filepath.Join(root, "data", "lines")); err != nil {
			t.Fatal(err)
		}
	}
	if want := []string{root, filepath.Join(root, "data")}; !slices.Equal(synced, want) {
		t.Errorf("synced %q, want %q", synced, want)
	}
}
