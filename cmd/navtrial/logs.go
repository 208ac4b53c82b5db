package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"navtrial/cmd/navtrial/internal/sheets"
	"navtrial/internal/model/trial"
	"navtrial/sensors"
)

// longLogBytes takes long enough to be worth a progress bar.
const longLogBytes = 8 << 20

// withLogs opens logs for the length of a call, and shows the progress through long ones.
func withLogs(names []string, t *trial.Trial, showProgress bool, use func([]*sensors.Log) error) error {
	files, totalBytes := make([]*os.File, len(names)), int64(0)
	for i, name := range names {
		file, size, err := openInput(name)
		if err != nil {
			return err
		}
		defer file.Close()
		files[i], totalBytes = file, totalBytes+size
	}
	progress, finish := io.Discard, func() error { return nil }
	if showProgress && totalBytes > longLogBytes && term.IsTerminal(int(os.Stderr.Fd())) {
		bar := progressbar.NewOptions64(totalBytes, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionShowBytes(true),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetDescription("reading"))
		progress, finish = bar, bar.Finish
	}
	logs := make([]*sensors.Log, len(names))
	for i, file := range files {
		log, done, err := sheets.OpenLog(names[i], io.TeeReader(file, uncounted{progress}), t)
		if err != nil {
			return err
		}
		defer done()
		logs[i] = log
	}
	err := use(logs)
	finish()
	for _, log := range logs {
		if warning := log.Warning(); warning != "" {
			tell("%s", warning)
		}
	}
	return err
}

// uncounted keeps a progress bar's complaint, as about a file that has grown, from ending the reading.
type uncounted struct{ io.Writer }

func (u uncounted) Write(p []byte) (int, error) {
	u.Writer.Write(p)
	return len(p), nil
}

// openInput opens a file, or standard input for "-".
func openInput(name string) (file *os.File, size int64, err error) {
	if name == "-" {
		return os.Stdin, 0, nil
	}
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, 0, fmt.Errorf("%s does not exist; check the name", name)
	case err != nil:
		return nil, 0, err
	case info.IsDir():
		return nil, 0, fmt.Errorf("%s is a folder; name the files in it", name)
	}
	file, err = os.Open(name)
	return file, info.Size(), err
}

// expanded fills in * and ?, as a Windows shell does not.
func expanded(names []string) (all []string) {
	for _, name := range names {
		matches, _ := filepath.Glob(name)
		if _, err := os.Stat(name); err == nil || len(matches) == 0 {
			matches = []string{name}
		}
		all = append(all, matches...)
	}
	return all
}
