package main

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"navtrial/cmd/navtrial/internal/sheets"
	"navtrial/evaluate"
	"navtrial/internal/files/settings"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

func calcCommand() *cobra.Command {
	return group("calc", "Judge readings taken by hand", calcStoppingCommand(), calcEvasiveCommand(), calcCouplingCommand())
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

// byHand gives a command the flags of all that judge runs by hand. judge gets the table, if one was named.
func byHand(cmd *cobra.Command, needed []string, judge func(t *trial.Trial, name string, table *bufio.Reader) ([]*result.Run, error)) *cobra.Command {
	loadTrial, to := trialFlag(cmd), outFlags(cmd)
	formation := cmd.Flags().String("formation", "", "the name of the [[formation]] that sailed; the first if not given")
	asJSON := cmd.Flags().Bool("json", false, "print the result JSON")
	cmd.Args = cobra.MaximumNArgs(1)
	cmd.RunE = does(func(_ *cobra.Command, args []string) error {
		if slices.ContainsFunc(needed, func(flag string) bool { return cmd.Flags().Changed(flag) == (len(args) > 0) }) {
			return usagef("give either a table or all of --%s", strings.Join(needed, ", --"))
		}
		file, err := loadTrial()
		if err != nil {
			return err
		}
		t, err := inFormation(file.Trial, *formation)
		if err != nil {
			return err
		}
		var runs []*result.Run
		if len(args) == 0 {
			runs, err = judge(t, "", nil)
		} else {
			runs, err = judgeTable(t, args[0], judge)
		}
		if err != nil {
			return err
		}
		return reportByHand(t, file.Text, runs, *asJSON, to)
	})
	return cmd
}

func inFormation(t *trial.Trial, name string) (*trial.Trial, error) {
	if name != "" && t.Named(name).State.Name != name {
		return nil, fmt.Errorf("the trial file has no [[formation]] named %q; check the name", name)
	}
	return t.Named(name), nil
}

func judgeTable(t *trial.Trial, name string, judge func(*trial.Trial, string, *bufio.Reader) ([]*result.Run, error)) ([]*result.Run, error) {
	file, _, err := openInput(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := textfile.Unpack(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return judge(t, name, text)
}

func reportByHand(t *trial.Trial, trialText string, runs []*result.Run, asJSON bool, to *destination) error {
	entries := logbook.Unstored(runs, trialText)
	if err := printRuns(logbook.Results(entries), asJSON); err != nil || to.dir == "" {
		return err
	}
	survey, err := logbook.SurveyOfAll(t, entries)
	if err != nil {
		return err
	}
	return to.writeTrial(paperwork.OfReadings(t), survey)
}

func calcStoppingCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "stopping --trial FILE {TABLE | --ground-speed M/S --reversal-time S --distance M}",
		Short: "Judge a stop from stopwatch readings, or from a table of bank marks",
		Long:  "Judge a stop from stopwatch readings, or from a CSV or xlsx table with the columns time_s, river_km or distance_m, and point (A to E)."}
	speed := readingFlag(cmd, "ground-speed", "m/s", 0.1, 12, "the speed over the ground at A")
	reversal := readingFlag(cmd, "reversal-time", "s", 0, 600, "the time from A to C")
	distance := readingFlag(cmd, "distance", "m", 1, 10000, "the distance over the ground from A to D")
	upstream := cmd.Flags().Bool("upstream", false, "the table's stop was heading upstream")
	cmd.MarkFlagsMutuallyExclusive("upstream", "distance")
	return byHand(cmd, []string{"ground-speed", "distance"}, func(t *trial.Trial, name string, table *bufio.Reader) ([]*result.Run, error) {
		if table == nil {
			return []*result.Run{evaluate.JudgeStopwatchStop(t, *speed, *reversal, *distance)}, nil
		}
		rows, err := sheets.BankMarks(name, table, t.Heading.Encoding)
		if err != nil {
			return nil, err
		}
		run, err := evaluate.JudgeBankMarks(t, rows, *upstream)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return []*result.Run{run}, nil
	})
}

func calcEvasiveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "evasive --trial FILE {TABLE | --side SIDE --rudder DEG --speed KM/H --t4 S}", Short: "Judge evasive runs from stopwatch readings",
		Long: "Judge an evasive run from stopwatch readings, or several from a CSV or xlsx table with the columns side, rudder_deg, approach_speed_kmh and t1_s to t4_s."}
	side := cmd.Flags().String("side", "", "starboard or port: where the helm went first")
	rudder := readingFlag(cmd, "rudder", "degrees", 5, 90, "the rudder angle")
	speed := readingFlag(cmd, "speed", "km/h", 1, 60, "the approach speed through the water")
	var times [4]*float64
	for i := range times {
		times[i] = readingFlag(cmd, fmt.Sprint("t", i+1), "s", 0.1, 3600, "the time from t0 to "+[]string{"r1", "no rate of turn", "r3", "no rate of turn again"}[i])
	}
	return byHand(cmd, []string{"side", "rudder", "speed", "t4"}, func(t *trial.Trial, name string, table *bufio.Reader) (runs []*result.Run, err error) {
		judge := func(s sheets.Swerve) error {
			run, err := evaluate.JudgeStopwatchEvasive(t, s.Side, s.RudderDeg, s.ApproachKmh, s.TimesS)
			runs = append(runs, run)
			return err
		}
		if table != nil {
			err = sheets.Swerves(name, table, t.Heading.Encoding, judge)
		} else if sheets.Side(*side) == "" {
			err = usagef("--side is starboard or port")
		} else {
			err = judge(sheets.Swerve{Side: sheets.Side(*side), RudderDeg: *rudder, ApproachKmh: *speed, TimesS: [4]float64{*times[0], *times[1], *times[2], *times[3]}})
		}
		return runs, err
	})
}
