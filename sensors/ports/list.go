// Package ports finds the serial ports, and hears what is on each. It never writes to one.
package ports

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// List gives the serial ports under a root, "/" outside tests. It opens none.
func List(root string) (devices []string) {
	console, _ := os.ReadFile(filepath.Join(root, "sys/class/tty/console/active"))
	hardware, _ := filepath.Glob(filepath.Join(root, "sys/class/tty/*/device"))
	for _, link := range hardware {
		folder := filepath.Dir(link)
		kind, _ := os.ReadFile(filepath.Join(folder, "type")) // 0 is a ttyS with no chip behind it
		if name := filepath.Base(folder); strings.TrimSpace(string(kind)) != "0" && !slices.Contains(strings.Fields(string(console)), name) {
			devices = append(devices, filepath.Join(root, "dev", name))
		}
	}
	return devices
}

// StableName is a name that a device keeps when it is plugged in again: by its serial number, else by its socket.
func StableName(root, device string) string {
	for _, folder := range []string{"by-id", "by-path"} {
		links, _ := filepath.Glob(filepath.Join(root, "dev/serial", folder, "*"))
		for _, link := range links {
			if target, err := filepath.EvalSymlinks(link); err == nil && target == device {
				return link
			}
		}
	}
	return device
}
