package sensors

import (
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// sharePort lets a chart plotter on this PC listen on the same port. Both must ask for that (socket(7)).
func sharePort(_, _ string, socket syscall.RawConn) error {
	return socket.Control(func(fd uintptr) { unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_REUSEADDR, 1) })
}

// Suspended is how long the PC has slept since it was started.
func Suspended() time.Duration {
	var withSleep, awake unix.Timespec
	if unix.ClockGettime(unix.CLOCK_MONOTONIC, &awake) != nil || unix.ClockGettime(unix.CLOCK_BOOTTIME, &withSleep) != nil {
		return 0
	}
	return time.Duration(withSleep.Nano() - awake.Nano())
}
