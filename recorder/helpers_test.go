package recorder

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"navtrial/configs"
	"navtrial/internal/simulate"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
	"navtrial/storage"
)

// faultyDisk is a real store that can refuse lines or documents, or hang.
type faultyDisk struct {
	disk
	linesErr, documentsErr atomic.Pointer[error]
	hung                   sync.Mutex
}

func (d *faultyDisk) AddLines(lines []sensors.Line, unjudgedFromMs int64) error {
	d.hung.Lock()
	defer d.hung.Unlock()
	if err := d.linesErr.Load(); err != nil {
		return *err
	}
	return d.disk.AddLines(lines, unjudgedFromMs)
}

func (d *faultyDisk) AddDocuments(documents []storage.Document) error {
	if err := d.documentsErr.Load(); err != nil {
		return *err
	}
	return d.disk.AddDocuments(documents)
}

type running struct {
	testing.TB
	*Recorder
	disk *faultyDisk
	stop func() error
}

func start(t testing.TB, dir, trial string, nowMs func() int64, sources ...sensors.Source) *running {
	config := configs.Logger{DataDir: dir, TrialPath: filepath.Join(dir, "trial.toml"), Sources: sources}
	os.WriteFile(config.TrialPath, []byte(trial), 0o644)
	return startWith(t, config, nowMs)
}

func startWith(t testing.TB, config configs.Logger, nowMs func() int64) *running {
	r, err := New(config, nowMs, zerolog.Nop())
	if err != nil {
		t.Fatal(err)
	}
	own := &running{TB: t, Recorder: r, disk: &faultyDisk{disk: r.spool.disk}}
	r.spool.disk = own.disk
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- r.Run(ctx) }()
	own.stop = sync.OnceValue(func() error { cancel(); return <-ended })
	t.Cleanup(func() { own.stop() })
	return own
}

func aboard(t testing.TB, dir string, scenario simulate.Scenario) (*running, *simulated.Ports) {
	ports := simulated.NewPorts(scenario)
	return start(t, dir, scenario.TrialFile(), ports.NowMs, ports.Sources()...), ports
}

// sail gives the number of lines sent up to a time.
func sail(ports *simulated.Ports, untilS float64) (lines int) {
	ports.Sail(func(atS float64) bool {
		if atS < untilS {
			lines++
		}
		return atS < untilS
	})
	return lines
}

func (r *running) eventually(what string, holds func() bool) {
	r.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatal("gave up waiting for "+what, r.alarms.list())
		}
	}
}

func (r *running) alarmed(words string) bool {
	status, _ := r.Status(context.Background())
	return strings.Contains(strings.Join(status.Alarms, "\n"), words)
}

// stored counts the instruments' lines of every recording, and gives the notes.
func (r *running) stored() (lines int, notes []string) {
	recordings, _ := r.store.Recordings()
	for _, recording := range recordings {
		r.store.Lines(storage.Whole(recording), func(line sensors.Line) error {
			if line.Learnt() != nil {
				return nil
			} else if line.Source == sensors.NoteSource {
				notes = append(notes, string(line.Text))
			} else {
				lines++
			}
			return nil
		})
	}
	return lines, notes
}

// scripted is a source that runs a function each time it is opened.
type scripted func(ctx context.Context, to sensors.Sink)

func (scripted) Name() string { return "scripted" }

func (s scripted) Read(ctx context.Context, to sensors.Sink) error {
	to.Opened("a script", 0)
	s(ctx, to)
	<-ctx.Done()
	return nil
}
