package words

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"navtrial/internal/model/finding"
)

// use is one place where the code makes a finding, with the names of its values.
type use struct {
	place string
	names []string
}

func literal(e ast.Expr) (text string, is bool) {
	if l, is := e.(*ast.BasicLit); is && l.Kind == token.STRING {
		text, _ = strconv.Unquote(l.Value)
		return text, true
	}
	return "", false
}

// codeAt is the position of the code among the arguments of each function that makes a finding.
var codeAt = map[string]int{"Repeat": 0, "Undecided": 0, "Note": 0, "Because": 0, "New": 1, "Phrase": 0, "Refusal": 0}

// sources reads the product's code for every finding that it makes, and every string in it.
func sources(t *testing.T) (uses map[string][]use, literals map[string]bool) {
	uses, literals = map[string][]use{}, map[string]bool{}
	files := token.NewFileSet()
	err := filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		if entry.Name() == "node_modules" {
			return fs.SkipDir
		} else if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		ast.Inspect(file, func(node ast.Node) bool {
			if e, is := node.(ast.Expr); is {
				text, _ := literal(e)
				literals[text] = true
				if _, choices, has := strings.Cut(text, `choices:"`); has {
					for choice := range strings.FieldsSeq(strings.Split(choices, `"`)[0]) {
						literals[choice] = true
					}
				}
			}
			if table, e := nameIn(node); table != "" && strings.Contains(path, "/evaluate/internal/") {
				if name, is := literal(e); is {
					uses["."+table] = append(uses["."+table], use{files.Position(e.Pos()).String(), []string{name}})
				}
			}
			call, is := node.(*ast.CallExpr)
			if !is {
				return true
			}
			name, _ := call.Fun.(*ast.Ident)
			if selector, is := call.Fun.(*ast.SelectorExpr); is {
				if name = selector.Sel; name.Name == "New" && !strings.HasSuffix(literalName(selector.X), "finding") {
					return true
				}
			}
			at, makes := codeAt[name.String()]
			if !makes || len(call.Args) <= at {
				return true
			}
			if code, is := literal(call.Args[at]); is && regexp.MustCompile(`^[a-z][a-z0-9_-]+$`).MatchString(code) {
				own := use{place: files.Position(call.Pos()).String()}
				for i := at + 1; i < len(call.Args); i += 2 {
					valueName, _ := literal(call.Args[i])
					own.names = append(own.names, valueName)
				}
				uses[code] = append(uses[code], own)
			}
			return true
		})
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return uses, literals
}

// nameIn is the expression that names an entry of one of the catalogue's tables, if a node has one.
func nameIn(node ast.Node) (table string, name ast.Expr) {
	switch own := node.(type) {
	case *ast.CompositeLit:
		if literalName(own.Type) == "requirement" && len(own.Elts) > 0 {
			return labels, own.Elts[0]
		}
	case *ast.KeyValueExpr:
		return map[string]string{"Label": labels, "guide": guides}[literalName(own.Key)], own.Value
	case *ast.CallExpr:
		if selector, is := own.Fun.(*ast.SelectorExpr); is && len(own.Args) > 0 {
			return map[string]string{"reading": readings, "With": terms}[selector.Sel.Name], own.Args[0]
		}
	}
	return "", nil
}

func literalName(e ast.Expr) string {
	name, _ := e.(*ast.Ident)
	return name.String()
}

func catalogue(t *testing.T) (entries map[string]map[string]string) {
	if err := toml.Unmarshal(english, &entries); err != nil {
		t.Fatal(err)
	}
	return entries
}

// addedLater is the values that a finding gets after it was made.
var addedLater = map[string][]string{"stop-": {"time"}, "swerve-": {"time"}, "limit-m": ofACheck, "condition-missed": ofACheck, "check-": ofACheck, "entries-miss": ofACheck, "too-uncertain": ofACheck}

var ofACheck = []string{"check", "measured", "bounds"}

func TestEveryCodeHasItsTextAndEveryTextItsCode(t *testing.T) {
	uses, literals := sources(t)
	entries := catalogue(t)
	for _, table := range []string{terms, labels, kinds, guides, readings, rules} {
		for name := range entries[table] {
			if !literals[name] {
				t.Errorf("nothing uses the %s %s", table, name)
			}
		}
		for _, own := range uses["."+table] {
			if entries[table][own.names[0]] == "" {
				t.Errorf("%s: the %s %s has no text", own.place, table, own.names[0])
			}
		}
		delete(entries, table)
		delete(uses, "."+table)
	}
	for code := range entries {
		if len(uses[code]) == 0 {
			t.Errorf("nothing makes the finding %s", code)
		}
	}
	for code, all := range uses {
		if entries[code]["text"] == "" {
			t.Errorf("%s: %s has no text", all[0].place, code)
		}
		for _, own := range all {
			for prefix, names := range addedLater {
				if strings.HasPrefix(code, prefix) {
					own.names = append(own.names, names...)
				}
			}
			for _, needed := range regexp.MustCompile(`(?:\{\{|if |not |or )\.(\w+)`).FindAllStringSubmatch(entries[code]["text"]+entries[code]["cure"], -1) {
				if name := strings.Replace(needed[1], "setting", "key", 1); !slices.Contains(own.names, name) && !strings.Contains(entries[code]["cure"], "{{if ."+name) {
					t.Errorf("%s: %s needs the value %s", own.place, code, needed[1])
				}
			}
		}
	}
}

// The report prints statements, and leaves cures out.
func TestOnlyACureNamesASettingsKey(t *testing.T) {
	key := regexp.MustCompile(`\[\[?\w+\]|\{\{\.key\}\}|(^| )[a-z]+\.[a-z_]{3,}`)
	for code, entry := range catalogue(t) {
		if key.MatchString(entry["text"]) {
			t.Errorf("%s: %s", code, entry["text"])
		}
	}
}

func TestAFindingIsSaidWithItsValues(t *testing.T) {
	f := Said(finding.New(finding.Note, "rate-lag", "source", "<rot>", "lag_s", 8.76))
	if f.Text != "The rate-of-turn indicator <rot> lags the compass by 8.8 s; this is taken out." || f.Cure != "Turn its damping down." {
		t.Errorf("%+v", f)
	}
}
