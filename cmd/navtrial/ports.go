package main

import (
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"navtrial/sensors/ports"
)

func portsCommand() *cobra.Command {
	return &cobra.Command{Use: "ports [DEVICE...]", Short: "Find the instruments, and print their [[source]] blocks",
		Long: "Listen on every serial port, or on those named, at the usual baud rates. Nothing is written to a port, and a busy one is left alone.",
		RunE: does(func(cmd *cobra.Command, devices []string) error {
			if len(devices) == 0 {
				devices = ports.List("/")
			}
			if len(devices) == 0 {
				tell("No serial port was found. Plug the adapters in, or name a device: navtrial ports /dev/ttyUSB0")
				return nil
			}
			tell("Listening on %d ports; this takes 3 to 30 s.", len(devices))
			heard := make([]ports.Heard, len(devices))
			var listening sync.WaitGroup
			for i, device := range devices {
				listening.Go(func() { heard[i] = ports.Listen(cmd.Context(), ports.StableName("/", device)) })
			}
			listening.Wait()
			taken := map[string]int{}
			for _, h := range heard {
				fmt.Printf("# %s: %s\n", printable(h.Device), printable(h.Summary))
				if taken[h.Name]++; h.Baud > 0 {
					if taken[h.Name] > 1 {
						h.Name += fmt.Sprint(taken[h.Name])
					}
					fmt.Printf("[[source]]\nname = %q\ndevice = %q\nbaud = %d\n", h.Name, h.Device, h.Baud)
				}
				fmt.Println()
			}
			return nil
		})}
}
