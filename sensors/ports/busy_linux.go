package ports

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"navtrial/internal/model/finding"
	"navtrial/sensors/internal/echo"

	"golang.org/x/sys/unix"
)

// holder names who uses a port. Exclusive mode alone would not stop root, and not every program asks for it.
func holder(device string) (who finding.Finding, held bool) {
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
			return finding.Phrase("holder-process", "name", strings.TrimSpace(string(name)), "number", filepath.Base(process)), true
		}
	}
	if _, err := os.Stat("/var/lock/LCK.." + filepath.Base(device)); err == nil {
		return finding.Phrase("holder-of-lock"), true
	}
	return finding.Phrase("holder-unknown"), isOpenElsewhere(device)
}

// isOpenElsewhere needs no sight of other users' processes, which the service lacks. A terminal forgets its
// window's size when its last user closes it, so a size that outlasts our own closing shows another user.
func isOpenElsewhere(device string) (is bool) {
	const mark = 0x6e74
	var before *unix.Winsize
	var echoing *unix.Termios
	visit := func(use func(fd int)) {
		// Another error is for the listening to explain.
		if fd, err := unix.Open(device, unix.O_RDONLY|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0); err == nil {
			echoing = cmp.Or(echoing, echo.Stop(fd))
			if use(fd); is && echoing != nil {
				unix.IoctlSetTermios(fd, unix.TCSETS, echoing)
			}
			unix.Close(fd)
		} else {
			is = err == unix.EBUSY
		}
	}
	visit(func(fd int) {
		exclusive, _ := unix.IoctlGetUint32(fd, unix.TIOCGEXCL)
		is = exclusive != 0 || unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB) == unix.EWOULDBLOCK
		// A pseudo-terminal is always open, at its other end.
		if size, err := unix.IoctlGetWinsize(fd, unix.TIOCGWINSZ); err == nil && !is && !strings.HasPrefix(device, "/dev/pts/") {
			before = size
			unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: size.Row, Col: size.Col, Xpixel: mark})
		}
	})
	if before != nil {
		visit(func(fd int) {
			size, err := unix.IoctlGetWinsize(fd, unix.TIOCGWINSZ)
			is = err == nil && size.Xpixel == mark
			unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, before)
		})
	}
	return is
}
