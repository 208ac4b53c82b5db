package result

import "navtrial/internal/words"

// Stopping is a stopping run.
type Stopping struct {
	ApproachSpeedKmh        Number      `json:"approach_speed_kmh"`
	GroundSpeedMps          Number      `json:"ground_speed_mps"`
	Points                  Points      `json:"points"`
	ReversalTimeS           Number      `json:"reversal_time_s"`
	SMeasuredM              Number      `json:"s_measured_m"`
	SUncertaintyM           Number      `json:"s_uncertainty_m"`
	SActualM                Number      `json:"s_actual_m"`
	SReferenceM             Number      `json:"s_reference_m"`
	SStandardM              Number      `json:"s_standard_m"`
	SStandardUncertaintyM   Number      `json:"s_standard_uncertainty_m"`
	SWaterM                 Number      `json:"s_water_m"` // from A to D through the water
	LimitM                  Number      `json:"limit_m"`
	PermittedDisplacementM3 Number      `json:"permitted_displacement_m3"`
	PermittedDeadweightT    Number      `json:"permitted_deadweight_t"` // by the texts' ratio
	MassBalanceDeadweightT  Number      `json:"mass_balance_deadweight_t"`
	PermittedLoadT          Number      `json:"permitted_load_t"` // for the certificate
	PermitBasis             string      `json:"permit_basis"`
	FullAsternS             Number      `json:"full_astern_s"`    // from A
	AsternToStopS           Number      `json:"astern_to_stop_s"` // from then to E
	Correction              *Correction `json:"correction"`
}

// What a stop's permit rests on. It has no basis if the stop permits nothing.
const (
	ByCalculation = "calculation"
	ByTestedLoad  = "tested-load" // and no more than that
)

// Letters names the points of a stop.
var Letters = [5]string{"A", "B", "C", "D", "E"}

// Points are A to E.
type Points struct{ A, B, C, D, E Point }

// NamedPoint is a Point with its letter and meaning.
type NamedPoint struct {
	Letter, Meaning string
	Point
}

// All lists the points in order.
func (p Points) All() (named []NamedPoint) {
	for i, own := range []Point{p.A, p.B, p.C, p.D, p.E} {
		named = append(named, NamedPoint{Letters[i], words.Record.Term(meanings[Letters[i]]), own})
	}
	return named
}

var meanings = map[string]string{"A": "order-stop", "B": "propeller-stopped", "C": "propeller-in-reverse", "D": "stopped-in-the-water", "E": "stopped-over-the-ground"}

// NameIn is the point's letter and its meaning.
func (p NamedPoint) NameIn(l *words.Language) string {
	return p.Letter + ", " + l.Term(meanings[p.Letter])
}

// Point is a time and a distance over the ground, both from A.
type Point struct {
	TS     Number `json:"t_s"`
	SM     Number `json:"s_m"`
	ByHand bool   `json:"by_hand,omitempty"`
}

// Correction holds every intermediate value of the correction to standard conditions.
type Correction struct {
	K1                    Number `json:"k1"`
	K2                    Number `json:"k2"`
	K3                    Number `json:"k3"`
	K4                    Number `json:"k4"`
	K6                    Number `json:"k6"`
	K7                    Number `json:"k7"`
	PullKNKW              Number `json:"f_kn_kw"`
	PowerKW               Number `json:"power_kw"`
	DisplacementM3        Number `json:"displacement_m3"`
	GradientMKm           Number `json:"gradient_m_km"`
	ReversalTimeS         Number `json:"t_i_s"` // as it enters the formulae
	DiagramXM2            Number `json:"diagram_x_m2"`
	ResistanceKns2M2      Number `json:"resistance_kns2_m2"`
	ResistanceEstimated   bool   `json:"resistance_estimated"` // only in runs that were judged before the diagram was built in
	ResistanceFromDiagram bool   `json:"resistance_from_diagram"`
	BollardPullKN         Number `json:"f_por_kn"`
	GradientForceKN       Number `json:"r_g_kn"`
	Actual                Theory `json:"actual"`
	Reference             Theory `json:"reference"`
	// With an estimated resistance, S_standard for half and for twice the estimate.
	SStandardHalvedM  Number `json:"s_standard_halved_m"`
	SStandardDoubledM Number `json:"s_standard_doubled_m"`
	// DisplacementAtLimitM3 is the permitted displacement before it is capped.
	DisplacementAtLimitM3 Number `json:"displacement_at_limit_m3"`
}

// Theory is the calculated stop under one set of conditions.
type Theory struct {
	GroundSpeedMps Number `json:"v_l_mps"`
	CurrentMps     Number `json:"v_str_mps"`
	PhaseTwoMps    Number `json:"v_ii_mps"`
	ResistanceKN   Number `json:"r_tmii_kn"`
	PhaseOneM      Number `json:"s_i_m"`
	PhaseTwoM      Number `json:"s_ii_m"`
	PhaseTwoS      Number `json:"t_ii_s"`
	TotalM         Number `json:"s_m"`
}

func (s *Stopping) list(f *figures) {
	f.amount("approach-through-the-water", s.ApproachSpeedKmh, 2, "km/h")
	f.amount("ground-speed-at-a", s.GroundSpeedMps, 2, "m/s")
	for _, p := range s.Points.All()[1:] {
		text := p.TS.In(f.Language, 1, "s") + ", " + p.SM.In(f.Language, 1, "m")
		if !p.TS.Known() && !p.SM.Known() {
			text = f.Term("not-seen")
		} else if p.ByHand {
			text += " (" + f.Term("by-hand") + ")"
		}
		f.all = append(f.all, Figure{Label: p.NameIn(f.Language), Text: text})
	}
	f.uncertain("s-measured", s.SMeasuredM, s.SUncertaintyM, 1, "m")
	if s.Correction != nil {
		f.amount("s-actual", s.SActualM, 1, "m")
		f.amount("s-reference", s.SReferenceM, 1, "m")
		f.uncertain("s-standard", s.SStandardM, s.SStandardUncertaintyM, 1, "m")
	} else if s.SWaterM.Known() {
		f.amount("a-to-d-in-water", s.SWaterM, 1, "m")
	}
	f.amount("limit", s.LimitM, 0, "m")
	if s.Correction == nil && s.FullAsternS.Known() {
		f.amount("full-astern-after", s.FullAsternS, 1, "s")
		f.amount("from-then-to-e", s.AsternToStopS, 1, "s")
	}
	if s.PermitBasis != "" {
		f.amount("permitted-displacement", s.PermittedDisplacementM3.Floor(), 0, "m³")
		f.amount("permitted-load", s.PermittedLoadT, 0, "t")
	}
	if s.PermitBasis == ByCalculation && s.PermittedDeadweightT.Known() {
		f.amount("approximate-ratio", s.PermittedDeadweightT.Floor(), 0, "t")
		f.amount("mass-balance", s.MassBalanceDeadweightT.Floor(), 0, "t")
	}
}

// Figures lists the values for people.
func (s *Stopping) Figures() []Figure { return (&Run{Detail: s, StartKm: Unknown}).Figures() }
