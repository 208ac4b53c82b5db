package ports

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// holder names who uses a port, or is empty. Exclusive mode alone would not stop root, and not every program asks for it.
func holder(device string) string {
	device, _ = filepath.EvalSymlinks(device)
	processes, _ := filepath.Glob("/proc/[0-9]*")
	for _, process := range processes {
		open, _ := filepath.Glob(process + "/fd/*")
		for i := range open {
			open[i], _ = os.Readlink(open[i])
		}
		// Who holds a pseudo-terminal's other end is the instrument.
		isInstrument := strings.HasPrefix(device, "/dev/pts/") && slices.ContainsFunc(open, func(path string) bool { return filepath.Base(path) == "ptmx" })
		if device != "" && slices.Contains(open, device) && !isInstrument {
			name, _ := os.ReadFile(process + "/comm")
			return fmt.Sprintf("%s (process %s)", strings.TrimSpace(string(name)), filepath.Base(process))
		}
	}
	if _, err := os.Stat("/var/lock/LCK.." + filepath.Base(device)); err == nil {
		return "the program that locked it in /var/lock"
	}
	fd, err := unix.Open(device, unix.O_RDONLY|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return "" // listening will say why
	}
	defer unix.Close(fd)
	if exclusive, _ := unix.IoctlGetUint32(fd, unix.TIOCGEXCL); exclusive != 0 || unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB) == unix.EWOULDBLOCK {
		return "another program"
	}
	return ""
}
