package runfile

import (
	"archive/zip"
	"bytes"
	"crypto/ed25519"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
)

// Limits on a run file. An hour's run on eight saturated ports stays within them.
const (
	MaxBytes         = 256 << 20
	maxUnpackedBytes = 1 << 30
	maxPackingRatio  = 100
	maxMembers       = 64
)

// Verified is a run file whose sums and signature are right.
type Verified struct {
	Run            *result.Run
	Vessel         string
	Origin         string
	JudgedBy       string // the software's version
	KeyFingerprint string
	Fingerprint    string // of the whole file
	// Differences is where this version's evaluation of the raw lines departs from the stored result.
	Differences []string
	// Stands is set if they are only those between two versions' estimators, within the uncertainty.
	Stands bool
	// Evidence is the run with its history, settings and lines.
	Evidence logbook.Evidence
	// SignsTrials is set if the version that wrote it gives each trial a record.
	SignsTrials bool
}

// OK reports whether the raw lines bear the stored result out.
func (v Verified) OK() bool { return len(v.Differences) == 0 || v.Stands }

// Verify checks a run file's sums and signature, and evaluates its raw lines again.
func Verify(content []byte) (Verified, error) {
	members, err := unpack(content)
	if err != nil {
		return Verified{}, err
	}
	m, key, err := runFormat.checkSeal(members)
	if err != nil {
		return Verified{}, err
	}
	var entry logbook.Entry
	var stored struct{ Runs []json.RawMessage }
	if err := errors.Join(json.Unmarshal(members[historyName], &entry), json.Unmarshal(members[resultName], &stored)); err != nil || len(entry) == 0 ||
		len(stored.Runs) != 1 || slices.ContainsFunc(entry, func(r logbook.Revision) bool { return r.Run == nil }) {
		return Verified{}, fmt.Errorf("%s or %s holds no run that this version can read (%v); try the version that wrote it", historyName, resultName, err)
	}
	// What people read, result.json and trial.toml, is what is checked.
	latest := &entry[len(entry)-1]
	if err := json.Unmarshal(stored.Runs[0], latest.Run); err != nil {
		return Verified{}, fmt.Errorf("%s: %w", resultName, err)
	}
	latest.Run.Span, latest.TrialText = latest.Span, string(members[trialName])
	lines, err := readLines(members[linesName])
	if err != nil {
		return Verified{}, err
	}
	evidence, err := logbook.NewEvidence(entry, lines)
	if err != nil {
		return Verified{}, err
	}
	return Verified{entry.Run(), evidence.Trial.Vessel.Name, m.Origin, latest.Software, KeyFingerprint(key), Sum(content), evidence.DifferencesFrom(stored.Runs[0]), evidence.Stands(), evidence, m.SignsTrials}, nil
}

// Is reports whether an archive is meant to be a run file, however it has been treated since.
func Is(archive *zip.Reader) bool {
	return slices.ContainsFunc(archive.File, func(file *zip.File) bool { return file.Name == manifestName || file.Name == linesName })
}

// roomFor is the most that an archive may unpack to.
func roomFor(content []byte) uint64 {
	return min(maxUnpackedBytes, 16<<20+maxPackingRatio*uint64(len(content)))
}

func unpack(content []byte) (map[string][]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, words.Error("file-is-no-zip")
	}
	if len(archive.File) > maxMembers {
		return nil, fmt.Errorf("it has %d members, and a run file %d at most; check that it is one", len(archive.File), maxMembers)
	}
	room := roomFor(content)
	for _, file := range archive.File {
		if file.UncompressedSize64 > room {
			return nil, fmt.Errorf("it unpacks to more than 1 GiB or %d times its size, which no run file does; check that it is one", maxPackingRatio)
		}
		room -= file.UncompressedSize64
	}
	members := map[string][]byte{}
	for _, file := range archive.File {
		if _, twice := members[file.Name]; twice {
			return nil, words.Error("member-twice", "name", file.Name)
		}
		r, err := file.Open() // it stops at the stated size
		if err == nil {
			members[file.Name], err = io.ReadAll(r)
		}
		if err != nil {
			return nil, words.Error("member-damaged", "name", file.Name, "cause", err)
		}
	}
	return members, nil
}

func (f format) checkSeal(members map[string][]byte) (m manifest, key ed25519.PublicKey, err error) {
	signed := members[f.manifestName]
	if signed == nil {
		return m, nil, words.Error("file-is-no-run-file", "name", f.manifestName)
	}
	readable := json.Unmarshal(signed, &m) == nil && m.Format == f.name
	key, hasKey := parsePublic(members[keyName])
	switch sealed := hasKey && ed25519.Verify(key, signed, members[f.signatureName]); {
	case readable && m.Version > f.version && sealed:
		return m, nil, fmt.Errorf("it has format version %d, and this navtrial reads up to %d; use a newer navtrial", m.Version, f.version)
	case !sealed || !readable:
		return m, nil, words.Error("signature-wrong", "manifest_name", f.manifestName, "signature_name", f.signatureName, "key_name", keyName)
	}
	var faults []error
	for _, name := range slices.Sorted(maps.Keys(m.SHA256)) {
		if content, held := members[name]; !held {
			faults = append(faults, words.Error("member-missing", "name", name))
		} else if Sum(content) != m.SHA256[name] {
			faults = append(faults, words.Error("member-changed", "name", name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if m.SHA256[name] == "" && name != f.manifestName && name != f.signatureName {
			faults = append(faults, words.Error("member-added", "name", name))
		}
	}
	return m, key, errors.Join(faults...)
}

func readLines(text []byte) (lines []sensors.Line, err error) {
	log, err := sensors.NewLog(linesName, bytes.NewReader(text))
	for err == nil {
		var line sensors.Line
		if line, err = log.Next(); err == nil {
			line.Text = bytes.Clone(line.Text)
			lines = append(lines, line)
		}
	}
	if err == io.EOF {
		err = nil
	}
	return lines, err
}
