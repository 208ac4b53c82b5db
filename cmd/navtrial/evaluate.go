package main

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/paperwork"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
)

// collectAtPercent trades some 10 MB for a twentieth of the time.
const collectAtPercent = 250

func evaluateCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "evaluate --trial FILE LOG...", Short: "Find and judge the runs in recorded logs", Args: cobra.MinimumNArgs(1),
		Long: "Find and judge the runs in recorded logs, merged by time. A log may be gzipped, or a CSV or xlsx time series; - is standard input.\n" +
			"Run files, or all.zip, are judged again under the trial file's entries, and are left as they are. They may stand beside logs."}
	loadTrial, to := trialFlag(cmd), outFlags(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print the result JSON")
	keyPath := cmd.Flags().String("signing-key", "", "the key file that signs run files; without it, this user's own")
	corrected := cmd.Flags().StringSlice("corrected", nil, "for run files: "+correctedHelp)
	cmd.RunE = does(func(_ *cobra.Command, names []string) error {
		file, err := loadTrial()
		if err != nil {
			return err
		}
		debug.SetGCPercent(collectAtPercent)
		finder := logbook.NewFinder(file, to.dir != "")
		var logs, runFiles []string
		for _, name := range expanded(names) {
			if paperwork.HoldsRuns(name) {
				runFiles = append(runFiles, name)
			} else {
				logs = append(logs, name)
			}
		}
		if len(logs) > 0 {
			err = findRuns(finder, logs, file.Trial)
		}
		if err == nil && len(runFiles) > 0 {
			err = judgeRunFiles(finder, runFiles, file.Text, *corrected)
		}
		if err != nil {
			return err
		}
		survey, err := finder.Survey(file.Trial)
		if err == nil {
			err = printSurvey(survey, *asJSON)
		}
		if err != nil || to.dir == "" {
			return err
		}
		key, err := usersKey(*keyPath)
		if err != nil {
			return err
		}
		return to.writeTrial(paperwork.OfLogs(finder, key), survey)
	})
	return cmd
}

func findRuns(finder *logbook.Finder, names []string, t *trial.Trial) error {
	if err := withLogs(names, t, true, func(logs []*sensors.Log) error { return finder.TakeLogs(logs...) }); err != nil {
		return err
	}
	if len(finder.Entries) == 0 {
		tell("No run was found.")
		for _, sentence := range finder.Inventory() {
			tell("%s", sentence)
		}
	}
	for _, sentence := range finder.Unused("") {
		tell("%s", printable(sentence))
	}
	for _, run := range finder.Unseen() {
		tell("The declared %s run from %s lies outside the logs; its times are GNSS UTC.", run.Kind, result.Time{Time: run.From})
	}
	return nil
}

func judgeRunFiles(finder *logbook.Finder, names []string, text string, named []string) error {
	files, err := paperwork.OpenRunFiles(names)
	if err != nil {
		return err
	}
	for _, f := range files.Files {
		if f.Altered() {
			err = errors.Join(err, fmt.Errorf("%s: %s; leave it out, or take another copy", printable(f.Name), printable(f.Problem)))
		}
	}
	err = errors.Join(err, lackingRuns(names))
	var allKept []string
	course := logbook.CourseOf(files.Entries)
	finder.GiveWayTo(files.Entries)
	for i := 0; i < len(files.Entries) && err == nil; i++ {
		var evidence logbook.Evidence
		if run := files.Entries[i].Run(); result.Calculated(run.Kind) {
			tell("%s has no lines; the programme takes it from the trial file.", printable(run.ID))
		} else if evidence, err = files.Gather(files.Entries[i]); err == nil {
			corrected, kept := course.Corrections(files.Entries[i], text, named)
			allKept, err = append(allKept, kept...), finder.TakeCorrected(evidence, course, corrected, "navtrial evaluate")
		}
	}
	tellKept(allKept)
	return err
}

// lackingRuns refuses a bundle that has lost a run since it was signed, which a new signature would hide.
func lackingRuns(names []string) (err error) {
	cabinet, err := paperwork.OpenCabinet(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !paperwork.HoldsTrials(name) }), nil)
	for i := 0; err == nil && i < len(cabinet.Trials); i++ {
		t := cabinet.Trials[i]
		if lost := slices.IndexFunc(t.Files, func(f *paperwork.RunFile) bool { return f.State == "missing" && paperwork.HoldsRuns(f.Name) }); lost >= 0 {
			err = fmt.Errorf("%s lacks %s, which its record lists; take another copy", t.Place, printable(t.Files[lost].Name))
		}
	}
	return err
}

// keptKey is the one in a file, or else this user's own.
func keptKey(path string) (ed25519.PrivateKey, error) {
	if path != "" {
		return paperwork.LoadKey(path)
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return nil, err
	}
	return paperwork.LoadKey(filepath.Join(dir, "navtrial", paperwork.KeyName))
}

// usersKey signs where there is no logger.
func usersKey(path string) (ed25519.PrivateKey, error) {
	key, err := keptKey(path)
	if err == nil || path != "" {
		return key, err
	}
	tell("The run files are signed with a key that is not kept (%v); name a file for it with --signing-key.", err)
	_, key, err = ed25519.GenerateKey(nil)
	return key, err
}
