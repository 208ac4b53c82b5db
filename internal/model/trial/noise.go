package trial

import "time"

// Noise is the measurement's instruments and conditions, in the order of instruction 5's form.
type Noise struct {
	Date                time.Time `toml:"date" type:"date"`
	MeterClass          *int      `toml:"meter_class" range:"0 3"`
	MeterChecked        time.Time `toml:"meter_checked" type:"date"`
	CalibratorChecked   time.Time `toml:"calibrator_checked" type:"date"`
	CalibrationBeforeDB float64   `toml:"calibration_before_db" range:"20 160"`
	CalibrationAfterDB  float64   `toml:"calibration_after_db" range:"20 160"`
	EngineRoomClosed    string    `toml:"engine_room_closed" choices:"yes no"`

	Gearbox            string    `toml:"gearbox"`
	Propellers         string    `toml:"propellers"`
	SteeringSystem     string    `toml:"steering_system"`
	NoiseReduction     string    `toml:"noise_reduction"`
	Meter              string    `toml:"meter"`
	Analyser           string    `toml:"analyser"`
	AnalyserChecked    time.Time `toml:"analyser_checked" type:"date"`
	Calibrator         string    `toml:"calibrator"`
	Accessories        string    `toml:"accessories"`
	EngineRPM          float64   `toml:"engine_rpm" range:"10 20000"`
	AuxiliariesRunning string    `toml:"auxiliaries_running"`
	Direction          string    `toml:"direction" choices:"upstream downstream"`
	TemperatureC       *float64  `toml:"temperature_c" range:"-50 60"`
	WindBft            *float64  `toml:"wind_bft" range:"0 12"`
	ExternalNoise      string    `toml:"external_noise"`
	MeasuredBy         string    `toml:"measured_by"`
	Remarks            string    `toml:"remarks"`
}

// NoiseEngine is an engine on the form.
type NoiseEngine struct {
	Use          string  `toml:"use" need:"yes" choices:"main auxiliary"`
	Drives       string  `toml:"drives"`
	Maker        string  `toml:"maker"`
	Model        string  `toml:"model"`
	Year         string  `toml:"year"`
	PowerKW      float64 `toml:"power_kw" range:"0.1 30000"`
	RPM          float64 `toml:"rpm" range:"10 20000"`
	Strokes      int     `toml:"strokes" range:"2 4"`
	Turbocharged string  `toml:"turbocharged" choices:"yes no"`
}

// NoisePoint is one reading of the meter.
type NoisePoint struct {
	Name        string  `toml:"name" need:"yes"`
	Place       string  `toml:"place" need:"yes" choices:"wheelhouse engine-room working living sleeping passing stationary wheelhouse-alarm accommodation-alarm general-alarm"`
	LevelDB     float64 `toml:"level_db" need:"yes" range:"15 160"`
	AmbientDB   float64 `toml:"ambient_db" range:"15 160"`
	DistanceM   float64 `toml:"distance_m" assumed:"25" range:"0.5 500"`
	Doors       string  `toml:"doors" choices:"open closed"`
	Windows     string  `toml:"windows" choices:"open closed"`
	WorkingGear bool    `toml:"working_gear"`
	Remarks     string  `toml:"remarks"`
}

// Outside reports whether the point lies beside the craft, and not on board.
func (p NoisePoint) Outside() bool { return p.Place == "passing" || p.Place == "stationary" }
