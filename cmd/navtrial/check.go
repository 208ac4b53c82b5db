package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"navtrial/storage"
)

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "check", Short: "Name the damage in the store, and salvage what is sound", Args: cobra.NoArgs,
		Long: "Read every stored file. A damaged one is set aside in damaged/ and replaced by all that is sound in it; the exit status is then 1."}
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
		return check(storage.Store{Dir: config.DataDir})
	})
	return cmd
}

func check(store storage.Store) error {
	examine := store.Check
	if !store.Recording() {
		writer, err := storage.NewWriter(store)
		if err != nil {
			return err
		}
		defer writer.Close()
		examine = writer.Mend
	}
	files, err := store.Files()
	sound, damaged := 0, 0
	for _, path := range files {
		finding, fileErr := examine(path)
		if err, sound = errors.Join(err, fileErr), sound+finding.Sound; finding.Fault == "" {
			continue
		}
		damaged++
		fmt.Printf("%s is %s. Sound chunks or documents in it: %d.\n", path, finding.Fault, finding.Sound)
		if finding.KeptAs != "" {
			fmt.Printf("  They were salvaged; the damaged file is kept as %s.\n", finding.KeptAs)
		} else {
			fmt.Println("  Every command still reads them. To salvage them into a new file, stop the daemon and check again.")
		}
	}
	fmt.Printf("Files: %d, of which damaged: %d. Sound chunks and documents: %d.\n", len(files), damaged, sound)
	for _, path := range store.SetAside() {
		fmt.Println("Set aside as damaged:", path)
	}
	if damaged > 0 {
		err = errors.Join(err, errors.New("the store was damaged; test the disk. `navtrial dump` shows each gap"))
	}
	return err
}
