package trial

// Anchor is a special anchor, and the reference anchor that it is held against.
type Anchor struct {
	Name            string  `toml:"name" label:"Name"`
	ReferenceMassKg float64 `toml:"reference_mass_kg" label:"Mass of the reference anchor" need:"yes" range:"1 50000"`
	SpecialMassKg   float64 `toml:"special_mass_kg" label:"Mass of the special anchor" need:"yes" range:"1 50000"`
	FlukeAreaM2     float64 `toml:"fluke_area_m2" label:"Area of a fluke of the reference anchor" range:"0.001 20"`
}

// Pull is one anchor's curve of force against speed.
type Pull struct {
	Anchor    string    `toml:"anchor" label:"Anchor" need:"yes" choices:"reference special"`
	Bed       string    `toml:"bed" label:"Bed" need:"yes" choices:"gravel sand"`
	SpeedsKmh []float64 `toml:"speeds_kmh" label:"Speeds" help:"such as 0; 1; 5" need:"yes" range:"0 30"`
	ForcesKN  []float64 `toml:"forces_kn" label:"Forces" help:"one for each speed" need:"yes" range:"0 10000"`
	CableM    float64   `toml:"cable_m" label:"Length of the cable" range:"1 2000"`
	HeightM   float64   `toml:"height_m" label:"Its fastening above the bed" range:"0.1 200"`
	Stretch   string    `toml:"stretch" label:"Section of the river"`
}
