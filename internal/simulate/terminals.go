package simulate

import (
	"fmt"
	"os"

	"github.com/creack/pty"
	"golang.org/x/term"
)

// Terminal is a pseudo-terminal that stands in for an instrument's serial port.
type Terminal struct {
	Device string
	queue  chan string
}

// OpenTerminal makes one. It is raw from the start, or it would echo and rewrite line ends.
func OpenTerminal() (*Terminal, error) {
	instrument, port, err := pty.Open()
	if err != nil {
		return nil, fmt.Errorf("cannot open a pseudo-terminal: %w", err)
	}
	if _, err := term.MakeRaw(int(port.Fd())); err != nil {
		instrument.Close()
		port.Close()
		return nil, err
	}
	t := &Terminal{Device: port.Name(), queue: make(chan string, 256)}
	go t.write(instrument, port)
	return t, nil
}

func (t *Terminal) write(instrument, port *os.File) {
	defer instrument.Close()
	defer port.Close() // held until now, so that it stays raw while no reader has it open
	for text := range t.queue {
		instrument.WriteString(text)
	}
}

// Send queues bytes and reports whether they fitted. Like a real instrument it waits for no reader.
func (t *Terminal) Send(text string) bool {
	select {
	case t.queue <- text:
		return true
	default:
		return false
	}
}

// Close unplugs it once what is queued has been written.
func (t *Terminal) Close() { close(t.queue) }
