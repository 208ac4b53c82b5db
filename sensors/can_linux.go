package sensors

import (
	"fmt"
	"net"
	"os"

	"golang.org/x/sys/unix"
)

func openBus(name string) (*os.File, error) {
	bus, err := net.InterfaceByName(name)
	if err != nil {
		return nil, fmt.Errorf("there is no interface %s; plug the CAN adapter in, or correct its name", name)
	} else if bus.Flags&net.FlagUp == 0 {
		return nil, busDown(name)
	}
	fd, err := unix.Socket(unix.AF_CAN, unix.SOCK_RAW|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, unix.CAN_RAW)
	if err != nil {
		return nil, fmt.Errorf("this system gives no CAN socket (%w); run `sudo modprobe can_raw`", err)
	}
	if err := unix.Bind(fd, &unix.SockaddrCAN{Ifindex: bus.Index}); err != nil {
		unix.Close(fd)
		return nil, fmt.Errorf("%s is no CAN interface; `ip link show type can` lists those", name)
	}
	return os.NewFile(uintptr(fd), name), nil
}
