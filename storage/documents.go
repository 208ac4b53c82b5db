package storage

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// Document is a named text that never changes once it is stored.
type Document struct {
	Name string
	Text []byte
}

// documentPaths is the two files that each hold all the documents: what people typed cannot be found in the lines again.
func (s Store) documentPaths() []string {
	return []string{filepath.Join(s.Dir, documentsFile), filepath.Join(s.Dir, spareFolder, documentsFile)}
}

func (s Store) hasDocuments() bool { return slices.ContainsFunc(s.documentPaths(), exists) }

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// documentCopy is one of the two files as it was read.
type documentCopy struct {
	path    string
	frames  []frame
	damage  string
	missing bool
}

func (c documentCopy) sound() bool { return c.damage == "" && !c.missing }

// stock is the documents of both files.
type stock struct {
	copies []documentCopy
	frames []frame // in order of name
}

func (s Store) readStock(prefix string) (stock, error) {
	var own stock
	for i, path := range s.documentPaths() {
		frames, damage, err := readFrames(path, []byte(prefix), nil)
		missing := errors.Is(err, fs.ErrNotExist)
		if err != nil && !missing {
			if i == 0 || !own.copies[0].sound() {
				return stock{}, err
			}
			continue // the first file serves alone
		}
		own.copies, own.frames = append(own.copies, documentCopy{path, frames, damage, missing}), append(own.frames, frames...)
	}
	own.frames = inOrder(own.frames)
	return own, nil
}

// inOrder sorts frames by key, and keeps the first of each.
func inOrder(frames []frame) []frame {
	slices.SortStableFunc(frames, func(a, b frame) int { return bytes.Compare(a.key(), b.key()) })
	return slices.CompactFunc(frames, func(a, b frame) bool { return bytes.Equal(a.key(), b.key()) })
}

func holds(frames []frame, name string) bool {
	_, found := slices.BinarySearchFunc(frames, []byte(name), func(f frame, key []byte) int { return bytes.Compare(f.key(), key) })
	return found
}

// lacks reports whether documents may be gone: neither file is both sound and up to date. It needs the whole stock.
func (own stock) lacks(segments []segment) bool {
	if !slices.ContainsFunc(own.copies, func(c documentCopy) bool { return !c.missing }) {
		return len(segments) > 0
	}
	return slices.ContainsFunc(own.copies, func(c documentCopy) bool { return c.damage != "" }) &&
		!slices.ContainsFunc(own.copies, func(c documentCopy) bool { return c.sound() && len(c.frames) == len(own.frames) })
}

// Documents gives those whose names have a prefix, in order of name.
func (s Store) Documents(prefix string) ([]Document, error) {
	own, err := s.readStock(prefix)
	for _, c := range own.copies {
		if c.damage != "" && s.OnDamage != nil {
			s.OnDamage(c.path, c.damage)
		}
	}
	documents := make([]Document, len(own.frames))
	for i := 0; i < len(own.frames) && err == nil; i++ {
		documents[i].Name = string(own.frames[i].key())
		documents[i].Text, err = own.frames[i].payload()
	}
	return documents, err
}

// AddDocuments commits documents, all or none. A name that is taken keeps its first text.
func (w *Writer) AddDocuments(documents []Document) error {
	if len(documents) == 0 && w.store.hasDocuments() {
		return explainWrite(w.store.Dir, w.hold())
	}
	_, err := w.commitDocuments(documents)
	return err
}

// CheckDocuments lists what Heal would, and changes nothing.
func (s Store) CheckDocuments() (faulty []Finding, err error) {
	own, err := s.readStock("")
	segments, listErr := s.segments()
	for i, c := range own.copies {
		if own.faulty(i, segments) {
			faulty = append(faulty, c.finding())
		}
	}
	return faulty, cmp.Or(err, listErr)
}

// faulty passes over a missing spare, which a store of version 0.4 or earlier has not.
func (own stock) faulty(i int, segments []segment) bool {
	return own.copies[i].damage != "" || own.copies[i].missing && i == 0 && len(own.frames)+len(segments) > 0
}

func (c documentCopy) finding() Finding {
	return Finding{Path: c.path, Fault: cmp.Or(c.damage, "missing"), Sound: len(c.frames)}
}

// Heal gives each of the two files of documents all that the other has, and lists those that were damaged or missing.
func (w *Writer) Heal() ([]Finding, error) { return w.commitDocuments(nil) }

func (w *Writer) commitDocuments(documents []Document) (healed []Finding, err error) {
	if err := w.hold(); err != nil {
		return nil, explainWrite(w.store.Dir, err)
	}
	own, err := w.store.readStock("")
	segments, listErr := w.store.segments()
	if err = cmp.Or(err, listErr); err != nil {
		return nil, explainWrite(w.store.Dir, err)
	}
	if own.lacks(segments) {
		loss := Loss{Name: fmt.Sprintf("%s%012d/%06d", lostPrefix, w.recording, w.commits), File: documentsFile, Recording: w.recording}
		if w.commits == 0 {
			loss.Recording-- // this one had none to lose
		}
		documents = append(slices.Clip(documents), loss.document())
	}
	for _, s := range segments {
		if name := listedPrefix + filepath.Base(s.path); !holds(own.frames, name) {
			documents = append(slices.Clip(documents), Document{Name: name})
		}
	}
	all := slices.Clone(own.frames)
	for _, d := range documents {
		all = append(all, newFrame([]byte(d.Name), d.Text))
	}
	all = inOrder(all)
	for i, c := range own.copies {
		finding, err := w.complete(c, all)
		if i == 0 && err != nil {
			return nil, explainWrite(w.store.Dir, err)
		}
		// Once the first file has them they are stored, and the next commit makes up for the spare.
		if err == nil && own.faulty(i, segments) {
			healed = append(healed, finding)
		}
	}
	w.commits++
	return healed, nil
}

// complete makes one of the two files hold all the frames. Writing into a damaged one could spread the damage.
func (w *Writer) complete(c documentCopy, all []frame) (finding Finding, err error) {
	switch finding = c.finding(); {
	case c.missing:
		err = createFile(c.path, all)
	case c.damage != "":
		finding.KeptAs, err = w.replace(c.path, c.damage, all)
	case len(c.frames) < len(all):
		err = appendFrames(c.path, slices.DeleteFunc(slices.Clone(all), func(f frame) bool { return holds(c.frames, string(f.key())) }))
	}
	return finding, err
}

// namedRecording finds the recording in a document's name.
var namedRecording = regexp.MustCompile(`/(\d{12})\b`)

// latestNamed is the latest recording that a document names. It may have had no lines, or have lost them.
func (s Store) latestNamed() (latest int64) {
	own, _ := s.readStock("")
	for _, f := range own.frames {
		if found := namedRecording.FindSubmatch(f.key()); found != nil {
			recording, _ := strconv.ParseInt(string(found[1]), 10, 64)
			latest = max(latest, recording)
		}
	}
	return latest
}
