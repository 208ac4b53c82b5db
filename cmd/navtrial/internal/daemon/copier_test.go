package daemon

import (
	"fmt"
	"net"
	"net/rpc"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"navtrial/paperwork"
)

func TestTheCopierOnlyAddsRunFiles(t *testing.T) {
	stick := t.TempDir()
	near, far := net.Pipe()
	go ServeCopier(stick, far)
	copier := rpc.NewClient(near)
	defer copier.Close()
	for _, c := range [][3]string{{"a.run.zip", "one", ""}, {"a.run.zip", "two", "already holds"}, {"../b.run.zip", "", "no run file"}, {"autorun.inf", "", "no run file"}} {
		err := copier.Call("Folder.Add", paperwork.File{Name: c[0], Content: []byte(c[1])}, new(bool))
		if (err == nil) != (c[2] == "") || !strings.Contains(fmt.Sprint(err), c[2]) {
			t.Errorf("%q: %v", c, err)
		}
	}
	var names []string
	if copier.Call("Folder.List", true, &names); !slices.Equal(names, []string{"a.run.zip"}) {
		t.Error(names)
	}
}

func TestAFolderThatCannotBeReadNamesTheRealCause(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	os.WriteFile(file, nil, 0o644)
	for path, cause := range map[string]string{file + "s": "plug the stick in", file: "not a directory"} {
		if err := (Folder{path}).List(true, new([]string)); !strings.Contains(fmt.Sprint(err), cause) {
			t.Errorf("%s: %v", path, err)
		}
	}
}
