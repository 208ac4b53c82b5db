// Package trial describes this vessel on this day: the contents of trial.toml.
//
// The tags are the one description of each setting; configs checks files against them and the page draws
// its form from them. A number that must be positive is 0 while it is not entered.
package trial

import (
	"time"

	"navtrial/internal/model/finding"
	"navtrial/internal/model/river"
)

// Formations and propulsion systems, as spelt in the file.
const (
	MotorVessel  = "motor-vessel"
	SingleFile   = "single-file"
	TwoAbreast   = "two-abreast"
	ThreeAbreast = "three-abreast"

	ModernNozzle          = "modern-nozzle"
	OldNozzle             = "old-nozzle"
	OpenPropeller         = "open-propeller"
	RudderPropellerNozzle = "rudder-propeller-nozzle"
	RudderPropellerOpen   = "rudder-propeller-open"
)

// The types of craft.
const (
	Cargo             = "cargo"
	Passenger         = "passenger"
	Special           = "special-purpose"
	Pusher            = "pusher"
	Convoy            = "convoy"
	Unpowered         = "unpowered"
	FloatingEquipment = "floating-equipment"
)

// ExampleName is the vessel in the file that `navtrial init` writes.
const ExampleName = "Example (replace every value)"

// Trial is a checked trial.toml.
type Trial struct {
	Heading     Heading     `toml:"trial" label:"Trial"`
	Vessel      Vessel      `toml:"vessel" label:"Vessel or convoy"`
	Load        Load        `toml:"load" label:"Load at the test" affects:"state"`
	Water       Water       `toml:"water" label:"Water"`
	Confirmed   Confirmed   `toml:"confirmed" label:"Entries confirmed against an instrument"`
	Instruments Instruments `toml:"instruments" label:"Instruments"`
	Signals     []Signal    `toml:"signal" label:"Signals: mapping and calibration" item:"signal"`
	Steering    Steering    `toml:"steering" label:"Steering gear"`
	Wind        Wind        `toml:"wind" label:"Wind"`
	Expert      Expert      `toml:"expert" label:"Expert's decisions"`
	Attest      Attest      `toml:"attest" label:"Surveyor's attestations" affects:"paperwork"`
	Forms       Forms       `toml:"forms" label:"Further fields of the forms" affects:"paperwork"`
	Waivers     []Waiver    `toml:"waiver" label:"Waivers" item:"waiver" affects:"paperwork"`
	Craft       []Craft     `toml:"craft" label:"Craft of a convoy" item:"craft"`
	Formations  []Formation `toml:"formation" label:"Formations and load states" item:"formation"`
	Couplings   []Coupling  `toml:"coupling" label:"Couplings" item:"coupling" affects:"paperwork"`
	River       River       `toml:"river" label:"River line"`
	RiverMarks  []RiverMark `toml:"river_mark" label:"River kilometre marks" item:"mark"`
	RiverLine   RiverLine   `toml:"river_line"`
	Runs        []Declared  `toml:"run" label:"Declared runs" item:"run" affects:"paperwork"`

	Passengers   Passengers    `toml:"passengers" label:"Passengers, and the least favourable load" for:"turning-heel"`
	Noise        Noise         `toml:"noise" label:"Noise: meter and conditions" for:"noise" affects:"paperwork"`
	NoiseEngines []NoiseEngine `toml:"noise_engine" label:"Noise: engines" item:"engine" for:"noise" affects:"paperwork"`
	NoisePoints  []NoisePoint  `toml:"noise_point" label:"Noise: points" item:"point" for:"noise" affects:"paperwork"`
	Shifts       []Shift       `toml:"heeling_shift" label:"Heeling test: shifts" item:"shift" for:"heeling-test" affects:"paperwork"`
	Floating     Floating      `toml:"floating" label:"The float" for:"floating-stability" affects:"paperwork"`
	Cases        []Case        `toml:"floating_case" label:"Operating conditions" item:"case" for:"floating-stability" affects:"paperwork"`
	Moments      []Moment      `toml:"floating_moment" label:"Loads and moments" item:"moment" for:"floating-stability" affects:"paperwork"`
	WindAreas    []WindArea    `toml:"wind_area" label:"Areas in the wind" item:"area" for:"floating-stability" affects:"paperwork"`
	Openings     []Opening     `toml:"opening" label:"Openings" item:"opening" for:"floating-stability" affects:"paperwork"`
	Anchor       Anchor        `toml:"anchor" label:"Anchors" for:"anchor" affects:"paperwork"`
	Pulls        []Pull        `toml:"anchor_pull" label:"Anchors: pulls" item:"pull" for:"anchor" affects:"paperwork"`

	// Text is the file that all this was read from.
	Text string
	// Partial is set if it lacks what a run under way needs. It then serves only for calculations.
	Partial bool

	// Reach is the river as its marks and line describe it; nil without them.
	Reach *river.Reach
	// State is the [[formation]] that Vessel and Load describe, and States the trial as each one makes it.
	State  Formation
	States []*Trial
	// Doubts are entries that are allowed but unlikely; every run notes them.
	Doubts finding.List
	// Contradictions are entries that cannot all be true. Runs are judged all the same, but nothing is certified.
	Contradictions finding.List
}

