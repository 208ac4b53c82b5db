//go:build linux

// Package vmtest tries the Debian package in an emulated PC, with real systemd and udev. `make vm-test` runs it.
package vmtest

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

var (
	image    = flag.String("image", "", "the folder that image.sh has filled")
	deb      = flag.String("deb", "", "the package")
	released = flag.String("released", "", "the released package")
	cuts     = flag.Int("cuts", 3, "how often the power is cut")
	hands    = flag.String("hands", "", "in the PC: the port on which to take orders")
	frames   = flag.String("frames", "", "in the PC: the CAN interface on which to be a compass")
)

func TestMain(m *testing.M) {
	if flag.Parse(); *hands != "" {
		serveHands(*hands)
	} else if *frames != "" {
		sendFrames(*frames)
	} else {
		m.Run()
	}
}

func sendFrames(name string) {
	bus := must(unix.Socket(unix.AF_CAN, unix.SOCK_RAW, unix.CAN_RAW))
	unix.Bind(bus, &unix.SockaddrCAN{Ifindex: must(net.InterfaceByName(name)).Index})
	for range time.Tick(200 * time.Millisecond) {
		unix.Write(bus, append(binary.NativeEndian.AppendUint32(nil, 0x89f11323), 8, 0, 0, 0, 1, 0x2b, 0xbd, 0xfb, 255, 255, 255, 255))
	}
}

// port is a virtio port as a connection.
type port struct{ *os.File }

func (port) LocalAddr() net.Addr  { return &net.UnixAddr{} }
func (port) RemoteAddr() net.Addr { return &net.UnixAddr{} }

// ports is a listener.
type ports chan port

func (p ports) Accept() (net.Conn, error) { return <-p, nil }
func (ports) Close() error                { return nil }
func (ports) Addr() net.Addr              { return &net.UnixAddr{} }

// multiplexed lets all requests share the one port.
func multiplexed() *http.Protocols {
	var protocols http.Protocols
	protocols.SetUnencryptedHTTP2(true)
	return &protocols
}

// serveHands runs in the PC, which has no network. It runs the engineer's commands, and carries the browser to the page.
func serveHands(path string) {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		log.Fatal(err)
	}
	file.WriteString("!")
	routes := http.NewServeMux()
	routes.Handle("/", &httputil.ReverseProxy{FlushInterval: -1, Rewrite: func(r *httputil.ProxyRequest) { r.Out.URL.Scheme, r.Out.URL.Host = "http", "127.0.0.1:8183" }})
	routes.HandleFunc("POST /shell", func(w http.ResponseWriter, r *http.Request) {
		script, _ := io.ReadAll(r.Body)
		out, err := exec.Command("runuser", "-u", "engineer", "--", "bash", "-ec", "cd; "+string(script)).CombinedOutput()
		if err != nil {
			w.WriteHeader(http.StatusTeapot)
		}
		w.Write(out)
	})
	only := make(ports, 1)
	only <- port{file}
	log.Fatal((&http.Server{Handler: routes, Protocols: multiplexed()}).Serve(only))
}

// adapters are FTDI adapters by their serial numbers. The two without one are alike.
var adapters = []string{"A50285BI", "", ""}

// pc is an emulated PC with three USB serial adapters, which are in while a socket is connected, and a FAT stick.
type pc struct {
	*testing.T
	dir  string
	qemu *exec.Cmd
	link atomic.Pointer[http.ClientConn]
	page *httptest.Server

	mu      sync.Mutex
	plugged map[int]net.Conn
}

func (p *pc) host(name string, args ...string) {
	p.Helper()
	cmd := exec.Command(name, args...)
	cmd.Dir = p.dir
	if out, err := cmd.CombinedOutput(); err != nil {
		p.Fatalf("%s: %v\n%s", name, err, out)
	}
}

