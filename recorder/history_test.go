package recorder

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"navtrial/configs"
	"navtrial/internal/files/atomicfile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
	"navtrial/storage"
)

func stop() simulate.Scenario {
	return simulate.Standard(simulate.Steady(20), simulate.Stop, simulate.Steady(5))
}

// disputed is a swerve in water that the sounder shows to be deeper than it is entered.
func disputed() simulate.Scenario {
	s := swerve()
	s.Instruments.SounderHz, s.Slips.DepthM = 1, -1.6
	return s
}

func TestTheRunThatWasSailedLastCountsWheneverItIsTyped(t *testing.T) {
	t.Parallel()
	s := newShip(t, swerve().TrialFile())
	day := s.now().Truncate(24 * time.Hour)
	failed := s.typeIn(swerveByHand(125, day.Add(17*time.Hour+10*time.Minute)))
	s.typeIn(swerveByHand(100, day.Add(9*time.Hour)))
	if item := s.survey().Programme.Configurations[0].Items[0]; item.State != result.Fail || item.RunIDs[0] != failed.ID {
		t.Errorf("%+v", item)
	}
	if _, err := s.EnterByHand(t.Context(), []crew.Readings{swerveByHand(90, day.AddDate(1, 0, 5))}); err == nil || !strings.Contains(err.Error(), "more than a year") {
		t.Error(err)
	}
	if now := s.typeIn(swerveByHand(95, time.Time{})); !now.Start.Equal(s.now()) || !strings.Contains(fmt.Sprint(now.Notes), "PC's clock") {
		t.Error(now.Start, now.Notes)
	}
}

func TestReadingsThatAreSentTwiceAreStoredOnce(t *testing.T) {
	t.Parallel()
	s := newShip(t, swerve().TrialFile())
	for i, step := range []struct {
		t4S   []float64
		after time.Duration
		runs  int
	}{{[]float64{125}, 0, 1}, {[]float64{125}, time.Minute, 1}, {[]float64{100}, 0, 2}, {[]float64{125}, 0, 3}, {[]float64{125}, time.Hour, 4},
		{[]float64{80, 80, 81}, 0, 7}, {[]float64{80, 80, 81}, 0, 7}} {
		var all []crew.Readings
		for _, t4S := range step.t4S {
			all = append(all, swerveByHand(t4S, time.Time{}))
		}
		s.pass(step.after)
		if runs, err := s.EnterByHand(t.Context(), all); err != nil || len(runs) != len(all) || len(s.Runs()) != step.runs {
			t.Fatalf("step %d: %d runs, %v", i, len(s.Runs()), err)
		}
	}
}

func TestARunByHandHasTheFormationAndTheWaterOfItsTime(t *testing.T) {
	t.Parallel()
	s := newShip(t, edited(swerve().TrialFile(), "formation[0].name=One lighter", "formation[1].name=Two by two", "formation[1].from=2026-05-12 10:00",
		"change[0].from=2026-05-12T09:00Z", "change[0].depth_m=7"))
	day := s.now().Truncate(24 * time.Hour)
	s.pass(9 * time.Hour)
	for at, want := range map[time.Duration]string{7*time.Hour + 30*time.Minute: "One lighter 5.4", 9*time.Hour + 30*time.Minute: "One lighter 7", 11 * time.Hour: "Two by two 7"} {
		run := s.typeIn(swerveByHand(90, day.Add(at)))
		e, _ := s.history.now().entry(run.ID)
		evidence, err := s.Gather(e)
		if got := fmt.Sprint(run.Formation, " ", evidence.Trial.Water.DepthM); err != nil || got != want || len(evidence.Differences()) > 0 {
			t.Errorf("%v: %s, %v, %q", at, got, err, evidence.Differences())
		}
	}
}

func TestAFailureKeepsItsWaterAndItsSurveyor(t *testing.T) {
	t.Parallel()
	s := newShip(t, edited(swerve().TrialFile(), "trial.surveyor=First"))
	failed := s.typeIn(swerveByHand(125, time.Time{}))
	s.pass(24 * time.Hour)
	s.enter("water.depth_m=4.0", "water.gauge_m=1.2", "trial.surveyor=Second")
	s.enter("vessel.power_kw=1234")
	s.must(s.JudgeAgain(t.Context(), failed.ID, "Second", "typo"))
	under, _ := s.Runs()[0].Latest().Trial()
	if w := under.Water; failed.Verdict != result.Fail || s.Runs()[0].Run().Verdict != result.Fail || w.DepthM != 5.4 || w.GaugeM != nil || under.Vessel.PowerKW != 1234 || s.survey().Surveyors[failed.ID] != "First" {
		t.Errorf("%s under %+v", s.Runs()[0].Run().Verdict, under)
	}
	s.must(s.Correct(t.Context(), failed.ID, Correction{By: "Second", Why: "misread", Entries: []string{"water.depth_m"}}))
	if under, _ := s.Runs()[0].Latest().Trial(); s.Runs()[0].Run().Verdict != result.Pass || under.Heading.Surveyor != "First" {
		t.Error("the depth was named as corrected, and nothing else")
	}
}

