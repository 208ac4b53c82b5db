package result

// Passage is a run at a steady speed, ahead or astern.
type Passage struct {
	WaterSpeedKmh  Number `json:"water_speed_kmh" label:"Speed through the water" unit:"km/h" decimals:"2"`
	GroundSpeedKmh Number `json:"ground_speed_kmh" label:"Speed over the ground" unit:"km/h" decimals:"2"`
	CourseDeg      Number `json:"course_deg" label:"Course over the ground" unit:"°"`
	DurationS      Number `json:"duration_s" label:"Measured over" unit:"s"`
	DistanceM      Number `json:"distance_m" label:"Distance over the ground" unit:"m"`
	ShaftRPM       Number `json:"shaft_rpm" label:"Shaft speed" unit:"rev/min"`
}

// LightSpeed is a Passage of the unladen vessel.
type LightSpeed struct {
	Passage
	Exceeds40Kmh bool `json:"exceeds_40_kmh"`
}

// Current is a drift with the engines stopped.
type Current struct {
	CurrentMps    Number `json:"current_mps" label:"Current" unit:"m/s" decimals:"2"`
	DriftMps      Number `json:"drift_mps" label:"Drift over the ground" unit:"m/s" decimals:"2"`
	MostSlideMps  Number `json:"most_slide_mps" label:"Slide down the slope, at most" unit:"m/s" decimals:"2"`
	DownstreamDeg Number `json:"downstream_deg" label:"It flows towards" unit:"°"`
	DurationS     Number `json:"duration_s" label:"Measured over" unit:"s"`
}

// Turning is a turn through 180°.
type Turning struct {
	ApproachSpeedKmh Number `json:"approach_speed_kmh" label:"Approach through the water" unit:"km/h" decimals:"2"`
	RudderDeg        Number `json:"rudder_deg" label:"Rudder angle" unit:"°" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"Time to 180°" unit:"s" decimals:"1"`
	DownstreamReachM Number `json:"downstream_reach_m" label:"Reach downstream" unit:"m" decimals:"1"`
	LimitM           Number `json:"limit_m" label:"Limit of the reach" unit:"m"`
	SweptWidthM      Number `json:"swept_width_m" label:"Width swept across the river" unit:"m" decimals:"1"`
	SweptLengthM     Number `json:"swept_length_m" label:"Length swept along the river" unit:"m" decimals:"1"`
	WidthRatio       Number `json:"width_ratio" label:"That width over L" decimals:"2"`
	LengthRatio      Number `json:"length_ratio" label:"That length over L" decimals:"2"`
	Method           string `json:"method" label:"Rudders and engines"`
}

// SteeringGear is the rudder put over both ways. Each rate is that of the slower way.
type SteeringGear struct {
	RudderRateDegS     Number `json:"rudder_rate_deg_s" label:"Mean rate from 35° to 35°" unit:"°/s" decimals:"2"`
	WholeRangeRateDegS Number `json:"whole_range_rate_deg_s" label:"Mean rate over the whole range" unit:"°/s" decimals:"2"`
	HardOverS          Number `json:"hard_over_s" label:"Time from 40° to 35°" unit:"s" decimals:"1"`
	PortDeg            Number `json:"port_deg" label:"Largest angle to port" unit:"°" decimals:"1"`
	StarboardDeg       Number `json:"starboard_deg" label:"Largest angle to starboard" unit:"°" decimals:"1"`
	HeldS              Number `json:"held_s" label:"Largest angle held, on the worse side, for" unit:"s" decimals:"1"`
	FellBackDeg        Number `json:"fell_back_deg" label:"The rudder fell back from it by" unit:"°" decimals:"1"`
	ShaftRPM           Number `json:"shaft_rpm" label:"Shaft speed" unit:"rev/min"`
	RudderPerTurnDeg   Number `json:"rudder_per_turn_deg" label:"Rudder angle for each turn of the wheel" unit:"°" decimals:"1"`
	WheelForceN        Number `json:"wheel_force_n" label:"Force at the wheel" unit:"N"`
	ApproachSpeedKmh   Number `json:"approach_speed_kmh" label:"Speed through the water" unit:"km/h" decimals:"2"`
}

// Steerageway is a turn on the bow thruster, or on the second propulsion system, alone.
type Steerageway struct {
	WaterSpeedKmh    Number `json:"water_speed_kmh" label:"Speed through the water kept" unit:"km/h" decimals:"2"`
	RateOfTurnDegMin Number `json:"rate_of_turn_deg_min" label:"Rate of turn kept" unit:"°/min" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"Measured over" unit:"s"`
}

