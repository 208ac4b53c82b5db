package words_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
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
var codeAt = map[string]int{"Repeat": 0, "Undecided": 0, "Note": 0, "Because": 0, "New": 1, "Phrase": 0, "Refusal": 0, "Say": 0, "Error": 0, "Wrong": 1, "Missing": 1, "raise": 1}

// tableOf is the table in which each of these functions looks its first argument up.
var tableOf = map[string]string{"Label": "label", "Heading": "label", "field": "label", "amount": "label", "uncertain": "label", "Term": "term", "With": "term", "describe": "term", "moment": "term", "State": "state", "reading": "reading"}

var aCode = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]+$`)

// sources is what the product's Go code says.
type sources struct {
	findings map[string][]use
	names    map[string]string // the place of each id that is looked up
	literals map[string]bool
}

func readSources(t *testing.T) sources {
	s, files := sources{map[string][]use{}, map[string]string{}, map[string]bool{}}, token.NewFileSet()
	err := filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		if entry.Name() == "node_modules" {
			return fs.SkipDir
		} else if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		ast.Inspect(file, func(node ast.Node) bool {
			if node != nil {
				s.read(node, files.Position(node.Pos()).String())
			}
			return true
		})
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (s sources) read(node ast.Node, place string) {
	name := func(table string, e ast.Expr) {
		if name, _ := literal(e); table != "" && aCode.MatchString(name) && name != "t0" {
			s.names[table+"."+name] = place
		}
	}
	switch own := node.(type) {
	case *ast.BasicLit:
		text, _ := literal(own)
		s.literals[text] = true
		for _, choice := range settings.Choices(reflect.StructTag(text)) {
			s.literals[choice] = true
		}
		if label := reflect.StructTag(text).Get("label"); label != "" {
			s.literals[label], s.names["label."+label] = true, place
		}
	case *ast.CompositeLit:
		if nameOf(own.Type) == "requirement" && len(own.Elts) > 0 {
			name("label", own.Elts[0])
		}
	case *ast.KeyValueExpr:
		name(map[string]string{"Label": "label", "guide": "guide"}[nameOf(own.Key)], own.Value)
	case *ast.CallExpr:
		called, owner := nameOf(own.Fun), ""
		if selector, is := own.Fun.(*ast.SelectorExpr); is {
			called, owner = selector.Sel.Name, nameOf(selector.X)
		}
		if len(own.Args) > 0 {
			name(tableOf[called], own.Args[0])
		}
		at, makes := codeAt[called]
		if !makes || len(own.Args) <= at || called == "New" && owner != "finding" {
			return
		}
		if code, _ := literal(own.Args[at]); aCode.MatchString(code) {
			made := use{place: place}
			for i := at + 1; i < len(own.Args); i += 2 {
				valueName, _ := literal(own.Args[i])
				made.names = append(made.names, valueName)
			}
			s.findings[code] = append(s.findings[code], made)
		}
	}
}

func nameOf(e ast.Expr) string {
	name, _ := e.(*ast.Ident)
	return name.String()
}

// english is the messages by the first part of their ids, and then by the rest.
func english() map[string]map[string]string {
	groups := map[string]map[string]string{}
	for id, forms := range words.BuiltInCatalogue(words.English) {
		group, name, _ := strings.Cut(id, ".")
		if groups[group] == nil {
			groups[group] = map[string]string{}
		}
		groups[group][name] = forms["other"]
	}
	return groups
}

var tables = []string{"term", "label", "kind", "guide", "reading", "rules", "state", "clause", "unit", "layout", "choice", "page", "field"}

// addedLater is the values that a finding gets after it was made.
var addedLater = map[string][]string{"stop-": {"time"}, "swerve-": {"time"}, "limit-m": ofACheck, "condition-missed": ofACheck, "check-": ofACheck, "entries-miss": ofACheck, "too-uncertain": ofACheck,
	"part-told": {"key"}}

var (
	ofACheck = []string{"check", "measured", "bounds"}
	aValue   = regexp.MustCompile(`(?:\{\{|if |Say )\.([a-z]\w*)|\.Has "(\w+)"`)
)

func TestEveryCodeHasItsTextAndEveryTextItsCode(t *testing.T) {
	s, groups := readSources(t), english()
	for code, messages := range groups {
		all := strings.Join(slices.Collect(maps.Values(messages)), "")
		if slices.Contains(tables, code) {
			continue
		} else if len(s.findings[code]) == 0 {
			t.Errorf("nothing says %s", code)
		}
		for part := range messages {
			if part != "text" && part != "cure" && !strings.Contains(all, `.Say "`+part+`"`) && !strings.Contains(all, ".Say .") {
				t.Errorf("nothing says %s.%s", code, part)
			}
		}
		for _, own := range s.findings[code] {
			for prefix, names := range addedLater {
				if strings.HasPrefix(code, prefix) {
					own.names = append(own.names, names...)
				}
			}
			for _, needed := range aValue.FindAllStringSubmatch(all, -1) {
				if name := needed[1] + needed[2]; !slices.Contains(own.names, name) {
					t.Errorf("%s: %s needs the value %s", own.place, code, name)
				}
			}
		}
	}
	for code, all := range s.findings {
		if groups[code]["text"] == "" {
			t.Errorf("%s: %s has no text", all[0].place, code)
		}
	}
}

func TestEveryNameHasItsWordsAndAllWordsTheirName(t *testing.T) {
	s, groups := readSources(t), english()
	for id, place := range s.names {
		if table, name, _ := strings.Cut(id, "."); groups[table][name] == "" {
			t.Errorf("%s: there is no %s", place, id)
		}
	}
	for _, table := range []string{"term", "label", "kind", "guide", "reading", "rules", "state", "choice"} {
		for name := range groups[table] {
			if !s.literals[name] {
				t.Errorf("nothing uses %s.%s", table, name)
			}
		}
	}
}

func TestEverySettingHasItsLabelAndEveryLabelItsSetting(t *testing.T) {
	groups, keys := english(), map[string]bool{}
	for _, table := range settings.Describe(trial.Trial{}) {
		if keys[table.Key] = true; table.Key == "river_line" { // navtrial writes it
			continue
		}
		for _, f := range table.Fields {
			key := table.Key + "." + f.Key
			if keys[key] = true; groups["field"][key+".label"] == "" || groups["field"][table.Key+".label"] == "" {
				t.Errorf("%s has no label", key)
			}
			for _, choice := range f.Choices {
				if asTheyAre := []string{"channel", "encoding", "language", "rules"}; groups["choice"][choice] == "" && len(choice) > 1 && !slices.Contains(asTheyAre, f.Key) {
					t.Errorf("%s: there is no choice.%s", key, choice)
				}
			}
		}
	}
	for id := range groups["field"] {
		if !keys[id[:strings.LastIndex(id, ".")]] {
			t.Errorf("no setting has field.%s", id)
		}
	}
	for code, messages := range groups {
		for _, named := range regexp.MustCompile(`\.Setting "\[*([^"\]]+)\]*"(?: "(\w+)")?`).FindAllStringSubmatch(fmt.Sprint(messages), -1) {
			if !keys[strings.TrimPrefix(named[2]+"."+named[1], ".")] {
				t.Errorf("%s names %s, which is no setting", code, named[1])
			}
		}
	}
}