// Heading holds the rules and the forms' heading fields.
type Heading struct {
	Rules          string   `toml:"rules" label:"Rules" choices:"eu prs rs rrr danube" default:"eu"`
	InspectionBody string   `toml:"inspection_body" label:"Inspection body" affects:"paperwork"`
	Surveyor       string   `toml:"surveyor" label:"Surveyor's name" affects:"paperwork"`
	TestArea       string   `toml:"test_area" label:"Test area"`
	Language       string   `toml:"language" label:"Language of the paperwork" choices:"en de nl fr pl ru" affects:"paperwork"`
	ExtraTests     []string `toml:"extra_tests" label:"Further tests" choices:"@further" affects:"paperwork"`
	Encoding       string   `toml:"encoding" label:"Code page of this file" help:"only if it is not saved as Unicode" choices:"windows-1250 windows-1251 windows-1252 windows-1253 windows-1257"`
}

// Vessel is the whole vessel or convoy.
type Vessel struct {
	Name              string  `toml:"name" label:"Name"`
	Owner             string  `toml:"owner" label:"Owner" affects:"paperwork"`
	Number            string  `toml:"number" label:"Vessel number" help:"ENI or register number"`
	Type              string  `toml:"type" label:"Type" help:"cargo or convoy if empty; a pusher is one alone; floating equipment is unpowered if it has no propulsion of its own" choices:"cargo passenger special-purpose pusher convoy floating-equipment unpowered"`
	Formation         string  `toml:"formation" label:"Formation" choices:"motor-vessel single-file two-abreast three-abreast" need:"yes"`
	LengthM           float64 `toml:"length_m" label:"Length" help:"of the whole convoy" range:"5 400" need:"yes"`
	BreadthM          float64 `toml:"breadth_m" label:"Breadth" help:"of the whole convoy" range:"1.5 80" need:"yes"`
	MaxDraughtM       float64 `toml:"max_draught_m" label:"Maximum draught" range:"0.2 12"`
	MaxDeadweightT    float64 `toml:"max_deadweight_t" label:"Maximum deadweight" range:"10 80000"`
	MaxDisplacementM3 float64 `toml:"max_displacement_m3" label:"Maximum displacement" range:"15 100000"`
	PowerKW           float64 `toml:"power_kw" label:"Engine power" help:"of all propulsion engines" range:"15 30000" need:"yes"`
	Propulsion        string  `toml:"propulsion" label:"Propulsion" choices:"modern-nozzle old-nozzle open-propeller rudder-propeller-nozzle rudder-propeller-open" need:"yes"`
	MaxSpeedKmh       float64 `toml:"max_speed_kmh" label:"Full speed through the water" help:"if no run will show it" range:"5 120"`
	NeedsSteerageway  bool    `toml:"needs_steerageway" label:"Must show steerageway on the bow thruster"`
	SpecialEquipment  string  `toml:"special_equipment" label:"Special equipment used" help:"such as bow rudders or anchors"`

	MainShafts       []float64 `toml:"main_shafts" label:"Numbers of the main system's shafts" help:"as RPM sends them; all if empty" range:"0 99" for:"second-propulsion"`
	WaterlineLengthM float64   `toml:"waterline_length_m" label:"Length at the waterline" help:"the length if empty" range:"3 400" for:"turning-heel floating-stability"`
	BlockCoefficient float64   `toml:"block_coefficient" label:"Block coefficient" assumed:"1" range:"0.1 1" for:"turning-heel floating-stability"`
	HoursPerDay      float64   `toml:"hours_per_day" label:"Hours of operation a day" assumed:"24" range:"1 24" for:"noise" affects:"paperwork"`
}