// TurningCircle is a steady turn, corrected for drift.
type TurningCircle struct {
	ApproachSpeedKmh  Number `json:"approach_speed_kmh" label:"Approach through the water" unit:"km/h" decimals:"2"`
	RudderDeg         Number `json:"rudder_deg" label:"Rudder angle" unit:"°" decimals:"1"`
	SteadyDiameterM   Number `json:"steady_diameter_m" label:"Steady diameter" unit:"m" decimals:"1"`
	LimitM            Number `json:"limit_m" label:"Limit of the diameter" unit:"m" decimals:"1"`
	AdvanceM          Number `json:"advance_m" label:"Advance at 90°" unit:"m" decimals:"1"`
	TacticalDiameterM Number `json:"tactical_diameter_m" label:"Tactical diameter at 180°" unit:"m" decimals:"1"`
	TurnedDeg         Number `json:"turned_deg" label:"Turned through" unit:"°"`
	DriftMps          Number `json:"drift_mps" label:"Drift taken out" unit:"m/s" decimals:"2"`
}

// Stability is a run with the rudder at zero. A straight course has no diameter.
type Stability struct {
	WaterSpeedKmh    Number `json:"water_speed_kmh" label:"Speed through the water" unit:"km/h" decimals:"2"`
	RateOfTurnDegMin Number `json:"rate_of_turn_deg_min" label:"Steady rate of turn" unit:"°/min" decimals:"1"`
	SteadyDiameterM  Number `json:"steady_diameter_m" label:"Steady diameter" unit:"m"`
	LimitM           Number `json:"limit_m" label:"Least diameter" unit:"m"`
	DurationS        Number `json:"duration_s" label:"Rudder at zero for" unit:"s"`
}

// PullOut is a turn that the rudder ends with the propellers stopped.
type PullOut struct {
	RudderDeg          Number `json:"rudder_deg" label:"Rudder angle" unit:"°" decimals:"1"`
	RateOfTurnDegMin   Number `json:"rate_of_turn_deg_min" label:"Rate of the steady turn" unit:"°/min" decimals:"1"`
	DurationS          Number `json:"duration_s" label:"The turn ended after" unit:"s" decimals:"1"`
	ResidualRateDegMin Number `json:"residual_rate_deg_min" label:"Least rate of turn while under way" unit:"°/min" decimals:"1"`
}

// CourseKeeping is a straight course with as little rudder as may be.
type CourseKeeping struct {
	Corrections      Number `json:"corrections" label:"Most corrections in five minutes"`
	WithoutRudderS   Number `json:"without_rudder_s" label:"Mean time without rudder" unit:"s"`
	MeanRudderDeg    Number `json:"mean_rudder_deg" label:"Mean angle of the corrections" unit:"°" decimals:"1"`
	HeadingSpreadDeg Number `json:"heading_spread_deg" label:"Furthest off the mean heading" unit:"°" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"Measured over" unit:"s"`
	WaterSpeedKmh    Number `json:"water_speed_kmh" label:"Speed through the water" unit:"km/h" decimals:"2"`
}

// CourseChange is a turn off the course and back to it.
type CourseChange struct {
	ApproachSpeedKmh Number `json:"approach_speed_kmh" label:"Approach through the water" unit:"km/h" decimals:"2"`
	RudderDeg        Number `json:"rudder_deg" label:"Rudder angle" unit:"°" decimals:"1"`
	OffCourseDeg     Number `json:"off_course_deg" label:"Furthest off the course" unit:"°" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"Time off and back" unit:"s" decimals:"1"`
	SweptWidthM      Number `json:"swept_width_m" label:"Width swept across the river" unit:"m" decimals:"1"`
}

// Zigzag is a CourseChange that goes on to the other side and back. Times count from the rudder's first movement.
type Zigzag struct {
	ApproachSpeedKmh Number `json:"approach_speed_kmh" label:"Approach through the water" unit:"km/h" decimals:"2"`
	RudderDeg        Number `json:"rudder_deg" label:"Nominal rudder angle" unit:"°"`
	Side             string `json:"side" label:"First turned to"`
	OffS             Number `json:"off_s" label:"10° off after" unit:"s" decimals:"1"`
	BackS            Number `json:"back_s" label:"Back after" unit:"s" decimals:"1"`
	OppositeS        Number `json:"opposite_s" label:"10° off the other way after" unit:"s" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"On course again after" unit:"s" decimals:"1"`
	SweptWidthM      Number `json:"swept_width_m" label:"Width swept until it was back" unit:"m" decimals:"1"`
	DistanceM        Number `json:"distance_m" label:"Distance over the ground" unit:"m"`
	LateralM         Number `json:"lateral_m" label:"Furthest across the river" unit:"m" decimals:"1"`
}

// AsternSteering is a course held going astern, and a turn off it and back.
type AsternSteering struct {
	HeldS         Number `json:"held_s" label:"Course held for" unit:"s"`
	WaterSpeedKmh Number `json:"water_speed_kmh" label:"Sternway through the water" unit:"km/h" decimals:"2"`
	ReturnS       Number `json:"return_s" label:"Back from 10° off in" unit:"s"`
}
