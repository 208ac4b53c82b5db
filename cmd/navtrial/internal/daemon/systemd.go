package daemon

import (
	"context"
	"time"

	sd "github.com/coreos/go-systemd/v22/daemon"
)

// notifySystemd reports readiness, and then feeds the watchdog for as long as the recording loop answers.
func (d *Daemon) notifySystemd(ctx context.Context) {
	if _, err := d.Status(ctx); err != nil {
		return
	}
	sd.SdNotify(false, sd.SdNotifyReady)
	if interval, _ := sd.SdWatchdogEnabled(false); interval > 0 {
		feedWatchdog(ctx, interval/4, d.Ping)
	}
	<-ctx.Done()
	sd.SdNotify(false, sd.SdNotifyStopping)
}

func feedWatchdog(ctx context.Context, every time.Duration, ping func(context.Context) error) {
	for ping(ctx) == nil {
		sd.SdNotify(false, sd.SdNotifyWatchdog)
		select {
		case <-ctx.Done():
			return
		case <-time.After(every):
		}
	}
}
