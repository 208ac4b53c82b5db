// Package echo keeps a port from sending back what it receives, which Linux has it do from its first opening.
package echo

import "golang.org/x/sys/unix"

// Stop must follow the opening at once. It gives the settings from before, or nil if there was no echo.
func Stop(fd int) (before *unix.Termios) {
	before, err := unix.IoctlGetTermios(fd, unix.TCGETS)
	if err != nil || before.Lflag&unix.ECHO == 0 {
		return nil
	}
	quiet := *before
	quiet.Lflag &^= unix.ECHO | unix.ECHONL
	unix.IoctlSetTermios(fd, unix.TCSETS, &quiet)
	return before
}
