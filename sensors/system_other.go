//go:build !linux

package sensors

import (
	"fmt"
	"os"
	"syscall"
	"time"
)

func sharePort(_, _ string, _ syscall.RawConn) error { return nil }

// Suspended is how long the PC has slept since it was started. Only Linux tells.
func Suspended() time.Duration { return 0 }

func openBus(name string) (*os.File, error) {
	return nil, fmt.Errorf("%s cannot be read, since only Linux has SocketCAN; use a gateway", name)
}
