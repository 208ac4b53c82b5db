package recorder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"navtrial/evaluate"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
)

// maxByHand runs can be entered at once.
const maxByHand = 50

// EnterByHand stores runs that were taken by hand, all or none, as lines like any other. They are dated now unless they say when.
func (r *Recorder) EnterByHand(ctx context.Context, all []crew.Readings) (runs []*result.Run, err error) {
	if len(all) == 0 || len(all) > maxByHand {
		return nil, fmt.Errorf("1 to %d runs can be entered at once; split the table", maxByHand)
	}
	var stampsMs []int64
	if stopped := r.onLoop(ctx, func() { stampsMs, err = r.takeByHand(slices.Clone(all)) }); stopped != nil || err != nil {
		return nil, cmp.Or(stopped, err)
	}
	for ; len(runs) < len(all) && ctx.Err() == nil && r.Ping(ctx) == nil; sleep(ctx, 10*time.Millisecond) {
		runs = logbook.Results(slices.DeleteFunc(r.Runs(), func(e logbook.Entry) bool {
			return e[0].Recording != r.recording || !e.Run().ByHand || !slices.Contains(stampsMs, e[0].Span.StartMs)
		})).Runs
	}
	if len(runs) < len(all) {
		return nil, refusal.Unconfirmed.Of(errors.New("the readings are recorded, but their runs are not listed yet; look for them before you enter them again"))
	}
	return runs, nil
}

func (r *Recorder) takeByHand(all []crew.Readings) (stampsMs []int64, err error) {
	t, live := r.judge.trial.Trial, r.judge.live(r.nowMs())
	if t == nil {
		return nil, refusal.SetUpIncomplete.Error("complete-the-set-up")
	}
	for i := range all {
		own := &all[i]
		own.Formation, own.At = cmp.Or(own.Formation, live.Formation), cmp.Or(own.At, live.UTC)
		if t.Named(own.Formation).State.Name != own.Formation && own.Formation != "" {
			return nil, refusal.NotFound.Of(fmt.Errorf("the set-up has no formation %.60q; check the name", own.Formation))
		}
		if err := (crew.Action{Do: crew.ByHand, Readings: own}).Check(); err != nil {
			return nil, err
		}
		if _, err := evaluate.JudgeReadings(t, *own); err != nil {
			return nil, err
		}
	}
	for i := range all {
		r.book.mu.Lock()
		stampMs := r.book.stamp(r.nowMs())
		r.book.mu.Unlock()
		r.take(sensors.Line{UnixMs: stampMs, Source: sensors.CrewSource, Text: crew.Action{Do: crew.ByHand, Readings: &all[i]}.Line()})
		stampsMs = append(stampsMs, stampMs)
	}
	return stampsMs, nil
}
