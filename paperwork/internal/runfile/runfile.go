// Package runfile writes and verifies signed archives: of one run, of a whole trial, and of an amendment.
// docs/reports.md and docs/record.md give the formats.
package runfile

import (
	"archive/zip"
	"bytes"
	"crypto/ed25519"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/klauspost/compress/flate"

	"navtrial/internal/model/result"
	"navtrial/internal/model/version"
	"navtrial/paperwork/internal/report"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
)

const (
	manifestName, keyName   = "manifest.json", "key.pem"
	linesName, trialName    = "lines.log", "trial.toml"
	resultName, historyName = "result.json", "history.json"
)

// Where a run file's lines came from.
const (
	FromStore = "recorded by the logger"
	FromLogs  = "read from log files"
	ByHand    = "readings taken by hand"
	Entered   = "calculated from the entries"
)

// format is a kind of signed archive. Only a run file has a manifestName, by which it is known.
type format struct {
	name                        string
	version                     int
	manifestName, signatureName string
}

var runFormat = format{"navtrial run file", 1, manifestName, "manifest.sig"}

type manifest struct {
	Format   string `json:"format"`
	Version  int    `json:"version"`
	Software string `json:"software"`
	Run      string `json:"run,omitempty"`
	Origin   string `json:"origin,omitempty"`
	// SignsTrials is set by the versions whose every export of a trial has its record.
	SignsTrials bool              `json:"signs_trials,omitempty"`
	SHA256      map[string]string `json:"sha256"`
}

type member struct {
	name    string
	content []byte
}

// Stem begins the names of a run's files: it sorts by time, and says what the run is.
func Stem(e logbook.Entry) string {
	stem := e.Run().ID
	if evasive, is := e.Run().Detail.(*result.Evasive); is && evasive.RudderDeg.Known() && evasive.Side != "" {
		stem += fmt.Sprintf("-%.0f-%s", float64(evasive.RudderDeg), evasive.Side)
	}
	if len(e) > 1 {
		stem += fmt.Sprint("-rev", e.Latest().Number)
	}
	return stem
}

// Name is the name of a run's file.
func Name(e logbook.Entry) string { return Stem(e) + ".run.zip" }

// Make packs and signs a run. The same evidence always gives the same bytes.
func Make(e logbook.Evidence, origin string, key ed25519.PrivateKey) ([]byte, error) {
	pdf, err := report.OneRun(report.Run{Evidence: e}, KeyFingerprint(key.Public().(ed25519.PublicKey)), nil) // the record is English
	if err != nil {
		return nil, err
	}
	members := []member{{"report.pdf", pdf}, {resultName, indented(logbook.Results([]logbook.Entry{e.Entry}))}, {trialName, []byte(e.Latest().TrialText)},
		{linesName, sensors.AppendLog(nil, e.Lines)}, {historyName, indented(e.Entry)}, {"marks.csv", marksCSV(e.Run())},
		{"series.csv", seriesCSV(e)}, {"track.gpx", trackGPX(e)}}
	return runFormat.seal(members, manifest{Run: e.Run().ID, Origin: origin, SignsTrials: true}, key, e.Latest().At.Time)
}

func (f format) seal(members []member, m manifest, key ed25519.PrivateKey, at time.Time) ([]byte, error) {
	m.Format, m.Version, m.Software = f.name, f.version, version.String()
	members, m.SHA256 = append(members, member{keyName, publicPEM(key)}), map[string]string{}
	for _, own := range members {
		m.SHA256[own.name] = Sum(own.content)
	}
	signed := indented(m)
	return pack(append(members, member{f.manifestName, signed}, member{f.signatureName, ed25519.Sign(key, signed)}), at)
}

// pack stays within the packing ratio that Verify allows, even beside a flood of one repeated sentence.
func pack(members []member, at time.Time) ([]byte, error) {
	// Each block that is flushed takes some bytes, however well it packs.
	const floodBlockBytes = 512
	unpackedBytes := 0
	for _, own := range members {
		unpackedBytes += len(own.content)
	}
	content, err := packInBlocks(members, at, math.MaxInt)
	if err == nil && uint64(unpackedBytes) > roomFor(content) {
		return packInBlocks(members, at, floodBlockBytes)
	}
	return content, err
}

func packInBlocks(members []member, at time.Time, blockBytes int) ([]byte, error) {
	if at.Year() < 1980 { // zip knows no earlier date
		at = time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	var out bytes.Buffer
	var packer *flate.Writer
	archive := zip.NewWriter(&out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (_ io.WriteCloser, err error) {
		packer, err = flate.NewWriter(w, flate.DefaultCompression)
		return packer, err
	})
	for _, own := range members {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: own.name, Method: zip.Deflate, Modified: at})
		if err != nil {
			return nil, err
		}
		for block := range slices.Chunk(own.content, blockBytes) {
			if w.Write(block); len(block) == blockBytes {
				packer.Flush()
			}
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

func indented(value any) []byte {
	text, _ := json.MarshalIndent(value, "", "  ")
	return append(text, '\n')
}
