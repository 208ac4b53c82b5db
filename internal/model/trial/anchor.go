package trial

// Anchor is a special anchor, and the reference anchor that it is held against.
type Anchor struct {
	Name            string  `toml:"name"`
	ReferenceMassKg float64 `toml:"reference_mass_kg" need:"yes" range:"1 50000"`
	SpecialMassKg   float64 `toml:"special_mass_kg" need:"yes" range:"1 50000"`
	FlukeAreaM2     float64 `toml:"fluke_area_m2" range:"0.001 20"`
}

// Pull is one anchor's curve of force against speed.
type Pull struct {
	Anchor    string    `toml:"anchor" need:"yes" choices:"reference special"`
	Bed       string    `toml:"bed" need:"yes" choices:"gravel sand"`
	SpeedsKmh []float64 `toml:"speeds_kmh" need:"yes" range:"0 30"`
	ForcesKN  []float64 `toml:"forces_kn" need:"yes" range:"0 10000"`
	CableM    float64   `toml:"cable_m" range:"1 2000"`
	HeightM   float64   `toml:"height_m" range:"0.1 200"`
	Stretch   string    `toml:"stretch"`
}