func TestARunWaitsForItsOwnVessel(t *testing.T) {
	for name, leave := range map[string]func(s *ship, first string){
		"by the button": func(s *ship, _ string) { s.must(s.ContinueTrial(s.Context(), "1")) },
		"in the file": func(s *ship, first string) {
			s.EditTrial(s.Context(), func(string) (string, error) { return first, nil })
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			first, second := stop().TrialFile(), edited(stop().TrialFile(), "vessel.name=Berta")
			s := newShip(t, first)
			s.sailARun(swerve())
			if name == "by the button" {
				s.must(s.StartTrial(t.Context(), ""))
			}
			s.EditTrial(t.Context(), func(string) (string, error) { return edited(second, "vessel.power_kw="), nil })
			s.pass(time.Hour)
			s.sail(stop())
			leave(s, first)
			s.restart()
			if len(s.Runs()) != 1 {
				t.Fatal("the stop was judged for the first vessel")
			}
			if name == "by the button" {
				s.must(s.ContinueTrial(t.Context(), "2"))
			}
			s.EditTrial(t.Context(), func(string) (string, error) { return second, nil })
			s.eventually("the stop", func() bool { return len(s.Runs()) == 2 })
			if trial := s.shelf().Holding(s.Runs()[1].Run().ID); trial.Number != 2 || trial.Vessel.Name != "Berta" {
				t.Errorf("%+v", trial)
			}
		})
	}
}

func TestWhatTheDayHasTaughtOutlastsARestart(t *testing.T) {
	weak := stop()
	weak.Slips.AsternShare = 0.7
	for name, c := range map[string]struct {
		between func(*ship)
		taught  bool
	}{
		"nothing":   {func(*ship) {}, true},
		"a restart": {(*ship).restart, true},
		"a kill":    {func(s *ship) { s.killAfter(func() {}) }, true},
		"a new clock": {func(s *ship) {
			s.stop()
			s.clockErrorMs.Store(-9e9)
			s.boot(s.TB)
		}, true},
		"a gap in the set-up": {func(s *ship) {
			s.enter("load.draught_m=")
			s.pass(time.Hour)
			s.sail(simulate.Standard(simulate.Steady(700)))
			s.enter("load.draught_m=2.9")
		}, true},
		"a night": {func(s *ship) { s.pass(12 * time.Hour); s.restart() }, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShip(t, stop().TrialFile())
			passed := s.sailARun(stop())
			s.pass(5 * time.Minute)
			c.between(s)
			second := s.sailARun(weak)
			if passed.Verdict != result.Pass || second.Verdict != map[bool]string{true: result.Repeat, false: result.Fail}[c.taught] || (second.Learnt.AsternRPM > 0) != c.taught {
				t.Fatal(passed.Reasons, second.Reasons, second.Learnt)
			}
			s.stop()
			file, _ := s.Trial()
			finder := logbook.NewFinder(file, false)
			recordings, _ := s.store.Recordings()
			for _, recording := range recordings {
				finder.Take(sensors.RestartNote(0))
				s.store.Lines(storage.Whole(recording), func(line sensors.Line) error { finder.Take(line); return nil })
			}
			if live, again := logbook.Results(s.Runs()).Runs, logbook.Results(finder.Entries).Runs; len(again) != 2 || !slices.Equal(again[1].Reasons, live[1].Reasons) {
				t.Errorf("the stored lines give %+v", again)
			}
		})
	}
}

func TestOfTwoAnswersToADisputeOneIsRefused(t *testing.T) {
	for _, first := range []Settlement{UseMeasured, ConfirmEntry} {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			t.Parallel()
			s := newShip(t, disputed().TrialFile())
			run, errs := s.sailARun(disputed()), make([]error, 2)
			var tablets sync.WaitGroup
			for i, answer := range []Settlement{first, !first} {
				tablets.Go(func() { errs[i] = s.SettleRun(t.Context(), run.ID, answer, "A") })
				time.Sleep(time.Millisecond)
			}
			tablets.Wait()
			if file, _ := s.Trial(); (errs[0] == nil) == (errs[1] == nil) || !errors.Is(errors.Join(errs...), errNoDispute) || s.Runs()[0].Latest().TrialText != file.Text {
				t.Error(errs)
			}
		})
	}
}

