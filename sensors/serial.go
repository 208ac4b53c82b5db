package sensors

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"go.bug.st/serial"
)

const (
	readTimeout = 100 * time.Millisecond
	// unfinishedLineAfter is how long the rest of a line may take before its start is stored alone.
	unfinishedLineAfter = time.Second
)

// Serial is a serial port. It is only read, never written.
type Serial struct {
	Source string
	Device string
	Baud   int
}

// Name implements Source.
func (s Serial) Name() string { return s.Source }

// Read implements Source.
func (s Serial) Read(ctx context.Context, to Sink) error {
	port, err := openSerial(s.Device, &serial.Mode{BaudRate: s.Baud})
	if err != nil {
		return err
	}
	defer port.Close()
	to.Opened(fmt.Sprintf("%s at %d baud", s.Device, s.Baud), s.Baud/10)

	framer := Framer{Source: s.Source, Emit: to.Line}
	defer framer.Flush()
	buffer := make([]byte, 4096)
	lastByte := time.Now()
	for {
		stopping := ctx.Err() != nil // one more read takes what arrived before the stop
		n, err := port.Read(buffer)
		if n > 0 {
			framer.Write(buffer[:n], to.NowMs())
			lastByte = time.Now()
		}
		switch silence := time.Since(lastByte); {
		case stopping:
			return nil
		case err != nil:
			return fmt.Errorf("%s was unplugged or closed; check the cable and the adapter", s.Device)
		case silence > unfinishedLineAfter:
			framer.Flush()
		}
	}
}

func openSerial(device string, mode *serial.Mode) (serial.Port, error) {
	port, err := serial.Open(device, mode)
	if err != nil {
		return nil, explainOpenError(device, err)
	}
	// Bytes from before the opening would get a false stamp.
	if err := errors.Join(port.SetReadTimeout(readTimeout), port.ResetInputBuffer()); err != nil {
		port.Close()
		return nil, fmt.Errorf("%s: %w", device, err)
	}
	return port, nil
}

func explainOpenError(device string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s does not exist; plug the adapter in or correct its device in logger.toml", device)
	}
	if portError, ok := errors.AsType[*serial.PortError](err); ok {
		switch portError.Code() {
		case serial.PermissionDenied:
			return fmt.Errorf("no permission to read %s; add this user to the group dialout", device)
		case serial.PortBusy:
			return fmt.Errorf("%s is busy; close the other program, or stop gpsd or ModemManager", device)
		case serial.InvalidSerialPort:
			return fmt.Errorf("%s is not a serial port; correct its device in logger.toml", device)
		}
	}
	return fmt.Errorf("cannot open %s: %w", device, err)
}
