package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"navtrial/configs"
	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

// destination is where exports go, if anywhere.
type destination struct {
	dir     string
	replace bool
}

func outFlags(cmd *cobra.Command) *destination {
	to := new(destination)
	cmd.Flags().StringVar(&to.dir, "out", "", "the folder for the exports")
	cmd.Flags().BoolVar(&to.replace, "replace", false, "replace exports that are there with other content")
	return to
}

// writeTrial exports beside a command's results, so it tells of the files on standard error.
func (to *destination) writeTrial(exporter *paperwork.Exporter, survey logbook.Survey) error {
	files, err := exporter.Trial(survey)
	if err == nil {
		err = paperwork.Write(to.dir, files, to.replace)
	}
	if err == nil {
		tell("%d files are in %s.", len(files), to.dir)
	}
	return err
}

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "export --out DIR", Short: "Write the run files and reports of the latest trial", Args: cobra.NoArgs}
	loadConfig, to := configFlag(cmd), outFlags(cmd)
	only := cmd.Flags().String("run", "", "export only the run with this id")
	until := cmd.Flags().String("until", "", "export the earlier trial that ends with the run of this id")
	cmd.MarkFlagRequired("out")
	cmd.MarkFlagsMutuallyExclusive("run", "until")
	cmd.RunE = does(func(*cobra.Command, []string) error {
		config, err := loadConfig()
		if err != nil {
			return err
		}
		files, err := exportStored(config, *only, *until)
		if err == nil {
			err = paperwork.Write(to.dir, files, to.replace)
		}
		for i := 0; i < len(files) && err == nil; i++ {
			fmt.Println(filepath.Join(to.dir, files[i].Name))
		}
		return err
	})
	return cmd
}

func exportStored(config configs.Logger, only, until string) ([]paperwork.File, error) {
	store := openStore(config)
	entries, err := logbook.Load(store, only)
	if err != nil {
		return nil, err
	}
	stored := len(entries)
	current, _ := configs.LoadTrial(config.TrialPath)
	if id := only + until; id != "" {
		if entries = entries[:logbook.Find(entries, id)+1]; len(entries) == 0 {
			return nil, fmt.Errorf("there is no run %.60q; `navtrial runs` lists the ids", id)
		}
		if len(entries) < stored {
			current.Trial = nil // it describes a later trial
		}
	}
	survey, err := logbook.Latest(current.Trial, entries)
	if err != nil {
		return nil, err
	}
	exporter := paperwork.OfLogger(store.Dir, func(e logbook.Entry) (logbook.Evidence, error) { return logbook.Gather(store, e) })
	fingerprint, err := exporter.KeyFingerprint()
	if err != nil {
		return nil, err
	}
	tell("Signed with the key %s.", fingerprint)
	if only != "" {
		pdf, archive, err := exporter.RunReport(entries[len(entries)-1])
		return []paperwork.File{archive, pdf}, err
	}
	if others := stored - len(survey.Entries); others > 0 {
		tell("Runs of other vessels or trials, which are left out: %d. --until and --run export those.", others)
	}
	return exporter.Trial(survey)
}
