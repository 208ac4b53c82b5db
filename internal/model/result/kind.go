package result

import (
	"reflect"
	"slices"
)

// The kinds of run. The first two are found unprompted; the others are declared, or calculated from entries.
const (
	KindEvasive          = "evasive"
	KindStopping         = "stopping"
	KindSpeed            = "speed"
	KindAstern           = "astern"
	KindTurning          = "turning"
	KindSteeringGear     = "steering-gear"
	KindSteerageway      = "steerageway"
	KindCurrent          = "current"
	KindTurningCircle    = "turning-circle"
	KindStability        = "directional-stability"
	KindPullOut          = "pull-out"
	KindCourseKeeping    = "course-keeping"
	KindCourseChange     = "course-change"
	KindZigzag           = "zigzag"
	KindAsternSteering   = "astern-steering"
	KindLightSpeed       = "light-speed"
	KindChangeover       = "steering-changeover"
	KindRegulator        = "rate-regulator"
	KindSecondPropulsion = "second-propulsion"
	KindHeel             = "turning-heel"
	KindNoise            = "noise"
	KindHeelingTest      = "heeling-test"
	KindFloating         = "floating-stability"
	KindAnchor           = "anchor"
)

type trait int

const (
	unprompted trait = 1 << iota // found without being declared
	further                      // joins the programme only if the trial lists it
	calculated                   // not sailed: it follows from the trial file alone
	optional                     // no programme asks for it
)

type kind struct {
	name   string
	detail any // what its runs have of their own
	traits trait
}

// kinds is the one list of them, in the order in which they are offered.
var kinds = []kind{
	{KindEvasive, Evasive{}, unprompted},
	{KindStopping, Stopping{}, unprompted},
	{KindSpeed, Passage{}, 0},
	{KindAstern, Passage{}, 0},
	{KindTurning, Turning{}, 0},
	{KindSteeringGear, SteeringGear{}, 0},
	{KindSteerageway, Steerageway{}, 0},
	{KindCurrent, Current{}, optional},
	{KindTurningCircle, TurningCircle{}, 0},
	{KindStability, Stability{}, 0},
	{KindPullOut, PullOut{}, 0},
	{KindCourseKeeping, CourseKeeping{}, 0},
	{KindCourseChange, CourseChange{}, 0},
	{KindZigzag, Zigzag{}, 0},
	{KindAsternSteering, AsternSteering{}, 0},
	{KindChangeover, Changeover{}, further},
	{KindRegulator, Regulator{}, further},
	{KindSecondPropulsion, Steerageway{}, further},
	{KindLightSpeed, LightSpeed{}, further},
	{KindHeel, Heel{}, further},
	{KindNoise, Noise{}, further | calculated},
	{KindHeelingTest, HeelingTest{}, further | calculated},
	{KindFloating, Floating{}, further | calculated},
	{KindAnchor, Anchor{}, further | calculated},
}

func kindOf(name string) kind {
	if i := slices.IndexFunc(kinds, func(k kind) bool { return k.name == name }); i >= 0 {
		return kinds[i]
	}
	return kind{}
}

func kindsThat(has, lacks trait) (names []string) {
	for _, k := range kinds {
		if k.traits&has == has && k.traits&lacks == 0 {
			names = append(names, k.name)
		}
	}
	return names
}

// The groups of kinds that settings and commands choose from.
var (
	AllKinds        = kindsThat(0, 0)
	SailedKinds     = kindsThat(0, calculated)
	CalculatedKinds = kindsThat(calculated, 0)
	FurtherKinds    = kindsThat(further, 0)
	WaivableKinds   = kindsThat(0, optional)
)

// Unprompted reports whether runs of a kind are found without being declared.
func Unprompted(kind string) bool { return kindOf(kind).traits&unprompted != 0 }

// Calculated reports whether a kind is one of the CalculatedKinds.
func Calculated(kind string) bool { return kindOf(kind).traits&calculated != 0 }

// IsKind reports whether there are runs of a kind.
func IsKind(kind string) bool { return kindOf(kind).detail != nil }

// blank is a kind's detail with every number unknown, or nil if there is no such kind.
func blank(kind string) any {
	if !IsKind(kind) {
		return nil
	}
	detail := reflect.New(reflect.TypeOf(kindOf(kind).detail))
	clearNumbers(detail.Elem())
	return detail.Interface()
}

func clearNumbers(v reflect.Value) {
	if v.Type() == reflect.TypeFor[Number]() {
		v.SetFloat(float64(Unknown))
	} else if v.Kind() == reflect.Slice {
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	}
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		clearNumbers(v.Field(i))
	}
}
