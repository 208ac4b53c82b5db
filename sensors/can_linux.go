package sensors

import (
	"net"
	"os"

	"navtrial/internal/words"

	"golang.org/x/sys/unix"
)

func openBus(name string) (*os.File, error) {
	bus, err := net.InterfaceByName(name)
	if err != nil {
		return nil, words.Error("can-missing", "name", name)
	} else if bus.Flags&net.FlagUp == 0 {
		return nil, busDown(name)
	}
	fd, err := unix.Socket(unix.AF_CAN, unix.SOCK_RAW|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, unix.CAN_RAW)
	if err != nil {
		return nil, words.Error("can-unsupported", "cause", err)
	}
	if err := unix.Bind(fd, &unix.SockaddrCAN{Ifindex: bus.Index}); err != nil {
		unix.Close(fd)
		return nil, words.Error("can-is-other", "name", name)
	}
	return os.NewFile(uintptr(fd), name), nil
}
