package words

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"text/template"
	"text/template/parse"

	"navtrial/internal/files/settings"

	"github.com/pelletier/go-toml/v2"
)

// shown is the Go files whose texts reach the page, the report or the workbook.
var shown = strings.Fields(`paperwork/internal/report/*.go paperwork/internal/diagram/*.go paperwork/headings.go paperwork/runfiles.go paperwork/internal/runfile/verify.go
	internal/words/table.go internal/model/result/*.go internal/model/trial/*.go internal/model/crew/*.go internal/files/settings/*.go internal/files/stopwatch/*.go
	configs/*.go recorder/*.go recorder/logbook/*.go wheelhouse/*.go wheelhouse/internal/*/*.go cmd/navtrial/internal/daemon/*.go evaluate/*.go
	sensors/serial.go sensors/network.go sensors/modbus.go sensors/rtu.go sensors/can*.go sensors/ports/*.go`)

var (
	verb  = regexp.MustCompile(`%(\[\d\])?[-+#0-9.]*[a-zA-Z]`)
	prose = regexp.MustCompile(`^[A-Z][a-z]+\.?$|[a-zA-Z]{2}[,;:.]? [a-zA-Z(«]|[a-z]{2}[,;:] |» [a-z]{2}`)
	hole  = regexp.MustCompile(`«[^»]*»|\{[#$]?\d\}`)
)

// englishTexts is all that the sources can say, with «…» for each value, and where each stands.
func englishTexts(t *testing.T) map[string]string {
	texts := map[string]string{}
	add := func(text, place string) {
		if hasProse(hole.ReplaceAllString(text, "7")) || regexp.MustCompile(`^[A-Z :]{4,}$`).MatchString(text) {
			texts[strings.TrimSpace(text)] = place
		}
	}
	var tables map[string]map[string]string
	toml.Unmarshal(english, &tables)
	for code, own := range tables {
		for _, text := range own {
			for _, variant := range variants(template.Must(template.New("").Parse(text)).Root) {
				add(variant, "en.toml "+code)
			}
		}
	}
	scripts, _ := filepath.Glob("../../wheelhouse/page/*.*")
	for _, path := range scripts {
		text, _ := os.ReadFile(path)
		for _, found := range regexp.MustCompile(`\bt\("((?:[^"\\]|\\.)*)"|(?:"|hidden)>([^<>\n]+)</|<(?:strong|span)>([^<>]+)</`).FindAllStringSubmatch(string(text), -1) {
			add(found[1]+found[2]+found[3], filepath.Base(path))
		}
	}
	for _, pattern := range shown {
		paths, _ := filepath.Glob("../../" + pattern)
		if len(paths) == 0 {
			t.Errorf("there is no %s", pattern)
		}
		for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
			file, _ := parser.ParseFile(token.NewFileSet(), path, nil, 0)
			literals(file, func(text string) { add(text, strings.TrimPrefix(path, "../../")) })
		}
	}
	return texts
}

// variants is a template with each of its conditions met, and not.
func variants(list *parse.ListNode) []string {
	all := []string{""}
	for i := 0; list != nil && i < len(list.Nodes); i++ {
		own := []string{list.Nodes[i].String()}
		switch node := list.Nodes[i].(type) {
		case *parse.IfNode:
			own = append(variants(node.List), variants(node.ElseList)...)
		case *parse.ActionNode:
			own = []string{"«" + node.Pipe.String() + "»"}
		}
		var longer []string
		for _, before := range all {
			for _, after := range own {
				longer = append(longer, before+after)
			}
		}
		all = longer
	}
	return all
}

