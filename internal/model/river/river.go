// Package river places positions on a river: their kilometre, and the way that the water flows there.
package river

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	// Positions further than this from the line, or beyond its ends, are not on the reach.
	maxAcrossM = 1500
	maxBeyondM = 2000
	// A bend between marks is followed in steps of about this length.
	stepM = 25
)

// Place is a position, with its kilometre if it is a mark.
type Place struct{ LatitudeDeg, LongitudeDeg, Km float64 }

// Location is where a position lies on a reach.
type Location struct {
	Km            float64
	DownstreamM   float64 // along the line, from an arbitrary origin
	AcrossM       float64 // to the right, looking downstream
	DownstreamDeg float64
}

// Reach is a stretch of river.
type Reach struct {
	nodes   []node
	anchors []anchor // in order along the line
	// Reversed means that the water flows towards the line's first point.
	reversed bool
}

type node struct {
	Place
	alongM float64
}

type anchor struct{ alongM, km float64 }

// offset is metres east and north from one place to another, on the WGS 84 ellipsoid.
func offset(from, to Place) (east, north float64) {
	perEast, perNorth := MetresPerDeg(from.LatitudeDeg)
	return math.Remainder(to.LongitudeDeg-from.LongitudeDeg, 360) * perEast, (to.LatitudeDeg - from.LatitudeDeg) * perNorth
}

// MetresPerDeg is the length of a degree of longitude and of latitude on the WGS 84 ellipsoid.
func MetresPerDeg(latitudeDeg float64) (east, north float64) {
	const semiMajorM, eccentricitySquared, radiansPerDeg = 6378137, 0.00669437999014, math.Pi / 180
	sin, cos := math.Sincos(latitudeDeg * radiansPerDeg)
	w := 1 - eccentricitySquared*sin*sin
	primeVertical := semiMajorM / math.Sqrt(w) * radiansPerDeg
	return primeVertical * cos, primeVertical * (1 - eccentricitySquared) / w
}

// DistanceM is the distance between two places that are near each other.
func DistanceM(a, b Place) float64 { return math.Hypot(offset(a, b)) }

func bearing(from, to Place) float64 { return math.Atan2(offset(from, to)) }

// New makes a reach from marks, along a line if there is one. The water flows towards rising kilometres
// until Reverse is called.
func New(line, marks []Place) (*Reach, error) {
	if len(line) == 0 {
		if len(marks) < 2 {
			return nil, errors.New("needs a second mark, or a line; add one")
		}
		marks = slices.SortedFunc(slices.Values(marks), func(a, b Place) int { return cmp.Compare(a.Km, b.Km) })
		line = curveThrough(marks)
	}
	r := new(Reach)
	for i, place := range line {
		if i == 0 {
			r.nodes = append(r.nodes, node{place, 0})
		} else if last := r.nodes[len(r.nodes)-1]; DistanceM(last.Place, place) >= 1 {
			r.nodes = append(r.nodes, node{place, last.alongM + DistanceM(last.Place, place)})
		}
	}
	if len(r.nodes) < 2 {
		return nil, errors.New("has all its points in one place; correct them")
	}
	if len(marks) == 0 {
		return nil, errors.New("has no kilometres; enter river.first_km, or add a [[river_mark]]")
	}
	return r, r.anchor(marks)
}

func (r *Reach) anchor(marks []Place) error {
	for _, mark := range marks {
		along, _, _, near := r.project(mark)
		if !near {
			return fmt.Errorf("has km %g far from the line; check its latitude and longitude", mark.Km)
		}
		r.anchors = append(r.anchors, anchor{along, mark.Km})
	}
	slices.SortFunc(r.anchors, func(a, b anchor) int { return cmp.Compare(a.alongM, b.alongM) })
	if first := r.anchors[0]; len(r.anchors) == 1 {
		r.anchors = append(r.anchors, anchor{first.alongM + 1000, first.km + 1})
	}
	r.reversed = r.anchors[1].km < r.anchors[0].km
	for i := 1; i < len(r.anchors); i++ {
		a, b := r.anchors[i-1], r.anchors[i]
		// Real kilometres are short or long where a river has been straightened, but not by half.
		if scale := math.Abs(b.km-a.km) * 1000 / (b.alongM - a.alongM); !(scale > 0.5 && scale < 2) || b.km < a.km != r.reversed {
			return fmt.Errorf("has km %g and km %g %.0f m apart or out of order; check their positions", a.km, b.km, b.alongM-a.alongM)
		}
	}
	return nil
}

// Reverse makes the water flow the other way.
func (r *Reach) Reverse() { r.reversed = !r.reversed }

