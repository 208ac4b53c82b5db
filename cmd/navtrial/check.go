package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"navtrial/configs"
	"navtrial/internal/files/atomicfile"
	"navtrial/internal/model/version"
	"navtrial/paperwork"
	"navtrial/recorder"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
	"navtrial/storage"
)

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "check", Short: "Name the damage in the store, and heal it", Args: cobra.NoArgs,
		Long: "Read every stored file, and evaluate every run again. A damaged file is set aside in damaged/ and replaced by all that is sound in it,\n" +
			"lost runs are found again in the lines, and a lost trial file is restored. The exit status is 1 if anything was wrong.\n" +
			"Beside a running daemon it only reports."}
	loadConfig := configFlag(cmd)
	cmd.RunE = does(func(*cobra.Command, []string) error {
		config, err := loadConfig()
		if err != nil {
			return err
		}
		if _, err := os.Stat(config.DataDir); err != nil {
			return fmt.Errorf("%s cannot be read; check data_dir, and that something was recorded", config.DataDir)
		}
		if err := becomeOwner(config.DataDir); err != nil {
			return err
		}
		store := storage.Store{Dir: config.DataDir}
		return (&checker{config: config, store: store, heals: !store.Recording()}).check()
	})
	return cmd
}

// checker prints what is wrong with a store.
type checker struct {
	config configs.Logger
	store  storage.Store
	heals  bool
	faults int
}

func (c *checker) fault(format string, args ...any) {
	c.faults++
	fmt.Printf(format+"\n", args...)
}

func (c *checker) check() error {
	err := errors.Join(c.files(), c.trialFile(), c.findLostRuns(), c.runs())
	if _, absent := os.Stat(filepath.Join(c.store.Dir, paperwork.KeyName)); absent == nil {
		if _, err := paperwork.LoadKey(filepath.Join(c.store.Dir, paperwork.KeyName)); err != nil {
			c.fault("%v.", err)
		}
	}
	for _, path := range c.store.SetAside() {
		fmt.Println("Set aside as damaged:", path)
	}
	if c.faults > 0 {
		err = errors.Join(err, errors.New("the store was damaged; test the disk. `navtrial dump` shows each gap"))
	}
	return err
}

func (c *checker) files() error {
	examine := c.store.Check
	findings, err := c.store.CheckDocuments()
	if c.heals {
		writer, err := storage.NewWriter(c.store)
		if err != nil {
			return err
		}
		defer writer.Close()
		if examine = writer.Mend; len(findings) > 0 {
			if findings, err = writer.Heal(); err != nil {
				return err
			}
		}
	}
	files, listErr := c.store.Files()
	err, sound := errors.Join(err, listErr), 0
	for _, path := range files {
		finding, fileErr := examine(path)
		if err, sound = errors.Join(err, fileErr), sound+finding.Sound; finding.Fault != "" && !slices.Contains(findings, finding) {
			findings = append(findings, finding)
		}
	}
	for _, f := range findings {
		switch c.fault("%s is %s. Sound chunks or documents in it: %d.", f.Path, f.Fault, f.Sound); {
		case f.KeptAs != "":
			fmt.Printf("  They were salvaged; the damaged file is kept as %s.\n", f.KeptAs)
		case c.heals:
			fmt.Println("  It was made anew.")
		default:
			fmt.Println("  Every command still reads them. To salvage them into a new file, stop the daemon and check again.")
		}
	}
	fmt.Printf("Files: %d, of which damaged: %d. Sound chunks and documents: %d.\n", len(files), len(findings), sound)
	return err
}

func (c *checker) trialFile() error {
	if _, err := os.Stat(c.config.TrialPath); !errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	turns, err := logbook.LoadTurns(c.store)
	text, kept := logbook.LastSetUp(c.store, turns)
	if !kept {
		return err
	}
	if fmt.Printf("%s is missing.\n", c.config.TrialPath); len(turns) > 0 { // a store of version 0.1 may have been handed on without it
		c.faults++
	}
	if err := atomicfile.Write(c.config.TrialPath, []byte(configs.WithoutRiverLine(text)), 0o664); err != nil {
		return err
	}
	fmt.Println("  It was restored from the store; check the set-up.")
	return nil
}

// findLostRuns lets a recorder with no sources search the lines, as the daemon would at its start.
func (c *checker) findLostRuns() error {
	before, err := logbook.LoadHistory(c.store)
	if err != nil || !c.heals || !slices.ContainsFunc(before.Losses, func(l storage.Loss) bool { return l.Recording != 0 }) {
		return err
	}
	r, err := recorder.New(configs.Logger{DataDir: c.config.DataDir, TrialPath: c.config.TrialPath}, sensors.MonotonicClock(), zerolog.Nop())
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		r.CaughtUp(ctx)
		stop()
	}()
	err = r.Run(ctx)
	if found := len(r.Runs()) - len(before.Entries); found > 0 {
		fmt.Printf("Runs that were found again in the lines: %d.\n", found)
	}
	return err
}

func (c *checker) runs() error {
	history, err := logbook.LoadHistory(c.store)
	if err != nil {
		return err
	}
	file, _ := configs.LoadTrial(c.config.TrialPath)
	shelf, err := history.Shelve(file, time.Time{})
	if err != nil {
		return err
	}
	for _, t := range shelf.Trials {
		for _, loss := range shelf.Unacknowledged(t) {
			c.fault("Trial %d may lack something that was in %s. It is not certified before `navtrial trials acknowledge %d`.", t.Number, filepath.Join(c.store.Dir, loss.File), t.Number)
		}
	}
	for _, loss := range history.Losses {
		if loss.Missing && !slices.ContainsFunc(history.Lines(), loss.Touches) {
			c.fault("%s is missing. No stored run rests on it.", filepath.Join(c.store.Dir, loss.File))
		} else if loss.Missing {
			fmt.Printf("%s is missing.\n", filepath.Join(c.store.Dir, loss.File))
		}
	}
	differing := 0
	for _, e := range history.Entries {
		evidence, err := logbook.Gather(c.store, e)
		if err != nil {
			return fmt.Errorf("run %s: %w", e.Run().ID, err)
		} else if differences := evidence.Differences(); len(differences) > 0 && !evidence.Stands() {
			differing++
			fmt.Printf("The lines of run %s do not give its stored result: %s.\n", e.Run().ID, printable(differences[0]))
			// Another version's estimates are no damage, and a loss has been counted.
			if e.Latest().Software == version.String() && !slices.ContainsFunc(history.Losses, func(l storage.Loss) bool { return l.Recording == 0 && l.Touches(e.Latest().Lines()) }) {
				c.faults++
			}
		}
	}
	fmt.Printf("Runs: %d, of which not borne out by their lines: %d.\n", len(history.Entries), differing)
	return nil
}
