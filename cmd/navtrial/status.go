package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"navtrial/cmd/navtrial/internal/daemon"
	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/sensors"
	"navtrial/storage"
)

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "status", Short: "Show the state of the daemon and its sources", Args: cobra.NoArgs}
	loadConfig := configFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	cmd.RunE = does(func(*cobra.Command, []string) error {
		config, err := loadConfig()
		if err != nil {
			return err
		}
		status, err := findStatus(config, openStore(config))
		if err != nil {
			return err
		}
		if *asJSON {
			return printJSON(status)
		}
		printStatus(status)
		return nil
	})
	return cmd
}

func findStatus(config configs.Logger, store storage.Store) (status result.Status, err error) {
	running := store.Recording()
	if running {
		for _, address := range []string{cmp.Or(daemon.Address(config.DataDir), "http://"+config.Listen+"/"), "http://" + config.Listen + "/"} {
			if err = (caller{address, 5 * time.Second}).call("GET", "status", nil, &status); err == nil {
				return status, nil
			}
		}
	}
	silence := err
	status, err = storedStatus(config, store)
	if status.Recording = running; running {
		status.Alarms = append(status.Alarms, fmt.Sprintf("The daemon runs but its page does not answer (%v); see its log.", silence))
	}
	return status, err
}

// storedStatus describes the sources by the last hour that was recorded.
func storedStatus(config configs.Logger, store storage.Store) (result.Status, error) {
	status := result.Status{Software: version.String(), DataDir: config.DataDir, Sources: []result.SourceStatus{}, Alarms: []string{}, Warnings: []string{}}
	status.FreeBytes, _ = store.Space()
	added, leftOut := config.AddedSources()
	for _, why := range append(config.LeftOut, leftOut...) {
		status.Alarms = append(status.Alarms, "A source is left out: "+why+".")
	}
	for _, source := range append(config.Sources, added...) {
		status.Sources = append(status.Sources, result.SourceStatus{Name: source.Name(), State: result.SourceStopped, Detail: "no line in the last hour recorded",
			RateHz: result.Unknown, AgeS: result.Unknown, DamagedShare: result.Unknown})
	}
	if file, err := configs.LoadTrial(config.TrialPath); err != nil {
		status.Warnings = append(status.Warnings, err.Error())
	} else {
		status.Vessel = file.Trial.Vessel.Name
	}
	recordings, err := store.Recordings()
	if err != nil || len(recordings) == 0 {
		return status, err
	}
	span, err := store.Unjudged(recordings[len(recordings)-1])
	if err != nil {
		return status, err
	}
	span.FromMs = span.ToMs - time.Hour.Milliseconds()
	lastMs := make([]int64, len(status.Sources))
	err = store.Lines(span, func(line sensors.Line) error {
		if i := slices.IndexFunc(status.Sources, func(s result.SourceStatus) bool { return s.Name == line.Source }); i >= 0 {
			status.Sources[i].Lines, lastMs[i] = status.Sources[i].Lines+1, line.UnixMs
		}
		return nil
	})
	for i, ms := range lastMs {
		if ms != 0 {
			status.Sources[i].Detail = "last line at " + result.UnixS(float64(ms)/1000).String() + " by the PC's clock"
		}
	}
	return status, err
}

func printStatus(status result.Status) {
	state := "The daemon is not running."
	if status.Recording {
		state = "The daemon is recording."
	}
	fmt.Printf("%s\nVessel: %s\nData: %s, %.1f GB free\n\n", state, cmp.Or(printable(status.Vessel), "not set up"), status.DataDir, float64(status.FreeBytes)/1e9)
	table := newTable(os.Stdout)
	fmt.Fprintln(table, "SOURCE\tSTATE\tLINES\tPER SECOND\tAGE\tDAMAGED\t")
	for _, s := range status.Sources {
		fmt.Fprintf(table, "%s\t%s\t%d\t%s\t%s\t%s\t%s\n", s.Name, s.State, s.Lines, s.RateHz.Text(1), words.Record.WithUnit(s.AgeS.Text(1), "s"),
			words.Record.WithUnit((100*s.DamagedShare).Text(0), "%"), s.Detail)
	}
	table.Flush()
	for _, s := range status.Sources {
		for _, sentence := range s.Unused {
			fmt.Println(printable(sentence))
		}
	}
	for _, alarm := range status.Alarms {
		fmt.Println("ALARM:", alarm)
	}
	for _, warning := range status.Warnings {
		fmt.Println("Warning:", warning)
	}
}
