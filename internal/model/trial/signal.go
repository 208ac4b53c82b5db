package trial

// Signal maps a field of a plain line, an XDR value or a table's column to a channel. Without a field it
// calibrates what the sentences give for the channel. The value is (raw - zero) × scale.
type Signal struct {
	Channel string   `toml:"channel" label:"Channel" need:"yes" choices:"rate_of_turn_deg_min rudder_deg rudder_order_deg heading_deg latitude_deg longitude_deg ground_speed_mps course_deg water_speed_mps depth_m shaft_rpm engine_rpm pitch_percent engine_order azimuth_deg true_wind_mps heel_deg steering_fault order_ahead order_stop order_astern gear_ahead gear_astern"`
	Source  string   `toml:"source" label:"Source" help:"any if empty"`
	Talker  string   `toml:"talker" label:"Talker" help:"a sentence's first two letters, such as TI; any if empty"`
	Field   string   `toml:"field" label:"Field" help:"a name or position in a plain line, an XDR name, or a table's column; empty for NMEA sentences"`
	Number  *int     `toml:"number" label:"Shaft, engine or thruster number" range:"0 99"`
	Zero    float64  `toml:"zero" label:"Zero" help:"the raw value that means 0" range:"-1e9 1e9"`
	Scale   *float64 `toml:"scale" label:"Scale" help:"the channel's units for each raw unit; negative reverses the sign" range:"-1e6 1e6"`
	DelayS  float64  `toml:"delay_s" label:"Delay" help:"by which the instrument lags" range:"0 2"`
	Ignore  bool     `toml:"ignore" label:"Leave this signal out"`
}
