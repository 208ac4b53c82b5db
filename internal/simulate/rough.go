package simulate

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Mishap is one thing that can be wrong on a trial day. Each fits the witness that can show it.
type Mishap struct {
	Name string
	Kind string // of run that it bears on; empty for both
	// Group names the witnesses that it spoils. Two of one group would leave nothing to tell the truth.
	Group string
	apply func(s *Scenario, d dice)
}

// dice draws a mishap's size.
type dice struct{ *rand.Rand }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }
func (d dice) signed(low, high float64) float64  { return d.between(low, high) * d.oneOf(-1, 1) }
func (d dice) oneOf(values ...float64) float64   { return values[d.IntN(len(values))] }

// spell is a time within the run.
func (d dice) spell(leastS, mostS float64) Spell {
	fromS := d.between(roughLeadS-5, roughLeadS+100)
	return Spell{fromS, fromS + d.between(leastS, mostS)}
}

// roughLeadS of steady steaming come before a rough day's run.
const roughLeadS = 50

// rateMishap gives the indicator a fault, a compass to show it, and half the time a helmsman who believes it.
func rateMishap(name string, believable bool, apply func(*Instruments, dice)) Mishap {
	return Mishap{name, "evasive", "rate", func(s *Scenario, d dice) {
		s.Instruments.CompassHz, s.Slips.ByIndicator = max(s.Instruments.CompassHz, d.oneOf(2, 5, 10)), believable && d.IntN(2) == 0
		apply(&s.Instruments, d)
	}}
}

// Mishaps is all that Rough draws from.
var Mishaps = []Mishap{
	rateMishap("rate zero", true, func(i *Instruments, d dice) { i.RateZeroDegMin = d.signed(0.7, 3) }),
	rateMishap("rate scale", true, func(i *Instruments, d dice) { i.RateScale = 1 + d.signed(0.03, 0.25) }),
	rateMishap("rate sign", false, func(i *Instruments, _ dice) { i.RateScale = -1 }),
	rateMishap("rate unit", false, func(i *Instruments, d dice) {
		i.RateScale = d.oneOf(10, 60, 0.1)
		i.RateNoiseDegMin *= i.RateScale
	}),
	rateMishap("rate unsigned", false, func(i *Instruments, _ dice) { i.RateUnsigned = true }),
	rateMishap("rate damped", true, func(i *Instruments, d dice) { i.RateDampingS = d.between(1, 8) }),
	rateMishap("rate late", true, func(i *Instruments, d dice) { i.RateDelayS = d.between(0.5, 8) }),
	rateMishap("rate noisy", false, func(i *Instruments, d dice) { i.RateHz, i.RateNoiseDegMin = 10, d.between(1.5, 5) }),
	rateMishap("rate frozen", false, func(i *Instruments, d dice) { i.RateFrozen = d.spell(4, 60) }),
	{"late rival", "evasive", "rival", func(s *Scenario, d dice) { s.Instruments.RivalLagS = d.between(2, 9) }},
	{"compass frozen", "", "rate", func(s *Scenario, d dice) {
		s.Instruments.CompassHz, s.Instruments.CompassFrozen = 5, Spell{d.oneOf(0.1, d.spell(0, 0).FromS), 1e9}
	}},
	{"rudder zero", "evasive", "rudder", func(s *Scenario, d dice) { s.Instruments.RudderZeroDeg = d.signed(1, 7) }},
	{"rudder sign", "evasive", "rudder", func(s *Scenario, _ dice) { s.Instruments.RudderScale = -1 }},
	{"weather helm", "evasive", "rudder", func(s *Scenario, d dice) { s.Craft.WindDegMin = s.Craft.TurnGain * d.signed(1, 8) }},
	{"soft servo", "evasive", "servo", func(s *Scenario, d dice) { s.Craft.RudderRampS = d.between(0.3, 1.2) }},
	{"late helm", "evasive", "helm", func(s *Scenario, d dice) { s.Slips.LateS = d.between(2, 16) }},
	{"last leg", "evasive", "helm", func(s *Scenario, d dice) { s.Slips.LastLegDeg = d.oneOf(-6, 5, 10, 15) }},
	{"bridge", "", "position", func(s *Scenario, d dice) {
		s.Instruments.Bridge, s.Instruments.BridgeM = d.spell(3, 18), d.between(4, 30)
	}},
	{"position step", "", "step", func(s *Scenario, d dice) {
		s.Instruments.StepS, s.Instruments.StepM = d.spell(0, 0).FromS, d.between(2, 30)
	}},
	{"position frozen", "", "position", func(s *Scenario, d dice) { s.Instruments.PositionFrozen = d.spell(2, 15) }},
	{"speed damped", "stopping", "speed", func(s *Scenario, d dice) { s.Instruments.DampingS = d.between(2, 9) }},
	{"speed unit", "", "speed", func(s *Scenario, d dice) { s.Instruments.SpeedScale = d.oneOf(knotMps, 1.852, 1.151) }},
	{"bursts", "", "bursts", func(s *Scenario, d dice) {
		s.Instruments.BurstS, s.Instruments.BurstSource = d.between(0.6, 4), []string{"", "", "rot", "gnss"}[d.IntN(4)]
	}},
	{"current wrong", "", "current", func(s *Scenario, d dice) { s.Instruments.LogHz, s.Slips.CurrentMps = 1, d.signed(0.12, 0.5) }},
	{"river bent", "", "rate", func(s *Scenario, d dice) { s.Instruments.CompassHz, s.Slips.DownstreamDeg = 5, d.signed(10, 60) }},
	{"bearing reversed", "", "current", func(s *Scenario, _ dice) { s.Slips.DownstreamDeg = 180 }},
	{"log wrong", "stopping", "current", func(s *Scenario, d dice) { s.Instruments.LogHz, s.Instruments.LogError = 1, d.signed(0.04, 0.15) }},
	{"shoal", "", "depth", func(s *Scenario, d dice) {
		shoalM := s.Craft.DraughtM + d.between(0.1, 0.4)
		s.Instruments.SounderHz, s.Slips.DepthM, s.Water.DepthM = 1, s.Water.DepthM-shoalM, shoalM
	}},
	{"deeper", "evasive", "depth", func(s *Scenario, _ dice) {
		s.Instruments.SounderHz, s.Slips.DepthM = 1, 1.3*s.Craft.DraughtM-s.Water.DepthM
	}},
	{"slow lever", "stopping", "lever", func(s *Scenario, d dice) { s.Instruments.Telegraph, s.Slips.PullS = "prc", d.between(4, 25) }},
	{"eased", "stopping", "lever", func(s *Scenario, d dice) { s.Slips.EasedTo = d.between(0.4, 0.7) }},
	{"unsigned shaft", "stopping", "shaft", func(s *Scenario, _ dice) { s.Instruments.ShaftUnsigned = true }},
	{"half astern", "stopping", "lever", func(s *Scenario, d dice) { s.Slips.AsternShare = d.between(0.55, 0.62) }},
}

