//go:build unix

package main

import (
	"errors"
	"os"
	"syscall"
)

// becomeOwner keeps root from leaving files in a data folder that the daemon cannot write.
func becomeOwner(dir string) error {
	var folder syscall.Stat_t
	if os.Geteuid() != 0 || syscall.Stat(dir, &folder) != nil || folder.Uid == 0 {
		return nil
	}
	return errors.Join(syscall.Setgid(int(folder.Gid)), syscall.Setuid(int(folder.Uid)))
}
