package result

// The sides.
const (
	Starboard = "starboard"
	Port      = "port"
)

// Evasive is an evasive action run. Times count from t0.
type Evasive struct {
	ApproachSpeedKmh   Number `json:"approach_speed_kmh"`
	Side               string `json:"side"`
	RudderDeg          Number `json:"rudder_deg"` // nominal
	HeldRudderDeg      Number `json:"held_rudder_deg"`
	RequiredRateDegMin Number `json:"required_rate_deg_min"`
	T1S                Number `json:"t1_s"`
	T2S                Number `json:"t2_s"`
	T3S                Number `json:"t3_s"`
	T4S                Number `json:"t4_s"`
	T4UncertaintyS     Number `json:"t4_uncertainty_s"`
	LimitT4S           Number `json:"limit_t4_s"`
	TableRow           Number `json:"table_row"`
	DepthColumn        string `json:"depth_column"`
	DepthRatio         Number `json:"depth_ratio"`
}

// Figures lists the values for people.
func (e *Evasive) Figures() []Figure {
	return []Figure{
		figure("Approach through the water", e.ApproachSpeedKmh, 2, "km/h"),
		figure("Rudder held", e.HeldRudderDeg, 1, "°"),
		{"Table row, depth column", e.TableRow.Text(0) + ", " + e.DepthColumn},
		figure("r1 = r3", e.RequiredRateDegMin, 0, "°/min"),
		figure("t1", e.T1S, 1, "s"),
		figure("t2", e.T2S, 1, "s"),
		figure("t3", e.T3S, 1, "s"),
		uncertainFigure("t4", e.T4S, e.T4UncertaintyS, 1, "s"),
		figure("Limit of t4", e.LimitT4S, 0, "s"),
	}
}
