package main

import (
	"errors"

	"github.com/spf13/cobra"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/files/settings"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
)

func calcEntriesCommand(kind string) *cobra.Command {
	cmd := &cobra.Command{Use: kind + " --trial FILE", Short: words.Record.Kind(kind) + ", from the trial file's entries", Args: cobra.NoArgs}
	path := cmd.Flags().String("trial", "", "the trial's settings, such as trial.toml")
	asJSON, to := cmd.Flags().Bool("json", false, "print the result JSON"), outFlags(cmd)
	cmd.MarkFlagRequired("trial")
	cmd.RunE = does(func(*cobra.Command, []string) error {
		file, err := loadTrial(*path)
		if _, wrong := errors.AsType[settings.Problems](err); wrong {
			file, err = configs.CheckEntries(*path, file.Text)
		}
		if err != nil {
			return err
		}
		run, _ := evaluate.Calculate(file.Trial, kind)
		if err := printRuns(result.List{Runs: []*result.Run{run}}, *asJSON); err != nil || to.dir == "" {
			return err
		}
		file.Trial.Heading.ExtraTests = []string{kind}
		return to.writeFound(logbook.NewFinder(file, true), file.Trial)
	})
	return cmd
}
