package wheelhouse

import (
	"context"
	"crypto/ed25519"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/rs/zerolog"
	"golang.org/x/text/unicode/norm"

	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/paperwork"
	"navtrial/recorder/logbook"
)

// View shows run files on a listener until ctx ends, and changes nothing. The token admits other computers.
func View(ctx context.Context, listener net.Listener, files *paperwork.RunFiles, token string, log zerolog.Logger) error {
	return ViewCabinet(ctx, listener, &paperwork.Cabinet{Loose: files}, nil, token, log)
}

// ViewCabinet is View for signed trials too. With the office's key, they can be amended.
func ViewCabinet(ctx context.Context, listener net.Listener, cabinet *paperwork.Cabinet, key ed25519.PrivateKey, token string, log zerolog.Logger) error {
	o, err := newOffice(cabinet, key)
	if err != nil {
		return err
	}
	return serve(ctx, listener, newAccess(listener.Addr(), token).guard(o), log)
}

// maxOpenDesks bounds the memory that a day of browsing takes.
const maxOpenDesks = 6

// office hands each request to the desk of the trial that ?trial= names. The trials of loose run files
// share one desk, and have the first numbers.
type office struct {
	*reader // of the loose files; it also answers what concerns no trial
	key     ed25519.PrivateKey
	common  *http.ServeMux
	loose   http.Handler
	listed  []logbook.Listed // its trials

	mu     sync.Mutex
	signed []*paperwork.SignedTrial
	desks  map[int]http.Handler // by the place in signed
}

func newOffice(cabinet *paperwork.Cabinet, key ed25519.PrivateKey) (*office, error) {
	d, err := looseDesk(cabinet.Loose)
	if err != nil {
		return nil, err
	}
	o := &office{reader: newReader(d, ashore, ".", cabinet.Loose.Exporter()), key: key, signed: slices.Clone(cabinet.Trials), desks: map[int]http.Handler{}}
	if len(cabinet.Loose.Files) > 0 || len(cabinet.Trials) == 0 {
		o.listed = d.shelf.List()
	}
	o.loose, o.common = o.routes(o.answersAshore(d)), http.NewServeMux()
	o.common.Handle("/", http.FileServerFS(page))
	o.common.HandleFunc("/api/", o.handOn)
	o.answerOn(o.common, answers{"GET /api/about": giving(o.about), "GET /api/trials": giving(o.trials)})
	return o, nil
}

func (o *office) ServeHTTP(w http.ResponseWriter, r *http.Request) { o.common.ServeHTTP(w, r) }

func (o *office) handOn(w http.ResponseWriter, r *http.Request) {
	if desk, err := o.deskFor(r.URL.Query().Get("trial")); err != nil {
		o.refuse(w, r, http.StatusUnprocessableEntity, err)
	} else {
		desk.ServeHTTP(w, r)
	}
}

// deskFor gives the latest signed trial's if no number is typed.
func (o *office) deskFor(typed string) (http.Handler, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	count := len(o.listed) + len(o.signed)
	number, _ := strconv.Atoi(typed)
	if typed == "" {
		number = count
	}
	i := number - 1 - len(o.listed)
	switch {
	case number < 1 || number > count:
		return nil, refusal.NotFound.Error("trial-not-found", "typed", typed, "count", count)
	case i < 0:
		return o.loose, nil
	case o.desks[i] != nil:
		return o.desks[i], nil
	}
	opened, err := o.signed[i].Open()
	if err == nil {
		err = o.lay(i, opened)
	}
	return o.desks[i], err
}

// lay puts a trial on a desk of its own. The lock is held.
func (o *office) lay(i int, opened *paperwork.OpenedTrial) error {
	d, err := signedDesk(opened, 1+len(o.listed)+i)
	if err != nil {
		return err
	}
	if len(o.desks) >= maxOpenDesks {
		clear(o.desks)
	}
	if o.key != nil {
		d.amending = &amending{office: o, place: i}
	}
	s := newReader(d, ashore, ".", opened.Exporter())
	o.signed[i], o.desks[i] = opened.SignedTrial, s.routes(s.answersAshore(d))
	return nil
}

// trials lists those that have each word of ?find= in their vessel's name or number, or their dates.
func (o *office) trials(r *http.Request) (shownTrials, error) {
	o.mu.Lock()
	list := slices.Clone(o.listed)
	for _, t := range o.signed {
		list = append(list, t.Listed(len(list)+1))
	}
	o.mu.Unlock()
	for i := 0; i < len(list) && len(o.signed) > 0; i++ {
		list[i].Current = i == len(list)-1
	}
	language, sought := o.language(r), strings.Fields(folded(r.URL.Query().Get("find")))
	return shownTrials{words.All(language, slices.DeleteFunc(list, func(t logbook.Listed) bool {
		known := folded(t.Vessel + " " + strings.ReplaceAll(t.Vessel, " ", "") + " " + days(t.First, t.Last))
		return slices.ContainsFunc(sought, func(word string) bool { return !strings.Contains(known, word) && !beginsFingerprint(word, t) })
	}))}, nil
}

// beginsFingerprint takes enough digits for a vessel's number not to be mistaken for them.
func beginsFingerprint(word string, t logbook.Listed) bool {
	const leastDigits = 8
	return len(word) >= leastDigits && strings.HasPrefix(t.Fingerprint, word)
}

// days writes each day of a trial in the ways that people type dates.
func days(first, last result.Time) string {
	const mostDays = 400
	var all []string
	for n := 0; n < mostDays && !first.IsZero() && first.AddDate(0, 0, n).Format("20060102") <= last.Format("20060102"); n++ {
		all = append(all, first.AddDate(0, 0, n).Format("2006-01-02 02.01.2006 2.1.2006 02/01/2006 2/1/2006 02-01-2006 2-1-2006 20060102"))
	}
	return strings.Join(all, " ")
}

// folded is a text without its letter case and accents.
func folded(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}
