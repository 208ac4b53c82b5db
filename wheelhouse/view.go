package wheelhouse

import (
	"context"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/rs/zerolog"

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

// View shows run files on a listener until ctx ends, and changes nothing. The token admits other computers.
func View(ctx context.Context, listener net.Listener, files *paperwork.RunFiles, token string, log zerolog.Logger) error {
	d, err := newDesk(files)
	if err != nil {
		return err
	}
	s := newReader(d, ashore, ".", files.Exporter())
	s.reservations = slices.Concat(d.status.Says.Alarms, d.status.Says.Warnings)
	s.reservations.Note("rests-on-opened-files")
	mux := s.routes(s.answersAshore(files))
	return serve(ctx, listener, newAccess(listener.Addr(), token).guard(mux), log)
}

type shownFiles struct {
	Files []*paperwork.RunFile `json:"files"`
}

func (s *reader) answersAshore(files *paperwork.RunFiles) answers {
	return answers{"GET /api/files": giving(func(r *http.Request) (shownFiles, error) {
		language := s.language(r)
		return shownFiles{words.Each(files.Files, func(f *paperwork.RunFile) *paperwork.RunFile {
			own := *f
			own.Problem = language.Text(f.ProblemAsFinding())
			return &own
		})}, nil
	})}
}

// desk is run files as a book.
type desk struct {
	*paperwork.RunFiles
	setUp  configs.TrialFile
	shelf  *logbook.Shelf
	status result.Status
	live   result.Live
}

func newDesk(files *paperwork.RunFiles) (d *desk, err error) {
	d = &desk{RunFiles: files, live: evaluate.New(nil, nil).Live(0)}
	d.status = result.Status{Software: version.String()}
	says := &d.status.Says
	for _, f := range files.Files {
		void := finding.Phrase("file-is-void", "name", f.Name, "problem", f.ProblemAsFinding())
		if f.Altered() {
			says.Alarms = append(says.Alarms, void)
		} else if f.Problem != "" && f.Run != "" {
			says.Warnings = append(says.Warnings, void)
		}
	}
	if keys := files.Keys(); len(keys) > 1 {
		says.Warnings.Note("keys-differ", "keys", keys)
	}
	d.status = d.status.In(words.Record)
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
	d.shelf, err = logbook.Shelve(sailed, nil, d.setUp, time.Time{})
	return d, err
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
