//go:build !linux

package sensors

import (
	"context"
	"io"
	"time"
)

// openTap leaves the reading to the serial library.
func openTap(context.Context, string, time.Duration) io.ReadCloser { return nil }
