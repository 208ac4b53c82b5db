package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
	"navtrial/paperwork"
)

// verifiedTrial is one signed trial in the JSON of `verify`.
type verifiedTrial struct {
	OK          bool                 `json:"ok"`
	Place       string               `json:"place"`
	Fingerprint string               `json:"fingerprint"`
	Key         string               `json:"key"`
	Vessel      string               `json:"vessel"`
	Outcome     string               `json:"outcome"`
	Admission   string               `json:"admission"`
	Missing     []string             `json:"missing"`
	Added       []string             `json:"added"`
	Changed     []string             `json:"changed"`
	Differences []string             `json:"differences"` // of the programme
	Problems    []string             `json:"problems"`
	Amendments  []string             `json:"amendments"`
	Files       []*paperwork.RunFile `json:"files"`

	headline, summary string
}

// verifyTrials checks all that a folder or a bundle holds.
func (v *verification) verifyTrials(name string) error {
	cabinet, err := paperwork.OpenCabinet([]string{name}, v.keys)
	if err != nil {
		return err
	}
	var faults []error
	for _, signed := range cabinet.Trials {
		own, err := verifyTrial(signed)
		if err == nil {
			v.Trials = append(v.Trials, own)
			v.printTrial(own)
			err = faultsOf(own.Problems)
		}
		faults = append(faults, at(signed.Place, err))
	}
	if len(cabinet.Loose.Files) > 0 {
		faults = append(faults, at(name, v.verifyLoose(name, cabinet.Loose)))
	}
	return errors.Join(faults...)
}

func faultsOf(problems []string) error {
	if len(problems) == 0 {
		return nil
	}
	return errors.New("NOT AS SIGNED:\n  " + strings.Join(words.Each(problems, printable), "\n  "))
}

func verifyTrial(signed *paperwork.SignedTrial) (verifiedTrial, error) {
	opened, err := signed.Open()
	if err != nil {
		return verifiedTrial{}, err
	}
	survey, err := opened.Dossier.Survey(opened.Runs.Entries)
	if err != nil {
		return verifiedTrial{}, err
	}
	p, l := survey.Programme, words.Record
	own := verifiedTrial{OK: len(opened.Problems()) == 0, Place: opened.Place, Fingerprint: opened.Fingerprint, Key: opened.Key, Vessel: opened.Listed(0).Vessel, Outcome: p.Outcome, Admission: p.Admission,
		Differences: l.Texts(opened.Differences), Amendments: l.Texts(opened.Amendments()), Files: opened.Files, headline: p.Headline(), summary: p.Summary}
	names := map[string][]string{"missing": {}, "added": {}, "altered": {}}
	for _, f := range opened.Files {
		names[f.State] = append(names[f.State], f.Name)
	}
	own.Missing, own.Added, own.Changed, own.Problems = names["missing"], names["added"], names["altered"], l.Sentences(opened.Problems())
	return own, nil
}

func (v *verification) printTrial(t verifiedTrial) {
	if v.asJSON {
		return
	}
	lines := [][2]string{{"Trial", cmp.Or(t.Vessel, "unnamed craft")}, {"Result", strings.ToUpper(words.Record.State(t.headline)) + ". " + t.summary},
		{"Fingerprint", t.Fingerprint}, {"Key fingerprint", t.Key}}
	for _, amendment := range t.Amendments {
		lines = append(lines, [2]string{"Amended", amendment})
	}
	if printVerified(t.Place, lines); t.OK {
		fmt.Printf("  OK: all %d files are as signed, and their raw lines give the same runs and the same programme.\n", len(t.Files))
	}
}

// verifyLoose checks run files that no record lists.
func (v *verification) verifyLoose(name string, files *paperwork.RunFiles) error {
	v.RunFiles = append(v.RunFiles, files.Files...)
	doubts := files.Doubts()
	problems := words.Record.Sentences(doubts.Of(finding.Repeat))
	var lines [][2]string
	for _, f := range files.Files {
		if lines = append(lines, [2]string{f.State, f.Name}); f.State == "differs" {
			problems = append(problems, f.Name+": "+f.Problem)
		}
	}
	if !v.asJSON {
		printVerified(name, append(lines, [2]string{"Key fingerprint", strings.Join(files.Keys(), ", ")}))
	}
	if !v.asJSON && len(problems) == 0 {
		fmt.Println("  OK: each run file is intact, and its raw lines give the same result. This export is of version 0.5 or earlier and has no record,",
			"so nothing shows that these are all its runs, or that the other files belong to them. Compare them with the signed report.")
	}
	return faultsOf(problems)
}