// failing lets the nth write of a change fail, and with a kill all that follow it.
type failing struct {
	disk
	left   atomic.Int64
	killed bool
}

func (f *failing) err() error {
	if left := f.left.Add(-1); left == 0 || left < 0 && f.killed {
		return &fs.PathError{Op: "write", Err: syscall.EIO}
	}
	return nil
}

func (f *failing) or(write func() error) error {
	if err := f.err(); err != nil {
		return err
	}
	return write()
}

func (f *failing) AddDocuments(documents []storage.Document) error {
	if len(documents) == 0 {
		return nil
	}
	return f.or(func() error { return f.disk.AddDocuments(documents) })
}

// all is what a user can see of the history, and the trial file on the disk.
func (s *ship) all() string {
	file, _ := s.Trial()
	text, _ := os.ReadFile(s.config.TrialPath)
	all := fmt.Sprint(shown(s.shelf()), file.Text, string(text))
	for _, e := range s.Runs() {
		all += fmt.Sprint(len(e), e.Run().Verdict, e.Latest().TrialText)
	}
	return all
}

func TestAChangeIsWholeOrNothingWhicheverWriteFails(t *testing.T) {
	base := newShip(t, disputed().TrialFile())
	base.typeIn(swerveByHand(80, time.Time{}))
	base.must(base.StartTrial(t.Context(), "1"))
	id := base.sailARun(disputed()).ID
	base.stop()
	fresh := func(t *testing.T) *ship {
		dir := t.TempDir()
		os.CopyFS(dir, os.DirFS(base.config.DataDir))
		s := &ship{config: configs.Logger{DataDir: dir, TrialPath: filepath.Join(dir, "trial.toml")}}
		s.utcMs.Store(base.utcMs.Load() + 60_000)
		s.boot(t)
		s.spool.flush(time.Minute)
		return s
	}
	for name, change := range map[string]func(*ship) error{
		"start":       func(s *ship) error { return s.StartTrial(s.Context(), "") },
		"continue":    func(s *ship) error { return s.ContinueTrial(s.Context(), "1") },
		"settle":      func(s *ship) error { return s.SettleRun(s.Context(), id, UseMeasured, "A") },
		"set aside":   func(s *ship) error { return s.SetAside(s.Context(), id, true, "A", "B") },
		"judge again": func(s *ship) error { return s.JudgeAgain(s.Context(), id, "A", "B") },
		"edit": func(s *ship) error {
			return s.EditTrial(s.Context(), func(text string) (string, error) { return edited(text, "attest.manoeuvrable=no"), nil })
		},
		"by hand": func(s *ship) error {
			return s.Act(s.Context(), crew.Action{Do: crew.ByHand, Readings: new(swerveByHand(90, time.Time{}))})
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := fresh(t)
			before := s.all()
			s.must(change(s))
			after, refusals := s.all(), 0
			for nth, reached := int64(1), true; reached; nth++ {
				for _, killed := range []bool{false, true} {
					s, f := fresh(t), &failing{killed: killed}
					f.left.Store(nth)
					s.failWrites(f)
					err := change(s)
					s.spool.flush(commitPatience)
					want := map[bool]string{true: after, false: before}[err == nil]
					if reached = f.left.Load() <= 0; !killed && s.all() != want {
						t.Errorf("write %d failed, and the answer was %v, but the change is half made", nth, err)
					}
					if s.restart(); s.all() != want {
						t.Errorf("write %d failed, killed %v, and the answer was %v, but after a restart the change is half made", nth, killed, err)
					}
					if err != nil {
						refusals++
					}
				}
			}
			if before == after || refusals == 0 && name != "by hand" {
				t.Errorf("%d refusals", refusals)
			}
		})
	}
}

func (s *ship) failWrites(f *failing) {
	s.change(s.Context(), func(present) (change, error) {
		s.setUpFile.put = func(path string, content []byte, mode fs.FileMode) error {
			return f.or(func() error { return atomicfile.Write(path, content, mode) })
		}
		s.setUpFile.remove = func(path string) error { return f.or(func() error { return os.Remove(path) }) }
		return change{}, nil
	})
	swapped := make(chan struct{})
	s.spool.chores <- func(d disk) { f.disk, s.spool.disk = d, f; close(swapped) }
	<-swapped
}

