package result

// Changeover is a failure of the steering drive, until the second one moves the rudder.
type Changeover struct {
	ChangeoverS    Number `json:"changeover_s" label:"Changeover after" unit:"s" decimals:"1"`
	LimitS         Number `json:"limit_s" label:"Limit" unit:"s"`
	RudderRateDegS Number `json:"rudder_rate_deg_s" label:"Rudder rate afterwards" unit:"°/s" decimals:"2"`
}

// Regulator is a straight course or a bend, sailed by the rate-of-turn regulator.
type Regulator struct {
	SetRateDegMin    Number `json:"set_rate_deg_min" label:"Rate of turn that is set" unit:"°/min" decimals:"1"`
	RateOfTurnDegMin Number `json:"rate_of_turn_deg_min" label:"Mean rate of turn" unit:"°/min" decimals:"1"`
	HeadingErrorDeg  Number `json:"heading_error_deg" label:"Furthest off the course" unit:"°" decimals:"1"`
	RateErrorDegMin  Number `json:"rate_error_deg_min" label:"Furthest off the set rate" unit:"°/min" decimals:"1"`
	RudderPeakDeg    Number `json:"rudder_peak_deg" label:"Largest rudder angle" unit:"°" decimals:"1"`
	DurationS        Number `json:"duration_s" label:"Measured over" unit:"s"`
}

// Heel is a passenger vessel's heel in a turn.
type Heel struct {
	ApproachSpeedKmh  Number `json:"approach_speed_kmh" label:"Approach through the water" unit:"km/h" decimals:"2"`
	Side              string `json:"side" label:"First turned to"`
	HeelDeg           Number `json:"heel_deg" label:"Heel in the turn" unit:"°" decimals:"2"`
	TurningMomentKNm  Number `json:"turning_moment_knm" label:"Turning moment by the test" unit:"kNm" decimals:"1"`
	FormulaMomentKNm  Number `json:"formula_moment_knm" label:"Turning moment by the formula" unit:"kNm" decimals:"1"`
	CrowdingMomentKNm Number `json:"crowding_moment_knm" label:"Crowding moment" unit:"kNm" decimals:"1"`
	TotalHeelDeg      Number `json:"total_heel_deg" label:"Heel under crowding and turning" unit:"°" decimals:"2"`
	LimitDeg          Number `json:"limit_deg" label:"Limit" unit:"°"`
}

// Noise is the levels on board and outside.
type Noise struct {
	CalibrationDriftDB Number  `json:"calibration_drift_db" label:"Drift of the calibration" unit:"dB" decimals:"1"`
	Levels             []Level `json:"levels" label:"Levels"`
}

// Level is one point's.
type Level struct {
	Name          string `json:"name" label:"Name" typed:"yes"`
	Place         string `json:"place" label:"Place"`
	LevelDB       Number `json:"level_db" label:"Level" unit:"dB(A)" decimals:"1"`
	MinDB         Number `json:"min_db" label:"At least" unit:"dB(A)" decimals:"1"`
	MaxDB         Number `json:"max_db" label:"At most" unit:"dB(A)"`
	EarProtection *bool  `json:"ear_protection,omitempty" label:"Ear protectors"`
	Verdict       string `json:"verdict" label:"Verdict"`
}

// HeelingTest is the metacentric height from shifted masses.
type HeelingTest struct {
	GMM                   Number `json:"gm_m" label:"Metacentric height GM" unit:"m" decimals:"3"`
	GMUncertaintyM        Number `json:"gm_uncertainty_m" label:"Its uncertainty" unit:"m" decimals:"3"`
	MassDifferencePercent Number `json:"mass_difference_percent" label:"Calculated mass against the displacement" unit:"%" decimals:"2"`
}

// Floating is the stability of floating equipment in each operating condition.
type Floating struct {
	BreadthM    Number         `json:"breadth_m" label:"Breadth" unit:"m" decimals:"2"`
	SideHeightM Number         `json:"side_height_m" label:"Height of the side" unit:"m" decimals:"2"`
	Cases       []FloatingCase `json:"cases" label:"Operating conditions"`
}

// FloatingCase gives the angles and the moment of the worse side, unsigned.
type FloatingCase struct {
	Name                   string      `json:"name" label:"Name" typed:"yes"`
	DraughtM               Number      `json:"draught_m"`
	WindMomentKNm          Number      `json:"wind_moment_knm" label:"Wind" unit:"kNm" decimals:"1"`
	TurningMomentKNm       Number      `json:"turning_moment_knm" label:"Turning" unit:"kNm" decimals:"1"`
	HeelingMomentKNm       Number      `json:"heeling_moment_knm" label:"In all" unit:"kNm" decimals:"1"`
	HeelDeg                Number      `json:"heel_deg" label:"Heel" unit:"°" decimals:"2"`
	TrimDeg                Number      `json:"trim_deg" label:"Trim" unit:"°" decimals:"2"`
	ResidualFreeboardM     Number      `json:"residual_freeboard_m" label:"Freeboard" unit:"m" decimals:"3"`
	BottomImmersionM       Number      `json:"bottom_immersion_m" label:"Bottom immersed" unit:"m" decimals:"3"`
	RequiredLeverM         Number      `json:"required_lever_m" label:"Lever needed" unit:"m" decimals:"3"`
	RequiredResidualLeverM Number      `json:"required_residual_lever_m" label:"Residual lever needed" unit:"m" decimals:"3"`
	Verdict                string      `json:"verdict" label:"Verdict"`
	Openings               []Clearance `json:"openings" label:"Openings"`
}

// Clearance is an opening's height above the water.
type Clearance struct {
	Name       string `json:"name" label:"Name" typed:"yes"`
	ClearanceM Number `json:"clearance_m" label:"Safety clearance" unit:"m" decimals:"3"`
	MinM       Number `json:"min_m" label:"At least" unit:"m" decimals:"2"`
}

// Anchor is a special anchor's holding against a reference anchor's.
type Anchor struct {
	ReductionPercent Number `json:"reduction_percent" label:"Reduction of the mass" unit:"%" decimals:"2"`
	LimitPercent     Number `json:"limit_percent" label:"At least" unit:"%"`
	Pairs            []Pair `json:"pairs" label:"Pairs of pulls"`
}

// Pair is a pull of each anchor on one bed. The forces are those at 0.5 km/h.
type Pair struct {
	Bed                string `json:"bed" label:"Bed"`
	ReferenceForceKN   Number `json:"reference_force_kn" label:"F_A" unit:"kN" decimals:"2"`
	SpecialForceKN     Number `json:"special_force_kn" label:"F_B" unit:"kN" decimals:"2"`
	ReferenceAreaKNKmh Number `json:"reference_area_kn_kmh" label:"A_A" unit:"kN·km/h" decimals:"2"`
	SpecialAreaKNKmh   Number `json:"special_area_kn_kmh" label:"A_B" unit:"kN·km/h" decimals:"2"`
	ReductionPercent   Number `json:"reduction_percent" label:"r" unit:"%" decimals:"2"`
	// Both curves, at each speed at which either has a point.
	SpeedsKmh   []Number `json:"speeds_kmh"`
	ReferenceKN []Number `json:"reference_kn"`
	SpecialKN   []Number `json:"special_kn"`
}
