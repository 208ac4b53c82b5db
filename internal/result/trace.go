package result

// Trace is a run's signals at even steps, for diagrams and tables. All columns have one length.
type Trace struct {
	TS               []Number  `json:"t_s"` // from the run's start
	RateOfTurnDegMin []Number  `json:"rate_of_turn_deg_min"`
	RudderDeg        []Number  `json:"rudder_deg"`
	HeadingDeg       []Number  `json:"heading_deg"`
	ShaftRPM         []Number  `json:"shaft_rpm"`
	GroundSpeedMps   []Number  `json:"ground_speed_mps"` // of the midships point, as is all below
	WaterSpeedKmh    []Number  `json:"water_speed_kmh"`
	DistanceM        []Number  `json:"distance_m"`
	EastM            []Number  `json:"east_m"`
	NorthM           []Number  `json:"north_m"`
	LatitudeDeg      []float64 `json:"-"` // NaN where there was no fix
	LongitudeDeg     []float64 `json:"-"`
}
