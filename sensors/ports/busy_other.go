//go:build !linux

package ports

// holder leaves it to the system, which refuses to open a busy port.
func holder(string) string { return "" }
