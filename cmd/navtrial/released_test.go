//go:build linux

package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/simulate"
)

var release = flag.Bool("release", false, "add what is offered now to the lists in testdata/released")

// keeps fails on each line of a released list that is no longer offered. A list only ever grows.
func keeps(t *testing.T, list string, offered map[string]bool) {
	path := filepath.Join("testdata", "released", list+".txt")
	text, _ := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); !offered[line] {
			t.Errorf("released, and gone: %s", line)
		}
	}
	if *release && !t.Failed() {
		os.WriteFile(path, []byte(strings.Join(slices.Sorted(maps.Keys(offered)), "\n")+"\n"), 0o644)
	} else if len(text) == 0 {
		t.Errorf("%s is missing", path)
	}
}

func TestReleasedCommandsAndFlags(t *testing.T) {
	offered := map[string]bool{}
	var walk func(*cobra.Command)
	walk = func(cmd *cobra.Command) {
		offered[cmd.CommandPath()] = true
		cmd.Flags().VisitAll(func(f *pflag.Flag) { offered[cmd.CommandPath()+" --"+f.Name] = true })
		for _, below := range cmd.Commands() {
			walk(below)
		}
	}
	walk(newRoot())
	keeps(t, "flags", offered)
}

// tagged lists the paths of a type's fields under a tag, with each of their choices.
func tagged(offered map[string]bool, tag, path string, t reflect.Type) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
		t = t.Elem()
	}
	for i := 0; t.Kind() == reflect.Struct && i < t.NumField(); i++ {
		f := t.Field(i)
		name, _, _ := strings.Cut(f.Tag.Get(tag), ",")
		if name == "" && tag == "json" && f.IsExported() && !f.Anonymous {
			name = f.Name
		}
		if name != "" && name != "-" {
			offered[path+"."+name] = true
			for _, choice := range settings.Choices(f.Tag) {
				offered[path+"."+name+" = "+choice] = true
			}
			tagged(offered, tag, path+"."+name, f.Type)
		}
	}
}

func TestReleasedKeys(t *testing.T) {
	offered := map[string]bool{}
	tagged(offered, "toml", "trial.toml", reflect.TypeFor[trial.Trial]())
	for _, name := range []string{"logger.go", "source.go"} {
		for _, key := range regexp.MustCompile(`toml:"(\w+)"`).FindAllStringSubmatch(contents(t, "../../configs", name), -1) {
			offered["logger.toml "+key[1]] = true
		}
	}
	keeps(t, "keys", offered)
}

func TestReleasedJSONFields(t *testing.T) {
	offered := map[string]bool{}
	for name, value := range map[string]any{"run": result.Run{}, "live": result.Live{}, "status": result.Status{}, "programme": result.Programme{},
		"cue": result.Cue{}, "point": result.Passed{}, "trace": result.Trace{}} {
		tagged(offered, "json", name, reflect.TypeOf(value))
	}
	for _, kind := range result.AllKinds {
		tagged(offered, "json", kind, reflect.TypeOf(result.NewRun(kind, "").Detail))
	}
	keeps(t, "json", offered)
}

