package main

import (
	"os"

	"github.com/spf13/cobra"

	"navtrial/internal/files/corrections"
	"navtrial/internal/words"
)

func wordsCommand() *cobra.Command {
	return &cobra.Command{Use: "words LANGUAGE", Short: "Print a translation, to be corrected", Args: cobra.ExactArgs(1),
		Long: "Print a translation. Saved beside the trial file as " + corrections.Name("LANGUAGE") + ", its phrases take the place of those built in.",
		RunE: does(func(_ *cobra.Command, args []string) error {
			tag, err := words.Check(args[0])
			if err != nil {
				return usageError{err}
			} else if tag == words.English {
				return usagef("English is the record, and no translation; choose another language")
			}
			_, err = os.Stdout.Write(words.File(tag))
			return err
		})}
}