func TestThePageSaysEachOfItsMessages(t *testing.T) {
	messages, said := english()["page"], map[string]bool{}
	scripts, _ := filepath.Glob("../../wheelhouse/page/*.*")
	for _, path := range scripts {
		text, _ := os.ReadFile(path)
		for _, at := range regexp.MustCompile(`\b(?:t\(|data-t=)"([^"]*)"`).FindAllSubmatchIndex(text, -1) {
			code := string(text[at[2]:at[3]])
			if said[code] = true; messages[code] == "" {
				t.Errorf("%s: there is no page.%s", path, code)
			}
			given, _, _ := strings.Cut(string(text[at[1]:]), "})")
			for _, needed := range aValue.FindAllStringSubmatch(messages[code], -1) {
				if !strings.HasPrefix(given, ", {") || !strings.Contains(given, " "+needed[1]) {
					t.Errorf("%s: %s needs the value %s", path, code, needed[1])
				}
			}
		}
	}
	for code := range messages {
		if !said[code] {
			t.Errorf("nothing says page.%s", code)
		}
	}
}

// The report prints statements, and leaves cures out.
func TestNoStatementSpellsASettingsKey(t *testing.T) {
	key := regexp.MustCompile(`\{\{\.key\}\}|(^| )[a-z]+\.[a-z]+_[a-z_]+`)
	for code, entry := range english() {
		if key.MatchString(entry["text"]) {
			t.Errorf("%s: %s", code, entry["text"])
		}
	}
}
