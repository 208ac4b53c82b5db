package evaluate

// Warnings says what the last minute shows to be wrong with the instruments, each with its cure.
func (e *Engine) Warnings() (warnings []string) {
	if h := e.history; h.Artificial.Last().T > h.Now-staleS {
		warnings = append(warnings, "The receiver's fix is simulated, manual or dead reckoning, which is no evidence; switch its demo mode off and check its antenna.")
	}
	return warnings
}
