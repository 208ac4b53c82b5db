package trial

import (
	"strings"
	"time"
)

// Craft is one hull of a convoy.
type Craft struct {
	Name              string   `toml:"name" label:"Name" need:"yes" affects:"state"`
	Number            string   `toml:"number" label:"Vessel number"`
	Kind              string   `toml:"kind" label:"Kind" choices:"pusher motor-vessel lighter" default:"lighter"`
	LengthM           float64  `toml:"length_m" label:"Length" range:"5 200" need:"yes"`
	BreadthM          float64  `toml:"breadth_m" label:"Breadth" range:"1.5 30" need:"yes"`
	DraughtM          float64  `toml:"draught_m" label:"Draught at the test" range:"0.2 12" need:"yes" affects:"state"`
	DisplacementM3    float64  `toml:"displacement_m3" label:"Displacement at the test" range:"15 30000" need:"yes" affects:"state"`
	LoadT             *float64 `toml:"load_t" label:"Load at the test" range:"0 25000" affects:"state"`
	MaxDeadweightT    float64  `toml:"max_deadweight_t" label:"Maximum deadweight" range:"10 25000"`
	MaxDisplacementM3 float64  `toml:"max_displacement_m3" label:"Maximum displacement" range:"15 30000"`
	PowerKW           float64  `toml:"power_kw" label:"Engine power" range:"15 30000"`
	SpecialEquipment  string   `toml:"special_equipment" label:"Special equipment"`
}

// Formation is one arrangement or load state. What it leaves empty comes from its craft, or else from
// [vessel] and [load].
type Formation struct {
	Name           string    `toml:"name" label:"Name" need:"yes" affects:"state"`
	Rows           []string  `toml:"rows" label:"Rows from the stern forward" help:"such as Pusher; A + B; C + D" affects:"state"`
	From           time.Time `toml:"from" label:"Sailed from" help:"UTC; the first is sailed until another begins" affects:"state"`
	DraughtM       float64   `toml:"draught_m" label:"Draught" range:"0.2 12" affects:"state"`
	LoadT          *float64  `toml:"load_t" label:"Load" range:"0 80000" affects:"state"`
	DisplacementM3 float64   `toml:"displacement_m3" label:"Displacement" range:"15 100000" affects:"state"`
	// Midships moves when a convoy is made longer or wider.
	AntennaForwardM   *float64 `toml:"antenna_forward_m" label:"Antenna ahead of midships" help:"as under Instruments if empty" range:"-200 200"`
	AntennaStarboardM *float64 `toml:"antenna_starboard_m" label:"Antenna to starboard" help:"likewise" range:"-40 40"`

	EmptyUpstream      string  `toml:"empty_upstream" label:"May sail empty upstream" help:"this and the rest: as under the forms' fields if empty" choices:"yes no" affects:"paperwork"`
	EmptyDownstream    string  `toml:"empty_downstream" label:"May sail empty downstream" choices:"yes no" affects:"paperwork"`
	WettedUpstreamM2   float64 `toml:"wetted_upstream_m2" label:"Largest wetted section upstream" range:"0.5 960" affects:"paperwork"`
	WettedDownstreamM2 float64 `toml:"wetted_downstream_m2" label:"Largest wetted section downstream" range:"0.5 960" affects:"paperwork"`
	Remarks            string  `toml:"remarks" label:"Remarks in the certificate" affects:"paperwork"`

	// Hulls is the craft that Rows names.
	Hulls [][]Craft
}

// A joint is named by the craft behind it: Pusher, MotorVessel or one of these.
const AheadOfFirstPushed, AheadOfFurtherPushed = "first-pushed", "further-pushed"

// Coupling is one joint of a convoy, with what is fitted there.
type Coupling struct {
	Name            string  `toml:"name" label:"Name"`
	Formation       string  `toml:"formation" label:"Formation" help:"every one if empty"`
	Joint           string  `toml:"joint" label:"Joint ahead of the" choices:"pusher motor-vessel first-pushed further-pushed" need:"yes"`
	DistanceM       float64 `toml:"distance_m" label:"L_S" help:"from the pushing craft's stern; between pushed craft, to the joint ahead of the first" range:"5 400" need:"yes"`
	PusherBreadthM  float64 `toml:"pusher_breadth_m" label:"B_S" help:"the pusher's breadth" range:"1.5 30"`
	LeverArmM       float64 `toml:"lever_arm_m" label:"h_K" help:"the lever arm of the connection" range:"0.5 60"`
	Type            string  `toml:"type" label:"Type of coupling"`
	Rigid           bool    `toml:"rigid" label:"Rigid components"`
	Points          int     `toml:"points" label:"Coupling points" range:"1 20"`
	PerSide         int     `toml:"per_side" label:"Couplings on each side" range:"1 20"`
	Cables          int     `toml:"cables" label:"Cables" range:"1 100"`
	CableLengthM    float64 `toml:"cable_length_m" label:"Length of each cable" range:"1 500"`
	Windings        int     `toml:"windings" label:"Windings" range:"1 12"`
	CableStrengthKN float64 `toml:"cable_strength_kn" label:"Tensile strength of a cable" range:"1 10000"`
	StrengthKN      float64 `toml:"strength_kn" label:"Tensile strength of a coupling point" help:"windings times the cable's if empty" range:"1 30000"`
}

// Equipped is a craft with special equipment, and its row from the stern, from 1.
type Equipped struct {
	Craft, Equipment string
	Row              int
}

// Equipped lists the formation's craft that have special equipment.
func (f Formation) Equipped() (all []Equipped) {
	for row, abreast := range f.Hulls {
		for _, c := range abreast {
			if c.SpecialEquipment != "" {
				all = append(all, Equipped{strings.TrimSpace(c.Name + " " + c.Number), c.SpecialEquipment, row + 1})
			}
		}
	}
	return all
}

// At is the trial as it stands at a time.
func (t *Trial) At(utc time.Time) *Trial {
	at := t
	for i, state := range t.States {
		if from := state.State.From; i == 0 || !from.IsZero() && !from.After(utc) && !from.Before(at.State.From) {
			at = state
		}
	}
	return at
}

// Named is the trial in the formation with a name, or t if there is none.
func (t *Trial) Named(formation string) *Trial {
	for _, state := range t.States {
		if state.State.Name == formation {
			return state
		}
	}
	return t
}
