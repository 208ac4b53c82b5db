package storage

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"navtrial/internal/files/atomicfile"
	"navtrial/sensors"
)

// A file of lines ends at either bound, which limits what damage or clean-up can touch.
const (
	segmentMs    = 3600_000
	segmentBytes = 16 << 20
	chunkBytes   = 512 << 10
)

// ErrInUse means that another daemon holds the data folder.
var ErrInUse = errors.New("another navtrial is recording there")

// Writer adds one recording to a store. It is not safe for concurrent use.
type Writer struct {
	store     Store
	lock      *os.File
	recording int64

	nextChunk uint32
	segment   segment // the file being filled; no path if the next commit starts one
	filled    int
	commits   int // of documents
}

// NewWriter takes the folder for a new recording. It fails only with ErrInUse: a disk that cannot be
// written shows at each commit, and may recover.
func NewWriter(s Store) (*Writer, error) {
	w := &Writer{store: s, recording: max(1, time.Now().Unix())}
	for try := 0; errors.Is(w.hold(), ErrInUse); try++ {
		if try == 20 { // longer than a reader's glance, or a killed daemon's exit
			return nil, fmt.Errorf("%s: %w; stop it, or choose another data_dir", s.Dir, ErrInUse)
		}
		time.Sleep(50 * time.Millisecond)
	}
	if segments, _ := s.segments(); len(segments) > 0 {
		w.recording = max(w.recording, segments[len(segments)-1].recording+1) // whatever the clock says
	}
	w.recording = max(w.recording, s.latestNamed()+1)
	return w, nil
}

func (w *Writer) hold() (err error) {
	if w.lock != nil {
		return nil
	}
	if err = atomicfile.MakeFolder(w.store.Dir); err == nil {
		w.lock, err = lockFolder(w.store.Dir)
	}
	return err
}

// Recording is the number of this recording.
func (w *Writer) Recording() int64 { return w.recording }

// Close releases the folder. Nothing is buffered.
func (w *Writer) Close() {
	if w.lock != nil {
		w.lock.Close()
	}
}

// AddLines commits lines, all or none. unjudgedFromMs is what Store.Unjudged will give if they are the last.
func (w *Writer) AddLines(lines []sensors.Line, unjudgedFromMs int64) error {
	if err := w.hold(); err != nil || len(lines) == 0 {
		return explainWrite(w.store.Dir, err)
	}
	var frames []frame
	added := 0
	for start, end := 0, 0; start < len(lines); start = end {
		for size := 0; end < len(lines) && size < chunkBytes; end++ {
			size += len(lines[end].Text) + 8
		}
		frames = append(frames, newChunk(w.nextChunk+uint32(len(frames)), lines[start:end], unjudgedFromMs))
		added += len(frames[len(frames)-1])
	}
	// A file that is held by a reader, damaged or gone is simply left for a new one.
	if w.segment.path == "" || w.filled > segmentBytes || lines[0].UnixMs-w.segment.firstMs > segmentMs || appendFrames(w.segment.path, frames) != nil {
		name := fmt.Sprintf(segmentName, w.recording, w.nextChunk, lines[0].UnixMs)
		next := segment{filepath.Join(w.store.Dir, linesFolder, name), w.recording, w.nextChunk, lines[0].UnixMs}
		if w.segment.path == "" && !w.store.hasDocuments() {
			w.AddDocuments(nil) // or these lines would show that the documents were lost
		}
		if err := createFile(next.path, frames); err != nil {
			return explainWrite(w.store.Dir, err)
		}
		w.segment, w.filled = next, 0
	}
	w.nextChunk, w.filled = w.nextChunk+uint32(len(frames)), w.filled+added
	return nil
}
