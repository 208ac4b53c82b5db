package main

import (
	"bufio"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"navtrial/sensors"
	"navtrial/storage"
)

func dumpCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "dump", Short: "Print every stored line", Args: cobra.NoArgs}
	loadConfig := configFlag(cmd)
	cmd.RunE = does(func(*cobra.Command, []string) error {
		config, err := loadConfig()
		if err != nil {
			return err
		}
		store, out := openStore(config), bufio.NewWriterSize(os.Stdout, 1<<16)
		recordings, err := store.Recordings()
		for i := 0; i < len(recordings) && err == nil; i++ {
			restarted := i > 0
			err = store.Lines(storage.Whole(recordings[i]), func(line sensors.Line) error {
				if restarted { // so that `evaluate` ends a run there, as the daemon did
					out.Write(sensors.RestartNote(line.UnixMs).AppendLog(nil))
					restarted = false
				}
				_, err := out.Write(line.AppendLog(out.AvailableBuffer()))
				return err
			})
		}
		return errors.Join(err, out.Flush())
	})
	return cmd
}
