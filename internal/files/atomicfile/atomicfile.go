// Package atomicfile writes a file whole or not at all, even across a power cut.
package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path by way of a temporary file beside it.
func Write(path string, content []byte, mode fs.FileMode) error {
	temporary, err := Stage(path, content, mode)
	if err != nil {
		return err
	}
	return Commit(temporary, path)
}

// Stage writes and syncs a temporary file beside path, and returns its name.
func Stage(path string, content []byte, mode fs.FileMode) (string, error) {
	file, err := os.CreateTemp(filepath.Dir(path), ".navtrial-*.part")
	if err != nil {
		return "", err
	}
	file.Chmod(mode) // FAT, as on a USB stick, has no modes
	_, err = file.Write(content)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		os.Remove(file.Name())
		return "", err
	}
	return file.Name(), nil
}

// Commit gives a synced file its name, and syncs the folder where the system allows that.
func Commit(temporary, path string) error {
	if err := os.Rename(temporary, path); err != nil {
		os.Remove(temporary)
		return err
	}
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		folder.Sync()
		folder.Close()
	}
	return nil
}
