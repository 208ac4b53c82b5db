package result

// Passage is a run at a steady speed, ahead or astern.
type Passage struct {
	WaterSpeedKmh  Number `json:"water_speed_kmh" label:"water-speed" unit:"km/h" decimals:"2"`
	GroundSpeedKmh Number `json:"ground_speed_kmh" label:"speed-over-the-ground" unit:"km/h" decimals:"2"`
	CourseDeg      Number `json:"course_deg" label:"course-over-the-ground" unit:"°"`
	DurationS      Number `json:"duration_s" label:"measured-over" unit:"s"`
	DistanceM      Number `json:"distance_m" label:"distance-over-the-ground" unit:"m"`
	ShaftRPM       Number `json:"shaft_rpm" label:"teach-shaft" unit:"rev/min"`
}

// LightSpeed is a Passage of the unladen vessel.
type LightSpeed struct {
	Passage
	Exceeds40Kmh bool `json:"exceeds_40_kmh"`
}

// Current is a drift with the engines stopped.
type Current struct {
	CurrentMps    Number `json:"current_mps" label:"current" unit:"m/s" decimals:"2"`
	DriftMps      Number `json:"drift_mps" label:"drift-over-the-ground" unit:"m/s" decimals:"2"`
	MostSlideMps  Number `json:"most_slide_mps" label:"most-slide" unit:"m/s" decimals:"2"`
	DownstreamDeg Number `json:"downstream_deg" label:"it-flows-towards" unit:"°"`
	DurationS     Number `json:"duration_s" label:"measured-over" unit:"s"`
}

// Turning is a turn through 180°.
type Turning struct {
	ApproachSpeedKmh Number `json:"approach_speed_kmh" label:"approach-through-the-water" unit:"km/h" decimals:"2"`
	RudderDeg        Number `json:"rudder_deg" label:"teach-rudder" unit:"°" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"time-to-180" unit:"s" decimals:"1"`
	DownstreamReachM Number `json:"downstream_reach_m" label:"reach-downstream" unit:"m" decimals:"1"`
	LimitM           Number `json:"limit_m" label:"limit-of-the-reach" unit:"m"`
	SweptWidthM      Number `json:"swept_width_m" label:"width-swept-across-river" unit:"m" decimals:"1"`
	SweptLengthM     Number `json:"swept_length_m" label:"length-swept-along-river" unit:"m" decimals:"1"`
	WidthRatio       Number `json:"width_ratio" label:"that-width-over-l" decimals:"2"`
	LengthRatio      Number `json:"length_ratio" label:"that-length-over-l" decimals:"2"`
	Method           string `json:"method" label:"rudders-and-engines" typed:"yes"`
}

// SteeringGear is the rudder put over both ways. Each rate is that of the slower way.
type SteeringGear struct {
	RudderRateDegS     Number `json:"rudder_rate_deg_s" label:"mean-sweep-rate" unit:"°/s" decimals:"2"`
	WholeRangeRateDegS Number `json:"whole_range_rate_deg_s" label:"mean-whole-range-rate" unit:"°/s" decimals:"2"`
	HardOverS          Number `json:"hard_over_s" label:"hard-over-time" unit:"s" decimals:"1"`
	PortDeg            Number `json:"port_deg" label:"largest-angle-to-port" unit:"°" decimals:"1"`
	StarboardDeg       Number `json:"starboard_deg" label:"largest-angle-to-starboard" unit:"°" decimals:"1"`
	HeldS              Number `json:"held_s" label:"angle-held-for" unit:"s" decimals:"1"`
	FellBackDeg        Number `json:"fell_back_deg" label:"the-rudder-fell-back-from-it-by" unit:"°" decimals:"1"`
	ShaftRPM           Number `json:"shaft_rpm" label:"teach-shaft" unit:"rev/min"`
	RudderPerTurnDeg   Number `json:"rudder_per_turn_deg" label:"rudder-per-wheel-turn" unit:"°" decimals:"1"`
	WheelForceN        Number `json:"wheel_force_n" label:"wheel-force" unit:"N"`
	ApproachSpeedKmh   Number `json:"approach_speed_kmh" label:"water-speed" unit:"km/h" decimals:"2"`
}

// Steerageway is a turn on the bow thruster, or on the second propulsion system, alone.
type Steerageway struct {
	WaterSpeedKmh    Number `json:"water_speed_kmh" label:"speed-through-water-kept" unit:"km/h" decimals:"2"`
	RateOfTurnDegMin Number `json:"rate_of_turn_deg_min" label:"rate-of-turn-kept" unit:"°/min" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"measured-over" unit:"s"`
}

