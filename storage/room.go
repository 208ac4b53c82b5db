package storage

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"navtrial/internal/files/atomicfile"
)

// Retention says which lines may go. A zero bound is none.
type Retention struct {
	BeforeMs int64 // lines stamped before this
	MaxBytes int64 // the oldest lines, while the store is larger
	Keep     []Span

	FreeBytes int64 // the oldest lines, while the disk has less room than this
	// KeepIfRoom goes only for the sake of a size, and only when nothing else can.
	KeepIfRoom []Span
}

// Prune removes files of lines, oldest first, and what a power cut left half made. It never removes the
// newest file, a document, or a file that touches a span to keep.
func (w *Writer) Prune(r Retention) (removed int, err error) {
	w.removeParts()
	if r.BeforeMs == 0 && r.MaxBytes == 0 && r.FreeBytes == 0 {
		return 0, nil
	}
	segments, err := w.store.segments()
	var names []Document
	due := w.due(segments, r)
	for _, path := range due {
		names = append(names, Document{Name: prunedPrefix + filepath.Base(path)})
	}
	// A full disk takes no note before it has room.
	unnoted := w.AddDocuments(names) != nil
	for i := 0; i < len(due) && err == nil; i++ {
		if err = os.Remove(due[i]); err == nil || errors.Is(err, fs.ErrNotExist) {
			removed, err = removed+1, nil
		}
	}
	if unnoted && removed > 0 {
		err = errors.Join(err, w.AddDocuments(names))
	}
	return removed, err
}

func (w *Writer) removeParts() {
	for _, folder := range []string{"", linesFolder, damagedFolder, spareFolder} {
		parts, _ := filepath.Glob(filepath.Join(w.store.Dir, folder, partPattern))
		for _, part := range parts {
			if info, err := os.Stat(part); err == nil && time.Since(info.ModTime()).Abs() > time.Hour {
				os.Remove(part)
			}
		}
	}
}

// due is the files that are to go.
func (w *Writer) due(segments []segment, r Retention) (paths []string) {
	sizes, excess := make([]int64, len(segments)), -r.MaxBytes
	for i, own := range segments {
		if info, err := os.Stat(own.path); err == nil {
			sizes[i], excess = info.Size(), excess+info.Size()
		}
	}
	if r.MaxBytes == 0 {
		excess = 0
	}
	if free, total := w.store.Space(); total > 0 && r.FreeBytes > 0 {
		excess = max(excess, r.FreeBytes-int64(free))
	}
	for _, lastResort := range []bool{false, true} {
		for i := 0; i < len(segments)-1; i++ {
			touches := func(span Span) bool { return span.touches(segments, i) }
			old := segments[i].firstMs+segmentMs < r.BeforeMs && !lastResort
			if (old || excess > 0) && !slices.ContainsFunc(r.Keep, touches) && slices.ContainsFunc(r.KeepIfRoom, touches) == lastResort {
				paths, excess = append(paths, segments[i].path), excess-sizes[i]
			}
		}
	}
	return paths
}

const (
	reserveFile = "reserve"
	// reserveBytes is some hours of a usual trial.
	reserveBytes = 64 << 20
	// A disk with more room than roomyBytes needs no reserve yet.
	roomyBytes = 4 << 30
)

// Reserve takes room that Release can give back, once the disk is less than roomy. It may be called beside a Writer.
func (s Store) Reserve() error {
	free, total := s.Space()
	size, path := min(reserveBytes, total/16), filepath.Join(s.Dir, reserveFile)
	if total == 0 || free > roomyBytes || free < 2*size || exists(path) {
		return nil
	}
	file, err := os.CreateTemp(s.Dir, partPattern)
	if err != nil {
		return err
	}
	_, err = io.CopyN(file, rand.Reader, int64(size)) // which no file system compresses
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		os.Remove(file.Name())
		return err
	}
	return atomicfile.Commit(file.Name(), path)
}

// Release gives the reserve to a full disk, and reports whether there was one.
func (s Store) Release() bool { return os.Remove(filepath.Join(s.Dir, reserveFile)) == nil }
