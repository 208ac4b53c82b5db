package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/files/stopwatch"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
)

func calcCommand() *cobra.Command {
	cmd := group("calc", "Judge readings taken by hand, or typed into the trial file", calcCouplingCommand())
	for _, sheet := range crew.Sheets {
		cmd.AddCommand(calcByHandCommand(sheet))
	}
	for _, kind := range result.CalculatedKinds {
		cmd.AddCommand(calcEntriesCommand(kind))
	}
	return cmd
}

// typedReading is a flag for one reading.
type typedReading struct {
	crew.Reading
	into map[string]float64
}

func (r typedReading) Type() string   { return strings.Replace(r.Unit, "°", "degrees", 1) }
func (r typedReading) String() string { return "" }

func (r typedReading) Set(typed string) (err error) {
	if r.into[r.Name], err = stopwatch.Value(r.Reading, typed); err != nil {
		return fmt.Errorf("%s %w", r.Name, err)
	}
	return nil
}

// tables says what a table of each kind holds.
var tables = map[string]string{
	result.KindStopping: "the bank marks of one stop, with the columns time_s, river_km or distance_m, and point (A to E)",
	result.KindEvasive:  "several runs, with the columns side, rudder_deg, approach_speed_kmh and t1_s to t4_s",
}

// byHand is the flags of a command that judges one kind of run.
type byHand struct {
	crew.Readings
	needed              []string
	side, at, trialPath string
	asJSON, store       bool
	trialNumber         int
	to                  *destination
	loadConfig          func() (configs.Logger, error)
}

func calcByHandCommand(sheet crew.Sheet) *cobra.Command {
	cmd := &cobra.Command{Use: sheet.Kind + " {--trial FILE | --store} READINGS", Short: words.Record.Kind(sheet.Kind) + ", from a stopwatch", Args: cobra.NoArgs}
	if tables[sheet.Kind] != "" {
		cmd.Use, cmd.Args = sheet.Kind+" {--trial FILE | --store} {READINGS | TABLE}", cobra.MaximumNArgs(1)
		cmd.Long = cmd.Short + ". A CSV or xlsx table holds " + tables[sheet.Kind] + "."
	}
	h := &byHand{Readings: crew.Readings{Kind: sheet.Kind, Values: map[string]float64{}}, to: outFlags(cmd), loadConfig: configFlag(cmd)}
	flags := cmd.Flags()
	for _, r := range sheet.Readings {
		if flags.Var(typedReading{r, h.Values}, r.Name, words.Record.Label(r.Label)); r.Needed {
			h.needed = append(h.needed, r.Name)
		}
	}
	if sheet.HasSide {
		flags.StringVar(&h.side, "side", "", "starboard or port: where the helm went first")
		h.needed = append(h.needed, "side")
	}
	if sheet.HasDirection {
		flags.BoolVar(&h.Upstream, "upstream", false, "the vessel was moving upstream")
	}
	flags.StringVar(&h.trialPath, "trial", "", "the trial's settings, such as trial.toml")
	flags.BoolVar(&h.store, "store", false, "enter the run in the logger's trial of its time, under that trial's settings")
	flags.IntVar(&h.trialNumber, "trial-number", 0, "with --store: enter it in this trial instead")
	flags.StringVar(&h.Formation, "formation", "", "the name of the [[formation]] that sailed; that of its time if not given")
	flags.StringVar(&h.at, "at", "", "when it was sailed, in UTC, such as 2026-05-12T08:30")
	flags.StringVar(&h.By, "by", "", "who took the readings")
	flags.BoolVar(&h.asJSON, "json", false, "print the result JSON")
	cmd.MarkFlagsOneRequired("trial", "store")
	cmd.MarkFlagsMutuallyExclusive("trial", "store")
	cmd.MarkFlagsMutuallyExclusive("out", "store")
	cmd.RunE = does(h.run)
	return cmd
}

func (h *byHand) run(cmd *cobra.Command, args []string) (err error) {
	if slices.ContainsFunc(h.needed, func(flag string) bool { return cmd.Flags().Changed(flag) == (len(args) > 0) }) {
		return usagef("give %sall of --%s", map[bool]string{true: "either a table or "}[tables[h.Kind] != ""], strings.Join(h.needed, ", --"))
	}
	if h.Side, err = stopwatch.Side(h.side); err != nil && cmd.Flags().Changed("side") {
		return usagef("--side %w", err)
	}
	if h.trialNumber != 0 && !h.store {
		return usagef("--trial-number needs --store")
	}
	if h.At, err = stopwatch.Time(h.at, time.Time{}); err != nil {
		return usagef("--at %w", err)
	}
	if h.store {
		return h.enter(args)
	}
	file, err := loadTrial(h.trialPath)
	if err != nil {
		return err
	} else if h.Formation == "" && !h.At.IsZero() {
		h.Formation = file.Trial.At(h.At.Time).State.Name
	}
	all, err := h.read(file.Trial, args)
	if err != nil {
		return err
	}
	return h.report(file, all)
}

// read gives the runs of the flags or of a table, each checked where its place can still be named.
func (h *byHand) read(t *trial.Trial, args []string) (all []crew.Readings, err error) {
	if t.Named(h.Formation).State.Name != h.Formation && h.Formation != "" {
		return nil, fmt.Errorf("the trial file has no [[formation]] named %q; check the name", h.Formation)
	}
	take := func(r crew.Readings) error {
		r.Formation, r.At, r.By, r.Upstream = h.Formation, h.At, h.By, h.Upstream
		all = append(all, r)
		if err := (crew.Action{Do: crew.ByHand, Readings: &r}).Check(); err != nil {
			return err
		}
		_, err := evaluate.JudgeReadings(t, r)
		return err
	}
	if len(args) == 0 {
		err = take(h.Readings)
		return all, err
	}
	file, _, err := openInput(args[0])
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := textfile.Unpack(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", args[0], err)
	} else if h.Kind == result.KindEvasive {
		err = stopwatch.Swerves(args[0], text, t.Heading.Encoding, take)
		return all, err
	}
	marks, err := stopwatch.BankMarks(args[0], text, t.Heading.Encoding)
	if err != nil {
		return nil, err
	} else if err := take(crew.Readings{Kind: h.Kind, Marks: marks}); err != nil {
		return nil, fmt.Errorf("%s: %w", args[0], err)
	}
	return all, nil
}

func (h *byHand) report(file configs.TrialFile, all []crew.Readings) error {
	finder := logbook.NewFinder(file, h.to.dir != "")
	for _, r := range all {
		finder.TakeByHand(r)
	}
	if err := printRuns(logbook.Results(finder.Entries), h.asJSON); err != nil || h.to.dir == "" {
		return err
	}
	return h.to.writeFound(finder, file.Trial.Named(h.Formation))
}
