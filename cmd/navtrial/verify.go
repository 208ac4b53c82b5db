package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"navtrial/internal/model/version"
	"navtrial/paperwork"
)

// verification is what `verify` has found, and its JSON.
type verification struct {
	OK       bool                 `json:"ok"`
	Trials   []verifiedTrial      `json:"trials"`
	RunFiles []*paperwork.RunFile `json:"run_files"` // that were given, or found, without a trial's record
	Problems []string             `json:"problems"`

	keys   []string
	asJSON bool
}

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "verify FILE...", Short: "Check a trial's folder or all.zip, or run files, and evaluate them again", Args: cobra.MinimumNArgs(1)}
	keys := keyFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print what was found as JSON")
	cmd.RunE = does(func(_ *cobra.Command, names []string) (err error) {
		v := verification{Trials: []verifiedTrial{}, RunFiles: []*paperwork.RunFile{}, Problems: []string{}, asJSON: *asJSON}
		if v.keys, err = keys(); err != nil {
			return err
		}
		var faults []error
		for _, name := range expanded(names) {
			if paperwork.HoldsTrials(name) {
				err = v.verifyTrials(name)
			} else {
				err = at(name, v.verifyRun(name))
			}
			if err != nil {
				faults, v.Problems = append(faults, err), append(v.Problems, err.Error())
			}
		}
		if v.OK = len(faults) == 0; v.asJSON {
			faults = append(faults, printJSON(v))
		}
		return errors.Join(faults...)
	})
	return cmd
}

// keyFlag gives the fingerprints that --key names.
func keyFlag(cmd *cobra.Command) func() ([]string, error) {
	keys := cmd.Flags().StringSlice("key", nil, "the fingerprint of the key that must have signed; give it again for the office's")
	return func() ([]string, error) {
		if cmd.Flags().Changed("key") && len(*keys) == 0 || slices.ContainsFunc(*keys, func(key string) bool { return len(paperwork.KeyDigits(key)) != 32 }) {
			return nil, usagef("--key takes the 32 hexadecimal digits of a fingerprint, as the report prints them")
		}
		return *keys, nil
	}
}

// at puts its place before an error.
func at(place string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", place, err)
}

func printVerified(name string, lines [][2]string) {
	fmt.Println(printable(name))
	for _, line := range lines {
		fmt.Printf("  %-17s%s\n", line[0], printable(line[1]))
	}
}

func (all *verification) verifyRun(name string) error {
	file, size, err := openInput(name)
	if err != nil {
		return err
	}
	defer file.Close()
	v, err := paperwork.Verify(file, size)
	own := &paperwork.RunFile{Name: name, State: "altered", Key: v.KeyFingerprint, Fingerprint: v.Fingerprint, JudgedBy: v.JudgedBy}
	if all.RunFiles = append(all.RunFiles, own); err != nil {
		own.Problem = err.Error()
		return err
	}
	differences := "\n  " + strings.Join(v.Differences, "\n  ")
	switch own.Run, own.State = v.Run.ID, "intact"; {
	case len(all.keys) > 0 && !slices.ContainsFunc(all.keys, func(key string) bool { return paperwork.KeyDigits(key) == paperwork.KeyDigits(v.KeyFingerprint) }):
		err = fmt.Errorf("ANOTHER KEY: it was signed with %s, not with the expected %s", v.KeyFingerprint, strings.Join(all.keys, " or "))
	case v.OK():
	case v.JudgedBy != version.String():
		own.State, err = "differs", fmt.Errorf("ANOTHER VERSION: the file is intact, but navtrial %s judged it, and this navtrial %s evaluates its lines differently:%s",
			printable(v.JudgedBy), version.String(), differences)
	default:
		own.State, err = "differs", fmt.Errorf("NOT REPRODUCED: the raw lines do not give the stored result; lines may have been lost before signing:%s", differences)
	}
	if err != nil {
		own.Problem = err.Error()
	}
	if all.asJSON {
		return err
	}
	measured, _ := v.Run.Headline()
	printVerified(name, [][2]string{{"Run", fmt.Sprintf("%s, %s, %s", cmp.Or(v.Vessel, "unnamed craft"), v.Run.Title, v.Run.Start)},
		{"Result", strings.ToUpper(v.Run.Standing()) + ", " + measured + map[bool]string{true: ", SIMULATED"}[v.Run.Simulated]},
		{"Lines", v.Origin}, {"File SHA-256", v.Fingerprint}, {"Key fingerprint", v.KeyFingerprint}, {"Sums, signature", "intact"}})
	if err == nil {
		printReproduced(v.JudgedBy, v.Differences)
	}
	return err
}

func printReproduced(judgedBy string, differences []string) {
	if len(differences) == 0 {
		fmt.Println("  OK: the raw lines give the same result.")
		return
	}
	fmt.Printf("  OK: navtrial %s judged it. This one gives the same verdict, and each judged value within the uncertainty. The differences:\n", printable(judgedBy))
	for _, difference := range differences {
		fmt.Println("   ", printable(difference))
	}
}
