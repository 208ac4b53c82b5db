package storage

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
)

// The store's own documents.
const (
	lostPrefix   = "lost/"
	listedPrefix = "lines/"  // a file of lines was made
	prunedPrefix = "pruned/" // and removed on purpose
)

// Loss is a part of the store that is gone.
type Loss struct {
	Name string `json:"-"`    // it stays the same, except that a loss of documents has none until a Writer has healed the store
	File string `json:"file"` // within the data folder
	// Recording is the last one whose documents may be gone, or 0 for a loss of lines.
	Recording int64 `json:"recording"`
	Lines     Span  `json:"lines,omitzero"`
	// Missing is set for a file of lines that is not there. The loss ends when it is put back.
	Missing bool `json:"-"`
}

func (l Loss) document() Document {
	text, _ := json.Marshal(l) // it holds only texts and whole numbers
	return Document{l.Name, text}
}

// Touches reports whether the loss may have taken lines of a span, or documents of its recording.
func (l Loss) Touches(span Span) bool {
	return span.Recording <= l.Recording || span.Recording == l.Lines.Recording && span.FromMs <= l.Lines.ToMs && l.Lines.FromMs <= span.ToMs
}

// Losses lists what is gone. A store of version 0.4 or earlier did not list its files, so there only the needed lines are missed.
func (s Store) Losses(needed []Span) (losses []Loss, err error) {
	own, err := s.readStock("")
	present, listErr := s.segments()
	if err = cmp.Or(err, listErr); err != nil {
		return nil, err
	}
	if own.lacks(present) {
		losses = append(losses, Loss{File: documentsFile, Recording: math.MaxInt64})
	}
	var made []segment
	for _, f := range own.frames {
		name := string(f.key())
		if file, isListed := strings.CutPrefix(name, listedPrefix); isListed {
			listed, _ := parseSegmentName(file)
			listed.path = file
			made = append(made, listed)
		} else if strings.HasPrefix(name, lostPrefix) {
			loss := Loss{Name: name}
			text, err := f.payload()
			if err = cmp.Or(err, json.Unmarshal(text, &loss)); err != nil {
				return nil, fmt.Errorf("%s in %s: %w", name, s.Dir, err)
			}
			losses = append(losses, loss)
		}
	}
	for i, listed := range made {
		if !holds(own.frames, prunedPrefix+listed.path) && !exists(filepath.Join(s.Dir, linesFolder, listed.path)) {
			losses = append(losses, Loss{Name: listedPrefix + listed.path, File: listedPrefix + listed.path, Lines: extent(made, i), Missing: true})
		}
	}
	for _, span := range needed {
		if !slices.ContainsFunc(losses, func(l Loss) bool { return l.Recording == 0 && l.Touches(span) }) && !span.begunIn(present) {
			files := fmt.Sprintf("%s%012d-*.db", listedPrefix, span.Recording)
			losses = append(losses, Loss{Name: files, File: files, Lines: Whole(span.Recording), Missing: true})
		}
	}
	return losses, nil
}

// begunIn reports whether one of some files can hold lines of the span.
func (span Span) begunIn(segments []segment) bool {
	return slices.ContainsFunc(segments, func(s segment) bool {
		return s.recording == span.Recording && s.firstMs-disorderMs <= span.ToMs && span.FromMs <= s.firstMs+segmentMs+disorderMs
	})
}

// extent is the stamps that the file at an index was filled between.
func extent(segments []segment, i int) Span {
	span := Span{segments[i].recording, segments[i].firstMs, segments[i].firstMs + segmentMs + disorderMs}
	if i+1 < len(segments) && segments[i+1].recording == span.Recording {
		span.ToMs = segments[i+1].firstMs
	}
	return span
}

// gaps is what a damaged file of lines has lost, by the chunks that are sound in it.
func gaps(segments []segment, i int, sound []frame) (lost []Loss) {
	whole, next := extent(segments, i), segments[i].firstChunk
	file := listedPrefix + filepath.Base(segments[i].path)
	lose := func(toMs int64) {
		lost = append(lost, Loss{Name: fmt.Sprintf("%s%s/%010d", lostPrefix, file, next), File: file, Lines: Span{whole.Recording, whole.FromMs, toMs}})
	}
	for _, f := range sound {
		key := parseChunkKey(f.key())
		if key.index > next {
			lose(key.firstMs)
		}
		whole.FromMs, next = key.lastMs+1, key.index+1
	}
	// Only the next file can show that the end is whole.
	if i+1 == len(segments) || segments[i+1].recording != whole.Recording || segments[i+1].firstChunk > next {
		whole.FromMs += tailMs
		lose(whole.ToMs)
	}
	return lost
}

// tailMs is how long after its last line a run may have been judged.
const tailMs = 2000
