package daemon

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"navtrial/paperwork"
)

const copyEvery = time.Second

// keepCopies gives the second disk each run file that it lacks, also when it is plugged in later.
func (d *Daemon) keepCopies(ctx context.Context) {
	for {
		wait, alarm := copyEvery, ""
		if err := d.copyRuns(ctx); err != nil {
			wait, alarm = 5*copyEvery, fmt.Sprintf("Runs are not being copied: %v.", err)
		}
		d.Alarm("copy", alarm)
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

func (d *Daemon) copyRuns(ctx context.Context) error {
	// The folder is never made: if it is missing, so is the stick.
	there, err := os.ReadDir(d.config.CopyDir)
	if err != nil {
		return fmt.Errorf("%s cannot be read; plug the stick in, and make that folder on it", d.config.CopyDir)
	}
	var faults []error
	for _, e := range slices.Backward(d.Runs()) {
		_, copied := slices.BinarySearchFunc(there, paperwork.RunFileName(e), func(f os.DirEntry, name string) int { return strings.Compare(f.Name(), name) })
		if copied || ctx.Err() != nil {
			continue
		}
		if file, err := d.exporter.RunFile(e); err != nil {
			faults = append(faults, err)
		} else if err := paperwork.Write(d.config.CopyDir, []paperwork.File{file}, false); err != nil {
			return err
		}
	}
	return cmp.Or(faults...)
}
