package diagram

import (
	"math"
	"strconv"

	"navtrial/internal/model/result"
)

// ofEntries is the drawings of a calculated run.
func ofEntries(run *result.Run) []Diagram {
	diagrams := []Diagram{}
	switch d := run.Detail.(type) {
	case *result.Anchor:
		for i, pair := range d.Pairs {
			diagrams = append(diagrams, Diagram{Title: "Pair of pulls", Of: strconv.Itoa(i + 1), XLabel: "Speed over the ground, km/h", YLabel: "Force, kN", X: pair.SpeedsKmh,
				Curves: []Curve{{"Reference anchor", pair.ReferenceKN}, {"Special anchor", pair.SpecialKN}}, Points: []Point{}, Levels: []Level{{"", 0}}})
		}
	case *result.Floating:
		for _, c := range d.Cases {
			if c.ResidualFreeboardM.Known() && d.BreadthM.Known() {
				diagrams = append(diagrams, section(d, c))
			}
		}
	}
	return diagrams
}

// section is the heeled float at its lower end, so that its deck's edge has the residual freeboard.
func section(d *result.Floating, c result.FloatingCase) Diagram {
	sin, cos := math.Sincos(float64(c.HeelDeg) * math.Pi / 180)
	drawing := Diagram{Title: "Heeled section", Of: c.Name, XLabel: "m", YLabel: "m", Map: true, Section: true, Curves: []Curve{{Name: "Float"}}, Levels: []Level{{"", 0}}}
	for _, corner := range [][2]result.Number{{0, 0}, {-d.BreadthM, 0}, {-d.BreadthM, -d.SideHeightM}, {0, -d.SideHeightM}, {0, 0}} {
		drawing.X = append(drawing.X, d.BreadthM/2+corner[0]*result.Number(cos)+corner[1]*result.Number(sin))
		drawing.Curves[0].Y = append(drawing.Curves[0].Y, c.ResidualFreeboardM-corner[0]*result.Number(sin)+corner[1]*result.Number(cos))
	}
	drawing.Points = []Point{{result.WithUnit(c.ResidualFreeboardM.Text(3), "m"), d.BreadthM / 2, c.ResidualFreeboardM}}
	return drawing
}
