package paperwork

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/paperwork/internal/runfile"
)

// maxTrials may be open at once.
const maxTrials = 5000

// Cabinet is all that an office has opened.
type Cabinet struct {
	// Trials is those that have a record, by their last runs.
	Trials []*SignedTrial
	// Loose is the run files that no record lists, as in the exports of version 0.5 and earlier.
	Loose *RunFiles

	keys       trusted
	loosePaths []string
	unopened   []*RunFile // records that are damaged or altered
}

// trusted is the fingerprints of the keys that may have signed. If it is empty, any may.
type trusted []string

// KeyDigits is a key's fingerprint as it is compared, however it was typed.
func KeyDigits(fingerprint string) string {
	return strings.NewReplacer("-", "", ":", "", " ", "").Replace(strings.ToLower(fingerprint))
}

func (keys trusted) admit(fingerprint string) bool {
	return len(keys) == 0 || slices.ContainsFunc(keys, func(key string) bool { return KeyDigits(key) == KeyDigits(fingerprint) })
}

// OpenCabinet finds the trials in folders and zip archives, and holds each one's files against its record.
// If keys are given, only they may have signed. A fault in a file is listed, and is no error.
func OpenCabinet(names, keys []string) (*Cabinet, error) {
	c := &Cabinet{keys: keys}
	for _, name := range names {
		found := len(c.Trials) + len(c.loosePaths) + len(c.unopened)
		if err := c.search(name); err != nil {
			return nil, err
		} else if len(c.Trials)+len(c.loosePaths)+len(c.unopened) == found {
			return nil, holdsNone(name)
		}
	}
	c.dropCopies()
	slices.SortStableFunc(c.Trials, func(a, b *SignedTrial) int { return a.record.Last.Compare(b.record.Last.Time) })
	var err error
	if c.Loose, err = openRunFiles(c.loosePaths, c.listed); err != nil {
		return nil, err
	}
	c.Loose.Files, c.Loose.keys = append(c.unopened, c.Loose.Files...), keys
	c.compareExports()
	return c, nil
}

// HoldsTrials reports whether a name is that of a folder, of a bundle, or of a trial's record or amendment.
func HoldsTrials(name string) bool {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return err == nil && info.IsDir()
	} else if isOfARecord(filepath.Base(name)) {
		return true
	}
	archive, err := zip.OpenReader(name)
	if err != nil {
		return false
	}
	defer archive.Close()
	return !runfile.Is(&archive.Reader) && slices.ContainsFunc(archive.File, func(file *zip.File) bool {
		return isRunFileName(file.Name) || path.Base(filepath.ToSlash(file.Name)) == runfile.RecordName
	})
}

func isOfARecord(name string) bool { return name == runfile.RecordName || runfile.IsAmendment(name) }

func (c *Cabinet) search(name string) error {
	root, err := filepath.EvalSymlinks(name)
	if errors.Is(err, fs.ErrNotExist) {
		return doesNotExist(name)
	} else if err != nil {
		return err
	} else if isOfARecord(filepath.Base(root)) {
		root = filepath.Dir(root)
	}
	recorded := map[string]*SignedTrial{} // by their folders
	return walkArchives(root, func(dir string) {
		recorded[dir] = c.take(site{dir: dir})
	}, func(file string) error {
		switch own := recorded[filepath.Dir(file)]; {
		case len(c.Trials) > maxTrials:
			return fmt.Errorf("%s: at most %d trials are opened at once; open fewer", name, maxTrials)
		case own != nil && isRunFileName(file), c.searchBundle(file, own):
		case HoldsRuns(file):
			c.loosePaths = append(c.loosePaths, file)
		}
		return nil
	})
}

