package simulate

import (
	"math"

	"navtrial/internal/model/crew"
)

// Fleet is the craft by the names that the command line takes.
var Fleet = map[string]Craft{"small": SmallVessel, "large": LargeVessel, "single-file": LongConvoy, "two-abreast": WideConvoy}

// Plans is what can be sailed, by the names that the command line takes. Each sets up a standard scenario.
var Plans = map[string]func(*Scenario){
	"programme": func(s *Scenario) { s.Plan = Programme() },
	"evasive":   func(s *Scenario) { s.Plan = []Manoeuvre{Steady(14), Evasive(20)} },
	"stopping":  func(s *Scenario) { s.Plan = []Manoeuvre{Steady(14), Stop} },
	"further":   Further,
	"voyage":    func(s *Scenario) { s.Plan = []Manoeuvre{Bends(20), Lock} },
	"eu": func(s *Scenario) {
		s.Craft, s.SpeedKmh, s.Water.CurrentMps = SmallVessel, 13.5, 0
		s.Plan = append(Programme(), Astern(45), Settle, Speed(90), Gear(45), Settle, Turn(45, 190), Settle, Steerageway(120), Settle, Drift(90))
	},
	"rrr": func(s *Scenario) {
		s.Rules, s.Water = "rrr", Water{DepthM: 12, DownstreamDeg: 275}
		s.Craft.TurnGain *= 1.5
		s.Plan = []Manoeuvre{Steady(30), Stability(150), Settle, Circle(45, 600), Settle, PullOut(20, 35), Settle, Stop}
	},
	"danube": func(s *Scenario) {
		s.Rules, s.Craft, s.Upstream, s.Plan = "danube", LongConvoy, true, []Manoeuvre{Steady(30)}
		power := func(percent float64) {
			s.Plan = append(s.Plan, Meaning(crew.Action{PowerPercent: percent}), Approach(13*math.Cbrt(percent/100)))
		}
		for leg := range 4 { // upstream and downstream by turns
			for _, percent := range []float64{25, 50, 100} {
				power(percent)
				s.Plan = append(s.Plan, Keeping(310, 2), Settle)
				for _, deg := range []float64{20, 30, 40}[:1+leg%2*2] {
					if percent > 25 {
						s.Plan = append(s.Plan, Zigzag(deg), Settle)
					}
				}
			}
			s.Plan = append(s.Plan, Speed(90), Gear(42), Settle, Stop, AsternSteering(260), Settle, Meaning(crew.Action{Method: "Helm hard over"}), Turn(45, 185), Settle)
		}
	},
}
