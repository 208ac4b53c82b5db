//go:build linux

package sensors_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/creack/pty"
	"go.bug.st/serial"
)

func TestTheBaudRateIsFoundAndFoundAgain(t *testing.T) {
	port := plugIn(t)
	r := connect(t, "device = \"x\"\nbaud = \"auto\"\nparity = \"even\"\ndata_bits = 7", 1000)
	await(r, r.opened)
	for _, baud := range []int{19200, 4800} {
		for second := 0; second < 60 && len(r.opened) == 0; second++ {
			if r.nowMs.Add(1000); port.mode.Load().BaudRate == baud {
				port.deliver("$TIROT,12.0,A*08\r\n")
			} else {
				port.deliver("\xf8\x80\x00x\xe6\r")
			}
		}
		if found, mode := await(r, r.opened), port.mode.Load(); !strings.HasSuffix(found, fmt.Sprint(" ", baud, " baud")) || mode.Parity != serial.EvenParity || mode.DataBits != 7 {
			t.Errorf("%s, %+v", found, mode)
		}
	}
}

func TestContactsAreDebouncedAndStampedAtTheFirstEdge(t *testing.T) {
	port := plugIn(t)
	r := connect(t, "device = \"x\"\ncontacts = true", 1000)
	port.deliver("")
	for ms := int64(5); ms < 1000; ms += 5 {
		glitch, bounce := ms == 300, ms == 505 || ms == 520
		r.nowMs.Store(ms)
		port.bits.Store(&serial.ModemStatusBits{CTS: glitch || ms >= 500 && !bounce, DCD: true})
		port.deliver("")
	}
	var changes []string
	for last := ""; len(r.lines) > 0; {
		if line := <-r.lines; string(line.Text) != last {
			last, changes = string(line.Text), append(changes, fmt.Sprint(line.UnixMs, " ", string(line.Text)))
		}
	}
	if all := strings.Join(changes, "; "); !strings.HasSuffix(all, "cts=0 dsr=0 dcd=1; 500 cts=1 dsr=0 dcd=1") || strings.Count(all, "cts=1") != 1 {
		t.Errorf("%q", changes)
	}
}

func TestAFailedSourceNamesTheCure(t *testing.T) {
	_, module := serveModule(t)
	closed := listen(t)
	closed.Close()
	terminal, port, _ := pty.Open()
	defer terminal.Close()
	defer port.Close()
	for settings, cure := range map[string]string{
		fmt.Sprintf("tcp = %q", closed.Addr()):                                "does not answer; check the cable",
		fmt.Sprintf("tcp = %q\nmodbus_unit = 1\nread = [\"input9\"]", module): "has no [input9]; correct what",
		fmt.Sprintf("device = %q\ncontacts = true", port.Name()):              "gives no CTS",
		"device = \"absent\"\nmodbus_unit = 1\nread = [\"coil0\"]":            "does not exist; plug",
		"device = \"logger.toml\"":                                            "is not a serial port",
	} {
		if err := <-connect(t, settings, 0).failed; err == nil || !strings.Contains(err.Error(), cure) {
			t.Errorf("%s: %v", settings, err)
		}
	}
}
