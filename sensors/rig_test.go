//go:build linux

package sensors_test

import (
	"context"
	"io"
	"log"
	"net"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/simonvetter/modbus"
	"go.bug.st/serial"

	"navtrial/configs"
	"navtrial/sensors"
)

// rig reads one source, as logger.toml describes it, on a clock that the test sets.
type rig struct {
	*testing.T
	nowMs  atomic.Int64
	lines  chan sensors.Line
	opened chan string
	failed chan error
}

func connect(t *testing.T, settings string, waiting int) *rig {
	path := filepath.Join(t.TempDir(), "logger.toml")
	os.WriteFile(path, []byte("[[source]]\nname = \"wired\"\n"+settings), 0o644)
	config, err := configs.LoadLogger(path)
	if err != nil {
		t.Fatal(err)
	}
	source := config.Sources[0]
	if m, is := source.(sensors.Modbus); is {
		m.Every = time.Microsecond // the test sets the pace by taking the lines
		source = m
	}
	r := &rig{T: t, lines: make(chan sensors.Line, waiting), opened: make(chan string, 16), failed: make(chan error, 1)}
	r.nowMs.Store(1)
	go func(ctx context.Context) {
		r.failed <- source.Read(ctx, sensors.Sink{NowMs: r.nowMs.Load, Opened: func(description string, _ int) { r.opened <- description },
			Line: func(line sensors.Line) {
				select {
				case r.lines <- line:
				case <-ctx.Done():
				}
			}})
	}(t.Context())
	return r
}

func await[T any](r *rig, from chan T) (value T) {
	r.Helper()
	select {
	case value = <-from:
	case err := <-r.failed:
		r.Fatal(err)
	case <-time.After(time.Minute):
		r.Fatal("the source gives nothing")
	}
	return value
}

func listen(t *testing.T) net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return listener
}

// module is an input module with four registers and four digital inputs.
type module struct {
	modbus.RequestHandler // nothing else may be asked for
	sync.Mutex
	registers [4]uint16
	inputs    [4]bool
}

func serveModule(t *testing.T) (*module, string) {
	free := listen(t)
	free.Close()
	m := new(module)
	server, _ := modbus.NewServer(&modbus.ServerConfiguration{URL: "tcp://" + free.Addr().String(), Logger: log.New(io.Discard, "", 0)}, m)
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { server.Stop() })
	return m, free.Addr().String()
}

func (m *module) HandleInputRegisters(r *modbus.InputRegistersRequest) ([]uint16, error) {
	m.Lock()
	defer m.Unlock()
	if registers := m.registers; r.Addr+r.Quantity <= 4 {
		return registers[r.Addr:][:r.Quantity], nil
	}
	return nil, modbus.ErrIllegalDataAddress
}

func (m *module) HandleDiscreteInputs(r *modbus.DiscreteInputsRequest) ([]bool, error) {
	m.Lock()
	defer m.Unlock()
	inputs := m.inputs
	return inputs[r.Addr:][:r.Quantity], nil
}

// uart is a port with modem lines and a baud rate. Writing to it would panic.
type uart struct {
	serial.Port
	ctx   context.Context
	mode  atomic.Pointer[serial.Mode]
	bits  atomic.Pointer[serial.ModemStatusBits]
	bytes chan string
}

func plugIn(t *testing.T) *uart {
	u := &uart{ctx: t.Context(), bytes: make(chan string)}
	u.bits.Store(new(serial.ModemStatusBits))
	sensors.PlugIn(t, u)
	return u
}

func (u *uart) SetMode(mode *serial.Mode) error                      { u.mode.Store(mode); return nil }
func (u *uart) SetReadTimeout(time.Duration) error                   { return nil }
func (u *uart) ResetInputBuffer() error                              { return nil }
func (u *uart) Close() error                                         { return nil }
func (u *uart) GetModemStatusBits() (*serial.ModemStatusBits, error) { return u.bits.Load(), nil }

func (u *uart) Read(into []byte) (int, error) {
	select {
	case text := <-u.bytes:
		return copy(into, text), nil
	case <-u.ctx.Done():
		return 0, nil
	}
}

// deliver returns once the source has dealt with the bytes and the modem lines.
func (u *uart) deliver(text string) {
	u.bytes <- text
	u.bytes <- ""
}
