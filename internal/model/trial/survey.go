package trial

// Steering describes the steering gear.
type Steering struct {
	Operation        string  `toml:"operation" label:"Operation" choices:"powered manual" default:"powered"`
	Construction     string  `toml:"construction" label:"Rudder construction" choices:"normal special"`
	Active           string  `toml:"active" label:"Active steering system" choices:"yes no"`
	MaxRudderDeg     float64 `toml:"max_rudder_deg" label:"Largest rudder angle" range:"15 90"`
	RudderPerTurnDeg float64 `toml:"rudder_per_turn_deg" label:"Rudder angle for each turn of the wheel" help:"manual gear" range:"0.1 90"`
	WheelTurns       float64 `toml:"wheel_turns" label:"Turns of the wheel from hard over to hard over" help:"manual gear, if the angle is to be measured" range:"0.5 200"`

	SecondDrive string  `toml:"second_drive" label:"Second drive" choices:"powered manual" for:"steering-changeover"`
	WheelForceN float64 `toml:"wheel_force_n" label:"Force at the wheel" help:"hand drive, on vessels to standard S1 or S2" range:"1 2000" for:"steering-changeover"`
}

// Manual reports whether the rudder is worked by hand.
func (s Steering) Manual() bool { return s.Operation == "manual" }

// Wind is the wind at the test, and the Russian River Register's criteria, which are entered and not measured.
type Wind struct {
	SpeedMps       *float64 `toml:"speed_mps" label:"Wind at the test" help:"taken from MWV if empty" range:"0 50"`
	FromDeg        *float64 `toml:"from_deg" label:"It blows from" help:"Danube" range:"0 360"`
	Class          string   `toml:"class" label:"River Register class" choices:"m o r l"`
	HoldsCourseMps float64  `toml:"holds_course_mps" label:"Strongest wind in which it holds any course" help:"River Register" range:"1 60"`
	BowThrustKN    *float64 `toml:"bow_thrust_kn" label:"Thrust of the bow thruster" help:"River Register" range:"0 2000"`
	SailAreaM2     float64  `toml:"sail_area_m2" label:"Sail area" help:"River Register, passenger vessels" range:"5 10000"`
}

// Attest holds what the surveyor has seen and no instrument measures: yes, no, or empty.
type Attest struct {
	Manoeuvrable   string `toml:"manoeuvrable" label:"The craft was manoeuvrable throughout" choices:"yes no"`
	ConvoyRigid    string `toml:"convoy_rigid" label:"The convoy stayed rigid" choices:"yes no"`
	RudderHolds    string `toml:"rudder_holds" label:"The rudder holds its largest angle at full power" choices:"yes no"`
	RudderImmersed string `toml:"rudder_immersed" label:"The rudder was at its greatest immersion" help:"after a test at a light draught" choices:"yes no"`
	Exceeds40Kmh   string `toml:"exceeds_40_kmh" label:"Unladen, the vessel can exceed 40 km/h" help:"PRS" choices:"yes no"`
	FullSpeed      string `toml:"full_speed" label:"The stop began at full speed" help:"River Register, where no other run shows it" choices:"yes no"`
	Sternway       string `toml:"sternway" label:"The astern run was sailed stern first" help:"where no instrument shows it" choices:"yes no" affects:"runs"`
	RunUp          string `toml:"run_up" label:"Runs began after 1 km at full power" help:"Danube" choices:"yes no"`
	SteeringAstern string `toml:"steering_astern" label:"The convoy steers astern" help:"Danube" choices:"yes no"`
	MovingSideways string `toml:"moving_sideways" label:"The convoy can be moved sideways" help:"Danube" choices:"yes no"`

	SingleAction          string `toml:"single_action" label:"The changeover is automatic or takes one action" choices:"yes no" for:"steering-changeover"`
	SecondDriveManoeuvres string `toml:"second_drive_manoeuvres" label:"The second drive gives the same manoeuvrability" choices:"yes no" for:"steering-changeover"`
	ArticulationReturns   string `toml:"articulation_returns" label:"The articulated coupling returns, and has a second drive" help:"empty if there is none" choices:"yes no" for:"steering-changeover"`
	RegulatorHandsOver    string `toml:"regulator_hands_over" label:"The regulator shows green, and hands over with no kick" choices:"yes no" for:"rate-regulator"`
	MainPropulsionOff     string `toml:"main_propulsion_off" label:"The main engine was off while its shaft trailed" choices:"yes no" for:"second-propulsion" affects:"runs"`
}

// Forms holds the fields of the forms that no run gives (PRS annex V).
type Forms struct {
	EmptyUpstream          string   `toml:"empty_upstream" label:"May sail empty upstream" choices:"yes no"`
	EmptyDownstream        string   `toml:"empty_downstream" label:"May sail empty downstream" choices:"yes no"`
	WettedUpstreamM2       float64  `toml:"wetted_upstream_m2" label:"Largest wetted section upstream" range:"0.5 960"`
	WettedDownstreamM2     float64  `toml:"wetted_downstream_m2" label:"Largest wetted section downstream" range:"0.5 960"`
	Remarks                string   `toml:"remarks" label:"Remarks in the certificate"`
	OtherFormations        string   `toml:"other_formations" label:"Other formations"`
	EquipmentKind          string   `toml:"equipment_kind" label:"Kind of special equipment, for item 52" choices:"flanking-rudders bow-steering other-equipment"`
	EquipmentIndispensable string   `toml:"equipment_indispensable" label:"The special equipment is indispensable" help:"yes if empty and any was used" choices:"yes no"`
	EvasiveComments        string   `toml:"evasive_comments" label:"Comments on the evasive action"`
	TurnStartKm            *float64 `toml:"turn_start_km" label:"River kilometre at the start of the turn" help:"where no marks give it" range:"-100 8000"`
	TurnEndKm              *float64 `toml:"turn_end_km" label:"River kilometre at its end" range:"-100 8000"`
}

// Waiver takes a test out of the programme.
type Waiver struct {
	Test   string `toml:"test" label:"Test" need:"yes" choices:"@waivable couplings wind noise-wheelhouse noise-engine-room noise-working noise-living noise-sleeping noise-passing noise-stationary noise-wheelhouse-alarm noise-accommodation-alarm noise-general-alarm"`
	Reason string `toml:"reason" label:"Reason" need:"yes"`
	By     string `toml:"by" label:"Granted by" need:"yes"`
}

// River names a line along the river, and says which way the kilometres count.
type River struct {
	KmRise  string   `toml:"km_rise" label:"Kilometres rise" help:"from water.downstream_deg if empty" choices:"downstream upstream"`
	Line    string   `toml:"line" label:"File with the river's line" help:"GeoJSON or GPX, beside trial.toml"`
	FirstKm *float64 `toml:"first_km" label:"Kilometre at the line's first point" range:"-100 8000"`
	LastKm  *float64 `toml:"last_km" label:"Kilometre at its last point" range:"-100 8000"`
}

// RiverMark is a place whose river kilometre is known.
type RiverMark struct {
	Km           float64 `toml:"km" label:"River kilometre" range:"-100 8000" need:"yes"`
	LatitudeDeg  float64 `toml:"latitude_deg" label:"Latitude" range:"-85 85" need:"yes"`
	LongitudeDeg float64 `toml:"longitude_deg" label:"Longitude" range:"-180 180" need:"yes"`
}

// RiverLine is the line's file as it is copied into the settings that a run keeps.
type RiverLine struct {
	Points []string `toml:"points"` // "latitude longitude"
}
