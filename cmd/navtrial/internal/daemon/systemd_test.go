//go:build linux

package daemon

import (
	"context"
	"net"
	"path/filepath"
	"testing"
	"time"
)

func TestTheWatchdogIsFedOnlyWhileTheLoopAnswers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "n")
	socket, err := net.ListenPacket("unixgram", path)
	if err != nil {
		t.Fatal(err)
	}
	defer socket.Close()
	t.Setenv("NOTIFY_SOCKET", path)
	ctx, cancel := context.WithCancel(t.Context())
	answers, fed := 3, 0
	feedWatchdog(ctx, time.Millisecond, func(ctx context.Context) error {
		if answers--; answers < 0 { // the loop hangs for a hundred periods
			time.AfterFunc(100*time.Millisecond, cancel)
			<-ctx.Done()
		}
		return ctx.Err()
	})
	for socket.SetReadDeadline(time.Now().Add(time.Second)); ; fed++ {
		if _, _, err := socket.ReadFrom(make([]byte, 100)); err != nil {
			break
		}
	}
	if fed != 3 {
		t.Errorf("fed %d times for 3 answers", fed)
	}
}
