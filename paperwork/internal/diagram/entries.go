package diagram

import (
	"math"
	"strconv"

	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// ofEntries is the drawings of a calculated run.
func ofEntries(run *result.Run, l *words.Language) []Diagram {
	diagrams := []Diagram{}
	switch d := run.Detail.(type) {
	case *result.Anchor:
		for i, pair := range d.Pairs {
			diagrams = append(diagrams, Diagram{Title: l.Label("pair-of-pulls"), Of: strconv.Itoa(i + 1), XLabel: l.Heading("speed-over-the-ground", "km/h"), YLabel: l.Heading("force", "kN"), X: pair.SpeedsKmh,
				Curves: []Curve{{l.Label("reference-anchor"), pair.ReferenceKN}, {l.Label("special-anchor"), pair.SpecialKN}}, Points: []Point{}, Levels: []Level{{"", 0}}})
		}
	case *result.Floating:
		for _, c := range d.Cases {
			if c.ResidualFreeboardM.Known() && d.BreadthM.Known() {
				diagrams = append(diagrams, section(d, c, l))
			}
		}
	}
	return diagrams
}

// section is the heeled float at its lower end, so that its deck's edge has the residual freeboard.
func section(d *result.Floating, c result.FloatingCase, l *words.Language) Diagram {
	sin, cos := math.Sincos(float64(c.HeelDeg) * math.Pi / 180)
	drawing := Diagram{Title: l.Label("heeled-section"), Of: c.Name, XLabel: l.Unit("m"), YLabel: l.Unit("m"), Map: true, Section: true, Curves: []Curve{{Name: l.Label("float")}}, Levels: []Level{{"", 0}}}
	for _, corner := range [][2]result.Number{{0, 0}, {-d.BreadthM, 0}, {-d.BreadthM, -d.SideHeightM}, {0, -d.SideHeightM}, {0, 0}} {
		drawing.X = append(drawing.X, d.BreadthM/2+corner[0]*result.Number(cos)+corner[1]*result.Number(sin))
		drawing.Curves[0].Y = append(drawing.Curves[0].Y, c.ResidualFreeboardM-corner[0]*result.Number(sin)+corner[1]*result.Number(cos))
	}
	drawing.Points = []Point{{c.ResidualFreeboardM.In(l, 3, "m"), d.BreadthM / 2, c.ResidualFreeboardM}}
	return drawing
}
