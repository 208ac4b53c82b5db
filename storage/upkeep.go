package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"navtrial/internal/files/atomicfile"
)

// Finding is the state of one file.
type Finding struct {
	Path   string
	Fault  string // empty if the file is sound
	Sound  int    // chunks or documents
	KeptAs string // where the damaged original was set aside, if it was
}

// Files lists the store's files, the documents' first and then the lines' from the oldest.
func (s Store) Files() ([]string, error) {
	var paths []string
	if _, err := os.Stat(filepath.Join(s.Dir, documentsFile)); err == nil {
		paths = append(paths, filepath.Join(s.Dir, documentsFile))
	}
	segments, err := s.segments()
	for _, own := range segments {
		paths = append(paths, own.path)
	}
	return paths, err
}

// SetAside lists the damaged originals that Mend has kept.
func (s Store) SetAside() (paths []string) {
	entries, _ := os.ReadDir(filepath.Join(s.Dir, damagedFolder))
	for _, entry := range entries {
		paths = append(paths, filepath.Join(s.Dir, damagedFolder, entry.Name()))
	}
	return paths
}

// Check reads all of one of the store's files and changes nothing.
func (s Store) Check(path string) (Finding, error) {
	frames, damage, err := readFrames(path, nil, nil)
	return Finding{Path: path, Fault: damage, Sound: len(frames)}, err
}

// Mend checks one of the store's files. A damaged one is set aside and replaced by all that is sound in it.
func (w *Writer) Mend(path string) (Finding, error) {
	frames, damage, err := readFrames(path, nil, nil)
	finding := Finding{Path: path, Fault: damage, Sound: len(frames)}
	if damage == "" {
		return finding, err
	}
	original, err := os.ReadFile(path)
	if err != nil {
		return finding, err
	}
	// A copy, so that a power cut at any moment leaves a file under the old name.
	aside := filepath.Join(w.store.Dir, damagedFolder, fmt.Sprintf("%s.%d", filepath.Base(path), time.Now().UnixNano()))
	if err := errors.Join(atomicfile.MakeFolder(filepath.Dir(aside)), atomicfile.Write(aside, original, 0o644)); err != nil {
		return finding, err
	}
	if err := createFile(path, frames); err != nil {
		os.Remove(aside)
		return finding, err
	}
	finding.KeptAs = aside
	if w.store.OnDamage != nil {
		w.store.OnDamage(path, damage)
	}
	return finding, nil
}

// Retention says which lines may go. A zero bound is none.
type Retention struct {
	BeforeMs int64 // lines stamped before this
	MaxBytes int64 // the oldest lines, while the store is larger
	Keep     []Span
}

// Prune removes files of lines, oldest first, and what a power cut left half made. It never removes the
// newest file, a document, or a file that touches a span to keep.
func (w *Writer) Prune(r Retention) (removed int, err error) {
	for _, folder := range []string{"", linesFolder, damagedFolder} {
		parts, _ := filepath.Glob(filepath.Join(w.store.Dir, folder, partPattern))
		for _, part := range parts {
			if info, err := os.Stat(part); err == nil && time.Since(info.ModTime()).Abs() > time.Hour {
				os.Remove(part)
			}
		}
	}
	if r.BeforeMs == 0 && r.MaxBytes == 0 {
		return 0, nil
	}
	segments, err := w.store.segments()
	sizes, total := make([]int64, len(segments)), int64(0)
	for i, own := range segments {
		if info, err := os.Stat(own.path); err == nil {
			sizes[i], total = info.Size(), total+info.Size()
		}
	}
	for i := 0; i < len(segments)-1 && err == nil; i++ {
		old := segments[i].firstMs+segmentMs < r.BeforeMs
		if !old && (r.MaxBytes == 0 || total <= r.MaxBytes) || slices.ContainsFunc(r.Keep, func(span Span) bool { return span.touches(segments, i) }) {
			continue
		}
		if err = os.Remove(segments[i].path); err == nil || errors.Is(err, fs.ErrNotExist) {
			removed, total, err = removed+1, total-sizes[i], nil
		}
	}
	return removed, err
}
