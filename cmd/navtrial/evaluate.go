package main

import (
	"github.com/spf13/cobra"

	"navtrial/evaluate"
	"navtrial/internal/logbook"
	"navtrial/internal/result"
	"navtrial/sensors"
)

func evaluateCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "evaluate --trial FILE LOG...", Short: "Find and judge the runs in recorded logs", Args: cobra.MinimumNArgs(1),
		Long: "Find and judge the runs in recorded logs, merged by time. A log may be gzipped; - is standard input."}
	loadTrial := trialFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print the result JSON")
	cmd.RunE = does(func(_ *cobra.Command, names []string) error {
		file, err := loadTrial()
		if err != nil {
			return err
		}
		var entries []logbook.Entry
		engine := evaluate.New(file.Trial, func(e result.Event) {
			if run, ok := e.Data.(*result.Run); ok {
				logbook.GiveFreeID(entries, run)
				run.Trace = nil
				entries = append(entries, logbook.First(run, 0, file.Text))
			}
		})
		if err := withLogs(names, true, func(logs []*sensors.Log) error {
			return sensors.Merge(logs, func(line sensors.Line) { engine.Feed(line) })
		}); err != nil {
			return err
		}
		if engine.Close(); len(entries) == 0 {
			tell("No run was found.")
			for _, sentence := range engine.Inventory() {
				tell("%s", sentence)
			}
		}
		for _, run := range engine.Unseen() {
			tell("The declared %s run from %s lies outside the logs; its times are GNSS UTC.", run.Kind, result.Time{Time: run.From})
		}
		return printRuns(logbook.Results(entries), *asJSON)
	})
	return cmd
}