// TurningCircle is a steady turn, corrected for drift.
type TurningCircle struct {
	ApproachSpeedKmh  Number `json:"approach_speed_kmh" label:"approach-through-the-water" unit:"km/h" decimals:"2"`
	RudderDeg         Number `json:"rudder_deg" label:"teach-rudder" unit:"°" decimals:"1"`
	SteadyDiameterM   Number `json:"steady_diameter_m" label:"steady-diameter" unit:"m" decimals:"1"`
	LimitM            Number `json:"limit_m" label:"limit-of-the-diameter" unit:"m" decimals:"1"`
	AdvanceM          Number `json:"advance_m" label:"advance-at-90" unit:"m" decimals:"1"`
	TacticalDiameterM Number `json:"tactical_diameter_m" label:"tactical-diameter-at-180" unit:"m" decimals:"1"`
	TurnedDeg         Number `json:"turned_deg" label:"turned-through" unit:"°"`
	DriftMps          Number `json:"drift_mps" label:"drift-taken-out" unit:"m/s" decimals:"2"`
}

// Stability is a run with the rudder at zero. A straight course has no diameter.
type Stability struct {
	WaterSpeedKmh    Number `json:"water_speed_kmh" label:"water-speed" unit:"km/h" decimals:"2"`
	RateOfTurnDegMin Number `json:"rate_of_turn_deg_min" label:"steady-rate-of-turn" unit:"°/min" decimals:"1"`
	SteadyDiameterM  Number `json:"steady_diameter_m" label:"steady-diameter" unit:"m"`
	LimitM           Number `json:"limit_m" label:"least-diameter" unit:"m"`
	DurationS        Number `json:"duration_s" label:"rudder-at-zero-for" unit:"s"`
}

// PullOut is a turn that the rudder ends with the propellers stopped.
type PullOut struct {
	RudderDeg          Number `json:"rudder_deg" label:"teach-rudder" unit:"°" decimals:"1"`
	RateOfTurnDegMin   Number `json:"rate_of_turn_deg_min" label:"rate-of-steady-turn" unit:"°/min" decimals:"1"`
	DurationS          Number `json:"duration_s" label:"the-turn-ended-after" unit:"s" decimals:"1"`
	ResidualRateDegMin Number `json:"residual_rate_deg_min" label:"least-rate-under-way" unit:"°/min" decimals:"1"`
}

// CourseKeeping is a straight course with as little rudder as may be.
type CourseKeeping struct {
	Corrections      Number `json:"corrections" label:"most-corrections-five-minutes"`
	WithoutRudderS   Number `json:"without_rudder_s" label:"time-without-rudder" unit:"s"`
	MeanRudderDeg    Number `json:"mean_rudder_deg" label:"mean-angle-corrections" unit:"°" decimals:"1"`
	HeadingSpreadDeg Number `json:"heading_spread_deg" label:"heading-spread" unit:"°" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"measured-over" unit:"s"`
	WaterSpeedKmh    Number `json:"water_speed_kmh" label:"water-speed" unit:"km/h" decimals:"2"`
}

// CourseChange is a turn off the course and back to it.
type CourseChange struct {
	ApproachSpeedKmh Number `json:"approach_speed_kmh" label:"approach-through-the-water" unit:"km/h" decimals:"2"`
	RudderDeg        Number `json:"rudder_deg" label:"teach-rudder" unit:"°" decimals:"1"`
	OffCourseDeg     Number `json:"off_course_deg" label:"off-the-course" unit:"°" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"time-off-and-back" unit:"s" decimals:"1"`
	SweptWidthM      Number `json:"swept_width_m" label:"width-swept-across-river" unit:"m" decimals:"1"`
}

// Zigzag is a CourseChange that goes on to the other side and back. Times count from the rudder's first movement.
type Zigzag struct {
	ApproachSpeedKmh Number `json:"approach_speed_kmh" label:"approach-through-the-water" unit:"km/h" decimals:"2"`
	RudderDeg        Number `json:"rudder_deg" label:"nominal-rudder-angle" unit:"°"`
	Side             string `json:"side" label:"first-turned-to"`
	OffS             Number `json:"off_s" label:"10-off-after" unit:"s" decimals:"1"`
	BackS            Number `json:"back_s" label:"back-after" unit:"s" decimals:"1"`
	OppositeS        Number `json:"opposite_s" label:"off-the-other-way" unit:"s" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"on-course-again-after" unit:"s" decimals:"1"`
	SweptWidthM      Number `json:"swept_width_m" label:"width-swept-until-back" unit:"m" decimals:"1"`
	DistanceM        Number `json:"distance_m" label:"distance-over-the-ground" unit:"m"`
	LateralM         Number `json:"lateral_m" label:"furthest-across-the-river" unit:"m" decimals:"1"`
}

// AsternSteering is a course held going astern, and a turn off it and back.
type AsternSteering struct {
	HeldS         Number `json:"held_s" label:"course-held" unit:"s"`
	WaterSpeedKmh Number `json:"water_speed_kmh" label:"sternway-through-the-water" unit:"km/h" decimals:"2"`
	ReturnS       Number `json:"return_s" label:"back-on-course-in" unit:"s"`
}
