package recorder

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"navtrial/configs"
	"navtrial/internal/files/settings"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/internal/simulate"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
	"navtrial/storage"
)

var stories = flag.Int("stories", 8, "how many random histories are tried")

// ship is a logger through several starts, whose time passes only when the test says so.
type ship struct {
	*running
	config configs.Logger
	utcMs  atomic.Int64
	// clockErrorMs is the PC's, and may change at a start.
	clockErrorMs atomic.Int64
}

func newShip(t testing.TB, text string) *ship {
	dir := t.TempDir()
	s := &ship{config: configs.Logger{DataDir: dir, TrialPath: filepath.Join(dir, "trial.toml")}}
	os.WriteFile(s.config.TrialPath, []byte(text), 0o644)
	s.utcMs.Store(time.Date(2026, 5, 12, 6, 0, 0, 0, time.UTC).UnixMilli())
	s.boot(t)
	return s
}

func (s *ship) boot(t testing.TB) {
	s.running = startWith(t, s.config, func() int64 { return s.utcMs.Load() + s.clockErrorMs.Load() })
	s.must(s.CaughtUp(t.Context()))
}

func (s *ship) restart() {
	s.stop()
	s.pass(time.Minute)
	s.boot(s.TB)
}

// killAfter lets no document of some work reach the disk.
func (s *ship) killAfter(work func()) {
	s.spool.flush(time.Minute)
	s.disk.documentsErr.Store(new(error(syscall.EIO)))
	work()
	s.restart()
}

func (s *ship) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *ship) now() time.Time       { return time.UnixMilli(s.utcMs.Load()).UTC() }
func (s *ship) pass(d time.Duration) { s.utcMs.Add(d.Milliseconds()) }

func (s *ship) sail(scenario simulate.Scenario) {
	scenario.Start, scenario.Instruments.ClockError = s.now().Truncate(time.Second).Add(time.Second), time.Duration(s.clockErrorMs.Load())*time.Millisecond
	simulated.Record(scenario, func(line sensors.Line) {
		s.lines <- line
		s.utcMs.Store(line.UnixMs - s.clockErrorMs.Load())
	})
	s.must(s.Ping(s.Context()))
}

// sailARun waits until the run is listed.
func (s *ship) sailARun(scenario simulate.Scenario) *result.Run {
	s.Helper()
	before := len(s.Runs())
	s.sail(scenario)
	s.eventually("the run", func() bool { return len(s.Runs()) > before })
	return s.Runs()[before].Run()
}

func (s *ship) enter(entries ...string) {
	s.Helper()
	s.must(s.EditTrial(s.Context(), func(text string) (string, error) { return edited(text, entries...), nil }))
}

func edited(text string, entries ...string) string {
	values := map[string]string{}
	for _, entry := range entries {
		key, value, _ := strings.Cut(entry, "=")
		values[key] = value
	}
	text, err := settings.Edit("", text, settings.Describe(trial.Trial{}), settings.Change{Values: values})
	if err != nil {
		panic(err)
	}
	return text
}

func swerveByHand(t4S float64, at time.Time) crew.Readings {
	return crew.Readings{Kind: result.KindEvasive, Side: result.Starboard, At: result.Time{Time: at}, Values: map[string]float64{"rudder": 20, "speed": 13, "t4": t4S}}
}

func (s *ship) typeIn(readings crew.Readings) *result.Run {
	s.Helper()
	runs, err := s.EnterByHand(s.Context(), []crew.Readings{readings})
	s.must(err)
	return runs[0]
}

func (s *ship) shelf() *logbook.Shelf {
	s.Helper()
	shelf, _, err := s.Shelf(s.Context())
	s.must(err)
	return shelf
}

func (s *ship) survey() logbook.Survey {
	s.Helper()
	shelf := s.shelf()
	survey, err := shelf.Survey(shelf.Current, "")
	s.must(err)
	return survey
}

// The reference: each run has the conditions of its moment, and a correction mends one entry.
type (
	conditions struct {
		depthM, powerKW float64
		surveyor        string
	}
	modelRun struct {
		conditions
		at            time.Time
		byHand, aside bool
		waiting       bool // for its trial's set-up
	}
	modelTrial struct {
		conditions
		incomplete bool
		runs       []*modelRun
		log        []string
	}
)

type model struct {
	*ship
	random  *rand.Rand
	trials  []*modelTrial
	current *modelTrial
	unique  int
	story   []string
}

func (m *model) next() int {
	m.unique++
	return m.unique
}

