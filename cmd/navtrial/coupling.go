package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"navtrial/evaluate"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

type formationCoupling struct {
	Formation string `json:"formation"`
	result.Coupling
}

func calcCouplingCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "coupling --trial FILE", Short: "Hold the coupling forces against the cables fitted", Args: cobra.NoArgs}
	loadTrial := trialFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	cmd.RunE = does(func(*cobra.Command, []string) error {
		file, err := loadTrial()
		if err != nil {
			return err
		}
		states := file.Trial.States
		if len(states) == 0 {
			states = []*trial.Trial{file.Trial}
		}
		var all []formationCoupling
		for _, t := range states {
			for _, c := range evaluate.Couplings(t) {
				all = append(all, formationCoupling{t.State.Name, c})
			}
		}
		if len(all) == 0 {
			return errors.New("the trial file has no [[coupling]]; add one for each joint, with joint, distance_m, and pusher_breadth_m or lever_arm_m")
		} else if *asJSON {
			return printJSON(map[string]any{"couplings": all})
		}
		for _, c := range all {
			fmt.Printf("%s | %s (%s)\n  Force (%s): %s\n  %s\n\n", printable(strings.TrimPrefix(c.Formation+": "+c.Name, ": ")), strings.ToUpper(c.Verdict),
				c.Clause, c.ForceClause, c.Formula, strings.Join(c.Reasons, " "))
		}
		return nil
	})
	return cmd
}
