// Package report writes the PDF that a surveyor signs. The same contents always give the same bytes.
package report

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"navtrial/internal/model/result"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
)

// Run is a run as it is reported.
type Run struct {
	logbook.Evidence
	FileName, Fingerprint string // of its run file, if that exists apart from this report
}

// document is a report being written.
type document struct {
	*sheet
	logbook.Survey
	runs           []Run
	keyFingerprint string
	places         map[string]int  // of the runs, by id
	counts         map[string]bool // whether a requirement rests on a run
}

func newDocument(survey logbook.Survey, runs []Run, keyFingerprint string, language *words.Language) *document {
	d := &document{newSheet(language), survey, runs, keyFingerprint, map[string]int{}, survey.Programme.Counting()}
	for i, run := range runs {
		d.places[run.Run().ID] = i
	}
	return d
}

// Trial is the report of a whole trial; runs are those of the survey.
func Trial(survey logbook.Survey, runs []Run, keyFingerprint string, language *words.Language) ([]byte, error) {
	d := newDocument(survey, runs, keyFingerprint, language)
	d.summary()
	d.runList()
	d.certificate()
	for _, c := range d.Programme.Configurations {
		d.evasiveForm(c)
		d.wallTable(c)
	}
	for _, run := range runs {
		d.runSection(run)
	}
	return d.finish("Navigation test report")
}

// OneRun is the report of a run by itself.
func OneRun(run Run, keyFingerprint string, language *words.Language) ([]byte, error) {
	sailed := []logbook.Entry{run.Entry}
	if result.Calculated(run.Run().Kind) {
		sailed = nil
	}
	survey, err := logbook.SurveyOfAll(run.Trial, sailed)
	if err != nil {
		return nil, err
	}
	d := newDocument(survey, []Run{run}, keyFingerprint, language)
	d.runSection(run)
	d.provenance()
	d.signatures(d.Trial.Heading.Surveyor)
	return d.finish(run.Run().Title)
}

// finish puts the running head and foot on every page.
func (d *document) finish(title string) ([]byte, error) {
	var warnings []string
	if slices.ContainsFunc(d.runs, func(r Run) bool { return r.Run().Simulated }) {
		warnings = append(warnings, d.said("SIMULATED DATA: NOT A REAL TRIAL"))
	}
	if byHand := slices.ContainsFunc(d.runs, func(r Run) bool { return r.Run().ByHand }); byHand && slices.ContainsFunc(d.runs, func(r Run) bool { return !r.Run().ByHand }) {
		warnings = append(warnings, d.said("PARTLY BY HAND"))
	} else if byHand {
		warnings = append(warnings, d.said("TAKEN BY HAND"))
	}
	pages := d.pdf.PageCount()
	for page := 1; page <= pages; page++ {
		d.pdf.SetPage(page)
		d.font(true, 9) // fpdf sets a font only when it changes
		d.font(false, 7.5)
		d.pdf.Text(leftMM, 12.5, d.wrapped(cmp.Or(typed(d.Trial.Vessel.Name), "Unnamed craft"), 60)[0])
		d.pdf.Text(leftMM, 286, strings.TrimSuffix("navtrial "+version.String()+" · "+d.shown(d.dates(d.runs)), " · "))
		if d.language != nil {
			d.font(false, 6.5)
			d.pdf.Text(leftMM, 289.5, d.shown(d.ofTheTranslation()))
			d.font(false, 7.5)
		}
		d.flushRight(286, fmt.Sprintf("Page %d of %d", page, pages))
		d.font(true, 9)
		d.flushRight(12.5, strings.Join(warnings, " · "))
		d.rule(leftMM, 14.5, widthMM, 0)
	}
	made := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC) // the PC's clock is not to be trusted
	for _, run := range d.runs {
		if at := run.Latest().At; at.After(made) {
			made = at.Time
		}
	}
	d.pdf.SetCreationDate(made)
	d.pdf.SetModificationDate(made)
	d.pdf.SetTitle(printable(strings.TrimSuffix(d.language.Say(title)+": "+d.Trial.Vessel.Name, ": ")), true)
	d.pdf.SetCreator("navtrial "+version.String(), true)
	var out bytes.Buffer
	if err := d.pdf.Output(&out); err != nil {
		return nil, fmt.Errorf("cannot write the report: %w", err)
	}
	return out.Bytes(), nil
}

func (d *document) ofTheTranslation() string {
	if d.language.Corrected() {
		return "Translated by a language model, and corrected by the user. The English of the run files prevails."
	}
	return "Translated by a language model, and not checked by a translator. The English of the run files prevails."
}

func (d *document) flushRight(y float64, text string) {
	text = d.shown(text)
	d.pdf.Text(leftMM+widthMM-d.pdf.GetStringWidth(text), y, text)
}

// dates is the day of some runs, or their first and last.
func (d *document) dates(runs []Run) string {
	var days []string
	for _, run := range runs {
		if start := run.Run().Start; !start.IsZero() {
			days = append(days, start.Format(time.DateOnly))
		}
	}
	if len(days) == 0 {
		return ""
	}
	return strings.Join(slices.Compact([]string{slices.Min(days), slices.Max(days)}), " to ")
}

// number is a run's place in the report, from 1.
func (d *document) number(id string) int {
	return 1 + d.places[id]
}

func (d *document) numbers(ids []string) string {
	numbers := make([]string, len(ids))
	for i, id := range ids {
		numbers[i] = fmt.Sprint(d.number(id))
	}
	return strings.Join(numbers, ", ")
}

func (d *document) runsOf(ids []string) []Run {
	runs := make([]Run, len(ids))
	for i, id := range ids {
		runs[i] = d.runs[d.places[id]]
	}
	return runs
}

// countingRuns is the runs of some kinds, or of all, that a formation's requirements rest on.
func (d *document) countingRuns(c result.Configuration, kinds ...string) []Run {
	return slices.DeleteFunc(d.runsOf(c.RunIDs), func(run Run) bool {
		return !d.counts[run.Run().ID] || run.Run().SteeringDrive == result.SecondDrive || len(kinds) > 0 && !slices.Contains(kinds, run.Run().Kind)
	})
}

// counting is the latest run of a kind that counts, or else one of which nothing is known.
func (d *document) counting(c result.Configuration, kind string) *result.Run {
	if runs := d.countingRuns(c, kind); len(runs) > 0 {
		return runs[len(runs)-1].Run()
	}
	return result.NewRun(kind, "")
}

// provenance says what the report rests on.
func (d *document) provenance() {
	d.heading("Record")
	var rows [][]string
	for _, run := range d.runs {
		if run.Fingerprint != "" {
			rows = append(rows, []string{fmt.Sprint(d.number(run.Run().ID)), typed(run.FileName + " " + run.Fingerprint), ""})
		}
	}
	if len(rows) > 0 {
		d.table([]column{{"Run", 9, figures}, {"Run file and its SHA-256", 125, plain}, {"", 41, plain}}, rows)
	}
	if d.keyFingerprint != "" {
		d.paragraph("Run files are signed with the key " + typed(d.keyFingerprint) + ". \"navtrial verify FILE\" checks one and evaluates its raw lines again.")
	}
	d.paragraph("Written by navtrial " + version.String() + ", which holds no type approval. Times of day are GNSS UTC. " +
		"Uncertainties are for about 95 %. They include those of the entered water and displacement, but no mistake in an entry that nothing checks. The findings become the surveyor's by signature.")
}
