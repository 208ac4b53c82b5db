package configs

import (
	"errors"
	"net"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"navtrial/internal/files/settings"
	"navtrial/sensors"
)

const maxSources = 32

// Logger is a checked logger.toml, with its paths made absolute.
type Logger struct {
	DataDir   string
	Listen    string
	TrialPath string
	Sources   []sensors.Source
	CopyDir   string  // for a second copy of each run; may be empty
	KeepDays  float64 // of lines outside runs; 0 is for ever
	MaxGB     float64 // likewise

	// SourcesPath is the file of the sources that are added on the page. If it is empty, none can be.
	SourcesPath string
	// LeftOut says what is wrong with each [[source]] that OpenLogger passed over.
	LeftOut []string
}

type loggerFile struct {
	DataDir string        `toml:"data_dir" default:"data"`
	Listen  string        `toml:"listen" default:"127.0.0.1:8183"`
	Trial   string        `toml:"trial" default:"trial.toml"`
	Sources []sourceEntry `toml:"source"`

	CopyDir  string  `toml:"copy_dir"`
	KeepDays float64 `toml:"keep_days" range:"1 36500"`
	MaxGB    float64 `toml:"max_size_gb" range:"0.05 100000"`
}

// LoadLogger reads and checks a logger file.
func LoadLogger(path string) (Logger, error) {
	text, _, err := settings.ReadFile(path)
	if err != nil {
		return Logger{}, explainMissing(path, err)
	}
	return parseLogger(path, text)
}

// OpenLogger is LoadLogger, except that a wrong [[source]] does not keep the others from being recorded.
func OpenLogger(path string) (logger Logger, err error) {
	text, _, err := settings.ReadFile(path)
	if err != nil {
		return Logger{}, explainMissing(path, err)
	}
	leftOut, err := withoutWrongSources(text, func(text string) (err error) {
		logger, err = parseLogger(path, text)
		return err
	})
	logger.LeftOut = leftOut
	return logger, err
}

var (
	anyHeading    = regexp.MustCompile(`^\s*\[`)
	sourceHeading = regexp.MustCompile(`(?i)^\s*\[+\s*source`)
)

// withoutWrongSources blanks each block that parse finds fault with, until it finds none or one elsewhere.
func withoutWrongSources(text string, parse func(text string) error) (leftOut []string, err error) {
	lines := strings.Split(text, "\n")
	for len(leftOut) <= 2*maxSources {
		problems, located := errors.AsType[settings.Problems](parse(strings.Join(lines, "\n")))
		if !located {
			break
		}
		start := min(problems[0].Line, len(lines)) - 1
		for start >= 0 && !anyHeading.MatchString(lines[start]) {
			start--
		}
		if start < 0 || !sourceHeading.MatchString(lines[start]) {
			break
		}
		for lines[start], start = "", start+1; start < len(lines) && !anyHeading.MatchString(lines[start]); start++ {
			lines[start] = ""
		}
		leftOut = append(leftOut, problems[:1].Error())
	}
	return leftOut, parse(strings.Join(lines, "\n"))
}

func parseLogger(path, text string) (Logger, error) {
	d, err := settings.Parse(path, text)
	if err != nil {
		return Logger{}, err
	}
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return Logger{}, err
	}
	var file loggerFile
	d.Bind(&file)
	logger := Logger{DataDir: within(folder, file.DataDir), Listen: file.Listen, TrialPath: within(folder, file.Trial),
		KeepDays: file.KeepDays, MaxGB: file.MaxGB}
	if file.CopyDir != "" {
		logger.CopyDir = within(folder, file.CopyDir)
	}
	checkAddress(d, "listen", file.Listen, "127.0.0.1:8183")
	logger.Sources, logger.SourcesPath = checkSources(d, folder, file.Sources, nil), filepath.Join(logger.DataDir, "sources.toml")
	return logger, d.Err()
}

func within(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

func checkAddress(d *settings.Document, key, address, example string) {
	_, port, _ := net.SplitHostPort(address)
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		d.Wrong(key, "address-unfit", "address", address, "example", example)
	}
}

// LoggerBesideItsData is a logger file as it must read in a folder that also holds the store and trial.toml.
func LoggerBesideItsData(path string) (string, error) {
	text, _, err := settings.ReadFile(path)
	if err != nil {
		return "", err
	}
	// An entry that is added at the top can stand under no table.
	text, err = settings.Edit(path, text, settings.Describe(loggerFile{}), settings.Change{Values: map[string]string{"data_dir": "", "trial": ""}})
	return "data_dir = \".\"\ntrial = \"trial.toml\"\n\n" + text, err
}
