package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"navtrial/internal/model/version"
	"navtrial/paperwork"
)

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "verify RUNFILE...", Short: "Check run files and evaluate them again", Args: cobra.MinimumNArgs(1)}
	expected := cmd.Flags().String("key", "", "the fingerprint of the key that must have signed")
	cmd.RunE = does(func(_ *cobra.Command, names []string) error {
		if cmd.Flags().Changed("key") && len(hexDigits(*expected)) != 32 {
			return usagef("--key takes the 32 hexadecimal digits of a fingerprint, as the report prints them")
		}
		var faults []error
		for _, name := range expanded(names) {
			if err := verify(name, *expected); err != nil {
				faults = append(faults, fmt.Errorf("%s: %w", name, err))
			}
		}
		return errors.Join(faults...)
	})
	return cmd
}

func hexDigits(fingerprint string) string {
	return strings.NewReplacer("-", "", ":", "", " ", "").Replace(strings.ToLower(fingerprint))
}

func verify(name, expectedKey string) error {
	file, size, err := openInput(name)
	if err != nil {
		return err
	}
	defer file.Close()
	v, err := paperwork.Verify(file, size)
	if err != nil {
		return err
	}
	measured, _ := v.Run.Headline()
	fmt.Printf("%s\n", name)
	for _, line := range [][2]string{{"Run", fmt.Sprintf("%s, %s, %s", cmp.Or(v.Vessel, "unnamed craft"), v.Run.Title, v.Run.Start)},
		{"Result", strings.ToUpper(v.Run.Standing()) + ", " + measured + map[bool]string{true: ", SIMULATED"}[v.Run.Simulated]},
		{"Lines", v.Origin}, {"File SHA-256", v.Fingerprint}, {"Key fingerprint", v.KeyFingerprint}, {"Sums, signature", "intact"}} {
		fmt.Printf("  %-17s%s\n", line[0], printable(line[1]))
	}
	differences := "\n  " + strings.Join(v.Differences, "\n  ")
	switch {
	case expectedKey != "" && hexDigits(expectedKey) != hexDigits(v.KeyFingerprint):
		return fmt.Errorf("ANOTHER KEY: it was signed with %s, not with the expected %s", v.KeyFingerprint, expectedKey)
	case len(v.Differences) > 0 && v.Stands:
		fmt.Printf("  OK: navtrial %s judged it. This one gives the same verdict, and each judged value within the uncertainty. The differences:\n", printable(v.JudgedBy))
		for _, difference := range v.Differences {
			fmt.Println("   ", printable(difference))
		}
		return nil
	case len(v.Differences) > 0 && v.JudgedBy != version.String():
		return fmt.Errorf("ANOTHER VERSION: the file is intact, but navtrial %s judged it, and this navtrial %s evaluates its lines differently:%s",
			printable(v.JudgedBy), version.String(), differences)
	case len(v.Differences) > 0:
		return fmt.Errorf("NOT REPRODUCED: the raw lines do not give the stored result; lines may have been lost before signing:%s", differences)
	}
	fmt.Println("  OK: the raw lines give the same result.")
	return nil
}
