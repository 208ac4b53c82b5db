package reconcile

import (
	"slices"
	"strings"

	"navtrial/evaluate/internal/fit"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

// Point A is the lever's first movement. These are what answers it, where the lever itself is not seen.
const (
	ByShaft   = "by-the-shaft"
	ByEngine  = "by-the-engine"
	ByGearbox = "by-the-gearbox"
	ByContact = "by-the-contact" // on the lever, which opens only near neutral
)

// usualDelaysS is how long each takes to answer, where nothing has watched it. A gearbox waits for its engine to idle.
var usualDelaysS = map[string]fit.Estimate{
	ByShaft:   {Value: 0.2, Uncertainty: 0.8},
	ByEngine:  {Value: 0.5, Uncertainty: 0.7},
	ByGearbox: {Value: 4.5, Uncertainty: 3},
	ByContact: {Value: 0.9, Uncertainty: 1},
}

// ClutchS lies between a gearbox's contact for astern and the shaft's turning that way.
var ClutchS = fit.Estimate{Value: 0.7, Uncertainty: 0.8}

// Where a control's delay comes from.
const (
	DelayUsual   = "delay-usual"
	DelayLearnt  = "delay-learnt"
	DelayEntered = "delay-entered"
)

// Control is the delay from the lever to what answers it.
type Control struct {
	By, From string
	DelayS   fit.Estimate
}

// Control gives the delay as it was entered, or else as the day has shown it, or else as it usually is.
func (v *View) Control(by string) Control {
	const enteredS = 0.4 // a stopwatch's share
	if entered := v.Trial.Instruments.ControlDelayS; entered != nil && by == v.FirstToAnswer() {
		return Control{by, DelayEntered, fit.Estimate{Value: *entered, Uncertainty: enteredS}}
	}
	if i := slices.IndexFunc(v.Known.Controls, func(c result.Control) bool { return c.By == by }); i >= 0 {
		return Control{by, DelayLearnt, estimateOf(v.Known.Controls[i].DelayS).After(usualDelaysS[by])}
	}
	return Control{by, DelayUsual, usualDelaysS[by]}
}

// FirstToAnswer is what shows a movement of the lever soonest; empty if nothing does.
func (v *View) FirstToAnswer() string {
	switch shafts := v.Shafts(); {
	case len(shafts) > 0 && !shafts[0].StandIn && (shafts[0].ByGear || len(v.Streams(nmea.ShaftSpeed)) == 0):
		return ByEngine
	case len(shafts) > 0 && !shafts[0].StandIn:
		return ByShaft
	case v.HasOrderContacts():
		return ByContact
	case len(shafts) > 0:
		return ByGearbox
	}
	return ""
}

// HasOrderContacts reports whether the orders come from contacts, which tell only ahead, stop and astern.
func (v *View) HasOrderContacts() bool {
	return slices.ContainsFunc(v.Trial.Signals, func(s trial.Signal) bool { return strings.HasPrefix(s.Channel, "order_") && !s.Ignore })
}

// adviseOnControl says before a stop how far point A will be open, unless a lever is wired.
func (w *Witness) adviseOnControl(v *View) {
	if by := v.FirstToAnswer(); by != "" && (len(v.Streams(nmea.EngineOrder)) == 0 || v.HasOrderContacts()) {
		if c := v.Control(by); c.From == DelayUsual {
			w.Figures.Note("control-delay-open", "by", by, "uncertainty_s", c.DelayS.Uncertainty, "key", "instruments.control_delay_s")
		}
	}
}
