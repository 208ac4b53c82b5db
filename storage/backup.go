package storage

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
)

// Copied is what a backup holds.
type Copied struct {
	Documents, Files int
	Written          int // files of lines that it did not have, or not whole
}

// CopyTo makes another folder a store with all that this one has now, and reads each file back. The folder
// is new, or an earlier copy. The documents are read first and written last, so that each run in the copy has its lines.
func (s Store) CopyTo(dir string) (copied Copied, err error) {
	to, err := NewWriter(Store{Dir: dir})
	if err != nil {
		return copied, err
	}
	defer to.Close()
	own, err := s.readStock("")
	there, thereErr := to.store.readStock("")
	segments, listErr := s.segments()
	if err = cmp.Or(explainWrite(dir, to.hold()), err, thereErr, listErr); err != nil {
		return copied, err
	} else if own.lacks(segments) {
		return copied, fmt.Errorf("%s has lost documents; run `navtrial check` first", s.Dir)
	} else if slices.ContainsFunc(there.frames, func(f frame) bool { return !holds(own.frames, string(f.key())) }) {
		return copied, fmt.Errorf("%s holds records that this logger lacks, so it is another's or was recorded into; choose an empty folder", dir)
	}
	for _, source := range segments {
		frames, err := s.read(source.path, nil, nil)
		if err != nil {
			return copied, err
		} else if len(frames) == 0 { // it has just been pruned, or nothing in it is sound
			continue
		}
		written, err := copyFrames(filepath.Join(dir, linesFolder, filepath.Base(source.path)), frames)
		if err != nil {
			return copied, explainWrite(dir, err)
		} else if copied.Files++; written {
			copied.Written++
		}
	}
	for _, path := range to.store.documentPaths() {
		if _, err := copyFrames(path, own.frames); err != nil {
			return copied, explainWrite(dir, err)
		}
	}
	copied.Documents = len(own.frames)
	return copied, nil
}

// copyFrames makes a file hold some frames, unless it does. It keeps those that the original has lost since the last copy.
func copyFrames(path string, frames []frame) (written bool, err error) {
	there, damage, err := readFrames(path, nil, nil)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false, err
	}
	frames = inOrder(slices.Concat(frames, there))
	same := func() bool {
		return err == nil && damage == "" && slices.EqualFunc(there, frames, func(a, b frame) bool { return bytes.Equal(a, b) })
	}
	if same() {
		return false, nil
	} else if err := createFile(path, frames); err != nil {
		return false, err
	}
	if there, damage, err = readFrames(path, nil, nil); !same() {
		return true, cmp.Or(err, fmt.Errorf("%s does not read back as it was written; take another disk", path))
	}
	return true, nil
}
