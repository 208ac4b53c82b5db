package storage

import (
	"cmp"
	"errors"
	"fmt"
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
	segments, err := w.store.segments()
	i := slices.IndexFunc(segments, func(s segment) bool { return filepath.Base(s.path) == filepath.Base(path) })
	var lost []Document
	if i >= 0 {
		for _, loss := range gaps(segments, i, frames) {
			lost = append(lost, loss.document())
		}
	}
	healed, commitErr := w.commitDocuments(lost)
	if err = cmp.Or(err, commitErr); err == nil && i >= 0 {
		finding.KeptAs, err = w.replace(path, damage, frames)
	} else if own := slices.IndexFunc(healed, func(f Finding) bool { return f.Path == filepath.Clean(path) }); own >= 0 {
		finding = healed[own]
	}
	return finding, err
}

// replace sets a damaged file aside, and makes a new one in its place.
func (w *Writer) replace(path, damage string, frames []frame) (keptAs string, err error) {
	original, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	// A copy, so that a power cut at any moment leaves a file under the old name.
	aside := filepath.Join(w.store.Dir, damagedFolder, fmt.Sprintf("%s.%d", filepath.Base(path), time.Now().UnixNano()))
	if err := errors.Join(atomicfile.MakeFolder(filepath.Dir(aside)), atomicfile.Write(aside, original, 0o644)); err != nil {
		return "", err
	}
	if err := createFile(path, frames); err != nil {
		os.Remove(aside)
		return "", err
	}
	if w.store.OnDamage != nil {
		w.store.OnDamage(path, damage)
	}
	return aside, nil
}