// searchBundle reports whether a zip archive holds trials. One that was unpacked where it lies is left to its folder.
func (c *Cabinet) searchBundle(file string, unpacked *SignedTrial) (holds bool) {
	archive, err := zip.OpenReader(file)
	if err != nil {
		return false
	}
	defer archive.Close()
	for _, member := range archive.File {
		dir, base := path.Split(strings.ReplaceAll(member.Name, `\`, "/"))
		if base != runfile.RecordName || path.Base(dir) == replacedName {
			continue
		}
		t := c.take(site{dir: filepath.Dir(file), bundle: filepath.Base(file), within: dir})
		if holds = holds || t != nil; t != nil && unpacked != nil {
			unpacked.passOver(filepath.Base(file))
			if t.Fingerprint == unpacked.Fingerprint {
				c.Trials = c.Trials[:len(c.Trials)-1]
			}
		}
	}
	return holds
}

// take adds the trial at a site, if a record is there and can be opened.
func (c *Cabinet) take(at site) *SignedTrial {
	t, _, err := readTrial(at, c.keys)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		f := &RunFile{Name: filepath.Join(at.String(), runfile.RecordName), State: altered}
		f.blame(inOneLine(err))
		c.unopened = append(c.unopened, f)
		return nil
	}
	c.Trials = append(c.Trials, t)
	return t
}

// dropCopies keeps one of each sound trial: the one with the most amendments.
func (c *Cabinet) dropCopies() {
	all := slices.Clone(c.Trials)
	slices.SortStableFunc(all, func(a, b *SignedTrial) int { return len(b.amendments) - len(a.amendments) })
	kept := map[string][]*SignedTrial{}
	c.Trials = slices.DeleteFunc(all, func(t *SignedTrial) bool {
		isCopy := slices.ContainsFunc(kept[t.Fingerprint], func(other *SignedTrial) bool { return other.site == t.site || other.contains(t) })
		kept[t.Fingerprint] = append(kept[t.Fingerprint], t)
		return isCopy
	})
}

// listed reports whether a run file is one of a trial's own.
func (c *Cabinet) listed(sum string) bool {
	return slices.ContainsFunc(c.Trials, func(t *SignedTrial) bool {
		return slices.ContainsFunc(t.record.Runs, func(run runfile.Listed) bool { return run.Fingerprint == sum })
	})
}

// compareExports tells each trial of the other exports that have one of its runs. Where the keys differ,
// only the user can say which is the vessel's.
func (c *Cabinet) compareExports() {
	type export struct{ place, key string }
	identity := func(vessel, id string) string { return strings.ToLower(strings.TrimSpace(vessel)) + "/" + id }
	holders := map[string][]export{}
	for _, t := range c.Trials {
		for _, run := range t.sailed() {
			holders[identity(t.record.VesselName, run.ID)] = append(holders[identity(t.record.VesselName, run.ID)], export{t.Place, t.Key})
		}
	}
	for _, f := range c.Loose.byID {
		own := identity(f.evidence.Trial.Vessel.Name, f.evidence.Entry[0].Run.ID)
		holders[own] = append(holders[own], export{f.Name, f.Key})
	}
	for _, t := range c.Trials {
		told := map[string]bool{}
		for _, run := range t.sailed() {
			for _, other := range holders[identity(t.record.VesselName, run.ID)] {
				switch {
				case other.place == t.Place || told[other.key] || !c.keys.admit(other.key) || strings.HasPrefix(run.ID, undated):
					continue
				case other.key != t.Key && len(c.keys) == 0:
					t.neighbours.Repeat("copy-under-another-key", "name", other.place, "fingerprint", other.key)
				default:
					t.neighbours.Note("another-export", "name", other.place)
				}
				told[other.key] = true
			}
		}
	}
}

// Doubts is what must be known of run files that were opened without their trial's record.
func (r *RunFiles) Doubts() (doubts finding.List) {
	for _, f := range r.Files {
		if f.Altered() || f.State == differs && f.evidence.Run().Verdict == result.Fail {
			doubts = append(doubts, f.told().As(finding.Repeat))
		} else if f.Problem != "" && f.Run != "" {
			doubts = append(doubts, f.told().As(finding.Note))
		}
	}
	keys := r.Keys()
	for _, key := range keys {
		if !r.keys.admit(key) {
			doubts.Repeat("key-not-trusted", "fingerprint", key)
		}
	}
	if r.disputed {
		doubts.Repeat("keys-differ", "keys", keys)
	} else if len(keys) > 1 {
		doubts.Note("keys-differ", "keys", keys)
	}
	if slices.ContainsFunc(r.Files, func(f *RunFile) bool { return f.signsTrials }) {
		doubts.Repeat("record-not-opened", "name", runfile.RecordName)
	}
	return doubts
}
