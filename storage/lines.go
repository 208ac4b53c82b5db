package storage

import (
	"fmt"
	"slices"

	"navtrial/sensors"
)

// disorderMs exceeds how far a line's stamp can lie behind those stored before it.
const disorderMs = 10_000

// Span is the lines of one recording whose stamps lie between two times, both included.
type Span struct {
	Recording    int64
	FromMs, ToMs int64
}

// Whole is the span of all of a recording.
func Whole(recording int64) Span { return Span{recording, -1 << 62, 1 << 62} }

// touches reports whether the segment at an index can hold lines of the span.
func (span Span) touches(segments []segment, i int) bool {
	own, last := segments[i], i+1 == len(segments) || segments[i+1].recording != segments[i].recording
	return own.recording == span.Recording && own.firstMs-disorderMs <= span.ToMs && (last || segments[i+1].firstMs+disorderMs >= span.FromMs)
}

// Lines passes a span's lines to emit in the order in which they were recorded, until it returns an
// error. Where chunks were lost to damage, a note stands in their place.
func (s Store) Lines(span Span, emit func(sensors.Line) error) error {
	segments, err := s.segments()
	var last *chunkKey
	for i := 0; i < len(segments) && err == nil; i++ {
		if !span.touches(segments, i) {
			continue
		}
		var frames []frame
		frames, err = s.read(segments[i].path, nil, func(key []byte) bool {
			k := parseChunkKey(key)
			return k.lastMs+disorderMs >= span.FromMs && k.firstMs-disorderMs <= span.ToMs
		})
		for j := 0; j < len(frames) && err == nil; j++ {
			key := parseChunkKey(frames[j].key())
			if last != nil && key.index <= last.index {
				continue // a commit that failed was repeated in the next file
			}
			var lines []sensors.Line
			if lines, err = unpackChunk(frames[j]); err != nil {
				return fmt.Errorf("%s: %w", segments[i].path, err)
			}
			if last != nil && key.index > last.index+1 {
				lines = slices.Insert(lines, 0, sensors.GapNote(last.lastMs, key.firstMs, "the lines are no longer in the store"))
			}
			for k := 0; k < len(lines) && err == nil; k++ {
				if lines[k].UnixMs >= span.FromMs && lines[k].UnixMs <= span.ToMs {
					err = emit(lines[k])
				}
			}
			last = &key
		}
	}
	return err
}

func unpackChunk(f frame) ([]sensors.Line, error) {
	payload, err := f.payload()
	if err != nil {
		return nil, err
	}
	return unpackLines(payload, parseChunkKey(f.key()).firstMs)
}

// Unjudged is the end of a recording that had not been searched for runs when its last lines were stored.
func (s Store) Unjudged(recording int64) (Span, error) {
	segments, err := s.segments()
	for i := len(segments) - 1; i >= 0 && err == nil; i-- {
		if segments[i].recording != recording {
			continue
		}
		var frames []frame
		if frames, err = s.read(segments[i].path, nil, nil); len(frames) > 0 {
			span := Span{Recording: recording, FromMs: parseChunkKey(frames[len(frames)-1].key()).unjudgedFromMs}
			for _, f := range frames {
				span.ToMs = max(span.ToMs, parseChunkKey(f.key()).lastMs)
			}
			return span, nil
		}
	}
	return Span{}, err
}
