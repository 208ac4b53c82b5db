package main

import (
	"cmp"
	"fmt"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"navtrial/configs"
	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

func trialsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "trials", Short: "List the stored trials; start, show, continue or export one", Args: cobra.NoArgs}
	loadConfig, asJSON := configFlag(cmd), cmd.Flags().Bool("json", false, "print JSON")
	cmd.RunE = does(func(*cobra.Command, []string) error {
		config, err := loadConfig()
		if err != nil {
			return err
		}
		return listTrials(config, *asJSON)
	})
	cmd.AddCommand(newTrialCommand(), showTrialCommand(), exportTrialCommand(), judgeAgainCommand(), loadStateCommand(), acknowledgeCommand(),
		changeTrials("continue NUMBER", "Take an earlier trial up again, with its set-up", cobra.ExactArgs(1), func(d caller, args []string) error {
			return d.call("POST", "trials/"+url.PathEscape(args[0])+"/continue", nil, new(any))
		}))
	return cmd
}

// loadShelf reads the trials, and says so if the trial file cannot be used.
func loadShelf(config configs.Logger) (*logbook.Shelf, error) {
	file, err := loadTrial(config.TrialPath)
	if err != nil && strings.TrimSpace(file.Text) != "" {
		tell("The trial file cannot be used, so each trial stands under its last sound set-up:\n%v", err)
	}
	return logbook.LoadShelf(openStore(config), file)
}

func listTrials(config configs.Logger, asJSON bool) error {
	shelf, err := loadShelf(config)
	if err != nil {
		return err
	} else if asJSON {
		return printJSON(map[string]any{"trials": shelf.List()})
	}
	table := newTable(os.Stdout)
	fmt.Fprintln(table, "TRIAL\tVESSEL\tFIRST RUN\tRUNS\tOUTCOME\t")
	for _, t := range shelf.List() {
		first := "–"
		if !t.First.IsZero() {
			first = t.First.Format(time.DateOnly)
		}
		fmt.Fprintf(table, "%d\t%s\t%s\t%d\t%s\t%s\n", t.Number, cmp.Or(printable(t.Vessel), "–"), first, t.Runs, t.Outcome, map[bool]string{true: "current"}[t.Current])
	}
	return table.Flush()
}

// changeTrials is a command that has the daemon make a change, and then lists the trials.
func changeTrials(use, short string, takes cobra.PositionalArgs, change func(d caller, args []string) error) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: takes}
	loadConfig := configFlag(cmd)
	cmd.RunE = does(func(_ *cobra.Command, args []string) error {
		config, err := loadConfig()
		if err == nil {
			err = withDaemon(config, func(d caller) error { return change(d, args) })
		}
		if err != nil {
			return err
		}
		return listTrials(config, false)
	})
	return cmd
}

func newTrialCommand() *cobra.Command {
	var from int
	cmd := changeTrials("new", "Start a trial; the present set-up stays with its own", cobra.NoArgs, func(d caller, _ []string) error {
		asked := map[string]int{}
		if from != 0 {
			asked["from"] = from
		}
		return d.call("POST", "trials", asked, new(any))
	})
	cmd.Flags().IntVar(&from, "from", 0, "begin with the set-up of the trial with this number, less its attestations and waivers")
	return cmd
}

func loadStateCommand() *cobra.Command {
	return changeTrials("load-state EARLIER-NAME NEW-NAME", "Make the load that is now entered a new load state", cobra.ExactArgs(2), func(d caller, args []string) error {
		return d.call("POST", "trial/load-state", map[string]string{"earlier": args[0], "name": args[1]}, new(any))
	})
}

// signedFlags adds the two that every decision needs.
func signedFlags(cmd *cobra.Command, by, why *string) {
	cmd.Flags().StringVar(by, "by", "", "who makes the change")
	cmd.Flags().StringVar(why, "why", "", "the reason")
	cmd.MarkFlagRequired("by")
	cmd.MarkFlagRequired("why")
}

func acknowledgeCommand() *cobra.Command {
	var by, why string
	cmd := changeTrials("acknowledge NUMBER --by NAME --why REASON", "Let a trial be certified although part of its record is lost", cobra.ExactArgs(1), func(d caller, args []string) error {
		return d.call("POST", "trials/"+url.PathEscape(args[0])+"/acknowledge", map[string]string{"by": by, "why": why}, new(any))
	})
	signedFlags(cmd, &by, &why)
	return cmd
}

// withTrial is a command on the trial whose number it is given.
func withTrial(cmd *cobra.Command, use func(configs.Logger, logbook.Survey) error) *cobra.Command {
	loadConfig := configFlag(cmd)
	cmd.Args, cmd.RunE = cobra.ExactArgs(1), does(func(_ *cobra.Command, args []string) error {
		config, err := loadConfig()
		if err != nil {
			return err
		}
		warnOfUnstored(config)
		shelf, err := loadShelf(config)
		if err != nil {
			return err
		}
		t, err := shelf.Numbered(args[0])
		if err != nil {
			return err
		}
		survey, err := shelf.Survey(t, "")
		if err != nil {
			return err
		}
		return use(config, survey)
	})
	return cmd
}

func showTrialCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "show NUMBER", Short: "Print a trial's runs and programme"}
	asJSON := cmd.Flags().Bool("json", false, "print the result JSON, with the programme")
	return withTrial(cmd, func(_ configs.Logger, survey logbook.Survey) error {
		if *asJSON {
			return printJSON(map[string]any{"runs": logbook.Results(survey.Entries).Runs, "programme": survey.Programme})
		}
		return printSurvey(survey, false)
	})
}

func exportTrialCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "export NUMBER --out DIR", Short: "Write a trial's run files and reports"}
	to := outFlags(cmd)
	cmd.MarkFlagRequired("out")
	return withTrial(cmd, func(config configs.Logger, survey logbook.Survey) error {
		return to.writeStored(config, survey.Trial, func(x *paperwork.Exporter) ([]paperwork.File, error) { return x.Trial(survey) })
	})
}
