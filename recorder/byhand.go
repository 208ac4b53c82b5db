package recorder

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"navtrial/internal/model/crew"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
)

// maxByHand runs can be entered at once.
const maxByHand = 50

// Occasion is when and in what a run by hand was sailed.
type Occasion struct {
	At        result.Time
	ByPCClock bool // it is now, and there is no GNSS time
	Trial     *logbook.Trial
	Under     *trial.Trial // with the formation, the water and the surveyor of that time
}

// Now is GNSS time, or else the PC's.
func (r *Recorder) Now(live result.Live) (now result.Time, byPCClock bool) {
	return cmp.Or(live.UTC, result.Time{Time: time.UnixMilli(r.nowMs()).UTC()}), live.UTC.IsZero()
}

// OccasionOf is what EnterByHandIn would take for a time, which may be zero, and the number of a trial, which may be empty.
func (r *Recorder) OccasionOf(ctx context.Context, at result.Time, number string) (Occasion, error) {
	shelf, live, err := r.Shelf(ctx)
	if err != nil {
		return Occasion{}, err
	}
	o, err := r.occasion(shelf, live, at, number)
	if err != nil || at.IsZero() {
		return o, err
	}
	file, err := shelf.Course(o.Trial).At(shelf.SetUp(o.Trial), at.Time)
	if err == nil {
		o.Under = file.Trial.At(at.Time)
	}
	return o, err
}

func (r *Recorder) occasion(shelf *logbook.Shelf, live result.Live, at result.Time, number string) (o Occasion, err error) {
	if o.At, o.Trial = at, shelf.Current; at.IsZero() {
		o.At, o.ByPCClock = r.Now(live)
	} else {
		o.Trial = shelf.TrialAt(at.Time)
	}
	if number != "" {
		if o.Trial, err = shelf.Numbered(number); err != nil {
			return o, err
		}
	}
	// The current trial's last sound set-up is not the one in force.
	file := shelf.SetUp(o.Trial)
	if now, _ := r.Trial(); file.Trial == nil || o.Trial == shelf.Current && now.Trial == nil {
		return o, refusal.SetUpIncomplete.Error("complete-the-set-up")
	}
	if o.Under = file.Trial.At(o.At.Time); at.IsZero() {
		return o, nil
	}
	return o, o.Trial.CheckTime(at.Time)
}

// EnterByHand stores runs that were taken by hand, all or none, as lines like any other. They are dated now unless they say when.
// Each joins the trial and the formation of its time. For readings that are stored already, it gives the stored run.
func (r *Recorder) EnterByHand(ctx context.Context, all []crew.Readings) (runs []*result.Run, err error) {
	runs, _, err = r.EnterByHandIn(ctx, "", all)
	return runs, err
}

// EnterByHandIn is EnterByHand for the trial with a number, if that is not empty. It also tells how many of the runs are new.
func (r *Recorder) EnterByHandIn(ctx context.Context, number string, all []crew.Readings) (runs []*result.Run, stored int, err error) {
	if len(all) == 0 || len(all) > maxByHand {
		return nil, 0, fmt.Errorf("1 to %d runs can be entered at once; split the table", maxByHand)
	}
	err = r.change(ctx, func(now present) (c change, err error) {
		shelf, err := now.shelf()
		if err != nil {
			return c, err
		}
		arrivals, trials := make([]arrival, len(all)), make([]*logbook.Trial, len(all))
		for i, readings := range all {
			if arrivals[i], trials[i], err = r.judgeByHand(shelf, now.live, readings, number); err != nil {
				return c, err
			}
		}
		sent := words.Each(arrivals, func(a arrival) logbook.Entry { return a.Entry })
		for i, a := range arrivals {
			// A table may have two rows that are alike.
			same := slices.DeleteFunc(trials[i].Resent(a.Entry, !all[i].At.IsZero(), sent), func(e logbook.Entry) bool { return slices.Contains(runs, e.Run()) })
			if len(same) > 0 {
				runs = append(runs, same[0].Run())
			} else {
				runs, c.byHand, stored = append(runs, a.Run()), append(c.byHand, a), stored+1
			}
		}
		return c, nil
	})
	if err != nil {
		return nil, 0, err
	}
	return runs, stored, nil
}

func (r *Recorder) judgeByHand(shelf *logbook.Shelf, live result.Live, readings crew.Readings, number string) (arrival, *logbook.Trial, error) {
	o, err := r.occasion(shelf, live, readings.At, number)
	if err != nil {
		return arrival{}, nil, err
	}
	timed := !readings.At.IsZero()
	readings.At, readings.ByPCClock, readings.Formation, readings.Trial = o.At, o.ByPCClock, cmp.Or(readings.Formation, o.Under.State.Name), ""
	if o.Trial != shelf.Current {
		readings.Trial = o.Trial.Key
	}
	action := crew.Action{Do: crew.ByHand, Readings: &readings}
	if o.Under.Named(readings.Formation).State.Name != readings.Formation {
		return arrival{}, nil, refusal.NotFound.Of(fmt.Errorf("the set-up has no formation %.60q; check the name", readings.Formation))
	} else if err := action.Check(); err != nil {
		return arrival{}, nil, err
	}
	file := shelf.SetUp(o.Trial)
	if timed {
		if file, err = shelf.Course(o.Trial).At(file, o.At.Time); err != nil {
			return arrival{}, nil, err
		}
	}
	line := sensors.Line{UnixMs: r.history.stamp(r.nowMs()), Source: sensors.CrewSource, Text: action.Line()}
	e, err := logbook.ByHand(readings, file, r.recording, line.UnixMs)
	return arrival{Entry: e, lines: []sensors.Line{line}}, o.Trial, err
}

// commitByHand counts from the moment at which the lines are recorded: as with any run, the verdict does not wait for the disk.
func (r *Recorder) commitByHand(ctx context.Context, arrivals []arrival) error {
	r.book.filing.Lock()
	defer r.book.filing.Unlock()
	err := r.onLoop(ctx, func() {
		for _, a := range arrivals {
			r.spool.hold(a.Latest().Lines())
			r.take(a.lines[0])
		}
	})
	if err == nil {
		r.enter(arrivals...)
	}
	return err
}
