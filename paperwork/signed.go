package paperwork

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/paperwork/internal/runfile"
	"navtrial/recorder/logbook"
)

// undated begins the id of a run that has no time.
const undated = "undated"

// SignedTrial is a trial's record, and its files as their sums show them.
type SignedTrial struct {
	Place       string
	Fingerprint string
	Key         string
	// Files is those that the record lists, then the record and its amendments, and then all others that lie with them.
	Files []*RunFile

	site       site
	keys       trusted
	record     runfile.Record
	amendments []runfile.Amendment
	bundles    map[string]bool // that lie with its files, and hold trials of their own
	neighbours finding.List    // what the other open exports mean for it
}

// readTrial holds the files at a site against the record there. It gives the content of those that are intact.
func readTrial(at site, keys trusted) (t *SignedTrial, contents map[string][]byte, err error) {
	t, contents = &SignedTrial{Place: at.String(), site: at, keys: keys, bundles: map[string]bool{}}, map[string][]byte{}
	err = at.visit(func(files []lying) error {
		i := slices.IndexFunc(files, func(f lying) bool { return f.name == runfile.RecordName })
		if i < 0 {
			return fs.ErrNotExist
		}
		content, err := files[i].read()
		if err == nil {
			t.record, err = runfile.OpenRecord(content)
		}
		if err != nil {
			return err
		}
		t.Fingerprint, t.Key = t.record.Fingerprint, t.record.Key
		if files, err = t.holdListed(slices.Delete(files, i, i+1), contents); err != nil {
			return err
		}
		contents[runfile.RecordName] = content
		t.Files = append(t.Files, &RunFile{Name: runfile.RecordName, State: intact, Key: t.Key, Fingerprint: runfile.Sum(content), JudgedBy: t.record.Software})
		for _, f := range t.takeAmendments(files, contents) {
			if !f.beside {
				t.Files = append(t.Files, faulty(f.name, added, finding.Phrase("not-in-the-record")))
			}
		}
		return nil
	})
	return t, contents, err
}

func faulty(name, state string, problem finding.Finding) *RunFile {
	f := &RunFile{Name: name, State: state}
	f.blame(problem)
	return f
}

// holdListed checks each file that the record lists, and gives the others.
func (t *SignedTrial) holdListed(files []lying, contents map[string][]byte) (others []lying, err error) {
	listed := slices.Clone(t.record.Runs)
	for _, name := range slices.Sorted(maps.Keys(t.record.Papers)) {
		listed = append(listed, runfile.Listed{File: name, Fingerprint: t.record.Papers[name]})
	}
	bytes := 0
	for _, own := range listed {
		i := slices.IndexFunc(files, func(f lying) bool { return f.name == own.File })
		if i < 0 {
			t.Files = append(t.Files, faulty(own.File, missing, finding.Phrase("in-the-record-only")))
			continue
		}
		content, err := files[i].read()
		if bytes += len(content); bytes > maxTotalBytes {
			return nil, errors.New("its files are larger than 1 GiB in all, which no trial's are")
		}
		f := &RunFile{Name: own.File, State: intact, Fingerprint: runfile.Sum(content)}
		if files = slices.Delete(files, i, i+1); err == nil && f.Fingerprint == own.Fingerprint {
			contents[f.Name] = content
		} else {
			f.State = altered
			f.blame(t.whatChanged(own, content, err))
		}
		t.Files = append(t.Files, f)
	}
	return files, nil
}

// whatChanged says more of a run file than that its sum is wrong.
func (t *SignedTrial) whatChanged(listed runfile.Listed, content []byte, err error) finding.Finding {
	if err == nil && listed.ID != "" {
		var v runfile.Verified
		if v, err = runfile.Verify(content); err == nil && v.KeyFingerprint != t.Key {
			return finding.Phrase("changed-and-resigned", "fingerprint", v.KeyFingerprint)
		}
	}
	if err != nil {
		return inOneLine(err)
	}
	return finding.Phrase("changed-since-the-record")
}

