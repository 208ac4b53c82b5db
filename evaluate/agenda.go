package evaluate

import (
	"math"
	"slices"
	"time"

	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// withoutFixS from the first line, the log's own times are taken as UTC.
const withoutFixS = 10

// agenda follows what the trial file says by GNSS time: the declared runs, and the changes of formation.
type agenda struct {
	offsetS float64 // from the lines' clock to UTC
	firstS  float64
	second  float64
	due     *trial.Declared // within the next second
	begun   []trial.Declared
}

func (e *Engine) followAgenda() {
	a, now := &e.agenda, e.history.Now
	if second := math.Floor(now); second > a.second {
		a.second = second
		e.readAgenda()
	}
	if a.due == nil {
		return
	}
	stamp := func(utc time.Time) float64 { return math.Round(float64(utc.UnixMilli())-a.offsetS*1000) / 1000 }
	if fromS := stamp(a.due.From); now >= fromS {
		// A log may begin, or GNSS time become known, within the run.
		e.watch.Declare(*a.due, max(fromS, a.firstS), stamp(a.due.To))
		a.due, a.begun = nil, append(a.begun, *a.due)
	}
}

func (e *Engine) readAgenda() {
	a := &e.agenda
	if a.firstS == 0 {
		a.firstS = e.history.Now
	}
	a.firstS = max(a.firstS, e.history.Now-history.LeadInS)
	if offsetS := reconcile.ClockOffsetS(e.history, a.second); !math.IsNaN(offsetS) {
		a.offsetS = offsetS
	} else if math.IsNaN(a.offsetS) && a.second > a.firstS+withoutFixS {
		a.offsetS = 0
	}
	utc := result.UnixS(a.second + a.offsetS)
	if utc.IsZero() {
		return
	}
	if state := e.trial.At(utc.Time); state != e.history.Trial && !e.watch.Running() {
		e.history.Trial = state
		e.watch.Retable()
	}
	a.due = nil
	for i, run := range e.trial.Runs {
		if run.From.Before(utc.Add(time.Second)) && run.To.After(utc.Time) && !slices.Contains(a.begun, run) {
			a.due = &e.trial.Runs[i]
		}
	}
}

// Unseen lists the trial file's declared runs whose time the lines so far did not reach.
func (e *Engine) Unseen() []trial.Declared {
	return slices.DeleteFunc(slices.Clone(e.trial.Runs), func(run trial.Declared) bool { return slices.Contains(e.agenda.begun, run) })
}
