package sensors

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"syscall"
	"time"

	"go.bug.st/serial"
)

// Serial is a serial port. It is only read, never written.
type Serial struct {
	Source string
	Device string
	Baud   int // 0 finds it among the usual rates
	Framing
	// Contacts also reports CTS, DSR and DCD, as lines such as "cts=1 dsr=0 dcd=0".
	Contacts bool
}

// Framing is a character's bits. The zero value is 8N1.
type Framing struct {
	DataBits, StopBits int
	Parity             string // none, even, odd, mark or space
}

func (f Framing) mode(baud int) *serial.Mode {
	parities := map[string]serial.Parity{"even": serial.EvenParity, "odd": serial.OddParity, "mark": serial.MarkParity, "space": serial.SpaceParity}
	mode := &serial.Mode{BaudRate: baud, DataBits: f.DataBits, Parity: parities[f.Parity]}
	if f.StopBits == 2 {
		mode.StopBits = serial.TwoStopBits
	}
	return mode
}

func (f Framing) bytesPerS(baud int) int {
	bits := 1 + cmp.Or(f.DataBits, 8) + cmp.Or(f.StopBits, 1)
	if f.mode(baud).Parity != serial.NoParity {
		bits++
	}
	return baud / bits
}

// openPort is serial.Open. Tests put a port here that has modem lines and a baud rate, as no pseudo-terminal does.
var openPort = serial.Open

// Name implements Source.
func (s Serial) Name() string { return s.Source }

// Resolved is the device that Device names, which may be a link.
func (s Serial) Resolved() string {
	if device, err := filepath.EvalSymlinks(s.Device); err == nil {
		return device
	}
	return s.Device
}

// Read implements Source.
func (s Serial) Read(ctx context.Context, to Sink) error {
	timeout := unfinishedLineAfter // a shorter one would only wake the processor more often
	if s.Contacts {
		timeout = contactsEvery
	}
	reader := openTap(ctx, s.Device, timeout)
	if reader != nil {
		defer reader.Close()
	}
	port, err := openSerial(s.Device, s.mode(cmp.Or(s.Baud, usualBauds[0])), min(timeout, readTimeout))
	if err != nil {
		return err
	}
	defer port.Close()
	if reader == nil {
		reader = port
	}
	opened := func(baud int) { to.Opened(fmt.Sprintf("%s at %d baud", s.Device, baud), s.bytesPerS(baud)) }
	framer, search, contacts := Framer{Source: s.Source, Emit: to.Line}, baudSearch{found: opened}, contacts{source: s.Source, emit: to.Line}
	if s.Baud == 0 {
		to.Opened(s.Device+", searching for the baud rate", 0)
		framer.Emit = func(line Line) { search.hear(line); to.Line(line) }
	} else {
		opened(s.Baud)
	}
	return framer.pump(ctx, to.NowMs, func(buffer []byte) (int, error) {
		if baud, change := search.next(to.NowMs()); change {
			port.SetMode(s.mode(baud)) // a rate that the adapter refuses is passed over like a wrong one
		}
		if s.Contacts {
			bits, err := port.GetModemStatusBits()
			if err != nil {
				return 0, fmt.Errorf("%s gives no CTS, DSR and DCD; check the adapter, and that it has these lines", s.Device)
			}
			contacts.take(*bits, to.NowMs())
		}
		n, err := reader.Read(buffer)
		if err != nil {
			err = unplugged(s.Device)
		}
		return n, err
	})
}

func unplugged(device string) error {
	return fmt.Errorf("%s was unplugged or closed; check the cable and the adapter", device)
}

func openSerial(device string, mode *serial.Mode, timeout time.Duration) (serial.Port, error) {
	port, err := openPort(device, mode)
	if err != nil {
		return nil, explainOpenError(device, err)
	}
	// Bytes from before the opening would get a false stamp.
	if err := errors.Join(port.SetReadTimeout(timeout), port.ResetInputBuffer()); err != nil {
		port.Close()
		return nil, fmt.Errorf("%s: %w", device, err)
	}
	return port, nil
}

func explainOpenError(device string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s does not exist; plug the adapter in or correct the source's device. If it is plugged in, brltty may have taken it: see the manual on installing", device)
	}
	if errors.Is(err, syscall.EPERM) { // a file's mode gives EACCES
		return fmt.Errorf("the service may not open %s; add DeviceAllow=%[1]s with `sudo systemctl edit navtrial`", device)
	}
	if errors.Is(err, fs.ErrPermission) {
		return noPermission(device)
	}
	if portError, ok := errors.AsType[*serial.PortError](err); ok {
		switch portError.Code() {
		case serial.PermissionDenied:
			return noPermission(device)
		case serial.PortBusy:
			return fmt.Errorf("%s is busy; close the other program, or stop gpsd or ModemManager", device)
		case serial.InvalidSpeed, serial.InvalidParity, serial.InvalidDataBits, serial.InvalidStopBits:
			return fmt.Errorf("%s does not take this baud rate or framing; correct the source", device)
		case serial.InvalidSerialPort:
			return fmt.Errorf("%s is not a serial port; correct the source's device", device)
		}
	}
	return fmt.Errorf("cannot open %s: %w", device, err)
}

func noPermission(device string) error {
	return fmt.Errorf("no permission to read %s; add this user to the group dialout", device)
}
