package main

import (
	"github.com/spf13/cobra"

	"navtrial/internal/logbook"
)

func runsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "runs", Short: "List the stored runs", Args: cobra.NoArgs}
	loadConfig := configFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print the result JSON")
	cmd.RunE = does(func(*cobra.Command, []string) error {
		config, err := loadConfig()
		if err != nil {
			return err
		}
		entries, err := logbook.Load(openStore(config), "")
		if err != nil {
			return err
		}
		return printRuns(logbook.Results(entries), *asJSON)
	})
	return cmd
}
