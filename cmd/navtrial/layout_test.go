package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// rows is the tree from the top. A folder imports only itself and the rows below it.
var rows = [][]string{{"cmd"}, {"wheelhouse"}, {"paperwork"}, {"recorder"}, {"evaluate", "storage", "configs"}, {"sensors"}, {"internal"}}

// ground is the groups under internal, likewise.
var ground = [][]string{{"simulate", "words"}, {"files"}, {"model"}}

func rowOf(rows [][]string, folder string) int {
	return slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, folder) })
}

// imports lists what each of the product's packages imports. Tests may reach anywhere.
func imports(t *testing.T) map[string][]string {
	listed, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "navtrial/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	all := map[string][]string{}
	for line := range strings.Lines(string(listed)) {
		if paths := strings.Fields(line); !strings.Contains(paths[0], "node_modules") {
			all[paths[0]] = paths[1:]
		}
	}
	return all
}

func TestFoldersImportOnlyDownwards(t *testing.T) {
	for path, imported := range imports(t) {
		from := strings.Split(path, "/")[1:]
		if rowOf(rows, from[0]) < 0 || from[0] == "internal" && rowOf(ground, from[1]) < 0 {
			t.Errorf("%s has no place in the tree", path)
			continue
		}
		for _, other := range imported {
			own, ours := strings.CutPrefix(other, "navtrial/")
			to, order, at := strings.Split(own, "/"), rows, 0
			if ours && from[0] == "internal" && to[0] == "internal" {
				order, at = ground, 1
			}
			if ours && to[at] != from[at] && rowOf(order, to[at]) <= rowOf(order, from[at]) {
				t.Errorf("%s imports %s, which is not below it", path, other)
			}
		}
	}
}

func TestTheEngineHasNoFileLoggerOrWords(t *testing.T) {
	for path, imported := range imports(t) {
		for _, other := range imported {
			outside := slices.Contains([]string{"os", "net", "log", "sync", "context", "github.com/rs/zerolog"}, other)
			if strings.HasPrefix(path, "navtrial/evaluate") && outside || strings.HasPrefix(path, "navtrial/evaluate/") && other == "navtrial/internal/words" {
				t.Errorf("%s imports %s", path, other)
			}
		}
	}
}