func TestLostDocumentsAreFoundAgainOrHoldTheCertificateUp(t *testing.T) {
	flip := func(path string) {
		content, _ := os.ReadFile(path)
		os.WriteFile(path, bytes.ReplaceAll(content, []byte("-evasive-2/"), []byte("-evasive-3/")), 0o644)
	}
	remove := func(path string) { os.Remove(path) }
	for name, c := range map[string]struct {
		harm  func(string)
		spare bool
	}{"a bit": {flip, true}, "the file": {remove, true}, "a bit, with no spare": {flip, false}, "the file, with no spare": {remove, false}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShip(t, swerve().TrialFile())
			for range 2 {
				s.sailARun(swerve())
				s.restart()
			}
			s.typeIn(swerveByHand(100, time.Time{}))
			s.typeIn(swerveByHand(125, time.Time{}))
			s.Act(t.Context(), crew.Action{Do: crew.Remark, Text: "a wash"})
			before := shown(s.shelf())
			s.stop()
			if c.harm(filepath.Join(s.config.DataDir, "runs.db")); !c.spare {
				os.RemoveAll(filepath.Join(s.config.DataDir, "spare"))
			}
			s.boot(t)
			own := s.survey().Programme.Configurations[0]
			held := slices.ContainsFunc(own.Items, func(item result.Item) bool { return item.Test == "record" })
			if !slices.Equal(shown(s.shelf()), before) || own.Items[0].State != result.Fail || held == c.spare || !s.alarmed("runs.db") {
				t.Fatal(shown(s.shelf()), own.Reservations, s.alarms.list())
			}
			if err := s.Acknowledge(t.Context(), "1", "A. Surveyor", "agrees with my notes"); (err == nil) == c.spare {
				t.Fatal(err)
			}
			s.restart()
			if told := fmt.Sprint(s.survey().Programme.Configurations[0].Reservations); strings.Contains(told, "Acknowledged by A. Surveyor") == c.spare || strings.Contains(told, "yet to") || s.alarmed("runs.db") {
				t.Error(told, s.alarms.list())
			}
		})
	}
}

func TestAMissingFileOfLinesAndALostTrialFileAreNamedAtTheStart(t *testing.T) {
	t.Parallel()
	s := newShip(t, swerve().TrialFile())
	s.sailARun(swerve())
	s.enter("attest.manoeuvrable=no")
	file, _ := s.Trial()
	s.stop()
	files, _ := s.store.Files()
	os.Rename(files[1], files[1]+".away")
	os.Remove(s.config.TrialPath)
	s.boot(t)
	if now, _ := s.Trial(); now.Text != file.Text || !s.alarmed("restored from the store") || !s.alarmed(filepath.Base(files[1])) || len(s.shelf().Unacknowledged(s.shelf().Current)) != 1 {
		t.Fatal(s.alarms.list(), now.Text)
	}
	s.stop()
	os.Rename(files[1]+".away", files[1])
	if s.boot(t); len(s.alarms.list())+len(s.shelf().Unacknowledged(s.shelf().Current)) > 0 {
		t.Error("the file was put back", s.alarms.list())
	}
}

func TestARemovedMeasurementLeavesATrace(t *testing.T) {
	t.Parallel()
	loud := []string{"noise_point[0].name=Wheelhouse", "noise_point[0].place=wheelhouse", "noise_point[0].level_db=78"}
	s := newShip(t, edited(swerve().TrialFile(), "trial.extra_tests=noise"))
	told := func() string { return fmt.Sprint(s.survey().Programme.Configurations[0].Reservations) }
	s.enter(loud...)
	if s.enter("noise_point[0].name=Bridge"); strings.Contains(told(), "removed") {
		t.Error(told())
	}
	s.enter("noise_point[0].level_db=68")
	if s.restart(); !strings.Contains(told(), "a measurement was removed or changed (Bridge, 78 dB(A))") {
		t.Error(told())
	}
	if s.enter(loud...); strings.Contains(told(), "78 dB") || !strings.Contains(told(), "68 dB") {
		t.Error(told())
	}
}

func TestAFullDiskLosesTheOldestLinesThatWaitForASetUp(t *testing.T) {
	t.Parallel()
	s := newShip(t, "")
	for range 4 {
		s.sail(simulate.Standard(simulate.Steady(5)))
		s.spool.flush(time.Minute)
		s.pass(2 * time.Hour)
	}
	s.stop()
	s.config.MaxGB = 1e-9
	s.boot(t)
	s.disk.linesErr.Store(new(error(syscall.ENOSPC)))
	s.eventually("the room", func() bool { files, _ := s.store.Files(); return len(files) == 2 })
}