// Rough is a sound day with one evasive run or stop, and the same day with up to two mishaps: none on a
// quarter of the seeds, and two on another quarter. The caller brings the sound craft near its limit first.
func Rough(seed uint64) (sound Scenario, kind string, spoil func(*Scenario) []string) {
	d := dice{rand.New(rand.NewPCG(seed, 4))}
	s := Varied(seed)
	i := &s.Instruments
	s.SpeedKmh, s.Craft.SwingDegMin, i.Dropouts = d.between(12.3, 13.7), s.Craft.SwingDegMin/2, nil
	i.LogHz, i.SounderHz, i.RudderOrderHz, i.LogError = d.oneOf(0, 1), d.oneOf(0, 1), d.oneOf(0, 0, 5), d.between(-0.015, 0.015)
	i.SounderOffset = []string{"waterline", "keel", ""}[d.IntN(3)]
	s.Water.DepthM = math.Round(s.Craft.DraughtM*d.oneOf(1.7, 2.3)*100) / 100
	if s.Water.CurrentMps > 1 { // no typed current is exact
		s.Water.CurrentMps = math.Round(d.between(1.45, 2)*100) / 100
		s.Slips.CurrentMps, s.Slips.DownstreamDeg = math.Round(d.between(-8, 8))/100, math.Round(d.between(-4, 4))
	}
	s.Plan[0], kind = Steady(roughLeadS-4), []string{"evasive", "stopping"}[seed%2]
	return s, kind, func(s *Scenario) (names []string) {
		var groups []string
		for count := []int{0, 1, 1, 2}[seed/4%4]; len(names) < count; {
			m := Mishaps[d.IntN(len(Mishaps))]
			inStandingWater := s.Water.CurrentMps < 1 && (m.Name == "river bent" || m.Name == "bearing reversed")
			if (m.Kind == "" || m.Kind == kind) && !slices.Contains(groups, m.Group) && !inStandingWater {
				m.apply(s, d)
				names, groups = append(names, m.Name), append(groups, m.Group)
			}
		}
		return names
	}
}
