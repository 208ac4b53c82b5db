// Package maybe holds values that may be unknown. They have no < or >: a comparison answers met, missed
// or unknown, so that "not beyond the limit" cannot be mistaken for "within it".
package maybe

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/result"
)

// tiny keeps a value that is exactly on a bound, such as 4.2 / 3.0, from falling off it in binary.
const tiny = 1e-9

// Value is a number, or unknown. The zero value is unknown, and so is any sum with an unknown in it.
type Value struct {
	number float64
	known  bool
}

// None is the unknown value.
var None Value

// Operand is whatever can stand for a value. NaN is unknown.
type Operand interface {
	Value | float64 | int | result.Number | fit.Estimate
}

// Of is the value that an operand stands for.
func Of[T Operand](operand T) Value {
	var number float64
	switch own := any(operand).(type) {
	case Value:
		return own
	case float64:
		number = own
	case int:
		number = float64(own)
	case result.Number:
		number = float64(own)
	case fit.Estimate:
		number = own.Value
	}
	if math.IsNaN(number) {
		return None
	}
	return Value{number, true}
}

// Entered is an entry that reads 0 when it was left out.
func Entered(number float64) Value {
	if number == 0 {
		return None
	}
	return Of(number)
}

// Optional is an entry that may be 0, and is nil when it was left out.
func Optional(number *float64) Value {
	if number == nil {
		return None
	}
	return Of(*number)
}

// Known reports whether there is a value.
func (v Value) Known() bool { return v.known }

// Or is the value, or another where it is unknown.
func (v Value) Or(other Value) Value {
	if v.known {
		return v
	}
	return other
}

// Float is the value for a formula, or NaN.
func (v Value) Float() float64 {
	if !v.known {
		return math.NaN()
	}
	return v.number
}

// Number is the value for a result.
func (v Value) Number() result.Number { return result.Number(v.Float()) }

// Minus is the difference.
func (v Value) Minus(other Value) Value { return Of(v.Float() - other.Float()) }

// Times is the product.
func (v Value) Times(other Value) Value { return Of(v.Float() * other.Float()) }

// Over is the quotient.
func (v Value) Over(other Value) Value { return Of(v.Float() / other.Float()) }

// Floor is the value rounded down, as befits a permit.
func (v Value) Floor() Value { return Of(math.Floor(v.Float() + tiny)) }

// Lesser is the smaller of two values. It is unknown if either is: a missing bound is no licence.
func Lesser[A, B Operand](a A, b B) Value { return Of(min(Of(a).Float(), Of(b).Float())) }

// Greater is the larger of two values, and unknown if either is.
func Greater[A, B Operand](a A, b B) Value { return Of(max(Of(a).Float(), Of(b).Float())) }

// Answer is the outcome of a comparison. The zero value is unknown.
type Answer struct{ met, missed bool }

// Met reports whether the comparison is known to hold.
func (a Answer) Met() bool { return a.met }

// Missed reports whether it is known not to hold.
func (a Answer) Missed() bool { return a.missed }

// Unknown reports whether a value was missing.
func (a Answer) Unknown() bool { return !a.met && !a.missed }

// And is missed if either is, and met if both are.
func (a Answer) And(b Answer) Answer { return Answer{a.met && b.met, a.missed || b.missed} }

// Not swaps met and missed. Unknown stays unknown.
func (a Answer) Not() Answer { return Answer{a.missed, a.met} }

// AtMost holds a value against an upper bound.
func AtMost[A, B Operand](value A, bound B) Answer {
	v, b := Of(value).Float(), Of(bound).Float()
	return Answer{met: v <= b+tiny, missed: v > b+tiny}
}

// AtLeast holds a value against a lower bound.
func AtLeast[A, B Operand](value A, bound B) Answer { return AtMost(bound, value) }

// Above is AtLeast without the bound itself.
func Above[A, B Operand](value A, bound B) Answer { return AtMost(value, bound).Not() }

// Below is AtMost without the bound itself.
func Below[A, B Operand](value A, bound B) Answer { return AtLeast(value, bound).Not() }

// Between holds a value against two bounds, both included.
func Between[A, B, C Operand](value A, low B, high C) Answer {
	return AtLeast(value, low).And(AtMost(value, high))
}