func (m *model) add(t *modelTrial, run *modelRun) {
	t.runs = append(t.runs, run)
	slices.SortStableFunc(t.runs, func(a, b *modelRun) int { return a.at.Compare(b.at) })
}

func (m *model) sailOne() {
	m.add(m.current, &modelRun{conditions: m.current.conditions, at: m.now(), waiting: m.current.incomplete})
	if m.current.incomplete {
		m.sail(swerve())
	} else {
		m.sailARun(swerve())
	}
}

func (m *model) typeNow() {
	if !m.current.incomplete {
		m.add(m.current, &modelRun{conditions: m.current.conditions, at: m.now(), byHand: true})
		m.typeIn(swerveByHand(float64(60+m.next()), time.Time{}))
	}
}

// typeLate enters a run that followed an earlier one, of any trial, and sends it twice.
func (m *model) typeLate() {
	t := m.trials[m.random.IntN(len(m.trials))]
	sailed := slices.DeleteFunc(slices.Clone(t.runs), func(run *modelRun) bool { return run.byHand })
	if len(sailed) == 0 || t.incomplete {
		return
	}
	after := sailed[m.random.IntN(len(sailed))]
	run := &modelRun{conditions: conditions{after.depthM, t.powerKW, after.surveyor}, at: after.at.Add(4*time.Minute + time.Duration(m.next())*time.Second), byHand: true}
	m.add(t, run)
	m.typeIn(swerveByHand(float64(60+m.unique), run.at))
	m.typeIn(swerveByHand(float64(60+m.unique), run.at))
}

func (m *model) remark() {
	text := fmt.Sprint("remark ", m.next())
	m.current.log = append(m.current.log, text)
	m.must(m.Act(m.Context(), crew.Action{Do: crew.Remark, Text: text}))
}

// newWater comes after a night, or has a run of its own.
func (m *model) newWater() {
	if m.current.incomplete {
		return
	}
	overnight := m.random.IntN(2) == 0
	if overnight {
		m.pass(14 * time.Hour)
	}
	if m.current.depthM = 5 + float64(m.next())/100; m.random.IntN(2) == 0 {
		m.current.surveyor = fmt.Sprint("Surveyor ", m.unique)
	}
	if m.enter(fmt.Sprint("water.depth_m=", m.current.depthM), "trial.surveyor="+m.current.surveyor); !overnight {
		m.pass(time.Minute)
		m.sailOne()
	}
}

func (m *model) correctThePower() {
	if m.current.incomplete {
		return
	}
	m.current.powerKW++
	m.enter(fmt.Sprint("vessel.power_kw=", m.current.powerKW))
	entries := m.shelf().Current.Entries
	for _, i := range m.random.Perm(len(entries)) {
		m.current.runs[i].powerKW = m.current.powerKW
		m.must(m.JudgeAgain(m.Context(), entries[i].Run().ID, "A", "typo"))
	}
}

func (m *model) correctTheDepth() {
	if m.current.incomplete {
		return
	}
	wrongM := m.current.depthM
	m.current.depthM = 5 + float64(m.next())/100
	m.enter(fmt.Sprint("water.depth_m=", m.current.depthM))
	for i, e := range m.shelf().Current.Entries {
		if run := m.current.runs[i]; run.depthM == wrongM {
			run.depthM = m.current.depthM
			m.must(m.Correct(m.Context(), e.Run().ID, Correction{By: "A", Why: "misread", Entries: []string{"water.depth_m"}}))
		}
	}
}

func (m *model) setAside() {
	if entries := m.shelf().Trials[slices.Index(m.trials, m.current)].Entries; len(entries) > 0 {
		i := m.random.IntN(len(entries))
		m.current.runs[i].aside = true
		m.must(m.SetAside(m.Context(), entries[i].Run().ID, true, "A", "a wash"))
	}
}

func (m *model) startTrial() {
	m.must(m.StartTrial(m.Context(), ""))
	m.current = &modelTrial{conditions: conditions{5.4, 1300, "Surveyor 0"}, incomplete: true}
	m.trials = append(m.trials, m.current)
	m.must(m.EditTrial(m.Context(), func(string) (string, error) {
		return edited(swerve().TrialFile(), fmt.Sprint("vessel.name=Vessel ", len(m.trials)), "vessel.power_kw=", "trial.surveyor=Surveyor 0"), nil
	}))
}

