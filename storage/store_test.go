package storage

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"
	"pgregory.net/rapid"

	"navtrial/sensors"
)

const startMs = 1781518500000

func newWriter(t testing.TB) (Store, *Writer) {
	store := Store{Dir: t.TempDir()}
	w, err := NewWriter(store)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(w.Close)
	return store, w
}

// fill commits chunks of 30 lines, stepMs apart.
func fill(t testing.TB, w *Writer, chunks int, stepMs int64) (written []sensors.Line) {
	random := rand.New(rand.NewPCG(1, 2))
	for chunk := range int64(chunks) {
		for i := range int64(30) {
			written = append(written, sensors.Line{UnixMs: startMs + chunk*stepMs + i, Source: "rot", Text: fmt.Appendf(nil, "$TIROT,%f,A", random.Float64())})
		}
		if err := w.AddLines(written[len(written)-30:], startMs+chunk); err != nil {
			t.Fatal(err)
		}
	}
	return written
}

func read(t rapid.TB, store Store, span Span) (lines []sensors.Line, notes int) {
	t.Helper()
	if err := store.Lines(span, func(l sensors.Line) error {
		if l.IsOwn() {
			notes++
		} else {
			lines = append(lines, l)
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return lines, notes
}

func TestAnyLinesComeBackAsTheyWere(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lines := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) sensors.Line {
			return sensors.Line{UnixMs: rapid.Int64Range(0, 1<<42).Draw(t, "ms"), Source: rapid.StringMatching(`[a-z]{1,3}`).Draw(t, "source"),
				Text: rapid.SliceOfN(rapid.Byte(), 1, 200).Draw(t, "text")}
		}), 1, 50).Draw(t, "lines")
		if got, err := unpackChunk(soundFrame(newChunk(7, lines, 0))); err != nil || !reflect.DeepEqual(got, lines) {
			t.Fatal(got, err)
		}
	})
}

func TestASpanIsReadAcrossFilesWhileTheWriterIsOpen(t *testing.T) {
	store, w := newWriter(t)
	written := fill(t, w, 12, 20*60_000)
	if files := linesFiles(store); len(files) != 3 {
		t.Errorf("4 hours are in %d files", len(files))
	}
	if got, notes := read(t, store, Span{w.Recording(), written[100].UnixMs, written[250].UnixMs}); !reflect.DeepEqual(got, written[100:251]) || notes != 0 {
		t.Errorf("%d lines, %d notes", len(got), notes)
	}
	if span, err := store.Unjudged(w.Recording()); err != nil || span.FromMs != startMs+11 || span.ToMs != written[359].UnixMs {
		t.Error(span, err)
	}
}

func TestASecondWriterIsRefused(t *testing.T) {
	store, w := newWriter(t)
	fill(t, w, 1, 0)
	if _, err := NewWriter(store); !errors.Is(err, ErrInUse) || !store.Recording() {
		t.Fatal(err)
	}
	w.Close()
	next, err := NewWriter(store)
	if err != nil || next.Recording() <= w.Recording() {
		t.Fatal(err)
	}
	next.Close()
}

