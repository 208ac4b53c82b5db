package measure

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/river"
)

const (
	radiansPerDeg = math.Pi / 180
	// KmhPerMps converts a speed.
	KmhPerMps = 3.6
)

// Vector is metres, or metres a second, to the east and north.
type Vector struct{ East, North float64 }

// Bearing is the unit vector towards a true bearing.
func Bearing(deg float64) Vector {
	east, north := math.Sincos(deg * radiansPerDeg)
	return Vector{east, north}
}

func (v Vector) Plus(w Vector) Vector   { return Vector{v.East + w.East, v.North + w.North} }
func (v Vector) Minus(w Vector) Vector  { return Vector{v.East - w.East, v.North - w.North} }
func (v Vector) Times(k float64) Vector { return Vector{v.East * k, v.North * k} }
func (v Vector) Dot(w Vector) float64   { return v.East*w.East + v.North*w.North }
func (v Vector) Length() float64        { return math.Sqrt(v.Dot(v)) }
func (v Vector) Unit() Vector           { return v.Times(1 / v.Length()) }

// Starboard is the vector turned a right angle clockwise.
func (v Vector) Starboard() Vector { return Vector{v.North, -v.East} }

// BearingDeg is the true bearing, from 0 to 360.
func (v Vector) BearingDeg() float64 {
	return math.Mod(math.Atan2(v.East, v.North)/radiansPerDeg+360, 360)
}

// path is a vector over time; both series have the same times.
type path struct{ east, north fit.Series }

func (p *path) add(t float64, v Vector) {
	p.east, p.north = append(p.east, fit.Point{T: t, V: v.East}), append(p.north, fit.Point{T: t, V: v.North})
}

func (p path) index(i int) Vector  { return Vector{p.east[i].V, p.north[i].V} }
func (p path) at(t float64) Vector { return Vector{p.east.At(t), p.north.At(t)} }

func (p path) between(from, to float64) path {
	return path{p.east.Between(from, to), p.north.Between(from, to)}
}

func (p path) smoothAt(t, halfS float64) Vector {
	return Vector{p.east.Around(t, halfS, 2).At(t), p.north.Around(t, halfS, 2).At(t)}
}

func (p path) mean() Vector { return Vector{p.east.Mean().Value, p.north.Mean().Value} }

func (p path) smoothed(halfS float64) path {
	return path{p.east.Smoothed(halfS), p.north.Smoothed(halfS)}
}

func (p path) lengths() fit.Series {
	lengths := make(fit.Series, len(p.east))
	for i, e := range p.east {
		lengths[i] = fit.Point{T: e.T, V: p.index(i).Length()}
	}
	return lengths
}

// along is the component in a direction.
func (p path) along(direction Vector) fit.Series {
	component := make(fit.Series, len(p.east))
	for i, e := range p.east {
		component[i] = fit.Point{T: e.T, V: p.index(i).Dot(direction)}
	}
	return component
}

// plane is a flat map around an origin on the WGS 84 ellipsoid, good to 0.03 % over 2 km.
type plane struct {
	latitudeDeg, longitudeDeg float64
	metresPerDeg              Vector
}

func newPlane(latitudeDeg, longitudeDeg float64) plane {
	east, north := river.MetresPerDeg(latitudeDeg)
	return plane{latitudeDeg, longitudeDeg, Vector{east, north}}
}

func (p plane) place(latitudeDeg, longitudeDeg float64) Vector {
	return Vector{wrapped(longitudeDeg-p.longitudeDeg, 360) * p.metresPerDeg.East, (latitudeDeg - p.latitudeDeg) * p.metresPerDeg.North}
}

func (p plane) coordinates(v Vector) (latitudeDeg, longitudeDeg float64) {
	return p.latitudeDeg + v.North/p.metresPerDeg.North, wrapped(p.longitudeDeg+v.East/p.metresPerDeg.East, 360)
}

// wrapped brings x to within half a period of zero.
func wrapped(x, period float64) float64 { return x - period*math.Round(x/period) }
