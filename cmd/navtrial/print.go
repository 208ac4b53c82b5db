package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
)

func printJSON(value any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func newTable(to io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(to, 0, 0, 2, ' ', 0) }

// printRuns prints the result JSON, or each run in full and then a summary.
func printRuns(list result.List, asJSON bool) error {
	if asJSON {
		return printJSON(list)
	}
	out := bufio.NewWriter(os.Stdout)
	for _, run := range list.Runs {
		printRun(out, run)
	}
	if len(list.Runs) == 0 {
		fmt.Fprintln(out, "No runs.")
	} else if len(list.Runs) > 1 {
		printSummary(out, list)
	}
	return out.Flush()
}

// printSurvey is printRuns, and for people the programme too.
func printSurvey(survey logbook.Survey, asJSON bool) error {
	if err := printRuns(logbook.Results(survey.Entries), asJSON); err != nil || asJSON || len(survey.Entries)+len(survey.Log) == 0 || survey.Trial == nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	for _, c := range survey.Programme.Configurations {
		fmt.Fprintf(out, "\nProgramme for %s\n", printable(c.Name))
		table := newTable(out)
		for _, item := range c.Items {
			fmt.Fprintf(table, "  %s\t%s\t%s\n", item.State, printable(item.Title), printable(item.Note))
		}
		table.Flush()
		for _, restriction := range c.Restrictions {
			fmt.Fprintln(out, "  Restriction:", printable(restriction))
		}
		for _, reservation := range c.Reservations {
			fmt.Fprintln(out, "  To be weighed:", printable(reservation))
		}
	}
	if len(survey.Log) > 0 {
		fmt.Fprintln(out, "\nThe day's log")
	}
	for _, note := range survey.Log {
		fmt.Fprintf(out, "  %s  %s\n", note.TimeIn(words.Record), strings.TrimSuffix(note.KindIn(words.Record)+": "+printable(note.Text), ": "))
	}
	fmt.Fprintf(out, "Overall: %s. %s\n", survey.Programme.Outcome, survey.Programme.Summary)
	if p := survey.Programme; p.Headline() != p.Outcome {
		fmt.Fprintf(out, "The craft is %s.\n", words.Record.State(p.Headline()))
	}
	return out.Flush()
}

func printRun(to io.Writer, run *result.Run) {
	table := newTable(to)
	heading := []string{run.Title, strings.ToUpper(run.Outcome())}
	if !run.Start.IsZero() {
		heading = []string{run.Title, run.Start.String(), heading[1]}
	}
	if run.SteeringDrive == result.SecondDrive {
		heading = append(heading, "SECOND DRIVE")
	}
	if run.ByHand {
		heading = append(heading, "BY HAND")
	}
	if run.Simulated {
		heading = append(heading, "SIMULATED")
	}
	fmt.Fprintln(table, strings.Join(heading, " | "))
	for _, figure := range run.Figures() {
		fmt.Fprintf(table, "  %s\t%s\n", figure.Label, figure.Text)
	}
	if deciding, found := run.Deciding(); found && deciding.BudgetIn(words.Record) != "" {
		fmt.Fprintf(table, "  Uncertainty from\t%s\n", deciding.BudgetIn(words.Record))
	}
	table.Flush()
	for _, list := range run.TablesIn(words.Record) {
		fmt.Fprintf(table, "  %s\n", printable(list.Title))
		for _, row := range append([][]string{list.Headings}, list.Rows...) {
			fmt.Fprintf(table, "    %s\n", strings.Join(row, "\t"))
		}
		table.Flush()
	}
	for _, reason := range run.Reasons {
		fmt.Fprintln(to, "  Reason:", printable(reason))
	}
	for _, note := range run.Notes {
		fmt.Fprintln(to, "  Note:", printable(note))
	}
	if run.SetAside != "" {
		fmt.Fprintln(to, "  Set aside:", printable(run.SetAside))
	}
	fmt.Fprintln(to)
}

func printSummary(to io.Writer, list result.List) {
	table := newTable(to)
	fmt.Fprintln(table, "ID\tRUN\tRESULT\tREQUIRED\tVERDICT")
	for _, run := range list.Runs {
		measured, required := run.Headline()
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", run.ID, run.Title, measured, required, run.Standing())
	}
	table.Flush()
}

// printable keeps what people typed from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r >= 0x7f && r < 0xa0 {
			return ' '
		}
		return r
	}, text)
}