func TestAReaderThatHoldsAFileDoesNotStopTheWriter(t *testing.T) {
	store, w := newWriter(t)
	written := fill(t, w, 1, 0)
	files := linesFiles(store)
	db, err := bolt.Open(files[0], 0, &bolt.Options{ReadOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	written = append(written, fill(t, w, 1, 0)...)
	if got, _ := read(t, store, Whole(w.Recording())); !reflect.DeepEqual(got, written) {
		t.Errorf("%d lines", len(got))
	}
}

// TestDamage counts what survives: every chunk of which a whole copy is left in the file, and nothing else.
func TestDamage(t *testing.T) {
	store, w := newWriter(t)
	written := fill(t, w, 60, 1000)
	files := linesFiles(store)
	path := files[0]
	whole, _ := os.ReadFile(path)
	frames, _, _ := readFrames(path, nil, nil)
	random := rand.New(rand.NewPCG(3, 4))
	harms := map[string]func([]byte) []byte{
		"cut off": func(b []byte) []byte { return b[:random.IntN(len(b))] },
		"emptied": func(b []byte) []byte { return nil },
		"zeroed": func(b []byte) []byte {
			at := random.IntN(len(b)/512) * 512
			clear(b[at:min(len(b), at+4096)])
			return b
		},
		"a flipped bit": func(b []byte) []byte { b[random.IntN(len(b))] ^= 1 << random.IntN(8); return b },
		"a flipped bit in a page's index": func(b []byte) []byte {
			b[random.IntN(len(b)/pageBytes)*pageBytes+random.IntN(96)] ^= 1 << random.IntN(8)
			return b
		},
	}
	for name, harm := range harms {
		for round := range map[bool]int{true: 400, false: 25}[strings.Contains(name, "flipped")] {
			harmed := harm(bytes.Clone(whole))
			os.WriteFile(path, harmed, 0o644)
			var want []sensors.Line
			for i, f := range frames {
				if bytes.Contains(harmed, f) {
					want = append(want, written[30*i:30*i+30]...)
				}
			}
			told := false
			store.OnDamage = func(string, string) { told = true }
			if got, _ := read(t, store, Whole(w.Recording())); !reflect.DeepEqual(got, want) || len(got) < len(written) && !told {
				t.Fatalf("%s, round %d: %d lines, want %d; told %v", name, round, len(got), len(want), told)
			}
			if round > 5 {
				continue
			}
			finding, err := w.Mend(path)
			if kept, _ := os.ReadFile(finding.KeptAs); err != nil || told && !bytes.Equal(kept, harmed) {
				t.Fatalf("%s: %+v, %v", name, finding, err)
			}
			told = false
			if got, _ := read(t, store, Whole(w.Recording())); !reflect.DeepEqual(got, want) || told {
				t.Fatalf("%s, mended: %d lines, want %d; told %v", name, len(got), len(want), told)
			}
		}
	}
}

func TestALostChunkLeavesANote(t *testing.T) {
	store, w := newWriter(t)
	fill(t, w, 3, 1000)
	files := linesFiles(store)
	frames, _, _ := readFrames(files[0], nil, nil)
	createFile(files[0], slices.Delete(frames, 1, 2))
	if lines, notes := read(t, store, Whole(w.Recording())); len(lines) != 60 || notes != 1 {
		t.Errorf("%d lines, %d notes", len(lines), notes)
	}
}

func TestDocumentsOutliveDamageAndAreNeverReplaced(t *testing.T) {
	store, w := newWriter(t)
	w.AddDocuments([]Document{{"run/a", []byte("first")}, {"trial/a", []byte("other")}})
	path := filepath.Join(store.Dir, documentsFile)
	file, _ := os.OpenFile(path, os.O_WRONLY, 0)
	file.Write(make([]byte, 2*pageBytes))
	file.Close()
	if err := w.AddDocuments([]Document{{"run/a", []byte("second")}, {"run/b", []byte("new")}}); err != nil {
		t.Fatal(err)
	}
	got, err := store.Documents("run/")
	if finding, _ := store.Check(path); err != nil || finding.Fault != "" || !reflect.DeepEqual(got, []Document{{"run/a", []byte("first")}, {"run/b", []byte("new")}}) {
		t.Errorf("%s, %v, %+v", got, err, finding)
	}
}

func TestPruningSparesRunsAndTheNewestFile(t *testing.T) {
	for name, r := range map[string]Retention{"by age": {BeforeMs: 1 << 60}, "by size": {MaxBytes: 1}} {
		store, w := newWriter(t)
		written := fill(t, w, 20, 20*60_000)
		r.Keep = []Span{{w.Recording(), written[150].UnixMs, written[200].UnixMs}}
		if removed, err := w.Prune(r); removed != 3 || err != nil {
			t.Errorf("%s: removed %d, %v", name, removed, err)
		}
		if got, _ := read(t, store, Whole(w.Recording())); !reflect.DeepEqual(got, slices.Concat(written[120:240], written[480:])) {
			t.Errorf("%s: %d lines are left", name, len(got))
		}
	}
}

func linesFiles(store Store) []string {
	files, _ := filepath.Glob(filepath.Join(store.Dir, linesFolder, "*.db"))
	return files
}
