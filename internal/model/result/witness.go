package result

import "navtrial/internal/model/finding"

// The states of a quantity that is held against other witnesses.
const (
	Agreed       = "agreed"
	Corrected    = "corrected" // contradicted, and the error was taken out
	Contradicted = "contradicted"
	Unchecked    = "unchecked"
)

// Witness says how one instrument or entry stands against whatever else knows the same quantity.
type Witness struct {
	Quantity string       `json:"quantity"`
	Title    string       `json:"title"`
	State    string       `json:"state"`
	Findings finding.List `json:"findings"` // with the figures
	// Entered and Measured are a contradicted entry's two values, by the trial file's keys.
	Entered  map[string]Number `json:"entered,omitempty"`
	Measured map[string]Number `json:"measured,omitempty"`
}

// Learnt is what the day had shown when a run began. A run keeps it, so that its lines alone give its result again.
type Learnt struct {
	Wiring     string      `json:"wiring"` // names the signals' settings, on which all but the drift depends
	Indicators []Indicator `json:"indicators,omitempty"`
	Handling   *Handling   `json:"handling,omitempty"`
	SpeedScale Number      `json:"ground_speed_scale,omitzero"` // sent over true, if that is far from 1
	AsternRPM  Number      `json:"astern_rpm,omitzero"`         // the most that a stop has shown
	Controls   []Control   `json:"controls,omitempty"`
	Devices    []Device    `json:"devices,omitempty"`
	Legs       []Leg       `json:"legs,omitempty"`
	Drift      *Leg        `json:"drift,omitempty"`
}

// Indicator is how a sender of the rate of turn reads against the compass.
type Indicator struct {
	Source     string   `json:"source"`
	Talker     string   `json:"talker"`
	ZeroDegMin Estimate `json:"zero_deg_min"`
	Scale      Estimate `json:"scale"`
	LagS       Estimate `json:"lag_s"`
	// The lag is taken out as a plain delay and a first-order damping.
	DelayS   Number `json:"delay_s"`
	DampingS Number `json:"damping_s"`
}

// Control is how long after the lever an engine, a shaft or a gearbox has been seen to answer.
type Control struct {
	By     string   `json:"by"`
	DelayS Estimate `json:"delay_s"`
}

// Device is one on NMEA 2000, by the NAME of its address claim.
type Device struct {
	Port    string `json:"port"`
	Name    string `json:"name"`
	Address string `json:"address"` // that it has now; empty if it has lost it
	Sender  string `json:"sender"`  // that it goes by: the address at which it was first heard
}

// Handling is how the craft answers its helm, by Nomoto's law. Only the cue uses it.
type Handling struct {
	GainPerMin    Number   `json:"gain_per_min"` // steady °/min for each degree of rudder
	TimeConstantS Estimate `json:"time_constant_s"`
}

// Estimate is a value with its uncertainty.
type Estimate struct {
	Value       Number `json:"value"`
	Uncertainty Number `json:"uncertainty"`
}

// Leg is a steady velocity over the ground, at a place and a stamp.
type Leg struct {
	AtS            Number  `json:"at_s"`
	LatitudeDeg    float64 `json:"latitude_deg"`
	LongitudeDeg   float64 `json:"longitude_deg"`
	EastMps        Number  `json:"east_mps"`
	NorthMps       Number  `json:"north_mps"`
	UncertaintyMps Number  `json:"uncertainty_mps"`
	Drive          Number  `json:"drive,omitzero"`     // rev/min, times the pitch's share where that is sent
	SlideMps       Number  `json:"slide_mps,omitzero"` // the most by which a drift can be faster than the water
	Formation      string  `json:"formation,omitempty"`
}