// curveThrough joins marks by cubic arcs whose directions are those of circles through three of them.
func curveThrough(marks []Place) (line []Place) {
	last := len(marks) - 1
	directions := make([]float64, len(marks))
	for i := 1; i < last; i++ {
		in, before, after := bearing(marks[i-1], marks[i]), DistanceM(marks[i-1], marks[i]), DistanceM(marks[i], marks[i+1])
		directions[i] = in + math.Remainder(bearing(marks[i], marks[i+1])-in, 2*math.Pi)*before/max(before+after, 1)
	}
	directions[0], directions[last] = bearing(marks[0], marks[1]), bearing(marks[last-1], marks[last])
	if last > 1 {
		directions[0] -= math.Remainder(directions[1]-directions[0], 2*math.Pi)
		directions[last] -= math.Remainder(directions[last-1]-directions[last], 2*math.Pi)
	}
	for i, from := range marks[:last] {
		east, north := offset(from, marks[i+1])
		perEast, perNorth := MetresPerDeg(from.LatitudeDeg)
		chord := math.Hypot(east, north)
		steps := min(math.Ceil(chord/stepM), 40)
		for step := 0.0; step < steps; step++ {
			u := step / steps
			leaving, across, arriving := u*(1-u)*(1-u)*chord, u*u*(3-2*u), u*u*(u-1)*chord
			line = append(line, Place{
				LatitudeDeg:  from.LatitudeDeg + (leaving*math.Cos(directions[i])+across*north+arriving*math.Cos(directions[i+1]))/perNorth,
				LongitudeDeg: from.LongitudeDeg + (leaving*math.Sin(directions[i])+across*east+arriving*math.Sin(directions[i+1]))/perEast})
		}
	}
	return append(line, marks[last])
}

// project finds the nearest point of the line, which runs on straight beyond its ends.
func (r *Reach) project(p Place) (alongM, acrossM, direction float64, near bool) {
	perEast, perNorth := MetresPerDeg(p.LatitudeDeg)
	local := func(n node) (float64, float64) {
		return math.Remainder(n.LongitudeDeg-p.LongitudeDeg, 360) * perEast, (n.LatitudeDeg - p.LatitudeDeg) * perNorth
	}
	nearest, best, bestShare := math.Inf(1), 0, 0.0
	x, y := local(r.nodes[0])
	for i, next := range r.nodes[1:] {
		nextX, nextY := local(next)
		dx, dy := nextX-x, nextY-y
		share := -(x*dx + y*dy) / (dx*dx + dy*dy)
		inside := min(max(share, 0), 1)
		if apart := (x+inside*dx)*(x+inside*dx) + (y+inside*dy)*(y+inside*dy); apart < nearest {
			nearest, best, bestShare, acrossM = apart, i, share, (y*dx-x*dy)/math.Hypot(dx, dy)
		}
		x, y = nextX, nextY
	}
	a, b := r.nodes[best], r.nodes[best+1]
	if !(best == 0 && bestShare < 0 || best == len(r.nodes)-2 && bestShare > 1) {
		bestShare = min(max(bestShare, 0), 1)
	}
	alongM = a.alongM + bestShare*(b.alongM-a.alongM)
	// The direction turns evenly from the middle of one segment to that of the next.
	direction = bearing(a.Place, b.Place)
	if other := best + int(math.Copysign(1, bestShare-0.5)); other >= 0 && other < len(r.nodes)-1 {
		c, d := r.nodes[other], r.nodes[other+1]
		direction += math.Remainder(bearing(c.Place, d.Place)-direction, 2*math.Pi) * (2*alongM - a.alongM - b.alongM) / (c.alongM + d.alongM - a.alongM - b.alongM)
	}
	return alongM, acrossM, direction, math.Abs(acrossM) <= maxAcrossM && nearest <= maxBeyondM*maxBeyondM
}

// Locate places a position. A nil reach holds none.
func (r *Reach) Locate(latitudeDeg, longitudeDeg float64) (_ Location, found bool) {
	if r == nil || math.IsNaN(latitudeDeg+longitudeDeg) {
		return Location{}, false
	}
	along, across, direction, near := r.project(Place{LatitudeDeg: latitudeDeg, LongitudeDeg: longitudeDeg})
	i := 1
	for i < len(r.anchors)-1 && r.anchors[i].alongM < along {
		i++
	}
	a, b := r.anchors[i-1], r.anchors[i]
	km := a.km + (b.km-a.km)*(along-a.alongM)/(b.alongM-a.alongM)
	if r.reversed {
		along, across, direction = -along, -across, direction+math.Pi
	}
	return Location{km, along, across, math.Mod(direction*180/math.Pi+720, 360)}, near
}
