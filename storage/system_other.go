//go:build !unix

package storage

import "os"

// The daemon is meant for Linux. Elsewhere a store can be read, and nothing keeps a second daemon out.

func lockFolder(dir string) (*os.File, error) { return os.Open(dir) }

func unlock(*os.File) {}

func space(string) (freeBytes, totalBytes uint64) { return 0, 0 }
