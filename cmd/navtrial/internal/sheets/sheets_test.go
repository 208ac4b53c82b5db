package sheets

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"navtrial/configs"
	"navtrial/evaluate"
	"navtrial/internal/files/stopwatch"
	"navtrial/internal/files/table"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
	"navtrial/sensors/nmea"
	"navtrial/sensors/simulated"
)

func text(content string) *bufio.Reader {
	r, err := textfile.Unpack(strings.NewReader(content))
	if err != nil {
		return bufio.NewReader(strings.NewReader(""))
	}
	return r
}

// savedAs is a comma-separated table as people and programs save it.
func savedAs(clean string) map[string]string {
	european := strings.NewReplacer(",", ";", ".", ",").Replace(clean)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))
	legacy, _ := charmap.Windows1252.NewEncoder().String("Schiff Müller;;\r\n\r\n" + strings.ReplaceAll(european, "\n", "\r\n;;\r\n"))
	head, rest, _ := strings.Cut(clean, "\n")
	rows := [][]any{make([]any, strings.Count(head, ",")+1)}
	rows[0][0] = "A title"
	for line := range strings.Lines(clean) {
		var row []any
		for cell := range strings.SplitSeq(strings.TrimSpace(line), ",") {
			if number, is := textfile.ParseNumber(cell); is {
				row = append(row, number)
			} else if at, err := time.Parse("2006-01-02 15:04:05.999", cell); err == nil {
				row = append(row, result.Time{Time: at})
			} else {
				row = append(row, cell)
			}
		}
		rows = append(rows, row)
	}
	workbook, _ := table.Workbook(table.Sheet{Name: "Cover", Rows: rows[:1]}, table.Sheet{Name: "Data", Rows: rows})
	return map[string]string{"clean": clean, "mark": "\ufeff" + clean, "european": "sep=;\n" + european, "utf-16": utf16, "code page, title, blank rows": legacy,
		"capitals, CR": strings.ReplaceAll(strings.ToUpper(head)+"\n"+rest, "\n", "\r"), "workbook": string(workbook),
		"quoted": `"` + strings.TrimSuffix(strings.NewReplacer(",", `","`, "\n", "\"\n\"").Replace(clean), `"`)}
}

func TestBankMarksGiveTheSimulatedStopHoweverSaved(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(30), simulate.Stop)
	file, _ := configs.CheckTrial("", scenario.TrialFile())
	var run *result.Run
	engine := evaluate.New(file.Trial, func(e result.Event) { run, _ = e.Data.(*result.Run) })
	truth := simulated.Record(scenario, func(line sensors.Line) { engine.Feed(line) })[0]
	stop, clean := run.Detail.(*result.Stopping), "Time [s],Position (river km),Observations\n"
	row := func(atS result.Number, note string) {
		clean += fmt.Sprintf("%.1f,%.4f,%s\n", 100+atS, 870-run.Trace.At(run.Trace.DistanceM, atS)/1000, note)
	}
	row(-10, "a buoy")
	row(0, "A")
	row(stop.Points.C.TS, "C: astern")
	for atS := result.Number(20); atS < stop.Points.E.TS-5; atS += 12 {
		row(atS, "")
	}
	row(stop.Points.E.TS, "e")
	for form, content := range savedAs(clean) {
		rows, err := stopwatch.BankMarks("marks", text(content), "")
		if err != nil {
			t.Errorf("%s: %v", form, err)
			continue
		}
		byHand, err := evaluate.JudgeBankMarks(file.Trial, rows, false)
		if err != nil || byHand.Verdict != run.Verdict || !byHand.ByHand || math.Abs(float64(byHand.Detail.(*result.Stopping).SMeasuredM)-truth.Values["D.s_m"]) > 2 {
			t.Errorf("%s: %v, %+v, truly %v", form, err, byHand.Detail, truth.Values["D.s_m"])
		}
	}
}

