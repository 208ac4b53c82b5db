package main

import (
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"navtrial/evaluate"
	"navtrial/internal/result"
	"navtrial/internal/settings"
)

func calcCommand() *cobra.Command {
	return group("calc", "Judge readings taken by hand", calcStoppingCommand())
}

// reading is a number as people type it, within what the quantity can be. It is NaN until it is set.
type reading struct {
	value, low, high float64
	unit             string
}

func readingFlag(cmd *cobra.Command, name, unit string, low, high float64, usage string) *float64 {
	r := &reading{math.NaN(), low, high, unit}
	cmd.Flags().Var(r, name, usage)
	return &r.value
}

func (r *reading) Type() string { return r.unit }

func (r *reading) String() string {
	if math.IsNaN(r.value) {
		return ""
	}
	return fmt.Sprint(r.value)
}

func (r *reading) Set(typed string) error {
	decimal, err := settings.Decimal(typed)
	if r.value, _ = strconv.ParseFloat(decimal, 64); err != nil || r.value < r.low || r.value > r.high {
		return fmt.Errorf("enter a number from %g to %g %s", r.low, r.high, r.unit)
	}
	return nil
}

func calcStoppingCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "stopping --trial FILE --ground-speed M/S --reversal-time S --distance M",
		Short: "Judge a stop from stopwatch readings", Args: cobra.NoArgs}
	loadTrial := trialFlag(cmd)
	speed := readingFlag(cmd, "ground-speed", "m/s", 0.1, 12, "the speed over the ground at A")
	reversal := readingFlag(cmd, "reversal-time", "s", 0, 600, "the time from A to C")
	distance := readingFlag(cmd, "distance", "m", 1, 10000, "the distance over the ground from A to D")
	asJSON := cmd.Flags().Bool("json", false, "print the result JSON")
	cmd.MarkFlagRequired("ground-speed")
	cmd.MarkFlagRequired("distance")
	cmd.RunE = does(func(*cobra.Command, []string) error {
		file, err := loadTrial()
		if err != nil {
			return err
		}
		return printRuns(result.List{Runs: []*result.Run{evaluate.JudgeStopwatchStop(file.Trial, *speed, *reversal, *distance)}}, *asJSON)
	})
	return cmd
}