// Load is the state at the test.
type Load struct {
	DraughtM       float64  `toml:"draught_m" label:"Draught" range:"0.2 12" need:"yes"`
	LoadT          *float64 `toml:"load_t" label:"Load" range:"0 80000"`
	DisplacementM3 float64  `toml:"displacement_m3" label:"Displacement" range:"15 100000" need:"yes"`

	GMM             float64 `toml:"gm_m" label:"Metacentric height GM" range:"0.01 500" for:"turning-heel"`
	KGM             float64 `toml:"kg_m" label:"Centre of gravity above the keel, KG" range:"0.05 50" for:"turning-heel"`
	CalculatedMassT float64 `toml:"calculated_mass_t" label:"Calculated mass" help:"where no heeling test is possible" range:"1 100000" for:"heeling-test" affects:"paperwork"`
}

// Water is the test area on the day.
type Water struct {
	DepthM                float64  `toml:"depth_m" label:"Depth" range:"0.3 500" need:"yes"`
	CurrentMps            float64  `toml:"current_mps" label:"Current" help:"0 in standing water" range:"0 4" need:"yes"`
	CurrentUncertaintyMps *float64 `toml:"current_uncertainty_mps" label:"Uncertainty of the current" assumed:"0.1" range:"0 1"`
	DownstreamDeg         *float64 `toml:"downstream_deg" label:"Downstream" help:"the true bearing that the current flows towards" range:"0 360"`
	GradientMKm           *float64 `toml:"gradient_m_km" label:"Gradient" assumed:"0.16" range:"0 3"`
	GaugeM                *float64 `toml:"gauge_m" label:"Water level" help:"the gauge's reading" range:"-20 3000"`
	Section               string   `toml:"section" label:"Section of the river" help:"Danube: from km to km"`
	ChannelWidthM         float64  `toml:"channel_width_m" label:"Width of the channel" help:"Danube" range:"5 20000"`
	Weather               string   `toml:"weather" label:"Weather"`
	VisibilityM           float64  `toml:"visibility_m" label:"Visibility" help:"Danube" range:"1 100000"`
}

// Confirmed holds entries that the surveyor stands by although an instrument contradicts them. Each
// repeats its entry, so that it lapses when the entry is changed.
type Confirmed struct {
	DepthM        *float64 `toml:"depth_m" label:"Depth" help:"counts only while it equals the entry under Water" range:"0.3 500"`
	CurrentMps    *float64 `toml:"current_mps" label:"Current" help:"likewise" range:"0 4"`
	DownstreamDeg *float64 `toml:"downstream_deg" label:"Downstream" help:"likewise" range:"0 360"`
}

// Instruments says how to read what is on board.
type Instruments struct {
	AntennaForwardM   float64  `toml:"antenna_forward_m" label:"Antenna ahead of midships" help:"negative aft" range:"-200 200"`
	AntennaStarboardM float64  `toml:"antenna_starboard_m" label:"Antenna to starboard" help:"negative to port" range:"-40 40"`
	GNSSDelayS        *float64 `toml:"gnss_delay_s" label:"GNSS delay" help:"from a fix's time tag to its first byte; estimated if empty" range:"0 3"`
	RateDampingS      *float64 `toml:"rate_damping_s" label:"Damping of the rate-of-turn indicator" help:"its time constant; learnt if empty" range:"0 15"`
	ControlDelayS     *float64 `toml:"control_delay_s" label:"Delay of the engine control" help:"from the lever to the first signal that answers it; learnt if empty" range:"0 15"`
	TransducerDepthM  *float64 `toml:"transducer_depth_m" label:"Sounder's transducer below the waterline" help:"if empty, as the sounder says, or else at the keel" range:"0 12"`
	InvertRateOfTurn  bool     `toml:"invert_rate_of_turn" label:"Invert the rate of turn"`
	WaterSpeedFrom    string   `toml:"water_speed_from" label:"Speed through the water from" choices:"gnss log" default:"gnss"`
	Rudder            string   `toml:"rudder" label:"Of twin rudders, read" choices:"starboard port mean" default:"starboard"`
	RateIndicator     string   `toml:"rate_indicator" label:"Type of rate-of-turn indicator"`
	TimeColumn        string   `toml:"time_column" label:"Time column of a table" help:"only for another logger's CSV or xlsx file"`
	DateOrder         string   `toml:"date_order" label:"Dates of a table such as 01/02/2026" choices:"day-first month-first"`
	NoChecksum        []string `toml:"no_checksum" label:"Sources that send no checksum"`
}

