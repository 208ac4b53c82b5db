package configs

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"navtrial/internal/files/settings"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/river"
	"navtrial/internal/model/trial"
	"navtrial/internal/words"
)

const (
	maxLineFileBytes = 8 << 20
	// A line is thinned to one point in lineStepM, and may then have maxLinePoints: 200 km or more.
	lineStepM     = 40
	maxLinePoints = 5000
)

// withRiverLine copies the line's points into the text, so that a run keeps them with its other settings.
func withRiverLine(folder, text string) (string, error) {
	d, err := settings.Parse("", text)
	if err != nil || d.Has("river_line") {
		return text, nil
	}
	name := d.Values()["river.line"]
	if name == "" {
		return text, nil
	}
	line, err := readRiverLine(within(folder, name))
	if err != nil {
		return text, words.Error("wrong-value", "value", strconv.Quote(name), "told", err)
	}
	var copied strings.Builder
	for _, p := range line {
		fmt.Fprintf(&copied, "  \"%.6f %.6f\",\n", p.LatitudeDeg, p.LongitudeDeg)
	}
	return text + riverLineHeading + "points = [\n" + copied.String() + "]\n", nil
}

const riverLineHeading = "\n[river_line] # copied from the file that river.line names\n"

func readRiverLine(path string) (line []river.Place, err error) {
	if !slices.Contains([]string{".gpx", ".geojson", ".json"}, strings.ToLower(filepath.Ext(path))) {
		return nil, words.Error("line-file-kind")
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxLineFileBytes {
		return nil, words.Error("line-file-size")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, words.Error("line-unreadable", "cause", errors.Unwrap(err))
	}
	defer file.Close()
	read := geoJSONLine
	if strings.EqualFold(filepath.Ext(path), ".gpx") {
		read = gpxLine
	}
	points, err := read(textfile.NewReader(file))
	if err != nil || len(points) < 2 {
		return nil, words.Error("line-file-empty", "cause", cmp.Or(err, words.Error("fewer-than-two-points")))
	}
	for i, p := range points {
		if !(math.Abs(p.LatitudeDeg) <= 85 && math.Abs(p.LongitudeDeg) <= 180) {
			return nil, words.Error("line-point-outside", "number", i+1)
		}
		if i == 0 || i == len(points)-1 || river.DistanceM(line[len(line)-1], p) >= lineStepM {
			line = append(line, p)
		}
	}
	if len(line) > maxLinePoints {
		return nil, words.Error("line-too-long")
	}
	return line, nil
}

// gpxLine is the tracks' points, or else the routes'.
func gpxLine(r io.Reader) (line []river.Place, err error) {
	type point struct {
		Latitude  float64 `xml:"lat,attr"`
		Longitude float64 `xml:"lon,attr"`
	}
	var gpx struct {
		Track []point `xml:"trk>trkseg>trkpt"`
		Route []point `xml:"rte>rtept"`
	}
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	// Only digits are read, so names in a code page do not matter.
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(string(text), "?")))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	if err = decoder.Decode(&gpx); len(gpx.Track) == 0 {
		gpx.Track = gpx.Route
	}
	for _, p := range gpx.Track {
		line = append(line, river.Place{LatitudeDeg: p.Latitude, LongitudeDeg: p.Longitude})
	}
	return line, err
}

type geoJSON struct {
	Type        string
	Coordinates json.RawMessage
	Geometry    *geoJSON
	Features    []geoJSON
}

func geoJSONLine(r io.Reader) ([]river.Place, error) {
	var root geoJSON
	if err := json.NewDecoder(r).Decode(&root); err != nil {
		return nil, err
	}
	return root.extend(nil)
}

// extend adds the object's lines, each of which must begin where the last one ended.
func (g geoJSON) extend(line []river.Place) (_ []river.Place, err error) {
	parts := make([][][]float64, 1)
	switch g.Type {
	case "LineString":
		err = json.Unmarshal(g.Coordinates, &parts[0])
	case "MultiLineString":
		err = json.Unmarshal(g.Coordinates, &parts)
	}
	for _, part := range parts {
		for i, position := range part {
			if len(position) < 2 {
				return nil, words.Error("a-position-has-no-latitude")
			}
			p := river.Place{LatitudeDeg: position[1], LongitudeDeg: position[0]}
			if i == 0 && len(line) > 0 && river.DistanceM(line[len(line)-1], p) > 2*lineStepM {
				return nil, words.Error("lines-not-joined")
			}
			line = append(line, p)
		}
	}
	if g.Geometry != nil {
		g.Features = append(g.Features, *g.Geometry)
	}
	for i := 0; i < len(g.Features) && err == nil; i++ {
		line, err = g.Features[i].extend(line)
	}
	return line, err
}

// reach builds the river from its line and marks.
func reach(d *settings.Document, t *trial.Trial) *river.Reach {
	var line, marks []river.Place
	for _, point := range t.RiverLine.Points {
		var p river.Place
		if _, err := fmt.Sscan(point, &p.LatitudeDeg, &p.LongitudeDeg); err != nil || len(line) == maxLinePoints {
			d.Wrong("river_line.points", "line-points-unfit", "most", maxLinePoints)
			return nil
		}
		line = append(line, p)
	}
	for _, m := range t.RiverMarks {
		marks = append(marks, river.Place{LatitudeDeg: m.LatitudeDeg, LongitudeDeg: m.LongitudeDeg, Km: m.Km})
	}
	for end, km := range []*float64{t.River.FirstKm, t.River.LastKm} {
		if km != nil && len(line) > 0 {
			marks = append(marks, line[end*(len(line)-1)])
			marks[len(marks)-1].Km = *km
		}
	}
	if len(line) == 0 && len(marks) < 2 || d.Err() != nil {
		return nil // a single mark waits for the next
	}
	key := "river_mark"
	if len(line) > 0 {
		key = "river.line"
	}
	if len(marks) > 200 {
		d.Wrong(key, "too-many-marks", "count", len(marks))
		return nil
	}
	r, err := river.New(line, marks)
	if err != nil {
		d.Refuse(key, err)
		return nil
	}
	orient(d, t, r, marks[len(marks)/2])
	return r
}

// orient sets which way the water flows.
func orient(d *settings.Document, t *trial.Trial, r *river.Reach, middle river.Place) {
	at, _ := r.Locate(middle.LatitudeDeg, middle.LongitudeDeg)
	offDeg := math.Abs(math.Remainder(at.DownstreamDeg-trial.Or(t.Water.DownstreamDeg, math.NaN()), 360))
	switch rise := t.River.KmRise; {
	case rise == "upstream" || rise == "" && offDeg > 120:
		r.Reverse()
	case rise == "" && !(offDeg < 60) && t.Water.CurrentMps > 0:
		d.Missing("river.km_rise", "enter-km-rise")
	}
}
