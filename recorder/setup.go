package recorder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"navtrial/configs"
	"navtrial/internal/files/atomicfile"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
)

// setup is the trial file as it was last read.
type setup struct {
	reading sync.Mutex // held across the disk

	mu      sync.Mutex
	file    configs.TrialFile
	problem error
}

// Trial is the trial file, and why it cannot be used if it cannot.
func (r *Recorder) Trial() (configs.TrialFile, error) {
	r.setup.mu.Lock()
	defer r.setup.mu.Unlock()
	return r.setup.file, r.setup.problem
}

func (r *Recorder) readTrial() configs.TrialFile {
	file, err := configs.LoadTrial(r.config.TrialPath)
	r.setup.mu.Lock()
	defer r.setup.mu.Unlock()
	if err != nil && fmt.Sprint(r.setup.problem) != err.Error() {
		r.log.Warn().Msgf("recording without judging: %v", err)
	}
	r.setup.file, r.setup.problem = file, err
	return file
}

// refreshTrial reads the file, and puts it into force if it has changed.
func (r *Recorder) refreshTrial(ctx context.Context) error {
	before, _ := r.Trial()
	file := r.readTrial()
	if file.Text == before.Text && (file.Trial == nil) == (before.Trial == nil) {
		return nil
	}
	r.log.Info().Bool("usable", file.Trial != nil).Msg("the trial file has changed")
	defer r.hub.publish(result.EventChanged, "trial")
	defer r.noteSetUp(ctx)
	return r.onLoop(ctx, func() { r.judge.adopt(file) })
}

// watchTrial reads the file when it looks changed, and now and then all the same, for the river's line.
func (r *Recorder) watchTrial(ctx context.Context) {
	const looksPerReading = 10
	var last fs.FileInfo
	r.setup.reading.Lock()
	r.noteSetUp(ctx)
	r.setup.reading.Unlock()
	for look := 0; ctx.Err() == nil; look++ {
		info, _ := os.Stat(r.config.TrialPath)
		if info == nil || last == nil || !info.ModTime().Equal(last.ModTime()) || info.Size() != last.Size() || look%looksPerReading == 0 {
			r.setup.reading.Lock()
			r.refreshTrial(ctx)
			r.setup.reading.Unlock()
		}
		last = info
		sleep(ctx, time.Second)
	}
}

// TrialPath is where the trial file lies.
func (r *Recorder) TrialPath() string { return r.config.TrialPath }

// EditTrial replaces the trial file with what edit makes of its text, and puts it into force.
func (r *Recorder) EditTrial(ctx context.Context, edit func(text string) (string, error)) error {
	r.setup.reading.Lock()
	defer r.setup.reading.Unlock()
	return r.editTrial(ctx, edit)
}

func (r *Recorder) editTrial(ctx context.Context, edit func(text string) (string, error)) error {
	text, err := configs.ReadTrialText(r.config.TrialPath)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if text, err = edit(text); err != nil {
		return err
	}
	path, mode := r.config.TrialPath, fs.FileMode(0o664)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Stat(path); err == nil {
		mode = info.Mode().Perm()
	}
	if err := atomicfile.Write(path, []byte(text), mode); err != nil {
		return refusal.Storage.Error("file-unsaved", "path", path, "cause", cause(err))
	}
	return r.refreshTrial(context.WithoutCancel(ctx))
}