// literals finds a file's sentences, and the labels in its tags. It passes over the log's messages, and patterns.
func literals(file *ast.File, found func(string)) {
	var joined func(ast.Expr) string
	joined = func(e ast.Expr) string {
		if sum, is := e.(*ast.BinaryExpr); is && sum.Op == token.ADD {
			return joined(sum.X) + joined(sum.Y)
		} else if literal, is := e.(*ast.BasicLit); is && literal.Kind == token.STRING {
			text, _ := strconv.Unquote(literal.Value)
			return strings.ReplaceAll(verb.ReplaceAllString(strings.ReplaceAll(text, "%%", "\x00"), "«$0»"), "\x00", "%")
		}
		return "«+»"
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.ImportSpec:
			return false
		case *ast.Field:
			if node.Tag != nil {
				tag := reflect.StructTag(strings.Trim(node.Tag.Value, "`"))
				for _, text := range append(settings.Choices(tag), tag.Get("label"), tag.Get("help"), tag.Get("item")) {
					if !slices.Contains(strings.Fields("trial.Signal.Channel Channel Encoding Language Rules RegisterType"), node.Names[0].Name) || !strings.Contains(tag.Get("choices"), text) {
						found(text)
					}
				}
			}
			return false
		case *ast.CallExpr:
			if called, is := node.Fun.(*ast.SelectorExpr); is && regexp.MustCompile(`^(Msgf?|MustCompile|Fields|FieldsSeq|Set|Get|Format|HandleFunc|Handle|Fprintf?|SdNotify|Command)$`).MatchString(called.Sel.Name) {
				return false
			}
		case *ast.BinaryExpr, *ast.BasicLit:
			text := joined(node.(ast.Expr))
			if prose.MatchString(text) && !regexp.MustCompile(`^(GET|POST|PUT|DELETE) /|\n|; charset`).MatchString(text) {
				found(text)
				return false
			}
		}
		return true
	})
}

// stayEnglish is what the page never shows, or shows only to a script or in a quoted detail.
func stayEnglish(t *testing.T) []string {
	text, err := os.ReadFile("testdata/english-only.txt")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(string(text), "\n")
}

func TestEveryTextHasItsTranslation(t *testing.T) {
	russian, _ := Open("ru", "")
	exempt, texts := stayEnglish(t), englishTexts(t)
	leftOver := regexp.MustCompile(`(?i)(^|[ (])(the|of|is|to|and|an|with|for|in|or|was|by|at|no|it)[ ,.]`)
	for _, text := range slices.Sorted(maps.Keys(texts)) {
		place := texts[text]
		if strings.HasSuffix(place, ".js") || strings.HasSuffix(place, ".html") { // the page looks whole phrases up
			if russian.phrases[text] == nil && russian.phrases[Capital(text)] == nil && russian.phrases[strings.ToLower(text[:1])+text[1:]] == nil && !slices.Contains(exempt, text) {
				t.Errorf("%s: no phrase %q", place, text)
			}
		} else if said, unknown := russian.translate(hole.ReplaceAllString(text, "7")); (len(unknown) > 0 || leftOver.MatchString(said)) && !slices.Contains(exempt, text) {
			t.Errorf("%s: %s\n\tgives %s", place, text, said)
		}
	}
	for _, text := range exempt {
		if texts[text] == "" && text != "" {
			t.Errorf("english-only.txt: nothing says %q", text)
		}
	}
}

func TestAllLanguagesHaveTheSamePhrasesAndTheSourcesSayThem(t *testing.T) {
	var sources strings.Builder
	filepath.WalkDir("../..", func(path string, entry os.DirEntry, _ error) error {
		if entry.Name() == "node_modules" || entry.Name() == ".git" {
			return filepath.SkipDir
		} else if regexp.MustCompile(`(\.js|\.html|\.go|en\.toml)$`).MatchString(path) && !strings.HasSuffix(path, "_test.go") {
			text, _ := os.ReadFile(path)
			sources.Write(text)
		}
		return nil
	})
	said := map[string]bool{}
	letters := regexp.MustCompile(`[a-z]+`)
	for _, word := range letters.FindAllString(strings.ToLower(sources.String()), -1) {
		said[word] = true
	}
	german, _ := Open("de", "")
	for _, tag := range Tags[1:] {
		language, err := Open(tag, "") // which also holds each placeholder against the English
		if err != nil {
			t.Fatal(err)
		} else if !slices.Equal(slices.Sorted(maps.Keys(language.phrases)), slices.Sorted(maps.Keys(german.phrases))) {
			t.Errorf("%s.toml has other phrases than de.toml", tag)
		}
	}
	for english := range german.phrases {
		if i := slices.IndexFunc(letters.FindAllString(strings.ToLower(english), -1), func(word string) bool { return !said[word] }); i >= 0 {
			t.Errorf("nothing says %q", english)
		}
	}
}
