//go:build !linux

package ports

// holder leaves it to the system, which refuses to open a busy port.
import "navtrial/internal/model/finding"

func holder(string) (who finding.Finding, held bool) { return who, false }
