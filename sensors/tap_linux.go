package sensors

import (
	"cmp"
	"context"
	"io"
	"os"
	"time"
	"unsafe"

	"navtrial/sensors/internal/echo"

	"golang.org/x/sys/unix"
)

// lastReadTimeout ends the wait once the reading is to stop.
const lastReadTimeout = 50 * time.Millisecond

// tap takes a port's bytes by way of Go's poller. The serial library waits in a system call instead,
// which keeps the runtime's monitor spinning and triples the daemon's processor time.
type tap struct {
	*os.File
	timeout time.Duration
	ctx     context.Context
	forget  func() bool
}

// openTap must come before the port is opened exclusively. It is nil if the library has to read.
func openTap(ctx context.Context, device string, timeout time.Duration) io.ReadCloser {
	fd, err := unix.Open(device, unix.O_RDONLY|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	echo.Stop(fd)
	file := os.NewFile(uintptr(fd), device)
	if file.SetReadDeadline(time.Time{}) != nil {
		file.Close()
		return nil
	}
	return tap{file, timeout, ctx, context.AfterFunc(ctx, func() { file.SetReadDeadline(time.Now().Add(lastReadTimeout)) })}
}

func (t tap) Close() error {
	t.forget()
	return t.File.Close()
}

// Read gives no bytes and no error at a timeout, like the library's.
func (t tap) Read(buffer []byte) (int, error) {
	var n uintptr
	var errno unix.Errno
	if t.SetReadDeadline(time.Now().Add(t.timeout)); t.ctx.Err() != nil {
		t.SetReadDeadline(time.Now().Add(lastReadTimeout))
	}
	raw, err := t.SyscallConn()
	if err == nil {
		err = raw.Read(func(fd uintptr) bool {
			// It cannot block, so the runtime need not hear of it.
			n, _, errno = unix.RawSyscall(unix.SYS_READ, fd, uintptr(unsafe.Pointer(&buffer[0])), uintptr(len(buffer)))
			return errno != unix.EAGAIN
		})
	}
	switch {
	case os.IsTimeout(err) || errno == unix.EINTR:
		return 0, nil
	case err != nil || errno != 0 || n == 0:
		return 0, cmp.Or(err, io.EOF)
	}
	return int(n), nil
}
