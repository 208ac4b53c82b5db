package recorder

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"navtrial/internal/model/result"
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
	for round, urgent := 0, true; ctx.Err() == nil; round++ {
		free, total := r.store.Space()
		r.alarms.freeBytes.Store(free)
		r.alarms.set("space", spaceAlarm(free, total))
		r.store.Reserve()
		if urgent || round%spacesPerPrune == 0 || free < leastFreeBytes(total) {
			r.prune(ctx, leastFreeBytes(total))
			r.takeStock(ctx)
		}
		select {
		case <-r.spool.full:
			if urgent = true; r.store.Release() {
				r.alarms.raise("reserve", "reserve-released")
			}
		case <-r.mended:
			urgent = true
		case <-time.After(spaceEvery):
			urgent = false
		case <-ctx.Done():
		}
		if free, total := r.store.Space(); spaceAlarm(free, total) == nil {
			r.alarms.set("reserve", nil)
		}
	}
}

// leastFreeBytes is what max_size_gb keeps free on a disk that is too small for that size, or is filled by others.
func leastFreeBytes(totalBytes uint64) uint64 { return min(256<<20, totalBytes/8) }

// takeStock looks for what the store has lost.
func (r *Recorder) takeStock(ctx context.Context) {
	select {
	case <-r.history.opened:
	case <-ctx.Done():
		return
	}
	now := r.history.now()
	losses, err := r.store.Losses(slices.DeleteFunc(now.Lines(), func(span storage.Span) bool { return span.Recording == r.recording }))
	if err != nil || !now.whole {
		return
	}
	if !slices.Equal(losses, now.Losses) {
		r.history.setLosses(losses)
		r.hub.publish(result.EventChanged, "runs")
	}
	r.alarmOfLosses()
}

// alarmOfLosses tells of each loss until the trials that it bears on have acknowledged it. A file of lines that no run needs is named at one start.
func (r *Recorder) alarmOfLosses() {
	now := r.history.now()
	var standing []storage.Loss
	if shelf, err := now.Shelve(now.file, time.Time{}); err == nil {
		for _, t := range shelf.Trials {
			standing = append(standing, shelf.Unacknowledged(t)...)
		}
	}
	var files []string
	for _, loss := range now.Losses {
		if slices.Contains(standing, loss) {
			files = append(files, loss.File)
		}
		if loss.Missing && !r.searcher.hasSearched(loss.Name) {
			if r.markSearched(storage.Document{Name: searchedPrefix + loss.Name}); !slices.Contains(standing, loss) {
				r.alarms.raise("missing", "stored-file-missing", "name", loss.File)
			}
		}
	}
	if files = slices.Compact(files); len(files) == 0 {
		r.alarms.set("losses", nil)
	} else {
		r.alarms.raise("losses", "losses-stand", "files", files)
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
	case r.spool.chores <- func(d disk) { d.Mend(path); nudge(r.mended) }:
	default:
	}
}

func (r *Recorder) prune(ctx context.Context, freeBytes uint64) {
	retention, known := r.linesToKeep(ctx)
	if known && r.config.KeepDays > 0 {
		retention.BeforeMs = r.nowMs() - int64(r.config.KeepDays*86400e3)
	}
	if known && r.config.MaxGB > 0 {
		retention.MaxBytes, retention.FreeBytes = int64(r.config.MaxGB*1e9), int64(freeBytes)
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

// linesToKeep is the lines of every run, and as long as there is room those that may still hold one.
func (r *Recorder) linesToKeep(ctx context.Context) (keep storage.Retention, known bool) {
	if r.config.KeepDays == 0 && r.config.MaxGB == 0 {
		return keep, false
	}
	await(r.history.opened)
	current := storage.Whole(r.recording)
	if r.onLoop(ctx, func() { current.FromMs = r.judge.unjudgedFromMs() - runUpMs }) != nil {
		return keep, false
	}
	now := r.history.now()
	shelf, shelfErr := now.Shelve(now.file, time.Time{})
	recordings, err := r.store.Recordings()
	if err != nil || shelfErr != nil || !now.whole {
		return keep, false
	}
	keep.Keep = append(now.Lines(), current)
	for _, recording := range recordings {
		if slices.ContainsFunc(now.Losses, func(l storage.Loss) bool { return recording <= l.Recording && !r.searcher.hasSearched(l.Name) }) {
			keep.Keep = append(keep.Keep, storage.Whole(recording))
		} else if recording != r.recording && !r.searcher.has(judgedDocument(recording).Name) {
			keep.KeepIfRoom = append(keep.KeepIfRoom, storage.Whole(recording))
		}
		for _, backlog := range shelf.Backlogs() {
			if span, has := backlog.In(recording); has && !r.searcher.hasSearched(backlog.Key) {
				keep.KeepIfRoom = append(keep.KeepIfRoom, span)
			}
		}
	}
	return keep, true
}
