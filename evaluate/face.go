package evaluate

import (
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
)

// These names let a program outside this module call New and read what it finds.
type (
	// Trial is a checked trial file, as configs.LoadTrial gives it.
	Trial = trial.Trial
	// Event is what an Engine tells. The Data of one that is named "run" is a *Run.
	Event = result.Event
	// Run is a judged run. Its JSON is that of `navtrial evaluate --json`.
	Run = result.Run
)
