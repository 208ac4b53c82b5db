package crew

// Passing is one row of a stopping report taken by hand. What was not noted is NaN.
type Passing struct {
	TimeS     float64
	PositionM float64 // along the bank, from any origin and in either direction
	RiverKm   float64
	ShaftRPM  float64
	Point     string // A to E, or empty
	Remark    string
}
