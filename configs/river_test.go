package configs

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Both lines run 1 km west from 5.6° E, and then 1 km north-west.
var riverLines = map[string]string{
	"river.geojson": "\ufeff" + `{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"LineString","coordinates":[[5.6,51.88],[5.58548,51.88],[5.57521,51.88636,4]]}}]}`,
	"river.gpx":     `<?xml version="1.0"?><gpx><trk><trkseg><trkpt lat="51.88" lon="5.6"/><trkpt lat="51.88" lon="5.58548"/><trkpt lat="51.88636" lon="5.57521"/></trkseg></trk></gpx>`,
}

func withLine(t testing.TB, name, content string) (TrialFile, error) {
	dir := t.TempDir()
	os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644)
	return CheckTrial(filepath.Join(dir, "trial.toml"), ExampleTrial+"\n[river]\nline = \""+name+"\"\nfirst_km = 900\nlast_km = 902\n")
}

func TestARiverLineGivesKilometresAndIsKeptWithTheSettings(t *testing.T) {
	for name, content := range riverLines {
		file, err := withLine(t, name, content)
		if err != nil {
			t.Fatal(err)
		}
		kept, err := ParseTrial("", file.Text) // without the line's file
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range [][4]float64{{51.8803, 5.5971, 900.2, 270}, {51.88509, 5.57726, 901.8, 315}} {
			if at, found := kept.Reach.Locate(c[0], c[1]); !found || math.Abs(at.Km-c[2]) > 0.005 || math.Abs(math.Remainder(at.DownstreamDeg-c[3], 360)) > 2 {
				t.Errorf("%s: %+v, want %v", name, at, c)
			}
		}
		if _, err := withLine(t, name, content[:len(content)/2]); err == nil || !strings.Contains(err.Error(), "river.line") {
			t.Errorf("half of %s: %v", name, err)
		}
	}
}

func FuzzRiverLine(f *testing.F) {
	for name, content := range riverLines {
		f.Add(strings.HasSuffix(name, "gpx"), content)
	}
	f.Fuzz(func(t *testing.T, gpx bool, content string) {
		if file, err := withLine(t, map[bool]string{true: "a.gpx", false: "a.geojson"}[gpx], content); err == nil {
			if at, found := file.Trial.Reach.Locate(51.88, 5.59); found && math.IsNaN(at.Km) {
				t.Error(at)
			}
		}
	})
}
