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

// details is what each kind of run has of its own.
var details = map[string]any{
	KindEvasive:          Evasive{},
	KindStopping:         Stopping{},
	KindSpeed:            Passage{},
	KindAstern:           Passage{},
	KindTurning:          Turning{},
	KindSteeringGear:     SteeringGear{},
	KindSteerageway:      Steerageway{},
	KindCurrent:          Current{},
	KindTurningCircle:    TurningCircle{},
	KindStability:        Stability{},
	KindPullOut:          PullOut{},
	KindCourseKeeping:    CourseKeeping{},
	KindCourseChange:     CourseChange{},
	KindZigzag:           Zigzag{},
	KindAsternSteering:   AsternSteering{},
	KindLightSpeed:       LightSpeed{},
	KindChangeover:       Changeover{},
	KindRegulator:        Regulator{},
	KindSecondPropulsion: Steerageway{},
	KindHeel:             Heel{},
	KindNoise:            Noise{},
	KindHeelingTest:      HeelingTest{},
	KindFloating:         Floating{},
	KindAnchor:           Anchor{},
}

// Unprompted reports whether runs of a kind are found without being declared.
func Unprompted(kind string) bool { return kind == KindEvasive || kind == KindStopping }

// CalculatedKinds are not sailed. Their runs follow from the trial file alone.
var CalculatedKinds = []string{KindNoise, KindHeelingTest, KindFloating, KindAnchor}

// Calculated reports whether a kind is one of the CalculatedKinds.
func Calculated(kind string) bool { return slices.Contains(CalculatedKinds, kind) }

// IsKind reports whether there are runs of a kind.
func IsKind(kind string) bool { return details[kind] != nil }

// blank is a kind's detail with every number unknown, or nil if there is no such kind.
func blank(kind string) any {
	if !IsKind(kind) {
		return nil
	}
	detail := reflect.New(reflect.TypeOf(details[kind]))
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
