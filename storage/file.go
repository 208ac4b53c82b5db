package storage

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"navtrial/internal/files/atomicfile"
)

// A file is open only for one transaction, so that other processes can read it between two commits.
const (
	writerPatience = 200 * time.Millisecond
	readerPatience = 10 * time.Second
	// bbolt leaves room for some three chunks in each page that it splits, which would waste half of 4 KiB.
	pageBytes   = 8192
	partPattern = ".navtrial-*.part"
)

var bucketName = []byte("frames")

// errDamaged marks a fault in a file's contents, as against one of the disk or of permissions.
var errDamaged = errors.New("damaged")

// withFile opens a bbolt file for the length of a call. On a damaged file bbolt may panic or fault.
func withFile(path string, readOnly bool, use func(*bolt.DB, *os.File) error) (err error) {
	var file *os.File
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			unlock(file) // bbolt's own state is past trusting, and its mapping would keep the lock
			file.Close()
			err = fmt.Errorf("%w: its pages cannot be followed", errDamaged)
		}
	}()
	options := &bolt.Options{Timeout: writerPatience, ReadOnly: readOnly, PageSize: pageBytes,
		OpenFile: func(name string, flag int, mode os.FileMode) (_ *os.File, err error) {
			file, err = os.OpenFile(name, flag&^os.O_CREATE, mode)
			return file, err
		}}
	if readOnly {
		options.Timeout = readerPatience
	}
	db, err := bolt.Open(path, 0, options)
	switch _, ofDisk := errors.AsType[*fs.PathError](err); {
	case errors.Is(err, bolterrors.ErrTimeout):
		return errors.New("another program holds it; try again")
	case err != nil && file != nil && readOnly && !ofDisk:
		return fmt.Errorf("%w: %v", errDamaged, err)
	case err != nil:
		return err
	}
	db.AllocSize = 2 * pageBytes
	return errors.Join(use(db, file), db.Close())
}

// appendFrames commits frames to an existing file. A key that is there already keeps its value.
func appendFrames(path string, frames []frame) error {
	return withFile(path, false, func(db *bolt.DB, _ *os.File) error {
		return db.Update(func(tx *bolt.Tx) error {
			bucket, err := tx.CreateBucketIfNotExists(bucketName)
			if err != nil {
				return err
			}
			bucket.FillPercent = 1
			for _, f := range frames {
				if bucket.Get(f.key()) != nil {
					continue
				}
				// The sequence counts the frames, so that a reader notices one that is missing.
				if err := errors.Join(bucket.Put(f.key(), f), bucket.SetSequence(bucket.Sequence()+1)); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

// createFile makes a file under another name first, since a power cut can ruin a new one.
func createFile(path string, frames []frame) error {
	if err := atomicfile.MakeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	part, err := atomicfile.Stage(path, nil, 0o644)
	if err != nil {
		return err
	}
	if err := appendFrames(part, frames); err != nil {
		os.Remove(part)
		return err
	}
	return atomicfile.Commit(part, path)
}

// readFrames gives the sound frames whose keys have a prefix and pass a filter, in order of key. If the
// file is damaged it gives all those that a scan of its bytes finds, and says what is wrong.
func readFrames(path string, prefix []byte, wanted func(key []byte) bool) (frames []frame, damage string, err error) {
	keep := func(key []byte) bool { return bytes.HasPrefix(key, prefix) && (wanted == nil || wanted(key)) }
	if err = checkHead(path); err == nil {
		err = withFile(path, true, func(db *bolt.DB, file *os.File) error {
			return db.View(func(tx *bolt.Tx) (err error) {
				frames, err = walk(tx, file, keep)
				return err
			})
		})
	}
	if errors.Is(err, errDamaged) {
		var data []byte
		damage = err.Error()
		data, err = os.ReadFile(path)
		frames = inOrder(slices.DeleteFunc(scanFrames(data), func(f frame) bool { return !keep(f.key()) }))
	}
	for i := 0; i < len(frames) && err == nil; i++ {
		err = frames[i].checkVersion()
	}
	if err != nil {
		return nil, "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	return frames, damage, nil
}

func walk(tx *bolt.Tx, file *os.File, keep func(key []byte) bool) (frames []frame, err error) {
	if info, err := file.Stat(); err != nil || info.Size() < tx.Size() {
		return nil, fmt.Errorf("%w: it is cut off", errDamaged)
	}
	bucket := tx.Bucket(bucketName)
	if bucket == nil || bucket.Root() != 0 && !isTree(file, uint64(bucket.Root()), map[uint64]bool{}) {
		return nil, fmt.Errorf("%w: its index is broken", errDamaged)
	}
	count, cursor := uint64(0), bucket.Cursor()
	var last []byte
	for key, value := cursor.First(); key != nil; key, value = cursor.Next() {
		f := soundFrame(value)
		if count++; f == nil || !bytes.Equal(f.key(), key) || bytes.Compare(key, last) <= 0 {
			return nil, fmt.Errorf("%w: entry %d has a wrong checksum", errDamaged, count)
		}
		if last = key; keep(key) {
			frames = append(frames, bytes.Clone(f))
		}
	}
	if count != bucket.Sequence() {
		return nil, fmt.Errorf("%w: its index has %d entries of %d", errDamaged, count, bucket.Sequence())
	}
	return frames, nil
}

// checkHead checks both of bbolt's meta pages. With one damaged, bbolt would quietly drop the last commit.
func checkHead(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	const headerBytes, metaBytes = 16, 56
	for page := range int64(2) {
		sound := false
		for try := 0; try < 3 && !sound; try++ { // the writer may be in the middle of it
			meta, sum := make([]byte, metaBytes+8), fnv.New64a()
			_, err := file.ReadAt(meta, page*pageBytes+headerBytes)
			sum.Write(meta[:metaBytes])
			sound = err == nil && sum.Sum64() == binary.NativeEndian.Uint64(meta[metaBytes:])
		}
		if !sound {
			return fmt.Errorf("%w: its header is broken or cut off", errDamaged)
		}
	}
	return nil
}

// isTree refuses an index that a flipped bit has turned into a loop, which bbolt would follow for ever.
func isTree(file *os.File, page uint64, seen map[uint64]bool) bool {
	const headerBytes, elementBytes, branchFlag = 16, 16, 1
	header := make([]byte, headerBytes)
	if _, err := file.ReadAt(header, int64(page*pageBytes)); err != nil || seen[page] {
		return false
	}
	if seen[page] = true; binary.NativeEndian.Uint16(header[8:]) != branchFlag {
		return true
	}
	elements := make([]byte, elementBytes*int(binary.NativeEndian.Uint16(header[10:])))
	if _, err := file.ReadAt(elements, int64(page*pageBytes)+headerBytes); err != nil || len(elements) == 0 {
		return false
	}
	for element := range slices.Chunk(elements, elementBytes) {
		if !isTree(file, binary.NativeEndian.Uint64(element[8:]), seen) {
			return false
		}
	}
	return true
}
