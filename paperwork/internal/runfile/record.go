package runfile

import (
	"crypto/ed25519"
	"encoding/json"
	"errors"
	"fmt"

	"navtrial/internal/model/result"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
)

// RecordName is the trial's signed record, among the files of its export.
const RecordName = "trial.record.zip"

const (
	sumsName, sumsSignatureName = "sums.json", "sums.sig"
	statementName, filesName    = "trial.json", "files.json"
)

var recordFormat = format{"navtrial trial record", 1, sumsName, sumsSignatureName}

// Statement is what a trial's fingerprint is the sum of. It cannot hold the report's sum, since the report holds its own.
type Statement struct {
	Software     string      `json:"software"`
	Key          string      `json:"key"`
	VesselName   string      `json:"vessel_name"`
	VesselNumber string      `json:"vessel_number"`
	First        result.Time `json:"first_run"`
	Last         result.Time `json:"last_run"`
	Outcome      Outcome     `json:"result"`
	// Runs is those that were sailed, in their order, and then those that follow from the entries.
	Runs []Listed `json:"runs"`
	logbook.Dossier
}

// Listed is a run in its trial's record.
type Listed struct {
	ID          string `json:"id"`
	Kind        string `json:"kind"`
	Verdict     string `json:"verdict"`
	Revision    int    `json:"revision"`
	File        string `json:"file"`
	Fingerprint string `json:"sha256"`
}

// StatementOf describes a survey whose runs have been signed with a key.
func StatementOf(survey logbook.Survey, runs []Listed, keyFingerprint string) Statement {
	s := Statement{Software: version.String(), Key: keyFingerprint, VesselName: survey.Trial.Vessel.Name, VesselNumber: survey.Trial.Vessel.Number,
		Outcome: OutcomeOf(survey.Programme), Runs: runs, Dossier: survey.Dossier}
	s.First.Time, s.Last.Time = logbook.Period(survey.Entries)
	return s
}

// Fingerprint is the trial's.
func (s Statement) Fingerprint() string { return Sum(indented(s)) }

// Record is a trial's signed record, whose own sums and signature are right.
type Record struct {
	Statement
	// Fingerprint is that of the statement as it was signed, whatever this version would write.
	Fingerprint string
	// Papers is the sums of the export's files that are no run files, by their names.
	Papers map[string]string
}

// MakeRecord signs a statement together with the sums of the papers that were made from it.
func MakeRecord(s Statement, papers map[string]string, key ed25519.PrivateKey) ([]byte, error) {
	members := []member{{statementName, indented(s)}, {filesName, indented(papers)}}
	return recordFormat.seal(members, manifest{}, key, s.Last.Time)
}

// OpenRecord checks a record's own sums and signature.
func OpenRecord(content []byte) (r Record, err error) {
	members, key, err := recordFormat.open(content)
	if err != nil {
		return r, err
	}
	if err := errors.Join(json.Unmarshal(members[statementName], &r.Statement), json.Unmarshal(members[filesName], &r.Papers)); err != nil {
		return r, unreadable(statementName, err)
	}
	// The key is part of the fingerprint, so that another key cannot sign other papers under it.
	if r.Key != key {
		return r, words.Error("record-resigned")
	}
	r.Fingerprint = Sum(members[statementName])
	return r, nil
}

// open gives the members of an archive whose sums and signature are right, and its key's fingerprint.
func (f format) open(content []byte) (members map[string][]byte, keyFingerprint string, err error) {
	if members, err = unpack(content); err != nil {
		return nil, "", err
	} else if members[f.manifestName] == nil {
		return nil, "", words.Error("member-missing", "name", f.manifestName)
	}
	_, key, err := f.checkSeal(members)
	return members, KeyFingerprint(key), err
}

func unreadable(name string, err error) error {
	return fmt.Errorf("this version cannot read %s (%w); try the version that wrote it", name, err)
}
