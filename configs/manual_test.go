package configs

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"navtrial/internal/files/settings"
	"navtrial/internal/model/trial"
)

func TestTheManualNamesEverySetting(t *testing.T) {
	manual, _ := os.ReadFile("../docs/settings.md")
	var check func([]settings.Field)
	check = func(fields []settings.Field) {
		for _, f := range fields {
			if check(f.Fields); !regexp.MustCompile("[`[]" + f.Key + "[]`]").Match(manual) {
				t.Errorf("%s is missing", f.Key)
			}
		}
	}
	check(append(settings.Describe(trial.Trial{}), settings.Describe(loggerFile{})...))
}

func TestEveryExampleLoads(t *testing.T) {
	uncommented := regexp.MustCompile(`(?m)^# (\[|\w+ = )`)
	packaged, _ := os.ReadFile("../systemd/logger.toml")
	loggers := []string{string(packaged), uncommented.ReplaceAllString(ExampleLogger, "$1")}
	trials := []string{uncommented.ReplaceAllString(ExampleTrial, "$1")}
	for _, page := range []string{"settings", "wiring"} {
		text, _ := os.ReadFile("../docs/" + page + ".md")
		for _, block := range strings.Split(string(text), "```") {
			if example, is := strings.CutPrefix(block, "toml\n# logger.toml"); is {
				loggers = append(loggers, example)
			} else if example, is := strings.CutPrefix(block, "toml\n# trial.toml"); is {
				trials = append(trials, ExampleTrial+example)
			}
		}
	}
	if len(loggers) < 4 || len(trials) < 5 {
		t.Errorf("only %d and %d examples were found", len(loggers), len(trials))
	}
	for _, text := range loggers {
		path := filepath.Join(t.TempDir(), "logger.toml")
		os.WriteFile(path, []byte(text), 0o644)
		if _, err := LoadLogger(path); err != nil {
			t.Error(err)
		}
	}
	for _, text := range trials {
		if _, err := ParseTrial("example", text); err != nil {
			t.Error(err)
		}
	}
}
