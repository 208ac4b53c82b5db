package result

import "reflect"

// The kinds of run. The first two are found unprompted; the others are declared.
const (
	KindEvasive       = "evasive"
	KindStopping      = "stopping"
	KindSpeed         = "speed"
	KindAstern        = "astern"
	KindTurning       = "turning"
	KindSteeringGear  = "steering-gear"
	KindSteerageway   = "steerageway"
	KindCurrent       = "current"
	KindTurningCircle = "turning-circle"
	KindStability     = "directional-stability"
	KindPullOut       = "pull-out"
	KindCourseKeeping = "course-keeping"
	KindCourseChange  = "course-change"
)

var kinds = map[string]struct {
	title  string
	detail any
}{
	KindEvasive:       {"Evasive action", Evasive{}},
	KindStopping:      {"Stopping", Stopping{}},
	KindSpeed:         {"Speed ahead", Passage{}},
	KindAstern:        {"Going astern", Passage{}},
	KindTurning:       {"Turning", Turning{}},
	KindSteeringGear:  {"Steering gear", SteeringGear{}},
	KindSteerageway:   {"Steerageway on the bow thruster", Steerageway{}},
	KindCurrent:       {"Measuring the current", Current{}},
	KindTurningCircle: {"Turning circle", TurningCircle{}},
	KindStability:     {"Directional stability", Stability{}},
	KindPullOut:       {"Pull-out", PullOut{}},
	KindCourseKeeping: {"Course keeping", CourseKeeping{}},
	KindCourseChange:  {"Course change", CourseChange{}},
}

// Unprompted reports whether runs of a kind are found without being declared.
func Unprompted(kind string) bool { return kind == KindEvasive || kind == KindStopping }

// Title names a kind; it is empty if there is no such kind.
func Title(kind string) string { return kinds[kind].title }

// blank is a kind's detail with every number unknown, or nil if there is no such kind.
func blank(kind string) any {
	if Title(kind) == "" {
		return nil
	}
	detail := reflect.New(reflect.TypeOf(kinds[kind].detail))
	clearNumbers(detail.Elem())
	return detail.Interface()
}

func clearNumbers(v reflect.Value) {
	if v.Type() == reflect.TypeFor[Number]() {
		v.SetFloat(float64(Unknown))
	}
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		clearNumbers(v.Field(i))
	}
}
