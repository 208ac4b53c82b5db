package runfile

import (
	"cmp"
	"encoding/xml"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"navtrial/internal/files/table"
	"navtrial/internal/model/result"
	"navtrial/recorder/logbook"
)

func marksCSV(run *result.Run) []byte {
	rows := [][]any{{"t_s", "kind", "text"}}
	for _, m := range run.Marks {
		rows = append(rows, []any{m.TS, m.Kind, m.Text})
	}
	return table.CSV(rows)
}

func timeOf(run *result.Run, atS result.Number) result.Time {
	if run.Start.IsZero() {
		return run.Start
	}
	return result.Time{Time: run.Start.Add(time.Duration(float64(atS) * float64(time.Second)))}
}

func seriesCSV(e logbook.Evidence) []byte {
	rows := [][]any{{"time_utc", "t_s", "rate_of_turn_deg_min", "rudder_deg", "heading_deg", "shaft_rpm", "ground_speed_mps", "water_speed_kmh",
		"distance_m", "east_m", "north_m", "river_km", "latitude_deg", "longitude_deg"}}
	heeled := e.Replayed.Trace != nil && slices.ContainsFunc(e.Replayed.Trace.HeelDeg, result.Number.Known)
	if heeled {
		rows[0] = append(rows[0], "heel_deg")
	}
	for i := 0; e.Replayed.Trace != nil && i < len(e.Replayed.Trace.TS); i++ {
		t := e.Replayed.Trace
		row := []any{timeOf(&e.Replayed, t.TS[i])}
		for _, column := range [][]result.Number{t.TS, t.RateOfTurnDegMin, t.RudderDeg, t.HeadingDeg, t.ShaftRPM, t.GroundSpeedMps, t.WaterSpeedKmh, t.DistanceM, t.EastM, t.NorthM, t.RiverKm} {
			if row = append(row, nil); len(column) > 0 { // bank marks fill only some
				row[len(row)-1] = column[i]
			}
		}
		if row = append(row, nil, nil); len(t.LatitudeDeg) > 0 {
			row[len(row)-2], row[len(row)-1] = degrees(t.LatitudeDeg[i]), degrees(t.LongitudeDeg[i])
		}
		if heeled {
			row = append(row, t.HeelDeg[i])
		}
		rows = append(rows, row)
	}
	return table.CSV(rows)
}

// degrees keeps a centimetre.
func degrees(value float64) float64 { return math.Round(value*1e7) / 1e7 }

type gpxPoint struct {
	Latitude  string `xml:"lat,attr"`
	Longitude string `xml:"lon,attr"`
	Time      string `xml:"time,omitempty"`
	Name      string `xml:"name,omitempty"`
}

type gpxSegment struct {
	Points []gpxPoint `xml:"trkpt"`
}

// trackGPX is the midships point's track, broken where there was no fix, with the run's points as waypoints.
func trackGPX(e logbook.Evidence) []byte {
	gpx := struct {
		XMLName   xml.Name     `xml:"http://www.topografix.com/GPX/1/1 gpx"`
		Version   string       `xml:"version,attr"`
		Creator   string       `xml:"creator,attr"`
		Waypoints []gpxPoint   `xml:"wpt"`
		Name      string       `xml:"trk>name"`
		Segments  []gpxSegment `xml:"trk>trkseg"`
	}{Version: "1.1", Creator: "navtrial", Name: strings.TrimSpace(e.Trial.Vessel.Name + " " + e.Run().Title)}
	t, broken := cmp.Or(e.Replayed.Trace, new(result.Trace)), true
	for i, latitude := range t.LatitudeDeg {
		if math.IsNaN(latitude) {
			broken = true
			continue
		}
		point := gpxPoint{Latitude: strconv.FormatFloat(latitude, 'f', 7, 64), Longitude: strconv.FormatFloat(t.LongitudeDeg[i], 'f', 7, 64)}
		if at := timeOf(&e.Replayed, t.TS[i]); !at.IsZero() {
			point.Time = at.Format(time.RFC3339Nano)
		}
		if broken {
			gpx.Segments, broken = append(gpx.Segments, gpxSegment{}), false
		}
		last := &gpx.Segments[len(gpx.Segments)-1]
		last.Points = append(last.Points, point)
		for _, m := range e.Replayed.Moments {
			if i > 0 && m.TS > t.TS[i-1] && m.TS <= t.TS[i] {
				point.Name = m.Name
				gpx.Waypoints = append(gpx.Waypoints, point)
			}
		}
	}
	text, _ := xml.MarshalIndent(gpx, "", " ")
	return append(append([]byte(xml.Header), text...), '\n')
}