// takeAmendments follows their chain from the record, and gives the files that are none of this trial's.
func (t *SignedTrial) takeAmendments(files []lying, contents map[string][]byte) (others []lying) {
	type opened struct {
		runfile.Amendment
		name    string
		content []byte
	}
	var all []opened
	for _, f := range files {
		if !runfile.Amends(f.name, t.Fingerprint) {
			others = append(others, f)
			continue
		}
		own := opened{name: f.name}
		content, err := f.read()
		if own.content = content; err == nil {
			own.Amendment, err = runfile.OpenAmendment(content)
		}
		if err != nil {
			t.Files = append(t.Files, faulty(f.name, altered, inOneLine(err)))
		} else if !slices.ContainsFunc(all, func(other opened) bool { return other.Fingerprint == own.Fingerprint }) {
			all = append(all, own)
		}
	}
	slices.SortStableFunc(all, func(a, b opened) int { return a.Number - b.Number })
	for _, a := range all {
		due := runfile.AmendmentName(t.Fingerprint, len(t.amendments)+1)
		switch {
		case a.Trial == t.Fingerprint && a.Number > len(t.amendments)+1:
			t.Files = append(t.Files, faulty(due, missing, finding.Phrase("amendment-skipped", "name", a.name)))
			return others
		case a.Trial != t.Fingerprint || a.Number != len(t.amendments)+1 || a.Follows != t.lastFingerprint():
			t.Files = append(t.Files, faulty(a.name, altered, finding.Phrase("amendment-astray")))
		default:
			t.amendments, contents[due] = append(t.amendments, a.Amendment), a.content
			t.Files = append(t.Files, &RunFile{Name: due, State: intact, Key: a.Key, Fingerprint: runfile.Sum(a.content), JudgedBy: a.Software})
		}
	}
	return others
}

// lastFingerprint is what the next amendment follows.
func (t *SignedTrial) lastFingerprint() string {
	if n := len(t.amendments); n > 0 {
		return t.amendments[n-1].Fingerprint
	}
	return t.Fingerprint
}

// passOver takes a file out of those that were added: it holds a trial of its own.
func (t *SignedTrial) passOver(name string) {
	t.bundles[name] = true
	t.Files = slices.DeleteFunc(t.Files, func(f *RunFile) bool { return f.Name == name && f.State == added })
}

// contains reports whether another copy of the trial adds nothing to this one: no fault, and no amendment.
func (t *SignedTrial) contains(other *SignedTrial) bool {
	return len(t.faults())+len(other.faults()) == 0 && (len(other.amendments) == 0 ||
		slices.ContainsFunc(t.amendments, func(a runfile.Amendment) bool { return a.Fingerprint == other.lastFingerprint() }))
}

func (t *SignedTrial) sailed() []runfile.Listed {
	return slices.DeleteFunc(slices.Clone(t.record.Runs), func(run runfile.Listed) bool { return result.Calculated(run.Kind) })
}

// faults is what voids the trial by its sums and keys alone. A letter that lies beside it does not, but a further run file does.
func (t *SignedTrial) faults() (faults finding.List) {
	for _, f := range t.Files {
		if f.State == missing || f.State == altered || f.State == added && isRunFileName(f.Name) {
			faults.Repeat("file-at-fault", "name", f.Name, "problem", f.problem)
		}
	}
	if !t.keys.admit(t.Key) {
		faults.Repeat("key-not-trusted", "fingerprint", t.Key)
	}
	for _, a := range t.amendments {
		if !t.keys.admit(a.Key) {
			faults.Repeat("amendment-key-not-trusted", "number", a.Number, "fingerprint", a.Key)
		}
	}
	return faults
}

// Listed is the trial's line in a list. Its outcome is the signed one, as long as the sums bear that out.
func (t *SignedTrial) Listed(number int) logbook.Listed {
	r, signed := t.record, t.record.Outcome
	if n := len(t.amendments); n > 0 {
		signed = t.amendments[n-1].Outcome
	}
	own := logbook.Listed{Number: number, Vessel: strings.TrimSpace(r.VesselName + " " + r.VesselNumber), First: r.First, Last: r.Last, Runs: len(t.sailed()),
		Outcome: signed.Outcome, Admission: signed.Admission, Place: t.Place, Fingerprint: t.Fingerprint, Amendments: len(t.amendments)}
	if faults := slices.Concat(t.faults(), t.neighbours.Of(finding.Repeat)); len(faults) > 0 {
		own.Outcome, own.Admission = result.Incomplete, result.NotAdmitted
		return own.Saying(faults[0])
	} else if len(t.neighbours) > 0 {
		return own.Saying(t.neighbours[0])
	}
	return own
}

// reread is the trial as its files are now.
func (t *SignedTrial) reread() (*SignedTrial, map[string][]byte, error) {
	now, contents, err := readTrial(t.site, t.keys)
	if err != nil || now.Fingerprint != t.Fingerprint {
		return nil, nil, fmt.Errorf("%s has been moved or replaced since it was opened; open it again", t.Place)
	}
	for name := range t.bundles {
		now.passOver(name)
	}
	now.neighbours = t.neighbours
	return now, contents, nil
}
