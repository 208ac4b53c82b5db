package main

import (
	"github.com/spf13/cobra"

	"navtrial/recorder/logbook"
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
		var survey logbook.Survey
		if !*asJSON && len(entries) > 0 {
			survey, _ = surveyToExport(config, "") // the runs are listed even if no programme follows
		}
		survey.Entries = entries
		return printSurvey(survey, *asJSON)
	})
	return cmd
}
