package trial

import "time"

// Noise is the measurement's instruments and conditions, in the order of instruction 5's form.
type Noise struct {
	Date                time.Time `toml:"date" label:"Date" type:"date"`
	MeterClass          *int      `toml:"meter_class" label:"Class of the meter" range:"0 3"`
	MeterChecked        time.Time `toml:"meter_checked" label:"Meter last checked" type:"date"`
	CalibratorChecked   time.Time `toml:"calibrator_checked" label:"Calibrator last checked" type:"date"`
	CalibrationBeforeDB float64   `toml:"calibration_before_db" label:"Calibration before" range:"20 160"`
	CalibrationAfterDB  float64   `toml:"calibration_after_db" label:"Calibration after" range:"20 160"`
	EngineRoomClosed    string    `toml:"engine_room_closed" label:"Engine rooms closed" help:"for the points outside" choices:"yes no"`

	Gearbox            string    `toml:"gearbox" label:"Gearbox"`
	Propellers         string    `toml:"propellers" label:"Propellers"`
	SteeringSystem     string    `toml:"steering_system" label:"Steering system"`
	NoiseReduction     string    `toml:"noise_reduction" label:"Measures against noise"`
	Meter              string    `toml:"meter" label:"Sound level meter"`
	Analyser           string    `toml:"analyser" label:"Analyser"`
	AnalyserChecked    time.Time `toml:"analyser_checked" label:"Analyser last checked" type:"date"`
	Calibrator         string    `toml:"calibrator" label:"Calibrator"`
	Accessories        string    `toml:"accessories" label:"Accessories"`
	EngineRPM          float64   `toml:"engine_rpm" label:"Engine speed" range:"10 20000"`
	AuxiliariesRunning string    `toml:"auxiliaries_running" label:"Auxiliaries running"`
	Direction          string    `toml:"direction" label:"Direction" choices:"upstream downstream"`
	TemperatureC       *float64  `toml:"temperature_c" label:"Temperature" range:"-50 60"`
	WindBft            *float64  `toml:"wind_bft" label:"Wind" range:"0 12"`
	ExternalNoise      string    `toml:"external_noise" label:"External noise"`
	MeasuredBy         string    `toml:"measured_by" label:"Measured by"`
	Remarks            string    `toml:"remarks" label:"Remarks"`
}

// NoiseEngine is an engine on the form.
type NoiseEngine struct {
	Use          string  `toml:"use" label:"Use" need:"yes" choices:"main auxiliary"`
	Drives       string  `toml:"drives" label:"Drives"`
	Maker        string  `toml:"maker" label:"Maker"`
	Model        string  `toml:"model" label:"Model"`
	Year         string  `toml:"year" label:"Year"`
	PowerKW      float64 `toml:"power_kw" label:"Power" range:"0.1 30000"`
	RPM          float64 `toml:"rpm" label:"Engine speed" range:"10 20000"`
	Strokes      int     `toml:"strokes" label:"Strokes" range:"2 4"`
	Turbocharged string  `toml:"turbocharged" label:"Turbocharged" choices:"yes no"`
}

// NoisePoint is one reading of the meter.
type NoisePoint struct {
	Name        string  `toml:"name" label:"Name" need:"yes"`
	Place       string  `toml:"place" label:"Place" need:"yes" choices:"wheelhouse engine-room working living sleeping passing stationary wheelhouse-alarm accommodation-alarm general-alarm"`
	LevelDB     float64 `toml:"level_db" label:"Level" need:"yes" range:"15 160"`
	AmbientDB   float64 `toml:"ambient_db" label:"Ambient level" help:"for an alarm" range:"15 160"`
	DistanceM   float64 `toml:"distance_m" label:"Distance" help:"outside" assumed:"25" range:"0.5 500"`
	Doors       string  `toml:"doors" label:"Doors" choices:"open closed"`
	Windows     string  `toml:"windows" label:"Windows" choices:"open closed"`
	WorkingGear bool    `toml:"working_gear" label:"Working gear running"`
	Remarks     string  `toml:"remarks" label:"Remarks"`
}

// Outside reports whether the point lies beside the craft, and not on board.
func (p NoisePoint) Outside() bool { return p.Place == "passing" || p.Place == "stationary" }
