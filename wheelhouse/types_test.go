package wheelhouse

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

var writeTypes = flag.Bool("write-types", false, "write page/types.js from the Go types")

// scriptNames is where the page's name for a type is not Go's, less a "shown" before it.
var scriptNames = map[string]string{"result.Run": "Result", "result.ShownTable": "Table", "result.SourceStatus": "Source", "logbook.Listed": "ListedTrial",
	"wheelhouse.taughtSignal": "Taught", "wheelhouse.calculatedRun": "Calculated", "diagram.Point": "DiagramPoint", "crew.Position": "LessonPosition", "result.Level": "NoiseLevel"}

// typedefs holds the JSDoc of each struct, by its name.
type typedefs struct {
	*testing.T
	texts  map[string]string
	owners map[string]reflect.Type
}

func (d typedefs) of(t reflect.Type) string {
	switch t {
	case reflect.TypeFor[result.Number]():
		return "(number | null)"
	case reflect.TypeFor[result.Time]():
		return "(string | null)"
	case reflect.TypeFor[*result.Run](): // a pointer only for its methods
		return d.of(t.Elem())
	}
	switch t.Kind() {
	case reflect.Pointer:
		return "(" + d.of(t.Elem()) + " | null)"
	case reflect.Slice, reflect.Array:
		if t = t.Elem(); t.Kind() == reflect.Pointer {
			t = t.Elem() // no list holds a nil
		}
		return d.of(t) + "[]"
	case reflect.Map:
		return "Record<string, " + d.of(t.Elem()) + ">"
	case reflect.Struct:
		return d.declare(t)
	case reflect.String:
		return "string"
	case reflect.Bool:
		return "boolean"
	case reflect.Interface:
		return "unknown"
	}
	return "number"
}

func (d typedefs) declare(t reflect.Type) string {
	if t.Name() == "" {
		return "{" + strings.Join(d.fields(t), ", ") + "}"
	}
	name := cmp.Or(scriptNames[t.String()], words.Capital(strings.TrimPrefix(t.Name(), "shown")))
	if owner, known := d.owners[name]; known {
		if owner != t {
			d.Errorf("%v and %v are both %s; give one another name in scriptNames", owner, t, name)
		}
		return name
	}
	d.owners[name] = t
	fields := d.fields(t)
	if t == reflect.TypeFor[result.Run]() {
		fields = append(fields, d.details()...)
	}
	d.texts[name] = "{" + strings.Join(fields, ", ") + "}"
	return name
}

func (d typedefs) fields(t reflect.Type) (fields []string) {
	for _, f := range reflect.VisibleFields(t) {
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		if f.Anonymous || !f.IsExported() || name == "-" {
			continue
		}
		own := f.Type
		if name == "diagrams" {
			own = diagramsType
		}
		if name = cmp.Or(name, f.Name); strings.Contains(options, "omit") {
			if name += "?"; own.Kind() == reflect.Pointer {
				own = own.Elem()
			}
		}
		fields = append(fields, name+": "+d.of(own))
	}
	return fields
}

// details is the fields that only some kinds of run have.
func (d typedefs) details() (fields []string) {
	types := map[string][]string{}
	for _, kind := range result.AllKinds {
		for _, field := range d.fields(reflect.TypeOf(result.NewRun(kind, "").Detail).Elem()) {
			name, own, _ := strings.Cut(field, ": ")
			if name = strings.TrimSuffix(name, "?"); !slices.Contains(types[name], own) {
				types[name] = append(types[name], own)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(types)) {
		fields = append(fields, name+"?: "+strings.Join(types[name], " | "))
	}
	return fields
}

// choice is a type that gives a route's answer by its path. Paths with a variable part come last, the longest first.
func (d typedefs) choice(routes answers, reads bool) string {
	variable, byPath := regexp.MustCompile(`\{\w+\}`), map[string]string{}
	for pattern, answer := range routes {
		if method, path, _ := strings.Cut(pattern, " /api/"); reads == (method == "GET") {
			byPath[variable.ReplaceAllLiteralString(path, "${string}")] = d.of(answer.gives)
		}
	}
	text := ""
	for _, path := range slices.SortedFunc(maps.Keys(byPath), func(a, b string) int {
		return cmp.Or(strings.Count(a, "$")-strings.Count(b, "$"), len(b)-len(a), cmp.Compare(a, b))
	}) {
		text += fmt.Sprintf("\n *   Path extends `%s${Query}` ? %s :", path, byPath[path])
	}
	return strings.TrimPrefix(text, "\n *   ") + " unknown"
}

func TestThePagesTypesAreTheDaemons(t *testing.T) {
	d, routes := typedefs{t, map[string]string{}, map[string]reflect.Type{}}, answers{}
	for _, own := range []answers{new(reader).answers(), answersInARehearsal(nil), new(server).changes(nil), new(reader).answersAshore(nil)} {
		maps.Copy(routes, own)
	}
	text := "// The daemon's JSON. Do not edit: `go test ./wheelhouse -run PagesTypes -write-types` writes it from the Go types.\n\n" +
		"/** @typedef {\"\" | `?${string}`} Query */\n"
	for i, name := range []string{"Read", "Sent"} {
		text += fmt.Sprintf("\n/**\n * @template {string} Path\n * @typedef {%s} %s\n */\n", d.choice(routes, i == 0), name)
	}
	text += "\n/**\n"
	for _, name := range slices.Sorted(maps.Keys(d.texts)) {
		line := " * @typedef"
		for field := range strings.SplitAfterSeq(" {"+d.texts[name]+"} "+name, ",") {
			if len(line+field) > 160 {
				text, line = text+line+"\n", " *  "
			}
			line += field
		}
		text += line + "\n"
	}
	text += " */\n\nexport {};\n"
	if *writeTypes {
		os.WriteFile("page/types.js", []byte(text), 0o644)
	} else if written, _ := os.ReadFile("page/types.js"); string(written) != text {
		t.Error("page/types.js is out of date; run this test with -write-types")
	}
}