func TestADoubtfulTableIsRefusedWithItsRow(t *testing.T) {
	const head = "time_s,distance_m,point\n0,0,\n"
	for content, mention := range map[string]string{
		"":                                     "put time_s",
		"time_s,distance_m\n":                  "no row below",
		head + "10,5O,A":                       `t:3: distance_m = "5O" is not a number`,
		head + "10,50,5,A":                     "t:3: the row has more cells",
		head + "300,\"1,050\",A":               "could be a decimal or thousands",
		head + "10,50,A\n9,60,":                "t:4: the time is earlier",
		head + "10,50,A\n20,90,A":              "point A is in two rows",
		head + "10,500,A":                      "500 m from the one before",
		head + "10,50,A\n20,40,":               "lies behind",
		head + "10,50,\"A\n20,90,":             "never closed",
		head + strings.Repeat("10,50,\n", 2e3): "2000 rows at most",
		head + strings.Repeat("9", 2<<20):      "longer than 1 MiB",
		"PK\x03\x04 cut off":                   "no sound workbook",
	} {
		if _, err := stopwatch.BankMarks("t", text(content), ""); err == nil || !strings.Contains(err.Error(), mention) {
			t.Errorf("%.60q: %v", content, err)
		}
	}
}

func TestSwervesHoweverSaved(t *testing.T) {
	for form, content := range savedAs("side,rudder_deg,approach_speed_kmh,t1_s,t4_s\n,°,km/h,s,s\nSB,20°,12.9 km/h,,1:02.5\nport,45,13.1,11.5 s,70\n") {
		var got []crew.Readings
		if err := stopwatch.Swerves("t", text(content), "", func(s crew.Readings) error { got = append(got, s); return nil }); err != nil ||
			len(got) != 2 || fmt.Sprint(got[0].Side, got[0].Values, got[1].Side, got[1].Values) != "starboardmap[rudder:20 speed:12.9 t4:62.5]portmap[rudder:45 speed:13.1 t1:11.5 t4:70]" {
			t.Errorf("%s: %v %v", form, got, err)
		}
	}
}

const columnMap = "\n[[signal]]\nchannel = \"rate_of_turn_deg_min\"\nfield = \"ROT (deg/s)\"\nscale = 60\n"

func TestAnotherLoggersTableGivesTheTrial(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(20), simulate.Evasive(20), simulate.Settle, simulate.Stop)
	scenario.Instruments.GNSSHz = 2
	var decoder nmea.Decoder
	var clean bytes.Buffer
	clean.WriteString("Timestamp,ROT (deg/s),rudder_deg,shaft_rpm,latitude_deg,longitude_deg,ground_speed_mps,course_deg,Comment\n")
	held := map[nmea.Channel]float64{}
	truths := simulated.Record(scenario, func(line sensors.Line) {
		decoder.Start(line.Text, false)
		for _, r := range decoder.Next().Readings {
			held[r.Channel] = r.Value
		}
		if line.Source == "rot" && held[nmea.Latitude] != 0 {
			fmt.Fprintf(&clean, "%s,%.4f,%v,%v,%.8f,%.8f,%.3f,%v,x\n", time.UnixMilli(line.UnixMs).UTC().Format("2006-01-02 15:04:05.999"), held[nmea.RateOfTurn]/60,
				held[nmea.Rudder], held[nmea.ShaftSpeed], held[nmea.Latitude], held[nmea.Longitude], held[nmea.GroundSpeed], held[nmea.Course])
		}
	})
	file, _ := configs.CheckTrial("", scenario.TrialFile()+columnMap)
	for form, content := range savedAs(clean.String()) {
		finder := logbook.NewFinder(file, false)
		log, done, err := OpenLog("other.csv", strings.NewReader(content), file.Trial)
		if err == nil {
			err = sensors.Merge([]*sensors.Log{log}, finder.Take)
			done()
		}
		if finder.Close(); err != nil || len(finder.Entries) != 2 {
			t.Errorf("%s: %v, %d runs", form, err, len(finder.Entries))
			continue
		}
		swerve, stop := finder.Entries[0].Run(), finder.Entries[1].Run()
		t4, distance := swerve.Detail.(*result.Evasive).T4S, stop.Detail.(*result.Stopping).SMeasuredM
		if swerve.Verdict != result.Pass || stop.Verdict != result.Pass || math.Abs(float64(t4)-truths[0].Values["t4_s"]) > 0.3 ||
			math.Abs(float64(distance)-truths[1].Values["D.s_m"]) > 2 || swerve.Start.Sub(scenario.Start).Abs() > time.Minute {
			t.Errorf("%s: %v %v %v, truly %v; %q %q", form, swerve.Start, t4, distance, truths, swerve.Reasons, stop.Reasons)
		}
	}
}

