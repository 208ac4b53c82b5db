package configs

import (
	"fmt"
	"net"
	"path/filepath"
	"strconv"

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
	if len(file.Sources) > maxSources {
		d.Problemf("source", "has %d entries; at most %d are allowed", len(file.Sources), maxSources)
	}
	taken := map[string]bool{}
	for i, entry := range file.Sources {
		key := fmt.Sprintf("source[%d]", i)
		switch {
		case !sensors.ValidSourceName(entry.Name):
			d.Problemf(key+".name", "= %q cannot stand in a log; use 1 to 32 letters, digits, '-', '_' or '.'", entry.Name)
		case entry.Name == sensors.CrewSource || entry.Name == sensors.NoteSource || taken[entry.Name]:
			d.Problemf(key+".name", "= %q is taken; give each source its own name", entry.Name)
		}
		if entry.Device != "" {
			entry.Device = within(folder, entry.Device)
		}
		if taken[entry.Device] && entry.Device != "" {
			d.Problemf(key+".device", "= %q is read by another source; one source takes every sentence on a port", file.Sources[i].Device)
		}
		taken[entry.Name], taken[entry.Device] = true, true
		logger.Sources = append(logger.Sources, entry.source(d, key))
	}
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
		d.Problemf(key, "= %q is not an address and a port; write one such as %q", address, example)
	}
}
