//go:build linux

package ports

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"
)

func TestListGivesStableNamesAndLeavesOutTheConsole(t *testing.T) {
	root, _ := filepath.EvalSymlinks(t.TempDir())
	for path, text := range map[string]string{"sys/class/tty/console/active": "tty0 ttyS0", "sys/class/tty/ttyS0/device": "", "sys/class/tty/ttyS1/device": "",
		"sys/class/tty/ttyS2/device": "", "sys/class/tty/ttyS2/type": "0\n", "sys/class/tty/ttyUSB0/device": "", "dev/ttyUSB0": "", "dev/serial/by-id/other": ""} {
		os.MkdirAll(filepath.Dir(filepath.Join(root, path)), 0o755)
		os.WriteFile(filepath.Join(root, path), []byte(text), 0o644)
	}
	os.Symlink("../../ttyUSB0", root+"/dev/serial/by-id/usb-receiver")
	got := List(root)
	for i, device := range got {
		got[i] = StableName(root, device)
	}
	if !slices.Equal(got, []string{root + "/dev/ttyS1", root + "/dev/serial/by-id/usb-receiver"}) {
		t.Error(got)
	}
}

func TestListen(t *testing.T) {
	for name, c := range map[string]struct{ sends, source, summary string }{
		"rate": {"$TIROT,12.0,A*08\r\n", "rot", "4800 baud: ROT"}, "text": {"a=1 b=2\n", "plc", `"a=1 b=2"`},
		"silent": {"", "", "silent"}, "busy": {"$TIROT,12.0,A*08\r\n", "", "busy: sleep (process"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			instrument, port, _ := pty.Open()
			defer instrument.Close()
			term.MakeRaw(int(port.Fd()))
			if name == "busy" {
				other := exec.Command("sleep", "60")
				other.Stdin = port
				other.Start()
				defer func() { other.Process.Kill(); other.Wait() }()
			}
			go func() {
				for ; t.Context().Err() == nil; time.Sleep(100 * time.Millisecond) {
					instrument.WriteString(c.sends)
				}
			}()
			if heard := Listen(t.Context(), port.Name()); heard.Name != c.source || !strings.Contains(heard.Summary, c.summary) {
				t.Errorf("%+v", heard)
			}
			port.WriteString("!")
			first := make([]byte, 1)
			if instrument.Read(first); string(first) != "!" {
				t.Errorf("%q was written to the instrument", first)
			}
			port.Close()
		})
	}
}
