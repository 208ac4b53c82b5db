package simulate

// Fleet is the craft by the names that the command line takes.
var Fleet = map[string]Craft{"small": SmallVessel, "large": LargeVessel, "single-file": LongConvoy, "two-abreast": WideConvoy}

// Plans is what can be sailed, by the names that the command line takes. Each sets up a standard scenario.
var Plans = map[string]func(*Scenario){
	"programme": func(s *Scenario) { s.Plan = Programme() },
	"evasive":   func(s *Scenario) { s.Plan = []Manoeuvre{Steady(14), Evasive(20)} },
	"stopping":  func(s *Scenario) { s.Plan = []Manoeuvre{Steady(14), Stop} },
	"voyage":    func(s *Scenario) { s.Plan = []Manoeuvre{Bends(20), Lock} },
}
