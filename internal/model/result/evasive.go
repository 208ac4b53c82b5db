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

func (e *Evasive) list(f *figures) {
	f.amount("approach-through-the-water", e.ApproachSpeedKmh, 2, "km/h")
	f.amount("rudder-held", e.HeldRudderDeg, 1, "°")
	f.text("table-place", e.TableRow.Text(0)+", "+f.Formula(e.DepthColumn))
	f.amount("required-rates", e.RequiredRateDegMin, 0, "°/min")
	f.amount("t1", e.T1S, 1, "s")
	f.amount("t2", e.T2S, 1, "s")
	f.amount("t3", e.T3S, 1, "s")
	f.uncertain("t4", e.T4S, e.T4UncertaintyS, 1, "s")
	f.amount("limit-of-t4", e.LimitT4S, 0, "s")
}

// Figures lists the values for people.
func (e *Evasive) Figures() []Figure { return (&Run{Detail: e, StartKm: Unknown}).Figures() }
