package crew

// Lesson teaches a signal by doing: the crew puts a control into each position, and the values that follow it are found.
type Lesson struct {
	Name      string     `json:"name"`
	Channel   string     `json:"channel"` // of a value that follows in proportion; may be empty
	Positions []Position `json:"positions"`
}

// Position is one step of a lesson.
type Position struct {
	Name    string  `json:"name"`
	Value   float64 `json:"value"`          // of the lesson's channel
	Unit    string  `json:"unit,omitempty"` // if the value is read off an instrument, and typed
	Contact string  `json:"contact"`        // the channel of a contact that switches only here; may be empty
}

// Lessons is all that can be taught. Values to port are typed without a sign.
var Lessons = []Lesson{
	{"teach-rudder", "rudder_deg", []Position{{"rudder-to-midships", 0, "", ""}, {"rudder-to-starboard", 20, "°", ""}, {"rudder-to-port", -20, "°", ""}}},
	{"teach-rate", "rate_of_turn_deg_min", []Position{{"rate-at-rest", 0, "", ""}, {"rate-to-starboard", 30, "°/min", ""}}},
	{"teach-telegraph", "engine_order", []Position{{"telegraph-to-stop", 0, "", "order_stop"}, {"telegraph-to-ahead", 1, "", "order_ahead"}, {"telegraph-to-astern", -1, "", "order_astern"}}},
	{"teach-gearbox", "", []Position{{"gear-to-neutral", 0, "", ""}, {"gear-to-ahead", 1, "", "gear_ahead"}, {"gear-to-astern", -1, "", "gear_astern"}}},
	{"teach-shaft", "shaft_rpm", []Position{{"shaft-at-rest", 0, "", ""}, {"shaft-ahead", 200, "rev/min", ""}}},
	{"teach-engine", "engine_rpm", []Position{{"engine-idling", 600, "rev/min", ""}, {"engine-fast", 1500, "rev/min", ""}}},
	{"teach-steering-alarm", "", []Position{{"steering-sound", 0, "", ""}, {"steering-failed", 1, "", "steering_fault"}}},
}

// RawValue is what one instrument says of one thing over a second: a named value, or else a sentence's channel.
type RawValue struct {
	Source  string  `json:"source"`
	Field   string  `json:"field"`
	Channel string  `json:"channel"`
	Number  int     `json:"number"`
	Mean    float64 `json:"mean"`
	Spread  float64 `json:"spread"` // from its least to its greatest
}