// Expert holds what the rules leave to the nautical expert.
type Expert struct {
	ResistanceKns2M2  float64 `toml:"resistance_kns2_m2" label:"R_T/v²" help:"read from the official diagram if empty" range:"0.05 200"`
	LimitT4S          float64 `toml:"limit_t4_s" label:"Limit of t4" help:"only where the table has none" range:"20 900"`
	SmallRudderDeg    float64 `toml:"small_rudder_deg" label:"Rudder angle instead of 20°" help:"for special rudders" range:"10 90"`
	LargeRudderDeg    float64 `toml:"large_rudder_deg" label:"Rudder angle instead of 45°" help:"for special rudders" range:"15 90"`
	SmallRateDegMin   float64 `toml:"small_rate_deg_min" label:"r1 at the small angle" help:"only for craft beyond the table" range:"2 60"`
	LargeRateDegMin   float64 `toml:"large_rate_deg_min" label:"r1 at the large angle" help:"only for craft beyond the table" range:"2 60"`
	AcceptCompassRate bool    `toml:"accept_compass_rate" label:"Accept the compass's rate of turn" help:"where there is no indicator"`
	StoppingLimit     string  `toml:"stopping_limit" label:"Danube stopping limit" help:"600 and 200 m, or 3 and 1 convoy lengths" choices:"metres lengths"`
	AsternHeldS       float64 `toml:"astern_held_s" label:"Least time on course going astern" help:"Danube" range:"10 3000"`

	RegulatorHeadingDeg float64 `toml:"regulator_heading_deg" label:"Regulator: furthest off a straight course" range:"0.1 45" for:"rate-regulator"`
	RegulatorRateDegMin float64 `toml:"regulator_rate_deg_min" label:"Regulator: furthest off the set rate" range:"0.1 60" for:"rate-regulator"`
	Wheelhouse75DB      bool    `toml:"wheelhouse_75_db" label:"Allow 75 dB(A) in the wheelhouse" help:"up to 30 m, and no pusher" for:"noise" affects:"paperwork"`
	NoiseDerogation     bool    `toml:"noise_derogation" label:"No limit in the accommodation while the gear works" help:"floating equipment on which nobody sleeps" for:"noise" affects:"paperwork"`
	ResidualFreeboardM  float64 `toml:"residual_freeboard_m" label:"Least residual freeboard" help:"for a float that is no pontoon" range:"0.05 3" for:"floating-stability" affects:"paperwork"`
}

// Declared is a stretch of GNSS time in which one kind of run is looked for.
type Declared struct {
	Kind         string    `toml:"kind" label:"Kind" need:"yes" choices:"@sailed"`
	From         time.Time `toml:"from" label:"From" help:"UTC" need:"yes"`
	To           time.Time `toml:"to" label:"To" help:"UTC" need:"yes"`
	PowerPercent float64   `toml:"power_percent" label:"Share of the engine's power" help:"Danube: 100, 50 or 25" assumed:"100" range:"25 100"`
	Method       string    `toml:"method" label:"Rudders and engines in the turn" help:"Danube"`

	SteeringDrive string  `toml:"steering_drive" label:"Steering drive" help:"main if empty" choices:"main second" for:"steering-changeover"`
	SetRateDegMin float64 `toml:"set_rate_deg_min" label:"Rate of turn that is set" help:"negative to port" range:"-300 300" for:"rate-regulator"`
}

// MaxRunS is the longest that a declared run may last.
const MaxRunS = 3600

// CarriesGoods reports whether the rules on the load at the test apply.
func (v Vessel) CarriesGoods() bool { return v.Type == Cargo || v.Type == Convoy }

// Or is an optional number, or otherwise where it is not entered.
func Or(number *float64, otherwise float64) float64 {
	if number == nil {
		return otherwise
	}
	return *number
}
