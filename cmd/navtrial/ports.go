package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"navtrial/sensors/ports"
)

func portsCommand() *cobra.Command {
	return &cobra.Command{Use: "ports [DEVICE...]", Short: "Find the instruments, and print their [[source]] blocks",
		Long: "Listen on every serial port, or on those named, at the usual baud rates. Nothing is written to a port, and a busy one is left alone.",
		RunE: does(func(cmd *cobra.Command, devices []string) error {
			tell("Listening; this takes 3 to 30 s.")
			heard := ports.Find(cmd.Context(), "/", devices, nil)
			if len(heard) == 0 {
				tell("No serial port was found. Plug the adapters in, or name a device: navtrial ports /dev/ttyUSB0")
			}
			for _, h := range heard {
				if fmt.Printf("# %s: %s\n", printable(h.Device), printable(h.Summary)); h.Name != "" && h.IsCAN {
					fmt.Printf("[[source]]\nname = %q\ncan = %q\n", h.Name, h.Device)
				} else if h.Name != "" {
					fmt.Printf("[[source]]\nname = %q\ndevice = %q\nbaud = %d\n", h.Name, h.Device, h.Baud)
				}
				fmt.Println()
			}
			return nil
		})}
}