func readSeries(content, settings string) (stamps string, err error) {
	file, _ := configs.CheckTrial("", simulate.Standard().TrialFile()+settings)
	log, done, err := OpenLog("t.csv", strings.NewReader(content), file.Trial)
	if err != nil {
		return "", err
	}
	defer done()
	for {
		line, err := log.Next()
		if err == io.EOF {
			return stamps, nil
		} else if err != nil {
			return "", err
		}
		stamps = time.UnixMilli(line.UnixMs).UTC().Format("2006-01-02 15:04:05.0")
	}
}

func TestTimesOfATable(t *testing.T) {
	for _, c := range [][3]string{
		{"time,rudder_deg\n01/02/2026 10:00:00.5,1", "", "t.csv:2: the date in \"01/02/2026 10:00:00.5\" can be read two ways"},
		{"time,rudder_deg\n01/02/2026 10:00:00.5,1", `date_order = "month-first"`, "2026-01-02 10:00:00.5"},
		{"time,rudder_deg\n01/02/2026 10:00:00.5,1", `date_order = "day-first"`, "2026-02-01 10:00:00.5"},
		{"Date;Time;rudder_deg\n;;°\n15.06.2026;1:00:00,5 PM;1", "", "2026-06-15 13:00:00.5"},
		{"Zeit,rudder_deg\n1781518500.5,1", `time_column = "zeit"`, "2026-06-15 10:15:00.5"},
		{"time,rudder_deg\n23:59:59.5,1\n00:00:00.5,1", "", "1970-01-03 00:00:00.5"},
		{"time_ms,rudder_deg\n1500,1", "", "1970-01-02 00:00:01.5"},
		{"time,rudder_deg\n46188.427,1", "", "is no time that can be read"},
		{"time,rudder_deg\n9,1\n8,1\n7,1\n6,1", "", "sort the rows"},
		{"time,rudder_deg,Rudder deg\n9,1,2", "", "rename one"},
		{"Zeit,Ruder\n1,2", "", "give each column a [[signal]]"},
	} {
		if last, err := readSeries(c[0], c[1]); !strings.Contains(fmt.Sprint(last, err), c[2]) {
			t.Errorf("%q: %s, %v", c[0], last, err)
		}
	}
}

func FuzzTables(f *testing.F) {
	for _, clean := range []string{"time_s,river_km,point\n0,1.0,\n10,1.05,A\n20,1.09,C\n60,1.2,E\n", "side,rudder,speed,t4\nport,20,13,50\n", "time,rudder_deg\n2026-06-15 10:15:00.5,1.5\n"} {
		for _, content := range savedAs(clean) {
			f.Add(content)
		}
	}
	file, _ := configs.CheckTrial("", simulate.Standard().TrialFile())
	f.Fuzz(func(t *testing.T, content string) {
		if rows, err := stopwatch.BankMarks("t", text(content), ""); err == nil {
			if run, err := evaluate.JudgeBankMarks(file.Trial, rows, false); err == nil && run.Verdict == result.Pass && !(run.Detail.(*result.Stopping).SMeasuredM > 0) {
				t.Errorf("a pass without a distance: %+v", run.Detail)
			}
		}
		stopwatch.Swerves("t", text(content), "", func(crew.Readings) error { return nil })
		if log, done, err := OpenLog("t", strings.NewReader(content), file.Trial); err == nil {
			sensors.Merge([]*sensors.Log{log}, func(sensors.Line) {})
			done()
		}
	})
}