// Each route is asked of a daemon on the store of version 1, and its answer's outer fields are listed.
func TestReleasedRoutes(t *testing.T) {
	t.Parallel()
	b := newBench(t, simulate.Standard().TrialFile(), "", "rot")
	os.CopyFS(filepath.Join(b.dir, "data"), os.DirFS("testdata/store-version-1"))
	b.start()
	id, offered := b.runs()[0].ID, map[string]bool{}
	var fields func(path string, value any, depth int)
	fields = func(path string, value any, depth int) {
		if list, is := value.([]any); is && len(list) > 0 {
			value = list[0]
		}
		object, _ := value.(map[string]any)
		for name, own := range object {
			if offered[path+" "+name] = true; depth > 1 && name != "values" {
				fields(path+" "+name, own, depth-1)
			}
		}
	}
	var form struct{ Base string }
	b.get("api/trial", &form)
	signed, edit := `{"by": "a", "why": "b"}`, fmt.Sprintf(`{"base": %q}`, form.Base)
	for _, ask := range [][2]string{{"GET /"}, {"GET /api/events"}, {"GET /api/status"}, {"GET /api/live"}, {"GET /api/runs"}, {"GET /api/logbook"}, {"GET /api/access"}, {"GET /api/trials"}, {"GET /api/readings"},
		{"GET /api/trial"}, {"POST /api/trial/check", edit}, {"PUT /api/trial", edit}, {"GET /api/sources/rot/lines"}, {"GET /api/runs/ID/diagrams"},
		{"POST /api/actions", `{"do": "remark", "text": "a"}`}, {"POST /api/runs/ID/restore", signed}, {"POST /api/runs/ID/judge-again", signed},
		{"GET /api/export/report.pdf"}, {"GET /api/export/runs.csv"}, {"GET /api/export/trial.xlsx"}, {"GET /api/export/all.zip"},
		{"GET /api/runs/ID/export/report.pdf"}, {"GET /api/runs/ID/export/run.zip"}, {"POST /api/runs/ID/set-aside", signed},
		{"POST /api/readings", `{"kind": "speed", "values": {"distance": "500", "time": "90"}}`}, {"POST /api/trials", "{}"}, {"POST /api/trials/1/continue"}} {
		method, route, _ := strings.Cut(strings.Replace(ask[0], "ID", id, 1), " /")
		request, _ := http.NewRequest(method, b.url+route, strings.NewReader(ask[1]))
		answer, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		var value any
		if answer.Header.Get("Content-Type") == "application/json" {
			text, _ := io.ReadAll(answer.Body)
			json.Unmarshal(text, &value)
		}
		if answer.Body.Close(); answer.StatusCode != http.StatusOK {
			t.Errorf("%s: %s %v", ask[0], answer.Status, value)
		}
		offered[ask[0]] = true
		fields(ask[0], value, 2)
	}
	keeps(t, "routes", offered)
}

// signature leaves out the names of parameters, which no caller depends on.
func signature(e ast.Expr) string {
	ast.Inspect(e, func(node ast.Node) bool {
		if list, is := node.(*ast.FieldList); is {
			var bare []*ast.Field
			for _, f := range list.List {
				bare = append(bare, slices.Repeat([]*ast.Field{{Type: f.Type}}, max(1, len(f.Names)))...)
			}
			list.List = bare
		}
		return true
	})
	return types.ExprString(e)
}

func exportedNames(offered map[string]bool, folder string, file *ast.File) {
	add := func(owner string, name *ast.Ident, what ast.Expr) {
		if text := folder + " " + owner + name.Name; name.IsExported() && (owner == "" || ast.IsExported(owner)) && what == nil {
			offered[text] = true
		} else if name.IsExported() && (owner == "" || ast.IsExported(owner)) {
			offered[text+" "+signature(what)] = true
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch d := node.(type) {
		case *ast.FuncDecl:
			if d.Recv == nil {
				add("", d.Name, d.Type)
			} else {
				add(strings.TrimPrefix(types.ExprString(d.Recv.List[0].Type), "*")+".", d.Name, d.Type)
			}
			return false
		case *ast.ValueSpec:
			for _, name := range d.Names {
				add("", name, nil)
			}
			return false
		case *ast.TypeSpec:
			add("", d.Name, nil)
			members := new(ast.FieldList)
			if own, is := d.Type.(*ast.StructType); is {
				members = own.Fields
			} else if own, is := d.Type.(*ast.InterfaceType); is {
				members = own.Methods
			}
			for _, f := range members.List {
				for _, name := range f.Names {
					add(d.Name.Name+".", name, f.Type)
				}
			}
			return false
		}
		return true
	})
}

func TestReleasedGoNames(t *testing.T) {
	offered := map[string]bool{}
	for _, pattern := range []string{"../../*/*.go", "../../*/*/*.go"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			folder := strings.TrimPrefix(filepath.Dir(path), "../../")
			if strings.HasSuffix(path, "_test.go") || strings.HasPrefix(folder, "internal") || strings.HasPrefix(folder, "cmd") {
				continue
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			exportedNames(offered, folder, file)
		}
	}
	keeps(t, "go", offered)
}
