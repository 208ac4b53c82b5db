package main

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"navtrial/internal/model/result"
)

// comparedRun is a run of the route logbook, with what the set-up has otherwise.
type comparedRun struct {
	Result       *result.Run
	OutdatedKeys []string `json:"outdated_keys"`
	Varying      []struct {
		Key, Text string
		Kept      bool
	}
}

// corrections is the entries of the water, the load and the surveyor that a run is to take from the set-up, and those that it keeps.
func (run comparedRun) corrections(named []string) (corrected, kept []string) {
	corrected = slices.Clone(named)
	for _, v := range run.Varying {
		if v.Kept && !slices.Contains(named, v.Key) {
			kept = append(kept, v.Key)
		} else {
			corrected = append(corrected, v.Key)
		}
	}
	return corrected, kept
}

// bearsOn reports whether judging again would give the run another set-up.
func (run comparedRun) bearsOn(named []string) bool {
	_, kept := run.corrections(named)
	_, keptUnasked := run.corrections(nil)
	return len(kept) < len(keptUnasked) || slices.ContainsFunc(run.OutdatedKeys, func(key string) bool { return !slices.Contains(kept, key) })
}

const correctedHelp = "an entry of the water, the load or the surveyor that was wrong for these runs too, such as water.depth_m"

func judgeAgainCommand() *cobra.Command {
	var by, why string
	var sameVessel bool
	var named []string
	cmd := changeTrials("judge-again --by NAME --why REASON [RUN-ID...]", "Judge runs under the corrected set-up; without ids, all of the current trial that it bears on", cobra.ArbitraryArgs,
		func(d caller, ids []string) error {
			var book struct{ Runs []comparedRun }
			if err := d.call("GET", "logbook", nil, &book); err != nil {
				return err
			}
			runs, all := map[string]comparedRun{}, len(ids) == 0
			for _, run := range book.Runs {
				if runs[run.Result.ID] = run; all && run.bearsOn(named) {
					ids = append(ids, run.Result.ID)
				}
			}
			var allKept []string
			for _, id := range ids {
				corrected, _ := runs[id].corrections(named)
				asked := map[string]any{"by": by, "why": why, "same_vessel": sameVessel, "corrected": corrected}
				if err := d.call("POST", "runs/"+url.PathEscape(id)+"/judge-again", asked, new(any)); err != nil {
					return fmt.Errorf("%s: %w", id, err)
				}
			}
			for id, run := range runs {
				if _, kept := run.corrections(named); all || slices.Contains(ids, id) {
					allKept = append(allKept, kept...)
				}
			}
			tell("Judged again: %d.", len(ids))
			tellKept(allKept)
			return nil
		})
	signedFlags(cmd, &by, &why)
	cmd.Flags().BoolVar(&sameVessel, "same-vessel", false, "the runs are this vessel's, whose name or number was corrected")
	cmd.Flags().StringSliceVar(&named, "corrected", nil, correctedHelp)
	return cmd
}

func tellKept(keys []string) {
	if slices.Sort(keys); len(keys) > 0 {
		tell("Runs keep what has changed since they were sailed: %s. If one of these was wrong then, name it with --corrected.", strings.Join(slices.Compact(keys), ", "))
	}
}
