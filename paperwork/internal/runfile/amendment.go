package runfile

import (
	"crypto/ed25519"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/paperwork/internal/amend"
)

const amendmentName = "amendment.json"

var amendmentFormat = format{"navtrial amendment", 1, sumsName, sumsSignatureName}

// Amendment is what an office has added to a signed trial.
type Amendment struct {
	Number int    `json:"number"` // from 1
	Trial  string `json:"trial"`  // its fingerprint
	// Follows is the fingerprint of the amendment before, or else the trial's.
	Follows  string      `json:"follows"`
	Software string      `json:"software"`
	Key      string      `json:"key"`
	At       result.Time `json:"at"` // by the office's clock
	amend.Request
	Outcome Outcome `json:"result"` // with it
	// Fingerprint is the sum of its JSON as that was signed.
	Fingerprint string `json:"-"`
}

// shortDigits of a trial's fingerprint keep the amendments of a folder's trials apart.
const shortDigits = 8

var amendmentFile = regexp.MustCompile(`(?i)^[0-9a-f]{8}\.amendment-.*\.zip$`)

// AmendmentName is the file of a trial's amendment.
func AmendmentName(trialFingerprint string, number int) string {
	return fmt.Sprintf("%s.amendment-%d.zip", trialFingerprint[:shortDigits], number)
}

// IsAmendment reports whether a file is named as an amendment of any trial.
func IsAmendment(name string) bool { return amendmentFile.MatchString(name) }

// Amends reports whether a file is named as an amendment of one trial.
func Amends(name, trialFingerprint string) bool {
	return IsAmendment(name) && strings.EqualFold(name[:shortDigits], trialFingerprint[:shortDigits])
}

// MakeAmendment signs an amendment together with the trial's report as amended.
func MakeAmendment(a Amendment, pdf []byte, key ed25519.PrivateKey) ([]byte, error) {
	return amendmentFormat.seal([]member{{amendmentName, indented(a)}, {"report.pdf", pdf}}, manifest{}, key, a.At.Time)
}

// OpenAmendment checks an amendment's own sums and signature.
func OpenAmendment(content []byte) (a Amendment, err error) {
	members, key, err := amendmentFormat.open(content)
	if err != nil {
		return a, err
	} else if err := json.Unmarshal(members[amendmentName], &a); err != nil {
		return a, unreadable(amendmentName, err)
	} else if a.Key != key {
		return a, words.Error("record-resigned")
	}
	a.Fingerprint = Sum(members[amendmentName])
	return a, nil
}
