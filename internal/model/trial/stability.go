package trial

// Passengers is a passenger vessel's least favourable load condition, from its stability papers.
type Passengers struct {
	Count         int     `toml:"count" label:"Passengers at most" need:"yes" range:"1 10000"`
	Service       string  `toml:"service" label:"Service" need:"yes" choices:"day-trip cabin"`
	DisplacementT float64 `toml:"displacement_t" label:"Displacement" need:"yes" range:"1 100000"`
	DraughtM      float64 `toml:"draught_m" label:"Draught" need:"yes" range:"0.1 12"`
	KGM           float64 `toml:"kg_m" label:"Centre of gravity above the keel, KG" need:"yes" range:"0.05 50"`
	GMM           float64 `toml:"gm_m" label:"Metacentric height GM" need:"yes" range:"0.01 500"`
	CrowdingKNm   float64 `toml:"crowding_knm" label:"Crowding moment" help:"if it was worked out by deck areas" range:"0.1 1e6"`
}

// Shift is a mass moved across from the starting state, and the heel that this adds.
type Shift struct {
	MassT      float64 `toml:"mass_t" label:"Mass" need:"yes" range:"0.001 5000"`
	StarboardM float64 `toml:"starboard_m" label:"Moved to starboard" help:"negative to port" need:"yes" range:"-200 200"`
	HeelDeg    float64 `toml:"heel_deg" label:"Heel" help:"negative to port" need:"yes" range:"-30 30"`
}

// Floating is the float of floating equipment.
type Floating struct {
	SideHeightM float64 `toml:"side_height_m" label:"Height of the side" need:"yes" range:"0.2 20"`
	Sides       string  `toml:"sides" label:"Sides" need:"yes" choices:"vertical slanting other"`
	Clamshell   bool    `toml:"clamshell" label:"Clamshell dredger"`
	FixedGear   bool    `toml:"fixed_gear" label:"Nothing can shift or heel it"`
}

// Case is one operating condition, with its loads aboard.
type Case struct {
	Name           string   `toml:"name" label:"Name" need:"yes"`
	DisplacementT  float64  `toml:"displacement_t" label:"Displacement" need:"yes" range:"1 100000"`
	DraughtM       float64  `toml:"draught_m" label:"Draught" need:"yes" range:"0.05 12"`
	GMM            float64  `toml:"gm_m" label:"MG" need:"yes" range:"0.001 1000"`
	GMLongM        float64  `toml:"gm_long_m" label:"MG lengthwise" range:"0.01 10000"`
	UnderWay       bool     `toml:"under_way" label:"Under way"`
	KGM            float64  `toml:"kg_m" label:"KG" help:"under way" range:"0.05 50"`
	HeelDeg        *float64 `toml:"heel_deg" label:"Heel" help:"from the lever curves" range:"-90 90"`
	TrimDeg        *float64 `toml:"trim_deg" label:"Trim" help:"from the lever curves" range:"-45 45"`
	RangeDeg       *float64 `toml:"range_deg" label:"Range of stability" range:"0 180"`
	LeverM         *float64 `toml:"lever_m" label:"Righting lever" range:"-5 50"`
	ResidualLeverM *float64 `toml:"residual_lever_m" label:"Residual lever" range:"-5 50"`
}

// Moment is a load or a force that heels or trims the float. Starboard down and bow down are positive.
type Moment struct {
	Cause       string  `toml:"cause" label:"Cause" need:"yes" choices:"load structure current ballast deck-load free-surface inertia gear"`
	Case        string  `toml:"case" label:"Case" help:"every one if empty"`
	HeelingKNm  float64 `toml:"heeling_knm" label:"Heeling moment" range:"-1e7 1e7"`
	TrimmingKNm float64 `toml:"trimming_knm" label:"Trimming moment" range:"-1e7 1e7"`
	MassT       float64 `toml:"mass_t" label:"Mass" range:"0.001 50000"`
	Spoil       string  `toml:"spoil" label:"Spoil" choices:"sand wet-sand soil slurry"`
	SpoilM3     float64 `toml:"spoil_m3" label:"Volume" range:"0.001 50000"`
	StarboardM  float64 `toml:"starboard_m" label:"To starboard" range:"-200 200"`
	ForwardM    float64 `toml:"forward_m" label:"Ahead of midships" range:"-300 300"`
}

// WindArea is a part of the side that lies above the maximum draught.
type WindArea struct {
	Shape   string  `toml:"shape" label:"Shape" need:"yes" choices:"framework solid"`
	AreaM2  float64 `toml:"area_m2" label:"Area" need:"yes" range:"0.01 20000"`
	HeightM float64 `toml:"height_m" label:"Its centre above the water" need:"yes" range:"0 200"`
	Case    string  `toml:"case" label:"Case" help:"every one if empty"`
}

// Opening is a place where water could come in.
type Opening struct {
	Name         string  `toml:"name" label:"Name" need:"yes"`
	ForwardM     float64 `toml:"forward_m" label:"Ahead of midships" need:"yes" range:"-300 300"`
	StarboardM   float64 `toml:"starboard_m" label:"To starboard" need:"yes" range:"-200 200"`
	HeightM      float64 `toml:"height_m" label:"Above the bottom" need:"yes" range:"0 100"`
	Weathertight bool    `toml:"weathertight" label:"Weathertight" need:"yes"`
}