func unbox(t *testing.T) *pc {
	if *image == "" {
		t.Skip("this takes minutes and needs QEMU; run make vm-test")
	}
	dir, _ := os.MkdirTemp("", "pc") // short, for the sockets
	p, self := &pc{T: t, dir: dir, plugged: map[int]net.Conn{}}, must(os.Executable())
	p.page = httptest.NewServer(&httputil.ReverseProxy{FlushInterval: -1, Transport: p, ErrorLog: log.New(io.Discard, "", 0),
		Rewrite: func(r *httputil.ProxyRequest) { r.Out.URL.Scheme, r.Out.URL.Host = "http", r.In.Host }})
	t.Cleanup(func() {
		if t.Failed() {
			said, _ := p.try("navtrial status || true; sudo journalctl -b -n 60 -u 'navtrial*'")
			t.Log(said)
		}
		p.cutPower()
		p.page.CloseClientConnections()
		p.page.Close()
		os.RemoveAll(dir)
	})
	p.host("cp", "--sparse=always", filepath.Join(*image, "disk.img"), ".")
	p.host("sh", "-ec", `mkdir opt; cp "$1" opt/hands; cp "$2" opt/new.deb; cp "$3" opt/released.deb; chmod -R a+rX opt; mke2fs -q -t ext2 -d opt opt.img 200M
		mkfs.vfat -C stick.img 32768; mmd -i stick.img ::navtrial`, "-", self, *deb, *released)
	return p
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (p *pc) RoundTrip(r *http.Request) (*http.Response, error) {
	if link := p.link.Load(); link != nil {
		return link.RoundTrip(r)
	}
	return nil, errors.New("the PC is off")
}

// boot switches the PC on, with some adapters in their sockets.
func (p *pc) boot(in ...int) {
	p.Helper()
	args := strings.Fields(`-accel tcg -m 1024 -nic none -display none -serial file:console.log -no-reboot -rtc base=2019-01-01T00:00:00
		-drive file=disk.img,format=raw,if=virtio -drive file=opt.img,format=raw,if=virtio,readonly=on
		-device virtio-serial -chardev socket,id=hands,path=hands,server=on,wait=off -device virtserialport,chardev=hands,name=hands
		-device qemu-xhci -drive id=stick,file=stick.img,format=raw,if=none -device usb-storage,drive=stick,port=4`)
	for i, serial := range adapters {
		args = append(args, "-chardev", fmt.Sprintf("socket,id=usb%d,path=usb%[1]d,server=on,wait=off", i), "-device", fmt.Sprintf("usb-serial,chardev=usb%d,port=%d,serial=%s", i, i+1, serial))
	}
	p.qemu = exec.Command("qemu-system-x86_64", append(args, "-kernel", filepath.Join(*image, "kernel"), "-initrd", filepath.Join(*image, "initrd"), "-append", "root=/dev/vda console=ttyS0 quiet")...)
	p.qemu.Dir, p.qemu.Stderr, p.qemu.SysProcAttr = p.dir, os.Stderr, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if err := p.qemu.Start(); err != nil {
		p.Fatal(err)
	}
	link := p.dial("hands")
	for _, i := range in {
		p.plug(i)
	}
	link.SetReadDeadline(time.Now().Add(patience))
	if _, err := link.Read(make([]byte, 1)); err != nil {
		p.Fatalf("the PC did not start: %s", must(os.ReadFile(filepath.Join(p.dir, "console.log"))))
	}
	link.SetReadDeadline(time.Time{})
	over := http.Transport{Protocols: multiplexed(), DialContext: func(context.Context, string, string) (net.Conn, error) { return link, nil }}
	p.link.Store(must(over.NewClientConn(p.Context(), "http", "127.0.0.1:8183")))
}

// cutPower loses all that the PC has not handed to its disk.
func (p *pc) cutPower() {
	if p.link.Store(nil); p.qemu != nil {
		p.qemu.Process.Kill()
		p.qemu.Wait()
	}
	for i := range adapters {
		p.unplug(i)
	}
}

const patience = 6 * time.Minute

func (p *pc) await(what string, holds func() bool) {
	p.Helper()
	for end := time.Now().Add(patience); !holds(); time.Sleep(time.Second) {
		if time.Now().After(end) {
			p.Fatal("gave up waiting for " + what)
		}
	}
}

func (p *pc) dial(name string) (conn net.Conn) {
	p.await(name, func() bool {
		conn, _ = net.Dial("unix", filepath.Join(p.dir, name))
		return conn != nil
	})
	return conn
}

func (p *pc) plug(adapter int) {
	conn := p.dial(fmt.Sprint("usb", adapter))
	go func() { // a socket that is not drained freezes the PC
		if sent, _ := io.ReadAll(conn); len(sent) > 0 { // Linux echoes the backlog while a port opens
			p.Logf("%d bytes were sent to instrument %d: %.40q", len(sent), adapter, sent)
		}
	}()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.plugged[adapter] = conn
}

func (p *pc) unplug(adapter int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if conn := p.plugged[adapter]; conn != nil {
		conn.Close()
	}
	delete(p.plugged, adapter)
}

// send waits for no reader, like an instrument.
func (p *pc) send(adapter int, text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if conn := p.plugged[adapter]; conn != nil {
		conn.SetWriteDeadline(time.Now().Add(time.Millisecond))
		io.WriteString(conn, text)
	}
}

func (p *pc) try(script string) (said string, succeeded bool) {
	answer, err := p.page.Client().Post(p.page.URL+"/shell", "text/plain", strings.NewReader(script))
	if err != nil {
		return err.Error(), false
	}
	defer answer.Body.Close()
	out, _ := io.ReadAll(answer.Body)
	return string(out), answer.StatusCode == http.StatusOK
}

// shell runs commands as the engineer, which must succeed and mention some words.
func (p *pc) shell(script string, mentions ...string) string {
	p.Helper()
	said, succeeded := p.try(script)
	if !succeeded || slices.ContainsFunc(mentions, func(words string) bool { return !strings.Contains(said, words) }) {
		p.Fatalf("%s\nshould mention %q:\n%s", script, mentions, said)
	}
	return said
}

// ask fills a value from one of the daemon's routes, and reports whether it answered.
func (p *pc) ask(route string, into any) bool {
	answer, err := p.page.Client().Get(p.page.URL + "/api/" + route)
	if err != nil {
		return false
	}
	defer answer.Body.Close()
	return answer.StatusCode == http.StatusOK && json.NewDecoder(answer.Body).Decode(into) == nil
}
