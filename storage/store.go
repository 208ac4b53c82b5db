// Package storage keeps raw lines and documents in bbolt files. docs/storage.md gives the format.
package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	documentsFile = "runs.db"
	spareFolder   = "spare"
	linesFolder   = "lines"
	damagedFolder = "damaged"
)

// Store reads a data folder, whether or not a daemon is writing to it.
type Store struct {
	Dir string
	// OnDamage, if set, hears of each damaged file that is read. What is sound in it is still returned.
	OnDamage func(path, fault string)
}

func (s Store) read(path string, prefix []byte, wanted func(key []byte) bool) ([]frame, error) {
	frames, damage, err := readFrames(path, prefix, wanted)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if damage != "" && s.OnDamage != nil {
		s.OnDamage(path, damage)
	}
	return frames, err
}

// segment is one file of lines. A recording is all that one start of the daemon stored.
type segment struct {
	path       string
	recording  int64
	firstChunk uint32
	firstMs    int64
}

const segmentName = "%012d-%010d-%d.db"

func (s Store) segments() ([]segment, error) {
	entries, err := os.ReadDir(filepath.Join(s.Dir, linesFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var segments []segment
	for _, entry := range entries {
		if own, ok := parseSegmentName(entry.Name()); ok {
			own.path = filepath.Join(s.Dir, linesFolder) + string(filepath.Separator) + entry.Name()
			segments = append(segments, own)
		}
	}
	return segments, nil
}

func parseSegmentName(name string) (s segment, ok bool) {
	stem, isDB := strings.CutSuffix(name, ".db")
	recording, rest, _ := strings.Cut(stem, "-")
	chunk, firstMs, _ := strings.Cut(rest, "-")
	var first, second error
	firstChunk, _ := strconv.ParseUint(chunk, 10, 32)
	s.firstChunk = uint32(firstChunk)
	s.recording, first = strconv.ParseInt(recording, 10, 64)
	s.firstMs, second = strconv.ParseInt(firstMs, 10, 64)
	return s, isDB && first == nil && second == nil
}

// Recordings lists the numbers of the stored recordings, oldest first.
func (s Store) Recordings() ([]int64, error) {
	segments, err := s.segments()
	recordings := make([]int64, len(segments))
	for i, own := range segments {
		recordings[i] = own.recording
	}
	return slices.Compact(recordings), err
}

// Recording reports whether a daemon holds the folder.
func (s Store) Recording() bool {
	lock, err := lockFolder(s.Dir)
	if lock != nil {
		lock.Close()
	}
	return errors.Is(err, ErrInUse)
}

// Space is the free and the whole size of the disk in bytes; both are 0 where the system does not tell.
func (s Store) Space() (freeBytes, totalBytes uint64) { return space(s.Dir) }

func explainWrite(dir string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write to %s: %w", dir, err)
}
