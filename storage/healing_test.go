package storage

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func flipABit(path string, within []byte) {
	content, _ := os.ReadFile(path)
	harmed := bytes.Clone(within)
	harmed[len(harmed)-1] ^= 1
	os.WriteFile(path, bytes.ReplaceAll(content, within, harmed), 0o644)
}

func TestDocumentsAreHealedFromTheOtherFileOrTheirLossIsKept(t *testing.T) {
	documents := []Document{{"run/a", []byte("passed")}, {"run/b", []byte("failed")}}
	flip := func(path string) { flipABit(path, newFrame([]byte("run/b"), []byte("failed"))) }
	remove, leave := func(path string) { os.Remove(path) }, func(string) {}
	for name, c := range map[string]struct {
		first, spare func(string)
		left         int
		lost         bool
	}{
		"first flipped": {flip, leave, 2, false}, "first gone": {remove, leave, 2, false}, "spare flipped": {leave, flip, 2, false},
		"no spare": {leave, remove, 2, false}, "flipped, with no spare": {flip, remove, 1, true}, "both flipped": {flip, flip, 1, true}, "both gone": {remove, remove, 0, true},
	} {
		store, w := newWriter(t)
		fill(t, w, 1, 0)
		w.AddDocuments(documents)
		c.first(store.documentPaths()[0])
		c.spare(store.documentPaths()[1])
		for _, healed := range []bool{false, true} {
			got, _ := store.Documents("run/")
			losses, err := store.Losses(nil)
			if err != nil || len(got) != c.left || (len(losses) == 1) != c.lost || c.lost && (losses[0].Name != "") != healed {
				t.Errorf("%s, healed %v: %s, %+v, %v", name, healed, got, losses, err)
			}
			w.Heal()
		}
		if own, _ := store.readStock(""); !own.copies[0].sound() || !own.copies[1].sound() || !reflect.DeepEqual(own.copies[0].frames, own.copies[1].frames) {
			t.Errorf("%s: the two files are not alike", name)
		}
	}
}

func TestLostLinesAreNamedAndPrunedOnesAreNot(t *testing.T) {
	store, w := newWriter(t)
	written := fill(t, w, 20, 20*60_000)
	w.Heal()
	around := func(chunk int) Span {
		return Span{w.Recording(), written[30*chunk].UnixMs + 5, written[30*chunk+20].UnixMs}
	}
	files := linesFiles(store)
	w.Prune(Retention{BeforeMs: written[30*4].UnixMs})
	os.Remove(files[1])
	frames, _, _ := readFrames(files[2], nil, nil)
	flipABit(files[2], frames[1])
	w.Mend(files[2])
	losses, err := store.Losses([]Span{around(5), around(13), {Recording: 7}})
	if err != nil || len(losses) != 3 || !strings.HasSuffix(files[2], losses[0].File) || !strings.HasSuffix(files[1], losses[1].File) || losses[2].File != "lines/000000000007-*.db" {
		t.Fatalf("%+v, %v", losses, err)
	}
	for chunk := range 20 {
		if losses[0].Touches(around(chunk)) != (chunk == 9) || losses[1].Touches(around(chunk)) != (chunk/4 == 1) {
			t.Errorf("chunk %d is taken wrongly", chunk)
		}
	}
}

func TestLinesThatWaitForASetUpGoLastAndOnlyForRoom(t *testing.T) {
	for name, c := range map[string]struct {
		Retention
		left int
	}{"by age": {Retention{BeforeMs: 1 << 60}, 3}, "by size": {Retention{MaxBytes: 1}, 1}, "by room": {Retention{FreeBytes: 1 << 60}, 1}} {
		store, w := newWriter(t)
		written := fill(t, w, 20, 20*60_000)
		c.KeepIfRoom = []Span{{w.Recording(), written[30].UnixMs, written[200].UnixMs}}
		if w.Prune(c.Retention); len(linesFiles(store)) != c.left {
			t.Errorf("%s: %v", name, linesFiles(store))
		}
	}
}

func TestACopyIsWholeAndCanBeBroughtUpToDate(t *testing.T) {
	store, w := newWriter(t)
	written, to := fill(t, w, 6, 20*60_000), Store{Dir: filepath.Join(t.TempDir(), "new")}
	w.AddDocuments([]Document{{"run/a", []byte("first")}})
	if copied, err := store.CopyTo(to.Dir); err != nil || copied.Written != 2 {
		t.Fatal(copied, err)
	}
	written = append(written, fill(t, w, 1, 0)...)
	w.AddDocuments([]Document{{"run/b", []byte("second")}})
	copied, err := store.CopyTo(to.Dir)
	got, _ := read(t, to, Whole(w.Recording()))
	documents, _ := to.Documents("run/")
	if losses, _ := to.Losses(nil); err != nil || copied.Written != 1 || !reflect.DeepEqual(got, written) || len(documents) != 2 || len(losses) > 0 {
		t.Fatal(copied, err, len(got), documents, losses)
	}
	other, _ := NewWriter(to)
	other.AddDocuments([]Document{{"run/c", nil}})
	other.Close()
	if _, err := store.CopyTo(to.Dir); err == nil || !strings.Contains(err.Error(), "was recorded into") {
		t.Error(err)
	}
}
