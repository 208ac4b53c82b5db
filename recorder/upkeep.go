package recorder

import (
	"context"
	"path/filepath"
	"time"

	"navtrial/internal/words"
	"navtrial/storage"
)

const (
	spaceEvery     = 10 * time.Second
	spacesPerPrune = 60
	// lowSpaceBytes is several days of a usual trial.
	lowSpaceBytes = 1 << 30
	// checkedAtStart is how many of the newest files are checked: a power cut can only have hit those.
	checkedAtStart = 2
)

// keepHouse watches the disk, and mends and prunes the store.
func (r *Recorder) keepHouse(ctx context.Context) {
	files, _ := r.store.Files()
	for _, path := range files[max(0, len(files)-checkedAtStart):] {
		if finding, _ := r.store.Check(path); finding.Fault != "" {
			r.damaged(path, finding.Fault)
		}
	}
	for round := 0; ctx.Err() == nil; round++ {
		free, total := r.store.Space()
		r.alarms.freeBytes.Store(free)
		r.alarms.set("space", spaceAlarm(free, total))
		if round%spacesPerPrune == 0 {
			r.prune(ctx)
		}
		sleep(ctx, spaceEvery)
	}
}

func spaceAlarm(freeBytes, totalBytes uint64) error {
	if totalBytes == 0 || freeBytes >= min(lowSpaceBytes, totalBytes/4) {
		return nil
	}
	const stepMB = 50 // so that the text, and with it the log, changes seldom
	return words.Error("disk-nearly-full", "free_mb", (freeBytes/1e6/stepMB+1)*stepMB)
}

// damaged has a damaged file set aside and replaced by what is sound in it.
func (r *Recorder) damaged(path, fault string) {
	r.alarms.raise("damage "+path, "stored-file-damaged", "name", filepath.Base(path), "fault", fault)
	select {
	case r.spool.chores <- func(d disk) { d.Mend(path) }:
	default:
	}
}

func (r *Recorder) prune(ctx context.Context) {
	retention := storage.Retention{MaxBytes: int64(r.config.MaxGB * 1e9)}
	if r.config.KeepDays > 0 {
		retention.BeforeMs = r.nowMs() - int64(r.config.KeepDays*86400e3)
	}
	keep, known := r.linesToKeep(ctx)
	if retention.Keep = keep; !known {
		retention = storage.Retention{}
	}
	select {
	case <-ctx.Done():
	case r.spool.chores <- func(d disk) {
		if removed, err := d.Prune(retention); err != nil || removed > 0 {
			r.log.Info().Err(err).Int("files", removed).Msg("removed old lines")
		}
	}:
	}
}

// linesToKeep is the lines of every run, and those that may still hold one.
func (r *Recorder) linesToKeep(ctx context.Context) (keep []storage.Span, known bool) {
	if r.config.KeepDays == 0 && r.config.MaxGB == 0 {
		return nil, false
	}
	<-r.book.loaded
	current := storage.Whole(r.recording)
	if r.onLoop(ctx, func() { current.FromMs = r.judge.unjudgedFromMs() - runUpMs }) != nil {
		return nil, false
	}
	unjudged, err := r.unjudgedRecordings()
	for _, recording := range unjudged {
		keep = append(keep, storage.Whole(recording))
	}
	for _, e := range r.Runs() {
		for _, revision := range e {
			keep = append(keep, revision.Lines())
		}
	}
	r.book.mu.Lock()
	defer r.book.mu.Unlock()
	return append(keep, current), err == nil && !r.book.partial
}
