package recorder

import (
	"cmp"
	"context"
	"slices"
	"time"

	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/recorder/logbook"
	"navtrial/storage"
)

// changePatience is how long a change waits for those before it.
const changePatience = 15 * time.Second

// change is all that one request alters. It is made whole or not at all.
type change struct {
	setUp   *string         // the trial file's new text
	revised []logbook.Entry // each with one more revision
	turns   []logbook.Turn  // commit dates them
	byHand  []arrival
}

// change lets one request at a time decide on the present, and commits what it has decided.
func (r *Recorder) change(ctx context.Context, decide func(present) (change, error)) error {
	select {
	case r.history.changing <- struct{}{}:
		defer r.history.release()
	case <-time.After(changePatience):
		return refusal.Unavailable.Error("change-waits")
	case <-ctx.Done():
		return ctx.Err()
	}
	if err := r.refreshSetUp(ctx); err != nil {
		return err
	}
	now, err := r.present(ctx)
	if err != nil {
		return err
	}
	c, err := decide(now)
	if err != nil {
		return err
	}
	// Once begun, it is finished whether or not anyone still waits for the answer.
	return r.commit(context.WithoutCancel(ctx), c, now)
}

func (r *Recorder) commit(ctx context.Context, c change, now present) error {
	switch {
	case len(c.byHand) > 0:
		return r.commitByHand(ctx, c.byHand)
	case len(c.revised)+len(c.turns) > 0:
		return r.commitDecision(ctx, c, now)
	case c.setUp == nil:
		return nil
	}
	// The file alone makes it so. Its turn follows from it, after a kill too.
	if err := r.setUpFile.write([]byte(*c.setUp)); err != nil {
		return err
	}
	return r.refreshSetUp(ctx)
}

// commitDecision counts from the moment at which its documents are stored. Until then the trial file can be put back.
func (r *Recorder) commitDecision(ctx context.Context, c change, now present) error {
	documents, traces := []storage.Document{}, []trace{}
	for _, e := range c.revised {
		traces = append(traces, takeTrace(e))
		document, err := e.Latest().Document()
		if err != nil {
			return err
		}
		documents = append(documents, document)
	}
	turns := r.dated(c.turns, now.live.UTC)
	documents = append(documents, documentsOf(turns)...)
	var next *setUp
	if c.setUp != nil {
		if err := r.setUpFile.writeUntilStored([]byte(*c.setUp), documents[0].Name); err != nil {
			r.setUpFile.recover()
			return err
		}
		next = new(r.setUpFile.read())
		own := r.dated(next.turns(append(slices.Clip(now.Turns), turns...)), now.live.UTC)
		turns, documents = append(turns, own...), append(documents, documentsOf(own)...)
	}
	if err := r.spool.store(documents); err != nil {
		r.setUpFile.recover() // or else the next reading of the file does
		return refusal.Storage.Error("change-unstored", "cause", cause(err))
	}
	r.setUpFile.keep()
	r.book.keepTraces(traces...)
	if r.history.apply(c.revised, turns, next); next != nil {
		r.putInForce(ctx, next.file)
	} else {
		r.hub.publish(result.EventChanged, "runs")
	}
	return nil
}

// dated gives turns their place in this recording.
func (r *Recorder) dated(turns []logbook.Turn, utc result.Time) (dated []logbook.Turn) {
	for _, turn := range turns {
		turn.Recording, turn.StampMs, turn.At = r.recording, r.history.stamp(cmp.Or(turn.StampMs, r.nowMs())), utc
		dated = append(dated, r.history.number(turn))
	}
	return dated
}

func documentsOf(turns []logbook.Turn) []storage.Document {
	return words.Each(turns, logbook.Turn.Document)
}

// addTurns adds turns that only tell of what has happened. They wait for the disk as lines do.
func (r *Recorder) addTurns(turns []logbook.Turn, next *setUp) {
	r.spool.addDocuments(documentsOf(turns))
	r.history.apply(nil, turns, next)
}
