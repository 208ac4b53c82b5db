package sensors

import (
	"testing"

	"go.bug.st/serial"
)

// PlugIn stands a port in for every device until the test ends.
func PlugIn(t *testing.T, port serial.Port) {
	openPort = func(_ string, mode *serial.Mode) (serial.Port, error) { return port, port.SetMode(mode) }
	t.Cleanup(func() { openPort = serial.Open })
}
