// Package plane has vectors on a flat map of the test area, and their course over time.
package plane

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/river"
)

// Conversions.
const (
	RadiansPerDeg = math.Pi / 180
	KmhPerMps     = 3.6
)

// Vector is metres, or metres a second, to the east and north.
type Vector struct{ East, North float64 }

// Nowhere is the Vector that is not known.
var Nowhere = Vector{math.NaN(), math.NaN()}

// Bearing is the unit vector towards a true bearing.
func Bearing(deg float64) Vector {
	east, north := math.Sincos(deg * RadiansPerDeg)
	return Vector{east, north}
}

func (v Vector) Plus(w Vector) Vector   { return Vector{v.East + w.East, v.North + w.North} }
func (v Vector) Minus(w Vector) Vector  { return Vector{v.East - w.East, v.North - w.North} }
func (v Vector) Times(k float64) Vector { return Vector{v.East * k, v.North * k} }
func (v Vector) Dot(w Vector) float64   { return v.East*w.East + v.North*w.North }
func (v Vector) Length() float64        { return math.Sqrt(v.Dot(v)) }
func (v Vector) Unit() Vector           { return v.Times(1 / v.Length()) }
func (v Vector) Known() bool            { return !math.IsNaN(v.East + v.North) }

// Starboard is the vector turned a right angle clockwise.
func (v Vector) Starboard() Vector { return Vector{v.North, -v.East} }

// BearingDeg is the true bearing, from 0 to 360.
func (v Vector) BearingDeg() float64 {
	return math.Mod(math.Atan2(v.East, v.North)/RadiansPerDeg+360, 360)
}

// Path is a vector over time; both series have the same times.
type Path struct{ East, North fit.Series }

// NewPath is an empty path with room for some samples.
func NewPath(room int) Path { return Path{make(fit.Series, 0, room), make(fit.Series, 0, room)} }

// Add appends a sample.
func (p *Path) Add(t float64, v Vector) {
	p.East, p.North = append(p.East, fit.Point{T: t, V: v.East}), append(p.North, fit.Point{T: t, V: v.North})
}

func (p Path) Index(i int) Vector  { return Vector{p.East[i].V, p.North[i].V} }
func (p Path) At(t float64) Vector { return Vector{p.East.At(t), p.North.At(t)} }
func (p Path) Mean() Vector        { return Vector{p.East.Mean().Value, p.North.Mean().Value} }
func (p Path) Integral() Path      { return Path{p.East.Integral(), p.North.Integral()} }

// Between is the samples from one time to another.
func (p Path) Between(from, to float64) Path {
	return Path{p.East.Between(from, to), p.North.Between(from, to)}
}

// SmoothAt is the value of a parabola over ± halfS.
func (p Path) SmoothAt(t, halfS float64) Vector {
	return Vector{p.East.Around(t, halfS, 2).At(t), p.North.Around(t, halfS, 2).At(t)}
}

// Smoothed is the moving mean over ± halfS.
func (p Path) Smoothed(halfS float64) Path {
	return Path{p.East.Smoothed(halfS), p.North.Smoothed(halfS)}
}

// Lengths is each sample's length.
func (p Path) Lengths() fit.Series {
	lengths := make(fit.Series, len(p.East))
	for i, e := range p.East {
		lengths[i] = fit.Point{T: e.T, V: p.Index(i).Length()}
	}
	return lengths
}

// Along is the component in a direction.
func (p Path) Along(direction Vector) fit.Series {
	component := make(fit.Series, len(p.East))
	for i, e := range p.East {
		component[i] = fit.Point{T: e.T, V: p.Index(i).Dot(direction)}
	}
	return component
}

// Map is flat around an origin on the WGS 84 ellipsoid, and good to 0.03 % over 2 km.
type Map struct {
	latitudeDeg, longitudeDeg float64
	metresPerDeg              Vector
}

// NewMap makes the map around an origin.
func NewMap(latitudeDeg, longitudeDeg float64) Map {
	east, north := river.MetresPerDeg(latitudeDeg)
	return Map{latitudeDeg, longitudeDeg, Vector{east, north}}
}

// Place puts a position on the map.
func (m Map) Place(latitudeDeg, longitudeDeg float64) Vector {
	return Vector{Wrapped(longitudeDeg-m.longitudeDeg, 360) * m.metresPerDeg.East, (latitudeDeg - m.latitudeDeg) * m.metresPerDeg.North}
}

// Coordinates is the inverse of Place.
func (m Map) Coordinates(v Vector) (latitudeDeg, longitudeDeg float64) {
	return m.latitudeDeg + v.North/m.metresPerDeg.North, Wrapped(m.longitudeDeg+v.East/m.metresPerDeg.East, 360)
}

// Wrapped brings x to within half a period of zero.
func Wrapped(x, period float64) float64 {
	if math.Abs(x) < period/4 { // as nearly always, and rounding is slow
		return x
	}
	return x - period*math.Round(x/period)
}
