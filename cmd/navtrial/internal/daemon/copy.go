package daemon

import (
	"cmp"
	"context"
	"os"
	"slices"
	"time"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
	"navtrial/paperwork"
)

const copyEvery = time.Second

// keepCopies gives the second disk each run file that it lacks, also when it is plugged in later.
func (d *Daemon) keepCopies(ctx context.Context) {
	to := &secondDisk{own: Folder{d.config.CopyDir}, socket: os.Getenv(copierVariable)}
	defer to.hangUp()
	for {
		wait, alarm := copyEvery, error(nil)
		if err := d.copyRuns(ctx, to); err != nil {
			wait, alarm = 5*copyEvery, words.Error("runs-not-copied", "cause", err)
		}
		d.AlarmOf("copy", alarm)
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

func (d *Daemon) copyRuns(ctx context.Context, to *secondDisk) error {
	there, err := to.list()
	if err != nil {
		return err
	}
	var faults []error
	exporter := d.exporter.Checking(func(f finding.Finding) { d.AlarmOf("unsound", words.Refusal(finding.List{f})) })
	for _, e := range slices.Backward(d.Runs()) {
		if _, copied := slices.BinarySearch(there, paperwork.RunFileName(e)); copied || ctx.Err() != nil {
			continue
		}
		if file, err := exporter.RunFile(e); err != nil {
			faults = append(faults, err)
		} else if err := to.add(file); err != nil {
			return err
		}
	}
	return cmp.Or(faults...)
}