func (m *model) complete() {
	if m.current.incomplete {
		m.enter("vessel.power_kw=1300")
		m.current.incomplete = false
		for _, run := range m.current.runs {
			run.waiting = false
		}
	}
}

func (m *model) continueTrial() {
	if i := m.random.IntN(len(m.trials)); m.trials[i] != m.current {
		m.current = m.trials[i]
		m.must(m.ContinueTrial(m.Context(), strconv.Itoa(i+1)))
	}
}

func (m *model) want() (lines []string) {
	for i, t := range m.trials {
		lines = append(lines, fmt.Sprint("trial ", i+1, t == m.current, t.log))
		for _, run := range t.runs {
			if !run.waiting {
				lines = append(lines, fmt.Sprint(run.conditions, run.byHand, run.aside))
			}
		}
	}
	return lines
}

func shown(shelf *logbook.Shelf) (lines []string) {
	for _, t := range shelf.Trials {
		var log []string
		for _, note := range shelf.Log(t) {
			log = append(log, note.Text)
		}
		lines = append(lines, fmt.Sprint("trial ", t.Number, t == shelf.Current, log))
		for _, e := range t.Entries {
			under, _ := e.Latest().Trial()
			lines = append(lines, fmt.Sprint(conditions{under.Water.DepthM, under.Vessel.PowerKW, under.Heading.Surveyor}, e.Run().ByHand, e.Run().SetAside != ""))
		}
	}
	return lines
}

func (m *model) agrees(shelf func() *logbook.Shelf) {
	m.Helper()
	// Only runs that have waited are still looked for.
	for deadline := time.Now().Add(10 * time.Second); len(shown(shelf())) < len(m.want()) && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	if got := shown(shelf()); !slices.Equal(got, m.want()) {
		m.Fatalf("after %s:\n%s\nwant:\n%s", strings.Join(m.story, ", "), strings.Join(got, "\n"), strings.Join(m.want(), "\n"))
	}
}

func (s *ship) storeOf() storage.Store { return storage.Store{Dir: s.config.DataDir} }

func (s *ship) storedShelf() *logbook.Shelf {
	file, _ := configs.LoadTrial(s.config.TrialPath)
	shelf, err := logbook.LoadShelf(s.storeOf(), file)
	s.must(err)
	return shelf
}

// attest may come after the last run, and may be a "no".
func (m *model) attest() {
	if !m.current.incomplete {
		m.enter("attest.manoeuvrable=" + []string{"yes", "no"}[m.random.IntN(2)])
	}
}

func TestEachRunHasTheConditionsOfItsMomentAboardAndAshore(t *testing.T) {
	for seed := range uint64(*stories) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			m := &model{ship: newShip(t, edited(swerve().TrialFile(), "vessel.power_kw=1300", "trial.surveyor=Surveyor 0")), random: rand.New(rand.NewPCG(seed, 21)),
				current: &modelTrial{conditions: conditions{5.4, 1300, "Surveyor 0"}}}
			m.trials = []*modelTrial{m.current}
			type step struct {
				name string
				do   func()
			}
			steps := []step{{"sail", m.sailOne}, {"sail", m.sailOne}, {"type", m.typeNow}, {"type late", m.typeLate}, {"type late", m.typeLate}, {"remark", m.remark},
				{"new water", m.newWater}, {"new water", m.newWater}, {"correct the power", m.correctThePower}, {"correct the depth", m.correctTheDepth}, {"set aside", m.setAside},
				{"start", m.startTrial}, {"complete", m.complete}, {"complete", m.complete}, {"continue", m.continueTrial}, {"restart", m.restart}, {"attest", m.attest},
				{"sail and kill", func() { m.killAfter(m.sailOne) }}, {"type late and kill", func() { m.killAfter(m.typeLate) }}, {"remark and kill", func() { m.killAfter(m.remark) }}}
			m.sailOne()
			for range 20 {
				own := steps[m.random.IntN(len(steps))]
				m.pass(10 * time.Minute)
				m.story = append(m.story, own.name)
				own.do()
				m.agrees(m.shelf)
			}
			aboard := m.exports(m.shelf(), m.Gather)
			m.restart()
			m.exportsAre(aboard, m.exports(m.shelf(), m.Gather), "after a restart")
			m.stop()
			m.agrees(m.storedShelf)
			m.exportsAre(aboard, m.exports(m.storedShelf(), func(e logbook.Entry) (logbook.Evidence, error) { return logbook.Gather(m.storeOf(), e) }), "from the store")
			m.ashoreEquals(aboard)
		})
	}
}
