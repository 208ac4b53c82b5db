package main

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"runtime"
	"slices"

	"github.com/pkg/browser"
	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"navtrial/paperwork"
	"navtrial/wheelhouse"
)

func viewCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "view FILE...", Short: "Show run files, a folder of them or all.zip on a read-only page", Args: cobra.MinimumNArgs(1)}
	listen := cmd.Flags().String("listen", "127.0.0.1:8184", "the page's address")
	open := cmd.Flags().Bool("open", false, "open the page in the browser")
	cmd.RunE = does(func(_ *cobra.Command, names []string) error {
		files, err := paperwork.OpenRunFiles(expanded(names))
		if err != nil {
			return err
		}
		for _, f := range files.Files {
			if f.Problem != "" {
				tell("%s counts for nothing. %s.", printable(f.Name), printable(f.Problem))
			}
		}
		listener, err := net.Listen("tcp", *listen)
		if err != nil && !cmd.Flags().Changed("listen") { // other files are open
			listener, err = net.Listen("tcp", "127.0.0.1:0")
		}
		if err != nil {
			return fmt.Errorf("cannot serve the page (%w); choose another address with --listen", err)
		}
		address, token := *listener.Addr().(*net.TCPAddr), ""
		if !address.IP.IsLoopback() {
			token = rand.Text()
			tell("On another computer, add ?token=%s to the address.", token)
		}
		if address.IP.IsUnspecified() {
			address.IP = net.IPv4(127, 0, 0, 1)
		}
		ctx, stop := untilSignalled()
		defer stop()
		url := "http://" + address.String() + "/"
		if fmt.Printf("Files: %d. Runs: %d. The page stays up until Ctrl-C.\nOpen %s\n", len(files.Files), len(files.Entries), url); *open {
			go browser.OpenURL(url) // without a browser, the address stands above
		}
		return wheelhouse.View(ctx, listener, files, token, zerolog.Nop())
	})
	return cmd
}

// dropped reports whether files were dropped on the program, which Windows passes as its only arguments.
func dropped(root *cobra.Command, args []string) bool {
	command, _, _ := root.Find(args)
	return runtime.GOOS == "windows" && len(args) > 0 && command == root && !slices.ContainsFunc(args, func(name string) bool {
		_, err := os.Stat(name)
		return err != nil
	})
}

// awaitEnter keeps a window open that would close with its message unread.
func awaitEnter() {
	tell("Press Enter to close this window.")
	bufio.NewReader(os.Stdin).ReadString('\n')
}
