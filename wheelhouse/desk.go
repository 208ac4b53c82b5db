package wheelhouse

import (
	"context"
	"net/http"
	"slices"
	"time"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/model/version"
	"navtrial/internal/words"
	"navtrial/paperwork"
	"navtrial/recorder"
	"navtrial/recorder/logbook"
)

type shownFiles struct {
	Files  []*paperwork.RunFile `json:"files"`
	Record *signedRecord        `json:"record"` // null for run files without one
}

type signedRecord struct {
	Fingerprint string `json:"fingerprint"`
	Key         string `json:"key"`
	Place       string `json:"place"`
}

func (s *reader) answersAshore(d *desk) answers {
	return answers{
		"GET /api/files":       giving(func(r *http.Request) (shownFiles, error) { return d.files(s.language(r)), nil }),
		"GET /api/amendments":  giving(func(r *http.Request) (shownAmendments, error) { return s.amendments(r, d) }),
		"POST /api/amendments": giving(func(r *http.Request) (done, error) { return s.amend(r, d) }),
	}
}

// desk is a signed trial, or loose run files, as a book.
type desk struct {
	*paperwork.RunFiles
	opened   *paperwork.OpenedTrial // nil for loose files
	amending *amending
	setUp    configs.TrialFile
	shelf    *logbook.Shelf
	status   result.Status
	live     result.Live
}

// newDesk raises an alarm for each doubt that voids what is shown.
func newDesk(files *paperwork.RunFiles, doubts finding.List) *desk {
	status := result.Status{Software: version.String()}
	status.Says.Alarms, status.Says.Warnings = doubts.Of(finding.Repeat), doubts.Of(finding.Note)
	return &desk{RunFiles: files, status: status.In(words.Record), live: evaluate.New(nil, nil).Live(0)}
}

func signedDesk(opened *paperwork.OpenedTrial, number int) (d *desk, err error) {
	doubts := slices.Clone(opened.Doubts)
	if strays := opened.Strays(); len(strays) > 0 {
		const shown = 5
		doubts.Note("files-astray", "names", strays[:min(len(strays), shown)], "count", len(strays))
	}
	d = newDesk(opened.Runs, doubts)
	if d.shelf, err = opened.Dossier.Shelf(opened.Runs.Entries, number); err != nil {
		return nil, err
	}
	d.opened, d.setUp = opened, d.shelf.SetUp(d.shelf.Current)
	return d, nil
}

// looseDesk has to guess the set-up, and sorts the runs into trials as a store of version 0.1 is.
func looseDesk(files *paperwork.RunFiles) (d *desk, err error) {
	doubts := files.Doubts()
	d = newDesk(files, doubts)
	isTyped := func(e logbook.Entry) bool { return result.Calculated(e.Run().Kind) }
	sailed := slices.DeleteFunc(slices.Clone(files.Entries), isTyped)
	if len(files.Entries) > 0 {
		latest := slices.MaxFunc(reversed(files.Entries), func(a, b logbook.Entry) int { return a.Latest().At.Compare(b.Latest().At.Time) })
		// A run that is typed in holds the set-up as it was exported.
		for _, e := range files.Entries {
			if own, _ := e.Latest().Trial(); isTyped(e) && (len(sailed) == 0 || !own.Partial && own.Vessel.Is(vesselOf(latest))) {
				latest = e
			}
		}
		d.setUp.Text = latest.Latest().TrialText
		d.setUp.Trial, _ = latest.Latest().Trial() // its file has been checked
	}
	if d.shelf, err = logbook.Shelve(sailed, nil, d.setUp, time.Time{}); err != nil {
		return nil, err
	}
	doubts.Note("rests-on-opened-files")
	d.shelf.Doubt(doubts)
	return d, nil
}

func (d *desk) files(language *words.Language) shownFiles {
	shown := shownFiles{Files: words.Each(d.Files, func(f *paperwork.RunFile) *paperwork.RunFile {
		own := *f
		own.Problem = language.Text(f.ProblemAsFinding())
		return &own
	})}
	if t := d.opened; t != nil {
		shown.Record = &signedRecord{t.Fingerprint, t.Key, t.Place}
	}
	return shown
}

func reversed(entries []logbook.Entry) []logbook.Entry {
	entries = slices.Clone(entries)
	slices.Reverse(entries)
	return entries
}

func vesselOf(e logbook.Entry) trial.Vessel {
	t, _ := e.Latest().Trial()
	return t.Vessel
}

func (d *desk) Runs() []logbook.Entry                         { return d.Entries }
func (d *desk) Trial() (configs.TrialFile, error)             { return d.setUp, nil }
func (d *desk) Status(context.Context) (result.Status, error) { return d.status, nil }
func (d *desk) Live(context.Context) (result.Live, error)     { return d.live, nil }
func (d *desk) Subscribe() (<-chan recorder.Event, func())    { return poll(d, 500*time.Millisecond) }

func (d *desk) Shelf(context.Context) (*logbook.Shelf, result.Live, error) {
	return d.shelf, d.live, nil
}

func (d *desk) Trace(id string) (*result.Trace, error) {
	evidence, err := d.Gather(d.Entries[logbook.Find(d.Entries, id)])
	return evidence.Replayed.Trace, err
}
