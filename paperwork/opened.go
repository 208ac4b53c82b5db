package paperwork

import (
	"slices"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/paperwork/internal/runfile"
	"navtrial/recorder/logbook"
)

// OpenedTrial is a signed trial whose runs have been evaluated, and whose programme has been worked out, again.
type OpenedTrial struct {
	*SignedTrial
	// Runs is those whose files are intact, in the record's order.
	Runs *RunFiles
	// Dossier is the vessel's, with the amendments and the Doubts.
	Dossier logbook.Dossier
	// Doubts is what the files show beyond their record. A repeat among them takes every pass away.
	Doubts finding.List
	// Differences is where the programme departs from the signed one.
	Differences finding.List

	amended  logbook.Dossier // without the doubts
	contents map[string][]byte
}

// Open reads the trial's files again, and checks all that they say.
func (t *SignedTrial) Open() (*OpenedTrial, error) {
	now, contents, err := t.reread()
	if err != nil {
		return nil, err
	}
	o := &OpenedTrial{SignedTrial: now, amended: now.record.Dossier, contents: contents}
	o.checkRuns()
	o.Doubts = slices.Concat(now.faults(), o.Doubts)
	if err := o.workOut(now.record.Outcome, now.record.Software); err != nil {
		return nil, err
	}
	for _, a := range now.amendments {
		if o.amended, err = amended(o.amended, a); err != nil {
			o.Doubts.Repeat("amendment-unusable", "number", a.Number, "problem", inOneLine(err))
			break
		} else if err := o.workOut(a.Outcome, a.Software); err != nil {
			return nil, err
		}
	}
	o.Doubts, o.Dossier = append(o.Doubts, now.neighbours...), o.amended
	o.Dossier.Standing = slices.Concat(o.Doubts, o.amended.Standing)
	return o, nil
}

// checkRuns lets each run count as it did aboard, even if its lines now give something else. The report tells of that too.
func (o *OpenedTrial) checkRuns() {
	o.Runs = &RunFiles{Files: o.Files, byID: map[string]*RunFile{}}
	for i, listed := range o.record.Runs {
		f := o.Files[i]
		if f.State != intact {
			continue
		}
		v, err := runfile.Verify(o.contents[f.Name])
		if f.Key, f.JudgedBy = v.KeyFingerprint, v.JudgedBy; err != nil {
			f.State = altered
			f.blame(inOneLine(err))
			continue
		} else if f.Key != o.Key || v.Run.ID != listed.ID {
			f.State = altered
			f.blame(finding.Phrase("changed-and-resigned", "fingerprint", f.Key))
			continue
		} else if !v.OK() {
			f.State = differs
			f.blame(whyNotReproduced(v))
			o.Doubts.Note("file-at-fault", "name", f.Name, "problem", f.problem)
		}
		f.Run, f.content, f.evidence = listed.ID, o.contents[f.Name], v.Evidence
		f.evidence.Lines = nil
		o.Runs.byID[f.Run] = f
		if !result.Calculated(listed.Kind) {
			o.Runs.Entries = append(o.Runs.Entries, f.evidence.Entry)
		}
	}
}

// workOut holds the programme against one that was signed. With a run missing it could only differ.
func (o *OpenedTrial) workOut(signed runfile.Outcome, software string) error {
	survey, err := o.amended.Survey(o.Runs.Entries)
	if err != nil || len(o.Differences) > 0 || len(o.Runs.Entries) < len(o.sailed()) {
		return err
	}
	if o.Differences = runfile.OutcomeOf(survey.Programme).DifferencesFrom(signed, software == version.String()); len(o.Differences) > 0 {
		const shown = 3
		o.Doubts.Repeat("programme-differs", "version", software, "differences", o.Differences[:min(len(o.Differences), shown)])
	}
	return nil
}

// Problems is all that is missing, added, changed or otherwise than it was signed.
func (o *OpenedTrial) Problems() (problems finding.List) {
	for _, f := range o.Files {
		if f.State != intact {
			problems.Repeat("file-at-fault", "name", f.Name, "problem", f.problem)
		}
	}
	return append(problems, slices.DeleteFunc(o.Doubts.Of(finding.Repeat), func(f finding.Finding) bool { return f.Code == "file-at-fault" })...)
}

// Strays is the files that lie with the trial and are no part of it.
func (o *OpenedTrial) Strays() []string {
	return words.Each(slices.DeleteFunc(slices.Clone(o.Files), func(f *RunFile) bool { return f.State != added || isRunFileName(f.Name) }), func(f *RunFile) string { return f.Name })
}

// Exporter writes the trial's report and tables in any language. Its bundle is the files as they were signed.
func (o *OpenedTrial) Exporter() *Exporter { return &Exporter{opened: o.Runs, trial: o} }

// originals is the intact files, as they were read.
func (o *OpenedTrial) originals() (files []File) {
	for _, f := range o.Files {
		if content, has := o.contents[f.Name]; has && f.State != added {
			files = append(files, File{f.Name, content})
		}
	}
	return files
}
